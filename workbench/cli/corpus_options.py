"""The options that `parse` and `test` share."""

from __future__ import annotations

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

from workbench.api.corpus import Run
from workbench.api.grammar import Grammar, load_grammar
from workbench.engine.limits import Limits

if TYPE_CHECKING:
    from workbench.formats.delphin.profiles import ProfileWriter

_DEFAULT = "default: %(default)s"


def add_corpus_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--fsd", metavar="FILE", help="apply this feature system declaration while parsing")
    add("--encoding", metavar="NAME", help="the sentences' encoding, if it is not Unicode")
    add("--profile", metavar="FOLDER", help="also write a new [incr tsdb()] profile")
    place = parser.add_mutually_exclusive_group().add_argument
    place("-j", "--jobs", type=whole_number, metavar="N", help="use N processes; 0 is one a core")
    place("--scheduler", metavar="ADDRESS", help="parse on the Dask cluster at this address")
    limit = parser.add_argument_group("limits for each sentence").add_argument
    limit("--timeout", type=seconds, metavar="S", default=Limits.seconds, help=_DEFAULT)
    limit("--max-edges", type=whole_number, metavar="N", default=Limits.edges, help=_DEFAULT)
    limit("--max-tokens", type=whole_number, metavar="N", default=Limits.tokens, help=_DEFAULT)
    limit(
        "--max-megabytes", type=whole_number, metavar="N", default=Limits.megabytes, help=_DEFAULT
    )


def chosen_grammar(arguments: Namespace) -> Grammar:
    return load_grammar(arguments.grammar, fsd=arguments.fsd)


def chosen_run(arguments: Namespace, max_results: int | None) -> Run:
    limits = ("timeout", "max_edges", "max_tokens", "max_megabytes")
    options = {name: getattr(arguments, name) for name in limits}
    jobs = 1 if arguments.jobs is None else arguments.jobs
    return Run(options | {"max_results": max_results}, jobs, arguments.scheduler)


def chosen_profile(arguments: Namespace) -> AbstractContextManager[ProfileWriter | None]:
    if arguments.profile is None:
        return nullcontext()
    from workbench.formats.delphin.profiles import write_profile

    return write_profile(arguments.profile, arguments.grammar)


def whole_number(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"{text!r} is not a whole number")
    return int(text)


def seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ArgumentTypeError(f"{text!r} is not a positive number")
    return float(text)
