"""A grammar as it was written: definitions and settings, nothing expanded."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from workbench.model.source import Fault, Source

TOP = "*top*"
CATEGORY = "*category*"
"""In an untyped grammar, the supertype of all categories."""

ROLE_MARK = "#"
"""Joins an instance's name to its role where an instance in another role has that name too."""

FeaturePath = tuple[str, ...]

Equation = tuple[FeaturePath, Literal["type", "string", "tag"], str]
"""The node at a path has a type, is a string, or is every other node with that tag."""

Description = tuple[Equation, ...]
"""Flat and made of plain tuples, because a lexicon has hundreds of thousands of equations."""

Role = Literal["type", "entry", "rule", "lexical-rule", "label", "instance"]


class Affix(NamedTuple):
    """The spelling change of a lexical rule: pairs of a stem pattern and its replacement.

    Patterns are as TDL writes them: `*` is empty, `!c` a letter set, and `\\` escapes.
    """

    side: Literal["prefix", "suffix"]
    patterns: tuple[tuple[str, str], ...]


class Definition(NamedTuple):
    """One definition of a type or an instance, or an addendum to one.

    Types and instances have separate name spaces. The supertypes of a type, and the
    types of an instance, are the equations with an empty path.
    """

    name: str
    role: Role
    description: Description
    source: Source
    is_addendum: bool = False
    docstring: str | None = None
    affix: Affix | None = None
    words: tuple[str, ...] | None = None
    """How an entry is spelled, in a notation that doesn't say so at the orthography path."""

    @property
    def supertypes(self) -> tuple[str, ...]:
        return tuple(name for path, kind, name in self.description if not path and kind == "type")


class IrregularForm(NamedTuple):
    """`form` is what `rule` makes of `stem`."""

    form: str
    rule: str
    stem: str


@dataclass(frozen=True)
class ListNames:
    """The types and features that a grammar builds its lists from."""

    list: str = "*list*"
    cons: str = "*cons*"
    null: str = "*null*"
    diff_list: str = "*diff-list*"
    first: str = "FIRST"
    rest: str = "REST"
    front: str = "LIST"
    last: str = "LAST"


@dataclass(frozen=True)
class Semantics:
    """Where a sign keeps its MRS and how to read it. Paths other than `path` start there."""

    path: FeaturePath
    top: FeaturePath | None = ("HOOK", "LTOP")
    index: FeaturePath | None = ("HOOK", "INDEX")
    relations: FeaturePath = ("RELS", "LIST")
    handle_constraints: FeaturePath | None = ("HCONS", "LIST")
    individual_constraints: FeaturePath | None = None
    icons_left: str = "IARG1"
    icons_right: str = "IARG2"
    predicate: FeaturePath = ("PRED",)
    label: FeaturePath | None = ("LBL",)
    constant_roles: frozenset[str] = frozenset({"CARG"})
    variable_type: str = "semarg"
    deleted_roles: frozenset[str] = frozenset()
    invents_top: bool = False
    property_mapping: str | None = None
    """The text of the VPM."""
    variable_sorts: tuple[tuple[str, str], ...] = (
        ("event", "e"),
        ("ref-ind", "x"),
        ("handle", "h"),
        ("individual", "i"),
    )
    """Types and the sorts of their variables, for when no VPM gives them."""


@dataclass(frozen=True)
class Settings:
    """What a parser must know beyond the definitions. Features are spelled as in equations."""

    top_type: str = TOP
    string_type: str = "string"
    lists: ListNames = ListNames()
    orthography_path: FeaturePath = ("STEM",)
    """Leads to a string, a list of strings or a difference list of them."""
    mother_path: FeaturePath = ()
    daughters_path: FeaturePath = ("ARGS",)
    roots: tuple[str, ...] = ()
    label_path: FeaturePath | None = None
    """Where a label instance has its text; with None, the instance's name is the text."""
    labelled_path: FeaturePath = ()
    """Leads from a sign to the part of it that labels describe."""
    gap_path: FeaturePath = ()
    """Leads from that part to a gap, whose label follows a slash, as in S/NP."""
    gap_label_path: FeaturePath = ()
    """Leads from a label to the part of it that describes a gap."""
    deleted_daughters: frozenset[str] = frozenset()
    packing_restrictor: frozenset[str] = frozenset()
    spanning_only_rules: frozenset[str] = frozenset()
    chart_dependencies: tuple[tuple[FeaturePath, FeaturePath], ...] = ()
    max_affixes: int = 20
    irregular_blocks_regular: bool = True
    longest_pattern_wins: bool = False
    """Whether only the most specific pair of an affix rule applies to a stem."""
    is_case_sensitive: bool = False
    is_typed: bool = True
    """False for FCFG, whose types are only category names. There a feature is appropriate
    for each type that is written with it, an unmentioned feature is not shown, and the
    type of an edge is its label."""
    semantics: Semantics | None = None
    tokenizer_modules: tuple[tuple[str, str], ...] = ()
    """The name and text of each REPP module, the main one first; none splits at white space."""
    source: Source | None = None


@dataclass
class GrammarText:
    """Everything read from a grammar's files. A grammar is usable unless a fault is an error."""

    settings: Settings
    definitions: list[Definition] = field(default_factory=list)
    letter_sets: dict[str, str] = field(default_factory=dict)
    """From `!c` or the wild card `?c` to its characters."""
    irregular_forms: list[IrregularForm] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)


TypeTest = Callable[[str, str], bool]
"""Whether the first type is the second or one of its supertypes."""
