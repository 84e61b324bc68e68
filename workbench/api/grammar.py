"""Loading a grammar, and what can be asked of one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from workbench.api import notebook
from workbench.api.compiling import Snapshot, compile_files
from workbench.api.results import Interpreter, Parse
from workbench.compiler.lexicon import Hypothesis
from workbench.engine import bridge
from workbench.engine.limits import Limits
from workbench.engine.parser import CompiledGrammar, Parser
from workbench.errors import GrammarError, LimitError, WorkbenchError, warn
from workbench.files import FilePath, normalize
from workbench.formats.delphin.repp import Tokenizer
from workbench.formats.grammars import locate_grammar
from workbench.model.parses import Token
from workbench.wording import did_you_mean

if TYPE_CHECKING:
    from workbench.model.grammar import GrammarText, Settings
    from workbench.model.hierarchy import Hierarchy
    from workbench.model.source import Fault
    from workbench.model.values import Structure


class Grammar:
    """A compiled grammar; `load_grammar` makes one. It pickles without its files."""

    def __init__(self, compiled: CompiledGrammar, snapshot: Snapshot) -> None:
        self._compiled = compiled
        self._snapshot = snapshot
        self._parser = Parser(compiled)
        self._interpreter = Interpreter(self._parser)
        self._tokenizer = Tokenizer(compiled.settings)
        notebook.remember(self)

    def __reduce__(self) -> tuple[type[Grammar], tuple[CompiledGrammar, Snapshot]]:
        return Grammar, (self._compiled, self._snapshot)

    def __repr__(self) -> str:
        return f"<Grammar {self._snapshot.main_file}>"

    @property
    def hierarchy(self) -> Hierarchy:
        return self._compiled.hierarchy

    @property
    def settings(self) -> Settings:
        return self._compiled.settings

    @property
    def files(self) -> list[Path]:
        """The files that the grammar was read from."""
        return [path for path, digest in self._snapshot.digests.items() if digest]

    @cached_property
    def text(self) -> GrammarText:
        """The definitions, as they were when the grammar was loaded."""
        return self._snapshot.read()

    def parse(
        self,
        text: str,
        *,
        max_results: int | None = None,
        timeout: float = Limits.seconds,
        max_edges: int = Limits.edges,
        max_tokens: int = Limits.tokens,
        max_megabytes: int = Limits.megabytes,
    ) -> Parse:
        """Find all readings. An unknown word or a limit is reported in the result's `error`."""
        if max_results is not None and max_results < 0:
            raise WorkbenchError(f"max_results must not be negative, but is {max_results}")
        limits = Limits(
            tokens=max_tokens, edges=max_edges, seconds=timeout, megabytes=max_megabytes
        )
        self._parser.prepare()
        started = bridge.cpu_seconds()
        parse = Parse(self, self._interpreter, text, limits)
        try:
            parse.tokens, hypotheses = look_up(self, text, limits)
            if unknown := unknown_tokens(parse.tokens, hypotheses):
                parse.count, parse.error = 0, _describe_unknown(self, parse.tokens, unknown)
            else:
                parse._run(hypotheses, max_results)
        except LimitError as error:
            parse.error = error.message
        parse.milliseconds = (bridge.cpu_seconds() - started) * 1000
        return parse

    def type_structure(self, name: str) -> Structure:
        """The expanded constraint of a type."""
        if (known := self._spelled(name)) not in self.hierarchy:
            raise undefined_error("type", name, self.hierarchy.names)
        return self._interpreter.shown(self._parser.type_structure(known))

    def instance_structure(self, name: str) -> Structure:
        """The expanded structure of an entry, a rule, a root or a label."""
        structure = self._parser.instance_structure(self._spelled(name))
        if structure is None:
            names = [each.name for each in self.text.definitions if each.role != "type"]
            raise undefined_error("instance", name, names)
        return self._interpreter.shown(structure)

    def introduced_features(self, type_name: str) -> dict[str, str]:
        """The features that a type introduces, each with the type of its values."""
        return dict(self._introductions.get(type_name, {}))

    def close(self) -> None:
        """Free the grammar's memory in Prolog now, rather than when this object goes."""
        self._parser.store.close()

    @cached_property
    def _introductions(self) -> dict[str, dict[str, str]]:
        introductions: dict[str, dict[str, str]] = {}
        for feature, types in self._compiled.introducers.items():
            value_type = self._compiled.value_types.get(feature, self.hierarchy.top)
            for name in types:
                introductions.setdefault(name, {})[feature] = value_type
        return introductions

    def _spelled(self, name: str) -> str:
        return name.lower() if self.settings.is_typed else name


def load_grammar(grammar: FilePath, *, fsd: FilePath | None = None) -> Grammar:
    """Load a bundled grammar by its name, or a grammar's main file or folder.

    The constraints of `fsd` then hold of every edge. An unusable grammar is a `GrammarError`
    with all its faults. Lesser ones, such as an entry that had to be left out, are warnings.
    """
    declarations = None
    if fsd is not None:
        from workbench.api.documents import read_declarations
        from workbench.compiler.declarations import usable_declarations

        # The declarations need not repeat the features that the grammar has.
        declarations = usable_declarations(read_declarations(fsd), quiet=True)
    compiled, snapshot = compile_files(locate_grammar(grammar), declarations)
    warn(compiled.faults)
    return Grammar(compiled, snapshot)


def check_grammar(grammar: FilePath) -> list[Fault]:
    """Compile everything in a grammar, and return all its errors and warnings."""
    try:
        return list(compile_files(locate_grammar(grammar))[0].faults)
    except GrammarError as error:
        return list(error.faults)


def parser_of(grammar: Grammar) -> Parser:
    """The engine behind a grammar, for the other modules of this package."""
    return grammar._parser


def unfinished_parse(grammar: Grammar, text: str, cause: str) -> Parse:
    """The result for a sentence that could not be parsed to the end."""
    parse = Parse(grammar, grammar._interpreter, text, Limits())
    parse.error = cause
    return parse


def look_up(grammar: Grammar, text: str, limits: Limits) -> tuple[list[Token], list[Hypothesis]]:
    """The tokens of a text, and what their spelling says they may be."""
    tokens = grammar._tokenizer.tokenize(normalize(text))
    if len(tokens) > limits.tokens:
        raise LimitError(f"{len(tokens):,} tokens are more than the limit of {limits.tokens:,}")
    return tokens, grammar._compiled.lexicon.hypotheses([token.form for token in tokens])


def unknown_tokens(tokens: Sequence[Token], hypotheses: Sequence[Hypothesis]) -> list[Token]:
    covered = {place for each in hypotheses for place in range(each.start, each.end)}
    return [token for place, token in enumerate(tokens) if place not in covered]


def _describe_unknown(grammar: Grammar, tokens: list[Token], unknown: list[Token]) -> str:
    words = ", ".join(dict.fromkeys(token.form for token in unknown))
    message = f"unknown word{'s' * (len(unknown) > 1)}: {words}"
    if known := _in_another_case(grammar, tokens, unknown):
        message += f"; this grammar is case-sensitive, and has {', '.join(known)}"
    return message


def _in_another_case(grammar: Grammar, tokens: list[Token], unknown: list[Token]) -> list[str]:
    known: dict[str, None] = {}
    for respell in (str.lower, str.capitalize) if grammar.settings.is_case_sensitive else ():
        forms = [respell(token.form) if token in unknown else token.form for token in tokens]
        for each in grammar._compiled.lexicon.hypotheses(forms):
            if any(token in unknown for token in tokens[each.start : each.end]):
                known[" ".join(forms[each.start : each.end])] = None
    return list(known)


def undefined_error(kind: str, name: str, known: Iterable[str]) -> WorkbenchError:
    return WorkbenchError(f"undefined {kind} {name}{did_you_mean(name, known)}")
