"""`workbench query`: find the structures that a pattern subsumes, with their words."""

from argparse import ArgumentParser, Namespace

from workbench.api.documents import given_declarations
from workbench.api.export import terminal_style
from workbench.api.queries import query, write_matches
from workbench.cli.locations import add_map_option, locations
from workbench.cli.output import add_output_option, open_output


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "pattern", metavar="PATTERN", help="a structure in TDL, TFS or TEI, or a file that has one"
    )
    parser.add_argument("files", metavar="FILE", nargs="+", help="a text, or a library of its tags")
    parser.add_argument("--fsd", metavar="FILE", help="declarations, so that subtypes match too")
    parser.add_argument("--anywhere", action="store_true", help="match parts of structures too")
    parser.add_argument(
        "--format",
        default="text",
        metavar="FORMAT",
        help="text (the default), json, or any format for the structures alone, such as avm or tei",
    )
    add_map_option(parser)
    add_output_option(parser)


def run(arguments: Namespace) -> int:
    mapped = locations(arguments)
    fsd = given_declarations(arguments.fsd or None, mapped)
    with open_output(arguments) as stream:
        matches = query(
            arguments.pattern,
            arguments.files,
            fsd=fsd,
            anywhere=arguments.anywhere,
            locations=mapped,
        )
        stream.write(write_matches(matches, arguments.format, terminal_style(stream)))
    return 0 if matches else 1
