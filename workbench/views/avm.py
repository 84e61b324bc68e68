"""An attribute-value matrix for a terminal.

Where a value is too wide to stand beside its feature, it hangs beneath it.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence

from workbench.model.values import Value
from workbench.views import terminal
from workbench.views.layout import Room, lay_out
from workbench.views.shapes import Atom, Matrix, Series, Shape, Tag
from workbench.views.style import Style
from workbench.views.terminal import Block, columns, line, prefixed, stack, suffixed

_BRACKETS = len("│  │")
_HANG = " "
_NARROWEST = 10
_LONGEST_SERIES = 100


def draw_value(value: Value, style: Style) -> str:
    width = style.width or sys.maxsize
    # The rest of the width is for the tag of a continuation, and so that few words are cut.
    room = Room(width - max(width // 8, len("[123] ")), _least_width)
    shapes = lay_out(value, style, room if style.width else None)
    painter = _Painter(style.color)
    return "\n".join(terminal.text_of(painter.draw(shape, width).lines) for shape in shapes)


def _least_width(shape: Shape, parts: Sequence[int]) -> int:
    """The width with every value hanging and every long word cut."""
    widest = max([*parts, _NARROWEST])
    match shape:
        case Atom():
            return _NARROWEST
        case Matrix():
            return _BRACKETS + len(_HANG) + widest
        case Series():
            return _delimiters(shape) + widest
        case Tag(number):
            return len(f"[{number}] ") + max(parts, default=0)


def _delimiters(series: Series) -> int:
    return len(series.opening) + 1 + max(len(series.closing), 1) + 1


class _Painter:
    def __init__(self, color: bool) -> None:
        self._color = color
        self._full_widths: dict[Shape, int] = {}

    def draw(self, shape: Shape, room: int) -> Block:
        match shape:
            case Atom(text, role):
                return self._words(text, role, room)
            case Matrix():
                return self._matrix(shape, room)
            case Series():
                return self._series(shape, room)
            case Tag(number, content):
                box = self._paint(f" {number} " if self._color else f"[{number}]", "tag")
                if content is None:
                    return line(box)
                return prefixed(box + " ", self.draw(content, room - columns(box) - 1))

    def _paint(self, text: str, role: str) -> str:
        return terminal.paint(text, role, self._color)

    def _words(self, text: str, role: str, room: int) -> Block:
        pieces = terminal.cut(text, max(room, _NARROWEST))
        return stack([line(self._paint(piece, role)) for piece in pieces])

    def _full_width(self, shape: Shape) -> int:
        """The width with no value hanging."""
        if shape not in self._full_widths:
            match shape:
                case Atom(text):
                    width = columns(text)
                case Matrix(name, features, parts):
                    rows = max(map(columns, features)) + 1 + max(map(self._full_width, parts))
                    width = _BRACKETS + max(columns(name or ""), rows)
                case Series():
                    width = max(map(self._full_width, shape.parts), default=0)
                    width += _delimiters(shape) + columns(f"{shape.type} " if shape.type else "")
                case Tag(number, content):
                    width = len(f"[{number}]") + (1 + self._full_width(content) if content else 0)
            self._full_widths[shape] = width
        return self._full_widths[shape]

    def _matrix(self, matrix: Matrix, room: int) -> Block:
        room -= _BRACKETS
        column = max(map(columns, matrix.features)) + 1
        rows = [self._words(matrix.type, "type", room)] if matrix.type else []
        for feature, part in zip(matrix.features, matrix.parts, strict=True):
            if column + self._full_width(part) <= room:
                padded = feature + " " * (column - columns(feature))
                rows.append(prefixed(padded, self.draw(part, room - column)))
            else:
                rows.append(self._words(feature, "feature", room))
                rows.append(prefixed(_HANG, self.draw(part, room - len(_HANG))))
        body = stack(rows)
        sides = ["[]"] if len(body.lines) == 1 else ["┌┐", *["││"] * (len(body.lines) - 2), "└┘"]
        lines = [
            f"{self._paint(left, 'quiet')} {row} {self._paint(right, 'quiet')}"
            for (left, right), row in zip(map(tuple, sides), body.lines, strict=True)
        ]
        return Block(lines, body.width + _BRACKETS)

    def _series(self, series: Series, room: int) -> Block:
        if not series.type:
            return self._delimited(series, room)
        name = self._words(series.type, "type", room)
        if self._full_width(series) > room:
            return stack([name, self._delimited(series, room)])
        return prefixed(name.lines[0] + " ", self._delimited(series, room - name.width - 1))

    def _delimited(self, series: Series, room: int) -> Block:
        if not series.parts:
            return line(f"{series.opening} {series.closing}")
        items = []
        for index, part in enumerate(series.parts):
            mark = series.mark_after(index) or series.closing
            item = self.draw(part, room - _delimiters(series))
            items.append(suffixed(item, mark if mark in (",", "") else " " + mark))
        if all(len(item.lines) == 1 for item in items):
            width = min(room, _LONGEST_SERIES) - len(series.opening) - 1
            items = list(map(line, terminal.fill((item.lines[0] for item in items), width)))
        return prefixed(series.opening + " ", stack(items))
