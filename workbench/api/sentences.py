"""Where the sentences of a corpus come from: a file, standard input or a profile."""

from __future__ import annotations

import os
from collections.abc import Iterator
from io import BufferedIOBase
from pathlib import Path

from workbench.files import FilePath, Line, open_bytes, read_lines, standard_input

STANDARD_INPUT = "-"


def read_sentences(path: FilePath, encoding: str | None = None) -> Iterator[Line]:
    """Yield a sentence a line, as they are read. A missing file is an error at once."""
    if path == STANDARD_INPUT:
        return read_lines(standard_input(), "standard input", encoding)
    if Path(path).is_dir():
        from workbench.formats.delphin.profiles import read_profile

        return iter([Line(item.text) for item in read_profile(path, encoding)])
    return _read_and_close(open_bytes(path), os.fspath(path), encoding)


def count_sentences(path: FilePath, encoding: str | None = None) -> int | None:
    """Count the lines of a file that can be read twice."""
    if path == STANDARD_INPUT or not Path(path).is_file():
        return None
    return sum(1 for _ in read_sentences(path, encoding))


def _read_and_close(stream: BufferedIOBase, name: str, encoding: str | None) -> Iterator[Line]:
    with stream:
        yield from read_lines(stream, name, encoding)
