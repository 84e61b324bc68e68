"""Writes a value as a TFS term."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from workbench.errors import WorkbenchError
from workbench.formats.quoting import quote
from workbench.formats.tfs.tokens import spell_name
from workbench.model.network import LISTS, TOP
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
    shared_nodes,
)

_INDENT = 2
_UNSAYABLE: dict[type[Value], str] = {
    Absent: "that a feature has no value",
    Alternation: "an alternation",
    Comparison: "a comparison",
    Default: "a default",
    Merge: "a merge of collections",
    Negation: "a negation",
    Numeric: "a range of numbers",
}


def write_tfs(value: Value, width: int | None = None) -> str:
    """The term on one line, or indented to fit a width. Shared values get tags `#1`, `#2`, …

    Raises WorkbenchError for a value that TFS can't say, such as a set or a negation.
    """
    return _lay_out(_Writer(value).pieces(), width)


@dataclass(slots=True)
class _Group:
    """Opens brackets whose contents go on one line, or else on a line each."""

    length: int = 0


@dataclass(frozen=True, slots=True)
class _Gap:
    """A place for a line break, with what stands there on one line."""

    text: str


_CLOSE = _Gap("")
_Piece = str | _Group | _Gap


class _Writer:
    def __init__(self, root: Value) -> None:
        self._root = root
        self._shared = shared_nodes(root)
        self._tags: dict[Value, str] = {}

    def pieces(self) -> list[_Piece]:
        pieces: list[_Piece] = []
        pending: list[Value | _Piece] = [self._root]
        while pending:
            item = pending.pop()
            if isinstance(item, Value):
                pending += reversed(self._tagged(item))
            else:
                pieces.append(item)
        return pieces

    def _tagged(self, value: Value) -> list[Value | _Piece]:
        if value in self._tags:
            return [self._tags[value]]
        parts = self._parts(value)
        if value not in self._shared:
            return parts
        tag = self._tags[value] = f"#{len(self._tags) + 1}"
        return [tag] if parts == [TOP] else [f"{tag}=", *parts]

    def _parts(self, value: Value) -> list[Value | _Piece]:
        match value:
            case Structure() if _is_cell(value):
                return self._cells(value)
            case Structure(name, features) if features:
                pairs: list[list[Value | _Piece]] = [
                    [f"{spell_name(feature)}: ", part] for feature, part in features.items()
                ]
                return _bracket(f"{spell_name(name) if name else ''}[", pairs, ",", "]")
            case Structure(name):
                return ["<>" if name == LISTS.null else spell_name(name) if name else "[]"]
            case Collection("list", members):
                return self._list(members, None)
            case Conjunction(conjuncts) if conjuncts:
                return _joined(" & ", [[conjunct] for conjunct in conjuncts])
        return [_atom(value)]

    def _cells(self, first_cell: Structure) -> list[Value | _Piece]:
        members = [first_cell.features[LISTS.first]]
        tail = first_cell.features[LISTS.rest]
        while isinstance(tail, Structure) and _is_cell(tail) and tail not in self._shared:
            members.append(tail.features[LISTS.first])
            tail = tail.features[LISTS.rest]
        is_closed = isinstance(tail, Structure) and tail.type == LISTS.null and not tail.features
        return self._list(members, None if is_closed and tail not in self._shared else tail)

    def _list(self, members: list[Value], tail: Value | None) -> list[Value | _Piece]:
        # `<a [f: b]>` would read back as one member, so a matrix without a type gets the top.
        rows: list[list[Value | _Piece]] = [
            [TOP, member] if position and self._starts_with_matrix(member) else [member]
            for position, member in enumerate(members)
        ]
        if tail is not None:
            rows.append([". ", tail])
        if any(tuple(member.parts()) for member in members):
            return _bracket("<", rows, "", ">")
        return ["<", *_joined(" ", rows), ">"]

    def _starts_with_matrix(self, value: Value) -> bool:
        while isinstance(value, Conjunction) and value.conjuncts and value not in self._shared:
            value = value.conjuncts[0]
        return isinstance(value, Structure) and not value.type and value not in self._shared


def _is_cell(value: Structure) -> bool:
    return value.type == LISTS.cons and value.features.keys() == {LISTS.first, LISTS.rest}


def _joined(separator: str, rows: list[list[Value | _Piece]]) -> list[Value | _Piece]:
    return [part for row in rows for part in (separator, *row)][1:]


def _bracket(
    opening: str, rows: list[list[Value | _Piece]], separator: str, closing: str
) -> list[Value | _Piece]:
    parts: list[Value | _Piece] = [opening, _Group(), _Gap(""), *rows[0]]
    for row in rows[1:]:
        parts += [separator, _Gap(" "), *row]
    return [*parts, closing, _CLOSE]


def _atom(value: Value) -> str:
    match value:
        case Unspecified() | Conjunction():
            return TOP
        case Symbol(name) if name != TOP:
            return spell_name(name)
        case String(text):
            return quote(text)
        case Binary(truth):
            return "+" if truth else "-"
        case Numeric(low, high) if low is not None and low == high:
            return _number(low)
        case Symbol():
            what = f"the symbol {TOP}, which is its top type"
        case Collection(organization):
            what = f"a {organization}"
        case _:
            what = _UNSAYABLE[type(value)]
    raise WorkbenchError(f"TFS can't say {what}; the formats tei and avm can", value.source)


def _number(number: Fraction) -> str:
    decimal = Decimal(number.numerator) / number.denominator
    return f"{decimal:f}" if decimal == number else str(number)


def _lay_out(pieces: list[_Piece], width: int | None) -> str:
    _measure(pieces)
    output: list[str] = []
    column = 0
    is_broken: list[bool] = []
    for piece in pieces:
        text = ""
        if isinstance(piece, str):
            text = piece
        elif isinstance(piece, _Group):
            is_broken.append(width is not None and column + piece.length >= width)
        elif piece is _CLOSE:
            is_broken.pop()
        elif is_broken[-1] and width is not None:
            output.append("\n")
            column, text = 0, " " * min(_INDENT * len(is_broken), width // 2)
        else:
            text = piece.text
        output.append(text)
        column += len(text)
    return "".join(output)


def _measure(pieces: list[_Piece]) -> None:
    length = 0
    open_groups: list[tuple[_Group, int]] = []
    for piece in pieces:
        if isinstance(piece, _Group):
            open_groups.append((piece, length))
        elif piece is _CLOSE:
            group, start = open_groups.pop()
            group.length = length - start
        else:
            length += len(piece if isinstance(piece, str) else piece.text)
