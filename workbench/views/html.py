"""A self-contained web page of structures, or of sentences with their trees, AVMs and charts.

What the page looks like and does is in `page.css` and `page.js`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from importlib.resources import files

from workbench.model.documents import Document
from workbench.model.parses import Analysis, Edge, ParsedSentence, Token, Tree
from workbench.model.values import Value
from workbench.views.branches import caption, words_under
from workbench.views.chart import describe_expansion, shortest_first
from workbench.views.documents import titled
from workbench.views.layout import lay_out
from workbench.views.mrs import mrs_lines
from workbench.views.readings import outcome
from workbench.views.shapes import Atom, Matrix, Series, Shape, Tag
from workbench.views.shared_trees import titled_trees
from workbench.views.style import Style
from workbench.views.svg import tree_figure
from workbench.views.terminal import printable
from workbench.wording import counted

_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Workbench</title>
"""
_FOOT = "</body>\n</html>\n"
_OPEN_ROWS = 45  # what is unfolded at first: about a screen
_MOST_EDGES = 3000
_MRS_WIDTH = 76
_STRETCHED = {"⟨": "angle", "(": "round"}
_FOLDING = '<button data-fold="open">Unfold all</button><button data-fold="close">Fold all</button>'


def draw_value(value: Value, style: Style) -> str:
    return "".join(assemble([_value_section(value, style)]))


def draw_tree(tree: Tree, style: Style) -> str:
    return "".join(assemble([_tree_section(tree, style)]))


def draw_document(document: Document, style: Style) -> str:
    sections = [_tree_section(tree, style) for _, tree in titled_trees(document)]
    sections += [_value_section(value, style, name) for name, value in titled(document)]
    return "".join(assemble(sections))


def assemble(sections: Iterable[str]) -> Iterator[str]:
    yield f'{_HEAD}{_resources()}<body class="workbench">\n'
    yield from sections
    yield _FOOT


def embedded(page: str) -> str:
    """A whole page, made fit to stand within another, such as a notebook."""
    inside = page.removeprefix(_HEAD).removesuffix(_FOOT)
    return inside.replace('<body class="workbench">', '<div class="workbench">', 1) + "</div>"


def _resources() -> str:
    folder = files("workbench.views")
    rules, script = (folder.joinpath(name).read_text("utf-8") for name in ("page.css", "page.js"))
    return f"<style>\n{rules}</style>\n<script>\n{script}</script>\n"


def _value_section(value: Value, style: Style, title: str = "") -> str:
    return f"<section>{_panel(_avm(value, style, title))}</section>\n"


def _tree_section(tree: Tree, style: Style) -> str:
    return f"<section>{_explorer(tree, None, style)}</section>\n"


def parse_section(
    parse: ParsedSentence, style: Style, edges: Sequence[Edge] = (), why: str = ""
) -> str:
    """A sentence with a tab for each reading, for the report `why` (HTML) and for the chart."""
    tabs = [("Why", why)] if why else []
    tabs += [
        (f"Reading {number}" if number == 1 else str(number), _reading(reading, style))
        for number, reading in enumerate(parse.readings, 1)
    ]
    tabs += [("Chart", _chart(edges, parse.tokens))] if edges else []
    buttons = "".join(
        f'<button role="tab" aria-selected="{str(not index).lower()}">{name}</button>'
        for index, (name, _) in enumerate(tabs)
    )
    panels = "".join(
        f'<div role="tabpanel"{" hidden" if index else ""}>{body}</div>\n'
        for index, (_, body) in enumerate(tabs)
    )
    title = heading(parse.text, outcome(parse), bool(parse.count))
    return f'<section>{title}<nav role="tablist">{buttons}</nav>\n{panels}</section>\n'


def heading(sentence: str, verdict: str, is_good: bool) -> str:
    note = f'<small class="{"quiet" if is_good else "bad"}">{escape(verdict)}</small>'
    return f"<h2><bdi>{escape(printable(sentence))}</bdi> {note}</h2>\n"


def _reading(reading: Analysis, style: Style) -> str:
    return _explorer(reading.tree, reading.mrs, style)


def _explorer(tree: Tree, mrs: str | None, style: Style) -> str:
    """The tree beside the AVM of the chosen node. Those of the other nodes wait in templates."""
    figure = tree_figure(tree)
    picture = (
        f'<svg class="tree" width="{figure.width}" viewBox="0 0 {figure.width} {figure.height}">'
        f"{figure.elements}</svg>"
    )
    picture = picture.replace('class="node"', 'class="node" tabindex="0" role="button"')
    picture = picture.replace('class="node"', 'class="node chosen"', 1)
    semantics = "\n".join(mrs_lines(mrs, _MRS_WIDTH, _mrs_token)) if mrs else ""
    left = f'<div class="scroll">{picture}</div>'
    left += semantics and f'<pre class="mrs">{semantics}</pre>'
    if "avm" not in style.parts:
        return left
    root, *others = (_avm(node.structure, style, _title(node)) for node in tree.walk())
    templates = "".join(f"<template>{avm}</template>\n" for avm in ["", *others])
    return f'<div class="explorer"><div class="side">{left}</div>{_panel(root)}{templates}</div>'


def _title(node: Tree) -> str:
    label, name, _ = caption(node)
    return " · ".join(filter(None, [label, name, words_under(node)]))


def _mrs_token(token: str, role: str) -> str:
    twin = f' data-twin="{token}"' if role == "variable" else ""
    return f'<span class="{role}"{twin}>{escape(token)}</span>'


def _panel(avm: str) -> str:
    return f'<div class="panel">{avm}</div>'


def _avm(value: Value, style: Style, title: str) -> str:
    parts = "".join(f"<div>{_shape(shape)}</div>" for shape in lay_out(value, style))
    return f'<header><h3>{escape(title)}</h3>{_FOLDING}</header><div class="avm">{parts}</div>'


def _shape(shape: Shape) -> str:
    match shape:
        case Atom(text, role):
            return f'<bdi class="{role}">{escape(text)}</bdi>'
        case Tag(number, content):
            box = f'<b data-twin="{number}"{" data-home" if content else ""}>{number}</b>'
            return box + (_shape(content) if content else "")
        case Matrix(name, features, parts):
            rows = "".join(
                f"<dt>{escape(feature)}<dd>{_shape(part)}"
                for feature, part in zip(features, parts, strict=True)
            )
            state = " open" if shape.rows_needed <= _OPEN_ROWS else ""
            return (
                f"<details{state}><summary>{escape(name or '')}</summary><dl>{rows}</dl></details>"
            )
        case Series():
            return _series(shape)


def _series(series: Series) -> str:
    items = "".join(
        f"<li>{_shape(part)}{escape(series.mark_after(index))}"
        for index, part in enumerate(series.parts)
    )
    name = f'<bdi class="type">{escape(series.type)}</bdi>' if series.type else ""
    if kind := _STRETCHED.get(series.opening[0]):
        inner = series.opening[1:]
        return f'{name}<div class="{kind}">{inner}<ol>{items}</ol>{inner}</div>'
    return f"{name}{escape(series.opening)}<ol>{items}</ol>{series.closing}"


def _chart(edges: Sequence[Edge], tokens: Sequence[Token]) -> str:
    """A grid with a column for each word, and below them a box of edges for each span."""
    shown = shortest_first(edges)
    spans: dict[tuple[int, int], list[Edge]] = {}
    for edge in shown[-_MOST_EDGES:]:
        spans.setdefault((edge.start, edge.end), []).append(edge)
    cells = [f'<bdi class="word">{escape(printable(token.form))}</bdi>' for token in tokens]
    cells += [
        f'<div class="span" style="grid-column:{start + 1}/{max(end, start + 1) + 1}">'
        f"{''.join(map(_edge, members))}</div>"
        for (start, end), members in spans.items()
    ]
    left_out = f", of which the longest {_MOST_EDGES:,} are shown" * (len(edges) > _MOST_EDGES)
    return (
        f'<p class="quiet">{counted(len(edges), "edge")}{left_out}. '
        "Point at one to see what it is built from.</p>"
        f'<div class="scroll"><div class="chart" style="--words:{len(tokens)}">'
        f"{''.join(cells)}</div></div>"
    )


def _edge(edge: Edge) -> str:
    daughters = " ".join(str(number) for way in edge.expansions for number in way.daughters)
    ways = escape(" | ".join(map(describe_expansion, edge.expansions)))
    return (
        f'<span class="edge{" root" * edge.is_root}" tabindex="0" data-edge="{edge.number}" '
        f'data-daughters="{daughters}"><small>#{edge.number}</small> '
        f"<strong>{escape(printable(edge.label))}</strong> <small>{ways}</small></span>"
    )
