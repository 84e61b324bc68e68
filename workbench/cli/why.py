"""workbench why GRAMMAR SENTENCE"""

from argparse import ArgumentParser, Namespace

from workbench.api.explaining import SEARCH_SECONDS, why
from workbench.api.export import export, formats_for, terminal_style
from workbench.api.grammar import load_grammar
from workbench.cli.corpus_options import seconds, whole_number
from workbench.cli.output import add_output_option, open_output


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("grammar", metavar="GRAMMAR")
    add("sentence", metavar="SENTENCE")
    add("--format", choices=formats_for("explanation"), default="text")
    add(
        "--max-results",
        type=whole_number,
        metavar="N",
        help="show up to N near misses, not just the three most plausible",
    )
    add(
        "--timeout",
        type=seconds,
        default=SEARCH_SECONDS,
        metavar="S",
        help="cut the search short after S seconds of CPU time (default: %(default)g)",
    )
    add_output_option(parser)


def run(arguments: Namespace) -> int:
    grammar = load_grammar(arguments.grammar)
    with open_output(arguments) as stream:
        explanation = why(
            grammar, arguments.sentence, count=arguments.max_results, seconds=arguments.timeout
        )
        stream.write(export(explanation, arguments.format, terminal_style(stream)))
    return 0
