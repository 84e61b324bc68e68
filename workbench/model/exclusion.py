"""Evidence that two values can't be unified, which is what a negation asks of those it subsumes.

Nothing is built here. Where only a search among alternatives would show a clash, none is found.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from workbench.model import scalars
from workbench.model.hierarchy import Hierarchy
from workbench.model.matching import PART_PAIRINGS, first_assignment
from workbench.model.recursion import Recursive
from workbench.model.values import (
    Absent,
    Alternation,
    Collection,
    Comparison,
    Conjunction,
    Merge,
    Negation,
    Structure,
    Value,
)

Pair = tuple[Value, Value]


@dataclass
class Exclusion:
    """A search for a clash between values in normal form."""

    hierarchy: Hierarchy | None
    shared: set[Value]
    images: Mapping[Value, Value]
    """The nodes that are known to be others."""
    subsumes: Callable[[Value, Value], Recursive[bool]]
    count_step: Callable[[], None]
    _assumed: set[Pair] = field(default_factory=set)

    def clash(self, one: Value, other: Value) -> Recursive[bool]:
        """Whether there is a path at which the two are at odds."""
        visited: list[Pair] = []
        partners: defaultdict[Value, list[Value]] = defaultdict(list)
        pending = [(one, other)]
        found = False
        while pending and not found:
            self.count_step()
            one, other = (self.images.get(node, node) for node in pending.pop())
            if one is other or (one, other) in self._assumed or (other, one) in self._assumed:
                continue
            self._assumed.add((one, other))
            visited.append((one, other))
            for node, partner in ((one, other), (other, one)):
                if node in self.shared:  # all that a shared node meets must also meet
                    pending += [(earlier, partner) for earlier in partners[node]]
                    partners[node].append(partner)
            found = yield self._clash_here(one, other, pending)
        self._assumed.difference_update(visited)
        return found

    def _clash_here(self, one: Value, other: Value, pending: list[Pair]) -> Recursive[bool]:
        if self._is_scalar(one) and self._is_scalar(other):
            return not scalars.overlap(one, other)
        sides = [(one, other), (other, one)]
        for kind in (Conjunction, Alternation, Negation):
            for first, second in sides:
                if isinstance(first, kind) and not self._is_scalar(first):
                    return bool((yield self._operator_clash(first, second, pending)))
        for first, second in sides:
            if self._is_scalar(first):
                is_complex = isinstance(second, Structure | Collection | Merge | Comparison)
                return is_complex and not scalars.admits(first, scalars.OTHER)
        for first, second in sides:
            if isinstance(first, Comparison):
                return bool((yield self._comparison_clash(first, second, pending)))
        if isinstance(one, Structure) and isinstance(other, Structure):
            common = one.features.keys() & other.features.keys()
            pending += [(one.features[name], other.features[name]) for name in common]
            return self._types_clash(one.type, other.type)
        if isinstance(one, Collection) and isinstance(other, Collection):
            return bool((yield self._collections_clash(one, other, pending)))
        return _kinds_clash(one, other)

    def _is_scalar(self, value: Value) -> bool:
        return scalars.is_scalar(value, self.shared)

    def _operator_clash(
        self, operator: Value, other: Value, pending: list[Pair]
    ) -> Recursive[bool]:
        if isinstance(operator, Conjunction):
            pending += [(conjunct, other) for conjunct in operator.conjuncts]
            return False
        if isinstance(operator, Negation):
            return isinstance(other, Absent) or bool((yield self.subsumes(operator.negated, other)))
        for option in operator.parts():
            if not (yield self.clash(option, other)):
                return False
        return True

    def _comparison_clash(
        self, comparison: Comparison, other: Value, pending: list[Pair]
    ) -> Recursive[bool]:
        reference = comparison.reference
        if comparison.relation == "exactly":
            pending.append((reference, other))
            if isinstance(reference, Structure):
                pending += [(Absent(), value) for value in _further_values(other, reference)]
            return False
        if not (isinstance(reference, Collection) and isinstance(other, Collection)):
            return _kinds_clash(reference, other)
        if reference.organization != other.organization:
            return True
        candidates = yield self._candidates(reference, other)
        pairing = PART_PAIRINGS[other.organization]
        return first_assignment(candidates, len(other.members), pairing) is None

    def _types_clash(self, one: str | None, other: str | None) -> bool:
        if one is None or other is None or one == other:
            return False
        if self.hierarchy and one in self.hierarchy and other in self.hierarchy:
            return self.hierarchy.glb(one, other) is None
        return True

    def _collections_clash(
        self, one: Collection, other: Collection, pending: list[Pair]
    ) -> Recursive[bool]:
        organization, size = one.organization, len(other.members)
        if organization != other.organization:
            return True
        if organization != "set" and len(one.members) != size:
            return True
        if organization == "list":
            pending += zip(one.members, other.members, strict=True)
            return False
        candidates = yield self._candidates(one, other)
        if organization == "bag":
            return first_assignment(candidates, size, "distinct") is None
        return not all(candidates) or len(set().union(*candidates)) < size

    def _candidates(self, one: Collection, other: Collection) -> Recursive[list[list[int]]]:
        candidates: list[list[int]] = []
        for member in one.members:
            candidates.append([])
            for position, partner in enumerate(other.members):
                if not (yield self.clash(member, partner)):
                    candidates[-1].append(position)
        return candidates


def _further_values(value: Value, reference: Structure) -> Iterator[Value]:
    if isinstance(value, Structure):
        yield from (part for name, part in value.features.items() if name not in reference.features)


def _kinds_clash(one: Value, other: Value) -> bool:
    kinds = {
        "structure" if isinstance(value, Structure) else value.organization
        for value in (one, other)
        if isinstance(value, Structure | Collection | Merge)
    }
    return len(kinds) > 1
