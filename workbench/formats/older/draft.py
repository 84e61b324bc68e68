"""What the ISO 24610-1 committee draft has of its own: `var`, `coll`, and `vColl` as a merge."""

from __future__ import annotations

from workbench.formats.older.elements import new_element, rename_attributes, set_attributes, without
from workbench.formats.tei import p5
from workbench.formats.tei.markup import Element, Markup
from workbench.formats.tei.reader import Reader
from workbench.model.values import Value

TAGS = {"var", "coll", "stringVal"}

_TRUTHS = {"yes": "true", "no": "false", "plus": "true", "minus": "false"}
_TRUTH_ATTRIBUTES = {"binary": "value", "numeric": "trunc"}
_RENAMED = {"fval": "fVal", "lang": "xml:lang"}
_HOLDERS = ("f", "fvLib", "vAlt", "vNot", "vColl", "vRange", "vDefault")


def has_own_markup(markup: Markup) -> bool:
    """Whether a file without a namespace uses what only the draft allows."""
    if "" not in markup.namespaces or not markup.tags.isdisjoint({"vLabel", "vMerge"}):
        return False
    return any(map(_is_own, markup.root.iter()))


def _is_own(element: Element) -> bool:
    if element.tag in _TRUTH_ATTRIBUTES:
        return element.get(_TRUTH_ATTRIBUTES[element.tag]) in _TRUTHS
    if element.tag == "fs":
        return "fVal" in element.attributes or "fval" in element.attributes
    if element.tag == "f" and "value" in element.attributes:
        return True
    return element.tag in _HOLDERS and any(
        child.tag in TAGS or child.tag == "value" for child in element.children
    )


def upgrade(markup: Markup) -> None:
    """Respell what P5 only spells differently."""
    merges = markup.tags.isdisjoint({"vLabel", "vMerge"}) and (
        "" in markup.namespaces or not markup.tags.isdisjoint(TAGS)
    )
    for element in markup.root.iter():
        rename_attributes(element, _RENAMED)
        if element.tag == "vColl" and merges:
            element.tag = "vMerge"
        elif element.tag == "f":
            _upgrade_feature(element)
        elif (name := _TRUTH_ATTRIBUTES.get(element.tag)) and element.get(name) in _TRUTHS:
            set_attributes(element, **{name: _TRUTHS[element.get(name)]})


def _upgrade_feature(feature: Element) -> None:
    """Section 4.4.3 also shows a name as an element, and a value as an attribute or `value`."""
    for child in list(feature.children):
        if child.tag == "name" and "name" not in feature.attributes:
            set_attributes(feature, name=child.prose())
            feature.children.remove(child)
        elif child.tag == "value" and not child.children:
            child.tag = "str" if child.get("type") == "str" else "sym"
    if "value" in feature.attributes:
        feature.children.append(new_element("sym", feature, value=feature.get("value")))
        feature.attributes = without(feature, "value").attributes


def read_variable(reader: Reader, element: Element) -> Value:
    label = without(element)
    rename_attributes(label, {"label": "name"})
    return p5.read_label(reader, label)


def read_collection(reader: Reader, element: Element) -> Value:
    """A `coll`. Its members are values, or features that stand for their values."""
    reader.expect_no_text(element)
    members = [
        reader.feature_value(child) if child.tag == "f" else reader.value(child)
        for child in element.children
    ]
    return p5.collection_of(members, reader, element)
