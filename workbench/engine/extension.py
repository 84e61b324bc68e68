"""The unifier of TEI values, tidied from what Prolog leaves to what a user would write.

Prolog leaves `T & (A | B)` where an alternation has met a structure. Wherever that stays
small and hangs on no sharing, it is spelled out as `(T & A) | (T & B)`, each unified.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from workbench.compiler.declarations import Declarations
from workbench.compiler.value_tables import tabulate
from workbench.engine.failures import explain
from workbench.engine.solver import Mode, Solver
from workbench.model import scalars
from workbench.model.normalization import normalize
from workbench.model.sharing import Sharing
from workbench.model.subsumption import subsumes
from workbench.model.values import (
    Alternation,
    Collection,
    Conjunction,
    Negation,
    Structure,
    Value,
    relink,
    shared_nodes,
)
from workbench.model.violations import UnificationError

MAX_CASES = 64
"""How many more options a spelled-out alternation may have than it had before."""

MAX_NESTING = 20
"""How many alternations within each other are spelled out."""


def extend(values: Sequence[Value], declarations: Declarations, mode: Mode) -> Value:
    """The unifier of some values under the declarations, or else a `UnificationError`."""
    table = tabulate(*map(normalize, values))
    solver = Solver(declarations, [table])
    result, failures = solver.unify(table, mode)
    if failures:
        raise UnificationError(explain(failure, declarations) for failure in failures)
    result = tidy(result, solver, mode)
    for value in reversed(values):
        align(result, value)
    return result


def align(result: Value, original: Value) -> dict[Value, Value]:
    """Put a result's features in the original's order, and pair the nodes of the two."""
    originals = {result: original}
    pending = [result]
    for node in pending:
        old = originals[node]
        pairs: list[tuple[Value, Value]] = []
        if isinstance(node, Structure) and isinstance(old, Structure):
            common = [name for name in old.features if name in node.features]
            node.features = {name: node.features[name] for name in common} | node.features
            pairs = [(node.features[name], old.features[name]) for name in common]
        elif isinstance(node, Collection) and isinstance(old, Collection):
            is_alike = len(node.members) == len(old.members)
            pairs = list(zip(node.members, old.members, strict=True)) if is_alike else []
        for part, old_part in pairs:
            if part not in originals:
                originals[part] = old_part
                pending.append(part)
    return originals


def tidy(result: Value, solver: Solver, mode: Mode) -> Value:
    """The plainest way to write a result of `solver`."""
    plain = _tidy(result, solver, mode, 0)
    return Structure() if scalars.is_unspecified(plain) else plain


def _tidy(result: Value, solver: Solver, mode: Mode, nesting: int) -> Value:
    holder = Collection("list", [normalize(result)])
    sharing = Sharing(holder)
    replacements: dict[Value, Value] = {}
    pending: list[Value] = [holder]
    seen = set(pending)
    for node in pending:
        if isinstance(node, Alternation | Conjunction) and nesting < MAX_NESTING:
            if scalars.is_scalar(node, sharing.shared):
                continue
            if sharing.is_closed(node) and (plain := _spell_out(node, solver, mode, nesting)):
                replacements[node] = plain
                continue
        if not isinstance(node, Negation):
            pending += [part for part in dict.fromkeys(node.parts()) if part not in seen]
            seen.update(node.parts())
    if not replacements:
        return holder.members[0]
    for node in seen:
        relink(node, lambda part: replacements.get(part, part))
    return normalize(holder.members[0])


def _spell_out(
    node: Alternation | Conjunction, solver: Solver, mode: Mode, nesting: int
) -> Value | None:
    def covers(general: Value, specific: Value) -> bool:
        return subsumes(general, specific, solver.hierarchy)

    if isinstance(node, Conjunction):
        if not shared_nodes(node):
            node.conjuncts = _without_redundant(node.conjuncts, lambda a, b: covers(b, a))
        if len(node.conjuncts) == 1:
            return _tidy(node.conjuncts[0], solver, mode, nesting + 1)
        if not any(isinstance(part, Alternation | Collection) for part in node.conjuncts):
            return None
    elif not solver.declarations.types:
        return None
    written = [node] if isinstance(node, Alternation) else node.conjuncts
    limit = MAX_CASES + sum(len(part.options) for part in written if isinstance(part, Alternation))
    cases = [normalize(case) for case in solver.cases(node, mode, limit + 1)]
    if not 0 < len(cases) <= limit or (len(cases) == 1 and _is_stuck(cases[0], node)):
        return None
    cases = [_tidy(case, solver, mode, nesting + 1) for case in cases]
    return Alternation(_without_redundant(cases, covers) if len(cases) <= MAX_CASES else cases)


def _is_stuck(case: Value, node: Value) -> bool:
    """Whether there was no choice to make, as for a collection and a negation."""
    return (
        isinstance(case, Conjunction)
        and isinstance(node, Conjunction)
        and list(map(type, case.conjuncts)) == list(map(type, node.conjuncts))
    )


def _without_redundant(values: list[Value], covers: Callable[[Value, Value], bool]) -> list[Value]:
    kept: list[Value] = []
    for value in values:
        if not any(covers(earlier, value) for earlier in kept):
            kept = [*(earlier for earlier in kept if not covers(value, earlier)), value]
    return kept
