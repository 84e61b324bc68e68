"""A feature system declaration (FSD) as it was written: nothing is inherited or checked here."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from workbench.model.source import Source
from workbench.model.values import Organization, Unspecified, Value


@dataclass(eq=False)
class Declaration:
    """What every part of an FSD has."""

    source: Source | None = field(default=None, kw_only=True)
    notes: dict[str, str] | None = field(default=None, kw_only=True)
    """What an encoder attached and no operation looks at: ids, `n`, `datcat`."""


@dataclass(eq=False)
class DefaultRule(Declaration):
    """A default, which applies where `condition` subsumes the structure, or always without one."""

    value: Value
    condition: Value | None = None


@dataclass(eq=False)
class FeatureDeclaration(Declaration):
    """The values that a feature may have. The first default that applies is the one to use."""

    name: str
    range: Value = field(default_factory=Unspecified)
    optional: bool = True
    defaults: list[DefaultRule] = field(default_factory=list)
    description: str | None = None
    organization: Organization | None = None
    """The kind of collection that the feature has, where its range is that of the members."""


@dataclass(eq=False)
class Constraint(Declaration):
    """A structure that `antecedent` subsumes must unify with `consequent`."""

    antecedent: Value
    consequent: Value
    is_biconditional: bool = False


@dataclass(eq=False)
class TypeDeclaration(Declaration):
    """One type of structure, with what it adds to its base types."""

    name: str
    base_types: tuple[str, ...] = ()
    features: list[FeatureDeclaration] = field(default_factory=list)
    """A feature that is declared twice must meet both declarations."""
    constraints: list[Constraint] = field(default_factory=list)
    description: str | None = None

    def values(self) -> Iterator[Value]:
        """Every range, default, condition and side of a constraint."""
        for feature in self.features:
            yield feature.range
            for default in feature.defaults:
                yield default.value
                if default.condition is not None:
                    yield default.condition
        for constraint in self.constraints:
            yield constraint.antecedent
            yield constraint.consequent


@dataclass(eq=False)
class FeatureSystem(Declaration):
    """The declared types, by name. It is false when it declares none."""

    types: dict[str, TypeDeclaration] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.types)
