"""All that a graph says about one value, which may be spread over several nodes."""

from __future__ import annotations

from collections.abc import Container, Mapping

from workbench.model import scalars
from workbench.model.values import (
    Absent,
    Alternation,
    Collection,
    Comparison,
    Conjunction,
    Merge,
    Negation,
    Structure,
    Unspecified,
    Value,
)


class Knowledge:
    """A value, supposing that each alternation in `cases` is the option given there."""

    __slots__ = ("_identities", "_shared", "alternations", "facets", "value")

    def __init__(self, value: Value, cases: Mapping[Value, Value], shared: Container[Value]):
        self.value = value
        self.facets: list[Value] = []
        """The nodes that each describe the value."""
        self.alternations: list[Alternation] = []
        """The facets that are still open."""
        self._shared = shared
        self._identities: set[Value] = set()
        pending = [value]
        for node in pending:
            if node in self._identities:
                continue
            self._identities.add(node)
            if node in cases:
                pending.append(cases[node])
            elif isinstance(node, Conjunction):
                pending += node.conjuncts
            else:
                self.facets.append(node)
                if isinstance(node, Alternation):
                    self.alternations.append(node)
                elif isinstance(node, Comparison) and node.relation == "exactly":
                    pending.append(node.reference)

    def is_also(self, other: Knowledge) -> bool:
        """Whether the two are about one and the same value."""
        return not self._identities.isdisjoint(other._identities)

    def scalar(self) -> Value:
        """A scalar that admits whatever the value may be."""
        conjuncts = [self._as_scalar(facet) for facet in self.facets]
        return conjuncts[0] if len(conjuncts) == 1 else Conjunction(conjuncts)

    def _as_scalar(self, facet: Value) -> Value:
        if scalars.is_scalar(facet, self._shared):
            return facet
        if isinstance(facet, Structure | Collection | Merge | Comparison):
            return scalars.Complex()
        if isinstance(facet, Negation):
            return Negation(facet.negated) if scalars.constant(facet.negated) else Unspecified()
        return Conjunction() if isinstance(facet, Alternation) else Unspecified()

    def feature(self, name: str) -> Value:
        """The value of a feature. Of one left out nothing is known: an empty conjunction."""
        values = [
            facet.features[name]
            for facet in self.facets
            if isinstance(facet, Structure) and name in facet.features
        ]
        if len(values) == 1:
            return values[0]
        return Absent() if not values and self._exact_structures() else Conjunction(values)

    def has_only(self, features: Container[str]) -> bool:
        """Whether the value is sure to have no other features."""
        return any(
            all(name in features or isinstance(v, Absent) for name, v in exact.features.items())
            for exact in self._exact_structures()
        )

    def _exact_structures(self) -> list[Structure]:
        return [
            facet.reference
            for facet in self.facets
            if isinstance(facet, Comparison) and isinstance(facet.reference, Structure)
        ]

    def collections(self, like: Collection) -> list[Collection]:
        """The facets with the same organization and, unless they are sets, the same size."""
        return [
            facet
            for facet in self.facets
            if isinstance(facet, Collection)
            and facet.organization == like.organization
            and (like.organization == "set" or len(facet.members) == len(like.members))
        ]

    def containers(self, like: Collection) -> list[Collection]:
        """The collections with the same organization that the value is, or contains."""
        parts = [f.reference if isinstance(f, Comparison) else f for f in self.facets]
        found = [
            part
            for part in parts
            if isinstance(part, Collection) and part.organization == like.organization
        ]
        if like.organization == "set" and len(found) > 1:  # then it also contains their union
            return [Collection("set", [member for part in found for member in part.members])]
        return found

    def alternation_about(self, topic: Value) -> Alternation | None:
        """The open alternation that has the most features in common with `topic`."""
        wanted = _feature_names(topic)
        return max(self.alternations, key=lambda a: len(wanted & _feature_names(a)), default=None)


def _feature_names(value: Value) -> set[str]:
    structures = [value] if isinstance(value, Structure) else value.parts()
    return {name for part in structures if isinstance(part, Structure) for name in part.features}
