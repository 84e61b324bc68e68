"""Reads one TDL file: definitions, environments, includes and letter sets.

Every statement has a `:` or `%` near its start, and no term has either. So the text is cut
there, and after a syntax error reading goes on with the next statement.
"""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from workbench.formats.positions import Positions
from workbench.formats.quoting import unescape
from workbench.formats.tdl.terms import TermError, TermReader
from workbench.formats.tdl.tokens import (
    END,
    SPACING,
    is_name,
    next_operator,
    token_offset,
    tokenize,
)
from workbench.model.grammar import Affix, Definition, Description, ListNames, Role
from workbench.model.source import Fault, Source

_ROLES: dict[str, Role | None] = {
    "lex-entry": "entry",
    "rule": "rule",
    "lex-rule": "lexical-rule",
    "generic-lex-entry": "instance",
    "root": "instance",
    "label": "label",
    "post-generation-mapping-rule": None,
}
_REFUSED_STATUSES = {
    "token-mapping-rule": "token mapping",
    "lexical-filtering-rule": "lexical filtering",
}


def _pattern(text: str) -> re.Pattern[str]:
    """A regular expression in which `~` stands for white space and comments."""
    return re.compile(text.replace("~", SPACING), re.DOTALL | re.IGNORECASE)


_DIRECTIVE = _pattern(
    r':(?:include~"(?P<file>[^"\n]*)"'
    r"|(?P<edge>begin|end)~:(?P<kind>type|instance)(?:~:status~(?P<status>[\w-]+))?)~\."
)
_LETTER_SET = _pattern(
    r"%\s*\(\s*(?:letter-set|wild-card)\s*\(\s*([!?]\S)[^\S\n]+((?:[^)\\\n]|\\.)+)\)\s*\)"
)
_AFFIX_SIDE = _pattern(r"~%\s*(prefix|suffix)")
_AFFIX_PAIR = _pattern(r"~\(\s*((?:[^\s)\\]|\\.)+)\s+((?:[^\s)\\]|\\.)+)\s*\)")


class Include(NamedTuple):
    """A file to read, and the role of the definitions in it."""

    name: str
    role: Role
    source: Source


class TdlFile(NamedTuple):
    """What one file says, in its order."""

    statements: list[Definition | Include]
    letter_sets: dict[str, str]
    faults: list[Fault]


def parse_tdl(text: str, file: str, role: Role, lists: ListNames, top_type: str) -> TdlFile:
    """Reads a file whose definitions have `role`, outside environments of its own."""
    return _StatementReader(text, file, role, TermReader(lists, top_type)).read()


class _Environment(NamedTuple):
    kind: str
    role: Role | None
    """None where definitions are passed over."""
    offset: int


class _StatementReader:
    def __init__(self, text: str, file: str, role: Role, terms: TermReader) -> None:
        self._text = text
        self._positions = Positions(text, file)
        self._terms = terms
        self._environments = [_Environment("", role, 0)]
        self._result = TdlFile([], {}, [])
        self._name: str | None = None
        """The name that stands before the operator which comes next."""

    def read(self) -> TdlFile:
        text = self._text
        offset = self._between_statements(0)
        while offset < len(text):
            if self._is_definition(offset):
                offset = self._definition(offset)
            elif text[offset] == ":":
                offset = self._directive(offset)
            else:
                offset = self._letter_set(offset)
        for environment in self._environments[1:]:
            self._fault(f"`:begin :{environment.kind}` has no `:end`", environment.offset)
        return self._result

    def _fault(self, message: str, offset: int) -> None:
        self._result.faults.append(Fault(message, self._positions.source(offset)))

    def _is_definition(self, offset: int) -> bool:
        return self._text.startswith((":=", ":<", ":+"), offset)

    def _stretch(self, start: int) -> tuple[list[str], int]:
        """The tokens up to the next operator, less the name that it defines; and its offset."""
        end = next_operator(self._text, start)
        tokens = tokenize(self._text, start, end)
        while tokens and tokens[-1] == END:
            tokens.pop()
        self._name = None
        if tokens and self._is_definition(end) and is_name(tokens[-1]):
            before, dot, self._name = tokens.pop().rpartition(".")
            tokens += [before, dot] if dot else []
        tokens += [END, END]
        return tokens, end

    def _between_statements(self, start: int) -> int:
        tokens, end = self._stretch(start)
        self._refuse_leftovers(tokens, 0, start, end)
        return end

    def _refuse_leftovers(self, tokens: list[str], index: int, start: int, end: int) -> None:
        if tokens[index] != END:
            message = f"expected a definition such as `name := type.`, found `{tokens[index][:40]}`"
            if tokens[index].startswith("#|"):
                message = "this comment has no closing `|#`"
            self._fault(message, token_offset(self._text, start, end, index))

    def _skip_statement(self, message: str, offset: int) -> int:
        """Reports a statement that can't be read, and finds one that begins on a later line."""
        self._fault(message, offset)
        line_end = self._text.find("\n", offset)
        return self._stretch(len(self._text) if line_end < 0 else line_end)[1]

    def _definition(self, operator: int) -> int:
        name, role = self._name, self._environments[-1].role
        if name is None:
            message = f"expected a name before `{self._text[operator : operator + 2]}`"
            return self._skip_statement(message, operator)
        source = self._positions.source(self._text.rfind(name, 0, operator))
        affix, start = self._affix(operator + 2)
        if affix and not affix.patterns:
            return self._skip_statement(f"expected `(stem form)` after `%{affix.side}`", start)
        tokens, end = self._stretch(start)
        if role is None:
            return end
        is_addendum = self._text[operator + 1] == "+"
        try:
            description, docstring, index = self._terms.read(tokens)
            if tokens[index] != ".":
                raise self._terms.unexpected(index, "`&` or the final `.`")
        except TermError as error:
            index = error.index - (tokens[error.index] == END and error.index > 0)
            self._fault(f"in {name}: {error.message}", token_offset(self._text, start, end, index))
            # The name stays defined, so that its uses are not reported as well.
            description, docstring = self._terms.supertypes_so_far(), None
        else:
            self._refuse_leftovers(tokens, index + 1, start, end)
            self._warn_of_lone_tags(name, description, source)
        self._result.statements.append(
            Definition(name.lower(), role, description, source, is_addendum, docstring, affix)
        )
        return end

    def _warn_of_lone_tags(self, name: str, description: Description, source: Source) -> None:
        tags = [tag for _, kind, tag in description if kind == "tag"]
        for tag, uses in Counter(tags).items() if tags else ():
            if uses == 1:
                message = f"in {name}: the tag `#{tag}` is used only once, so it shares nothing"
                self._result.faults.append(Fault(message, source, "warning"))

    def _affix(self, start: int) -> tuple[Affix | None, int]:
        side = _AFFIX_SIDE.match(self._text, start)
        if not side:
            return None, start
        patterns, start = [], side.end()
        while pair := _AFFIX_PAIR.match(self._text, start):
            patterns.append((pair[1], pair[2]))
            start = pair.end()
        return Affix("prefix" if side[1].lower() == "prefix" else "suffix", tuple(patterns)), start

    def _letter_set(self, offset: int) -> int:
        match = _LETTER_SET.match(self._text, offset)
        if not match:
            message = "expected `%(letter-set (!x abc))`, or `%prefix` or `%suffix` after `:=`"
            return self._skip_statement(message, offset)
        self._result.letter_sets[match[1]] = unescape(match[2].strip(" \t"))
        return self._between_statements(match.end())

    def _directive(self, offset: int) -> int:
        match = _DIRECTIVE.match(self._text, offset)
        if not match:
            message = (
                'expected `:=`, `:+`, `:include "file".`, `:begin :type.`, '
                "`:begin :instance.` or their `:end`"
            )
            return self._skip_statement(message, offset)
        if match["file"] is not None:
            if role := self._environments[-1].role:
                source = self._positions.source(offset)
                self._result.statements.append(Include(match["file"], role, source))
        elif match["edge"].lower() == "begin":
            kind = match["kind"].lower()
            role = "type" if kind == "type" else self._instance_role(match["status"], offset)
            self._environments.append(_Environment(kind, role, offset))
        elif self._environments[-1].kind == match["kind"].lower():
            self._environments.pop()
        else:
            self._fault(f"`:end :{match['kind']}` has no `:begin`", offset)
        return self._between_statements(match.end())

    def _instance_role(self, status: str | None, offset: int) -> Role | None:
        if status is None:
            return "instance"
        status = status.lower()
        if status in _REFUSED_STATUSES:
            self._fault(f"{_REFUSED_STATUSES[status]} (`{status}`) is not supported", offset)
            return None
        if status not in _ROLES:
            message = f"unknown status `{status}`: these instances take no part in parsing"
            self._result.faults.append(Fault(message, self._positions.source(offset), "warning"))
        return _ROLES.get(status, "instance")
