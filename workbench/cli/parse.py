"""`workbench parse`: parse sentences, a corpus or a TEI document."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from workbench.api import annotation
from workbench.api.corpus import parse_corpus
from workbench.api.export import ParseWriter, formats_for, parse_writer, terminal_style
from workbench.api.results import Parse
from workbench.api.sentences import count_sentences, read_sentences
from workbench.cli import corpus_options
from workbench.cli.output import add_output_option, open_output
from workbench.cli.progress import with_progress
from workbench.errors import WorkbenchError
from workbench.files import Line, normalize
from workbench.formats.parse_records import ParseRecord, record_parse
from workbench.model.source import Fault
from workbench.views.style import Style

if TYPE_CHECKING:
    from workbench.formats.delphin.profiles import ProfileWriter

# With any other format, why a sentence has no readings is told on standard error.
_FORMATS_THAT_SHOW_ERRORS = {"json", "tree", "avm"}


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("grammar", metavar="GRAMMAR", help="a bundled grammar's name, a file or a folder")
    add("sentences", metavar="SENTENCE", nargs="*", default=[])
    add(
        "-i",
        "--input",
        metavar="FILE",
        help="a sentence a line (- is standard input), a profile or a TEI document",
    )
    add(
        "-f",
        "--format",
        help=f"{', '.join(formats_for('parse'))}, or a list such as tree,avm,mrs (default: tree)",
    )
    add(
        "-n",
        "--max-results",
        type=corpus_options.whole_number,
        metavar="N",
        help="show at most N readings of a sentence; all are still counted",
    )
    add_output_option(parser)
    corpus_options.add_corpus_options(parser)


def run(arguments: Namespace) -> int:
    if not arguments.sentences and arguments.input is None:
        raise WorkbenchError("give a sentence, or --input FILE (- for standard input)")
    if arguments.sentences and arguments.input is not None:
        raise WorkbenchError("give sentences or --input, not both")
    is_document = arguments.input is not None and annotation.is_document(arguments.input)
    if is_document and arguments.format in (None, "tei"):
        return _annotate_document(arguments)

    style = Style() if arguments.output else terminal_style(sys.stdout)
    writer = parse_writer(arguments.format or "tree", style)
    sentences = _sentences(arguments, is_document)
    # JSON has a line for each input line, even a blank one.
    if arguments.input is not None and "json" not in writer.formats:
        sentences = (line for line in sentences if line.text.strip())
    grammar = corpus_options.chosen_grammar(arguments)
    how = corpus_options.chosen_run(arguments, arguments.max_results)
    tally = _Tally(tells_errors=_FORMATS_THAT_SHOW_ERRORS.isdisjoint(writer.formats))
    summarize = partial(_summarize, writer, arguments.profile is not None)
    with (
        open_output(arguments) as stream,
        corpus_options.chosen_profile(arguments) as profile,
        closing(parse_corpus(grammar, tally.watch_input(sentences), summarize, how)) as outcomes,
    ):
        watched = with_progress(outcomes, partial(_count, arguments, is_document))
        for text in writer.assemble(tally.pieces(watched, profile)):
            stream.write(text)
            stream.flush()
    if tally.first_fault:
        raise WorkbenchError(tally.first_fault.message, tally.first_fault.source)
    if not tally.has_input:
        print("the input has no sentences", file=sys.stderr)
    return 0 if tally.has_parse else 1


class _Outcome(NamedTuple):
    """What comes back from wherever a sentence was parsed."""

    piece: str
    has_parse: bool
    error: str | None
    record: ParseRecord | None


def _summarize(writer: ParseWriter, with_record: bool, parse: Parse, number: int) -> _Outcome:
    error = parse.error and f"sentence {number}: {parse.error}"
    record = record_parse(parse) if with_record else None
    return _Outcome(writer.write(parse, number), bool(parse.count), error, record)


@dataclass
class _Tally:
    """Watches the sentences and the outcomes go by, for the exit status."""

    tells_errors: bool
    has_input: bool = False
    has_parse: bool = False
    first_fault: Fault | None = None

    def watch_input(self, sentences: Iterable[Line]) -> Iterator[Line]:
        for line in sentences:
            self.has_input = True
            self.first_fault = self.first_fault or line.fault
            yield line

    def pieces(self, outcomes: Iterable[_Outcome], profile: ProfileWriter | None) -> Iterator[str]:
        for outcome in outcomes:
            self.has_parse |= outcome.has_parse
            if outcome.error and self.tells_errors:
                print(outcome.error, file=sys.stderr)
            if profile and outcome.record:
                profile.add(outcome.record)
            yield outcome.piece


def _sentences(arguments: Namespace, is_document: bool) -> Iterable[Line]:
    if is_document:
        return annotation.document_sentences(arguments.input)
    if arguments.input is not None:
        return read_sentences(arguments.input, arguments.encoding)
    return [Line(normalize(text)) for text in arguments.sentences]


def _count(arguments: Namespace, is_document: bool) -> int | None:
    if is_document or arguments.input is None:
        return len(arguments.sentences) or None
    return count_sentences(arguments.input, arguments.encoding)


def _annotate_document(arguments: Namespace) -> int:
    if arguments.profile is not None:
        raise WorkbenchError("--profile with a TEI document needs a --format other than tei")
    grammar = corpus_options.chosen_grammar(arguments)
    how = corpus_options.chosen_run(arguments, arguments.max_results)
    with open_output(arguments) as stream:
        annotated = annotation.annotate_document(grammar, arguments.input, how)
        stream.buffer.write(annotated.data)
    return 0 if annotated.parsed else 1
