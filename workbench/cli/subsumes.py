"""`workbench subsumes`: whether A subsumes B."""

import json
from argparse import ArgumentParser, Namespace

from workbench.api.export import formats_for
from workbench.api.structures import subsumes
from workbench.cli.locations import locations
from workbench.cli.operands import add_operands, add_options
from workbench.cli.output import open_output


def configure(parser: ArgumentParser) -> None:
    add_operands(parser)
    # Scripts pass one --format to all the structure commands; only JSON differs here.
    add_options(parser, ["text", *formats_for("value")])


def run(arguments: Namespace) -> int:
    holds = subsumes(arguments.a, arguments.b, fsd=arguments.fsd, locations=locations(arguments))
    answer = json.dumps(holds) if arguments.format == "json" else "yes" if holds else "no"
    with open_output(arguments) as stream:
        print(answer, file=stream)
    return 0 if holds else 1
