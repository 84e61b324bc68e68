"""A sentence and its readings as text."""

from __future__ import annotations

from collections.abc import Sequence

from workbench.model.parses import ParsedSentence
from workbench.views.style import Style
from workbench.views.terminal import fill, paint, printable, text_of
from workbench.wording import counted


def outcome(parse: ParsedSentence) -> str:
    """How many readings there are, or why that is not known."""
    if parse.count is None:
        return printable(parse.error or "stopped")
    if not parse.count:
        return printable(f"no readings: {parse.error}" if parse.error else "no readings")
    left_out = f", {len(parse.readings):,} shown" if len(parse.readings) < parse.count else ""
    return counted(parse.count, "reading") + left_out


def heading(parse: ParsedSentence, style: Style) -> str:
    words = [paint(word, "heading", style.color) for word in printable(parse.text).split(" ")]
    role = "quiet" if parse.count else "bad"
    verdict = [paint(word, role, style.color) for word in f"({outcome(parse)})".split(" ")]
    return text_of(fill([*words, "", *verdict], style.width))


def draw_parse(parse: ParsedSentence, readings: Sequence[str], style: Style) -> str:
    """The sentence above its readings, which are drawn already."""
    pieces = [heading(parse, style)]
    for number, reading in enumerate(readings, 1):
        title = paint(f"Reading {number} of {parse.count}", "quiet", style.color)
        pieces.append(reading if parse.count == 1 else f"{title}\n{reading}")
    return "\n".join(pieces)
