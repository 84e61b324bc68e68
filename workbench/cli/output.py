"""The `--output FILE` option that commands share."""

from __future__ import annotations

import io
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, TextIO, cast

from workbench.errors import WorkbenchError
from workbench.files import is_input, open_whole


def add_output_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write to FILE instead of standard output"
    )


@contextmanager
def open_output(arguments: Namespace) -> Iterator[TextIO]:
    """Give standard output, or the `--output` file, which is written whole or not at all.

    It is an error for either to be a file that the command reads.
    """
    if arguments.output in (None, "-"):
        if is_input("/dev/stdout"):
            raise WorkbenchError("standard output is an input; choose another output file")
        yield sys.stdout
        return
    with (
        open_whole(arguments.output) as stream,
        io.TextIOWrapper(cast(BinaryIO, stream), encoding="utf-8", newline="\n") as text,
    ):
        yield text
