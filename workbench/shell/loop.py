"""Running lines, so that no mistake and no interrupt ends the shell."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable

from workbench.errors import GrammarError, WorkbenchError
from workbench.files import Line, normalize
from workbench.model.source import Fault
from workbench.shell.registry import find_command, split_command
from workbench.shell.session import Session


def run_line(session: Session, line: str, show: Callable[[str], None]) -> bool:
    """Run one line, give its output to `show`, and say whether all went well."""
    line = normalize(line).strip()
    if not line or line.startswith(";"):
        return True
    try:
        name, rest = split_command(line)
        command = find_command(name)
        if name != "reload":
            session.notice_changes()
        output = command.function(session, *command.arguments(rest))
        if isinstance(output, str):
            show(output)
        else:
            for piece in output:
                write(piece)
    except BrokenPipeError:
        raise
    except Exception as error:
        session.tell(_describe(error), "bad")
        return False
    return True


def run_script(session: Session, lines: Iterable[Line], echo: bool = False) -> bool:
    """Run every line, also after a mistake, and say whether there was none."""
    went_well = True
    for line in lines:
        if echo and line.text.strip():
            write(f"{session.prompt}{line.text}\n")
        if line.fault:
            session.tell(str(line.fault), "bad")
        went_well &= not line.fault and run_line(session, line.text, write)
        if session.is_over:
            break
    return went_well


def write(text: str) -> None:
    sys.stdout.write(text)
    sys.stdout.flush()


def _describe(error: Exception) -> str:
    if isinstance(error, GrammarError):
        return str(error)
    if isinstance(error, WorkbenchError):
        return str(Fault(error.message, error.source))
    if isinstance(error, OSError):
        return str(Fault(f"{error.filename or 'the system'}: {error.strerror}"))
    return str(Fault(f"a fault in Workbench itself: {type(error).__name__}: {error}"))
