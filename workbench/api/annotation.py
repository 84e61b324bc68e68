"""Parsing the sentences of a TEI document, and adding the analyses to it."""

from __future__ import annotations

import os
import re
from functools import partial
from pathlib import Path
from typing import NamedTuple

from workbench.api.corpus import Run, parse_corpus
from workbench.api.grammar import Grammar
from workbench.api.results import Parse
from workbench.errors import warn
from workbench.files import FilePath, Line, open_bytes

_DOCUMENT_START = re.compile(rb"\W{0,8}<(\?xml\s|!DOCTYPE\s|(\w+:)?(TEI|teiCorpus)[\s>.])")


class AnnotatedDocument(NamedTuple):
    """A document with analyses, in its own encoding, and how many of its sentences have one."""

    data: bytes
    sentences: int
    parsed: int


def is_document(path: FilePath) -> bool:
    """Whether a file is XML rather than a sentence a line. A pipe never is."""
    if not Path(path).is_file():
        return False
    with open_bytes(path) as stream:
        start = stream.read(400).replace(b"\0", b"").lstrip()
    return Path(path).suffix.lower() in (".xml", ".tei") or bool(_DOCUMENT_START.match(start))


def document_sentences(path: FilePath) -> list[Line]:
    """The text of each `s` element."""
    from workbench.formats.linked.hosts import HostDocument

    host = HostDocument(os.fspath(path))
    warn(host.faults)
    return [Line(sentence.text) for sentence in host.sentences]


def annotate_document(
    grammar: Grammar, path: FilePath, run: Run | None = None
) -> AnnotatedDocument:
    """Parse each `s` element, and add the analyses stand-off. No other byte changes."""
    from workbench.formats.linked.hosts import HostDocument

    host = HostDocument(os.fspath(path))
    warn(host.faults)
    lines = [Line(sentence.text) for sentence in host.sentences]
    write = partial(_analyse, host.free_prefix, [sentence.pointer for sentence in host.sentences])
    results = list(parse_corpus(grammar, lines, write, run or Run({})))
    data = host.with_stand_off(
        (result.stand_off for result in results),
        (declaration for result in results for declaration in result.declarations),
    )
    return AnnotatedDocument(data, len(results), sum(result.is_parsed for result in results))


class _Analysed(NamedTuple):
    stand_off: str
    declarations: list[str]
    is_parsed: bool


def _analyse(prefix: str, pointers: list[str], parse: Parse, number: int) -> _Analysed:
    from workbench.formats.linked.parses import write_analyses

    stand_off, declarations = write_analyses(parse, f"{prefix}s{number}", pointers[number - 1])
    return _Analysed(stand_off, declarations, bool(parse.count))
