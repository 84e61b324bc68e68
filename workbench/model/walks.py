"""Walks over any tree or graph, without recursion."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

Node = TypeVar("Node")


def preorder(root: Node, children: Callable[[Node], Sequence[Node]]) -> Iterator[Node]:
    """The nodes of a tree, top down and left to right."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))


def reachable(starts: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> set[Node]:
    """The starts, and all that they lead to in a graph, which may have cycles."""
    reached = set(starts)
    pending = list(reached)
    while pending:
        new = set(successors(pending.pop())) - reached
        reached |= new
        pending += new
    return reached
