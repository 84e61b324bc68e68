"""From a grammar's definitions to a signature and the descriptions that Prolog expands."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from workbench.compiler import appropriateness, checks
from workbench.compiler.closure import close_hierarchy
from workbench.compiler.signature import Signature, make_signature
from workbench.model.grammar import Definition, Description, GrammarText, Settings
from workbench.model.source import Fault, Source
from workbench.wording import did_you_mean

# What signs usually only collect. The chart hides these so that far more edges pack, and
# notices when it needs what it hid. All it can miss is a cycle through such a value.
COLLECTED_FEATURES = frozenset(
    {"RELS", "HCONS", "ICONS", "C-CONT", "RNAME", "PRED", "CARG", "APPEND"}
)

ESSENTIAL_ROLES = frozenset({"type", "rule", "lexical-rule"})


@dataclass
class CheckedGrammar:
    """A grammar's definitions, merged and freed of what the checks found."""

    settings: Settings
    signature: Signature
    introducers: dict[str, list[str]]
    """With the features in the order in which the types introduce them."""
    types: dict[str, Definition]
    constraints: dict[str, Description]
    instances: dict[str, Definition]
    restrictor: frozenset[str]
    faults: list[Fault]
    misplaced: frozenset[str]
    """The types that lost a supertype to a fault. What else seems wrong with them may not be."""
    is_usable: bool
    """A faulty entry or label is only left out; any other error makes a grammar unusable."""


def check_definitions(text: GrammarText) -> CheckedGrammar:
    """Compile as much of a grammar as can be compiled, and collect its faults."""
    settings, top = text.settings, text.settings.top_type
    faults = list(text.faults)
    types = checks.merge_addenda((d for d in text.definitions if d.role == "type"), faults)
    instances = checks.merge_addenda((d for d in text.definitions if d.role != "type"), faults)
    if top in types and any(path for path, _, _ in types[top].description):
        faults.append(Fault(f"{top} can't have features", types[top].source))
    types.pop(top, None)

    written_with = {}
    if not settings.is_typed:
        descriptions = [definition.description for definition in instances.values()]
        written_with = appropriateness.find_untyped_introducers(descriptions, top)
    features = {path[0] for d in types.values() for path, _, _ in d.description if path}
    features.update(written_with)
    type_names = {top, *types}
    supertypes = {name: set(definition.supertypes) for name, definition in types.items()}
    for name, definition in types.items():
        if found := checks.undefined_names(definition, type_names, features):
            faults += found
            types[name] = checks.without_undefined_names(definition, type_names, features, top)

    parents = checks.acyclic_parents(types, top, faults)
    hierarchy = close_hierarchy(parents, top)
    orphans = [name for name in types if not supertypes[name].issubset(parents[name])]
    misplaced = frozenset(orphans).union(*map(hierarchy.descendants, orphans))
    introducers = appropriateness.find_introducers(types, hierarchy)
    if settings.is_typed:
        faults += checks.doubly_introduced(introducers, types, misplaced)
    value_types = appropriateness.find_value_types(types, introducers, hierarchy)
    endless = checks.endless_types(types, hierarchy, introducers, value_types, faults)
    for feature, bearers in written_with.items():
        introducers[feature] = list(dict.fromkeys([*introducers.get(feature, ()), *bearers]))
    constraints = {
        name: constraint
        for name, definition in types.items()
        if name not in endless
        and (constraint := appropriateness.own_constraint(definition, value_types, hierarchy))
    }
    faults += _missing_instances(settings, instances)
    is_usable = not any(fault.severity == "error" for fault in faults)

    for name, definition in list(instances.items()):
        if found := checks.undefined_names(definition, type_names, introducers):
            faults += found
            is_usable &= not is_essential(definition, settings)
            del instances[name]

    restrictor = _restrictor(settings)
    definitions = [*types.values(), *instances.values()]
    ordered = _most_contested_first(introducers, definitions, top)
    signature = make_signature(
        hierarchy,
        {feature: introducers[feature] for feature in ordered},
        value_types=value_types,
        string_type=settings.string_type,
        constrained=constraints,
        omitted=settings.deleted_daughters - _inner_features(definitions),
    )
    return CheckedGrammar(
        settings,
        signature,
        introducers,
        types,
        constraints,
        instances,
        restrictor,
        faults,
        misplaced,
        is_usable,
    )


def is_essential(definition: Definition, settings: Settings) -> bool:
    return definition.role in ESSENTIAL_ROLES or definition.name in settings.roots


def _missing_instances(settings: Settings, instances: dict[str, Definition]) -> list[Fault]:
    """Faults for the instances that the settings name, or should."""
    faults = [
        Fault(f"undefined root {root}{did_you_mean(root, instances)}", settings.source)
        for root in settings.roots
        if root not in instances
    ]
    for rule in sorted(settings.spanning_only_rules - instances.keys()):
        message = f"undefined spanning-only rule {rule}{did_you_mean(rule, instances)}"
        faults.append(Fault(message, settings.source and Source(settings.source.file), "warning"))
    if not settings.roots and any(each.role == "entry" for each in instances.values()):
        message = "no root condition is named, so no sentence has a reading"
        faults.append(Fault(message, settings.source, "warning"))
    return faults


def _restrictor(settings: Settings) -> frozenset[str]:
    restrictor = settings.packing_restrictor | settings.deleted_daughters
    if settings.is_typed:
        restrictor |= COLLECTED_FEATURES
        restrictor |= {*settings.orthography_path[:1], *settings.daughters_path[:1]}
    if settings.semantics:
        restrictor |= settings.semantics.deleted_roles
    return restrictor - {settings.lists.first, settings.lists.rest}


def _inner_features(definitions: list[Definition]) -> set[str]:
    """Daughters are deleted only at the top of a sign, so the chart needs those found below it."""
    paths = {path for definition in definitions for path, _, _ in definition.description}
    return {feature for path in paths for feature in path[1:]}


def _most_contested_first(
    features: Iterable[str], definitions: list[Definition], top: str
) -> list[str]:
    """Unification goes left to right, so it should meet the likely clashes first.

    A feature is contested when rules and types often demand something under it.
    """
    demands = Counter(
        feature
        for definition in definitions
        if definition.role != "entry"
        for path, kind, value in definition.description
        if kind != "tag" and value != top
        for feature in path
    )
    return sorted(features, key=lambda feature: -demands[feature])
