"""Reads one typed-in TFS term as a structure, without a network."""

import re
from collections import defaultdict
from fractions import Fraction

from workbench.errors import WorkbenchError
from workbench.formats.tfs.reader import read_query
from workbench.model.network import LISTS, ROOT, TOP, Arc, Label, Term
from workbench.model.values import (
    Binary,
    Collection,
    Conjunction,
    Numeric,
    String,
    Structure,
    Symbol,
    Unspecified,
    Value,
)

_NUMBER = re.compile(r"-?[0-9]{1,100}(\.[0-9]{1,100})?")


def read_structure(text: str, *, rich: bool = False, file: str = "<term>") -> Structure:
    """Read a term such as `NP[agr: #a=[num: sg], head: [agr: #a]]`.

    A bare name is an atomic type, and a list is made of `CONS` and `NIL`. With `rich`, values
    are those of a TEI document instead: a bare name is a symbol, a number, or `+` or `-`, and a
    list is a collection. Two things that are said of one value make a `Conjunction`.
    """
    term = read_query(text, {}, file)
    root = _Assembly(term, rich).root()
    if isinstance(root, Unspecified):
        return Structure(source=term.source)
    if not isinstance(root, Structure):
        raise WorkbenchError("expected a feature structure with at most one type", term.source)
    return root


class _Assembly:
    """Makes a value for each node first and connects them afterwards, as cycles require."""

    def __init__(self, term: Term, rich: bool) -> None:
        self._term = term
        self._rich = rich
        self._labels: dict[int, list[Label]] = defaultdict(list)
        self._arcs: dict[int, list[Arc]] = defaultdict(list)
        for label in term.labels:
            if label.is_string or label.name != TOP:
                self._labels[label.node].append(label)
        for arc in term.arcs:
            self._arcs[arc.node].append(arc)
        self._values = [self._value(node) for node in range(term.size)]

    def root(self) -> Value:
        # The later cells of a list get no members of their own, unless a tag names them.
        named = {arc.target for arc in self._term.arcs if not self._is_tail(arc)}
        for node, value in enumerate(self._values):
            bearer = value.conjuncts[0] if isinstance(value, Conjunction) else value
            if isinstance(bearer, Structure):
                self._connect(bearer, self._arcs[node])
            elif isinstance(bearer, Collection) and node in named:
                bearer.members = self._members(node)
        return self._values[ROOT]

    def _value(self, node: int) -> Value:
        labels = {(label.name, label.is_string): label for label in self._labels[node]}.values()
        is_structure = bool(self._arcs[node]) or node == ROOT
        parts = [self._labelled(label, is_structure) for label in labels]
        if self._arcs[node] and not (parts and isinstance(parts[0], Structure | Collection)):
            parts.insert(0, Structure(source=self._arcs[node][0].source))
        if len(parts) > 1:
            return Conjunction(parts, source=parts[0].source)
        return parts[0] if parts else Unspecified()

    def _labelled(self, label: Label, is_structure: bool) -> Value:
        _, name, source, is_string = label
        if is_string:
            return String(name, source=source)
        if self._rich and name in (LISTS.cons, LISTS.null):
            return Collection("list", source=source)
        if is_structure or not self._rich:
            return Structure(name, source=source)
        if name in ("+", "-"):
            return Binary(name == "+", source=source)
        if _NUMBER.fullmatch(name):
            return Numeric(Fraction(name), Fraction(name), source=source)
        return Symbol(name, source=source)

    def _connect(self, structure: Structure, arcs: list[Arc]) -> None:
        for _, feature, target, source in arcs:
            value = self._values[target]
            if earlier := structure.features.get(feature):
                value = Conjunction([earlier, value], source=source)
            structure.features[feature] = value

    def _is_tail(self, arc: Arc) -> bool:
        return arc.feature == LISTS.rest and LISTS.cons in self._names(arc.node)

    def _names(self, node: int) -> set[str]:
        return {label.name for label in self._labels[node]}

    def _members(self, node: int) -> list[Value]:
        members: list[Value] = []
        while self._names(node) != {LISTS.null}:
            targets = {arc.feature: arc.target for arc in self._arcs[node]}
            is_cell = len(self._arcs[node]) == 2 and targets.keys() == {LISTS.first, LISTS.rest}
            if not is_cell or len(members) > self._term.size:
                message = "a list in a document has a fixed length, so it can't have an open tail"
                raise WorkbenchError(message, self._term.source)
            members.append(self._values[targets[LISTS.first]])
            node = targets[LISTS.rest]
        return members
