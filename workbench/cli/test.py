"""`workbench test`: run a text suite or an [incr tsdb()] profile, and show what differs."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from contextlib import closing

from workbench.api.suites import read_suite, run_suite, summarize
from workbench.cli import corpus_options
from workbench.cli.output import add_output_option, open_output
from workbench.cli.progress import with_progress


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("grammar", metavar="GRAMMAR", help="a bundled grammar's name, a file or a folder")
    add("suite", metavar="SUITE", help="a sentence a line (* marks a bad one), or a profile")
    add_output_option(parser)
    corpus_options.add_corpus_options(parser)


def run(arguments: Namespace) -> int:
    items = read_suite(arguments.suite, arguments.encoding)
    grammar = corpus_options.chosen_grammar(arguments)
    needs_results = arguments.profile is not None or any(item.mrs for item in items)
    how = corpus_options.chosen_run(arguments, max_results=None if needs_results else 0)
    differing = 0
    with (
        open_output(arguments) as stream,
        corpus_options.chosen_profile(arguments) as profile,
        closing(run_suite(grammar, items, how)) as verdicts,
    ):
        for verdict in with_progress(verdicts, lambda: len(items)):
            if profile:
                profile.add(verdict.record, verdict.item)
            if verdict.difference:
                differing += 1
                print(verdict.describe(), file=stream, flush=True)
        print(summarize(items, differing), file=stream)
    return 1 if differing else 0
