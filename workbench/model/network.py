"""A TFS inheritance network as written, with its macros expanded, and the steps of solving."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from workbench.model.grammar import ListNames
from workbench.model.source import Source
from workbench.model.values import Value

TOP = "T"
LISTS = ListNames(list="LIST", cons="CONS", null="NIL", first="first", rest="rest")
ROOT = 0


class Label(NamedTuple):
    """A node has a type, or is a quoted string."""

    node: int
    name: str
    source: Source
    is_string: bool = False


class Arc(NamedTuple):
    """A feature leads from one node to another."""

    node: int
    feature: str
    target: int
    source: Source


class Term(NamedTuple):
    """What an expression and its conditions say about nodes numbered from `ROOT`.

    Nothing is unified yet: a node may have several labels, and several arcs with one feature.
    Unlike equations on paths, this form stays small for a list of 10,000 members.
    """

    size: int
    labels: list[Label]
    arcs: list[Arc]
    conditions: list[int]
    source: Source
    text: str


class Link(NamedTuple):
    """`subtype < supertype.`"""

    subtype: str
    supertype: str
    source: Source


class TypeDefinition(NamedTuple):
    """One definition of a type. Several definitions of the same type all hold."""

    name: str
    term: Term
    comment: str | None = None


@dataclass
class NetworkText:
    """Everything in a TFS file."""

    links: list[Link] = field(default_factory=list)
    definitions: list[TypeDefinition] = field(default_factory=list)
    macros: dict[str, Term] = field(default_factory=dict)
    queries: list[Term] = field(default_factory=list)
    uses_list_notation: bool = False


class RewriteStep(NamedTuple):
    """One thing that the rewrite machine did with a node."""

    action: Literal["specialize", "inherit", "suspend", "fail"]
    depth: int
    """How many features and conditions lie between the query and the node."""
    node: Value
    """The node just after the step."""
    type: str | None = None
    """The type that the node had before, or the one whose conditions it inherits."""
