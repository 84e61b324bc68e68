"""`workbench solve FILE [QUERY]`: run TFS queries."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import replace

from workbench.api.export import formats_for, terminal_style
from workbench.api.networks import Network, SearchOptions, load_network
from workbench.api.solutions import describe_step, export_solutions
from workbench.cli.output import add_output_option, open_output
from workbench.engine.rewriting import SearchSettings
from workbench.errors import WorkbenchError
from workbench.model.values import Value


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a TFS file, or a bundled network's name")
    parser.add_argument(
        "query", metavar="QUERY", nargs="?", help="by default, each query in the file"
    )
    parser.add_argument("--path", metavar="A.B", help="print only the value at this path")
    parser.add_argument("--format", choices=formats_for("value"), default="tfs")
    parser.add_argument("--max-results", type=int, metavar="N", help="stop after N solutions")
    parser.add_argument(
        "--max-steps", type=int, metavar="N", help=f"default {SearchSettings.max_steps}"
    )
    parser.add_argument(
        "--timeout", type=float, metavar="S", help=f"in seconds; default {SearchSettings.timeout}"
    )
    parser.add_argument(
        "--max-megabytes", type=int, metavar="N", help=f"default {SearchSettings.max_megabytes}"
    )
    parser.add_argument(
        "--strategy",
        choices=["depth", "breadth"],
        default="depth",
        help="breadth is slower, but gets past an endless branch",
    )
    parser.add_argument("--trace", action="store_true", help="show each step on standard error")
    add_output_option(parser)


def run(arguments: Namespace) -> int:
    network = load_network(arguments.file)
    queries = network.queries if arguments.query is None else [arguments.query]
    if not queries:
        raise WorkbenchError(f"{arguments.file} has no query, and none was given")
    answered: set[str] = set()
    solutions = _solutions(network, queries, arguments, answered)
    with open_output(arguments) as stream:
        style = replace(terminal_style(stream), lists=network.lists)
        one_line = arguments.path is not None
        for text in export_solutions(solutions, arguments.format, style, one_line=one_line):
            stream.write(text)
            stream.flush()
    return 0 if answered else 1


def _solutions(
    network: Network, queries: list[str], arguments: Namespace, answered: set[str]
) -> Iterator[Value]:
    options = SearchOptions(max_results=arguments.max_results, strategy=arguments.strategy)
    for limit in ("max_steps", "timeout", "max_megabytes"):
        if getattr(arguments, limit) is not None:
            options[limit] = getattr(arguments, limit)
    if arguments.trace:
        options["trace"] = lambda step: print(describe_step(step), file=sys.stderr)
    brief = arguments.path is not None and arguments.format == "tfs"
    for query in queries:
        if arguments.query is None:
            print(f"? {' '.join(query.split())}.", file=sys.stderr)
        for value in network.values_at(query, arguments.path or "", brief=brief, **options):
            answered.add(query)
            yield value
        if query not in answered:
            print("no solution", file=sys.stderr)
