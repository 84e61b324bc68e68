"""Which parts of a graph can be looked at by themselves, and which hang on sharing."""

from __future__ import annotations

from collections import Counter
from functools import cached_property

from workbench.model.values import Alternation, Negation, Value, nodes, postorder


class Sharing:
    """The sharing within each of several graphs."""

    def __init__(self, *roots: Value) -> None:
        self._roots = roots
        self.shared: set[Value] = set()
        """The nodes that several arcs lead to; being the root counts as an arc."""
        for root in roots:
            reached = {root}
            pending = [root]
            while pending:
                for part in pending.pop().parts():
                    if part in reached:
                        self.shared.add(part)
                    else:
                        reached.add(part)
                        pending.append(part)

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
        return self._reached_avoiding(Negation)

    @cached_property
    def certain(self) -> set[Value]:
        """The nodes that are reached without passing through a negation or an alternation."""
        return self._reached_avoiding(Negation, Alternation)

    @cached_property
    def _arcs(self) -> Counter[Value]:
        arcs = Counter(part for root in self._roots for n in nodes(root) for part in n.parts())
        return arcs + Counter(self._roots)

    def is_closed(self, top: Value) -> bool:
        """Whether the only way to the nodes below `top` is through it."""
        if top not in self.entangled:
            return True
        inside = Counter(part for node in nodes(top) for part in node.parts())
        return all(node is top or self._arcs[node] == arcs for node, arcs in inside.items())

    def _reached_avoiding(self, *kinds: type[Value]) -> set[Value]:
        reached = set(self._roots)
        pending = list(reached)
        while pending:
            node = pending.pop()
            if not isinstance(node, kinds):
                new = set(node.parts()) - reached
                reached |= new
                pending += new
        return reached
