import io
import shutil
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from workbench.shell.loop import run_line, write
from workbench.shell.session import Session

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial"


class Shell:
    """A session in this process. Calling it runs lines, and gives all that the last one printed."""

    def __init__(self):
        self.session = Session()

    def __call__(self, *lines):
        for line in lines:
            printed = io.StringIO()
            with redirect_stdout(printed), redirect_stderr(printed):
                run_line(self.session, line, write)
            assert "a fault in Workbench itself" not in printed.getvalue(), line
        return printed.getvalue()


@pytest.fixture
def empty_shell(tmp_path, monkeypatch):
    """A shell with nothing loaded, in a copy of the tutorial's folder."""
    monkeypatch.chdir(shutil.copytree(TUTORIAL, tmp_path / "tutorial"))
    return Shell()


@pytest.fixture
def shell(empty_shell):
    empty_shell(":load .")
    return empty_shell
