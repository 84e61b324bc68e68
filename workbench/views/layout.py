"""From a graph of values to the nested shapes that the text, HTML, SVG and LaTeX views draw.

This is where tags are given out and long values folded. A value that nests too deeply, or
is too large for the medium, leaves a tag in its place and is continued below. So the shapes
are shallow, and a view may recurse over them whatever the graph was like.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from workbench.model.values import Value
from workbench.views.shapes import EMPTY, Atom, Matrix, Outliner, Series, Shape, Tag
from workbench.views.style import Style

MAX_NESTING = 24
_SIDEWAYS = 5


class Room(NamedTuple):
    """How much a medium can hold, in a unit of its own."""

    limit: int
    measure: Callable[[Shape, Sequence[int]], int]
    """The size of a shape, given the sizes of its parts."""


@dataclass(eq=False)
class _Node:
    shape: Atom | Matrix | Series
    values: Sequence[Value]
    depth: int = 0
    parts: list[_Node] = field(default_factory=list)
    home: _Home | None = None
    is_shared: bool = False
    is_folded: bool = False
    is_continued: bool = False

    def is_at_home(self, parent: _Node, position: int) -> bool:
        return self.home == (parent, position) and not self.is_continued


_Home = tuple[_Node, int]
"""The node and the position at which a node is written out."""


def lay_out(root: Value, style: Style, room: Room | None = None) -> list[Shape]:
    """The shape of the value, followed by those of the values that are continued."""
    found = _explore(root, style)
    _split(found, Room(MAX_NESTING, lambda _, parts: 1 + max(parts, default=0)))
    if room:
        _split(found, room)
    return _Builder(found[0]).build()


def _explore(root: Value, style: Style) -> list[_Node]:
    """The nodes, most prominent first. A shared one is at home in its most prominent place.

    Grammars put first what matters most, as in SYNSEM.LOCAL.CAT.HEAD. So a step down costs
    less than a step to the next feature, unless folding is to go by depth.
    """
    outliner = Outliner(root, style)
    sideways = _SIDEWAYS if style.depth is None else 0
    known = {root: _Node(*outliner.outline(root))}
    found: dict[_Node, None] = {}
    arrivals = count()
    heap: list[tuple[int, int, _Node, _Home | None]] = [(0, next(arrivals), known[root], None)]
    rows = 1
    while heap:
        cost, _, node, home = heappop(heap)
        if node in found:
            continue
        found[node], node.home = None, home
        if home:
            node.depth = home[0].depth + isinstance(home[0].shape, Matrix)
        if isinstance(node.shape, Matrix):
            rows_needed = rows + len(node.values)
            node.shape.rows_needed = rows_needed if node.depth else 0
            is_deep = style.depth is not None and node.depth >= style.depth
            is_long = style.rows is not None and rows_needed > style.rows
            node.is_folded = node.depth > 0 and (is_deep or is_long)
            if node.is_folded:
                continue
            rows, cost = rows_needed, cost + 1
        for position, value in enumerate(node.values):
            if value in known:
                known[value].is_shared = True
            else:
                known[value] = _Node(*outliner.outline(value))
            node.parts.append(known[value])
            heappush(heap, (cost, next(arrivals), known[value], (node, position)))
            if known[value].values and isinstance(node.shape, Matrix):
                cost += sideways
    return list(found)


def _split(found: list[_Node], room: Room) -> None:
    """From the leaves up, continue the largest parts of whatever is too large."""
    tag = Tag(len(found))
    tag_size = room.measure(tag, ())
    sizes: dict[_Node, int] = {}
    for node in reversed(found):
        inline = [at for at, part in enumerate(node.parts) if part.is_at_home(node, at)]
        parts = [tag_size] * len(node.parts)
        for at in inline:
            parts[at] = sizes[node.parts[at]]
        movable = sorted((at for at in inline if node.parts[at].parts), key=parts.__getitem__)
        shape = _stump(node.shape) if node.is_folded else node.shape
        while (size := room.measure(shape, parts)) > room.limit and movable:
            at = movable.pop()
            node.parts[at].is_continued = True
            parts[at] = tag_size
        sizes[node] = room.measure(tag, [size]) if node.is_shared else size


def _stump(shape: Atom | Matrix | Series) -> Atom:
    return Atom(f"[{shape.type} …]" if isinstance(shape, Matrix) and shape.type else "[…]", "quiet")


def _joined(shape: Matrix | Series) -> Shape:
    """`⟨ a . ⟨ b ⟩ ⟩` is `⟨ a, b ⟩`, where what else points at the tail is folded away."""
    if isinstance(shape, Series) and shape.has_tail:
        *members, tail = shape.parts
        if isinstance(tail, Series) and tail.opening == shape.opening:
            return replace(shape, parts=[*members, *tail.parts], has_tail=tail.has_tail)
    return shape


class _Builder:
    """Fills in the parts of each shape, and numbers the tags in reading order."""

    def __init__(self, root: _Node) -> None:
        self._tags: dict[_Node, int] = {}
        self._queue = [root]

    def build(self) -> list[Shape]:
        shapes = []
        for node in self._queue:
            shapes.append(self._written_out(node))
        return shapes

    def _tag(self, node: _Node) -> int:
        return self._tags.setdefault(node, len(self._tags) + 1)

    def _written_out(self, node: _Node) -> Shape:
        number = self._tag(node) if node.is_continued or node.is_shared else None
        shape: Shape = node.shape
        if node.is_folded:
            shape = _stump(node.shape)
        elif not isinstance(node.shape, Atom):
            parts = [self._part(node, position) for position in range(len(node.parts))]
            shape = _joined(replace(node.shape, parts=parts))
        elif number and node.shape is EMPTY:
            return Tag(number)
        return Tag(number, shape) if number else shape

    def _part(self, parent: _Node, position: int) -> Shape:
        node = parent.parts[position]
        # A shared atom is repeated beside each of its tags, which saves looking for it.
        if node.is_at_home(parent, position) or not (node.parts or node.is_folded):
            return self._written_out(node)
        if node.home == (parent, position):
            self._queue.append(node)
        return Tag(self._tag(node))
