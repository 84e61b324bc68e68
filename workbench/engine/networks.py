"""A TFS network installed in Prolog, and the checks that take unification."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from workbench.compiler.network import CompiledNetwork
from workbench.compiler.samples import redundant_types
from workbench.compiler.subtypes import (
    Branching,
    TypeCode,
    branchings,
    sole_leaves,
    type_code,
)
from workbench.engine.bridge import PrologSignal
from workbench.engine.solution_graphs import decode_solution, type_name
from workbench.engine.store import Store, install_signature
from workbench.errors import GrammarError, LimitError, WorkbenchError
from workbench.model.grammar import FeaturePath
from workbench.model.hierarchy import Hierarchy
from workbench.model.network import ROOT, Term
from workbench.model.source import Fault, Source
from workbench.model.values import Value

_TYPES_PER_REQUEST = 1000


class InstalledNetwork:
    """Making one raises GrammarError if a definition is inconsistent."""

    def __init__(self, compiled: CompiledNetwork) -> None:
        self.compiled = compiled
        redundant = redundant_types(compiled)
        self.store = Store(lambda store: _install(store, compiled, redundant))
        numbers = compiled.hierarchy.numbers
        conditional = [numbers[name] for name in compiled.conditional_types()]
        try:
            found = _check(self.store, "check_conditions", conditional, redundant)
        except PrologSignal:
            raise LimitError("the network's definitions expand beyond Prolog's memory") from None
        faults = _faults(compiled, found, "the conditions of {} can never hold")
        self.warnings = [fault._replace(severity="warning") for fault in faults]

    def definition(self, name: str) -> Value:
        """All that a type says, inherits, and has from its subtypes."""
        number = self.compiled.hierarchy.numbers[name]
        graph = self.store.call("rewriting", "definition_graph", number)
        if not graph:
            message = f"nothing can be a {name}: a value in it fits no subtype of its own type"
            raise WorkbenchError(message, self.compiled.sources[name])
        return decode_solution(graph, self.compiled.hierarchy)


def encode_term(term: Term, hierarchy: Hierarchy) -> tuple[object, ...]:
    """A term as rewrite_definitions.pl takes it."""
    labels = [(label.node, type_code(label, hierarchy)) for label in term.labels]
    return term.size, labels, [arc[:3] for arc in term.arcs], term.conditions


def describe_problem(
    term: Term | None, place: int | Sequence[str], problem: Sequence[Any], hierarchy: Hierarchy
) -> tuple[str, Source | None]:
    """What a fault from rewrite_definitions.pl means, and where in the term it was written."""
    path, source = _locate(term, place)
    if problem[0] == "inappropriate":
        _, feature, code = problem
        cause = f"the feature {feature} is not appropriate for {type_name(code, hierarchy)}"
        arcs = (arc for arc in (term.arcs if term else ()) if arc[:2] == (place, feature))
        source = next((arc.source for arc in arcs), source)
    else:
        _, further, one, other = problem
        path += tuple(further)
        cause = f"{type_name(one, hierarchy)} and {type_name(other, hierarchy)} don't unify"
    return f"{cause} at {'.'.join(path)}" if path else cause, source


def _locate(term: Term | None, place: int | Sequence[str]) -> tuple[FeaturePath, Source | None]:
    if not isinstance(place, int):
        return tuple(place), term.source if term else None
    if term is None:
        return (), None
    entries = {arc.target: arc for arc in reversed(term.arcs) if arc.node < arc.target}
    source = entries[place].source if place in entries else term.source
    path = []
    while place != ROOT and place in entries:
        path.append(entries[place].feature)
        place = entries[place].node
    return tuple(reversed(path)), source


def _install(store: Store, compiled: CompiledNetwork, redundant: set[int]) -> None:
    hierarchy = compiled.hierarchy
    branching = branchings(compiled)
    install_signature(store, compiled.signature)
    terms = (
        (hierarchy.numbers[name], [encode_term(definition.term, hierarchy) for definition in own])
        for name, own in compiled.definitions.items()
    )
    while batch := list(islice(terms, _TYPES_PER_REQUEST)):
        store.call("rewriting", "install_terms", batch)
    store.call(
        "rewriting",
        "install_network",
        [_encode_branching(number, choices) for number, choices in branching.items()],
        list(hierarchy.synthetic),
        list(sole_leaves(branching).items()),
    )
    written = [hierarchy.numbers[name] for name in compiled.parents]
    if found := _check(store, "check_types", written, redundant):
        raise GrammarError(_faults(compiled, found, "the definition of {} is inconsistent"))
    families = [
        (number, [child for child in hierarchy.child_numbers[number] if child not in redundant])
        for number in branching
        if compiled.signature.modules[number]
    ]
    store.call("rewriting", "generalize_types", families)


def _check(store: Store, check: str, types: list[int], redundant: set[int]) -> Any:
    """A sample shows whether there are faults, but to list them takes all the types."""
    sample = [number for number in types if number not in redundant]
    return store.call("rewriting", check, sample) and store.call("rewriting", check, types)


def _encode_branching(number: int, branching: Branching) -> tuple[object, ...]:
    indexes: list[tuple[list[str], object, list[tuple[TypeCode, object]]]] = [
        (list(path), open_subtypes, list(buckets.items()))
        for path, open_subtypes, buckets in branching.indexes
    ]
    return number, branching.subtypes, list(branching.overlaps.items()), indexes


def _faults(compiled: CompiledNetwork, found: list[Any], headline: str) -> Iterator[Fault]:
    """A fault is reported for the type that has it, and not for each type that uses that one."""
    hierarchy = compiled.hierarchy
    reported = set()
    for checked, culprit, count, place, problem in found:
        if culprit not in reported:
            reported.add(culprit)
            is_written = culprit not in hierarchy.synthetic
            name = hierarchy.names[culprit if is_written else checked]
            own = compiled.definitions.get(name) if is_written else None
            term = own[count].term if own else None
            cause, source = describe_problem(term, place, problem, hierarchy)
            yield Fault(f"{headline.format(name)}: {cause}", source or compiled.sources[name])
