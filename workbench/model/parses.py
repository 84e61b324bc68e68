"""What parsing a sentence finds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple, Protocol

from workbench.model.values import Structure
from workbench.model.walks import preorder


class Token(NamedTuple):
    """A word of the input, and its character offsets there."""

    form: str
    start: int
    end: int


class Derivation(NamedTuple):
    """A rule over its daughters, or an entry over its words. Positions lie between tokens."""

    name: str
    start: int
    end: int
    daughters: tuple[Derivation, ...] = ()
    words: tuple[str, ...] = ()

    def walk(self) -> Iterator[Derivation]:
        """This node and all below it, top down and left to right."""
        return preorder(self, attrgetter("daughters"))


@dataclass(eq=False)
class Tree:
    """A node of a derivation, with its label and its structure within the whole parse."""

    label: str
    name: str
    start: int
    end: int
    structure: Structure
    daughters: tuple[Tree, ...] = ()
    words: tuple[str, ...] = ()
    is_lexical: bool = False
    """True for an entry and for the lexical rules above it."""

    def walk(self) -> Iterator[Tree]:
        """This node and all below it, top down and left to right."""
        return preorder(self, attrgetter("daughters"))


class Expansion(NamedTuple):
    """One way to build an edge: a rule over the edges with these numbers, or an entry."""

    name: str
    daughters: tuple[int, ...] = ()


class Edge(NamedTuple):
    """A constituent in the chart. It has several expansions where ambiguity is packed."""

    number: int
    start: int
    end: int
    label: str
    expansions: tuple[Expansion, ...]
    is_root: bool = False


class Analysis(Protocol):
    """One reading of a sentence, as writers and views need it."""

    @property
    def derivation(self) -> Derivation: ...
    @property
    def tree(self) -> Tree: ...
    @property
    def structure(self) -> Structure: ...
    @property
    def mrs(self) -> str | None: ...


class ParsedSentence(Protocol):
    """A sentence and its readings, as writers and views need it."""

    @property
    def text(self) -> str: ...
    @property
    def tokens(self) -> Sequence[Token]: ...
    @property
    def count(self) -> int | None: ...
    @property
    def error(self) -> str | None: ...
    @property
    def readings(self) -> Sequence[Analysis]: ...
