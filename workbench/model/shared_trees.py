"""Trees that may share subtrees, and whose nodes may branch in more than one way."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from workbench.model.parses import Tree
from workbench.model.source import Source
from workbench.model.values import Value


@dataclass(eq=False)
class Branching:
    """The children of a node in one analysis."""

    children: list[Node] = field(default_factory=list)
    name: str | None = None


@dataclass(eq=False)
class Node:
    """A node, or a word if it is a leaf. Two parents share a subtree by holding the same object."""

    label: str = ""
    branchings: list[Branching] = field(default_factory=list)
    """More than one where the node is ambiguous."""
    structures: list[Value] = field(default_factory=list)
    name: str = ""
    """The title of a tree, or the rule that built a node."""
    is_leaf: bool = False
    pointer: str | None = None
    """For a leaf that stands for something outside the trees, such as a word of the text."""
    id: str | None = None
    source: Source | None = None

    def children(self) -> list[Node]:
        return [child for branching in self.branchings for child in branching.children]


@dataclass(eq=False)
class Forest:
    """One tree or several."""

    roots: list[Node] = field(default_factory=list)
    id: str | None = None
    name: str | None = None


def all_nodes(forests: Iterable[Forest]) -> Iterator[Node]:
    """Every node once, top down and left to right."""
    seen: set[Node] = set()
    pending = [root for forest in forests for root in forest.roots][::-1]
    while pending:
        node = pending.pop()
        if node not in seen:
            seen.add(node)
            yield node
            pending.extend(reversed(node.children()))


def shared_subtrees(forests: list[Forest]) -> set[Node]:
    """The nodes that occur in more than one place."""
    places = Counter(root for forest in forests for root in forest.roots)
    places.update(child for node in all_nodes(forests) for child in node.children())
    return {node for node, count in places.items() if count > 1}


def pack(trees: Iterable[Tree]) -> Forest:
    """The readings of a sentence as one forest, in which equal subtrees are one node."""
    known: dict[tuple[object, ...], Node] = {}

    def leaf(word: str, position: int) -> Node:
        return known.setdefault((word, position), Node(word, is_leaf=True))

    forest = Forest()
    for tree in trees:
        packed: dict[Tree, Node] = {}
        for part in reversed(list(tree.walk())):
            children = [packed[daughter] for daughter in part.daughters] or [
                leaf(word, position) for position, word in enumerate(part.words, part.start)
            ]
            node = Node(part.label, [Branching(children)] if children else [])
            node.name = "" if part.name == part.label else part.name
            key = (part.label, part.name, part.start, part.end, *children)
            # Readings may differ in their structures alone, so each keeps a root of its own.
            packed[part] = node if part is tree else known.setdefault(key, node)
        forest.roots.append(packed[tree])
    return forest
