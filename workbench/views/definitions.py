"""A definition of a grammar for a terminal: where it is, what it says, and facts about it."""

from __future__ import annotations

import inspect
from collections.abc import Iterable, Mapping, Sequence

from workbench.model.source import Source
from workbench.views.style import Style
from workbench.views.terminal import fill, paint, paragraph, printable, text_of

_MOST_NAMES = 40


def draw_title(name: str, kind: str, source: Source | None, style: Style) -> str:
    place = f", {source._replace(column=None)}" if source else ""
    note = [paint(word, "quiet", style.color) for word in printable(f"({kind}{place})").split(" ")]
    return text_of(fill([paint(printable(name), "heading", style.color), *note], style.width))


def draw_docstring(text: str | None, style: Style) -> str:
    lines = inspect.cleandoc(text or "").splitlines()
    return "".join(paragraph(line, style.width, "  ") or "\n" for line in lines)


def draw_facts(facts: Mapping[str, Sequence[str]], style: Style) -> str:
    """A labelled line for each list that is not empty."""
    facts = {label: names for label, names in facts.items() if names}
    width = max(map(len, facts), default=0) + 2
    lines = []
    for label, names in facts.items():
        first = paint(label.ljust(width), "quiet", style.color)
        lines += fill(_listed(names), style.width, first, " " * min(width, 12))
    return text_of(lines)


def _listed(names: Sequence[str]) -> Iterable[str]:
    more = f" and {len(names) - _MOST_NAMES:,} more" if len(names) > _MOST_NAMES else ""
    return (", ".join(map(printable, names[:_MOST_NAMES])) + more).split(" ")
