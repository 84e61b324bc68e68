"""Canonical JSON: the same text for equal structures. docs/tei.md describes the shape."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterable
from hashlib import blake2b

from workbench.formats.tei.numbers import write_number
from workbench.model.documents import Document
from workbench.model.normalization import normalize
from workbench.model.values import (
    Absent,
    Alternation,
    Binary,
    Collection,
    Comparison,
    Conjunction,
    Default,
    Merge,
    Negation,
    Numeric,
    String,
    Structure,
    Symbol,
    Value,
    nodes,
    shared_nodes,
)

# Candidates times nodes, up to which each way to break a symmetry is tried.
_MAX_LOOK_AHEAD = 20_000

_quote = json.JSONEncoder(ensure_ascii=False).encode


def write_json_lines(document: Document) -> str:
    """A line for each outermost structure."""
    return "".join(
        f'{{"id": {_quote(entry.id)}, "structure": {write_json(entry.structure)}}}\n'
        for entry in document.entries
    )


def write_json(value: Value) -> str:
    """One line, without its end. The `json` module can't write what is deeply nested."""
    root = normalize(value)
    shared = shared_nodes(root)
    order: _Order | None = None
    tags: dict[Value, int] = {}
    pieces = []
    pending: list[Value | str] = [root]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            pieces.append(node)
        elif node in tags:
            pieces.append(f'{{"ref": {tags[node]}}}')
        else:
            opening, closing = _brackets(node)
            if node in shared:
                tags[node] = len(tags) + 1
                opening = f'"tag": {tags[node]}{", " if opening else ""}{opening}'
            pieces.append("{" + opening)
            pending.append(closing + "}")
            arcs = _arcs(node)
            if len(arcs) > 1 and _is_unordered(node):
                order = order or _Order(root, shared)
                arcs = [("", part) for part in sorted(node.parts(), key=order.key)]
            for position, (name, part) in reversed(list(enumerate(arcs))):
                pending += part, f", {name}" if position else name
    return "".join(pieces)


def _brackets(node: Value) -> tuple[str, str]:
    """What stands before and after the parts of a node, within its braces."""
    match node:
        case Symbol(name):
            return f'"symbol": {_quote(name)}', ""
        case Structure(name, features):
            members = [] if name is None else [f'"type": {_quote(name)}']
            members += ['"features": {'] if features else []
            return ", ".join(members), "}" if features else ""
        case String(text):
            return f'"string": {_quote(text)}', ""
        case Binary(truth):
            return f'"binary": {_quote(truth)}', ""
        case Numeric():
            return _numeric(node), ""
        case Collection(organization):
            return f'"{organization}": [', "]"
        case Merge(organization):
            return f'"as": "{organization}", "merge": [', "]"
        case Alternation():
            return '"one-of": [', "]"
        case Conjunction():
            return '"all-of": [', "]"
        case Negation():
            return '"not": ', ""
        case Comparison(relation):
            return f'"relation": {_quote(relation)}, "reference": ', ""
        case Default():
            return '"default": true', ""
        case Absent():
            return '"absent": true', ""
    return "", ""


def _numeric(node: Numeric) -> str:
    """Numbers are strings, because a reader of JSON would round them."""
    if node.low is not None and node.low == node.high:
        return f'"number": "{write_number(node.low)}"'
    members: dict[str, object] = {}
    if node.low is not None:
        members["above" if node.excludes_low else "from"] = write_number(node.low)
    if node.high is not None:
        members["below" if node.excludes_high else "to"] = write_number(node.high)
    return f'"range": {_quote({**members, "integral": node.integral})}'


def _arcs(node: Value) -> list[tuple[str, Value]]:
    if isinstance(node, Structure):
        return [(f"{_quote(name)}: ", node.features[name]) for name in sorted(node.features)]
    return [("", part) for part in node.parts()]


def _is_unordered(node: Value) -> bool:
    if isinstance(node, Collection | Merge):
        return node.organization != "list"
    return isinstance(node, Alternation | Conjunction)


def _digest(*parts: object) -> bytes:
    return blake2b(repr(parts).encode(), digest_size=16).digest()


_Colours = dict[Value, bytes]


class _Order:
    """An order for the members of sets, bags and alternations that owes nothing to their input.

    Cut at its shared nodes, a graph is a forest, and one pass gives each subtree a digest. Members
    may still differ only in what they share. So each shared node has a colour, refined by what is
    below and above it until the colours settle; where symmetry remains, one node is singled out.
    """

    def __init__(self, root: Value, shared: set[Value]) -> None:
        self._root = root
        self._nodes = list(nodes(root))
        self._heads = {node: _brackets(node)[0] for node in self._nodes}
        colours = {node: _digest(self._heads[node]) for node in self._nodes if node in shared}
        self._digests = self._digests_below(colours)
        while colours and self._has_ties():
            refined = self._refine(colours)
            if _count(refined) == _count(colours):
                if _count(refined) == len(refined):
                    break
                refined = self._break_symmetry(refined)
            colours = refined
            self._digests = self._digests_below(colours)

    def key(self, node: Value) -> tuple[str, bytes]:
        return self._heads[node], self._digests[node]

    def _has_ties(self) -> bool:
        return any(
            len({self._digests[part] for part in node.parts()}) < len(set(node.parts()))
            for node in self._nodes
            if _is_unordered(node)
        )

    def _labelled_parts(self, node: Value) -> Iterable[tuple[object, Value]]:
        if isinstance(node, Structure):
            return node.features.items()
        return (
            ((0, part) for part in node.parts()) if _is_unordered(node) else enumerate(node.parts())
        )

    def _digests_below(self, colours: _Colours) -> _Colours:
        digests: _Colours = {}
        for node in reversed(self._nodes):
            parts = [
                (label, part in colours, colours.get(part) or digests[part])
                for label, part in self._labelled_parts(node)
            ]
            digests[node] = _digest(self._heads[node], colours.get(node), sorted(parts))
        return digests

    def _refine(self, colours: _Colours) -> _Colours:
        below = self._digests_below(colours)
        above: dict[Value, list[bytes]] = {self._root: [b""]}
        for node in self._nodes:
            place = _digest(below[node], None if node in colours else above[node])
            for label, part in self._labelled_parts(node):
                above.setdefault(part, []).append(_digest(place, label))
        return {node: _digest(below[node], sorted(above[node])) for node in colours}

    def _break_symmetry(self, colours: _Colours) -> _Colours:
        sizes = Counter(colours.values())
        colour = min(colour for colour, size in sizes.items() if size > 1)
        candidates = [node for node in colours if colours[node] == colour]
        if len(candidates) * len(self._nodes) > _MAX_LOOK_AHEAD:
            del candidates[1:]
        outcomes = (self._settle({**colours, node: _digest(colour)}) for node in candidates)
        return min(outcomes, key=lambda outcome: sorted(outcome.values()))

    def _settle(self, colours: _Colours) -> _Colours:
        while _count(refined := self._refine(colours)) > _count(colours):
            colours = refined
        return refined


def _count(colours: _Colours) -> int:
    return len(set(colours.values()))
