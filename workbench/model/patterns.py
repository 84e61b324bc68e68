"""Fitting a pattern from a grammar's notation to the structures of a document.

TDL ignores case, and neither it nor TFS tells a symbol from a number, a truth or a type. So a
name in such a pattern stands for everything in the document that it could spell.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice, product

from workbench.model.grammar import ListNames
from workbench.model.values import (
    Alternation,
    Binary,
    Collection,
    Numeric,
    String,
    Structure,
    Symbol,
    Value,
    duplicate,
    nodes,
    relink,
)

MAX_SPELLINGS = 64

_TRUTHS = {"+": True, "true": True, "plus": True, "-": False, "false": False, "minus": False}
_SEPARATORS = str.maketrans(" .-", "___")


def _key(name: str) -> str:
    """A name in a pattern can hold no space or full stop, and `_` or `-` stands for either."""
    folded = name.casefold()
    return folded if len(name) == 1 else folded.translate(_SEPARATORS)


class Vocabulary:
    """The names that some structures use, each under the spellings that can stand for it."""

    def __init__(self, structures: Iterable[Value], types: Iterable[str] = ()) -> None:
        self._features: defaultdict[str, set[str]] = defaultdict(set)
        self._types: defaultdict[str, set[str]] = defaultdict(set)
        self._atoms: defaultdict[str, set[str]] = defaultdict(set)
        features: set[str] = set()
        atoms: set[str] = set()
        type_names = set(types)
        for structure in structures:
            for node in nodes(structure):
                match node:
                    case Structure(name):
                        features.update(node.features)
                        type_names.update([name] if name else [])
                    case Symbol(name) | String(name):
                        atoms.add(name)
        tables = (self._features, features), (self._types, type_names), (self._atoms, atoms)
        for table, names in tables:
            for name in names:
                table[_key(name)].add(name)

    def unknown_features(self, pattern: Value) -> list[str]:
        """Those of the pattern that no structure has, however they are spelled."""
        return [name for name in _names(pattern)[0] if not self._features.get(_key(name))]

    def features(self) -> list[str]:
        return sorted(name for names in self._features.values() for name in names)

    def fit(self, pattern: Value, lists: ListNames) -> Iterator[Value]:
        """The pattern in the document's own names: several, where a name has several spellings."""
        features, types = _names(pattern)
        choices = [sorted(self._features.get(_key(name)) or [name]) for name in features]
        choices += [sorted(self._types.get(_key(name)) or [name]) for name in types]
        for choice in islice(product(*choices), MAX_SPELLINGS):
            feature_names = dict(zip(features, choice, strict=False))
            type_names = dict(zip(types, choice[len(features) :], strict=True))
            yield self._respelled(pattern, feature_names, type_names, lists)

    def _respelled(
        self, pattern: Value, features: dict[str, str], types: dict[str, str], lists: ListNames
    ) -> Value:
        root = duplicate(pattern)
        found = list(nodes(root))
        replacements: dict[Value, Value] = {}
        # A grammar's own lists stay chains of cells when it is exported.
        has_cells = bool(self._features.get(_key(lists.first)))
        for node in found:
            if not has_cells and (members := _members(node, lists)) is not None:
                replacements[node] = Collection("list", members)
            elif isinstance(node, String):
                replacements[node] = Alternation([String(node.text), Symbol(node.text)])
            elif isinstance(node, Structure) and node.type and not node.features:
                replacements[node] = Alternation(list(self._readings(node.type)))
        for node in [*found, *replacements.values()]:
            relink(node, lambda part: replacements.get(part, part))
        for node in found:
            if isinstance(node, Structure):
                node.type = types.get(node.type or "")
                node.features = {features[name]: part for name, part in node.features.items()}
        return replacements.get(root, root)

    def _readings(self, name: str) -> Iterator[Value]:
        """All that a bare name may mean."""
        for spelling in sorted(self._atoms.get(_key(name)) or [name]):
            yield from (Symbol(spelling), String(spelling))
        yield from map(Structure, sorted(self._types.get(_key(name), ())))
        if name.lower() in _TRUTHS:
            yield Binary(_TRUTHS[name.lower()])
        if name.removeprefix("-").replace(".", "", 1).isdecimal() and len(name) < 100:
            yield Numeric(Fraction(name), Fraction(name))


def _names(pattern: Value) -> tuple[list[str], list[str]]:
    """The features of a pattern, and the types of those of its nodes that have features."""
    structures = [node for node in nodes(pattern) if isinstance(node, Structure) and node.features]
    features = dict.fromkeys(name for structure in structures for name in structure.features)
    types = dict.fromkeys(structure.type for structure in structures if structure.type)
    return list(features), list(types)


def _members(node: Value, lists: ListNames) -> list[Value] | None:
    """The members of a chain of cells that comes to an end."""
    cells: dict[Value, Value] = {}
    while isinstance(node, Structure) and node not in cells:
        if node.type == lists.null and not node.features:
            return list(cells.values())
        if node.features.keys() != {lists.first, lists.rest}:
            break
        cells[node] = node.features[lists.first]
        node = node.features[lists.rest]
    return None
