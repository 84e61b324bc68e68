"""The results of parsing. Whatever is costly about a reading is made when it is asked for."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, overload

from workbench.api.notebook import drawn_in_notebooks
from workbench.compiler.lexicon import Hypothesis
from workbench.engine.limits import Limits
from workbench.engine.parser import Parser
from workbench.formats.delphin.udf import write_derivation
from workbench.model.packed_forest import Forest
from workbench.model.parses import Derivation, Edge, Token, Tree
from workbench.model.values import Structure, Value

if TYPE_CHECKING:
    from workbench.api.grammar import Grammar
    from workbench.formats.delphin.mrs import MrsWriter


class Interpreter:
    """Makes structures, trees and semantics from one grammar's derivations."""

    def __init__(self, parser: Parser) -> None:
        self.parser = parser
        self.settings = parser.compiled.settings

    def shown(self, structure: Structure) -> Structure:
        """A structure as the grammar's notation would show it."""
        if self.settings.is_typed:
            return structure
        from workbench.formats.fcfg.expressions import simplify_expressions

        return simplify_expressions(structure)

    def structure(self, derivation: Derivation) -> Structure:
        value = self.parser.value_at(derivation, (), self.settings.deleted_daughters)
        return self.shown(value) if isinstance(value, Structure) else Structure()

    def tree(self, derivation: Derivation) -> Tree:
        nodes = zip(derivation.walk(), self.parser.labelled_nodes(derivation), strict=True)
        lexical_rules = self.parser.compiled.lexical_rules
        built: list[Tree] = []
        for node, (label, raw) in reversed(list(nodes)):
            structure = self.shown(raw)
            built.append(
                Tree(
                    label or self.fallback_label(node.name, structure),
                    node.name,
                    node.start,
                    node.end,
                    structure,
                    tuple(built.pop() for _ in node.daughters),
                    node.words,
                    bool(node.words) or node.name in lexical_rules,
                )
            )
        return built[0]

    def fallback_label(self, name: str, structure: Structure) -> str:
        if self.settings.is_typed:
            return name
        from workbench.formats.fcfg.expressions import category_label

        return category_label(structure)

    def mrs(self, derivation: Derivation) -> str | None:
        if self.settings.semantics is None:
            return None
        writer, unread = self._mrs_writer
        value = self.parser.value_at(derivation, self.settings.semantics.path, unread)
        return writer.write(value) if isinstance(value, Structure) else None

    @cached_property
    def _mrs_writer(self) -> tuple[MrsWriter, frozenset[str]]:
        from workbench.formats.delphin.mrs import MrsWriter, unread_features

        hierarchy = self.parser.compiled.hierarchy
        return MrsWriter(self.settings, hierarchy), unread_features(self.settings)


@drawn_in_notebooks
class Parse:
    """A sentence and its readings.

    `count` is the number of all readings, also those that `max_results` left out of
    `readings`. It is None if a limit was reached, and then `error` says which.
    """

    def __init__(
        self, grammar: Grammar, interpreter: Interpreter, text: str, limits: Limits
    ) -> None:
        self.grammar = grammar
        self.text = text
        self.tokens: Sequence[Token] = ()
        self.count: int | None = None
        self.error: str | None = None
        self.readings: Sequence[Reading] = ()
        self.milliseconds = 0.0
        self._interpreter = interpreter
        self._limits = limits

    def __repr__(self) -> str:
        return f"<Parse {self.text!r}: {self.error or f'{self.count} reading(s)'}>"

    def chart(self) -> list[Edge]:
        """Every constituent that was built, in a reading or not, numbered from 1."""
        return list(self._chart.edges.values())

    def edge_structure(self, number: int) -> Structure:
        """The structure of an edge of `chart`; for a packed one, that of its first tree."""
        return self._interpreter.structure(self.edge_derivation(number))

    def edge_derivation(self, number: int) -> Derivation:
        """The first tree under an edge of `chart`."""
        return self._chart.edge_derivation(number)

    def export(self, format: str) -> str:
        """All readings in one of the formats of `workbench parse`."""
        from workbench.api.export import export

        return export(self, format)

    @cached_property
    def _chart(self) -> Forest:
        parser = self._interpreter.parser
        forms = [token.form for token in self.tokens]
        return parser.chart(forms, parser.compiled.lexicon.hypotheses(forms), self._limits)

    def _run(self, hypotheses: Sequence[Hypothesis], max_results: int | None) -> None:
        parser = self._interpreter.parser
        if max_results == 0:
            self.count = parser.count(len(self.tokens), hypotheses, self._limits)
            return
        forest = parser.forest([token.form for token in self.tokens], hypotheses, self._limits)
        self.count = forest.count
        self.readings = _Readings(self, forest, min(forest.count, max_results or sys.maxsize))


@drawn_in_notebooks
class Reading:
    """One analysis of a sentence. `reading[path]` is the value at that path of its structure."""

    def __init__(self, parse: Parse, derivation: Derivation) -> None:
        self.parse = parse
        self.derivation = derivation

    def __repr__(self) -> str:
        return f"<Reading {self.udf}>"

    def __getitem__(self, path: str | Sequence[str]) -> Value:
        return self.structure[path]

    @cached_property
    def structure(self) -> Structure:
        return self.parse._interpreter.structure(self.derivation)

    @cached_property
    def tree(self) -> Tree:
        return self.parse._interpreter.tree(self.derivation)

    @cached_property
    def mrs(self) -> str | None:
        """SimpleMRS, or None where the grammar has no semantics."""
        return self.parse._interpreter.mrs(self.derivation)

    @property
    def udf(self) -> str:
        """The derivation, as [incr tsdb()] and PyDelphin read it."""
        return write_derivation(self.derivation)

    def export(self, format: str) -> str:
        """This reading in one of the formats of `workbench parse`."""
        from workbench.api.export import export

        return export(self, format)


class _Readings(Sequence[Reading]):
    """Unpacks a reading each time that it is asked for, and keeps none."""

    def __init__(self, parse: Parse, forest: Forest, length: int) -> None:
        self._parse = parse
        self._forest = forest
        self._indexes = range(length)

    def __repr__(self) -> str:
        return f"<{len(self)} reading(s)>"

    def __len__(self) -> int:
        return len(self._indexes)

    def __iter__(self) -> Iterator[Reading]:
        return map(self._unpack, self._indexes)

    @overload
    def __getitem__(self, index: int) -> Reading: ...
    @overload
    def __getitem__(self, index: slice) -> list[Reading]: ...
    def __getitem__(self, index: int | slice) -> Reading | list[Reading]:
        if isinstance(index, slice):
            return list(map(self._unpack, self._indexes[index]))
        return self._unpack(self._indexes[index])

    def _unpack(self, index: int) -> Reading:
        return Reading(self._parse, self._forest.derivation(index))
