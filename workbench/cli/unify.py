"""`workbench unify`: the unifier of two structures, or where they clash."""

import sys
from argparse import ArgumentParser, Namespace

from workbench.api.structures import unify
from workbench.cli.locations import locations
from workbench.cli.operands import add_operands, add_options, write_result
from workbench.model.violations import UnificationError


def configure(parser: ArgumentParser) -> None:
    add_operands(parser)
    add_options(parser)


def run(arguments: Namespace) -> int:
    try:
        result = unify(arguments.a, arguments.b, fsd=arguments.fsd, locations=locations(arguments))
    except UnificationError as error:
        for violation in error.violations:
            print(f"no unifier: {violation.describe()}", file=sys.stderr)
        return 1
    write_result(result, arguments)
    return 0
