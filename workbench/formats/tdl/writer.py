"""Writes a feature structure as a TDL term."""

from __future__ import annotations

import re

from workbench.errors import WorkbenchError
from workbench.formats.quoting import quote
from workbench.formats.tdl.tokens import NAME
from workbench.model.grammar import TOP, ListNames
from workbench.model.hierarchy import Hierarchy
from workbench.model.recursion import Recursive, run
from workbench.model.values import (
    Absent,
    Alternation,
    Binary,
    Collection,
    Comparison,
    Conjunction,
    Default,
    Merge,
    Negation,
    Numeric,
    String,
    Structure,
    Symbol,
    Unspecified,
    Value,
    arc_counts,
)

MAX_INDENT = 200

_NAME = re.compile(f"(?!@){NAME}")
_UNSAYABLE: dict[type[Value], str] = {
    Absent: "the absence of a value",
    Alternation: "an alternation",
    Comparison: "a comparison",
    Default: "a default",
    Merge: "a merged collection",
    Negation: "a negation",
    Numeric: "a range or a fraction",
}


def write_value(
    value: Value, lists: ListNames | None = None, hierarchy: Hierarchy | None = None
) -> str:
    """A term with tags for sharing. Symbols, whole numbers, `+` and `-` become type names."""
    return _Writer(value, lists or ListNames(), hierarchy).text()


def _checked(name: str, kind: str) -> str:
    if not _NAME.fullmatch(name):
        raise WorkbenchError(f"TDL cannot have the {kind} `{name}`: it is not an identifier")
    return name


class _Writer:
    def __init__(self, root: Value, lists: ListNames, hierarchy: Hierarchy | None) -> None:
        self._root = root
        self._lists = lists
        self._hierarchy = hierarchy
        self._top = hierarchy.top if hierarchy else TOP
        self._arcs = arc_counts(root)
        self._arcs[root] += 1
        self._tags: dict[Value, int] = {}
        self._pieces: list[str] = []
        self._column = 0

    def text(self) -> str:
        run(self._value(self._root, 0))
        return "".join(self._pieces)

    def _add(self, text: str) -> None:
        self._pieces.append(text)
        self._column += len(text)

    def _new_line(self, indent: int) -> None:
        self._column = min(indent, MAX_INDENT)
        self._pieces.append("\n" + " " * self._column)

    def _value(self, value: Value, indent: int) -> Recursive[None]:
        if self._arcs[value] > 1:
            is_new = value not in self._tags
            self._add(f"#{self._tags.setdefault(value, len(self._tags) + 1)}")
            if not is_new or self._says_nothing(value):
                return
            self._add(" & ")
        if self._says_nothing(value):
            self._add(self._top)
        elif isinstance(value, Structure):
            yield self._structure(value, indent)
        elif isinstance(value, Collection) and value.organization == "list":
            yield self._members("<", value.members)
            self._add(" >")
        elif isinstance(value, Conjunction):
            for position, conjunct in enumerate(value.conjuncts):
                self._add(" & " if position else "")
                yield self._value(conjunct, indent)
        else:
            self._add(_atom(value))

    def _says_nothing(self, value: Value) -> bool:
        if isinstance(value, Structure):
            return value.type in (None, self._top) and not value.features
        return isinstance(value, Unspecified | Conjunction) and not value.parts()

    def _structure(self, node: Structure, indent: int) -> Recursive[None]:
        lists = self._lists
        if not node.features:
            self._add("< >" if node.type == lists.null else self._type(node))
        elif node.features.keys() == {lists.first, lists.rest}:
            self._add_type(node, lists.cons)
            yield self._list(node)
        elif (members := self._difference_members(node)) is not None:
            self._add_type(node, lists.diff_list)
            yield self._members("<!", members)
            self._add(" !>")
        else:
            if node.type not in (None, self._top):
                self._add(f"{self._type(node)} &")
                self._new_line(indent + 2)
            yield self._features(node)

    def _type(self, node: Structure) -> str:
        name = node.type or self._top
        names = self._hierarchy.written_types(name) if self._hierarchy else [name]
        return " & ".join(_checked(name, "type") for name in names)

    def _add_type(self, node: Structure, implied: str) -> None:
        if node.type not in (None, implied):
            self._add(f"{self._type(node)} & ")

    def _features(self, node: Structure) -> Recursive[None]:
        if len({feature.upper() for feature in node.features}) < len(node.features):
            names = ", ".join(node.features)
            raise WorkbenchError(f"TDL ignores case, so it cannot tell apart all of {names}")
        self._add("[ ")
        indent = self._column
        for position, (feature, value) in enumerate(node.features.items()):
            if position:
                self._add(",")
                self._new_line(indent)
            self._add(_checked(feature, "feature") + " ")
            yield self._value(value, indent)
        self._add(" ]")

    def _is_plain_cell(self, value: Value) -> bool:
        """Whether list notation says all there is to say about this part of a list."""
        return (
            isinstance(value, Structure)
            and self._arcs[value] == 1
            and value.type in (None, self._lists.cons)
            and value.features.keys() == {self._lists.first, self._lists.rest}
        )

    def _cells(self, rest: Value) -> tuple[list[Value], Value]:
        """The members in a run of plain cells, and what follows it."""
        members = []
        while isinstance(rest, Structure) and self._is_plain_cell(rest):
            members.append(rest.features[self._lists.first])
            rest = rest.features[self._lists.rest]
        return members, rest

    def _list(self, node: Structure) -> Recursive[None]:
        members, rest = self._cells(node.features[self._lists.rest])
        indent = self._column
        yield self._members("<", [node.features[self._lists.first], *members])
        is_bare = isinstance(rest, Structure) and not rest.features and self._arcs[rest] == 1
        ending = rest.type if isinstance(rest, Structure) and is_bare else None
        if ending == self._lists.list:
            self._add(", ...")
        elif ending != self._lists.null:
            self._add(" . ")
            yield self._value(rest, indent)
        self._add(" >")

    def _difference_members(self, node: Structure) -> list[Value] | None:
        """The members of a difference list whose end nothing else knows about."""
        if node.features.keys() != {self._lists.front, self._lists.last}:
            return None
        members, end = self._cells(node.features[self._lists.front])
        is_open = isinstance(end, Structure) and end.type in (None, self._top, self._lists.list)
        is_private = end is node.features[self._lists.last] and self._arcs[end] == 2
        return members if is_open and is_private and not end.parts() else None

    def _members(self, opening: str, members: list[Value]) -> Recursive[None]:
        self._add(opening)
        indent = self._column
        is_flat = not any(member.parts() for member in members)
        for position, member in enumerate(members):
            if position:
                self._add(",")
                if not is_flat:
                    self._new_line(indent)
            self._add(" ")
            yield self._value(member, indent + 1)


def _atom(value: Value) -> str:
    match value:
        case String(text):
            return quote(text)
        case Symbol(name):
            return _checked(name, "symbol")
        case Binary(truth):
            return "+" if truth else "-"
        case Numeric(low, high) if low is not None and low == high and low.denominator == 1:
            return str(low)
        case Collection(organization):
            kind = f"a {organization}"
        case _:
            kind = _UNSAYABLE.get(type(value), type(value).__name__)
    raise WorkbenchError(f"TDL has no way to write {kind}", value.source)
