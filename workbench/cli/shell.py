"""`workbench shell [GRAMMAR]`: the interactive shell, or a script of its commands."""

import sys
from argparse import ArgumentParser, Namespace

from workbench.cli.main import BAD_INPUT
from workbench.errors import WorkbenchError
from workbench.files import read_lines, standard_input
from workbench.shell.loop import run_script
from workbench.shell.session import Session


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", nargs="?", help="a grammar or a TFS file")
    parser.add_argument("--fsd", metavar="FILE", help="constraints that hold of every edge")
    parser.add_argument("--echo", action="store_true", help="print each line of a piped script")


def run(arguments: Namespace) -> int:
    if arguments.fsd and not arguments.grammar:
        raise WorkbenchError("--fsd needs a grammar")
    session = Session()
    if sys.stdin.isatty():
        from workbench.shell.prompt import converse

        converse(session, arguments.grammar, arguments.fsd)
        return 0
    if arguments.grammar is not None:
        session.load(arguments.grammar, arguments.fsd)
    lines = read_lines(standard_input(), "<stdin>")
    return 0 if run_script(session, lines, arguments.echo) else BAD_INPUT
