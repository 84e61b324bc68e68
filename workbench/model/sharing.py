"""Which parts of a graph can be looked at by themselves, and which hang on sharing."""

from __future__ import annotations

from collections import Counter
from functools import cached_property

from workbench.model.values import (
    Negation,
    Value,
    arc_counts,
    postorder,
    shared_nodes,
)
from workbench.model.walks import reachable


class Sharing:
    """The sharing within each of several graphs."""

    def __init__(self, *roots: Value) -> None:
        self._roots = roots
        self.shared: set[Value] = set().union(*map(shared_nodes, roots))

    @cached_property
    def entangled(self) -> set[Value]:
        """The nodes that have a shared node somewhere below them."""
        found: set[Value] = set()
        for root in self._roots if self.shared else ():
            for node in postorder(root):
                if any(part in self.shared or part in found for part in node.parts()):
                    found.add(node)
        return found

    @cached_property
    def asserted(self) -> set[Value]:
        """The nodes that are reached without passing through a negation."""
        return reachable(
            self._roots, lambda node: () if isinstance(node, Negation) else node.parts()
        )

    @cached_property
    def _arcs(self) -> Counter[Value]:
        return sum(map(arc_counts, self._roots), Counter(self._roots))

    def is_closed(self, top: Value) -> bool:
        """Whether the only way to the nodes below `top` is through it."""
        if top not in self.entangled:
            return True
        return all(
            node is top or self._arcs[node] == arcs for node, arcs in arc_counts(top).items()
        )
