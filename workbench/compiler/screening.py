"""Leaving out of a validation what plainly can't make a structure invalid.

In a corpus most features have a constant that lies in its range and that no constraint looks
at. Without them, thousands of structures come down to a few that Prolog must see.
"""

from __future__ import annotations

from workbench.compiler.declarations import Declarations, Feature
from workbench.model import scalars
from workbench.model.sharing import Sharing
from workbench.model.values import Structure, Unspecified, Value, nodes, shared_nodes

_MAX_DEPTH = 30
_MAX_REMEMBERED = 100_000


class Screen:
    """Reduces structures under one set of declarations."""

    def __init__(self, declarations: Declarations) -> None:
        self._declarations = declarations
        values = [v for clause in declarations.clauses for v in (clause.condition, clause.value)]
        self._watched = {
            name
            for value in values
            for node in nodes(value)
            if isinstance(node, Structure)
            for name in node.features
        }
        self._shared = Sharing(*values).shared
        self._verdicts: dict[tuple[str, str, scalars.Constant], bool] = {}
        self._subtype_features: dict[tuple[str, str], list[Feature]] = {}

    def reduce(self, root: Value) -> Value:
        """A structure that has the same faults, at the same paths."""
        if self._shared:  # a declaration may make any two values meet
            return root
        return self._reduce(root, shared_nodes(root), is_free=True, depth=0)

    def _reduce(self, value: Value, shared: set[Value], is_free: bool, depth: int) -> Value:
        """A structure is free if no range can give it a type."""
        if not isinstance(value, Structure) or value in shared or depth > _MAX_DEPTH:
            return value
        declared = self._declarations.types.get(value.type or "")
        is_free = is_free and declared is None
        features: dict[str, Value] = {}
        for name, part in value.features.items():
            single = scalars.constant(part)
            if single is None:
                features[name] = self._reduce(part, shared, is_free, depth + 1)
            elif is_free:
                continue
            elif value.type and declared and self._is_harmless(value.type, name, single):
                if any(f.defaults or f.is_obligatory for f in self._features(value.type, name)):
                    features[name] = Unspecified()
            else:
                features[name] = part
        if not features and value.type is None and not is_free:
            return value  # or it would no longer be known to be a structure
        return Structure(value.type, features)

    def _is_harmless(self, type: str, name: str, single: scalars.Constant) -> bool:
        verdict = self._verdicts.get((type, name, single))
        if verdict is None:
            verdict = (
                name in self._declarations.types[type].features
                and name not in self._watched
                and all(
                    scalars.is_scalar(clause.value, ()) and scalars.admits(clause.value, single)
                    for feature in self._features(type, name)
                    for clause in feature.ranges
                )
                and single != scalars.ABSENT
            )
            if len(self._verdicts) < _MAX_REMEMBERED:
                self._verdicts[type, name, single] = verdict
        return verdict

    def _features(self, type: str, name: str) -> list[Feature]:
        """How a feature is declared for a type and for the subtypes that it may turn into."""
        if (type, name) not in self._subtype_features:
            types = self._declarations.types
            below = self._declarations.hierarchy.descendants(type)
            found = dict.fromkeys(types[subtype].features[name] for subtype in below)
            self._subtype_features[type, name] = list(found)
        return self._subtype_features[type, name]
