"""`workbench generalize`: what two structures have in common."""

from argparse import ArgumentParser, Namespace

from workbench.api.structures import generalize
from workbench.cli.locations import locations
from workbench.cli.operands import add_operands, add_options, write_result


def configure(parser: ArgumentParser) -> None:
    add_operands(parser)
    add_options(parser)


def run(arguments: Namespace) -> int:
    common = generalize(arguments.a, arguments.b, fsd=arguments.fsd, locations=locations(arguments))
    write_result(common, arguments)
    return 0
