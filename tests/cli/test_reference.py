"""docs/commands.md and docs/limits.md against the commands and limits that there are."""

import re
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

import pytest

from workbench import limits
from workbench.cli.main import COMMANDS

DOCS = Path(__file__).parents[2] / "docs"
OPTION = re.compile(r"--[a-z-]+")


def parser_of(command):
    parser = ArgumentParser(command, add_help=False)
    import_module(f"workbench.cli.{command}").configure(parser)
    return parser


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_is_listed_with_just_its_options(command):
    commands, meanings = (DOCS / "commands.md").read_text("utf-8").split("## Options")
    [row] = re.findall(rf"^\| `{command} .*", commands, re.MULTILINE)
    options = {name for action in parser_of(command)._actions for name in action.option_strings}
    assert set(OPTION.findall(row)) == set(filter(OPTION.fullmatch, options))
    assert set(OPTION.findall(row)) <= set(OPTION.findall(meanings))


def test_the_limits_are_listed_with_their_defaults():
    defaults = [each for each in vars(limits).values() if isinstance(each, limits.Limit)]
    for command in ("parse", "why", "solve"):
        for action in parser_of(command)._actions:
            option = "".join(action.option_strings)
            if re.fullmatch("--timeout|--max-[a-z]+", option) and option != "--max-results":
                shown = re.search(r"default:? (\d+)", action.help % vars(action))
                defaults.append((option, int(shown[1])))
    rows = re.findall(r"\| ([\d,]+) \| `(\S+)` \|", (DOCS / "limits.md").read_text("utf-8"))
    assert {(name, int(value.replace(",", ""))) for value, name in rows} == set(defaults)
