"""What a command is. Its help, its completion and the check of its arguments derive from this."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import cache
from importlib import import_module
from typing import NamedTuple, TypeVar

from workbench.errors import WorkbenchError

# The modules of `commands`, in the order of the help.
_SECTIONS = ("parsing", "debugging", "definitions", "operations", "session")
_WHOLE_LINE = ("SENTENCE", "QUERY")
_TOKEN = re.compile(r""""(?:[^"\\]|\\.)*"|\s+|.""")

Output = str | Iterable[str]
"""Text to page through, or pieces to print as they come."""

_Function = TypeVar("_Function", bound=Callable[..., Output])


class Command(NamedTuple):
    name: str
    parameters: tuple[str, ...]
    """Such as `RULE`, an optional `[PATH]` and a repeated `EDGE...`."""
    function: Callable[..., Output]

    @property
    def usage(self) -> str:
        return " ".join([f":{self.name}", *self.parameters])

    @property
    def help(self) -> str:
        return inspect.getdoc(self.function) or ""

    @property
    def summary(self) -> str:
        return self.help.partition("\n")[0]

    def kind_at(self, position: int) -> str | None:
        """The kind of the argument at a position, such as `PATH`."""
        kinds = [parameter.strip("[].") for parameter in self.parameters]
        if position < len(kinds):
            return kinds[position]
        is_open = kinds and (kinds[-1] in _WHOLE_LINE or "..." in self.parameters[-1])
        return kinds[-1] if is_open else None

    def arguments(self, text: str) -> list[str]:
        """The arguments in what follows the command's name."""
        spans = split_arguments(text)
        found = []
        for position, (start, end) in enumerate(spans):
            kind = self.kind_at(position)
            if kind is None:
                raise WorkbenchError(f"too many arguments; write {self.usage}")
            if kind in _WHOLE_LINE:
                found.append(text[start:].strip())
                break
            found.append(unquoted(text[start:end]))
        required = [parameter for parameter in self.parameters if not parameter.startswith("[")]
        if len(found) < len(required):
            raise WorkbenchError(f"{self.kind_at(len(found))} is missing; write {self.usage}")
        return found


_commands: list[Command] = []


def command(usage: str) -> Callable[[_Function], _Function]:
    """Make a function a command, as in `@command(":apply RULE EDGE...")`.

    The function gets the session and the arguments as strings. Its docstring is the help.
    """

    def register(function: _Function) -> _Function:
        name, *parameters = usage.removeprefix(":").split()
        _commands.append(Command(name, tuple(parameters), function))
        return function

    return register


@cache
def sections() -> dict[str, list[Command]]:
    """All the commands, under the title of their module."""
    modules = [import_module(f"workbench.shell.commands.{name}") for name in _SECTIONS]
    return {
        str(module.__doc__).rstrip("."): [
            each for each in _commands if each.function.__module__ == module.__name__
        ]
        for module in modules
    }


def all_commands() -> dict[str, Command]:
    return {each.name: each for section in sections().values() for each in section}


def find_command(name: str) -> Command:
    """A command by its name, or by a beginning that no other has."""
    commands = all_commands()
    names = [name] if name in commands else [each for each in commands if each.startswith(name)]
    if len(names) == 1:
        return commands[names[0]]
    guesses = names if name and names else get_close_matches(name, commands, n=1)
    advice = f"did you mean :{' or :'.join(guesses)}?" if guesses else ":help lists them"
    raise WorkbenchError(f"there is no command :{name}; {advice}")


def split_command(line: str) -> tuple[str, str]:
    """The name of the command and the rest. A line without a colon in front is to be parsed."""
    match = re.match(r"\s*:(\S*)\s?", line)
    return (match[1], line[match.end() :]) if match else ("parse", line)


def split_arguments(text: str) -> list[tuple[int, int]]:
    """Where the arguments are. Spaces separate them, except in quotes, in brackets and at `&`."""
    spans: list[tuple[int, int]] = []
    depth, is_new = 0, True
    for token in _TOKEN.finditer(text):
        if token[0].isspace():
            is_new = not spans or (depth <= 0 and text[spans[-1][1] - 1] != "&")
            continue
        if is_new and not (spans and token[0] == "&"):
            spans.append(token.span())
        spans[-1], is_new = (spans[-1][0], token.end()), False
        depth += (token[0] in ("[", "<")) - (token[0] in ("]", ">") and depth > 0)
    return spans


def unquoted(argument: str) -> str:
    return argument[1:-1] if re.fullmatch(r'"[^"]*"', argument) else argument
