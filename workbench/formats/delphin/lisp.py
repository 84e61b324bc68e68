"""Reads Common Lisp as data. Nothing is ever run."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple, TypeAlias

from workbench.formats.positions import Positions
from workbench.formats.quoting import unescape
from workbench.model.source import Fault, Source

MAX_NESTING = 100

_TOKEN = re.compile(
    r"""(?P<space>\s+|;[^\n]*)
    | (?P<string>"(?:[^"\\]|\\.)*+")
    | \#\\(?P<character>.[^\s()";']*)
    | (?P<prefix>,@|['`,]|\#['.+pP-]|\#(?=\())
    | (?P<mark>[()"]|\#\|)
    | (?P<symbol>(?:\|[^|]*\||\\.|[^\s()";'`,])+)""",
    re.VERBOSE | re.DOTALL,
)
_COMMENT_EDGE = re.compile(r"#\||\|#")
_PREFIXES = {"'": "quote", "`": "backquote", ",": "unquote", ",@": "splice", "#'": "function"}
_FEATURES = frozenset({"lkb", "mrs", "unix", "ics"})
_CHARACTERS = {"space": " ", "tab": "\t", "newline": "\n"}


class Symbol(NamedTuple):
    """In lower case and without its package. A string or a character is a plain `str`."""

    name: str


Form: TypeAlias = "Symbol | str | list[Form]"


class LispFile(NamedTuple):
    """The top-level forms up to the first syntax error, and that error."""

    forms: list[tuple[Form, Source]]
    fault: Fault | None


class _LispSyntaxError(Exception):
    def __init__(self, message: str, offset: int) -> None:
        self.message = message
        self.offset = offset


def looks_like_lisp(text: str) -> bool:
    """Whether the first thing after any comments is a list."""
    return re.match(r"(?:\s++|;[^\n]*+|#\|.*?\|#)*+(?:\(|#[+-])", text, re.DOTALL) is not None


def parse_lisp(text: str, file: str) -> LispFile:
    reader, positions = _Reader(text), Positions(text, file)
    forms: list[tuple[Form, Source]] = []
    try:
        while token := reader.next_token():
            if token[0] != ")":  # Lisp passes over a stray one, too
                source = positions.source(token.start())
                forms += [(form, source) for form in reader.forms(token, 0)]
    except _LispSyntaxError as error:
        return LispFile(forms, Fault(error.message, positions.source(error.offset)))
    return LispFile(forms, None)


class _Reader:
    def __init__(self, text: str) -> None:
        self._text = text
        self._offset = 0

    def next_token(self) -> re.Match[str] | None:
        while token := _TOKEN.match(self._text, self._offset):
            self._offset = token.end()
            if token[0] == "#|":
                self._skip_comment(token.start())
            elif token.lastgroup != "space":
                return token
        return None

    def _skip_comment(self, start: int) -> None:
        depth = 0
        for edge in _COMMENT_EDGE.finditer(self._text, start):
            depth += 1 if edge[0] == "#|" else -1
            if depth == 0:
                self._offset = edge.end()
                return
        raise _LispSyntaxError("this comment has no closing `|#`", start)

    def forms(self, token: re.Match[str], depth: int) -> list[Form]:
        """The form that begins with a token, or none if `#+` or `#-` leaves it out."""
        if depth > MAX_NESTING:
            raise _LispSyntaxError(f"lists are nested more than {MAX_NESTING} deep", token.start())
        if token["string"]:
            return [unescape(token[0][1:-1])]
        if token["character"]:
            return [_character(token["character"])]
        if token["symbol"]:
            name = re.sub(r"^[\w#-]*::?(?=.)|\||\\(.)", r"\1", token[0]).lower()
            return [[] if name == "nil" else Symbol(name)]
        if token["prefix"]:
            return self._prefixed(token, depth + 1)
        if token[0] != "(":
            message = "this string has no closing quote" if token[0] == '"' else "unexpected `)`"
            raise _LispSyntaxError(message, token.start())
        members: list[Form] = []
        while (inner := self.next_token()) and inner[0] != ")":
            members += self.forms(inner, depth + 1)
        if inner is None:
            raise _LispSyntaxError("this `(` is never closed", token.start())
        return [members]

    def _prefixed(self, prefix: re.Match[str], depth: int) -> list[Form]:
        operand = self._operand(prefix, depth)
        if prefix[0] in ("#+", "#-"):
            form = self._operand(prefix, depth)
            return [form] if _has_feature(operand) == (prefix[0] == "#+") else []
        if prefix[0] in _PREFIXES:
            return [[Symbol(_PREFIXES[prefix[0]]), operand]]
        return [operand]

    def _operand(self, prefix: re.Match[str], depth: int) -> Form:
        while token := self.next_token():
            if forms := self.forms(token, depth):
                return forms[0]
        raise _LispSyntaxError(f"nothing follows `{prefix[0]}`", prefix.start())


def _has_feature(condition: Form) -> bool:
    if isinstance(condition, Symbol):
        return condition.name in _FEATURES
    if isinstance(condition, str) or not condition:
        return False
    found = [_has_feature(operand) for operand in condition[1:]]
    if condition[0] == Symbol("not"):
        return not any(found)
    return all(found) if condition[0] == Symbol("and") else any(found)


def _character(name: str) -> str:
    """The character that `#\\name` stands for, or nothing if the name is unknown."""
    if len(name) == 1:
        return name
    try:
        return _CHARACTERS.get(name.lower()) or unicodedata.lookup(name.replace("_", " "))
    except KeyError:
        return ""
