"""An MRS for reading: still SimpleMRS, with a line for each relation and constraint."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable

from workbench.views.style import Style
from workbench.views.terminal import columns, fill, paint, printable, text_of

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
        room = (width or sys.maxsize) - len(margin + later)
        words = (piece for phrase in phrases for piece in _unbroken(phrase, room))
        lines += fill(words, width, margin + first, margin + later)
        margin = "  "
    return [_TOKEN.sub(lambda token: mark(token[0], _role(token[0])), line) for line in lines]


def _unbroken(phrase: list[str], room: int) -> list[str]:
    """A role with its variable's properties, if that fits; else pairs, or single tokens."""
    tokens = list(map(printable, phrase))
    if columns(" ".join(tokens)) <= room:
        return [" ".join(tokens)]
    pairs = [" ".join(tokens[at : at + 2]) for at in range(0, len(tokens), 2)]
    return pairs if max(map(columns, pairs)) <= room else tokens


def _statements(tokens: list[str]) -> list[tuple[str, str, list[list[str]]]]:
    """For each line, its two indentations and the phrases between which it may be broken."""
    statements: list[tuple[str, str, list[list[str]]]] = [("", "    ", [[]])]
    brackets: list[str] = []
    section = ""
    for previous, token in zip(["", *tokens], tokens, strict=False):
        phrases = statements[-1][2]
        indent = " " * len(f"{section} < ")
        is_role = token.endswith(":") and previous != "[" and brackets[-2:] != ["[", "["]
        if brackets == ["["] and is_role:
            section = token
            statements.append(("", " " * len(f"{token} <   "), [[token]]))
        elif brackets == ["[", "<"] and _starts_member(token, phrases[-1]):
            statements.append((indent, indent + "  ", [[token]]))
        elif is_role:
            phrases.append([token])
        else:
            phrases[-1].append(token)
        if token in ("[", "<"):
            brackets.append(token)
        elif token in ("]", ">"):
            del brackets[-1:]
    return statements


def _starts_member(token: str, before: list[str]) -> bool:
    """Whether a token in a list follows a whole relation, or a whole `h0 qeq h1`."""
    if token in ("[", ">"):
        return token == "[" and before[-1] == "]"
    return sum(bool(_VARIABLE.fullmatch(each)) for each in before) >= 2


def _role(token: str) -> str:
    if token in ("[", "]", "<", ">"):
        return "quiet"
    if _VARIABLE.fullmatch(token):
        return "variable"
    return "feature" if token.endswith(":") else "string" if token[0] == '"' else "type"
