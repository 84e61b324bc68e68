"""The one narrow way into Prolog: a request of plain data, and a reply of plain data.

Integers, floats and lists are themselves on both sides, and a `str` is an atom. In a
request, a tuple is the compound `-(A, B, ...)`. Nothing else crosses.

janus is used where it is installed, else a `swipl` child process; the environment variable
WORKBENCH_BRIDGE (`janus` or `child`) forces one. Any thread may call, so Prolog code keeps
its state in dynamic predicates: global variables belong to one thread.
"""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Protocol

from workbench.engine.installation import as_prolog_reads
from workbench.errors import EngineError
from workbench.files import FilePath, resource_folder


class PrologSignal(Exception):  # noqa: N818 (it reports outcomes that are not errors, too)
    """Prolog threw `workbench(Kind, Data)`, or ran out of memory (the kind `memory`)."""

    def __init__(self, kind: str, data: Any) -> None:
        super().__init__(kind, data)
        self.kind = kind
        self.data = data


class _Prolog(Protocol):
    is_embedded: bool
    loaded_modules: set[str]

    def is_alive(self) -> bool: ...

    def ask(self, module: str, predicate: str, arguments: Sequence[object]) -> list[Any]: ...


_lock = threading.RLock()
_started: dict[str, _Prolog] = {}
_current: _Prolog | None = None
_generation = 0


def call(module: str, predicate: str, *arguments: object) -> Any:
    """Run `module:predicate(Argument..., Reply)` once and return Reply.

    <module>.pl is found in the folders of prolog/, and loaded on first use. Failure, or an
    exception other than those of `PrologSignal`, is an `EngineError`.
    """
    with _lock:
        prolog = _connect()
        if module not in prolog.loaded_modules:
            load(module, _source_of(module))
        return _ask(prolog, module, predicate, arguments)


def load(module: str, file: FilePath) -> None:
    """Load a module from a file; `call` does this by itself for those in prolog/."""
    with _lock:
        prolog = _connect()
        _ask(prolog, "bridge", "load_module", [as_prolog_reads(file)])
        prolog.loaded_modules.add(module)


def exclusive() -> AbstractContextManager[object]:
    """Keep other threads out of Prolog for several calls in a row."""
    return _lock


def generation() -> int:
    """Return a number that changes when another Prolog takes over, without what was loaded."""
    with _lock:
        _connect()
        return _generation


def prolog_version() -> str:
    """Return SWI-Prolog's version, such as `9.2.9`."""
    return str(call("bridge", "prolog_version"))


def cpu_seconds() -> float:
    """Return the CPU time used so far by Python and by the Prolog of this `generation`."""
    with _lock:
        in_child = 0.0 if _connect().is_embedded else float(call("bridge", "cpu_seconds"))
        return time.process_time() + in_child


def describe() -> str:
    """Say which SWI-Prolog and which bridge are in use."""
    with _lock:
        route = "janus" if _connect().is_embedded else "child process"
        return f"SWI-Prolog {prolog_version()} ({route})"


def _source_of(module: str) -> Path:
    for path in resource_folder("prolog").glob(f"*/{module}.pl"):
        return path
    raise EngineError(f"there is no Prolog module {module}")


def _ask(prolog: _Prolog, module: str, predicate: str, arguments: Sequence[object]) -> Any:
    match prolog.ask(module, predicate, arguments):
        case ["reply", reply]:
            return reply
        case ["signal", kind, data]:
            raise PrologSignal(kind, data)
        case ["interrupted"]:
            raise KeyboardInterrupt
        case outcome:
            raise EngineError(f"{module}:{predicate}/{len(arguments) + 1}: {outcome[-1]}")


def _connect() -> _Prolog:
    global _current, _generation
    choice = os.environ.get("WORKBENCH_BRIDGE", "")
    if choice not in ("", "janus", "child"):
        raise EngineError(f"WORKBENCH_BRIDGE must be janus or child, not {choice!r}")
    if choice not in _started or not _started[choice].is_alive():
        _started[choice] = _start(choice)
    if _started[choice] is not _current:
        _current = _started[choice]
        _generation += 1
    return _started[choice]


def _start(choice: str) -> _Prolog:
    if choice != "child":
        from workbench.engine.embedded import embedded_prolog

        try:
            return embedded_prolog()
        except ImportError as error:
            if choice == "janus":
                raise EngineError(f"WORKBENCH_BRIDGE asks for janus, but: {error}") from None
    from workbench.engine.child import ChildProlog

    return ChildProlog()
