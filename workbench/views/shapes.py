"""The four shapes that an AVM is made of, and which of them stands for each kind of value.

A new kind of value needs one case in `Outliner.outline`, and every view can draw it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from workbench.model import values
from workbench.model.grammar import ListNames
from workbench.model.one_line import number_text
from workbench.model.values import Structure, Value, nodes, shared_nodes
from workbench.views.style import Style
from workbench.views.terminal import printable


@dataclass(eq=False)
class Atom:
    """One word. A `quiet` one is ours, not the user's: `any`, or the stump of a folded value."""

    text: str
    role: Literal["type", "symbol", "string", "number", "quiet"]


@dataclass(eq=False)
class Matrix:
    """Square brackets around a type and a row for each feature."""

    type: str | None
    features: Sequence[str]
    parts: Sequence[Shape] = ()
    rows_needed: int = 0
    """How many rows it takes to show this matrix and all that are more prominent."""


@dataclass(eq=False)
class Series:
    """Parts between delimiters: a list, a set, alternatives, or an operator and its operand."""

    opening: str
    separator: str
    closing: str
    type: str | None = None
    has_tail: bool = False
    """The last part is the rest of the list, not a member."""
    parts: Sequence[Shape] = ()

    def mark_after(self, index: int) -> str:
        """The separator that follows a part; none follows the last."""
        left = len(self.parts) - 1 - index
        return "" if not left else "." if left == 1 and self.has_tail else self.separator


@dataclass(eq=False)
class Tag:
    """A boxed number, with the shared value at the one place where that is written out."""

    number: int
    content: Shape | None = None


Shape = Atom | Matrix | Series | Tag

EMPTY = Atom("[ ]", "quiet")

Outline = tuple[Atom | Matrix | Series, Sequence[Value]]
"""A shape whose parts are not filled in, and the values that belong there."""

_BRACKETS = {"list": ("⟨", "⟩"), "set": ("{", "}"), "bag": ("{|", "|}")}
_MERGES = {"list": "⊕", "set": "∪", "bag": "⊎"}
_RELATIONS = {"contains": "⊇", "exactly": "=", "<": "<", "<=": "≤", ">": ">", ">=": "≥", "!=": "≠"}


class Outliner:
    """Chooses the shape of each node of one graph."""

    def __init__(self, root: Value, style: Style) -> None:
        self._style = style
        self._lists = _Lists(root, style.lists) if style.lists else None

    def outline(self, value: Value) -> Outline:
        parts = list(value.parts())
        match value:
            case Structure():
                return self._list(value) or self._structure(value)
            case values.Collection(organization):
                opening, closing = _BRACKETS[organization]
                return Series(opening, ",", closing), parts
            case values.Merge(organization):
                return Series("(", _MERGES[organization], ")", organization), parts
            case values.Alternation():
                return Series("(", "|", ")"), parts
            case values.Conjunction():
                return Series("(", "&", ")"), parts
            case values.Negation():
                return Series("¬", "", ""), parts
            case values.Comparison(relation):
                return Series(_RELATIONS[relation], "", ""), parts
            case values.Symbol(name):
                return Atom(printable(name), "symbol"), parts
            case values.String(text):
                return Atom(f'"{printable(text)}"', "string"), parts
            case values.Binary(truth):
                return Atom("+" if truth else "−", "symbol"), parts
            case values.Numeric():
                return Atom(_numbers(value), "number"), parts
            case values.Unspecified():
                return Atom("(any)", "quiet"), parts
            case values.Absent():
                return Atom("(none)", "quiet"), parts
            case values.Default():
                return Atom("(default)", "quiet"), parts
        raise TypeError(f"no shape for {type(value).__name__}")

    def _type(self, structure: Structure) -> str | None:
        return printable(self._style.type_name(structure.type)) if structure.type else None

    def _structure(self, structure: Structure) -> Outline:
        name = self._type(structure)
        if not structure.features:
            return (Atom(name, "type") if name else EMPTY), ()
        return Matrix(name, list(map(printable, structure.features))), list(structure.parts())

    def _list(self, structure: Structure) -> Outline | None:
        if self._lists is None:
            return None
        names = self._lists.names
        if (members := self._lists.difference(structure)) is not None:
            name = None if structure.type == names.diff_list else self._type(structure)
            return Series("⟨!", ",", "!⟩", name), members
        name = None if structure.type in (names.cons, names.null) else self._type(structure)
        if self._is_null(structure, names):
            return Series("⟨", ",", "⟩", name), ()
        if not self._lists.is_cell(structure):
            return None
        members, tail = self._lists.chain(structure)
        if self._is_null(tail, names):
            return Series("⟨", ",", "⟩", name), members
        return Series("⟨", ",", "⟩", name, has_tail=True), [*members, tail]

    def _is_null(self, value: Value, names: ListNames) -> bool:
        if not isinstance(value, Structure) or value.features or value.type is None:
            return False
        hierarchy = self._style.hierarchy
        return hierarchy.subsumes(names.null, value.type) if hierarchy else value.type == names.null


class _Lists:
    """Finds the lists of a graph, where writing them as lists hides no sharing that matters."""

    def __init__(self, root: Value, names: ListNames) -> None:
        self.names = names
        self._shared = shared_nodes(root)
        structures = [node for node in nodes(root) if isinstance(node, Structure)]
        self._closed = {
            node: members for node in structures if (members := self._between(node)) is not None
        }
        self._mentioned = {
            value
            for node in structures
            if node not in self._closed
            for feature, value in node.features.items()
            if feature != names.rest
        }

    def is_cell(self, value: Value) -> bool:
        return _has_features(value, self.names.first, self.names.rest)

    def chain(self, cell: Structure) -> tuple[list[Value], Value]:
        """The members up to the end of the list or a shared cell, and what follows them."""
        members = []
        while True:
            members.append(cell.features[self.names.first])
            rest = cell.features[self.names.rest]
            if not isinstance(rest, Structure) or not self.is_cell(rest):
                return members, rest
            if rest in self._shared:
                return members, rest
            cell = rest

    def difference(self, structure: Structure) -> list[Value] | None:
        """The members of a closed difference list, unless something else points at its ends."""
        if structure not in self._closed:
            return None
        if any(end in self._mentioned for end in structure.parts()):
            return None
        return self._closed[structure]

    def _between(self, structure: Structure) -> list[Value] | None:
        if not _has_features(structure, self.names.front, self.names.last):
            return None
        cell, last = structure.features[self.names.front], structure.features[self.names.last]
        members: dict[Value, Value] = {}
        while cell is not last:
            if not isinstance(cell, Structure) or not self.is_cell(cell) or cell in members:
                return None
            members[cell] = cell.features[self.names.first]
            cell = cell.features[self.names.rest]
        return list(members.values())


def _has_features(value: Value, *features: str) -> bool:
    return isinstance(value, Structure) and value.features.keys() == set(features)


def _numbers(value: values.Numeric) -> str:
    low, high = value.low, value.high
    if low is not None and low == high and not (value.excludes_low or value.excludes_high):
        return number_text(low)
    start = "(−∞" if low is None else ("(" if value.excludes_low else "[") + number_text(low)
    end = "∞)" if high is None else number_text(high) + (")" if value.excludes_high else "]")
    return f"{'integer ' if value.integral else ''}{start}, {end}"
