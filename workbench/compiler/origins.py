"""Finds the definitions that gave a node of a derivation its value.

Unification keeps no history, and needs none. Given one graph with the whole instance of every
step, each equation of each definition can be followed to the node where it ended up.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from workbench.model.explanations import Mention, Origin
from workbench.model.grammar import Definition, FeaturePath, GrammarText
from workbench.model.hierarchy import Hierarchy
from workbench.model.values import String, Structure, Value

MAX_VIA = 8


class Atom(NamedTuple):
    """What is said of one node: its type, or the string that it is."""

    name: str
    is_string: bool = False


class Statement(NamedTuple):
    """One thing that a definition says. It is implied if only a feature's use says it."""

    definition: Definition
    path: FeaturePath
    atom: Atom
    is_implied: bool = False


class Use(NamedTuple):
    """An entry, rule or root in a derivation: its whole structure, and what its edge keeps."""

    name: str
    words: str
    instance: Value
    edge: Value


class Definitions:
    """What a grammar's definitions say, by the last feature of the path that they say it of."""

    def __init__(
        self, text: GrammarText, hierarchy: Hierarchy, introducers: Mapping[str, Sequence[str]]
    ) -> None:
        self.settings = text.settings
        self.hierarchy = hierarchy
        self._introducers = introducers if text.settings.is_typed else {}
        self._written: dict[tuple[bool, str], list[Definition]] = {}
        for definition in sorted(text.definitions, key=lambda each: each.is_addendum):
            key = (definition.role == "type", definition.name)
            earlier = self._written.get(key, []) if definition.is_addendum else []
            self._written[key] = [*earlier, definition]
        self._own: dict[tuple[bool, str], dict[str, list[Statement]]] = {}
        self._inherited: dict[tuple[str, str], list[Statement]] = {}

    def instance(self, name: str) -> Mention:
        return self.mention(self._written[False, name][0])

    def mention(self, definition: Definition) -> Mention:
        role: str = definition.role
        if definition.is_addendum:
            role = "addendum"
        elif role != "type" and definition.name in self.settings.roots:
            role = "root"
        return Mention(definition.name, role, definition.source)

    def of_instance(self, name: str, feature: str) -> list[Statement]:
        """What an instance says at paths that end in `feature`; with "", of itself."""
        return self._statements(False, name).get(feature, [])

    def of_type(self, name: str, feature: str) -> list[Statement]:
        """What a type and its supertypes say at paths that end in `feature`."""
        if (name, feature) not in self._inherited:
            self._inherited[name, feature] = [
                statement
                for above in reversed(self.hierarchy.ancestors(name))
                for statement in self._statements(True, above).get(feature, ())
            ]
        return self._inherited[name, feature]

    def subsumes(self, general: Atom, specific: Atom) -> bool:
        if general.is_string:
            return general == specific
        name = self.settings.string_type if specific.is_string else specific.name
        return general.name == self.hierarchy.top or self.hierarchy.subsumes(general.name, name)

    def are_compatible(self, one: Atom, other: Atom) -> bool:
        if one.is_string or other.is_string:
            return self.subsumes(one, other) or self.subsumes(other, one)
        return self.hierarchy.glb(one.name, other.name) is not None

    def text(self, atom: Atom) -> str:
        return f'"{atom.name}"' if atom.is_string else self.hierarchy.display_name(atom.name)

    def _statements(self, is_type: bool, name: str) -> dict[str, list[Statement]]:
        if (is_type, name) not in self._own:
            found = self._own[is_type, name] = {}
            for definition in self._written.get((is_type, name), ()):
                for statement in self._read(definition):
                    found.setdefault("".join(statement.path[-1:]), []).append(statement)
        return self._own[is_type, name]

    def _read(self, definition: Definition) -> Iterator[Statement]:
        used: dict[FeaturePath, None] = {}
        for path, kind, name in definition.description:
            if kind == "string" or (kind == "type" and name in self.hierarchy):
                yield Statement(definition, path, Atom(name, kind == "string"))
            used |= {path[:length]: None for length in range(1, len(path) + 1)}
        for path in used:
            for introducer in self._introducers.get(path[-1], ()):
                yield Statement(definition, path[:-1], Atom(introducer), is_implied=True)


class _Finding(NamedTuple):
    """A statement that applies: an instance's in one of its uses, or a type's at some node."""

    statement: Statement
    place: Use | Structure


class Tracer:
    """Traces values in one graph. The two nodes of each pair in `clashing` count as one."""

    def __init__(
        self, definitions: Definitions, uses: Sequence[Use], clashing: Iterable[tuple[Value, Value]]
    ) -> None:
        self._definitions = definitions
        self._uses = uses
        self._merged: dict[Value, frozenset[Value]] = {}
        for one, other in clashing:
            group = self.identity(one) | self.identity(other)
            self._merged |= dict.fromkeys(group, group)
        self._arcs_to: dict[Value, list[tuple[Structure, str]]] = defaultdict(list)
        pending = [*(node for use in uses for node in (use.instance, use.edge)), *self._merged]
        seen = set(pending)
        for node in pending:
            for feature, value in node.features.items() if isinstance(node, Structure) else ():
                assert isinstance(node, Structure)
                self._arcs_to[value].append((node, feature))
                if value not in seen:
                    seen.add(value)
                    pending.append(value)
        self._found: dict[Value, list[_Finding]] = {}

    def follow(self, start: Value, path: FeaturePath) -> Value | None:
        node: Value | None = start
        for feature in path:
            if node is None:
                break
            node = self._step(node, feature)
        return node

    def origins(self, node: Value, atom: Atom, rival: Atom | None = None) -> tuple[Origin, ...]:
        """What makes a node be `atom`; with a rival, only what keeps it from being that."""
        subsumes, are_compatible = self._definitions.subsumes, self._definitions.are_compatible
        findings = [each for each in self._findings(node) if subsumes(each.statement.atom, atom)]
        opposed = [
            each for each in findings if rival and not are_compatible(each.statement.atom, rival)
        ]
        atoms = {each.statement.atom for each in opposed or findings}
        narrowest = {a for a in atoms if not any(a != b and subsumes(a, b) for b in atoms)}
        if rival and not opposed and len(narrowest) < 2:
            return ()  # no definition is to blame, as when an FSD gave the value
        chosen = opposed or [each for each in findings if each.statement.atom in narrowest]
        chosen = [each for each in chosen if not each.statement.is_implied] or chosen
        traced = [(each.statement.atom not in narrowest, self._origin(each)) for each in chosen]
        traced.sort(key=lambda pair: (pair[0], len(pair[1].via)))
        distinct: dict[object, Origin] = {}
        for _, origin in traced:
            distinct.setdefault((origin.definition, origin.instance, origin.words), origin)
        return tuple(distinct.values())

    def _origin(self, finding: _Finding) -> Origin:
        chain = [finding]
        while isinstance(chain[-1].place, Structure) and len(chain) <= MAX_VIA:
            if (bringer := self._bringer(chain)) is None:
                break
            chain.append(bringer)
        first, *via = (self._definitions.mention(each.statement.definition) for each in chain)
        place, statement = chain[-1].place, finding.statement
        words = place.words if isinstance(place, Use) else ""
        value = self._definitions.text(statement.atom)
        is_inherited = bool(via) and not chain[-1].statement.path
        return Origin(first, statement.path, value, tuple(via), words, is_inherited)

    def _bringer(self, chain: Sequence[_Finding]) -> _Finding | None:
        """What gave the last finding's node the type whose definition applies there."""
        statement, node = chain[-1]
        assert isinstance(node, Structure)
        needed = Atom(statement.definition.name)
        return min(
            (each for each in self._findings(node) if each not in chain),
            key=lambda each: (
                not self._definitions.subsumes(needed, each.statement.atom),
                each.statement.is_implied,
                not isinstance(each.place, Use),
                len(each.statement.path),
            ),
            default=None,
        )

    def _findings(self, node: Value) -> list[_Finding]:
        if node not in self._found:
            self._found[node] = list(self._search(self.identity(node)))
        return self._found[node]

    def _search(self, targets: Collection[Value]) -> Iterator[_Finding]:
        features = sorted({feature for node in targets for _, feature in self._arcs_to[node]})
        is_own_mother = not self._definitions.settings.mother_path
        for use in self._uses:
            if use.instance in targets or (is_own_mother and use.edge in targets):
                yield from (_Finding(s, use) for s in self._definitions.of_instance(use.name, ""))
        bearers = self._ancestors(targets)
        for feature in features:
            for use in self._uses:
                for statement in self._definitions.of_instance(use.name, feature):
                    if self.follow(use.instance, statement.path) in targets:
                        yield _Finding(statement, use)
            for bearer in bearers:
                for statement in self._definitions.of_type(bearer.type or "", feature):
                    if self.follow(bearer, statement.path) in targets:
                        yield _Finding(statement, bearer)

    def _ancestors(self, targets: Collection[Value]) -> list[Structure]:
        """Nearest first."""
        found: dict[Structure, None] = {}
        pending = sorted(targets, key=lambda node: atom_of(node).name)
        for node in pending:
            for parent, _ in self._arcs_to[node]:
                if parent not in found:
                    found[parent] = None
                    pending += self.identity(parent)
        return list(found)

    def identity(self, node: Value) -> frozenset[Value]:
        """The nodes that count as this one."""
        return self._merged.get(node) or frozenset([node])

    def _step(self, node: Value, feature: str) -> Value | None:
        for each in (node, *self._merged.get(node, ())):
            if isinstance(each, Structure) and feature in each.features:
                return each.features[feature]
        return None


def atom_of(node: Value) -> Atom:
    if isinstance(node, String):
        return Atom(node.text, is_string=True)
    assert isinstance(node, Structure)
    return Atom(node.type or "")
