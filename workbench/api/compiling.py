"""From a grammar's files to its compiled form, by way of the cache."""

from __future__ import annotations

import hashlib
import pickle
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar, cast

from workbench.compiler import cache
from workbench.engine import bridge
from workbench.errors import WorkbenchError
from workbench.files import decode, read_bytes
from workbench.formats.collector import collector_paused
from workbench.formats.grammars import read_grammar
from workbench.formats.sources import PlainSources

if TYPE_CHECKING:
    from workbench.compiler.declarations import Declarations
    from workbench.engine.parser import CompiledGrammar
    from workbench.model.grammar import GrammarText

Parsed = TypeVar("Parsed")


@dataclass
class Snapshot:
    """What reading a grammar saw of its files: enough to tell a change, and to read it again.

    It is the `Sources` of formats/sources.py. Whatever it has been asked once, it answers
    from memory. `earlier` holds parsed files from before an edit.
    """

    main_file: Path
    earlier: dict[tuple[str, ...], bytes] = field(default_factory=dict)
    digests: dict[Path, str] = field(default_factory=dict)
    presence: dict[Path, bool] = field(default_factory=dict)
    texts: dict[Path, str] = field(default_factory=dict)
    parses: dict[tuple[str, ...], bytes] = field(default_factory=dict)

    def exists(self, path: Path) -> bool:
        if path not in self.presence:
            self.presence[path] = PlainSources().exists(path)
        return self.presence[path]

    def text(self, path: Path) -> str:
        if path not in self.texts:
            self.texts[path] = decode(self._read(path), str(path))
        return self.texts[path]

    def parsed(self, path: Path, parse: Callable[..., Parsed], *arguments: object) -> Parsed:
        data = None if self.digests.get(path) else self._read(path)
        key = (str(path), self.digests[path], parse.__qualname__, repr(arguments))
        if known := self.parses.get(key) or self.earlier.get(key):
            self.parses[key] = known
            return cast("Parsed", pickle.loads(known))
        text = decode(self._read(path) if data is None else data, str(path))
        result = parse(text, str(path), *arguments)
        self.parses[key] = pickle.dumps(result)
        return result

    def read(self) -> GrammarText:
        with collector_paused():
            return read_grammar(self.main_file, self)

    def is_current(self) -> bool:
        return all(
            PlainSources().exists(path) == found for path, found in self.presence.items()
        ) and all(_file_digest(path) == digest for path, digest in self.digests.items())

    def _read(self, path: Path) -> bytes:
        self.digests[path] = ""  # so that a missing file is noticed when it comes
        data = read_bytes(path)
        self.digests[path] = _digest(data)
        return data


def compile_files(
    main_file: Path, fsd: Declarations | None = None
) -> tuple[CompiledGrammar, Snapshot]:
    """Compile a grammar, unless the cache has it."""
    # Messages spell paths as the user did, so that spelling is part of the key.
    places = str(main_file), str(main_file.resolve())
    declared = fsd.fingerprint() if fsd else ""
    key = cache.digest("grammar", *places, declared, bridge.prolog_version())
    with collector_paused():
        earlier = {}
        if stored := cache.load(key):
            compiled, snapshot = cast("tuple[CompiledGrammar, Snapshot]", pickle.loads(stored))
            if snapshot.is_current():
                return compiled, snapshot
            earlier = snapshot.parses

        from workbench.engine.compilation import compile_grammar

        snapshot = Snapshot(main_file, earlier)
        compiled = compile_grammar(snapshot.read(), fsd)
        snapshot.earlier = {}
        cache.store(key, pickle.dumps((compiled, snapshot)))
        return compiled, snapshot


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _file_digest(path: Path) -> str:
    try:
        return _digest(read_bytes(path))
    except WorkbenchError:
        return ""
