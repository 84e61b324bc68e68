"""Unification of TEI values under a feature system declaration, by prolog/values/."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

from workbench.compiler.declarations import (
    MEASURE_TYPES,
    UNTYPED,
    Clause,
    Declarations,
    default_order,
)
from workbench.compiler.signature import make_signature
from workbench.compiler.value_tables import Table, read_table, tabulate
from workbench.engine.bridge import PrologSignal
from workbench.engine.store import Store, install_signature
from workbench.errors import LimitError
from workbench.limits import UNIFICATION_STEPS
from workbench.model.hierarchy import Hierarchy
from workbench.model.values import Value
from workbench.model.violations import ValuePath

Mode = Literal["trial", "enforce", "complete", "interpret"]
"""How much is supplied: nothing; defaults that are named; obligatory features; all defaults."""

_BATCH_ROWS = 20_000


class Failure(NamedTuple):
    """What Prolog found wrong."""

    kind: Literal["clash", "no_choice", "undeclared_type", "undeclared_feature", "missing_feature"]
    path: ValuePath
    clause: Clause | None
    found: Value
    wanted: Value


class Solver:
    """A signature for the declarations and for every type and feature of some tables.

    Any structure can hold any feature; whether it may is checked afterwards, so that
    an undeclared feature is one fault among others.
    """

    def __init__(
        self, declarations: Declarations, tables: Iterable[Table], *, requires_types: bool = False
    ) -> None:
        self.declarations = declarations
        self._clauses = [_clause_table(clause) for clause in declarations.clauses]
        used = list(dict.fromkeys(names for table in tables for names in table.names()))
        in_clauses = [names for table in self._clauses for names in table.names()]
        self.hierarchy = _with_leaves(declarations.hierarchy, [n[0] for n in used + in_clauses])
        self._numbers: dict[str | None, int] = {None: self.hierarchy.numbers[UNTYPED]}
        self._numbers.update(self.hierarchy.numbers.items())
        self._features = [name for names in used for name in names[1:]]
        self._features += [name for kind in declarations.types.values() for name in kind.features]
        self._features += [name for names in in_clauses for name in names[1:]]
        self._undeclared: set[str] = set()
        if requires_types and declarations.types:
            excused = {None, *declarations.types, *MEASURE_TYPES, *(n[0] for n in in_clauses)}
            self._undeclared = {names[0] for names in used} - excused
        self._store = Store(self._install)

    def unify(self, table: Table, mode: Mode) -> tuple[Value, list[Failure]]:
        """The unifier of the table's roots, or as much of one as there is, and what went wrong."""
        result, faults = self._call("unify_values", mode, table.request(self._numbers))
        return self._read(result)[0], self._failures(faults)

    def check(self, tables: Sequence[Table], mode: Mode) -> list[list[Failure]]:
        """What `unify` would find wrong with each table."""
        replies: list[Any] = []
        batch, rows = [], 0
        for table in tables:
            batch.append(table.request(self._numbers))
            rows += len(table.rows)
            if rows > _BATCH_ROWS or len(replies) + len(batch) == len(tables):
                replies += self._call("find_faults", mode, batch)
                batch, rows = [], 0
        return [self._failures(reply) for reply in replies]

    def cases(self, value: Value, mode: Mode, limit: int) -> list[Value]:
        """What the choices at the root of a result can come to, up to `limit` outcomes."""
        replies = self._call("list_cases", mode, limit, tabulate(value).request(self._numbers))
        return [self._read(reply)[0] for reply in replies]

    def _call(self, predicate: str, *arguments: object) -> Any:
        try:
            return self._store.call(
                "value_requests", predicate, UNIFICATION_STEPS.value, *arguments
            )
        except PrologSignal as signal:
            if signal.kind == "endless_constraint":
                name = self._type_name(signal.data)
                declared = self.declarations.types.get(name or "")
                message = f"the declaration of {name or 'a type'} adds structure without end"
                raise LimitError(message, declared.source if declared else None) from None
            limit = "memory" if signal.kind == "memory" else f"{signal.data:,} steps"
            message = (
                f"unification has run out of {limit}: a constraint may add structure without"
                " end, or too many alternatives depend on each other"
            )
            if signal.kind != "memory":
                message = UNIFICATION_STEPS.refusal(message)
            raise LimitError(message) from None

    def _read(self, table: Sequence[Any]) -> list[Value]:
        return read_table(table, self._type_name)

    def _type_name(self, number: int) -> str | None:
        # A synthetic type always has an alternation of its subtypes beside it.
        name = self.hierarchy.names[number]
        return None if name == UNTYPED or number in self.hierarchy.synthetic else name

    def _failures(self, reply: Sequence[Any]) -> list[Failure]:
        if not reply:
            return []
        values = iter(self._read(reply[0]))
        clauses = [None, *self.declarations.clauses]
        return [
            Failure(kind, tuple(path), clauses[origin], next(values), next(values))
            for kind, path, origin in reply[1]
        ]

    def _install(self, store: Store) -> None:
        # The nameless feature makes even a structure without features a node.
        introducers = dict.fromkeys([*self._features, "\0"], (UNTYPED,))
        install_signature(store, make_signature(self.hierarchy, introducers))
        numbers = {clause: n for n, clause in enumerate(self.declarations.clauses, 1)}
        declared = []
        for name, kind in self.declarations.types.items():
            features = [
                (
                    feature_name,
                    int(feature.is_obligatory),
                    [numbers[clause] for clause in feature.ranges],
                    [numbers[clause] for clause in feature.defaults],
                )
                for feature_name in default_order(kind)
                for feature in [kind.features[feature_name]]
            ]
            declared.append((self._numbers[name], features, [numbers[c] for c in kind.constraints]))
        types = (self._numbers[None], declared, [self._numbers[name] for name in self._undeclared])
        clauses = [table.request(self._numbers) for table in self._clauses]
        store.call("value_requests", "install_declarations", types, clauses)


def _clause_table(clause: Clause) -> Table:
    if clause.kind == "range":
        return tabulate(clause.value)
    return tabulate(clause.condition, clause.value)


def _with_leaves(hierarchy: Hierarchy, names: Iterable[str | None]) -> Hierarchy:
    """A type that is not declared is unrelated to all others."""
    new = [name for name in dict.fromkeys(names) if name is not None and name not in hierarchy]
    parents = [(hierarchy.numbers[UNTYPED],)] * len(new)
    return Hierarchy(hierarchy.names + new, hierarchy.parent_numbers + parents, hierarchy.synthetic)
