"""The `fs` of TEI P4, which may hold alternations of features: `fAlt`, and `alt` with `join`."""

from __future__ import annotations

from workbench.formats.older.elements import new_element, set_attributes, targets_of, without
from workbench.formats.older.p4_atoms import read_relation
from workbench.formats.tei import p5
from workbench.formats.tei.markup import Element, Markup
from workbench.formats.tei.reader import Reader
from workbench.formats.tei.reserved import DECODERS
from workbench.model.values import (
    Alternation,
    Comparison,
    Conjunction,
    Negation,
    Structure,
    Unspecified,
    Value,
)

_CHOICES = ("fAlt", "alt")


def read_structure(reader: Reader, element: Element) -> Value:
    if element.get("type") in DECODERS:
        return p5.read_structure(reader, element)
    plain = without(element, "rel", "fVal")
    plain.children = [child for child in element.children if child.tag not in _CHOICES]
    features, others = _sort_pointers(reader, element)
    set_attributes(plain, feats=" ".join(features))
    structure = p5.read_structure(reader, plain)
    assert isinstance(structure, Structure)
    parts = [reader.copy(pointer, element) for pointer in (*element.get("fVal").split(), *others)]
    parts += [reader.value(child) for child in element.children if child.tag in _CHOICES]
    value = _combine(structure, parts)
    relation = read_relation(reader, element, "sb", "ns", "eq", "ne")
    if relation in ("eq", "ne"):
        value = Comparison("exactly", value)
    if relation in ("ns", "ne"):
        value = Negation(value)
    if value is not structure:
        value.source, value.notes, structure.notes = element.source, structure.notes, None
    return value


def _sort_pointers(reader: Reader, element: Element) -> tuple[list[str], list[str]]:
    """What `feats` names, with each `join` taken apart: the features, and all else."""
    features: list[str] = []
    others: list[str] = []
    joins = set()
    pending = element.get("feats").split()[::-1]
    while pending:
        pointer = pending.pop()
        target, _ = reader.locate(pointer, element) or (None, None)
        if target is None or target.tag not in ("join", "fs", *_CHOICES):
            features.append(pointer)
        elif target.tag != "join":
            others.append(pointer)
        elif target not in joins:
            joins.add(target)
            file = pointer.rpartition("#")[0]
            for part in reversed(targets_of(target)):
                pending.append(f"{file}#{part.removeprefix('#')}" if file else part)
    return features, others


def _combine(structure: Structure, parts: list[Value]) -> Value:
    """One value that is the structure and all the parts, and a plain structure if it can be."""
    conjuncts = []
    for part in map(_factored, parts):
        if (
            isinstance(part, Structure)
            and part.features.keys().isdisjoint(structure.features)
            and None in (part.type, structure.type)
        ):
            structure.type = structure.type or part.type
            structure.features.update(part.features)
        else:
            conjuncts.append(part)
    if structure.type or structure.features or not conjuncts:
        conjuncts.insert(0, structure)
    return conjuncts[0] if len(conjuncts) == 1 else Conjunction(conjuncts)


def _factored(value: Value) -> Value:
    """An alternation within one feature, as that feature with an alternation of values."""
    if not isinstance(value, Alternation) or (name := _sole_feature(value.options)) is None:
        return value
    values = [part for option in value.options for part in option.parts()]
    alternation = Alternation(values, source=value.source, notes=value.notes)
    return Structure(None, {name: alternation}, source=value.source)


def _sole_feature(options: list[Value]) -> str | None:
    shapes = {
        tuple(option.features) if isinstance(option, Structure) and not option.type else ()
        for option in options
    }
    names = shapes.pop() if len(shapes) == 1 else ()
    return names[0] if len(names) == 1 else None


def read_feature_alternation(reader: Reader, element: Element) -> Value:
    reader.expect_no_text(element)
    options = [
        new_element("fs", one, [one]) if one.tag != "fs" else one for one in element.children
    ]
    return _alternation(reader, element, options)


def read_stand_off_alternation(reader: Reader, element: Element) -> Value:
    options = []
    for pointer in targets_of(element):
        target, _ = reader.locate(pointer, element) or (None, None)
        if target is not None and target.tag in ("f", "join"):
            options.append(new_element("fs", element, feats=pointer))
        else:
            options.append(new_element("any", element, copyOf=pointer))
    return _alternation(reader, element, options)


def read_join(reader: Reader, element: Element) -> Value:
    joined = without(element, "targets", "target")
    joined.tag = "fs"
    set_attributes(joined, feats=" ".join(targets_of(element)))
    return reader.value(joined)


def _alternation(reader: Reader, element: Element, options: list[Element]) -> Value:
    values = [reader.value(option) for option in options]
    if not values:
        reader.error("an alternation is empty; it is read as any value", element)
        return Unspecified(source=element.source)
    # The values of one feature exclude each other without being told to.
    if element.get("mutExcl").upper() == "Y" and _sole_feature(values) is None:
        reader.files.count_copies(len(options) * sum(1 for _ in element.iter()), element)
        values = [
            Conjunction(
                [value, *(Negation(reader.value(one)) for one in options if one is not own)]
            )
            for own, value in zip(options, values, strict=True)
        ]
    notes = reader.notes(element, "mutExcl", "targets", "target")
    return Alternation(values, source=element.source, notes=notes)


def read_value_alternation(reader: Reader, element: Element) -> Value:
    """A `vAlt`, whose `mutExcl` says something only among the members of a collection."""
    return p5.read_alternation(reader, without(element, "mutExcl"))


def chooses_among_values(alt: Element, markup: Markup) -> bool:
    """Whether an `alt` is about features or their values, and not about the text."""
    targets = [markup.ids.get(pointer.removeprefix("#")) for pointer in targets_of(alt)]
    return any(one is None or one.tag in ("f", "join", "sym", *p5.VALUES) for one in targets)
