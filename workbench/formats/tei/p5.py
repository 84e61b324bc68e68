"""The vocabulary of TEI P5 and ISO 24610-1:2006."""

from __future__ import annotations

from fractions import Fraction
from math import trunc
from unicodedata import normalize

from workbench.formats.tei.markup import Element
from workbench.formats.tei.names import unescape
from workbench.formats.tei.numbers import read_number
from workbench.formats.tei.reader import Dialect, Handler, Reader
from workbench.formats.tei.reserved import DECODERS
from workbench.model.documents import UNTYPED_TEXT
from workbench.model.scalars import constant
from workbench.model.values import (
    Alternation,
    Binary,
    Collection,
    Conjunction,
    Default,
    Merge,
    Negation,
    Numeric,
    Organization,
    String,
    Structure,
    Symbol,
    Unspecified,
    Value,
)

TRUTHS = {"true": True, "1": True, "false": False, "0": False}
ORGANIZATIONS: dict[str, Organization] = {
    "list": "list",
    "set": "set",
    "bag": "bag",
    "multiset": "bag",
}
_UNTYPED = {UNTYPED_TEXT: "true"}


def read_structure(reader: Reader, element: Element) -> Value:
    written_type = element.get("type")
    if written_type in DECODERS:
        return DECODERS[written_type](reader, element)
    structure = Structure(unescape(written_type) if written_type else None, source=element.source)
    if len(element.attributes) > bool(written_type):
        structure.notes = reader.notes(element, "type", "feats")
        for pointer in element.get("feats").split():
            _add_copied_feature(reader, structure, pointer, element)
    reader.expect_no_text(element)
    for child in element.children:
        add_feature(reader, structure, child)
    return structure


def add_feature(reader: Reader, structure: Structure, element: Element) -> None:
    """Read an `f` into a structure."""
    attributes = element.attributes
    if element.tag != "f":
        reader.error(f"a <{element.tag}> stands where a feature should; it is left out", element)
    elif "copyOf" in attributes:
        _add_copied_feature(reader, structure, element.get("copyOf"), element)
    elif not (written_name := attributes.get("name", "").strip()):
        reader.error("a feature has no name; it is left out", element)
    else:
        name = unescape(written_name)
        value = reader.feature_value(element)
        if name in structure.features:
            value = _combine_repeated(reader, structure.features[name], value, element)
        structure.features[name] = value
        if len(attributes) > 1:
            notes = reader.notes(element, "name", "fVal", "org", "rel", "value")
            _note_feature(structure, name, notes)


def _note_feature(structure: Structure, name: str, notes: dict[str, str] | None) -> None:
    if notes:
        if structure.feature_notes is None:
            structure.feature_notes = {}
        structure.feature_notes[name] = {**structure.feature_notes.get(name, {}), **notes}


def _add_copied_feature(
    reader: Reader, structure: Structure, pointer: str, origin: Element
) -> None:
    position = reader.position()
    target = reader.enter(pointer, origin)
    while target is not None and "copyOf" in target.attributes:
        target = reader.enter(target.get("copyOf"), target)
    if target is not None and target.tag == "f":
        add_feature(reader, structure, target)
    else:
        if target is not None:
            reader.error(f"{pointer!r} points at a <{target.tag}>, which is no feature", origin)
        notes = structure.notes or {}
        structure.notes = {**notes, "feats": f"{notes.get('feats', '')} {pointer}".strip()}
    reader.return_to(position)
    if target is not None and origin.tag == "f":
        own = reader.notes(origin, "name", "copyOf")
        _note_feature(structure, unescape(target.get("name")), own)


def _combine_repeated(reader: Reader, first: Value, second: Value, element: Element) -> Value:
    """Both descriptions hold. Different atoms can't, so they are kept as a list."""
    repeated = f"the feature {element.get('name')!r} is repeated"
    is_list = isinstance(first, Collection) and first.organization == "list"
    if not (constant(second) and (is_list or constant(first))):
        reader.warn(f"{repeated}; its values are unified", element)
        return Conjunction([first, second], source=first.source)
    if constant(first) == constant(second):
        reader.warn(f"{repeated} with the same value", element)
        return first
    reader.warn(f"{repeated}; its values are read as a list", element)
    if not isinstance(first, Collection):
        first = Collection("list", [first], source=first.source)
    first.members.append(second)
    return first


def read_feature_value(reader: Reader, element: Element) -> Value:
    content = read_content(reader, element)
    if "value" in element.attributes:  # as GrAF, the format of ISO 24612, has it
        written = _read_text(reader, element.get("value"), element) or [Symbol("")]
        content = as_one([*written, *filter(None, [content])], element)
    if "fVal" not in element.attributes:
        return content or Unspecified(source=element.source)
    copies = [reader.copy(pointer, element) for pointer in element.get("fVal").split()]
    copy = as_one(copies, element)
    if copy and content:
        return Conjunction([copy, content], source=element.source)
    return copy or content or Unspecified(source=element.source)


def read_content(reader: Reader, element: Element) -> Value | None:
    """What stands inside an element that holds one value: several are a list, text a symbol."""
    children = element.children
    if len(children) == 1 and not element.text.strip() and not children[0].tail.strip():
        return reader.value(children[0])
    values = _read_text(reader, element.text, element)
    for child in children:
        values += reader.value(child), *_read_text(reader, child.tail, element)
    return as_one(values, element)


def _read_text(reader: Reader, text: str, element: Element) -> list[Value]:
    name = normalize("NFC", " ".join(text.split()))
    if not name:
        return []
    reader.has_bare_text = True
    return [Symbol(name, source=element.source, notes=_UNTYPED)]


def as_one(values: list[Value], element: Element) -> Value | None:
    if len(values) > 1:
        return Collection("list", values, source=element.source)
    return values[0] if values else None


def _notes(reader: Reader, element: Element, attribute: str = "value") -> dict[str, str] | None:
    if len(element.attributes) > (attribute in element.attributes):
        return reader.notes(element, attribute)
    return None


def _written_value(reader: Reader, element: Element) -> str:
    """The `value` attribute, which some encoders write as content instead."""
    if "value" not in element.attributes:
        return element.all_text().strip()
    if element.children or element.text.strip():
        reader.warn(f"the content of a <{element.tag}> with a value is ignored", element)
    return element.attributes["value"].strip()


def _unreadable(reader: Reader, message: str, element: Element) -> Value:
    reader.error(f"{message}; it is read as any value", element)
    return Unspecified(source=element.source)


def read_symbol(reader: Reader, element: Element) -> Value:
    written = _written_value(reader, element)
    if not written:
        reader.warn("a symbol is empty", element)
    return Symbol(unescape(written), source=element.source, notes=_notes(reader, element))


def read_string(reader: Reader, element: Element) -> Value:
    text = element.all_text() if element.children else element.text
    text = normalize("NFC", text or element.attributes.get("value", ""))
    return String(text, source=element.source, notes=_notes(reader, element))


def read_binary(reader: Reader, element: Element) -> Value:
    written = _written_value(reader, element)
    truth = TRUTHS.get(written.lower())
    if truth is None:
        return _unreadable(reader, f"{written!r} is neither true nor false", element)
    return Binary(truth, source=element.source, notes=_notes(reader, element))


def read_flag(reader: Reader, element: Element, name: str, default: bool) -> bool:
    """A boolean attribute."""
    written = element.get(name)
    if written and written.lower() not in TRUTHS:
        reader.error(f"{name}={written!r} is neither true nor false", element)
    return TRUTHS.get(written.lower(), default)


def read_numeric(reader: Reader, element: Element) -> Value:
    lowest = _written_value(reader, element)
    highest = element.get("max")
    try:
        low = None if lowest == "-INF" and highest else read_number(lowest)
        high = None if highest in ("INF", "+INF") else read_number(highest) if highest else low
    except ValueError as error:
        return _unreadable(reader, str(error), element)
    if low is not None and high is not None and high < low:
        return _unreadable(reader, f"the range from {lowest} to {highest} is empty", element)
    integral = read_flag(reader, element, "trunc", False)
    if integral:
        low, high = (None if end is None else Fraction(trunc(end)) for end in (low, high))
    notes = reader.notes(element, "value", "max", "trunc")
    return Numeric(low, high, integral, source=element.source, notes=notes)


def read_organization(reader: Reader, element: Element) -> Organization:
    written = element.get("org", "list")
    if written.lower() not in ORGANIZATIONS:
        reader.error(f"org={written!r} is not set, bag or list; it is read as list", element)
    return ORGANIZATIONS.get(written.lower(), "list")


def read_collection(reader: Reader, element: Element) -> Value:
    return collection_of(reader.values(element), reader, element)


def collection_of(members: list[Value], reader: Reader, element: Element) -> Value:
    """The members that an element holds, or points at; if it does both, the two are unified."""
    organization = read_organization(reader, element)
    pointers = element.get("feats").split() + element.get("fVal").split()
    copies = [reader.copy(pointer, element) for pointer in pointers]
    value: Value = Collection(organization, members or copies, source=element.source)
    if members and copies:
        value = Conjunction([value, Collection(organization, copies)], source=element.source)
    value.notes = reader.notes(element, "org", "feats", "fVal")
    return value


def read_merge(reader: Reader, element: Element) -> Value:
    organization, notes = read_organization(reader, element), _notes(reader, element, "org")
    return Merge(organization, reader.values(element), source=element.source, notes=notes)


def read_alternation(reader: Reader, element: Element) -> Value:
    options = reader.values(element)
    if not options:
        return _unreadable(reader, "an alternation is empty", element)
    return Alternation(options, source=element.source, notes=reader.notes(element))


def read_negation(reader: Reader, element: Element) -> Value:
    negated = read_content(reader, element)
    if negated is None:
        return _unreadable(reader, "a negation is empty", element)
    return Negation(negated, source=element.source, notes=reader.notes(element))


def read_default(reader: Reader, element: Element) -> Value:
    return Default(source=element.source, notes=reader.notes(element))


def read_label(reader: Reader, element: Element) -> Value:
    content = read_content(reader, element)
    if not (name := element.get("name")):
        reader.error("a vLabel has no name, so it shares nothing", element)
        return content or Unspecified(source=element.source)
    label = reader.label(name, element)
    if content is not None:
        label.descriptions.append(content)
    label.notes = label.notes or _notes(reader, element, "name")
    return label


VALUES: dict[str, Handler] = {
    "fs": read_structure,
    "symbol": read_symbol,
    "string": read_string,
    "binary": read_binary,
    "numeric": read_numeric,
    "vColl": read_collection,
    "vMerge": read_merge,
    "vAlt": read_alternation,
    "vNot": read_negation,
    "vLabel": read_label,
    "default": read_default,
}

P5 = Dialect("P5", lambda _markup: True, VALUES, read_feature_value)
