"""The fallback bridge: SWI-Prolog as a child process, asked through a pipe."""

from __future__ import annotations

import os
import subprocess
import weakref
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from workbench.engine.installation import (
    START_OPTIONS,
    UTF8_LOCALE,
    find_swipl,
    quick_load_arguments,
)
from workbench.engine.wire import read_reply, write_request
from workbench.errors import EngineError
from workbench.files import resource_folder


class ChildProlog:
    """A `swipl` process that runs serve/0 in prolog/bridge.pl."""

    is_embedded = False

    def __init__(self) -> None:
        self.loaded_modules = {"bridge"}
        program = find_swipl()
        library = f"workbench={resource_folder('prolog')}"
        goals = ["-p", library, "-g", "use_module(workbench(bridge))", "-g", "serve", "-t", "halt"]
        try:
            self.process = subprocess.Popen(
                [program, *START_OPTIONS, *goals, *quick_load_arguments()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**os.environ, "LC_ALL": UTF8_LOCALE},
                restore_signals=False,  # A write that fails is then an error, as under janus.
                start_new_session=True,  # Ctrl-C at the terminal is for Python to handle.
            )
        except OSError as error:
            raise EngineError(f"cannot start {program}: {error.strerror}") from None
        self._stop = weakref.finalize(self, _stop, self.process)

    def is_alive(self) -> bool:
        return self.process.poll() is None

    def ask(self, module: str, predicate: str, arguments: Sequence[object]) -> list[Any]:
        """Return the outcome of answer/4 in prolog/bridge.pl."""
        assert self.process.stdin and self.process.stdout
        try:
            request = write_request([module, predicate, list(arguments)])
        except (TypeError, UnicodeEncodeError) as error:
            return ["error", str(error)]
        try:
            self.process.stdin.write(request)
            self.process.stdin.flush()
            reply = self.process.stdout.readline()
        except BrokenPipeError:
            reply = b""
        except BaseException:
            # After Ctrl-C the reply that is still to come would be taken for the next one.
            self._stop()
            raise
        if not reply.endswith(b"\n"):
            self._stop()
            raise EngineError(f"the SWI-Prolog process ended (status {self.process.returncode})")
        return read_reply(reply)


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    with suppress(OSError), process:  # Closes the pipes and waits.
        pass
