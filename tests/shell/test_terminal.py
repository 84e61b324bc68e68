"""The shell through a real pseudo-terminal."""

import re
import shutil
import time
from pathlib import Path

import pexpect
import pytest
from terminals import Terminal

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial"
CONTROL_C, CONTROL_D, CONTROL_U, UP = "\x03", "\x04", "\x15", "\x1b[A"


@pytest.fixture(autouse=True)
def history(tmp_path, monkeypatch):
    monkeypatch.setenv("WORKBENCH_HISTORY", str(tmp_path / "history"))


def color_at(terminal, text):
    row = next(row for row, line in enumerate(terminal.screen.display) if text in line)
    return terminal.screen.buffer[row][terminal.screen.display[row].index(text)].fg


def test_a_conversation_with_colours_mistakes_and_history():
    with Terminal(TUTORIAL) as terminal:
        terminal.enter("she barks")
        terminal.enter(":avm 7")
        terminal.enter(":avm 1:2 HEAD")
        assert "(1 reading)" in terminal.text
        assert color_at(terminal, "error: there is no reading 7") == "red"
        assert color_at(terminal, ":avm") == "blue"
        assert color_at(terminal, "nom") == "cyan"
        terminal.type("half a line" + CONTROL_C)
        terminal.wait_for("half a line\ntutorial>")
        terminal.type(CONTROL_D)
        terminal.process.expect(pexpect.EOF)
        assert terminal.process.wait() == 0
    with Terminal(TUTORIAL) as terminal:
        terminal.type(UP)
        terminal.wait_for("tutorial> :avm 1:2 HEAD")


def test_completion_and_paging():
    with Terminal(TUTORIAL, lines=20) as terminal:
        terminal.type(":hie\t")
        terminal.wait_for("> :hierarchy")
        terminal.type(" fini\t")
        terminal.wait_for("> :hierarchy finite-verb")
        terminal.type(CONTROL_U + ":t\t")
        terminal.wait_for("Run a text suite")
        terminal.submit(CONTROL_U + ":help")
        terminal.wait_for("more lines")
        assert ":quit" not in terminal.text
        terminal.type("a")
        terminal.wait_for(":quit")
        terminal.wait_for_prompt()
        terminal.submit(":help")
        terminal.wait_for("more lines")
        terminal.type("q")
        terminal.wait_for_prompt()
        assert ":quit" not in terminal.text


def test_a_narrow_terminal_without_colour():
    with Terminal(TUTORIAL, columns=40, lines=400, NO_COLOR="1") as terminal:
        for line in ["she followed the cat near the dog", ":chart", ":rule past", ":help"]:
            terminal.enter(line)
        terminal.enter(":why the dogs barks")
        assert "└ VP:3" in terminal.text
    assert set(re.findall("\x1b\\[([0-9;]*)m", terminal.raw)) <= {"0", ""}
    printed = re.sub("\x1b\\[[0-9;?]*[A-Za-z]", "\n", terminal.raw)
    assert [line for line in printed.splitlines() if len(line) > 40 and "/" not in line] == []


def test_control_c_stops_a_parse_and_the_shell_lives_on(bridge, tmp_path):
    # Each bracketing is a different edge, so these forty words would never be done.
    grammar = tmp_path / "endless.fcfg"
    grammar.write_text("S[T=[L=?l, R=?r]] -> S[T=?l] S[T=?r]\nS[T=a] -> 'a'\n")
    with Terminal(grammar) as terminal:
        terminal.enter(":set timeout 1000")
        terminal.enter(":set max-edges 1000000000")
        terminal.submit("a " * 40)
        time.sleep(0.7)
        terminal.type(CONTROL_C)
        terminal.wait_for_prompt()
        assert "Interrupted." in terminal.text
        terminal.enter("a a a")
        assert "(2 readings)" in terminal.text


def test_edit_opens_the_definition_and_reloads(tmp_path):
    grammar = shutil.copytree(TUTORIAL, tmp_path / "my grammar")
    editor = tmp_path / "editor"
    editor.write_text('#!/bin/sh\nsed -i "$((${1#+} + 2))s/sg-verb/finite-verb/" "$2"\n')
    editor.chmod(0o755)
    with Terminal(grammar, VISUAL=str(editor)) as terminal:
        terminal.enter("the dogs barked")
        terminal.enter(":edit past")
        assert re.search(r"no readings.*Loaded.*\(1 reading\)", terminal.text, re.DOTALL)
