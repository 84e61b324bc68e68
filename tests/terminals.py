"""The shell in a pseudo-terminal, with an emulator that shows what a user would see."""

import os
import sys
import time
from pathlib import Path

import pexpect
import pyte

PATIENCE = 60


class Terminal:
    def __init__(self, *arguments, columns=100, lines=40, cwd=None, **variables):
        environment = {**os.environ, "TERM": "xterm-256color", "NO_COLOR": "", **variables}
        for name in ("COLUMNS", "LINES"):
            environment.pop(name, None)
        self.process = pexpect.spawn(
            str(Path(sys.executable).with_name("workbench")),
            ["shell", *map(str, arguments)],
            dimensions=(lines, columns),
            env=environment,
            cwd=cwd,
            encoding="utf-8",
        )
        self.process.delaybeforesend = None
        self.raw = ""
        self.screen = pyte.Screen(columns, lines)
        self.screen.write_process_input = self.process.send  # answers "where is the cursor?"
        self._stream = pyte.Stream(self.screen)

    def __enter__(self):
        self.wait_for_prompt()
        return self

    def __exit__(self, *_error):
        self.process.close(force=True)

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display).rstrip()

    @property
    def current_line(self):
        return self.screen.display[self.screen.cursor.y].rstrip()

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, self.text
            try:
                data = self.process.read_nonblocking(65536, timeout=0.05)
            except pexpect.TIMEOUT:
                continue
            self.raw += data
            # The emulator knows no faint text, so it gets grey.
            self._stream.feed(data.replace("\x1b[2m", "\x1b[90m"))

    def wait_for(self, text):
        self.wait_until(lambda: text in self.text)

    def wait_for_prompt(self):
        self.wait_until(lambda: self.current_line.endswith(">") and self._is_editing)

    @property
    def _is_editing(self):
        """The line editor turns bracketed paste on while it runs."""
        return self.raw.rfind("\x1b[?2004h") > self.raw.rfind("\x1b[?2004l")

    def type(self, keys):
        self.process.send(keys)

    def submit(self, line):
        """Type a line, and wait until the shell has taken it."""
        start = len(self.raw)
        self.type(line + "\r")
        self.wait_until(lambda: "\x1b[?2004l" in self.raw[start:])

    def enter(self, line):
        self.submit(line)
        self.wait_for_prompt()
