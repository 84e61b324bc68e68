"""Runs the examples in README.md and docs/.

A `console` block is a transcript of `$ ` commands, and a `pycon` block is a doctest. In
either, `...` stands for any text. A page's blocks run in order, in a copy of the checkout.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]

BLOCK = re.compile(r"^( *)```(console|pycon)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
# A command goes on after a backslash, and in lines that begin with the shell's second prompt.
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*\n(?:>(?: .*)?\n)*)", re.MULTILINE)
SECOND_PROMPT = re.compile(r"^> ?", re.MULTILINE)


def without_trailing_space(text):
    return "".join(f"{line.rstrip()}\n" for line in text.strip("\n").splitlines())


def run_transcript(transcript, place):
    """Return a report on each command whose output is not as shown."""
    before, *parts = COMMAND.split(transcript)
    assert parts and not before.strip(), f"{place}: a console block must begin with `$ `"
    reports = []
    for command, shown in zip(parts[::2], parts[1::2], strict=True):
        finished = subprocess.run(
            ["bash", "-c", SECOND_PROMPT.sub("", command)],
            env={**os.environ, "PYTHONUNBUFFERED": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
        )
        wanted, got = without_trailing_space(shown), without_trailing_space(finished.stdout)
        matches = doctest.OutputChecker().check_output(wanted, got, doctest.ELLIPSIS)
        if not matches or "Traceback (most recent call last)" in got:
            reports.append(f"{place}: $ {command}--- shown:\n{wanted}--- printed:\n{got}")
    return reports


def run_page(text, name):
    """Return a report on each example that is untrue."""
    reports, variables = [], {}
    for block in BLOCK.finditer(text):
        line = text.count("\n", 0, block.start()) + 1
        source = textwrap.dedent(block[3])
        if block[2] == "console":
            reports += run_transcript(source, f"{name}:{line}")
        else:
            test = doctest.DocTestParser().get_doctest(source, variables, name, name, line)
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
            runner.run(test, out=reports.append, clear_globs=False)
            variables = test.globs
    return reports


@pytest.fixture
def copy_of_checkout(tmp_path, monkeypatch):
    for folder in ("docs", "grammars", "tests"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=lambda *_: ["__pycache__"])
    (tmp_path / ".venv").symlink_to(sys.prefix)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))],
    ids=lambda page: page.name,
)
def test_examples_are_true(page, copy_of_checkout):
    if reports := run_page(page.read_text("utf-8"), page.name):
        pytest.fail("\n".join(reports), pytrace=False)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text("utf-8"))
    targets = re.findall(r"\]\((?!\w+:|#)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize(("answer", "faults"), [("42", 0), ("4...", 0), ("43", 2)])
def test_untrue_examples_are_noticed(answer, faults):
    page = f"```console\n$ echo \\\n 42\n{answer}\n```\n```pycon\n>>> 6 * 7\n{answer}\n```\n"
    assert len(run_page(page, "page")) == faults
