"""Giving text that stands directly in an `f` the kind of value that its declaration asks for."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress

from workbench.formats.tei.numbers import read_number
from workbench.formats.tei.p5 import TRUTHS
from workbench.model.declarations import FeatureSystem
from workbench.model.documents import UNTYPED_TEXT
from workbench.model.values import (
    Binary,
    Numeric,
    String,
    Structure,
    Symbol,
    Value,
    nodes,
    substitute,
)


def type_bare_text(roots: Iterable[Value], system: FeatureSystem) -> None:
    """Change the structures in place. Text stays a symbol where no range says otherwise."""
    ranges: dict[str | None, dict[str, list[Value]]] = {}
    for root in roots:
        implied_types: dict[Value, str | None] = {}
        typed: dict[Value, Value] = {}
        for node in nodes(root):
            if not isinstance(node, Structure):
                continue
            name = node.type or implied_types.get(node)
            if name not in ranges:
                ranges[name] = _range_parts(name, system)
            for feature, value in node.features.items():
                parts = ranges[name].get(feature, [])
                if isinstance(value, Symbol) and value.notes and UNTYPED_TEXT in value.notes:
                    typed[value] = _as_declared(value, parts)
                elif parts and isinstance(parts[0], Structure):
                    implied_types[value] = parts[0].type
        substitute(root, {text: value for text, value in typed.items() if value is not text})


def _range_parts(name: str | None, system: FeatureSystem) -> dict[str, list[Value]]:
    """For each feature of a type, the atoms and structures that its ranges mention."""
    parts: dict[str, list[Value]] = {}
    lineage = [name]
    for ancestor in lineage:
        if declaration := system.types.get(ancestor or ""):
            lineage += [base for base in declaration.base_types if base not in lineage]
            for feature in declaration.features:
                mentioned = (
                    [feature.range]
                    if isinstance(feature.range, Structure)
                    else nodes(feature.range)
                )
                parts.setdefault(feature.name, []).extend(mentioned)
    return parts


def _as_declared(text: Symbol, parts: list[Value]) -> Value:
    kinds = set(map(type, parts))
    if any(isinstance(part, Symbol) and part.name == text.name for part in parts):
        return text
    if Binary in kinds and text.name in TRUTHS:
        return Binary(TRUTHS[text.name], source=text.source)
    if Numeric in kinds:
        with suppress(ValueError):
            number = read_number(text.name)
            return Numeric(number, number, source=text.source)
    return String(text.name, source=text.source) if String in kinds else text
