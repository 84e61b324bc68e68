"""The chart of a sentence: its edges, by the words that they span."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from workbench.model.parses import Edge, Expansion, Token
from workbench.views.style import Style
from workbench.views.terminal import fill, paint, printable, table, text_of


def words_of(tokens: Sequence[Token], start: int, end: int) -> str:
    return printable(" ".join(token.form for token in tokens[start:end]))


def describe_expansion(expansion: Expansion) -> str:
    return " ".join([printable(expansion.name), *(f"#{number}" for number in expansion.daughters)])


def shortest_first(edges: Sequence[Edge]) -> list[Edge]:
    return sorted(edges, key=lambda edge: (edge.end - edge.start, edge.start, edge.number))


def draw_chart(edges: Sequence[Edge], tokens: Sequence[Token], style: Style) -> str:
    """Shortest spans first, so that the largest constituents end up next to the prompt."""
    ordered = shortest_first(edges)
    heads = table([_head(edge, style) for edge in ordered], right=[0])
    lines = []
    spans = groupby(zip(ordered, heads, strict=True), lambda pair: (pair[0].start, pair[0].end))
    for (start, end), members in spans:
        words = [paint(word, "word", style.color) for word in words_of(tokens, start, end).split()]
        lines += fill([paint(f"{start}–{end}", "quiet", style.color), *words], style.width, "", " ")
        for edge, head in members:
            ways = " | ".join(map(describe_expansion, edge.expansions)).split(" ")
            root = [paint("(root)", "good", style.color)] if edge.is_root else []
            lines += fill([*ways, *root], style.width, "  " + head.removesuffix("."), " " * 8)
    return text_of(lines)


def _head(edge: Edge, style: Style) -> list[str]:
    number = paint(f"#{edge.number}", "variable", style.color)
    return [number, paint(printable(edge.label), "label", style.color), "."]
