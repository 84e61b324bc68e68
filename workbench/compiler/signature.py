"""The layout of terms: which types share a functor, and which argument holds each feature.

Types that have features fall into modules, the connected parts of the hierarchy. All
nodes of a module are terms of one arity. Features that no type has together share a slot.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from workbench.compiler.closure import ancestor_codes, partner_codes
from workbench.model.hierarchy import Hierarchy, bits


class Slot(NamedTuple):
    """A feature's place among a module's slots, counting from 1."""

    feature: str
    full: int
    lean: int
    """The place in the lean terms that the chart holds, or 0 if it is left out of them."""


@dataclass
class Signature:
    """Types and features as Prolog sees them. Types are their numbers in the hierarchy."""

    hierarchy: Hierarchy
    introducers: dict[str, tuple[int, ...]]
    value_types: dict[str, int]
    string_type: int
    modules: list[int]
    """Each type's module; module 0 holds the types without features."""
    slots: list[list[Slot]]
    """Each module's features."""
    constrained: frozenset[int]
    """The types whose own definition says more than appropriateness does."""
    watched: frozenset[int]
    """The types whose variable points to its node, because a meet may bring new constraints."""


def make_signature(
    hierarchy: Hierarchy,
    introducers: Mapping[str, Sequence[str]],
    *,
    value_types: Mapping[str, str] | None = None,
    string_type: str | None = None,
    constrained: Iterable[str] = (),
    omitted: Collection[str] = (),
) -> Signature:
    """Lay out the terms. Features get their slots in the order of `introducers`.

    A feature is appropriate for its introducers, none of which may be the top, and for
    their subtypes. An unbound slot stands for the feature's value type, by default the top.
    Strings are subtypes of `string_type`. Lean terms have no slots for `omitted` features.
    """
    numbers = hierarchy.numbers
    introduced = {f: tuple(numbers[name] for name in names) for f, names in introducers.items()}
    bearers = {feature: _union(hierarchy, types) for feature, types in introduced.items()}
    modules = _modules(hierarchy, {number for types in introduced.values() for number in types})
    features: list[list[str]] = [[] for _ in range(max(modules) + 1)]
    for feature, types in introduced.items():
        for module in {modules[number] for number in types}:
            features[module].append(feature)
    members = [0] * len(features)
    for number in {number for types in introduced.values() for number in types}:
        members[modules[number]] |= hierarchy.code(number)
    slots = [
        _slots({feature: bearers[feature] & code for feature in own}, omitted)
        for own, code in zip(features, members, strict=True)
    ]
    with_constraints = frozenset(numbers[name] for name in constrained)
    return Signature(
        hierarchy,
        introduced,
        {feature: numbers[name] for feature, name in (value_types or {}).items()},
        numbers.get(string_type or hierarchy.top, 0),
        modules,
        slots,
        with_constraints,
        _watched(hierarchy, modules, with_constraints) if with_constraints else frozenset(),
    )


def _union(hierarchy: Hierarchy, types: Iterable[int]) -> int:
    code = 0
    for number in types:
        code |= hierarchy.code(number)
    return code


def _modules(hierarchy: Hierarchy, introducers: set[int]) -> list[int]:
    has_features: list[bool] = []
    for number, parents in enumerate(hierarchy.parent_numbers):
        has_features.append(number in introducers or any(has_features[p] for p in parents))
    modules = [0] * len(has_features)
    latest = 0
    for start in sorted(introducers):
        if modules[start]:
            continue
        latest += 1
        pending = [start]
        while pending:
            number = pending.pop()
            if has_features[number] and not modules[number]:
                modules[number] = latest
                pending += hierarchy.parent_numbers[number]
                pending += hierarchy.child_numbers[number]
    return modules


def _slots(bearers: Mapping[str, int], omitted: Collection[str]) -> list[Slot]:
    full = _colour(bearers)
    lean = _colour({f: code for f, code in bearers.items() if f not in omitted})
    return [Slot(feature, full[feature], lean.get(feature, 0)) for feature in bearers]


def _colour(bearers: Mapping[str, int]) -> dict[str, int]:
    """Give each feature the first slot that none of its bearers already uses."""
    users: list[int] = []
    places = {}
    for feature, code in bearers.items():
        index = next((i for i, used in enumerate(users) if not used & code), len(users))
        if index == len(users):
            users.append(0)
        users[index] |= code
        places[feature] = index + 1
    return places


def _watched(
    hierarchy: Hierarchy, modules: list[int], constrained: frozenset[int]
) -> frozenset[int]:
    """One type of each pair whose meet needs its node: to add constraints, or to be watched."""
    ancestors = ancestor_codes(hierarchy)
    partners = partner_codes(hierarchy, ancestors)
    constrained_code = sum(1 << number for number in constrained)
    inherited = [(code | 1 << number) & constrained_code for number, code in enumerate(ancestors)]
    watched: set[int] = set()
    unwatched = 0
    for number in reversed(range(len(modules))):
        if not modules[number]:
            continue
        code = hierarchy.code(number)
        for other in bits(partners[number] & unwatched):
            common = code & hierarchy.code(other)
            meet = (common & -common).bit_length() - 1
            if meet in watched or inherited[meet] != inherited[number] | inherited[other]:
                watched.add(number)
                break
        else:
            unwatched |= 1 << number
    return frozenset(watched)
