"""The most general valid extensions of structures."""

from __future__ import annotations

from collections.abc import Sequence

from workbench.compiler.declarations import Declarations
from workbench.compiler.value_tables import tabulate
from workbench.engine.extension import align, tidy
from workbench.engine.failures import explain, locate
from workbench.engine.solver import Solver
from workbench.model.documents import UNTYPED_TEXT, Entry
from workbench.model.normalization import normalize
from workbench.model.values import Absent, Negation, Structure, Value, nodes
from workbench.model.violations import Violation


def interpret_entries(
    entries: Sequence[Entry], declarations: Declarations
) -> list[tuple[Value, list[Violation]]]:
    """For each structure its extension, or the reasons why it has none."""
    tables = [tabulate(normalize(entry.structure)) for entry in entries]
    solver = Solver(declarations, tables, requires_types=True)
    outcomes = []
    for entry, table in zip(entries, tables, strict=True):
        extension, failures = solver.unify(table, "interpret")
        if not failures:
            extension = _like_original(tidy(extension, solver, "interpret"), entry.structure)
        violations = [explain(failure, declarations) for failure in failures]
        outcomes.append((extension, [locate(v, entry.structure, entry.source) for v in violations]))
    return outcomes


def _like_original(extension: Value, original: Value) -> Value:
    """Restore notes and the order of features, and leave out what is merely found absent."""
    originals = align(extension, original)
    for node, old in originals.items():
        node.source = old.source
        if old.notes:  # bare text would need the declaration again to be understood
            node.notes = {name: note for name, note in old.notes.items() if name != UNTYPED_TEXT}
        if isinstance(node, Structure) and isinstance(old, Structure):
            node.feature_notes = old.feature_notes
    negated = {n for node in nodes(extension) if isinstance(node, Negation) for n in node.parts()}
    for node in nodes(extension):
        if isinstance(node, Structure) and node not in negated:
            node.features = {
                name: value
                for name, value in node.features.items()
                if not isinstance(value, Absent) or isinstance(originals.get(value), Absent)
            }
    return extension
