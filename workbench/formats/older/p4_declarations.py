"""Rewriting the feature system declarations of TEI P4 as those of P5."""

from __future__ import annotations

import re

from workbench.files import read_text
from workbench.formats.older.elements import new_element, set_attributes, without
from workbench.formats.tei.markup import Element, Markup
from workbench.model.declarations import FeatureSystem
from workbench.model.source import Fault

# The ISO working draft uses both spellings.
_RENAMED = {"valRange": "vRange", "valDefault": "vDefault", "fsConstraint": "fsConstraints"}
_COLLECTIONS = ("set", "bag", "list")
# P5 has no `org` on a declaration, so it is kept in `rend`.
_ORGANIZATION = re.compile(r"org\((\w+)\)")


def upgrade(markup: Markup) -> None:
    for element in markup.root.iter(*_RENAMED):
        element.tag = _RENAMED[element.tag]
    for feature in markup.root.iter("fDecl"):
        for part in feature.children:
            if part.tag == "vRange":
                _upgrade_range(part, feature.get("org"))
            elif part.tag == "vDefault" and feature.get("org") in _COLLECTIONS:
                _organize_default(part, feature.get("org"))
        if organization := feature.get("org"):
            feature.attributes = without(feature, "org").attributes
            set_attributes(feature, rend=f"org({organization})")
    for reference in markup.root.iter("fsdDecl"):
        if reference.get("fsd") or reference.get("url"):
            _upgrade_reference(reference, markup)


def _upgrade_range(values: Element, organization: str) -> None:
    if [child.tag for child in values.children] == ["null"] and organization not in _COLLECTIONS:
        values.children[0].tag = "none"
    elif len(values.children) > 1 and organization in _COLLECTIONS:
        values.children = [new_element("coll", values, values.children, org=organization)]


def _organize_default(default: Element, organization: str) -> None:
    """Put the values of a default, and those after the `then` of each `if`, in a collection."""
    for holder in [child for child in default.children if child.tag == "if"] or [default]:
        tags = [child.tag for child in holder.children]
        start = tags.index("then") + 1 if "then" in tags else 0
        if tags[start:] and tags[start:] != ["none"]:
            members = [child for child in holder.children[start:] if child.tag != "null"]
            holder.children[start:] = [new_element("coll", holder, members, org=organization)]


def _upgrade_reference(reference: Element, markup: Markup) -> None:
    """In a P4 header, `fsdDecl` names the entity whose file declares one type."""
    entity = re.escape(reference.get("fsd"))
    declared = re.search(
        rf"""<!ENTITY\s+{entity}\s+(?:SYSTEM|PUBLIC\s+(?:"[^"]*"|'[^']*'))\s+["']([^"']+)""",
        read_text(markup.file),
        re.IGNORECASE,
    )
    if address := reference.get("url") or (declared and declared[1]):
        reference.tag = "fsdLink"
        reference.attributes = without(reference, "fsd", "url").attributes
        set_attributes(reference, target=f"{address}#" if "#" not in address else address)
    else:
        message = f"no file is declared for the entity {reference.get('fsd')!r}; --fsd can name it"
        markup.faults.append(Fault(message, reference.source, "warning"))


def apply_organizations(markup: Markup, system: FeatureSystem) -> None:
    """An `f` without `org` has that of its declaration."""
    declared: dict[str, dict[str, str]] = {}
    for declaration in system.types.values():
        for one in declaration.features:
            found = _ORGANIZATION.fullmatch((one.notes or {}).get("rend", ""))
            declared.setdefault(one.name, {})[declaration.name] = found[1] if found else ""
    if not any(any(by_type.values()) for by_type in declared.values()):
        return
    for holder in markup.root.iter("fs", "fAlt", "fLib"):
        for feature in holder.children:
            by_type = declared.get(feature.get("name"), {})
            # Where the type is not the declaring one, all declarations must agree.
            own = by_type.get(holder.get("type"))
            candidates = set(by_type.values()) if own is None else {own}
            is_open = "org" not in feature.attributes and not any(
                child.tag in ("coll", "vColl", "vMerge") for child in feature.children
            )
            if is_open and len(candidates) == 1 and all(candidates):
                set_attributes(feature, org=candidates.pop())
