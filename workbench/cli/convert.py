"""`workbench convert`: read one format and write another."""

from argparse import ArgumentParser, Namespace

from workbench.api.conversion import convert
from workbench.api.export import formats_for, terminal_style
from workbench.cli.locations import add_map_option, locations
from workbench.cli.output import add_output_option, open_output


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a document, FILE#id, or a grammar")
    parser.add_argument(
        "--format",
        default="avm",
        metavar="FORMAT",
        help=f"for a document: {', '.join(formats_for('document'))} (default: avm); "
        f"for a grammar: {', '.join(formats_for('grammar'))}",
    )
    parser.add_argument("--fsd", metavar="FILE", help="add the declarations in FILE")
    add_map_option(parser)
    add_output_option(parser)


def run(arguments: Namespace) -> int:
    with open_output(arguments) as stream:
        style = terminal_style(stream)
        stream.write(
            convert(
                arguments.file,
                arguments.format,
                fsd=arguments.fsd,
                style=style,
                locations=locations(arguments),
            )
        )
    return 0
