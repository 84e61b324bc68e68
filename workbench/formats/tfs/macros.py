"""Static expansion of TFS macros. Each use of a macro gets tags of its own."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

from workbench.errors import LimitError, WorkbenchError
from workbench.limits import MACRO_NODES
from workbench.model.network import ROOT, TOP, Arc, Label, NetworkText, Term


def expand_network(network: NetworkText) -> NetworkText:
    """Replace every use of a macro, whether it is defined before or after."""
    macros = network.macros
    if macros:
        _refuse_macros_as_types(network)
        for name in _inner_first(macros):
            macros[name] = expand_macros(macros[name], macros)
        network.queries = [expand_macros(query, macros) for query in network.queries]
        network.definitions = [
            definition._replace(term=expand_macros(definition.term, macros))
            for definition in network.definitions
        ]
    return network


def expand_macros(term: Term, macros: Mapping[str, Term]) -> Term:
    """Replace the uses of macros that are themselves expanded."""
    uses = _uses(term, macros)
    if not uses:
        return term
    added = sum(len(macros[use.name].labels) + macros[use.name].size for use in uses)
    if added > MACRO_NODES.value:
        raise LimitError(MACRO_NODES.refusal("macros add more than {} nodes here"), term.source)
    size, arcs = term.size, list(term.arcs)
    labels = [label for label in term.labels if label.is_string or label.name not in macros]
    for use in uses:
        body = macros[use.name]
        place = list(range(size - 1, size - 1 + body.size))
        place[ROOT] = use.node
        size += body.size - 1
        labels += (label._replace(node=place[label.node]) for label in body.labels)
        arcs += (
            Arc(place[node], feature, place[target], source)
            for node, feature, target, source in body.arcs
        )
    return term._replace(size=size, labels=labels, arcs=arcs)


def _uses(term: Term, macros: Mapping[str, Term]) -> list[Label]:
    return [label for label in term.labels if label.name in macros and not label.is_string]


def _inner_first(macros: Mapping[str, Term]) -> list[str]:
    used = {name: [use.name for use in _uses(body, macros)] for name, body in macros.items()}
    try:
        return list(TopologicalSorter(used).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        message = f"a macro can't be recursive, though a type can: {' uses '.join(cycle)}"
        raise WorkbenchError(message, macros[cycle[0]].source) from None


def _refuse_macros_as_types(network: NetworkText) -> None:
    types = [(definition.name, definition.term.source) for definition in network.definitions]
    for subtype, supertype, source in network.links:
        types += [(subtype, source), (supertype, source)]
    if TOP in network.macros:
        types.append((TOP, network.macros[TOP].source))
    for name, source in types:
        if macro := network.macros.get(name):
            message = f"{name} is a type, but also the macro at line {macro.source.line}"
            raise WorkbenchError(message, source)
