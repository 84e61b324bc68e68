"""Feature structures and their values, as graphs.

Sharing is object identity: two paths share a value when they lead to the same
object, and a graph may be cyclic. An atomic TDL or TFS type is a `Structure`
without features.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from workbench.model.source import Source

Organization = Literal["list", "set", "bag"]


@dataclass(eq=False, slots=True, repr=False)
class Value:
    """A node of a feature structure graph."""

    source: Source | None = field(default=None, kw_only=True)
    notes: dict[str, str] | None = field(default=None, kw_only=True)
    """What an encoder attached and no operation looks at: ids, `n`, `datcat`."""

    def parts(self) -> Iterable[Value]:
        """The nodes that this one points to."""
        return ()

    def __repr__(self) -> str:
        from workbench.model.one_line import one_line  # which imports this module

        return f"<{type(self).__name__} {one_line(self)}>"


@dataclass(eq=False, slots=True, repr=False)
class Unspecified(Value):
    """Any value at all. A feature that has it can no longer be `Absent`."""


@dataclass(eq=False, slots=True, repr=False)
class Absent(Value):
    """The feature has no value, and may not get one."""


@dataclass(eq=False, slots=True, repr=False)
class Default(Value):
    """Whatever the feature's declaration supplies."""


@dataclass(eq=False, slots=True, repr=False)
class Structure(Value):
    """A feature structure. With neither type nor features it means what `Unspecified` does."""

    type: str | None = None
    features: dict[str, Value] = field(default_factory=dict)
    feature_notes: dict[str, dict[str, str]] | None = field(default=None, kw_only=True)
    """For each feature, the notes on the feature itself rather than on its value."""

    def parts(self) -> Iterable[Value]:
        return self.features.values()

    def get(self, path: str | Sequence[str]) -> Value | None:
        """The value at a path such as `"SYNSEM.LOCAL"`, or None if there is none."""
        if isinstance(path, str):
            path = [path] if path in self.features else [step for step in path.split(".") if step]
        node: Value | None = self
        for feature in path:
            node = node.features.get(feature) if isinstance(node, Structure) else None
        return node

    def __getitem__(self, path: str | Sequence[str]) -> Value:
        value = self.get(path)
        if value is None:
            raise KeyError(path)
        return value


@dataclass(eq=False, slots=True, repr=False)
class Symbol(Value):
    """One of a closed set of names."""

    name: str


@dataclass(eq=False, slots=True, repr=False)
class String(Value):
    """Text."""

    text: str


@dataclass(eq=False, slots=True, repr=False)
class Binary(Value):
    """Plus or minus."""

    truth: bool


@dataclass(eq=False, slots=True, repr=False)
class Numeric(Value):
    """The numbers from `low` to `high`: a single one if they are equal; None is unbounded."""

    low: Fraction | None
    high: Fraction | None
    integral: bool = False
    excludes_low: bool = False
    excludes_high: bool = False


@dataclass(eq=False, slots=True, repr=False)
class Collection(Value):
    """A list, set or bag."""

    organization: Organization
    members: list[Value] = field(default_factory=list)

    def parts(self) -> Iterable[Value]:
        return self.members


@dataclass(eq=False, slots=True, repr=False)
class Merge(Value):
    """The collection of everything in its operands; one that is no collection is a member."""

    organization: Organization
    operands: list[Value] = field(default_factory=list)

    def parts(self) -> Iterable[Value]:
        return self.operands


@dataclass(eq=False, slots=True, repr=False)
class Alternation(Value):
    """One of several values."""

    options: list[Value] = field(default_factory=list)

    def parts(self) -> Iterable[Value]:
        return self.options


@dataclass(eq=False, slots=True, repr=False)
class Conjunction(Value):
    """One value that meets several descriptions, such as a structure and a pending negation."""

    conjuncts: list[Value] = field(default_factory=list)

    def parts(self) -> Iterable[Value]:
        return self.conjuncts


@dataclass(eq=False, slots=True, repr=False)
class Negation(Value):
    """Any value that does not unify with `negated`."""

    negated: Value

    def parts(self) -> Iterable[Value]:
        return (self.negated,)


@dataclass(eq=False, slots=True, repr=False)
class Comparison(Value):
    """Any value in a relation to `reference`.

    It `contains` a substring, or a subset, sub-bag or subsequence. It is `exactly` a structure
    if it has no further features. The orderings are for strings; numbers use `Numeric`, unless
    a range is compared with another end by end (see `ranges`), which is also what `!=` is for.
    """

    relation: Literal["contains", "exactly", "<", "<=", ">", ">=", "!="]
    reference: Value

    def parts(self) -> Iterable[Value]:
        return (self.reference,)


def nodes(root: Value) -> Iterator[Value]:
    """Every node of the graph once, depth first."""
    seen: set[Value] = set()
    pending = [root]
    while pending:
        node = pending.pop()
        if node not in seen:
            seen.add(node)
            yield node
            pending.extend(reversed(list(node.parts())))


def shared_nodes(root: Value) -> set[Value]:
    """The nodes that more than one arc leads to; being the root counts as an arc."""
    reached = {root}
    shared: set[Value] = set()
    pending = [root]
    while pending:
        for part in pending.pop().parts():
            if part in reached:
                shared.add(part)
            else:
                reached.add(part)
                pending.append(part)
    return shared


def arc_counts(root: Value) -> Counter[Value]:
    """How many arcs of the graph lead to each node."""
    return Counter(part for node in nodes(root) for part in node.parts())


def postorder(root: Value) -> list[Value]:
    """Every node once, after its parts unless they lead back to it."""
    order = []
    seen = {root}
    path = [(root, iter(root.parts()))]
    while path:
        for part in path[-1][1]:
            if part not in seen:
                seen.add(part)
                path.append((part, iter(part.parts())))
                break
        else:
            order.append(path.pop()[0])
    return order


def relink(node: Value, replace: Callable[[Value], Value]) -> None:
    """Make a node point to the replacement of each of its parts."""
    match node:
        case Structure():
            node.features = {name: replace(value) for name, value in node.features.items()}
        case Collection():
            node.members = list(map(replace, node.members))
        case Merge():
            node.operands = list(map(replace, node.operands))
        case Alternation():
            node.options = list(map(replace, node.options))
        case Conjunction():
            node.conjuncts = list(map(replace, node.conjuncts))
        case Negation():
            node.negated = replace(node.negated)
        case Comparison():
            node.reference = replace(node.reference)


def substitute(root: Value, replacements: Mapping[Value, Value]) -> None:
    """Make every arc that leads to a key lead to its replacement, also within the replacements."""
    for node in nodes(root) if replacements else ():
        relink(node, lambda part: replacements.get(part, part))


def duplicate(root: Value) -> Value:
    """A copy that shares no node with the original."""
    copies = {node: copy(node) for node in nodes(root)}
    for node in copies.values():
        relink(node, copies.__getitem__)
    return copies[root]
