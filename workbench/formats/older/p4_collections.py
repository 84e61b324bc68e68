"""The value of an `f` in TEI P4, where the feature itself says how its values are organized."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, combinations, product

from workbench.formats.older.elements import new_element, targets_of
from workbench.formats.older.p4_atoms import lacking, read_relation
from workbench.formats.tei import p5
from workbench.formats.tei.markup import Element
from workbench.formats.tei.reader import Reader
from workbench.model.values import (
    Absent,
    Alternation,
    Collection,
    Comparison,
    Conjunction,
    Default,
    Negation,
    Organization,
    Unspecified,
    Value,
)

_SPEAK_OF_THE_FEATURE = ("none", "dft", "default", "uncertain")
"""Alone in an `f`, these are not the one member of a collection."""


def read_feature_value(reader: Reader, element: Element, *, empty_is_default: bool) -> Value:
    parts = [child for child in element.children if not is_among_features(reader, child)]
    pointers = element.get("fVal").split()
    relation = read_relation(reader, element, "eq", "ne", "sb", "ns")
    organization = element.get("org").lower()
    value: Value
    if not parts and not pointers and not element.text.strip():
        value = Default() if empty_is_default and relation != "sb" else Unspecified()
        value.source = element.source
    elif organization in ("", "single"):
        value = _read_single(reader, element, parts, pointers)
    else:
        reader.expect_no_text(element)
        copies = [new_element("any", element, copyOf=pointer) for pointer in pointers]
        parts = copies + parts
        if len(parts) > 1 or (
            parts and _original(reader, parts[0]).tag not in _SPEAK_OF_THE_FEATURE
        ):
            return _read_organized(reader, element, parts, relation)
        value = reader.value(parts[0]) if parts else Unspecified()
    return Negation(value, source=element.source) if relation in ("ne", "ns") else value


def is_among_features(reader: Reader, element: Element) -> bool:
    """Whether this is an `alt` of features: stand-off, so that it may be put anywhere."""
    pointers = targets_of(element) if element.tag == "alt" else ()
    found = (reader.locate(pointer, element) for pointer in pointers)
    return any(target and target[0].tag in ("f", "fAlt", "join") for target in found)


def _read_single(
    reader: Reader, element: Element, parts: list[Element], pointers: list[str]
) -> Value:
    if element.get("org") and any(part.tag == "null" for part in parts):
        reader.error("<null> has no meaning with org='single'; it is read as a list", element)
    if element.get("org") and len(parts) + len(pointers) > 1:
        reader.warn("a feature with org='single' has several values; the first counts", element)
        parts, pointers = ([], pointers[:1]) if pointers else (parts[:1], [])
    if not pointers and len(parts) == len(element.children):
        return p5.read_feature_value(reader, element)
    single = new_element("f", element, parts, fVal=" ".join(pointers))
    return p5.read_feature_value(reader, single)


def read_null(reader: Reader, element: Element) -> Value:
    """A `null` in a library, or in a feature that does not say what it is organized as."""
    return Collection("list", source=element.source, notes=reader.notes(element))


def _original(reader: Reader, part: Element) -> Element:
    """The element that a part is, or is a copy of."""
    found = reader.locate(part.get("copyOf"), part) if "copyOf" in part.attributes else None
    return found[0] if found else part


def _read_organized(reader: Reader, element: Element, parts: list[Element], relation: str) -> Value:
    organization = p5.read_organization(reader, element)
    options: list[Value] = []
    for choice in product(*(_ways(reader, part) for part in parts)):
        members = list(chain.from_iterable(choice))
        if options:
            reader.files.count_copies(1 + sum(1 for part in members for _ in part.iter()), element)
        if len(members) == 1 and members[0].tag in _SPEAK_OF_THE_FEATURE:
            options.append(reader.value(members[0]))
        else:
            values = [reader.value(member) for member in members]
            options.append(Collection(organization, values, source=element.source))
    value = _related(options, organization, relation)
    value.source = element.source
    return value


def _ways(reader: Reader, part: Element) -> Iterator[tuple[Element, ...]]:
    """The members that one value of a collection may stand for: none, one or several."""
    original = _original(reader, part)
    options = original.children if original.tag == "vAlt" else []
    is_inclusive = original.get("mutExcl").upper() == "N"
    if original.tag == "null":
        yield ()
    elif options and (is_inclusive or any(one.tag in ("null", "none") for one in options)):
        for size in range(1, len(options) + 1 if is_inclusive else 2):
            for chosen in combinations(options, size):
                reader.files.count_copies(size, part)
                yield tuple(option for option in chosen if option.tag != "null")
    else:
        yield (part,)


def _related(options: list[Value], organization: Organization, relation: str) -> Value:
    """The values in a relation to one of the collections."""
    if relation == "ns":
        if any(isinstance(one, Collection) and not one.members for one in options):
            return Absent()  # Every collection contains the empty one.
        return lacking(Collection(organization), *options)
    if relation == "sb":
        options = [Comparison("contains", option) for option in options]
    given = options[0] if len(options) == 1 else Alternation(options)
    if relation == "ne":
        return Conjunction([Comparison("contains", Collection(organization)), Negation(given)])
    return given
