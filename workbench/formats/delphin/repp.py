"""Cuts a sentence into tokens, with the grammar's REPP rules where it has any."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator, Sequence
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from workbench.errors import LimitError, WorkbenchError
from workbench.formats.sources import Sources, beside
from workbench.model.grammar import Settings
from workbench.model.parses import Token
from workbench.model.source import Source

MAX_REWRITES = 5000
MAX_GROWTH = 20
MAX_INCLUDE_DEPTH = 20

# The other dialect of `regex` reads `[` inside a character class as the start of another.
_AS_IN_PCRE = "(?V0)"
_WORD = re.compile(r"\S+")
_SPACE = re.compile(r"[^\S \t]")
_CHARACTER_CLASS = re.compile(r":\[(?!\^)((?:[^][\\]|\\[\W_ts])+)\]\+?\s*")
_SPACING_RULES = ("!^(.+)$\t \\1 ", "!\\t\t ", "!  +\t ")
_CALL = re.compile(r"^>(?!\d+\s*$)(.*\S)", re.MULTILINE)


class Tokenizer:
    """Applies REPP modules; without any, splits at white space."""

    def __init__(self, settings: Settings) -> None:
        modules = settings.tokenizer_modules
        self._word = _word_pattern(modules[0][1]) if modules else _WORD
        self._preprocessor: Any = None if self._word else _build(modules)

    def tokenize(self, text: str) -> list[Token]:
        # Rules are written for spaces and tabs; a no-break space should not make a word.
        text = _SPACE.sub(" ", text)
        if self._word:
            return [Token(match[0], *match.span()) for match in self._word.finditer(text)]
        steps = self._preprocessor.trace(text)
        longest = MAX_GROWTH * (len(text) + 50)
        try:
            for count, step in enumerate(steps):
                if count > MAX_REWRITES or len(getattr(step, "output", "")) > longest:
                    raise LimitError("the grammar's REPP rules rewrite this input without end")
        except RecursionError:
            raise LimitError("a group of the grammar's REPP rules calls itself") from None
        pattern = _AS_IN_PCRE + (self._preprocessor.tokenize_pattern or r"[ \t]+")
        tokens = self._preprocessor.tokenize_result(step, pattern=pattern).tokens
        return [Token(token.form, *token.lnk.data) for token in tokens]


def _word_pattern(module: str) -> re.Pattern[str] | None:
    """What a token looks like, if the module only splits at white space and some characters.

    Most grammars ask for no more, and importing PyDelphin would be a sixth of their start-up.
    """
    lines = (line for line in module.split("\n") if line.strip() and line[0] not in ";@")
    rules = [line for line in lines if re.sub("\t+", "\t", line) not in _SPACING_RULES]
    separators = _CHARACTER_CLASS.fullmatch(rules[0]) if len(rules) == 1 else None
    if not separators:
        return None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about `--` or `||`, which may one day be operators
        word = re.compile(f"[^{separators[1]}]+")
    return None if word.search(" \t") else word


@cache
def import_repp() -> Any:
    """`delphin.repp`, less its change to the default dialect of `regex`, which breaks NLTK."""
    regex: Any = import_module("regex")
    dialect = regex.DEFAULT_VERSION
    repp = import_module("delphin.repp")
    regex.DEFAULT_VERSION = dialect
    repp.logger.setLevel("ERROR")  # it logs a bad pattern that we report
    return repp


def _build(modules: Sequence[tuple[str, str]]) -> Any:
    """PyDelphin's REPP for the first module. A call of one that isn't listed does nothing."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        texts = dict(modules)

        def build(name: str, callers: tuple[str, ...]) -> Any:
            if name in callers:
                raise WorkbenchError(f"the REPP module `{name}` calls itself")
            text = texts.get(name, "")
            called = {call: build(call, (*callers, name)) for call in _CALL.findall(text)}
            return import_repp().REPP.from_string(text, name, modules=called, active=texts)

        return build(modules[0][0], ())


def read_modules(paths: Sequence[Path], sources: Sources) -> tuple[tuple[str, str], ...]:
    """The name and text of each module, with its includes spelled out and its rules checked."""
    modules = []
    for path in paths:
        lines = list(_lines(path, sources, ()))
        for line, source in lines:
            if line.startswith(("!", "=", ":")):
                # A tokenization pattern is only compiled when used, unlike a mask.
                _check([("", f"={_AS_IN_PCRE}{line[1:]}" if line[0] == ":" else line)], source)
            elif line.strip() and not line.startswith((";", "#", ">", "@")):
                raise WorkbenchError("a REPP line begins with one of `; : ! = # > < @`", source)
        modules.append((path.stem, "\n".join(line for line, _ in lines)))
    if modules:
        _check(modules, Source(str(paths[0])))
    return tuple(modules)


def _lines(
    path: Path, sources: Sources, includers: tuple[Path, ...]
) -> Iterator[tuple[str, Source]]:
    for number, line in enumerate(sources.text(path).split("\n"), 1):
        source = Source(str(path), number)
        if not line.startswith("<"):
            yield line, source
            continue
        included = beside(path, line[1:].strip())
        if included in (*includers, path) or len(includers) >= MAX_INCLUDE_DEPTH:
            raise WorkbenchError("REPP files include each other", source)
        yield from _lines(included, sources, (*includers, path))


def _check(modules: Sequence[tuple[str, str]], source: Source) -> None:
    try:
        _build(modules)
    except Exception as error:  # PyDelphin lets the errors of two regex libraries through
        raise WorkbenchError(f"not valid REPP: {error}", source) from None
