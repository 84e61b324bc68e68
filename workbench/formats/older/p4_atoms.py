"""The simple values of TEI P4, each with the meaning that its `rel` gives it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

from workbench.formats.older.elements import new_element, without
from workbench.formats.tei import p5
from workbench.formats.tei.markup import Element
from workbench.formats.tei.reader import Handler, Reader
from workbench.model.values import (
    Absent,
    Alternation,
    Binary,
    Comparison,
    Conjunction,
    Default,
    Negation,
    Numeric,
    String,
    Structure,
    Symbol,
    Unspecified,
    Value,
)

_ORDERINGS: dict[str, Literal["<", "<=", ">", ">="]] = {
    "lt": "<",
    "le": "<=",
    "gt": ">",
    "ge": ">=",
}
_UNDERSTOOD = ("rel", "value", "valueTo", "type", "unit", "per")


def read_relation(reader: Reader, element: Element, *allowed: str) -> str:
    """The `rel` of an element. The first of those allowed is the default."""
    written = element.get("rel").lower() or allowed[0]
    if written in allowed:
        return written
    reader.error(
        f"rel={written!r} has no meaning on <{element.tag}>, which takes {', '.join(allowed)}; "
        f"it is read as {allowed[0]}",
        element,
    )
    return allowed[0]


def lacking(empty: Value, *parts: Value) -> Value:
    """Any string or collection of the same kind as `empty` that contains none of the parts."""
    excluded = (Negation(Comparison("contains", part)) for part in parts)
    return Conjunction([Comparison("contains", empty), *excluded])


def _noted(read: Handler) -> Handler:
    """Put the element's place and id on the whole value, whatever `rel` has made of it."""

    def read_noted(reader: Reader, element: Element) -> Value:
        value = read(reader, element)
        value.source, value.notes = element.source, reader.notes(element, *_UNDERSTOOD)
        return value

    return read_noted


def _negatable(read: Handler) -> Handler:
    def read_negatable(reader: Reader, element: Element) -> Value:
        value = read(reader, _bare(element))
        return Negation(value) if read_relation(reader, element, "eq", "ne") == "ne" else value

    return read_negatable


def _bare(element: Element) -> Element:
    return without(element, *(element.attributes.keys() - {"value"}))


def _constant(make: Callable[[], Value]) -> Handler:
    def read_constant(reader: Reader, element: Element) -> Value:
        if "rel" in element.attributes:
            read_relation(reader, element, "eq")
        if reader.values(element):
            reader.error(f"<{element.tag}> is empty; its content is left out", element)
        return make()

    return read_constant


def _read_string(reader: Reader, element: Element) -> Value:
    string = p5.read_string(reader, _bare(element))
    match read_relation(reader, element, "eq", "ne", "sb", "ns", *_ORDERINGS):
        case "eq":
            return string
        case "ne":
            return Negation(string)
        case "sb":
            return Comparison("contains", string)
        case "ns":
            return lacking(String(""), string)
        case ordering:
            return Comparison(_ORDERINGS[ordering], string)


def _read_number(reader: Reader, element: Element) -> Value:
    """An `nbr`, or an `msr` or a `rate`, which is a structure around its number."""
    kind = element.get("type", "real").lower()
    if kind not in ("int", "real"):
        reader.error(f"type={kind!r} is neither int nor real; it is read as real", element)
    numeric = new_element(
        "numeric",
        element,
        value=element.get("value") or element.text,
        max=element.get("valueTo"),
        trunc=str(kind == "int"),
    )
    given = p5.read_numeric(reader, numeric)
    relation = read_relation(reader, element, "eq", "ne", *_ORDERINGS)
    if not isinstance(given, Numeric):
        return given
    if relation == "eq":
        return _measured(given, element)
    if given.low != given.high:
        compared = Comparison(_ORDERINGS.get(relation, "!="), Numeric(given.low, given.high))
        integers = Conjunction([compared, Numeric(None, None, integral=True)])
        return _measured(integers if given.integral else compared, element)
    if relation == "ne":
        return Negation(_measured(given, element))
    if relation in ("lt", "le"):
        number = Numeric(None, given.high, given.integral, excludes_high=relation == "lt")
    else:
        number = Numeric(given.low, None, given.integral, excludes_low=relation == "gt")
    return _measured(number, element)


def _measured(number: Value, element: Element) -> Value:
    if element.tag == "nbr":
        return number
    scale = {name: Symbol(element.get(name)) for name in ("unit", "per") if element.get(name)}
    return Structure(element.tag, {"value": number, **scale})


_HANDLERS: dict[str, Handler] = {
    "sym": _negatable(p5.read_symbol),
    "dft": _negatable(_constant(Default)),
    "default": _negatable(_constant(Default)),
    "str": _read_string,
    "nbr": _read_number,
    "msr": _read_number,
    "rate": _read_number,
    "plus": _constant(lambda: Binary(True)),
    "minus": _constant(lambda: Binary(False)),
    "any": _constant(Unspecified),
    "none": _constant(Absent),
    "uncertain": _constant(lambda: Alternation([Unspecified(), Absent()])),
}

ATOMS = {tag: _noted(handler) for tag, handler in _HANDLERS.items()}
