"""What may come next on a line. The kind of an argument in a command's usage decides."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from workbench.api.browsing import INSTANCES, RULES, features_of, find_path
from workbench.api.export import WRITERS, formats_for
from workbench.api.grammar import Grammar
from workbench.api.networks import bundled_networks
from workbench.errors import WorkbenchError
from workbench.formats.grammars import bundled_grammars
from workbench.model.values import Value, nodes
from workbench.shell import references
from workbench.shell.registry import (
    all_commands,
    find_command,
    split_arguments,
    split_command,
    unquoted,
)
from workbench.shell.session import Options, Session

_MOST = 300


class Candidate(NamedTuple):
    text: str
    replaces: int = 0
    """How many characters before the cursor it stands for."""
    note: str = ""


class _Place(NamedTuple):
    """The argument at the cursor, so far, and those before it."""

    session: Session
    word: str
    earlier: list[tuple[str | None, str]]
    """The kind and the text of each."""


def completions(session: Session, line: str) -> list[Candidate]:
    """The candidates at the end of a line. A mistake earlier on the line just gives none."""
    if re.fullmatch(r"\s*:\S*", line):
        return list(_commands(_Place(session, line.lstrip()[1:], [])))
    with suppress(WorkbenchError, OSError, ValueError):
        name, rest = split_command(line)
        spans = split_arguments(rest + "?")  # the mark makes an argument where none has begun
        *earlier, word = (unquoted(rest[start:end]) for start, end in spans)
        command = find_command(name)
        place = _Place(session, word, [(command.kind_at(at), a) for at, a in enumerate(earlier)])
        if complete := COMPLETERS.get(command.kind_at(len(earlier)) or ""):
            return complete(place)[:_MOST]
    return []


def _starting(word: str, names: Iterable[str]) -> list[Candidate]:
    start = word.casefold()
    found = {name for name in names if name.casefold().startswith(start)}
    return [Candidate(name, len(word)) for name in sorted(found)]


def _commands(place: _Place) -> list[Candidate]:
    commands = all_commands()
    found = _starting(place.word.removeprefix(":"), commands)
    return [each._replace(note=commands[each.text].summary) for each in found]


def _files(place: _Place) -> list[Candidate]:
    folder, start = os.path.split(place.word.removeprefix('"'))
    found = []
    with suppress(OSError, RuntimeError):
        for path in sorted(Path(folder).expanduser().iterdir()):
            if path.name.startswith(start) and (start or not path.name.startswith(".")):
                found.append(Candidate(path.name + "/" * path.is_dir(), len(start)))
    return [_quoted(each, place.word) for each in found]


def _quoted(file: Candidate, word: str) -> Candidate:
    """Typing goes on after a folder, so its quote stays open."""
    whole = word[: len(word) - file.replaces].removeprefix('"') + file.text
    if " " not in whole and not word.startswith('"'):
        return file
    return Candidate('"' + whole + ("" if whole.endswith("/") else '"'), len(word))


def _types(place: _Place) -> list[Candidate]:
    hierarchy = place.session.hierarchy
    return _starting(place.word, (n for n in hierarchy.names if not hierarchy.is_synthetic(n)))


def _names(place: _Place) -> list[Candidate]:
    if not isinstance(place.session.loaded, Grammar):
        return _types(place) if place.session.loaded else []
    return sorted({*_types(place), *_starting(place.word, place.session.catalog.names(*INSTANCES))})


def _words(place: _Place) -> list[Candidate]:
    if not isinstance(place.session.loaded, Grammar):
        return _within_description(place)
    return _starting(place.word.rpartition(" ")[2], place.session.catalog.words)


def _within_description(place: _Place) -> list[Candidate]:
    place = place._replace(word=re.split(r"[\s\[\]<>&,.!:]", place.word)[-1])
    has_features = isinstance(place.session.loaded, Grammar)
    features = place.session.catalog.features if has_features else ()
    return _starting(place.word, features) + _types(place)


def _edges(place: _Place) -> list[Candidate]:
    start = place.word.removeprefix("#")
    return [
        Candidate(f"#{edge.number}", len(place.word), f"{edge.label} {edge.start}–{edge.end}")
        for edge in place.session.parse.chart()
        if str(edge.number).startswith(start)
    ]


def _steps(root: Value, path: str) -> list[Candidate]:
    """The features after the last dot. A path may start at any feature."""
    before, dot, start = path.rpartition(".")
    if dot:
        return _starting(start, features_of(find_path(root, before)[1]))
    anywhere = (feature for node in nodes(root) for feature in features_of(node))
    return _starting(start, features_of(root)) or _starting(start, anywhere)


def _paths(place: _Place) -> list[Candidate]:
    kind, text = place.earlier[-1]
    if kind == "EDGE":
        return _steps(references.edge_reading(place.session, text).structure, place.word)
    return _steps(references.item(place.session, text).value, place.word)


def _items(place: _Place) -> list[Candidate]:
    session, word = place.session, place.word
    if "[" in word or "&" in word:
        return _within_description(place)
    if files := _files(place) if "/" in word else []:
        return files
    start, dot, path = word.partition(".")
    if dot and not references.is_feature(session, start):
        return _files(place) or _steps(references.item(session, start).value, path)
    if word.startswith("#"):
        return _edges(place)
    if (word.isupper() or not word) and (session.focus or session.last_parse):
        return _steps(references.focus(session), word)
    return _names(place) + _files(place)


def _from(names: Callable[[Session], Iterable[str]]) -> Callable[[_Place], list[Candidate]]:
    return lambda place: _starting(place.word, names(place.session))


_bundled = _from(lambda _: bundled_grammars() + bundled_networks())

COMPLETERS: dict[str, Callable[[_Place], list[Candidate]]] = {
    "COMMAND": _commands,
    "EDGE": _edges,
    "FEATURE": _from(lambda session: session.catalog.features),
    "FILE": _files,
    "FORMAT": _from(lambda _: (name for kind in WRITERS for name in formats_for(kind))),
    "GRAMMAR": lambda place: _bundled(place) + _files(place),
    "ITEM": _items,
    "NAME": _names,
    "OPTION": _from(lambda _: (name.replace("_", "-") for name in vars(Options()))),
    "PATH": _paths,
    "QUERY": _within_description,
    "READING": lambda place: _edges(place) if place.word.startswith("#") else [],
    "RULE": _from(lambda session: session.catalog.names(*RULES)),
    "SENTENCE": _words,
    "TYPE": _types,
    "WORD": _from(lambda session: [*session.catalog.words, *session.catalog.names("entry")]),
}
