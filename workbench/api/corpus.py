"""Parsing any number of sentences in order, here or in other processes, in flat memory."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass
from itertools import count, islice
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from workbench.api.grammar import Grammar, unfinished_parse
from workbench.api.results import Parse
from workbench.engine import bridge
from workbench.errors import EngineError, LimitError
from workbench.files import Line

if TYPE_CHECKING:
    from concurrent.futures import Future

    from workbench.api.workers import Reply, Submit

Summary = TypeVar("Summary")

# How many batches the workers may run ahead of a slow sentence. This bounds the memory.
_AHEAD_PER_JOB = 8
_AHEAD_ON_A_CLUSTER = 250
# Neighbouring sentences have much in common, and a worker remembers its unifications. But a
# batch is only a small part of the input so far, lest one worker be left with all the rest.
_LARGEST_BATCH = 32
_SENTENCES_PER_BATCH_MEMBER = 16


class Run(NamedTuple):
    """How to parse a corpus."""

    options: dict[str, Any]
    """Keyword arguments for `Grammar.parse`."""
    jobs: int = 1
    """The number of processes; 0 means one for each core."""
    scheduler: str | None = None
    """The address of a Dask scheduler, which takes the place of `jobs`."""


def parse_corpus(
    grammar: Grammar,
    sentences: Iterable[Line],
    summarize: Callable[[Parse, int], Summary],
    run: Run,
) -> Generator[Summary, None, None]:
    """Yield `summarize(parse, number)` for each sentence, whatever happens to it.

    Numbers start at 1. `summarize` runs where the parse is, so it and its result must pickle.
    """
    task = _Task(grammar, summarize, run.options)
    jobs = run.jobs or _usable_cores()
    if run.scheduler:
        from workbench.api.cluster import cluster_workers

        with cluster_workers(task, run.scheduler) as submit:
            yield from _in_order(task, submit, sentences, _AHEAD_ON_A_CLUSTER)
    elif jobs > 1:
        from workbench.api.workers import local_workers

        with local_workers(task, jobs) as submit:
            yield from _in_order(task, submit, sentences, _AHEAD_PER_JOB * jobs)
    else:
        yield from (task(line, number) for number, line in enumerate(sentences, 1))


@dataclass
class _Task(Generic[Summary]):
    """All that a worker needs, and what it does with one sentence."""

    grammar: Grammar
    summarize: Callable[[Parse, int], Summary]
    options: dict[str, Any]

    def __call__(self, line: Line, number: int) -> Summary:
        if line.fault:
            return self.give_up(line, number, f"{line.fault.source}: {line.fault.message}")
        bridge.generation()  # If Prolog can't even start, that is not this sentence's fault.
        try:
            return self.summarize(self.grammar.parse(line.text, **self.options), number)
        except (EngineError, LimitError) as error:
            return self.give_up(line, number, str(error))

    def give_up(self, line: Line, number: int, cause: str) -> Summary:
        return self.summarize(unfinished_parse(self.grammar, line.text, cause), number)


def _in_order(
    task: _Task[Summary], submit: Submit, sentences: Iterable[Line], ahead: int
) -> Iterator[Summary]:
    pending: deque[tuple[Future[list[Reply]], list[tuple[Line, int]]]] = deque()

    def oldest() -> Iterator[Summary]:
        future, batch = pending.popleft()
        for reply, (line, number) in zip(future.result(), batch, strict=True):
            yield task.give_up(line, number, reply.death) if reply.death else reply.unwrap()

    numbered = zip(sentences, count(1))
    size = 1
    while batch := list(islice(numbered, size)):
        size = min(_LARGEST_BATCH, 1 + batch[-1][1] // _SENTENCES_PER_BATCH_MEMBER)
        pending.append((submit(batch), batch))
        while len(pending) >= ahead or (pending and pending[0][0].done()):
            yield from oldest()
    while pending:
        yield from oldest()


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
