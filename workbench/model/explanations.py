"""Why a sentence has no parse, why a rule doesn't apply, and where a value came from."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from workbench.model.grammar import FeaturePath
from workbench.model.parses import Derivation, Token
from workbench.model.source import Source
from workbench.model.values import Structure


class Mention(NamedTuple):
    """A definition. Its role is `type`, `addendum`, `entry`, `rule`, `lexical-rule` or `root`."""

    name: str
    role: str
    source: Source | None


@dataclass(frozen=True)
class Origin:
    """A definition says that the value at `path`, as it is written there, is `value`."""

    definition: Mention
    path: FeaturePath
    value: str
    via: tuple[Mention, ...] = ()
    """The definitions that bring a type in, each the one before it, up to an entry or a rule."""
    words: str = ""
    """What that entry or rule lies over."""
    is_inherited: bool = False
    """True if that entry or rule only has a type, and says nothing about the value's place."""

    @property
    def links(self) -> tuple[Mention, ...]:
        """Those of `via` that put a type on the way to the value."""
        return self.via[:-1] if self.is_inherited else self.via

    @property
    def instance(self) -> Mention:
        return (self.definition, *self.via)[-1]


@dataclass(frozen=True)
class TracedValue:
    """A type or a quoted string, and the definitions that gave it, the most telling first."""

    text: str
    origins: tuple[Origin, ...] = ()


@dataclass(frozen=True)
class Clash:
    """Two values that don't unify, at a path of the daughter with this index."""

    daughter: int
    path: FeaturePath
    wanted: TracedValue
    """What the rule asks for, given the daughters before this one."""
    found: TracedValue
    is_cycle: bool = False
    """True if the types agree, but the value at the path would come to contain itself."""


@dataclass(frozen=True)
class Constituent:
    """Words that belong together. `edge` is their number in the chart, if they are in it."""

    start: int
    end: int
    words: str
    name: str
    """The entry or the topmost rule."""
    label: str = ""
    edge: int | None = None


@dataclass(frozen=True)
class Attempt:
    """A rule or a root condition, tried on some daughters. It applies if nothing clashes."""

    rule: Mention
    daughters: tuple[Constituent, ...]
    clashes: tuple[Clash, ...] = ()
    mother: Structure | None = None
    edge: int | None = None
    """The mother's number in the chart."""


@dataclass(frozen=True)
class NearMiss:
    """With the one clash of each of these attempts forgiven, `derivation` is a parse."""

    attempts: tuple[Attempt, ...]
    derivation: Derivation


@dataclass(frozen=True)
class UnknownWord:
    """A token that no entry and no affix rule accounts for."""

    position: int
    form: str
    nearest: tuple[str, ...] = ()
    """The stems in the lexicon that are spelled most like it."""
    irregular: tuple[str, ...] = ()
    """The irregular forms that take the place of this regular one."""


@dataclass(frozen=True)
class BlockedWord:
    """A token that is spelled like a stem with affixes, whose rules don't apply to that stem."""

    position: int
    form: str
    attempts: tuple[Attempt, ...]


@dataclass(frozen=True)
class Explanation:
    """What `why` finds. For a sentence that has readings there is nothing but their number."""

    text: str
    tokens: tuple[Token, ...]
    readings: int | None
    error: str | None = None
    """The limit that stopped the parser; `readings` is then None."""
    unknown_words: tuple[UnknownWord, ...] = ()
    blocked_words: tuple[BlockedWord, ...] = ()
    constituents: tuple[tuple[Constituent, ...], ...] = ()
    """The fewest stretches that cover the sentence, each with its differently labelled edges."""
    near_misses: tuple[NearMiss, ...] = ()
    """Best first."""
    is_exhaustive: bool = True
    """False if the search for near misses ran out of time."""


class RuleCost(NamedTuple):
    """What one rule cost in one sentence."""

    rule: str
    unifications: int
    """Those that got past the filters."""
    failures: int
    edges: int
    milliseconds: float


class WordAnalysis(NamedTuple):
    """An entry and the affix rules, innermost first, that would spell a word."""

    stem: str
    entry: str
    affixes: tuple[str, ...]
    applies: bool
