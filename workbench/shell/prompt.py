"""The shell in a terminal: editing, history, highlighting, completion and paging."""

from __future__ import annotations

import os
import re
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from platformdirs import user_state_path
from prompt_toolkit import PromptSession
from prompt_toolkit.auto_suggest import AutoSuggestFromHistory
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.styles import Style

from workbench.errors import WorkbenchError
from workbench.shell.completion import completions
from workbench.shell.loop import run_line, write
from workbench.shell.registry import find_command
from workbench.shell.session import Session

_COLORS = Style.from_dict(
    {
        "prompt": "bold ansimagenta",
        "command": "bold ansiblue",
        "mistake": "ansired",
        "reference": "ansiyellow",
        "string": "ansigreen",
        "more": "reverse",
    }
)
_ARGUMENT_PARTS = re.compile(r'(?P<string>"[^"]*"?)|(?P<reference>(?<!\S)[#\d][\d:]*)|.')


def converse(session: Session, grammar: str | None, fsd: str | None) -> None:
    """Load a grammar if one is given, and prompt for lines until the user leaves."""
    prompt: PromptSession[str] = PromptSession(
        history=_history(),
        lexer=_Highlighter() if session.style.color else None,
        completer=_Completer(session),
        complete_while_typing=False,
        auto_suggest=AutoSuggestFromHistory() if session.style.color else None,
        style=_COLORS if session.style.color else None,
        color_depth=None if session.style.color else ColorDepth.MONOCHROME,
        reserve_space_for_menu=6,
    )
    session.tell(f"Type {'a sentence' if grammar else ':load english'}, or :help.")
    if grammar is not None:
        _run(session, f':load "{grammar}"' + (f' "{fsd}"' if fsd else ""))
    while not session.is_over:
        try:
            _run(session, prompt.prompt([("class:prompt", session.prompt)]))
        except KeyboardInterrupt:
            continue
        except EOFError:
            return


def _run(session: Session, text: str) -> None:
    try:
        for line in text.split("\n"):  # several, if they were pasted
            run_line(session, line, _page if sys.stdout.isatty() else write)
    except KeyboardInterrupt:
        session.tell("\nInterrupted.", "bad")
    if text.strip() and not session.is_over:
        write("\n")


def _history() -> History:
    path = Path(os.environ.get("WORKBENCH_HISTORY") or user_state_path("workbench") / "history")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.open("a+").close()
    except OSError:
        return InMemoryHistory()
    return FileHistory(path)


def _page(text: str) -> None:
    """A screen at a time. What has been shown stays in the terminal's own scrollback."""
    lines = text.splitlines(keepends=True)
    screen = max(shutil.get_terminal_size().lines - 2, 1)
    shown, step = 0, screen
    while step:
        write("".join(lines[shown : shown + step]))
        shown += step
        left = len(lines) - shown
        step = _ask_for_more(left, screen) if left > 0 else 0


def _ask_for_more(left: int, screen: int) -> int:
    steps = {" ": screen, "enter": 1, "down": 1, "a": left, "q": 0, "c-c": 0, "c-d": 0}
    keys = KeyBindings()

    def answer(step: int) -> Callable[[KeyPressEvent], None]:
        return lambda event: event.app.exit(result=step)

    keys.add("<any>")(lambda _event: None)
    for key, step in steps.items():
        keys.add(key)(answer(step))
    question: PromptSession[int] = PromptSession(
        key_bindings=keys, erase_when_done=True, style=_COLORS, reserve_space_for_menu=0
    )
    return question.prompt([("class:more", f" {left:,} more lines: Space, Enter, (a)ll, (q)uit ")])


class _Highlighter(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda number: _highlighted(document.lines[number])


def _highlighted(line: str) -> StyleAndTextTuples:
    start = re.match(r"\s*:(\S*)", line)
    if not start:
        return [("", line)]
    try:
        find_command(start[1])
        role = "command"
    except WorkbenchError:
        role = "mistake" if start.end() < len(line) else "unfinished"
    parts = _ARGUMENT_PARTS.finditer(line, start.end())
    return [(f"class:{role}", start[0]), *((f"class:{p.lastgroup}", p[0]) for p in parts)]


class _Completer(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(self, document: Document, _event: CompleteEvent) -> Iterator[Completion]:
        for found in completions(self._session, document.text_before_cursor):
            yield Completion(found.text, -found.replaces, display_meta=found.note or None)
