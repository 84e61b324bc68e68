"""workbench check GRAMMAR"""

from argparse import ArgumentParser, Namespace

from workbench.api.grammar import check_grammar
from workbench.api.networks import check_network, is_network
from workbench.cli.main import BAD_INPUT
from workbench.views.terminal import counted


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", help="a grammar, or a TFS file")


def run(arguments: Namespace) -> int:
    check = check_network if is_network(arguments.grammar) else check_grammar
    faults = check(arguments.grammar)
    errors = sum(fault.severity == "error" for fault in faults)
    for fault in faults:
        print(fault)
    print(f"{counted(errors, 'error')}, {counted(len(faults) - errors, 'warning')}")
    return BAD_INPUT if errors else 0
