"""Faults that show in a grammar's definitions before anything is unified.

Each check also takes out what is at fault, so that the later ones still run and one
mistake gives one message.
"""

from collections.abc import Collection, Iterable, Mapping
from itertools import pairwise

from workbench.compiler.closure import find_cycles
from workbench.model.grammar import Affix, Definition, Equation
from workbench.model.hierarchy import Hierarchy
from workbench.model.source import Fault
from workbench.wording import did_you_mean

Definitions = dict[str, Definition]


def merge_addenda(definitions: Iterable[Definition], faults: list[Fault]) -> Definitions:
    """One definition for each name, with its addenda. Of two definitions the later one holds."""
    merged: Definitions = {}
    addenda = []
    for definition in definitions:
        if definition.is_addendum:
            addenda.append(definition)
            continue
        if earlier := merged.get(definition.name):
            message = f"{definition.name} is defined again; this replaces {earlier.source}"
            faults.append(Fault(message, definition.source, "warning"))
        merged[definition.name] = definition
    for number, addendum in enumerate(addenda):
        if base := merged.get(addendum.name):
            # Tags are local to each definition.
            added = tuple(
                (path, kind, f"{value} {number}" if kind == "tag" else value)
                for path, kind, value in addendum.description
            )
            docstring = "\n\n".join(filter(None, [base.docstring, addendum.docstring]))
            merged[base.name] = base._replace(
                description=base.description + added,
                docstring=docstring or None,
                affix=_joint_affix(base, addendum, faults),
            )
        else:
            hint = did_you_mean(addendum.name, merged)
            faults.append(Fault(f"addendum to undefined {addendum.name}{hint}", addendum.source))
    return merged


def _joint_affix(base: Definition, addendum: Definition, faults: list[Fault]) -> Affix | None:
    if not base.affix or not addendum.affix:
        return base.affix or addendum.affix
    if base.affix.side != addendum.affix.side:
        faults.append(Fault(f"{base.name} can't be both a prefix and a suffix", addendum.source))
    return base.affix._replace(patterns=base.affix.patterns + addendum.affix.patterns)


def undefined_names(
    definition: Definition, types: Collection[str], features: Collection[str]
) -> list[Fault]:
    """A fault for each type or feature that a definition uses and nothing defines."""
    messages = []
    for path, kind, name in definition.description:
        for feature in path:
            if feature not in features:
                hint = did_you_mean(feature, features)
                messages.append(f"undefined feature {feature} in {definition.name}{hint}")
        if kind == "type" and name not in types:
            hint = did_you_mean(name, types)
            messages.append(f"undefined type {name} in {definition.name}{hint}")
    return [Fault(message, definition.source) for message in dict.fromkeys(messages)]


def without_undefined_names(
    definition: Definition, types: Collection[str], features: Collection[str], top: str
) -> Definition:
    kept: list[Equation] = [
        (path, kind, top if kind == "type" and name not in types else name)
        for path, kind, name in definition.description
        if all(feature in features for feature in path)
    ]
    return definition._replace(description=tuple(kept))


def acyclic_parents(types: Definitions, top: str, faults: list[Fault]) -> dict[str, list[str]]:
    """Each type's supertypes, less one link of each cycle."""
    parents = {name: list(dict.fromkeys(each.supertypes)) for name, each in types.items()}
    parents.pop(top, None)
    for cycle in find_cycles(parents):
        message = f"cycle in the type hierarchy: {' < '.join(cycle)}"
        faults.append(Fault(message, types[cycle[0]].source))
        parents[cycle[0]].remove(cycle[1])
    return parents


def doubly_introduced(
    introducers: Mapping[str, list[str]], types: Definitions, excused: Collection[str]
) -> list[Fault]:
    rivals = {f: [name for name in introducers[f] if name not in excused] for f in introducers}
    return [
        Fault(
            f"feature {feature} is introduced twice: by {other}, and by {names[0]} at "
            f"{types[names[0]].source}; introduce it on a common supertype",
            types[other].source,
        )
        for feature, names in rivals.items()
        for other in names[1:]
    ]


def endless_types(
    types: Definitions,
    hierarchy: Hierarchy,
    introducers: Mapping[str, list[str]],
    value_types: Mapping[str, str],
    faults: list[Fault],
) -> set[str]:
    """The types whose constraint contains a node of that very type."""
    needs = {name: hierarchy.parents(name) for name in hierarchy.names}
    values: dict[str, dict[str, tuple[str, ...]]] = {}
    for name, definition in types.items():
        inner = values.setdefault(name, {})
        for path, kind, value in definition.description:
            if path and kind == "type":
                inner.setdefault(value, path)
            for depth in range(1, len(path)):
                inner.setdefault(introducers[path[depth]][0], path[:depth])
    for feature, names in introducers.items():
        values[names[0]].setdefault(value_types[feature], (feature,))
    for name, inner in values.items():
        needs[name] = list({*needs[name], *inner})
    endless = set()
    for cycle in find_cycles(needs):
        steps = list(pairwise(cycle))
        culprit = next(name for name, needed in steps if needed in values.get(name, ()))
        story = ", ".join(
            f"{name} has {needed} at {'.'.join(values[name][needed])}"
            if needed in values.get(name, ())
            else f"{name} is a {needed}"
            for name, needed in steps
        )
        faults.append(Fault(f"endless expansion of {culprit}: {story}", types[culprit].source))
        endless.add(culprit)
    return endless
