"""Looking things up in a grammar: definitions, features, words and their spelling."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

from workbench.api.grammar import Grammar, look_up, parser_of
from workbench.engine.limits import Limits
from workbench.errors import WorkbenchError
from workbench.formats.tdl.structures import description_to_structure
from workbench.model.grammar import Definition, Description, FeaturePath, Role
from workbench.model.values import Structure, Value
from workbench.wording import did_you_mean

RULES: tuple[Role, ...] = ("rule", "lexical-rule")
INSTANCES: tuple[Role, ...] = (*RULES, "entry", "instance", "label")


class Catalog:
    """An index of one grammar."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._compiled = parser_of(grammar).compiled

    @property
    def words(self) -> Collection[str]:
        """The stems of all entries."""
        return self._compiled.lexicon.entries.keys()

    @property
    def features(self) -> Collection[str]:
        return self._compiled.introducers.keys()

    @property
    def rule_count(self) -> int:
        return len(self._compiled.rule_numbers)

    def names(self, *roles: Role) -> list[str]:
        return [name for role in roles for name in self._definitions.get(role, ())]

    def definitions(self, name: str, *roles: Role) -> list[Definition]:
        """The definition of a name and its addenda; none if it has none of these roles."""
        for role in roles:
            named = self._definitions.get(role, {})
            if found := named.get(name) or named.get(name.lower()):
                return found
        return []

    def introducers(self, feature: str) -> list[str]:
        return self._compiled.introducers[feature]

    def mentions(self, feature: str) -> list[Definition]:
        """The definitions that have a feature in one of their paths."""
        return [
            definition
            for definition in self._grammar.text.definitions
            if any(feature in path for path, _, _ in definition.description)
        ]

    def entries_for(self, word: str) -> list[str]:
        """The entries that a word may be a form of, going by its spelling."""
        tokens, hypotheses = look_up(self._grammar, word, Limits())
        return [each.entry for each in hypotheses if (each.start, each.end) == (0, len(tokens))]

    @cached_property
    def _definitions(self) -> dict[Role, dict[str, list[Definition]]]:
        index: dict[Role, dict[str, list[Definition]]] = {}
        for definition in self._grammar.text.definitions:
            named = index.setdefault(definition.role, {})
            earlier = named.get(definition.name, [])
            kept = [each for each in earlier if each.is_addendum or definition.is_addendum]
            named[definition.name] = [*kept, definition]
        return index


def known_name(kind: str, name: str, known: Collection[str]) -> str:
    """A name as the grammar spells it, whatever case it was typed in."""
    for spelling in (name, name.lower(), name.upper()):
        if spelling in known:
            return spelling
    guess = did_you_mean(name, known) or did_you_mean(name.swapcase(), known)
    raise WorkbenchError(f"there is no {kind} {name}{guess}")


def as_written(description: Description, grammar: Grammar) -> Structure:
    """What a description says by itself. The types at a node are listed, not unified."""
    top, lists = grammar.settings.top_type, grammar.settings.lists
    skeleton = tuple(each if each[1] == "tag" else (each[0], "type", top) for each in description)
    root = description_to_structure(skeleton, lists, top)
    written: dict[Value | None, dict[str, None]] = {}
    for path, kind, name in description:
        if kind != "tag":
            written.setdefault(root.get(path), {})[name if kind == "type" else f'"{name}"'] = None
    for node, names in written.items():
        if isinstance(node, Structure):
            node.type = " & ".join(names)
    return root


def find_path(root: Value, text: str) -> tuple[FeaturePath, Value]:
    """The value at a path, in any case. The start may be left out, as in `HEAD.CASE`."""
    steps = [step for step in text.split(".") if step]
    longest: tuple[FeaturePath, FeaturePath, Value] = (), (), root
    everywhere: set[str] = set()
    for start, node in _starts(root):
        path, value = _follow(node, steps)
        if len(path) == len(steps):
            return start + path, value
        if len(path) > len(longest[1]):
            longest = start, path, value
        everywhere.update(features_of(node))
    start, path, value = longest
    known = features_of(value) if path else everywhere
    place = ".".join(start + path) or "this structure"
    missing = steps[len(path)]
    listed = f"; it has {', '.join(known)}" if path and known else ""
    guess = did_you_mean(missing.upper(), known) or did_you_mean(missing, known) or listed
    raise WorkbenchError(f"{place} has no feature {missing}{guess}")


def _starts(root: Value) -> Iterator[tuple[FeaturePath, Value]]:
    """The root, and then what is under each of its features in turn, nearest first."""
    yield (), root
    seen = {root}
    for first, top in features_of(root).items():
        queue: list[tuple[FeaturePath, Value]] = [((first,), top)]
        for path, node in queue:
            if node not in seen:
                seen.add(node)
                yield path, node
                queue += [((*path, feature), part) for feature, part in features_of(node).items()]


def features_of(value: Value) -> dict[str, Value]:
    return value.features if isinstance(value, Structure) else {}


def _follow(value: Value, steps: Iterable[str]) -> tuple[FeaturePath, Value]:
    """As much of a path as there is."""
    path = []
    for step in steps:
        features = features_of(value)
        found = [name for name in (step, step.upper(), step.lower()) if name in features]
        if not found:
            break
        path.append(found[0])
        value = features[found[0]]
    return tuple(path), value
