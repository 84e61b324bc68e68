"""The subtypes that the rewrite machine chooses among, and indexes that spare it most of them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection
from typing import NamedTuple

from workbench.compiler.network import CompiledNetwork
from workbench.model.grammar import FeaturePath
from workbench.model.hierarchy import Hierarchy
from workbench.model.network import ROOT, Label, Term

MIN_INDEXED_LEAVES = 8
MAX_PATHS_PER_TERM = 64

TypeCode = int | str
"""A type's number, or for a symbol without a definition its name after a `'`, or for a string
its text after a `"`. Prolog takes both of those for leaves directly under the top."""

Ranked = tuple[int, int]
"""A subtype after its position among its siblings."""

_Keys = dict[FeaturePath, Collection[TypeCode]]
"""The paths at which all leaves under a type have an atomic value, and those values."""


class Index(NamedTuple):
    """The subtypes that allow each atomic value at a path, and those that allow any."""

    path: FeaturePath
    open: list[Ranked]
    buckets: dict[TypeCode, list[Ranked]]


class Branching(NamedTuple):
    """The direct written subtypes of a type, in the order in which they are tried."""

    subtypes: list[int]
    overlaps: dict[int, list[int]]
    """For a subtype, the earlier ones that have subtypes in common with it."""
    indexes: list[Index]
    """The most selective comes first."""


def type_code(label: Label, hierarchy: Hierarchy) -> TypeCode:
    if label.is_string:
        return f'"{label.name}'
    number = hierarchy.numbers.get(label.name)
    return f"'{label.name}" if number is None or number in hierarchy.synthetic else number


def branchings(network: CompiledNetwork) -> dict[int, Branching]:
    """One for each type that has subtypes, except the top, which never says anything."""
    hierarchy = network.hierarchy
    children = hierarchy.child_numbers
    ranks = {hierarchy.numbers[name]: rank for rank, name in enumerate(network.parents)}
    leaves = int("".join("0" if below else "1" for below in reversed(children)), 2)
    keys = _leaf_keys(network)
    found: dict[int, Branching] = {}
    for number in reversed(range(1, len(children))):
        if children[number]:
            written = sorted(_written_subtypes(hierarchy, number), key=ranks.__getitem__)
            subtypes, overlaps = _without_repeats(hierarchy, written, leaves)
            subtype_keys = [keys[subtype] for subtype in subtypes]
            keys[number] = _common_keys(subtype_keys)
            is_large = (hierarchy.code(number) & leaves).bit_count() >= MIN_INDEXED_LEAVES
            indexes = _indexes(subtypes, subtype_keys) if is_large else []
            found[number] = Branching(subtypes, overlaps, indexes)
    return found


def sole_leaves(branching: dict[int, Branching]) -> dict[int, int]:
    """From each type that has a single leaf under it to that leaf.

    The leaf's definition is generalized upward, so no node need ever say more than it.
    """
    found: dict[int, int] = {}
    for number in sorted(branching, reverse=True):
        first, *others = branching[number].subtypes
        if not others and (first in found or first not in branching):
            found[number] = found.get(first, first)
    return found


def _written_subtypes(hierarchy: Hierarchy, number: int) -> set[int]:
    children = hierarchy.child_numbers
    reached = set(children[number])
    pending = list(reached & hierarchy.synthetic)
    if not pending:
        return reached
    for synthetic in pending:
        new = set(children[synthetic]) - reached
        reached |= new
        pending += new & hierarchy.synthetic
    written = reached - hierarchy.synthetic
    lower = 0
    for subtype in written:
        if children[subtype]:
            lower |= hierarchy.code(subtype) ^ 1 << subtype
    return {subtype for subtype in written if not lower >> subtype & 1}


def _without_repeats(
    hierarchy: Hierarchy, subtypes: list[int], leaves: int
) -> tuple[list[int], dict[int, list[int]]]:
    """Drop a subtype whose leaves all lie under earlier ones, and note where only some do."""
    kept: list[int] = []
    inner: list[int] = []
    overlaps: dict[int, list[int]] = {}
    covered = 0
    for subtype in subtypes:
        if hierarchy.child_numbers[subtype]:
            code = hierarchy.code(subtype)
            if not code & leaves & ~covered:
                continue
            if code & covered:
                overlaps[subtype] = [other for other in inner if hierarchy.code(other) & code]
            covered |= code
            inner.append(subtype)
        kept.append(subtype)
    return kept, overlaps


def _leaf_keys(network: CompiledNetwork) -> list[_Keys]:
    """For each type, the atomic values that it has or inherits: all its keys, if it is a leaf."""
    hierarchy = network.hierarchy
    keys: list[_Keys] = []
    for name, parents in zip(hierarchy.names, hierarchy.parent_numbers, strict=True):
        own: _Keys = {}
        for parent in parents:
            own |= keys[parent]
        for definition in network.definitions.get(name, ()):
            own |= _term_keys(definition.term, hierarchy)
        keys.append(own)
    return keys


def _term_keys(term: Term, hierarchy: Hierarchy) -> _Keys:
    atoms: dict[int, TypeCode] = {}
    for label in term.labels:
        code = type_code(label, hierarchy)
        if isinstance(code, str) or not hierarchy.child_numbers[code]:
            atoms[label.node] = code
    arcs = defaultdict(list)
    for node, feature, target, _ in term.arcs:
        arcs[node].append((feature, target))
    reached: list[tuple[FeaturePath, int]] = [((), ROOT)]
    for path, node in reached:
        if node in arcs and len(reached) < MAX_PATHS_PER_TERM:
            reached += [((*path, feature), target) for feature, target in arcs[node]]
    return {path: (atoms[node],) for path, node in reached[1:] if node in atoms}


def _common_keys(subtype_keys: list[_Keys]) -> _Keys:
    return {
        path: {value for keys in subtype_keys for value in keys[path]}
        for path in subtype_keys[0]
        if all(path in keys for keys in subtype_keys)
    }


def _indexes(subtypes: list[int], subtype_keys: list[_Keys]) -> list[Index]:
    ranked = list(zip(enumerate(subtypes), subtype_keys, strict=True))
    indexes = []
    for path, count in Counter(path for keys in subtype_keys for path in keys).items():
        if 4 * count >= len(subtypes):
            buckets: dict[TypeCode, list[Ranked]] = defaultdict(list)
            for subtype, keys in ranked:
                for value in keys.get(path, ()):
                    buckets[value].append(subtype)
            if len(buckets) > 1:
                open_subtypes = [subtype for subtype, keys in ranked if path not in keys]
                indexes.append(Index(path, open_subtypes, buckets))
    return sorted(indexes, key=lambda index: len(index.open) + len(subtypes) / len(index.buckets))
