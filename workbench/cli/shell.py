"""`workbench shell [GRAMMAR]`: the interactive shell, or a script of its commands."""

import sys
from argparse import ArgumentParser, Namespace
from io import BufferedIOBase
from typing import cast

from workbench.cli.main import BAD_INPUT
from workbench.files import read_lines
from workbench.shell.loop import run_script
from workbench.shell.session import Session


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", nargs="?", help="a grammar or a TFS file")
    parser.add_argument("--echo", action="store_true", help="print each line of a piped script")


def run(arguments: Namespace) -> int:
    session = Session()
    if sys.stdin.isatty():
        from workbench.shell.prompt import converse

        converse(session, arguments.grammar)
        return 0
    if arguments.grammar is not None:
        session.load(arguments.grammar)
    lines = read_lines(cast(BufferedIOBase, sys.stdin.buffer), "<stdin>")
    return 0 if run_script(session, lines, arguments.echo) else BAD_INPUT
