"""An MRS for reading: still SimpleMRS, with a line for each relation."""

from __future__ import annotations

import re
from collections.abc import Callable

from workbench.views.style import Style
from workbench.views.terminal import fill, paint, printable, text_of

_TOKEN = re.compile(r'(?:"(?:[^"\\]|\\.)*"|\S)+')
_VARIABLE = re.compile(r"[a-z]+\d+")


def draw_mrs(simple_mrs: str | None, style: Style) -> str:
    """Only white space changes, so whatever read the MRS before can read it still."""
    if not simple_mrs:
        return ""
    return text_of(
        mrs_lines(simple_mrs, style.width, lambda text, role: paint(text, role, style.color))
    )


def mrs_lines(simple_mrs: str, width: int | None, mark: Callable[[str, str], str]) -> list[str]:
    """The lines, with each token passed through `mark(token, role)`."""
    lines: list[str] = []
    margin = ""
    for first, later, phrases in _statements(_TOKEN.findall(simple_mrs)):
        words = (" ".join(map(printable, phrase)) for phrase in phrases)
        lines += fill(words, width, margin + first, margin + later)
        margin = "  "
    return [_TOKEN.sub(lambda token: mark(token[0], _role(token[0])), line) for line in lines]


def _statements(tokens: list[str]) -> list[tuple[str, str, list[list[str]]]]:
    """For each line, its two indentations and the phrases between which it may be broken."""
    statements: list[tuple[str, str, list[list[str]]]] = [("", "    ", [[]])]
    brackets: list[str] = []
    section = ""
    for previous, token in zip(["", *tokens], tokens, strict=False):
        phrases = statements[-1][2]
        indent = " " * len(f"{section} < ")
        is_role = token.endswith(":") and previous != "["
        if brackets == ["["] and is_role:
            section = token
            statements.append(("", " " * len(f"{section} < ") + "  ", [[token]]))
        elif brackets == ["[", "<"] and token == "[" and previous == "]":
            statements.append((indent, indent + "  ", [[token]]))
        elif is_role or _starts_constraint(token, phrases, brackets):
            phrases.append([token])
        else:
            phrases[-1].append(token)
        if token in ("[", "<"):
            brackets.append(token)
        elif token in ("]", ">"):
            del brackets[-1:]
    return statements


def _starts_constraint(token: str, phrases: list[list[str]], brackets: list[str]) -> bool:
    """Whether the token follows a whole `h0 qeq h1`."""
    variables = sum(map(bool, map(_VARIABLE.fullmatch, phrases[-1])))
    return brackets == ["[", "<"] and variables == 2 and token not in ("[", ">")


def _role(token: str) -> str:
    if token in ("[", "]", "<", ">"):
        return "quiet"
    if _VARIABLE.fullmatch(token):
        return "variable"
    return "feature" if token.endswith(":") else "string" if token[0] == '"' else "type"
