"""`workbench interpret`: each structure's most general valid extension."""

import sys
from argparse import ArgumentParser, Namespace

from workbench.api.export import formats_for
from workbench.api.validation import interpret_file
from workbench.cli.locations import locations
from workbench.cli.operands import add_options, write_result


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a document, or FILE#id")
    add_options(parser, formats_for("document"))


def run(arguments: Namespace) -> int:
    document, violations = interpret_file(arguments.file, arguments.fsd, locations(arguments))
    for violation in violations:
        print(violation, file=sys.stderr)
    entries = document.entries
    if entries and document.is_bare and arguments.format == "tei":
        write_result(entries[0].structure, arguments)
    elif entries or not violations:
        write_result(document, arguments)
    return 1 if violations else 0
