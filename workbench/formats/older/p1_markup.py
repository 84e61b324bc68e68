"""Recognizing TEI P1, and rewriting its trees and alignments as `eTree` and `linkGrp`."""

from __future__ import annotations

from itertools import count

from workbench.formats.older.elements import new_element, rename_attributes, set_attributes
from workbench.formats.older.vocabulary import P1_TAGS, STRUCTURE_NAMES, spell
from workbench.formats.tei.markup import Element, Markup
from workbench.model.source import Fault

_POINTERS = ("target", "from", "to", "corresp")
# The declarations of P1 and its examples name these differently.
_RENAMED = {"al.start": "from", "al.end": "to", "base": "corresp", "class": "n"}
_STRUCTURAL = {"feature", "unit", "f.struct", *STRUCTURE_NAMES}


def is_p1(markup: Markup) -> bool:
    tags = {tag.lower() for tag in markup.tags}
    return tags.isdisjoint({"fs", "fsdecl"}) and (
        not tags.isdisjoint(P1_TAGS) or {"unit", "level"} <= tags
    )


def is_atomic(element: Element) -> bool:
    """Whether an `f.struct` or a `level` holds text, perhaps with markup such as highlighting."""
    return all(child.tag not in _STRUCTURAL for child in element.children) and bool(element.prose())


def upgrade(markup: Markup) -> None:
    _respell(markup)
    for element in list(markup.root.iter("tree", "alignment")):
        if element.tag == "tree":
            _upgrade_tree(element, markup)
        else:
            _upgrade_alignment(element, markup)
    markup.tags |= {element.tag for element in markup.root.iter()}


def _respell(markup: Markup) -> None:
    """SGML ignores the case of names and ids, and the `id` of an `al.ptr` is a pointer."""
    markup.ids.clear()
    markup.faults = [fault for fault in markup.faults if fault.severity == "error"]
    for element in markup.root.iter():
        element.tag = spell(element.tag)
        rename_attributes(element, {name: spell(name) for name in element.attributes})
        rename_attributes(element, _RENAMED)
        if element.tag == "al.ptr" and "target" not in element.attributes:
            rename_attributes(element, {"id": "target"})
        markup.register(element)
    spellings = {name.lower(): name for name in markup.ids}
    for element in markup.root.iter():
        for attribute in _POINTERS:
            if (name := element.get(attribute)) and "#" not in name:
                known = name if name in markup.ids else spellings.get(name.lower(), name)
                set_attributes(element, **{attribute: f"#{known}"})


def _upgrade_tree(tree: Element, markup: Markup) -> None:
    parts = [
        part for one in tree.children for part in (one.children if one.tag == "node" else [one])
    ]
    label = new_element("label", tree)
    names = []
    branchings = []
    for part in parts:
        if part.tag == "tree.name":
            names.append(part.prose())
        elif part.tag == "subtrees":
            branchings.append(_upgrade_subtrees(part, markup))
        elif part.tag != "f.struct":
            _refuse(part, "tree", markup)
        else:
            if is_atomic(part):
                label.text += f" {part.prose()}"
            if part.id or not is_atomic(part):
                label.children.append(part)
    tree.tag = "eTree"
    if names:
        set_attributes(tree, n=" ".join(names))
    if len(branchings) == 1 and branchings[0].attributes.keys() == {"type"}:
        branchings = branchings[0].children
    tree.children = [label, *branchings]


def _upgrade_subtrees(subtrees: Element, markup: Markup) -> Element:
    subtrees.tag = "eTree"
    set_attributes(subtrees, type="subtrees")
    for child in subtrees.children:
        if child.tag == "terminal":
            label = new_element("label", child)
            label.text = child.prose()
            child.tag, child.text, child.children = "eLeaf", "", [label]
        elif child.tag in ("n.ptr", "t.ptr"):
            child.tag = "ptr"
        elif child.tag != "tree":
            _refuse(child, "subtrees", markup)
    return subtrees


def _upgrade_alignment(alignment: Element, markup: Markup) -> None:
    """Each map becomes a link; a list or a range becomes a span, for the link to point at."""
    free_ids = (name for n in count(len(markup.ids)) if (name := f"al.{n}") not in markup.ids)
    spans = []
    for link in alignment.children:
        if link.tag != "al.map":
            _refuse(link, "alignment", markup)
            continue
        ends = []
        for end in link.children:
            if end.tag == "al.ptr":
                ends.append(end.get("target"))
            elif end.tag in ("al.list", "al.range"):
                if end.id is None:
                    set_attributes(end, id=next(free_ids))
                    markup.register(end)
                if end.tag == "al.list":
                    set_attributes(end, target=" ".join(one.get("target") for one in end.children))
                end.tag, end.children = "span", []
                spans.append(end)
                ends.append(f"#{end.id}")
            else:
                _refuse(end, "al.map", markup)
        link.tag, link.children = "link", []
        set_attributes(link, target=" ".join(ends))
    alignment.tag = "linkGrp"
    set_attributes(alignment, type="alignment")
    alignment.children += spans


def _refuse(element: Element, parent: str, markup: Markup) -> None:
    message = f"<{parent}> can't hold a <{element.tag}>; it is left out"
    markup.faults.append(Fault(message, element.source))
