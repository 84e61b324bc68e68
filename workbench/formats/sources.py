"""How grammar readers reach files, so that a cache can see and remember every access."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Protocol, TypeVar

from workbench.files import read_text

Parsed = TypeVar("Parsed")


class Sources(Protocol):
    """The files of a grammar. Reading one that is missing or undecodable is a WorkbenchError."""

    def text(self, path: Path) -> str: ...

    def exists(self, path: Path) -> bool:
        """Whether there is a file at `path`."""
        ...

    def parsed(self, path: Path, parse: Callable[..., Parsed], *arguments: object) -> Parsed:
        """`parse(text, str(path), *arguments)`, where `parse` is pure and may be memoised."""
        ...


class PlainSources:
    """Reads from the disk each time."""

    def text(self, path: Path) -> str:
        return read_text(path)

    def exists(self, path: Path) -> bool:
        try:
            return path.is_file()
        except OSError:
            return False

    def parsed(self, path: Path, parse: Callable[..., Parsed], *arguments: object) -> Parsed:
        return parse(self.text(path), str(path), *arguments)


def beside(file: Path, name: str) -> Path:
    """The path that `name` means when it is written in `file`."""
    written = file.parent / name.replace("\0", "\\0")
    # Text is read with composed accents, but files that come from a Mac have decomposed names.
    decomposed = file.parent / unicodedata.normalize("NFD", name)
    if not os.path.lexists(written) and os.path.lexists(decomposed):
        written = decomposed
    tidy = Path(os.path.normpath(written))
    # `..` after a symbolic link leads elsewhere than it seems to.
    return tidy if os.path.realpath(tidy) == os.path.realpath(written) else written
