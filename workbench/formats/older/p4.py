"""The dialects of TEI P4 and of the ISO 24610-1 committee draft, and how to tell them from P5.

The draft's own examples mix its elements with P4's, so the two share one table. They differ
in what an empty `f` means.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from workbench.formats.older import draft, p4_collections, p4_declarations, p4_structures
from workbench.formats.older.p4_atoms import ATOMS
from workbench.formats.tei import p5
from workbench.formats.tei.markup import Markup
from workbench.formats.tei.reader import Dialect, Handler

VALUES: dict[str, Handler] = {
    **p5.VALUES,
    **ATOMS,
    "fs": p4_structures.read_structure,
    "fAlt": p4_structures.read_feature_alternation,
    "vAlt": p4_structures.read_value_alternation,
    "alt": p4_structures.read_stand_off_alternation,
    "join": p4_structures.read_join,
    "null": p4_collections.read_null,
    "coll": draft.read_collection,
    "var": draft.read_variable,
    "stringVal": p5.read_string,
}

_OLDER_TAGS = VALUES.keys() - p5.VALUES.keys()
_ONLY_IN_P4 = {"TEI.2", "teiCorpus.2", "teiFsd2", "fsLib", "fAlt", "valRange", "valDefault"}
_OLDER_ATTRIBUTES = {
    "f": {"org", "rel"},
    "fs": {"rel"},
    "vAlt": {"mutExcl"},
    "fDecl": {"org"},
    "fsDecl": {"baseType"},
}
_HOLDERS = ("fs", "f", "fLib", "fvLib", "vAlt", "vNot", "vColl", "vRange", "vDefault", "if")
_LATER_THAN_P4 = (p5.VALUES.keys() - {"fs", "vAlt", "default"}) | draft.TAGS


def _has_older_markup(markup: Markup) -> bool:
    """Names such as `str` and `join` count only in a structure: a host may have its own."""
    if not markup.tags.isdisjoint(_ONLY_IN_P4):
        return True
    attributes = set().union(*_OLDER_ATTRIBUTES.values())
    if markup.tags.isdisjoint(_OLDER_TAGS) and markup.attribute_names.isdisjoint(attributes):
        return False
    return markup.root.tag in _OLDER_TAGS or any(
        not element.attributes.keys().isdisjoint(_OLDER_ATTRIBUTES.get(element.tag, ()))
        or (element.tag in _HOLDERS and any(one.tag in _OLDER_TAGS for one in element.children))
        or (element.tag == "alt" and p4_structures.chooses_among_values(element, markup))
        for element in markup.root.iter()
    )


def _is_p4(markup: Markup) -> bool:
    if not markup.tags.isdisjoint(_LATER_THAN_P4):
        return False
    return not draft.has_own_markup(markup) and _has_older_markup(markup)


def _upgrade(markup: Markup) -> None:
    draft.upgrade(markup)
    p4_declarations.upgrade(markup)


def _dialect(name: str, recognizes: Callable[[Markup], bool], *, empty_is_default: bool) -> Dialect:
    return Dialect(
        name,
        recognizes,
        VALUES,
        partial(p4_collections.read_feature_value, empty_is_default=empty_is_default),
        libraries={"fLib": "features", "fvLib": "values", "fsLib": "values"},
        upgrade=_upgrade,
        adapt=p4_declarations.apply_declarations,
    )


P4 = _dialect("P4", _is_p4, empty_is_default=True)
COMMITTEE_DRAFT = _dialect(
    "ISO committee draft",
    lambda markup: draft.has_own_markup(markup) or _has_older_markup(markup),
    empty_is_default=False,
)
