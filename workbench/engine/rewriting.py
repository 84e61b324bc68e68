"""Runs a query on the rewrite machine, a solution at a time and within limits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from time import monotonic
from typing import Any, Literal

from workbench.engine.bridge import PrologSignal, generation
from workbench.engine.networks import InstalledNetwork, describe_problem, encode_term
from workbench.engine.solution_graphs import decode_solution, type_name
from workbench.errors import EngineError, LimitError, WorkbenchError, warn
from workbench.model.grammar import FeaturePath
from workbench.model.network import RewriteStep, Term
from workbench.model.source import Fault
from workbench.model.values import Value

Strategy = Literal["depth", "breadth"]

_UNLIMITED = 1 << 60

_search_numbers = count(1)
_finished: list[int] = []
"""The collector may close a generator in the middle of a request, so it only leaves a note."""


@dataclass(frozen=True)
class SearchSettings:
    """The limits are for the whole query; None lifts one."""

    max_results: int | None = None
    max_steps: int | None = 1_000_000
    timeout: float | None = 20
    max_megabytes: int = 1000
    strategy: Strategy = "depth"
    trace: Callable[[RewriteStep], object] | None = None

    def __post_init__(self) -> None:
        if self.strategy not in ("depth", "breadth"):
            raise WorkbenchError(f"the strategy must be depth or breadth, not {self.strategy!r}")
        for name in ("max_results", "max_steps", "timeout", "max_megabytes"):
            limit = getattr(self, name)
            if limit is not None and not limit > 0:
                raise WorkbenchError(f"{name.replace('_', '-')} must be above 0, not {limit}")


class Search:
    """One run of a query. Iterating gives the value at a path in each solution."""

    def __init__(
        self,
        network: InstalledNetwork,
        query: Term,
        settings: SearchSettings,
        path: FeaturePath = (),
        brief: bool = False,
    ) -> None:
        self._store = network.store
        self._hierarchy = network.compiled.hierarchy
        self._query = query
        self._settings = settings
        self._path = path
        self._brief = brief
        self._number = next(_search_numbers)
        self._seconds = 0.0
        self._results = 0
        self._busy_types: Counter[str] = Counter()

    def __iter__(self) -> Iterator[Value]:
        self._start()
        try:
            while (value := self._next_value()) is not None:
                yield value
        finally:
            _finished.append(self._number)
        self._free_finished()

    def _start(self) -> None:
        self._free_finished()
        settings = self._settings
        options = (
            settings.strategy,
            list(self._path),
            "true" if self._brief else "false",
            min(settings.max_steps or _UNLIMITED, _UNLIMITED),
            "true" if settings.trace else "false",
        )
        query = encode_term(self._query, self._hierarchy)
        memory = min(settings.max_megabytes << 20, _UNLIMITED)
        self._store.call("rewriting", "start_search", self._number, query, options, memory)
        self._generation = generation()

    def _free_finished(self) -> None:
        while _finished:
            self._store.call("rewriting", "stop_search", _finished.pop())

    def _next_value(self) -> Value | None:
        settings = self._settings
        value = None
        while value is None and self._results != settings.max_results:
            if settings.timeout is not None and self._seconds > settings.timeout:
                raise self._runaway(f"{settings.timeout:g} seconds")
            started = monotonic()
            kind, *details = self._next_event()
            if kind == "done":
                break
            value = self._handle(kind, details)
            self._seconds += monotonic() - started
        self._results += 1
        return value

    def _next_event(self) -> Any:
        if generation() != self._generation:
            raise EngineError("Prolog was restarted, so this query can't go on")
        try:
            return self._store.call("rewriting", "next_event", self._number)
        except PrologSignal:
            raise self._runaway(f"{self._settings.max_megabytes:,} MB") from None

    def _handle(self, kind: str, details: list[Any]) -> Value | None:
        hierarchy, settings = self._hierarchy, self._settings
        match kind, details:
            case "solution", [graph]:
                return decode_solution(graph, hierarchy, brief=self._brief)
            case "progress", [steps, code]:
                self._busy_types[type_name(code, hierarchy)] += 1
                if settings.max_steps is not None and steps > settings.max_steps:
                    raise self._runaway(f"{settings.max_steps:,} steps")
            case "step", [action, depth, graph, codes] if settings.trace:
                names = [type_name(code, hierarchy) for code in codes]
                settings.trace(
                    RewriteStep(action, depth, decode_solution(graph, hierarchy), *names)
                )
            case "no_value", [feature, code]:
                owner = type_name(code, hierarchy)
                warn([Fault(f"a solution is left out: {owner} has no feature {feature}")])
            case "inconsistent", [[_, _, _, place, problem]]:
                cause, source = describe_problem(self._query, place, problem, hierarchy)
                warn([Fault(f"the query is inconsistent: {cause}", source)])
        return None

    def _runaway(self, limit: str) -> LimitError:
        samples = self._busy_types.total()
        busiest = self._busy_types.most_common(3)
        busy = " and ".join(name for name, n in busiest if name == busiest[0][0] or 5 * n > samples)
        message = f"the query needs more than {limit}"
        if busy:
            message += f", mostly in rewriting {busy}"
        if self._results:
            message += f"; it may have endlessly many solutions ({self._results:,} so far)"
        elif self._settings.strategy == "depth":
            message += "; if a branch is endless, the breadth strategy gets past it"
        return LimitError(message, self._query.source)
