"""Where the nodes of a parse tree go, for the text and SVG views."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from workbench.model.parses import Tree
from workbench.views.terminal import printable


class Caption(NamedTuple):
    """What is written at a node. The name is empty where it would repeat something."""

    label: str
    name: str
    words: str


class Placement(NamedTuple):
    """The centre and level of each node, top down, and the size of the whole."""

    centers: dict[Tree, int]
    levels: dict[Tree, int]
    width: int
    depth: int


def caption(node: Tree) -> Caption:
    words = " ".join(node.words)
    name = "" if node.name == node.label else node.name
    return Caption(printable(node.label), printable(name), printable(words))


def words_under(tree: Tree) -> str:
    return printable(" ".join(word for node in tree.walk() for word in node.words))


def place(tree: Tree, node_width: Callable[[Tree], int], gap: int) -> Placement:
    """Subtrees side by side, each mother centred over her middle daughters."""
    order = list(tree.walk())
    reach: dict[Tree, tuple[int, int]] = {}  # to the left and to the right of the centre
    offsets: dict[Tree, int] = {}  # from the mother's centre
    for node in reversed(order):
        own = node_width(node)
        left, right = own // 2, own - own // 2
        if node.daughters:
            edge, positions = 0, []
            for daughter in node.daughters:
                positions.append(edge + reach[daughter][0])
                edge = positions[-1] + reach[daughter][1] + gap
            middle = (positions[len(positions) // 2] + positions[(len(positions) - 1) // 2]) // 2
            offsets |= {d: at - middle for d, at in zip(node.daughters, positions, strict=True)}
            left, right = max(left, middle), max(right, edge - gap - middle)
        reach[node] = left, right
    centers, levels = {tree: reach[tree][0]}, {tree: 0}
    for node in order:
        for daughter in node.daughters:
            centers[daughter] = centers[node] + offsets[daughter]
            levels[daughter] = levels[node] + 1
    return Placement(centers, levels, sum(reach[tree]), max(levels.values()) + 1)
