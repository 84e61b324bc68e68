"""Rewriting the feature system declarations of TEI P4 as those of P5."""

from __future__ import annotations

import re

from workbench.files import read_text
from workbench.formats.older.elements import new_element, set_attributes, without
from workbench.formats.tei.markup import Element, Markup
from workbench.model.declarations import FeatureDeclaration, FeatureSystem
from workbench.model.source import Fault
from workbench.model.values import Absent

# The ISO working draft uses both spellings.
_RENAMED = {"valRange": "vRange", "valDefault": "vDefault", "fsConstraint": "fsConstraints"}
_COLLECTIONS = ("set", "bag", "list")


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


def apply_declarations(markup: Markup, system: FeatureSystem) -> None:
    """Write into each `f` what P4 leaves to its declaration."""
    declared: dict[str, dict[str, FeatureDeclaration]] = {}
    for declaration in system.types.values():
        for one in declaration.features:
            declared.setdefault(one.name, {})[declaration.name] = one
    if not declared:
        return
    in_declarations = {one for part in markup.root.iter("fsDecl") for one in part.iter("f")}
    for holder in markup.root.iter("fs", "fAlt", "fLib"):
        for feature in holder.children:
            if by_type := declared.get(feature.get("name")):
                # Where the type is not the declaring one, any of the declarations may apply.
                own = by_type.get(holder.get("type"))
                candidates = [own] if own else list(by_type.values())
                _apply_organization(feature, candidates)
                if feature not in in_declarations and not feature.get("rel"):
                    _admit_absence(feature, candidates)


def _apply_organization(feature: Element, candidates: list[FeatureDeclaration]) -> None:
    organization, *others = {one.organization for one in candidates}
    is_open = "org" not in feature.attributes and not any(
        child.tag in ("coll", "vColl", "vMerge") for child in feature.children
    )
    if is_open and organization and not others:
        set_attributes(feature, org=organization)


def _admit_absence(feature: Element, candidates: list[FeatureDeclaration]) -> None:
    """`ne` lets an optional feature have no value, and `any` one that can have none."""
    if len(feature.children) != 1 or feature.get("org") in _COLLECTIONS:
        return
    [value] = feature.children
    if value.tag == "any" and all(isinstance(one.range, Absent) for one in candidates):
        value.tag = "none"
    elif value.get("rel").lower() == "ne" and any(one.optional for one in candidates):
        feature.children = [new_element("vAlt", value, [value, new_element("none", value)])]
