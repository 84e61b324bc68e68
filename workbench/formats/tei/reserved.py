"""The types of `fs` that stand for values which P5 has no element for, and how they are read.

docs/tei.md lists them; `value_writer` writes them.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, get_args, get_type_hints

from workbench.formats.tei.names import RESERVED_PREFIX, unescape
from workbench.formats.tei.numbers import read_number
from workbench.model.values import (
    Absent,
    Alternation,
    Comparison,
    Conjunction,
    Numeric,
    String,
    Unspecified,
    Value,
)

if TYPE_CHECKING:
    from workbench.formats.tei.markup import Element
    from workbench.formats.tei.reader import Handler, Reader

ABSENT = f"{RESERVED_PREFIX}absent"
ALL_OF = f"{RESERVED_PREFIX}all-of"
COMPARISON = f"{RESERVED_PREFIX}comparison"
ONE_OF = f"{RESERVED_PREFIX}one-of"
RANGE = f"{RESERVED_PREFIX}range"
STRING = f"{RESERVED_PREFIX}string"
VALUE = f"{RESERVED_PREFIX}value"
NO_FEATURE = f"{RESERVED_PREFIX}none"
"""Names the `fDecl` of a type without features, because an `fsDecl` must have one."""

RELATIONS = get_args(get_type_hints(Comparison)["relation"])

_Parts = dict[str, "Element"]


def _absent(_reader: Reader, _parts: _Parts) -> Value:
    return Absent()


def _all_of(reader: Reader, parts: _Parts) -> Value:
    return Conjunction(reader.values(parts["values"]))


def _one_of(reader: Reader, parts: _Parts) -> Value:
    return Alternation(reader.values(parts["values"]))


def _comparison(reader: Reader, parts: _Parts) -> Value:
    relation: Any = parts["relation"].get("value")
    if relation not in RELATIONS:
        raise ValueError(f"{relation!r} is not a relation")
    return Comparison(relation, reader.value(parts["reference"]))


def _range(_reader: Reader, parts: _Parts) -> Value:
    def end(inclusive: str, exclusive: str) -> Fraction | None:
        element = parts.get(inclusive) or parts.get(exclusive)
        return read_number(element.get("value")) if element else None

    integral = "integral" in parts and parts["integral"].get("value") in ("true", "1")
    return Numeric(
        end("from", "above"), end("to", "below"), integral, "above" in parts, "below" in parts
    )


def _string(_reader: Reader, parts: _Parts) -> Value:
    return String(unescape(parts["escaped"].get("value")))


def _value(reader: Reader, parts: _Parts) -> Value:
    return reader.value(parts["value"])


def _handler(decode: Callable[[Reader, _Parts], Value]) -> Handler:
    def read(reader: Reader, element: Element) -> Value:
        parts = {
            child.get("name"): child.children[0] for child in element.children if child.children
        }
        try:
            value = decode(reader, parts)
        except (KeyError, ValueError) as error:
            cause = f"it lacks the feature {error}" if isinstance(error, KeyError) else error
            reader.error(f"cannot read this {element.get('type')}: {cause}", element)
            value = Unspecified()
        value.source = element.source
        if decode is not _value:
            value.notes = reader.notes(element, "type")
        return value

    return read


DECODERS: dict[str, Handler] = {
    ABSENT: _handler(_absent),
    ALL_OF: _handler(_all_of),
    COMPARISON: _handler(_comparison),
    ONE_OF: _handler(_one_of),
    RANGE: _handler(_range),
    STRING: _handler(_string),
    VALUE: _handler(_value),
}
