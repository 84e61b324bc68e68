"""A packed forest: all readings of a sentence, any one of which can be unpacked alone."""

from collections.abc import Sequence
from math import prod

from workbench.model.parses import Derivation, Edge, Expansion

_TreeKey = tuple[int, str, tuple[int, ...]]
"""The smallest tree under an expansion: its size, its rule and the ranks of its daughters."""


class Forest:
    """Edges over the words `forms`, given daughters first. An edge over no words lies at 0.

    They are numbered and ordered anew, by their content alone, so that a sentence always has
    its readings in the same order.
    """

    def __init__(self, forms: Sequence[str], edges: Sequence[Edge]) -> None:
        self.forms = tuple(forms)
        self.edges = {edge.number: edge for edge in _in_canonical_order(edges)}
        self._counts: dict[int, int] = {}
        for number, edge in self.edges.items():
            self._counts[number] = sum(map(self._expansion_count, edge.expansions))
        self.roots = [number for number, edge in self.edges.items() if edge.is_root]
        self.count = sum(self._counts[number] for number in self.roots)

    def derivation(self, index: int) -> Derivation:
        """The reading with this index, counting from 0."""
        for number in self.roots:
            if index < self._counts[number]:
                return self.edge_derivation(number, index)
            index -= self._counts[number]
        raise IndexError(index)

    def edge_derivation(self, number: int, index: int = 0) -> Derivation:
        """One of the trees under an edge."""
        chosen = []
        pending = [(number, index, self.edges[number].start)]
        while pending:
            number, index, start = pending.pop()
            expansion, index = self._choose(self.edges[number], index)
            end = start + self._width(number)
            chosen.append((expansion, start, end))
            for daughter in reversed(expansion.daughters):
                index, own_index = divmod(index, self._counts[daughter])
                end -= self._width(daughter)
                pending.append((daughter, own_index, end))
        built: list[Derivation] = []
        for expansion, start, end in reversed(chosen):
            daughters = tuple(built.pop() for _ in expansion.daughters)
            words = () if daughters else self.forms[start:end]
            built.append(Derivation(expansion.name, start, end, daughters, words))
        return built[0]

    def _choose(self, edge: Edge, index: int) -> tuple[Expansion, int]:
        for expansion in edge.expansions:
            count = self._expansion_count(expansion)
            if index < count:
                return expansion, index
            index -= count
        raise IndexError(index)

    def _expansion_count(self, expansion: Expansion) -> int:
        return prod(self._counts[daughter] for daughter in expansion.daughters)

    def _width(self, number: int) -> int:
        return self.edges[number].end - self.edges[number].start


def _in_canonical_order(edges: Sequence[Edge]) -> list[Edge]:
    """Shorter edges first, and daughters before their mothers."""
    trees = _SmallestTrees(edges)
    heights: dict[int, int] = {}
    for edge in edges:
        below = [heights[daughter] for each in edge.expansions for daughter in each.daughters]
        heights[edge.number] = 1 + max(below, default=0)

    def place(edge: Edge) -> tuple[int, int, int, int]:
        return edge.end - edge.start, edge.start, heights[edge.number], trees.ranks[edge.number]

    ordered = sorted(edges, key=place)
    numbers = {edge.number: number for number, edge in enumerate(ordered, 1)}
    return [
        edge._replace(
            number=numbers[edge.number],
            expansions=tuple(
                Expansion(name, tuple(numbers[daughter] for daughter in daughters))
                for name, daughters in sorted(edge.expansions, key=trees.key)
            ),
        )
        for edge in ordered
    ]


class _SmallestTrees:
    """Ranks edges by the smallest tree under each. Ranks keep the keys of deep trees flat."""

    def __init__(self, edges: Sequence[Edge]) -> None:
        self.ranks: dict[int, int] = {}
        self._sizes: dict[int, int] = {}
        by_size: dict[int, list[Edge]] = {}
        for edge in edges:
            size = self._sizes[edge.number] = min(map(self._size, edge.expansions))
            by_size.setdefault(size, []).append(edge)
        for size in sorted(by_size):
            for *_, number in sorted(self._edge_key(edge) for edge in by_size[size]):
                self.ranks[number] = len(self.ranks)

    def key(self, expansion: Expansion) -> _TreeKey:
        daughters = tuple(self.ranks[daughter] for daughter in expansion.daughters)
        return self._size(expansion), expansion.name, daughters

    def _edge_key(self, edge: Edge) -> tuple[_TreeKey, int, int]:
        size = self._sizes[edge.number]
        smallest = min(self.key(each) for each in edge.expansions if self._size(each) == size)
        return smallest, edge.end, edge.number

    def _size(self, expansion: Expansion) -> int:
        return 1 + sum(self._sizes[daughter] for daughter in expansion.daughters)
