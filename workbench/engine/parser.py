"""The chart parser in Prolog, for one compiled grammar."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from workbench.compiler.lexicon import Hypothesis, Lexicon
from workbench.engine.bridge import PrologSignal
from workbench.engine.limits import Limits, limit_error
from workbench.engine.store import Store, decode_graph
from workbench.errors import WorkbenchError
from workbench.model.grammar import FeaturePath, Settings
from workbench.model.hierarchy import Hierarchy
from workbench.model.packed_forest import Forest
from workbench.model.parses import Derivation, Edge, Expansion
from workbench.model.source import Fault
from workbench.model.values import Structure, Value


@dataclass
class CompiledGrammar:
    """All that parsing needs, and nothing that ties it to a process or to the source files."""

    settings: Settings
    hierarchy: Hierarchy
    introducers: dict[str, list[str]]
    value_types: dict[str, str]
    lexicon: Lexicon
    rule_numbers: dict[str, int]
    lexical_rules: frozenset[str]
    faults: list[Fault]
    image: list[str]
    """The facts of the grammar's store in Prolog."""


class Parser:
    """Runs requests on a compiled grammar, which reaches Prolog with the first of them."""

    def __init__(self, compiled: CompiledGrammar) -> None:
        self.compiled = compiled
        self._feature_ranks = {name: rank for rank, name in enumerate(compiled.introducers)}
        self.store = Store(lambda store: store.call("store", "restore_image", compiled.image))

    def prepare(self) -> None:
        """Do now what the first sentence would otherwise pay for."""
        self.store.call("parsing", "prepare")

    def count(self, length: int, hypotheses: Iterable[Hypothesis], limits: Limits) -> int:
        """The number of readings of `length` tokens."""
        return int(self.run("parsing", "parse", length, hypotheses, limits, "count")[0])

    def forest(
        self, forms: Sequence[str], hypotheses: Iterable[Hypothesis], limits: Limits
    ) -> Forest:
        """All readings, packed."""
        _, tops, table = self.run("parsing", "parse", len(forms), hypotheses, limits, "forest")
        return Forest(forms, decode_edges(table, tops))

    def chart(
        self, forms: Sequence[str], hypotheses: Iterable[Hypothesis], limits: Limits
    ) -> Forest:
        """Every edge, with its label."""
        roots, table, labels = self.run(
            "whole_chart", "chart_table", len(forms), hypotheses, limits
        )
        names = self.compiled.hierarchy.names
        edges = [
            edge._replace(label=names[label] if isinstance(label, int) else label)
            for edge, label in zip(decode_edges(table, roots), labels, strict=True)
        ]
        return Forest(forms, edges)

    def run(
        self,
        module: str,
        predicate: str,
        length: int,
        hypotheses: Iterable[Hypothesis],
        limits: Limits,
        *arguments: object,
    ) -> Any:
        """Call a predicate that builds a chart. A limit that it reaches is a `LimitError`."""
        words = encode_hypotheses(hypotheses, self.compiled.rule_numbers)
        bounds = (limits.edges, float(limits.seconds), limits.megabytes << 20)
        try:
            return self.store.call(module, predicate, length, words, bounds, *arguments)
        except PrologSignal as signal:
            kind, rule = signal.data if signal.kind == "limit" else (signal.kind, "")
            raise limit_error(kind, rule, limits) from None

    def value_at(
        self, derivation: Derivation, path: FeaturePath, dropped: Collection[str] = ()
    ) -> Value | None:
        """What a derivation's structure has at a path, without the `dropped` features."""
        graph = self._rebuild("derivation_graph", derivation, list(path), self.drawing(dropped))
        ranks = None if path else self._feature_ranks  # only a whole structure is looked at
        return decode_graph(graph, self.compiled.hierarchy, ranks)[0] if graph else None

    def labelled_nodes(self, derivation: Derivation) -> list[tuple[str, Structure]]:
        """The label and the structure of each node of a derivation, top down."""
        drawing = self.drawing(self.compiled.settings.deleted_daughters)
        labels, graph = self._rebuild("derivation_tree", derivation, drawing)
        return list(zip(labels, self.decode_structures(graph), strict=True))

    def _rebuild(self, predicate: str, derivation: Derivation, *arguments: object) -> Any:
        try:
            encoded = self.encode_derivation(derivation)
            return self.store.call("readings", predicate, encoded, *arguments)
        except PrologSignal as signal:
            if signal.kind != "cyclic_reading":
                raise
            raise WorkbenchError(
                f"a structure under {derivation.name} is cyclic: a list such as RELS contains "
                "a sign that contains that list"
            ) from None

    def type_structure(self, name: str) -> Structure:
        number = self.compiled.hierarchy.numbers[name]
        graph = self.store.call("instances", "type_graph", number, self.drawing())
        return self.decode_structures(graph)[0]

    def instance_structure(self, name: str) -> Structure | None:
        graph = self.store.call("instances", "instance_graph", name, self.drawing())
        return self.decode_structures(graph)[0] if graph else None

    def encode_derivation(self, derivation: Derivation) -> list[object]:
        """A derivation as readings.pl takes it."""
        numbers = self.compiled.rule_numbers
        return [node.name if node.words else numbers[node.name] for node in derivation.walk()]

    def drawing(self, dropped: Collection[str] = ()) -> tuple[str, list[str]]:
        """How graphs.pl is to spell out this grammar's terms."""
        return "fill" if self.compiled.settings.is_typed else "omit", list(dropped)

    def decode_structures(self, graph: Sequence[Any]) -> list[Structure]:
        values = decode_graph(graph, self.compiled.hierarchy, self._feature_ranks)
        return [value if isinstance(value, Structure) else Structure() for value in values]


def encode_hypotheses(
    hypotheses: Iterable[Hypothesis], rule_numbers: Mapping[str, int]
) -> list[object]:
    """Hypotheses as words.pl takes them."""
    by_span: dict[tuple[int, int], list[object]] = {}
    for start, end, entry, affixes in hypotheses:
        if all(rule in rule_numbers for rule in affixes):
            analysis = (entry, [rule_numbers[rule] for rule in affixes])
            by_span.setdefault((start, end), []).append(analysis)
    return [(start, end, analyses) for (start, end), analyses in by_span.items()]


def decode_edges(table: Sequence[Sequence[Any]], roots: Collection[int]) -> list[Edge]:
    """The rows of forest_table/2 as edges without labels."""
    roots = set(roots)
    return [
        Edge(
            number,
            start,
            end,
            "",
            tuple(Expansion(name, tuple(daughters)) for name, *daughters in expansions),
            number in roots,
        )
        for number, start, end, *expansions in table
    ]


def type_text(encoded: int | str, hierarchy: Hierarchy) -> str:
    """What to call a type or a string that came from Prolog."""
    if isinstance(encoded, str):
        return f'"{encoded}"'
    return hierarchy.display_name(hierarchy.names[encoded])
