"""`workbench check`: every error and warning of a grammar or a TFS file."""

from argparse import ArgumentParser, Namespace

from workbench.api.checking import check
from workbench.cli.main import BAD_INPUT


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", help="a grammar, or a TFS file")


def run(arguments: Namespace) -> int:
    report = check(arguments.grammar)
    print(*report.lines(), sep="\n")
    return BAD_INPUT if report.errors else 0
