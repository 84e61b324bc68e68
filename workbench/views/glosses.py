"""A structure in a few short lines, to stand under a word or at a node of a tree."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from workbench.model.values import Value
from workbench.views.layout import lay_out
from workbench.views.shapes import Atom, Matrix, Series, Shape, Tag
from workbench.views.style import Style

MAX_LINES = 12
_DEPTH = 4


def gloss(value: Value) -> list[str]:
    """The type and a line `PATH=VALUE` for each path; a large structure is cut short with `…`."""
    shape = lay_out(value, Style(depth=_DEPTH, rows=4 * MAX_LINES))[0]
    lines = list(islice(_lines(shape, ""), MAX_LINES + 1))
    return lines if len(lines) <= MAX_LINES else [*lines[: MAX_LINES - 1], "…"]


def _lines(shape: Shape, path: str) -> Iterator[str]:
    if not isinstance(shape, Matrix):
        yield f"{path}={_inline(shape)}" if path else _inline(shape)
        return
    if shape.type:
        yield f"{path}={shape.type}" if path else shape.type
    for feature, part in zip(shape.features, shape.parts, strict=True):
        yield from _lines(part, f"{path}.{feature}" if path else feature)


def _inline(shape: Shape) -> str:
    match shape:
        case Atom():
            return shape.text
        case Tag():
            return f"#{shape.number}" + (f" {_inline(shape.content)}" if shape.content else "")
        case Matrix():
            return f"[{' '.join(_lines(shape, ''))}]"
        case Series():
            marked = (_inline(part) + shape.mark_after(at) for at, part in enumerate(shape.parts))
            return shape.opening + "".join(marked) + shape.closing
