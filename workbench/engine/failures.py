"""Saying what Prolog found wrong, and where it was written."""

from __future__ import annotations

from collections.abc import Sequence

from workbench.compiler.declarations import Clause, Declarations
from workbench.engine.solver import Failure
from workbench.model.normalization import normalize
from workbench.model.one_line import one_line
from workbench.model.source import Source
from workbench.model.values import Collection, Conjunction, Merge, Structure, Value
from workbench.model.violations import ValuePath, Violation
from workbench.wording import did_you_mean

_WIDTH = 100


def explain(failure: Failure, declarations: Declarations) -> Violation:
    """A failure in words, without its place in a file."""
    found = failure.found
    if failure.kind == "clash":
        return _clash(failure, normalize(found), normalize(failure.wanted))
    if failure.kind == "no_choice":
        message = f"none of the alternatives fits with the rest: {one_line(found, _WIDTH)}"
        return Violation(message, path=failure.path)
    name = next(part.type for part in _facets(found) if isinstance(part, Structure)) or ""
    if failure.kind == "undeclared_type":
        message = f"the type {name} is not declared{did_you_mean(name, declarations.types)}"
        return Violation(message, path=failure.path)
    feature = str(failure.path[-1])
    if failure.kind == "missing_feature":
        message = f"{feature} is obligatory for {name}, but has no value"
    else:
        message = f"{feature} is not declared for {name}{_advice(feature, name, declarations)}"
    declared = declarations.types.get(name)
    return Violation(
        message,
        path=failure.path,
        declaration=f"the type {name}",
        declaration_source=declared.source if declared else None,
    )


def describe_clause(clause: Clause) -> str:
    if clause.kind != "constraint":
        return f"the {clause.kind} of {clause.feature} in {clause.type}"
    sides = f"{one_line(clause.condition, _WIDTH)} → {one_line(clause.value, _WIDTH)}"
    return f"the constraint {sides} of {clause.type}"


def _clash(failure: Failure, found: Value, wanted: Value) -> Violation:
    clause, values = failure.clause, (found, wanted)
    first, second = (one_line(value, _WIDTH) for value in values)
    if clause is None:
        return Violation(f"{first} clashes with {second}", path=failure.path, values=values)
    declaration = describe_clause(clause)
    if clause.kind == "range":
        message = f"{first} is outside {declaration}: {second}"
    else:
        message = f"{first} clashes with {second}, which is required by {declaration}"
    return Violation(message, None, "error", failure.path, values, declaration, clause.source)


def _advice(feature: str, name: str, declarations: Declarations) -> str:
    if name not in declarations.types:
        return ""
    for subtype in declarations.hierarchy.descendants(name):
        if feature in declarations.types[subtype].features:
            return f", only for its subtype {subtype}"
    return did_you_mean(feature, declarations.types[name].features)


def _facets(value: Value) -> list[Value]:
    parts = value.conjuncts if isinstance(value, Conjunction) else [value]
    return [getattr(part, "reference", part) for part in parts]


def locate(violation: Violation, structure: Value, fallback: Source | None = None) -> Violation:
    """The violation at the line of the last value on its path that was written."""
    path = violation.path or ()
    written = _values_along(path, structure)
    source = next((value.source for value in reversed(written) if value.source), fallback)
    last = written[-1]
    if len(written) <= len(path) and isinstance(last, Structure) and violation.values:
        message = f"{violation.message}; the value comes from a default or a constraint"
        violation = violation._replace(message=message)
    return violation._replace(source=source)


def _values_along(path: ValuePath, root: Value) -> Sequence[Value]:
    values = [root]
    for step in path:
        parts = [part for facet in _facets(values[-1]) if (part := _step(facet, step))]
        if not parts:
            break
        values.append(parts[0])
    return values


def _step(value: Value, step: str | int) -> Value | None:
    if isinstance(step, str):
        return value.features.get(step) if isinstance(value, Structure) else None
    members = list(value.parts()) if isinstance(value, Collection | Merge) else []
    return members[step - 1] if step <= len(members) else None
