"""Tells of one step of a derivation: its daughters in the chart, its clashes, their origins."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import product
from weakref import WeakKeyDictionary

from workbench.api.grammar import Grammar, parser_of
from workbench.api.results import Parse
from workbench.compiler.origins import Atom, Definitions, Tracer
from workbench.engine.inspection import Mismatch, Replay, replay
from workbench.model.explanations import Attempt, Clash, Constituent, TracedValue
from workbench.model.parses import Derivation, Edge, Expansion
from workbench.model.values import Value

_definitions: WeakKeyDictionary[Grammar, Definitions] = WeakKeyDictionary()


def definitions_of(grammar: Grammar) -> Definitions:
    if grammar not in _definitions:
        introducers = parser_of(grammar).compiled.introducers
        _definitions[grammar] = Definitions(grammar.text, grammar.hierarchy, introducers)
    return _definitions[grammar]


def untraced_clash(grammar: Grammar, mismatch: Mismatch) -> Clash:
    daughter, path, wanted, found = mismatch
    text = definitions_of(grammar).text
    values = TracedValue(text(wanted or found)), TracedValue(text(found))
    return Clash(daughter, path, *values, is_cycle=wanted is None)


class Reporter:
    """Describes steps over the words of one sentence."""

    def __init__(self, parse: Parse) -> None:
        self.parse = parse
        self.parser = parser_of(parse.grammar)
        self.forms = [token.form for token in parse.tokens]
        self.definitions = definitions_of(parse.grammar)

    @cached_property
    def edges(self) -> dict[int, Edge]:
        return {edge.number: edge for edge in self.parse.chart()}

    def replay(self, derivation: Derivation) -> tuple[Replay, Tracer]:
        replayed = replay(self.parser, derivation, self.forms)
        return replayed, Tracer(self.definitions, replayed.uses, replayed.clashing)

    def attempt(self, step: Derivation, mismatch: Mismatch | None = None) -> Attempt:
        """The topmost step of a derivation with all its clashes, or with the one that is given."""
        replayed, tracer = self.replay(step)
        uses = dict(zip(map(id, step.walk()), replayed.uses, strict=True))
        clashes: dict[object, Clash] = {}
        mismatches = [mismatch] if mismatch else replayed.mismatches[0]
        for each in sorted(mismatches, key=lambda each: (each.daughter, len(each.path))):
            node = tracer.follow(uses[id(step.daughters[each.daughter])].edge, each.path)
            key = (node and tracer.identity(node), frozenset([each.wanted, each.found]))
            if key not in clashes:  # a shared value clashes at each of its paths
                clashes[key] = self._clash(each, node, tracer)
        return self.plain_attempt(step, clashes.values())

    def plain_attempt(self, step: Derivation, clashes: Iterable[Clash] = ()) -> Attempt:
        edge = self.find_edge(step)
        daughters = tuple(map(self.constituent, step.daughters))
        rule = self.definitions.instance(step.name)
        return Attempt(rule, daughters, tuple(clashes), edge=edge and edge.number)

    def constituent(self, derivation: Derivation) -> Constituent:
        if edge := self.find_edge(derivation):
            return self.edge_constituent(edge, derivation.name)
        name, start, end = derivation[:3]
        return Constituent(start, end, " ".join(self.forms[start:end]), name)

    def edge_constituent(self, edge: Edge, name: str | None = None) -> Constituent:
        words = " ".join(self.forms[edge.start : edge.end])
        name = name or edge.expansions[0].name
        return Constituent(edge.start, edge.end, words, name, edge.label, edge.number)

    def find_edge(self, derivation: Derivation) -> Edge | None:
        """The edge of the chart that has this derivation, if the parser built it."""
        found: list[Sequence[int]] = []
        for name, start, end, daughters, _ in reversed(list(derivation.walk())):
            span = (start, end) if start < end else (0, 0)
            choices = product(*(found.pop() for _ in daughters))
            keys = [(*span, Expansion(name, numbers)) for numbers in choices]
            found.append([number for key in keys for number in self._numbers.get(key, ())])
        return self.edges[found[0][0]] if found[0] else None

    def missing_affixes(self, derivation: Derivation) -> list[tuple[str, ...]]:
        """The affix rules that a word may yet have to undergo; none, if phrases can take it."""
        lexical_rules = self.parser.compiled.lexical_rules
        steps = [node.name for node in derivation.walk()]
        if not lexical_rules.issuperset(steps[:-1]) or derivation.start == derivation.end:
            return [()]
        affix_rules = self.parser.compiled.lexicon.morphology.rules
        applied = tuple(name for name in reversed(steps[:-1]) if name in affix_rules)
        spellings = self._affixes.get((derivation.start, derivation.end, steps[-1]), [])
        return [each[len(applied) :] for each in spellings if each[: len(applied)] == applied]

    @cached_property
    def _affixes(self) -> dict[tuple[int, int, str], list[tuple[str, ...]]]:
        affixes: dict[tuple[int, int, str], list[tuple[str, ...]]] = {}
        for start, end, entry, rules in self.parser.compiled.lexicon.hypotheses(self.forms):
            affixes.setdefault((start, end, entry), []).append(rules)
        return affixes

    @cached_property
    def _numbers(self) -> dict[tuple[int, int, Expansion], list[int]]:
        numbers: dict[tuple[int, int, Expansion], list[int]] = {}
        for edge in self.edges.values():
            for expansion in edge.expansions:
                numbers.setdefault((edge.start, edge.end, expansion), []).append(edge.number)
        return numbers

    def _clash(self, mismatch: Mismatch, node: Value | None, tracer: Tracer) -> Clash:
        def traced(atom: Atom, rival: Atom | None) -> TracedValue:
            origins = tracer.origins(node, atom, rival) if node else ()
            return TracedValue(self.definitions.text(atom), origins)

        daughter, path, wanted, found = mismatch
        if wanted is None:
            value = traced(found, None)
            return Clash(daughter, path, TracedValue(value.text), value, is_cycle=True)
        return Clash(daughter, path, traced(wanted, found), traced(found, wanted))
