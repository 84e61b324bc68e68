"""Running one function on many inputs in other processes, any of which may die.

`multiprocessing` pools give up when a worker dies, and run the caller's main script again.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from workbench.errors import WorkbenchError


class Reply(NamedTuple):
    """What came of one call in a worker."""

    value: Any = None
    error: WorkbenchError | None = None
    warnings: tuple[Warning, ...] = ()
    death: str | None = None
    """Says how the worker ended, if it did so before it could reply."""

    def unwrap(self) -> Any:
        """Return, warn and raise as the function did."""
        for warning in self.warnings:
            warnings.warn(warning, stacklevel=2)
        if self.error:
            raise self.error
        return self.value


Batch = Sequence[tuple[object, ...]]
"""The arguments of several calls."""

Submit = Callable[[Batch], Future[list[Reply]]]


class WorkerPool:
    """Has a worker for each thread that calls at the same time, and replaces those that die."""

    def __init__(self, pickled_function: bytes) -> None:
        self._pickled_function = pickled_function
        self._idle: list[_Worker] = []
        self._all: set[_Worker] = set()
        self._lock = threading.Lock()
        self._is_closed = False

    def call_each(self, batch: Batch) -> list[Reply]:
        return [self._call(arguments) for arguments in batch]

    def _call(self, arguments: tuple[object, ...]) -> Reply:
        with self._lock:
            if self._is_closed:
                return Reply(death="the workers have been stopped")
            worker = self._idle.pop() if self._idle else _Worker(self._pickled_function)
            self._all.add(worker)
        reply = worker.call(arguments)
        with self._lock:
            if reply.death:
                self._all.remove(worker)
            else:
                self._idle.append(worker)
        return reply

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for worker in self._all:
                worker.stop()


@contextmanager
def local_workers(function: Callable[..., object], count: int) -> Iterator[Submit]:
    """Give a function that submits a batch to one of `count` processes on this machine."""
    pool = WorkerPool(pickle.dumps(function))
    threads = ThreadPoolExecutor(count)
    try:
        yield lambda batch: threads.submit(pool.call_each, batch)
    finally:
        pool.close()
        threads.shutdown(cancel_futures=True)


class _Worker:
    """A process that runs `serve`."""

    def __init__(self, pickled_function: bytes) -> None:
        self._unsent_function = pickle.dumps(pickled_function)
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,  # Ctrl-C at the terminal is for the parent to handle.
        )

    def call(self, arguments: tuple[object, ...]) -> Reply:
        assert self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write(self._unsent_function + pickle.dumps(arguments))
            self._process.stdin.flush()
            self._unsent_function = b""
            reply: Reply = pickle.load(self._process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.stop()
            return Reply(death=f"the worker process ended (status {self._process.returncode})")
        return reply

    def stop(self) -> None:
        self._process.kill()
        with suppress(OSError), self._process:  # Closes the pipes and waits.
            pass


def serve() -> None:
    """Read a pickled function from standard input, and then call it for each message."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Stray output is no reply.
    with suppress(EOFError, BrokenPipeError), replies:
        started = _reply(pickle.loads, pickle.load(sys.stdin.buffer))
        while True:
            arguments = pickle.load(sys.stdin.buffer)
            reply = started if started.error else _reply(started.value, *arguments)
            pickle.dump(reply, replies)
            replies.flush()


def _reply(function: Callable[..., object], *arguments: object) -> Reply:
    with warnings.catch_warnings(record=True) as caught:
        try:
            value, error = function(*arguments), None
        except WorkbenchError as raised:
            value, error = None, raised
    messages = (warning.message for warning in caught)
    return Reply(value, error, tuple(each for each in messages if isinstance(each, Warning)))
