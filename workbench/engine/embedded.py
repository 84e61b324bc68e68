"""The primary bridge: SWI-Prolog inside this process, through janus."""

from __future__ import annotations

import ctypes
import importlib.util
import locale
import os
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from workbench.engine.installation import (
    START_OPTIONS,
    UTF8_LOCALE,
    as_prolog_reads,
    private_home,
    quick_load_arguments,
)
from workbench.errors import EngineError
from workbench.files import resource_folder

_sigaltstack = ctypes.CDLL(None).sigaltstack


class EmbeddedProlog:
    """The Prolog in this process. There can be only one: see `embedded_prolog`."""

    is_embedded = True

    def __init__(self) -> None:
        self.loaded_modules = {"bridge"}
        self._is_ready = False
        self._janus = sys.modules.get("janus_swi") or _import_janus()
        with _signal_stack_restored(), self._engine():
            source = as_prolog_reads(resource_folder("prolog") / "bridge.pl")
            self._janus.cmd("user", "use_module", source, [])
        self.ask("bridge", "watch_for_interrupts", [])
        self._is_ready = True

    def is_alive(self) -> bool:
        return True

    def ask(self, module: str, predicate: str, arguments: Sequence[object]) -> list[Any]:
        """Return the outcome of answer/4 in prolog/bridge.pl."""
        with _signal_stack_restored(), self._engine():
            try:
                return list(
                    self._janus.apply_once("bridge", "answer", module, predicate, list(arguments))
                )
            except (self._janus.PrologError, SystemError) as error:
                # janus leaves such an exception pending, and the next query would raise it.
                with suppress(self._janus.PrologError):
                    self._janus.query_once("true")
                return ["error", f"janus could not convert the data: {error}"]

    @contextmanager
    def _engine(self) -> Iterator[None]:
        """Lend the calling thread a Prolog engine, unless it has one."""
        if self._janus.engine() >= 0:
            yield
            return
        self._janus.attach_engine()
        try:
            # Each engine has a heartbeat of its own, and only the main thread gets Ctrl-C.
            if self._is_ready and threading.current_thread() is threading.main_thread():
                self._janus.cmd("bridge", "start_heartbeat")
            yield
        finally:
            self._janus.detach_engine()


@cache
def embedded_prolog() -> EmbeddedProlog:
    """Start Prolog. An ImportError says that janus, or the library that it needs, is missing."""
    return EmbeddedProlog()


@contextmanager
def _signal_stack_restored() -> Iterator[None]:
    """Undo what a new Prolog engine does to this thread's alternate signal stack.

    SWI-Prolog points it at memory that is freed with the engine. Python handles signals on
    that stack, so a later Ctrl-C would overwrite whatever had come to lie there.
    """
    setting = ctypes.create_string_buffer(64)  # room for any system's stack_t
    _sigaltstack(None, setting)
    try:
        yield
    finally:
        _sigaltstack(setting, None)


def _import_janus() -> Any:
    """Import janus_swi, which starts Prolog, with our start options added to its own.

    The package has no setting for them, so its low-level module is imported first and
    its `initialize` is wrapped.
    """
    specification = importlib.util.find_spec("janus_swi")
    if specification is None or specification.loader is None:
        raise ImportError("janus-swi is not installed")
    package = sys.modules["janus_swi"] = importlib.util.module_from_spec(specification)
    try:
        low_level = importlib.import_module("janus_swi.janus")
    except BaseException:
        del sys.modules["janus_swi"]
        raise
    home = private_home()
    options = [*START_OPTIONS, f"--home={home}"] if home else START_OPTIONS
    native = low_level._swipl
    initialize = native.initialize
    # janus crashes on an argument that has no UTF-8 form.
    native.initialize = lambda *own: initialize(
        *map(as_prolog_reads, [own[0], *options, *own[1:], *quick_load_arguments()])
    )
    try:
        with _utf8_locale():
            specification.loader.exec_module(package)
    except low_level.PrologError as error:
        del sys.modules["janus_swi"]
        raise EngineError(f"SWI-Prolog did not start: {error}") from None
    return package


@contextmanager
def _utf8_locale() -> Iterator[None]:
    """Have Prolog, which reads the environment as it starts, take file names as UTF-8."""
    if locale.getencoding().upper() == "UTF-8":
        yield
        return
    before = os.environ.get("LC_ALL")
    os.environ["LC_ALL"] = UTF8_LOCALE
    try:
        yield
    finally:
        if before is None:
            del os.environ["LC_ALL"]
        else:
            os.environ["LC_ALL"] = before
