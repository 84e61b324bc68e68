"""An FSD's ranges and constraints, as tests on a grammar's nodes (see restrictions.pl).

A declared type is the grammar's type or category of that name. A symbol, a string, a number
or a binary value is the type or the atom that the grammar spells that way.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from workbench.compiler.declarations import Clause, Declarations
from workbench.compiler.signature import Signature
from workbench.errors import WorkbenchError
from workbench.model import scalars
from workbench.model.grammar import CATEGORY, Definition, FeaturePath, GrammarText
from workbench.model.one_line import one_line
from workbench.model.source import Fault, Source
from workbench.model.values import (
    Absent,
    Alternation,
    Binary,
    Collection,
    Comparison,
    Conjunction,
    Negation,
    Numeric,
    String,
    Structure,
    Symbol,
    Value,
    nodes,
    shared_nodes,
)
from workbench.wording import did_you_mean

Test = list[object]
"""A kind, then its paths and type or its parts."""

_MAX_PATH = 100
_BINARY_NAMES = {True: ("+", "true", "plus", "yes"), False: ("-", "false", "minus", "no")}


def with_declared_features(text: GrammarText, declarations: Declarations) -> GrammarText:
    """In an untyped grammar, give every category room for what a consequent may add."""
    if text.settings.is_typed:
        return text
    values = [
        value for clause in declarations.clauses for value in (clause.condition, clause.value)
    ]
    names = [n for v in values for s in nodes(v) if isinstance(s, Structure) for n in s.features]
    names += [name for declared in declarations.types.values() for name in declared.features]
    top = text.settings.top_type
    addendum = Definition(
        CATEGORY,
        "type",
        tuple(((name,), "type", top) for name in dict.fromkeys(names)),
        text.settings.source or Source(""),
        is_addendum=True,
    )
    return replace(text, definitions=[*text.definitions, addendum])


class RestrictionCompiler:
    """Compiles one FSD for one grammar. What doesn't fit the grammar is in `faults`."""

    def __init__(self, declarations: Declarations, text: GrammarText, signature: Signature) -> None:
        self.faults: list[Fault] = []
        self._declarations = declarations
        self._text = text
        self._is_typed = text.settings.is_typed
        self._hierarchy = signature.hierarchy
        self._features = signature.introducers
        self._source: Source | None = None

    def restrictions(self) -> Iterator[tuple[int, Test, Test]]:
        """The number of a type, an antecedent and a consequent."""
        done: dict[Clause, list[str]] = {}
        for name, declared in self._declarations.types.items():
            if (bearer := self._bearer(name, declared.source)) is None:
                continue
            ranges = [clause for feature in declared.features.values() for clause in feature.ranges]
            for clause in [*ranges, *declared.constraints]:
                earlier = done.setdefault(clause, [])
                if not any(self._hierarchy.subsumes(other, bearer) for other in earlier):
                    earlier.append(bearer)
                    if sides := self._sides(clause):
                        yield self._hierarchy.numbers[bearer], *sides

    def _bearer(self, name: str, source: Source | None) -> str | None:
        """The grammar's type for a declared one."""
        declared = self._declarations.hierarchy
        if declared.is_synthetic(name):
            return None
        if known := self._type(name):
            return known
        if any(map(self._type, declared.descendants(name))):
            return None  # it only passes its declarations on
        outcome = "is ignored" if self._is_typed else "holds of every category"
        message = f"the grammar has no {'type' if self._is_typed else 'category'} {name},"
        message += f" so its declaration {outcome}{did_you_mean(name, self._hierarchy.names)}"
        self.faults.append(Fault(message, source, "warning"))
        return None if self._is_typed else CATEGORY

    def _type(self, name: str) -> str | None:
        name = name.lower() if self._is_typed else name
        return name if name in self._hierarchy else None

    def _sides(self, clause: Clause) -> tuple[Test, Test] | None:
        self._source = clause.source
        if clause.feature is None:
            return self._side(clause.condition, ()), self._side(clause.value, ())
        if scalars.is_unspecified(clause.value):
            return None
        path = (self._feature(clause.feature),)
        return ["has", list(path)], self._side(clause.value, path)

    def _feature(self, name: str) -> str:
        spelled = name.upper() if self._is_typed else name
        if spelled not in self._features:
            hint = did_you_mean(spelled, self._features)
            raise WorkbenchError(f"the grammar has no feature {name}{hint}", self._source)
        return spelled

    def _side(self, value: Value, path: FeaturePath) -> Test:
        return self._test(value, path, shared_nodes(value), {})

    def _test(
        self, value: Value, path: FeaturePath, shared: set[Value], places: dict[Value, FeaturePath]
    ) -> Test:
        """`places` has the path at which each shared value was first met."""
        if value in places:
            return ["same", list(places[value]), list(path)]
        if value in shared:
            places[value] = path
        if len(path) > _MAX_PATH:
            raise WorkbenchError(f"a path is longer than {_MAX_PATH} features", self._source)
        match value:
            case Structure() | Collection(organization="list") | Conjunction():
                tests, parts = self._parts(value, path)
                # An alternative may refer to a shared value that is described after it.
                parts.sort(key=lambda part: isinstance(part[0], Alternation | Negation))
                return ["and", *tests, *(self._test(*part, shared, places) for part in parts)]
            case Alternation():
                return ["or", *(self._test(o, path, shared, dict(places)) for o in value.options)]
            case Negation():
                negated = self._test(value.negated, path, shared, dict(places))
                return ["and", self._presence(path), ["not", negated]]
            case Absent():
                return ["not", ["has", list(path)]]
        return self._leaf(value, path)

    def _presence(self, path: FeaturePath) -> Test:
        return ["has", list(path)] if path else ["and"]

    def _parts(
        self, value: Value, path: FeaturePath
    ) -> tuple[list[Test], list[tuple[Value, FeaturePath]]]:
        """The tests for a node itself, and its parts with their paths."""
        if isinstance(value, Structure):
            name = value.type and self._type(value.type)
            if value.type and not name and value.type not in self._declarations.types:
                hint = did_you_mean(value.type, self._hierarchy.names)
                raise WorkbenchError(f"the grammar has no type {value.type}{hint}", self._source)
            parts = [(part, (*path, self._feature(f))) for f, part in value.features.items()]
            return [self._is(path, name) if name else self._presence(path)], parts
        if isinstance(value, Collection):
            lists = self._text.settings.lists
            cells = [path + (lists.rest,) * index for index in range(len(value.members) + 1)]
            parts = [
                (m, (*cell, lists.first)) for m, cell in zip(value.members, cells, strict=False)
            ]
            return [self._is(cells[-1], lists.null)], parts
        return [], [(part, path) for part in value.parts()]

    def _is(self, path: FeaturePath, type: str) -> Test:
        if type not in self._hierarchy:
            raise WorkbenchError(f"the grammar has no type {type}", self._source)
        return ["is", list(path), self._hierarchy.numbers[type]]

    def _leaf(self, value: Value, path: FeaturePath) -> Test:
        if scalars.is_unspecified(value):
            return self._presence(path)
        if isinstance(value, String):
            return ["is", list(path), value.text]
        if isinstance(value, Binary):
            return self._atom(path, *_BINARY_NAMES[value.truth])
        if isinstance(value, Symbol):
            return self._atom(path, value.name)
        if isinstance(value, Numeric) and scalars.constant(value):
            return self._atom(path, one_line(value))
        if isinstance(value, Numeric):
            names = [*self._strings, *(self._hierarchy.names if self._is_typed else ())]
            numbers = [name for name in names if name.removeprefix("-").isdecimal()]
            within = [name for name in numbers if scalars.admits(value, ("number", Fraction(name)))]
            return ["or", *(self._atom(path, name) for name in within)]
        if isinstance(value, Comparison) and isinstance(value.reference, String):
            texts = [text for text in self._strings if scalars.admits(value, ("string", text))]
            return ["or", *(["is", list(path), text] for text in texts)]
        message = (
            f"a grammar has no sets, bags, merges or defaults, so it can't use {one_line(value)}"
        )
        raise WorkbenchError(message, value.source or self._source)

    def _atom(self, path: FeaturePath, *spellings: str) -> Test:
        if self._is_typed:
            if name := next(filter(None, map(self._type, spellings)), None):
                return self._is(path, name)
            if spellings[0] not in self._strings:
                message = f"the grammar has no type or string {spellings[0]}"
                message += did_you_mean(spellings[0].lower(), self._hierarchy.names)
                self.faults.append(Fault(message, self._source, "warning"))
        return ["is", list(path), spellings[0]]

    @cached_property
    def _strings(self) -> dict[str, None]:
        return dict.fromkeys(
            name
            for definition in self._text.definitions
            for _, kind, name in definition.description
            if kind == "string"
        )
