"""Generalization: what two values have in common.

The result has a node for each pair of nodes that a path leads to in both values, so it
shares what both share. A feature whose values have nothing in common is left out.
"""

from __future__ import annotations

from copy import copy

from workbench.model import scalars
from workbench.model.hierarchy import Hierarchy
from workbench.model.normalization import normalize
from workbench.model.subsumption import STRING_TYPE, subsumes
from workbench.model.values import (
    Collection,
    String,
    Structure,
    Unspecified,
    Value,
    duplicate,
    shared_nodes,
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
        self.blanks: set[Value] = set()

    def build(self, one: Value, other: Value) -> Value:
        root = self._node(one, other)
        while self.unfinished:
            one, other = self.unfinished.pop()
            self._fill(self.made[one, other], one, other)
        if root in self.blanks:
            return Structure()
        self._drop_blanks(root)
        return root

    def _drop_blanks(self, root: Value) -> None:
        """Two features with one value in both operands still have that in common."""
        shared = shared_nodes(root)
        for (one, other), result in self.made.items():
            if isinstance(result, Structure):
                result.features = {
                    name: value
                    for name, value in result.features.items()
                    if value not in self.blanks
                    or (value in shared and _have_value(name, one, other))
                }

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
        """In a grammar, a string has a type in common with another string or type."""
        if self.hierarchy is not None and STRING_TYPE in self.hierarchy:
            if isinstance(one, String) and isinstance(other, String):
                return STRING_TYPE, STRING_TYPE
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
        blank = Unspecified()
        self.blanks.add(blank)
        return blank


def _have_value(feature: str, *structures: Value) -> bool:
    return all(
        isinstance(each, Structure) and subsumes(Unspecified(), each.features[feature])
        for each in structures
    )


def _are_like_lists(one: Value, other: Value) -> bool:
    return (
        isinstance(one, Collection)
        and isinstance(other, Collection)
        and one.organization == other.organization == "list"
        and len(one.members) == len(other.members)
    )
