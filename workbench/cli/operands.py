"""The arguments and the output that the commands on feature structures share."""

from argparse import ArgumentParser, Namespace

from workbench.api.export import export, formats_for, terminal_style
from workbench.cli.locations import add_map_option
from workbench.cli.output import add_output_option, open_output


def add_operands(parser: ArgumentParser) -> None:
    parser.add_argument("a", metavar="A", help="a file with one structure, or FILE#id")
    parser.add_argument("b", metavar="B", help="another")


def add_options(parser: ArgumentParser, formats: list[str] | None = None) -> None:
    """The first of `formats` is the default. Without any, they are those of a value."""
    formats = formats or formats_for("value")
    parser.add_argument("--fsd", metavar="FILE", help="use the declarations in FILE")
    parser.add_argument(
        "--format", choices=formats, default=formats[0], help=f"default: {formats[0]}"
    )
    add_map_option(parser)
    add_output_option(parser)


def write_result(item: object, arguments: Namespace) -> None:
    with open_output(arguments) as stream:
        stream.write(export(item, arguments.format, terminal_style(stream)))
