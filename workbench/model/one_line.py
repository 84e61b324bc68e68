"""A value on one line, for messages and `repr`."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction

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
    Value,
    shared_nodes,
)

_BRACKETS = {"list": ("<", ">"), "set": ("{", "}"), "bag": ("{|", "|}")}


def one_line(root: Value, width: int = 200) -> str:
    """Such as `noun[case: (nom | acc), agr: #1 [person: 3]]`, cut off after `width`."""
    shared = shared_nodes(root)
    tags: dict[Value, str] = {}
    text = ""
    pending: list[Iterator[Value | str]] = [iter([root])]
    while pending and len(text) <= width:
        piece = next(pending[-1], None)
        if piece is None:
            pending.pop()
        elif isinstance(piece, str):
            text += piece
        elif piece in tags:
            text += tags[piece]
        else:
            if piece in shared:
                tags[piece] = f"#{len(tags) + 1}"
                text += f"{tags[piece]} "
            pending.append(_pieces(piece))
    return text if len(text) <= width else text[:width] + "…"


def number_text(number: Fraction) -> str:
    """A decimal where one is exact, else a fraction."""
    # Decimal, because str() refuses an integer of more than 4,300 digits.
    numerator, denominator = Decimal(number.numerator), Decimal(number.denominator)
    if denominator == 1:
        return str(numerator)
    quotient = numerator / denominator
    return str(quotient) if Fraction(quotient) == number else f"{numerator}/{denominator}"


def _pieces(value: Value) -> Iterator[Value | str]:
    match value:
        case Structure(type=name, features=features):
            yield f"{name or ''}["
            for index, (feature, part) in enumerate(features.items()):
                yield from (f"{', ' if index else ''}{feature}: ", part)
            yield "]"
        case Collection(organization=organization):
            yield from _joined(value.members, ", ", *_BRACKETS[organization])
        case Merge(organization=organization):
            yield from _joined(value.operands, " ⊕ ", *_BRACKETS[organization])
        case Alternation(options=[]):
            yield "an impossible value"
        case Alternation():
            yield from _joined(value.options, " | ", "(", ")")
        case Conjunction():
            yield from _joined(value.conjuncts, " & ", "(", ")")
        case Negation():
            yield from ("not ", value.negated)
        case Comparison():
            yield from (f"{value.relation} ", value.reference)
        case _:
            yield _leaf(value)


def _joined(parts: Iterable[Value], between: str, start: str, end: str) -> Iterator[Value | str]:
    yield start
    for index, part in enumerate(parts):
        yield from (between if index else "", part)
    yield end


def _leaf(value: Value) -> str:
    match value:
        case Symbol(name=name):
            return name or "''"
        case String(text=text):
            return json.dumps(text, ensure_ascii=False)
        case Binary(truth=truth):
            return "+" if truth else "-"
        case Numeric():
            return _numbers(value)
        case Absent():
            return "no value"
        case Default():
            return "the default"
    return "any value"


def _numbers(value: Numeric) -> str:
    low = "" if value.low is None else number_text(value.low) + "<" * value.excludes_low
    high = "" if value.high is None else "<" * value.excludes_high + number_text(value.high)
    if low and low == high:
        return low
    return f"{'whole ' * value.integral}{low}..{high}"
