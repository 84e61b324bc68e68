"""The `--output FILE` option that commands share."""

from __future__ import annotations

import io
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TextIO, cast

from workbench.errors import WorkbenchError
from workbench.files import FilePath, open_whole


def add_output_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write to FILE instead of standard output"
    )


@contextmanager
def open_output(arguments: Namespace, inputs: Iterable[FilePath | None] = ()) -> Iterator[TextIO]:
    """Give standard output, or the `--output` file, which is written whole or not at all.

    It is an error for that file to be one of `inputs`, which may be given as `FILE#id`.
    """
    if arguments.output in (None, "-"):
        yield sys.stdout
        return
    for given in filter(None, inputs):
        if any(_same_file(arguments.output, name) for name in _file_names(given)):
            raise WorkbenchError(f"{arguments.output} is an input; choose another output file")
    with (
        open_whole(arguments.output) as stream,
        io.TextIOWrapper(cast(BinaryIO, stream), encoding="utf-8", newline="\n") as text,
    ):
        yield text


def _file_names(given: FilePath) -> tuple[str, str]:
    return str(given), str(given).rpartition("#")[0]


def _same_file(first: str, second: str) -> bool:
    with suppress(OSError, ValueError):
        return Path(first).is_file() and Path(first).samefile(second)
    return False
