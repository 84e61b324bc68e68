"""A feature system declaration with its inheritance worked out, and its faults found."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from workbench.compiler.closure import close_hierarchy, find_cycles
from workbench.compiler.value_tables import tabulate
from workbench.errors import raise_first_error, warn
from workbench.model import scalars
from workbench.model.declarations import (
    DefaultRule,
    FeatureDeclaration,
    FeatureSystem,
    TypeDeclaration,
)
from workbench.model.hierarchy import Hierarchy
from workbench.model.normalization import normalize
from workbench.model.source import Fault, Source
from workbench.model.values import (
    Absent,
    Alternation,
    Binary,
    Collection,
    Conjunction,
    Negation,
    Structure,
    Unspecified,
    Value,
    duplicate,
    nodes,
    shared_nodes,
)
from workbench.model.walks import reachable
from workbench.wording import did_you_mean

# No type of the user's can have these names, since XML has no NUL.
TOP = "\0top"
UNTYPED = "\0structure"

MEASURE_TYPES = {"msr", "rate"}
"""What the measures and rates of TEI P4 are read as. They need no declaration."""


@dataclass(eq=False)
class Clause:
    """A range, a default under its condition, or a consequent under its antecedent."""

    kind: Literal["range", "default", "constraint"]
    type: str
    feature: str | None
    condition: Value
    value: Value
    source: Source | None


class Feature(NamedTuple):
    """All that a type declares and inherits about one feature."""

    ranges: tuple[Clause, ...] = ()
    defaults: tuple[Clause, ...] = ()
    """The type's own come first."""
    is_obligatory: bool = False


@dataclass
class DeclaredType:
    """A type with all that it inherits."""

    features: dict[str, Feature] = field(default_factory=dict)
    constraints: list[Clause] = field(default_factory=list)
    source: Source | None = None


@dataclass
class Declarations:
    """The types of a feature system, all of them subtypes of `UNTYPED`."""

    hierarchy: Hierarchy
    types: dict[str, DeclaredType] = field(default_factory=dict)
    """Also those that were added as greatest lower bounds."""
    clauses: list[Clause] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    def fingerprint(self) -> str:
        """A text that changes whenever the declarations do, for the cache."""
        types = [
            (name, declared.source, *declared.features) for name, declared in self.types.items()
        ]
        clauses = [
            (clause.type, clause.feature, clause.source, tabulate(clause.condition, clause.value))
            for clause in self.clauses
        ]
        return repr((types, self.hierarchy.parent_numbers, clauses))


def compile_declarations(system: FeatureSystem | None) -> Declarations:
    """Work out what each type asks for. Base types that are unknown or circular are errors."""
    written = system.types if system else {}
    faults: list[Fault] = []
    parents = _usable_parents(written, faults)
    declarations = Declarations(close_hierarchy(parents, TOP), faults=faults)
    hierarchy = declarations.hierarchy
    for name in hierarchy.names[2:]:
        bases = parents.get(name) or hierarchy.written_types(name)
        declared = _inherit([declarations.types[base] for base in bases if base != UNTYPED])
        declarations.types[name] = declared
        if name in written:
            _TypeCompiler(written[name], declared, declarations).add_own_clauses()
        else:
            declared.constraints.append(_choice_of_subtype(name, hierarchy))
            declarations.clauses.append(declared.constraints[-1])
    for declaration in written.values():
        faults += _undeclared_types(declaration, written)
    return declarations


def usable_declarations(system: FeatureSystem | None, quiet: bool = False) -> Declarations:
    """Compile declarations, raising the first error, and issuing the warnings unless `quiet`."""
    declarations = compile_declarations(system)
    raise_first_error(declarations.faults)
    if not quiet:
        warn(declarations.faults)
    return declarations


def plain_types(value: Value, hierarchy: Hierarchy) -> Value:
    """Replace, in place, the types that only the compiler knows by ones that were written."""
    for node in nodes(value):
        if isinstance(node, Structure) and node.type is not None:
            name = hierarchy.written_types(node.type)[0]
            node.type = None if name in (TOP, UNTYPED) else name
    return value


def _usable_parents(
    written: dict[str, TypeDeclaration], faults: list[Fault]
) -> dict[str, list[str]]:
    parents = {}
    for name, declaration in written.items():
        bases = list(dict.fromkeys(declaration.base_types))
        parents[name] = [base for base in bases if base in written]
        for base in bases:
            if base not in written:
                message = f"the base type {base} of {name} is not declared"
                faults.append(Fault(message + did_you_mean(base, written), declaration.source))
    for cycle in find_cycles(parents):
        message = f"the type {cycle[0]} inherits from itself: {' → '.join(cycle)}"
        faults.append(Fault(message, written[cycle[0]].source))
        parents[cycle[0]].remove(cycle[1])
    return {UNTYPED: [TOP]} | {name: bases or [UNTYPED] for name, bases in parents.items()}


def _inherit(bases: list[DeclaredType]) -> DeclaredType:
    declared = DeclaredType()
    for base in bases:
        for name, feature in base.features.items():
            earlier = declared.features.get(name, feature)
            declared.features[name] = feature if earlier is feature else _both(earlier, feature)
    declared.constraints = list(dict.fromkeys(c for base in bases for c in base.constraints))
    return declared


def _both(first: Feature, second: Feature) -> Feature:
    return Feature(
        tuple(dict.fromkeys(first.ranges + second.ranges)),
        tuple(dict.fromkeys(first.defaults + second.defaults)),
        first.is_obligatory or second.is_obligatory,
    )


def _choice_of_subtype(name: str, hierarchy: Hierarchy) -> Clause:
    """Where two types have several greatest common subtypes, their meet is one of those."""
    below = [other for other in hierarchy.descendants(name) if not hierarchy.is_synthetic(other)]
    greatest: list[str] = []
    for other in below:
        if not any(hierarchy.subsumes(earlier, other) for earlier in greatest):
            greatest.append(other)
    choice = Alternation([Structure(other) for other in greatest])
    return Clause("constraint", hierarchy.display_name(name), None, Unspecified(), choice, None)


def _undeclared_types(
    declaration: TypeDeclaration, written: dict[str, TypeDeclaration]
) -> Iterator[Fault]:
    used = {
        node.type: node.source
        for value in declaration.values()
        for node in nodes(value)
        if isinstance(node, Structure) and node.type is not None and node.type not in written
    }
    for name, source in used.items():
        if name in MEASURE_TYPES:
            continue
        message = f"the declaration of {declaration.name} uses the undeclared type {name}"
        yield Fault(message + did_you_mean(name, written), source or declaration.source, "warning")


@dataclass
class _TypeCompiler:
    """Adds what one declaration says to what its type has inherited."""

    declaration: TypeDeclaration
    declared: DeclaredType
    declarations: Declarations

    def add_own_clauses(self) -> None:
        self.declared.source = self.declaration.source
        self._add_ranges()
        self._add_defaults()
        for constraint in self.declaration.constraints:
            sides = [constraint.antecedent, constraint.consequent]
            sides = [self._about_host(side, constraint.source) for side in sides]
            for condition, value in [sides, sides[::-1]][: 1 + constraint.is_biconditional]:
                clause = self._clause("constraint", None, condition, value, constraint.source)
                self.declared.constraints.append(clause)

    def _clause(
        self,
        kind: Literal["range", "default", "constraint"],
        feature: str | None,
        condition: Value,
        value: Value,
        source: Source | None,
    ) -> Clause:
        clause = Clause(kind, self.declaration.name, feature, condition, normalize(value), source)
        self.declarations.clauses.append(clause)
        return clause

    def _warn(self, message: str, source: Source | None) -> None:
        self.declarations.faults.append(Fault(message, source, "warning"))

    def _add_ranges(self) -> None:
        for written in self.declaration.features:
            clause = self._clause(
                "range", written.name, Unspecified(), written.range, written.source
            )
            inherited = self.declared.features.get(written.name, Feature())
            own = Feature((clause,), (), not written.optional)
            self.declared.features[written.name] = _both(inherited, own)

    def _add_defaults(self) -> None:
        for written in self.declaration.features:
            own = []
            for default in written.defaults + _implied_defaults(written):
                source = default.source or written.source
                value = default.value
                is_false = isinstance(value, Binary) and not value.truth
                if is_false and self._has_no_binaries(written.name):
                    self._warn(
                        f"the default of {written.name}, false, lies outside its range;"
                        " it is taken to mean that the feature is absent",
                        source,
                    )
                    value = Absent()
                condition = self._about_host(default.condition or Unspecified(), source)
                own.append(self._clause("default", written.name, condition, value, source))
            feature = self.declared.features[written.name]
            self.declared.features[written.name] = feature._replace(
                defaults=(*own, *feature.defaults)
            )

    def _has_no_binaries(self, name: str) -> bool:
        ranges = self.declared.features[name].ranges
        return not all(_admits_binaries(clause.value) for clause in ranges)

    def _about_host(self, value: Value, source: Source | None) -> Value:
        """Read a condition or consequent as the Guidelines' own example wants it read."""
        value = duplicate(normalize(value))
        for structure in _host_descriptions(value):
            hierarchy = self.declarations.hierarchy
            if structure.type and not hierarchy.subsumes(structure.type, self.declaration.name):
                continue
            for name, part in structure.features.items():
                if name not in self.declared.features:
                    self._warn(
                        f"{name} is not declared for {self.declaration.name}, but its declaration"
                        " uses it; it is taken to be optional, with any value",
                        part.source or source,
                    )
                    self.declared.features[name] = Feature()
                elif isinstance(part, Binary) and self._has_no_binaries(name):
                    meaning = "has a value" if part.truth else "is absent"
                    self._warn(
                        f"{name} can't be {str(part.truth).lower()}; that is taken to mean"
                        f" that it {meaning}",
                        part.source or source,
                    )
                    structure.features[name] = Unspecified() if part.truth else Absent()
        return value


def _implied_defaults(feature: FeatureDeclaration) -> list[DefaultRule]:
    """An obligatory collection that is left out has one member, from its range (19.11.3)."""
    if feature.optional or feature.organization is None or isinstance(feature.range, Collection):
        return []
    return [DefaultRule(Collection(feature.organization, [Unspecified()]))]


def _admits_binaries(value: Value) -> bool:
    if scalars.is_scalar(value, shared_nodes(value)):
        return scalars.overlap(value, Alternation([Binary(True), Binary(False)]))
    return any(isinstance(node, Binary | Negation) for node in [value, *_options(value)])


def _options(value: Value) -> list[Value]:
    return value.options if isinstance(value, Alternation) else []


def _host_descriptions(value: Value) -> Iterator[Structure]:
    """The structures in a condition or consequent that are about the declared structure itself."""
    seen, pending = {value}, [value]
    for node in pending:
        if isinstance(node, Structure):
            yield node
        elif isinstance(node, Alternation | Conjunction | Negation):
            pending += [part for part in node.parts() if part not in seen]
            seen.update(node.parts())


def host_features(value: Value) -> set[str]:
    """The features of the declared structure that a condition or consequent mentions."""
    return {name for structure in _host_descriptions(value) for name in structure.features}


def default_order(declared: DeclaredType) -> list[str]:
    """The features, each after those whose defaults may decide its value or its default."""
    causes: dict[str, list[str]] = {name: [] for name in declared.features}
    supplied = {name for name, f in declared.features.items() if f.defaults or f.is_obligatory}
    if len(supplied) < 2:
        return list(causes)
    for name, feature in declared.features.items():
        for default in feature.defaults:
            causes[name] += host_features(default.condition)
    for constraint in declared.constraints:
        for name in host_features(constraint.value):
            causes.setdefault(name, []).extend(host_features(constraint.condition))
    ancestors = {
        name: reachable([name], lambda effect: causes.get(effect, ())) for name in supplied
    }
    # A cause has fewer causes than its effect; in a circle, the order of declaration decides.
    return sorted(declared.features, key=lambda name: len(ancestors.get(name, ())))
