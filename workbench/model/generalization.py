"""Generalization: what two values have in common.

The result has a node for each pair of nodes that a path leads to in both values, so it
shares what both share. Values of different kinds, and differing scalars, become alternatives.
"""

from __future__ import annotations

from copy import copy

from workbench.model import scalars
from workbench.model.hierarchy import Hierarchy
from workbench.model.normalization import normalize
from workbench.model.subsumption import STRING_TYPE, subsumes
from workbench.model.values import (
    Alternation,
    Collection,
    String,
    Structure,
    Value,
    duplicate,
)


def generalize(one: Value, other: Value, hierarchy: Hierarchy | None = None) -> Value:
    """A value that subsumes both, and keeps the features, types and sharing of both."""
    one, other = normalize(one), normalize(other)
    for general, specific in ((one, other), (other, one)):
        if subsumes(general, specific, hierarchy):
            return duplicate(general)
    return normalize(_Generalizer(hierarchy).build(one, other))


class _Generalizer:
    def __init__(self, hierarchy: Hierarchy | None) -> None:
        self.hierarchy = hierarchy
        self.made: dict[tuple[Value, Value], Value] = {}
        self.unfinished: list[tuple[Value, Value]] = []

    def build(self, one: Value, other: Value) -> Value:
        root = self._node(one, other)
        while self.unfinished:
            one, other = self.unfinished.pop()
            self._fill(self.made[one, other], one, other)
        return root

    def _node(self, one: Value, other: Value) -> Value:
        if (one, other) not in self.made:
            self.made[one, other] = self._start(one, other)
        return self.made[one, other]

    def _start(self, one: Value, other: Value) -> Value:
        if isinstance(one, Structure) and isinstance(other, Structure):
            self.unfinished.append((one, other))
            return Structure(self._common_type(one.type, other.type))
        if _are_like_lists(one, other):
            self.unfinished.append((one, other))
            return Collection("list")
        if (single := scalars.constant(one)) and single == scalars.constant(other):
            return copy(one)
        if types := self._string_and_type(one, other):
            return Structure(self._common_type(*types))
        return self._either(duplicate(one), duplicate(other))

    def _fill(self, result: Value, one: Value, other: Value) -> None:
        if isinstance(result, Collection):
            result.members = list(map(self._node, one.parts(), other.parts()))
        elif isinstance(result, Structure):
            assert isinstance(one, Structure) and isinstance(other, Structure)
            result.features = {
                name: self._node(value, other.features[name])
                for name, value in one.features.items()
                if name in other.features
            }

    def _string_and_type(self, one: Value, other: Value) -> tuple[str | None, str | None] | None:
        """In a grammar, a string and a type have a type in common."""
        if self.hierarchy is not None and STRING_TYPE in self.hierarchy:
            for first, second in ((one, other), (other, one)):
                if isinstance(first, String) and isinstance(second, Structure):
                    return STRING_TYPE, second.type
        return None

    def _common_type(self, one: str | None, other: str | None) -> str | None:
        hierarchy = self.hierarchy
        if one == other:
            return one
        if hierarchy is None or one is None or other is None:
            return None
        if one not in hierarchy or other not in hierarchy:
            return None
        return hierarchy.lub(one, other)

    def _either(self, one: Value, other: Value) -> Value:
        for general, specific in ((one, other), (other, one)):
            if subsumes(general, specific, self.hierarchy):
                return general
        return Alternation([one, other])


def _are_like_lists(one: Value, other: Value) -> bool:
    return (
        isinstance(one, Collection)
        and isinstance(other, Collection)
        and one.organization == other.organization == "list"
        and len(one.members) == len(other.members)
    )
