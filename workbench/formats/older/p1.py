"""The feature structures of TEI P1, and its units and levels, which stand for such structures."""

from __future__ import annotations

from collections.abc import Callable
from unicodedata import normalize

from workbench.formats.older import p1_markup
from workbench.formats.older.p4_atoms import ATOMS
from workbench.formats.older.vocabulary import STRUCTURE_NAMES
from workbench.formats.tei import p5
from workbench.formats.tei.markup import Element
from workbench.formats.tei.reader import Dialect, Handler, Reader
from workbench.model.values import (
    Alternation,
    Collection,
    Conjunction,
    Negation,
    String,
    Structure,
    Symbol,
    Unspecified,
    Value,
)

_FEATURES = ("feature", "level")


def _read_structure(reader: Reader, element: Element) -> Value:
    """An `f.struct` or a `unit`. One that holds only characters is a symbol."""
    if element.tag == "f.struct" and p1_markup.is_atomic(element):
        return Symbol(_text_of(element))
    reader.expect_no_text(element)
    names = [_text_of(child) for child in element.children if child.tag in STRUCTURE_NAMES]
    features = [child for child in element.children if child.tag not in STRUCTURE_NAMES]
    return _structure(reader, " ".join(names) or element.get("type") or None, features)


def _read_lone_feature(reader: Reader, element: Element) -> Value:
    """A feature in a set or a list, or one that is pointed at: a structure that has only it."""
    return _structure(reader, None, [element])


def _structure(reader: Reader, type_name: str | None, features: list[Element]) -> Structure:
    values: dict[str, list[Value]] = {}
    notes: dict[str, dict[str, str]] = {}
    for position, feature in enumerate(features, 1):
        if feature.tag not in _FEATURES:
            message = f"a <{feature.tag}> stands where a feature should; it is left out"
            reader.error(message, feature)
            continue
        names = [_text_of(child) for child in feature.children if child.tag == "f.name"]
        name = " ".join(names) or feature.get("type") or f"_{position}"
        if name in values:
            reader.warn(f"the feature {name!r} is repeated; its values are read as a list", feature)
        values.setdefault(name, []).append(reader.feature_value(feature))
        if own := reader.notes(feature, "type"):
            notes.setdefault(name, own)
    joined = {
        name: found[0] if len(found) == 1 else Collection("list", found)
        for name, found in values.items()
    }
    return Structure(type_name, joined, feature_notes=notes or None)


def _read_feature_value(reader: Reader, element: Element) -> Value:
    if element.tag == "level" and p1_markup.is_atomic(element):
        return Symbol(_text_of(element), source=element.source)
    content = Element(element.tag, {}, element.source)
    content.text = element.text
    restrictions = []
    for child in element.children:
        if child.tag == "f.restriction":
            restrictions += reader.values(child)
        if child.tag in ("f.name", "f.restriction"):
            content.text += child.tail
        else:
            content.children.append(child)
    value = p5.read_content(reader, content) or Unspecified(source=element.source)
    return Conjunction([value, *restrictions], source=element.source) if restrictions else value


def _text_of(element: Element) -> str:
    return normalize("NFC", element.prose())


def _operator(make: Callable[[list[Value]], Value]) -> Handler:
    def read_operator(reader: Reader, element: Element) -> Value:
        if operands := reader.values(element):
            return make(operands)
        reader.error(f"<{element.tag}> is empty; it is read as any value", element)
        return Unspecified()

    return read_operator


def _negation(operands: list[Value]) -> Value:
    return Negation(operands[0] if len(operands) == 1 else Collection("list", operands))


def _shareable(read: Handler) -> Handler:
    """An element with an id is read once in a structure, however many `f.ptr` lead to it."""

    def read_noted(reader: Reader, element: Element) -> Value:
        value = read(reader, element)
        value.source, value.notes = element.source, reader.notes(element, "type")
        return value

    def read_shared(reader: Reader, element: Element) -> Value:
        if element.id is None:
            return read_noted(reader, element)
        label = reader.label(str(id(element)), element)
        if not label.descriptions:
            label.descriptions.append(label)  # Marks it as begun, for a pointer back to it.
            reader.files.count_copies(1 + len(element.children) + len(element.text) // 100, element)
            label.descriptions[0] = read_noted(reader, element)
        return label

    return read_shared


def _read_pointer(reader: Reader, element: Element) -> Value:
    pointer = element.get("target")
    target: Element | None = element
    followed = set()
    while target is not None and target.tag == "f.ptr" and target not in followed:
        followed.add(target)
        target, _ = reader.locate(target.get("target"), target) or (None, None)
    if target is not None and target.tag in _HANDLERS:
        return reader.value(target)
    if target is not None:
        reader.error(f"{pointer!r} leads to a <{target.tag}>, which is no value", element)
    return Unspecified(source=element.source, notes={"fVal": pointer})


_HANDLERS: dict[str, Handler] = {
    "f.struct": _read_structure,
    "unit": _read_structure,
    "plus": ATOMS["plus"],
    "minus": ATOMS["minus"],
    "word": lambda _reader, element: String(_text_of(element)),
    "f.set": lambda reader, element: Collection("set", reader.values(element)),
    "f.list": lambda reader, element: Collection("list", reader.values(element)),
    "f.s.AND": _operator(Conjunction),
    "f.s.OR": _operator(Alternation),
    "f.s.NOT": _operator(_negation),
}

VALUES: dict[str, Handler] = {
    **{tag: _shareable(handler) for tag, handler in _HANDLERS.items()},
    **dict.fromkeys(_FEATURES, _read_lone_feature),
    "f.ptr": _read_pointer,
}

P1 = Dialect(
    "P1",
    p1_markup.is_p1,
    VALUES,
    _read_feature_value,
    structures=frozenset(VALUES.keys() - {"plus", "minus", "word", "f.ptr"}),
    libraries={},
    upgrade=p1_markup.upgrade,
)
