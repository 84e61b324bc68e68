"""Picks the types of a TFS network that stand for all the others when it is checked.

The entries of a dictionary mostly differ in their atoms alone. If no other definition mentions
those atoms, such entries are all consistent or all inconsistent, and a few of them show as well
as all do what they have in common.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator

from workbench.compiler.network import CompiledNetwork
from workbench.compiler.subtypes import TypeCode, type_code
from workbench.model.network import ROOT, Label


def redundant_types(network: CompiledNetwork) -> set[int]:
    """The leaves that neither a check nor a generalization needs to look at."""
    entries = _entries(network)
    fixed = {
        type_code(label, network.hierarchy)
        for name in network.definitions
        if name not in entries
        for label in _labels(network, name)
    }
    models: dict[Hashable, list[TypeCode]] = {}
    varied: dict[Hashable, set[int]] = defaultdict(set)
    redundant = set()
    for name, number in entries.items():
        pattern, atoms = _pattern(network, name, fixed)
        model = models.setdefault(pattern, atoms)
        if model is not atoms:
            different = {place for place, atom in enumerate(atoms) if atom != model[place]}
            if different <= varied[pattern]:
                redundant.add(number)
            else:
                varied[pattern] |= different
    return redundant


def _entries(network: CompiledNetwork) -> dict[str, int]:
    """The leaves that no definition mentions, with their numbers."""
    hierarchy = network.hierarchy
    mentioned = {label.name for name in network.definitions for label in _labels(network, name)}
    return {
        name: number
        for name in network.parents
        if name not in mentioned and not hierarchy.child_numbers[number := hierarchy.numbers[name]]
    }


def _labels(network: CompiledNetwork, name: str) -> Iterator[Label]:
    """Those in a type's definitions, without the ones that only say what is being defined."""
    for definition in network.definitions.get(name, ()):
        for label in definition.term.labels:
            if label.node != ROOT or label.name != name:
                yield label


def _pattern(
    network: CompiledNetwork, name: str, fixed: set[TypeCode]
) -> tuple[Hashable, list[TypeCode]]:
    """What an entry says with its own atoms left blank, and those atoms in order."""
    hierarchy = network.hierarchy
    atoms: dict[TypeCode, int] = {}
    number = hierarchy.numbers[name]
    parts: list[Hashable] = [hierarchy.parent_numbers[number]]
    for definition in network.definitions.get(name, ()):
        term = definition.term
        labels: list[Hashable] = []
        for label in term.labels:
            code = type_code(label, hierarchy)
            if isinstance(code, str) and code not in fixed:
                labels.append((label.node, "blank", atoms.setdefault(code, len(atoms))))
            elif code != number:
                labels.append((label.node, code))
        parts.append((tuple(labels), tuple(arc[:3] for arc in term.arcs), tuple(term.conditions)))
    return tuple(parts), list(atoms)
