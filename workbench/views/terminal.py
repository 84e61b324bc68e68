"""Text for a terminal: colours, widths in columns, and rectangles of text to stack and join."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

# Only the basic colours, which follow the user's light or dark theme.
COLORS = {
    "type": "36",
    "string": "32",
    "number": "32",
    "symbol": "36",
    "tag": "7;33",
    "variable": "33",
    "label": "1",
    "word": "1;32",
    "heading": "1",
    "quiet": "2",
    "good": "32",
    "bad": "31",
}

_COLOR_CODE = re.compile("\x1b\\[[0-9;]*m")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """The text with escapes for control characters, which would garble a terminal or XML."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def paint(text: str, role: str, color: bool) -> str:
    return f"\x1b[{COLORS[role]}m{text}\x1b[0m" if color and text and role in COLORS else text


def columns(text: str) -> int:
    """How wide one line is: an East Asian character takes two columns, an accent none."""
    text = _COLOR_CODE.sub("", text)
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    return max(int(wcswidth(text)), 0)


def cut(text: str, width: int) -> list[str]:
    """Uncoloured text in pieces of at most `width` columns."""
    if columns(text) <= width:
        return [text]
    pieces, used = [""], 0
    for character in text:
        needed = columns(character)
        if used + needed > width:
            pieces.append("")
            used = 0
        pieces[-1] += character
        used += needed
    return pieces


def fill(words: Iterable[str], width: int | None, first: str = "", later: str = "") -> list[str]:
    """Lines of words, which may be coloured, with a prefix for the first and for later lines."""
    lines: list[str] = []
    used = 0
    for word in words:
        needed = columns(word)
        if lines and (width is None or used + 1 + needed <= width):
            lines[-1] += " " + word
            used += 1 + needed
        else:
            prefix = later if lines else first
            lines.append(prefix + word)
            used = columns(prefix) + needed
    return lines


def paragraph(text: str, width: int | None, indent: str = "") -> str:
    """Plain text, wrapped."""
    return text_of(fill(map(printable, text.split()), width, indent, indent))


def table(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> list[str]:
    """Lines with the cells aligned; the columns numbered in `right` are flush right."""
    widths = [max(map(columns, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        pads = [" " * (width - columns(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [
            pads[index] + cell if index in right else cell + pads[index]
            for index, cell in enumerate(row)
        ]
        lines.append("  ".join(cells).rstrip())
    return lines


def text_of(lines: Iterable[str]) -> str:
    return "".join(line.rstrip(" ") + "\n" for line in lines)


class Block(NamedTuple):
    """A rectangle: every line is padded to `width` columns."""

    lines: list[str]
    width: int


def line(text: str) -> Block:
    return Block([text], columns(text))


def stack(blocks: Sequence[Block]) -> Block:
    width = max((block.width for block in blocks), default=0)
    return Block([row + " " * (width - b.width) for b in blocks for row in b.lines], width)


def prefixed(prefix: str, block: Block) -> Block:
    """The block with text to the left of its first line."""
    indent = " " * columns(prefix)
    first, *others = block.lines
    return Block([prefix + first, *(indent + row for row in others)], len(indent) + block.width)


def suffixed(block: Block, suffix: str) -> Block:
    """The block with text to the right of its last line."""
    pad = " " * columns(suffix)
    *others, last = block.lines
    return Block([*(row + pad for row in others), last + suffix], block.width + len(pad))
