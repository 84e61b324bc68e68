"""Compiles a TFS network: its order of types, and the features appropriate for each.

Whether definitions are consistent takes unification, so engine/networks.py checks that.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from graphlib import TopologicalSorter

from workbench.compiler.closure import close_hierarchy, find_cycles
from workbench.compiler.signature import Signature, make_signature
from workbench.errors import GrammarError
from workbench.model.hierarchy import Hierarchy
from workbench.model.network import (
    LISTS,
    ROOT,
    TOP,
    Arc,
    Label,
    Link,
    NetworkText,
    Term,
    TypeDefinition,
)
from workbench.model.source import Fault, Source
from workbench.wording import did_you_mean

_BUILT_IN = Source("<built in>")


@dataclass
class CompiledNetwork:
    """A network's types. A symbol that is neither linked nor defined is none of them."""

    parents: dict[str, list[str]]
    """The written supertypes of each type, in the order in which types were written."""
    definitions: dict[str, list[TypeDefinition]]
    sources: dict[str, Source]
    signature: Signature
    """Here a feature that unrelated types declare is introduced by a synthetic type above them.
    Like a synthetic meet, that stands for the disjunction of its subtypes."""

    @property
    def hierarchy(self) -> Hierarchy:
        return self.signature.hierarchy

    def conditional_types(self) -> list[str]:
        """The types that have conditions of their own."""
        return [
            name
            for name, definitions in self.definitions.items()
            if any(definition.term.conditions for definition in definitions)
        ]


def compile_network(text: NetworkText) -> CompiledNetwork:
    """Raises GrammarError with all that is wrong with the order, or else with the features."""
    text = _with_lists(text)
    parents: dict[str, list[str]] = {}
    sources: dict[str, Source] = {}
    definitions: dict[str, list[TypeDefinition]] = defaultdict(list)
    for definition in text.definitions:
        definitions[definition.name].append(definition)
        sources.setdefault(definition.name, definition.term.source)
    for subtype, supertype, source in text.links:
        above = parents.setdefault(subtype, [])
        if supertype != TOP and supertype not in above:
            above.append(supertype)
        sources.setdefault(subtype, source)
    for _, supertype, source in text.links:
        if supertype != TOP:
            sources.setdefault(supertype, source)
    parents |= {name: [] for name in sources if name not in parents}
    _refuse(_order_faults(text.links, parents, sources))

    signature = _signature(parents, _introducers(parents, definitions))
    network = CompiledNetwork(parents, dict(definitions), sources, signature)
    terms = [definition.term for definition in text.definitions]
    everything = [*terms, *text.macros.values(), *text.queries]
    _refuse([*undeclared_features(network, everything), *_foreign_types(network)])
    return network


def undeclared_features(network: CompiledNetwork, terms: Iterable[Term]) -> Iterator[Fault]:
    """Typing rule 1: some type's definition must have the feature at its top level."""
    declared = network.signature.introducers
    reported: set[str] = set()
    for term in terms:
        for _, feature, _, source in term.arcs:
            if feature not in declared and feature not in reported:
                reported.add(feature)
                yield Fault(describe_undeclared(feature, declared), source)


def describe_undeclared(feature: str, declared: Iterable[str]) -> str:
    return f"the feature {feature} is not declared for any type{did_you_mean(feature, declared)}"


def _refuse(faults: Iterable[Fault]) -> None:
    if found := list(faults):
        raise GrammarError(found)


def _order_faults(
    links: list[Link], parents: Mapping[str, list[str]], sources: Mapping[str, Source]
) -> Iterator[Fault]:
    if TOP in parents:
        yield Fault(f"{TOP} is the top type: it has no supertype and no definition", sources[TOP])
    for cycle in find_cycles(parents):
        source = next(link.source for link in links if [link.subtype, link.supertype] == cycle[:2])
        yield Fault(f"a type can't be its own subtype: {' < '.join(cycle)}", source)


def _foreign_types(network: CompiledNetwork) -> Iterator[Fault]:
    """The definition of a type is a structure of that type, and not of some other."""
    for name, definitions in network.definitions.items():
        for definition in definitions:
            for node, other, source, is_string in definition.term.labels:
                is_foreign = node == ROOT and other != name
                if is_foreign and (is_string or not network.hierarchy.subsumes(other, name)):
                    message = (
                        f"{name} is defined as a {other}, but {name} < {other} is not declared"
                    )
                    yield Fault(message, source)


def _introducers(
    parents: Mapping[str, list[str]], definitions: Mapping[str, list[TypeDefinition]]
) -> dict[str, list[str]]:
    """The most general types that have each feature, which one has if all its subtypes do."""
    introducers: dict[str, list[str]] = {}
    features: dict[str, set[str]] = {name: set() for name in parents}
    for name, own in definitions.items():
        for arc in (arc for definition in own for arc in definition.term.arcs if arc.node == ROOT):
            features[name].add(arc.feature)
            introducers.setdefault(arc.feature, [])
    order = list(TopologicalSorter(parents).static_order())
    for name in order:
        features[name].update(*(features[parent] for parent in parents[name]))
    of_all_subtypes: dict[str, set[str]] = {}
    for name in reversed(order):
        features[name] = of_all_subtypes.get(name, features[name])
        for parent in parents[name]:
            of_all_subtypes[parent] = of_all_subtypes.get(parent, features[name]) & features[name]
    for name, above in parents.items():
        for feature in features[name].difference(*(features[parent] for parent in above)):
            introducers[feature].append(name)
    return introducers


def _signature(parents: Mapping[str, list[str]], introducers: dict[str, list[str]]) -> Signature:
    extended = dict(parents)
    bearers: dict[tuple[str, ...], str] = {}
    for feature, types in introducers.items():
        if len(types) > 1:
            if tuple(types) not in bearers:
                bearer = f"[{feature}]"
                while bearer in extended:
                    bearer += "'"
                bearers[tuple(types)] = bearer
                extended |= {name: [*extended[name], bearer] for name in types} | {bearer: []}
            introducers[feature] = [bearers[tuple(types)]]
    hierarchy = close_hierarchy(extended, TOP)
    added = {hierarchy.numbers[bearer] for bearer in bearers.values()}
    return make_signature(replace(hierarchy, synthetic=hierarchy.synthetic | added), introducers)


def _with_lists(text: NetworkText) -> NetworkText:
    """Supply what `<a b>` needs, unless the network has other plans for those names."""
    if not text.uses_list_notation and _takes_list_names(text):
        return text
    links = list(text.links)
    linked = {link.subtype for link in links}
    if linked.isdisjoint([LISTS.null, LISTS.cons]):
        links += [Link(name, LISTS.list, _BUILT_IN) for name in (LISTS.null, LISTS.cons)]
    definitions = list(text.definitions)
    if all(definition.name != LISTS.cons for definition in definitions):
        is_list = {(LISTS.null, LISTS.list), (LISTS.cons, LISTS.list)} <= {
            link[:2] for link in links
        }
        definitions.append(_cons_definition(LISTS.list if is_list else TOP))
    return replace(text, links=links, definitions=definitions)


def _takes_list_names(text: NetworkText) -> bool:
    return any(
        link.supertype == LISTS.list and link.subtype not in (LISTS.null, LISTS.cons)
        for link in text.links
    ) or any(
        name in (LISTS.list, LISTS.cons)
        or any(arc.node == ROOT and arc.feature in (LISTS.first, LISTS.rest) for arc in term.arcs)
        for name, term, _ in text.definitions
    )


def _cons_definition(tail: str) -> TypeDefinition:
    labels = [Label(ROOT, LISTS.cons, _BUILT_IN), Label(2, tail, _BUILT_IN)]
    arcs = [Arc(ROOT, LISTS.first, 1, _BUILT_IN), Arc(ROOT, LISTS.rest, 2, _BUILT_IN)]
    text = f"{LISTS.cons}[{LISTS.first}: {TOP}, {LISTS.rest}: {tail}]."
    return TypeDefinition(LISTS.cons, Term(3, labels, arcs, [], _BUILT_IN, text))
