"""Checking structures against their declarations, and the declarations themselves."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from workbench.compiler.declarations import Clause, Declarations
from workbench.compiler.screening import Screen
from workbench.compiler.value_tables import Table, tabulate
from workbench.engine.failures import describe_clause, explain, locate
from workbench.engine.solver import Solver
from workbench.model.documents import Entry
from workbench.model.normalization import normalize
from workbench.model.one_line import one_line
from workbench.model.subsumption import subsumes
from workbench.model.values import Absent, Collection, Default, nodes
from workbench.model.violations import Violation


def check_structures(entries: Sequence[Entry], declarations: Declarations) -> Iterator[Violation]:
    """Every reason why a structure has no valid extension, structure by structure."""
    screen = Screen(declarations)
    numbers: dict[Table, int] = {}
    kinds = [
        numbers.setdefault(tabulate(normalize(screen.reduce(entry.structure))), len(numbers))
        for entry in entries
    ]
    tables = list(numbers)
    failures = Solver(declarations, tables, requires_types=True).check(tables, "interpret")
    violations = [[explain(failure, declarations) for failure in found] for found in failures]
    for entry, kind in zip(entries, kinds, strict=True):
        if violations[kind]:
            located = (locate(found, entry.structure, entry.source) for found in violations[kind])
            yield from sorted({str(found): found for found in located}.values(), key=_position)


def _position(violation: Violation) -> tuple[int, str]:
    return (violation.source and violation.source.line) or 0, str(violation.path)


def check_declarations(declarations: Declarations, is_strict: bool) -> Iterator[Violation]:
    """The features whose ranges leave no value, and the defaults that lie outside theirs.

    The first is an error only if `is_strict`: it leaves the structures of other types valid.
    """
    suspects: dict[tuple[Clause, ...], Violation] = {}
    for name, declared in declarations.types.items():
        if declarations.hierarchy.is_synthetic(name):
            continue
        for feature_name, feature in declared.features.items():
            ranges = feature.ranges
            if len(ranges) > 1 and ranges not in suspects:
                message = f"the ranges of {feature_name} that {name} declares and inherits"
                message += f" contradict each other: {' and '.join(map(_range_text, ranges))}"
                source = ranges[-1].source if ranges[-1].type == name else declared.source
                suspects[ranges] = Violation(message, source, "error" if is_strict else "warning")
            for default in filter(_is_definite, feature.defaults[:1]):
                message = f"{describe_clause(default)}, {one_line(default.value)}, lies outside"
                message += f" the range in {name}, so a structure that needs it is not valid"
                suspects.setdefault(
                    (*ranges, default), Violation(message, default.source, "warning")
                )
    doubtful = [clauses for clauses in suspects if not _last_is_narrowest(clauses, declarations)]
    tables = [tabulate(*(clause.value for clause in clauses)) for clauses in doubtful]
    failures = Solver(declarations, tables).check(tables, "trial")
    for clauses, found in zip(doubtful, failures, strict=True):
        if any(failure.clause is None for failure in found):
            yield suspects[clauses]


def _is_definite(default: Clause) -> bool:
    """Whether a default is one value that the ranges apply to as a whole."""
    return not isinstance(default.value, Absent | Collection) and not any(
        isinstance(node, Default) for node in nodes(default.value)
    )


def _range_text(clause: Clause) -> str:
    return f"{one_line(clause.value, 60)} in {clause.type}"


def _last_is_narrowest(clauses: tuple[Clause, ...], declarations: Declarations) -> bool:
    last = clauses[-1].value
    return all(subsumes(clause.value, last, declarations.hierarchy) for clause in clauses[:-1])
