"""Reads one line of an FCFG, in the syntax of NLTK's `FeatureGrammar`."""

from __future__ import annotations

import ast
import re
import warnings
from typing import NamedTuple, TypeAlias

from workbench.limits import NESTING, allow_nesting

SLASH = "*slash*"
NAME = "*type*"

_CATEGORY = re.compile(r"\s*(?:\((\d+)\)\s*)?(\??(?:\w|-(?!>))+)?(\[)?")
_OPEN_STRUCTURE = re.compile(r"(?:\(\d+\)\s*)?(?:\??[\w-]+)?\[")
_FEATURE_NAME = r"""[^\s()<>"'=\[\],-]+"""
_OPEN_LIST = re.compile(rf"(?:\((\d+)\)\s*)?\[(?!\s*(?:{_FEATURE_NAME}\s*(?:=|->)|\+|-[^\d>]|\]))")
_FEATURE = re.compile(rf"\s*(?:([+-])({_FEATURE_NAME})|({_FEATURE_NAME})\s*(?:=\s*|(?=->)))")
_AFTER_MEMBER = re.compile(r"\s*(?:,\s*(\])?|(\]))")
_CLOSE = re.compile(r"\s*\]")
_SLASH = re.compile(r"\s*/")
_VALUE = re.compile(
    r"""\s*(?: (?P<string>[uU]?[rR]?(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'))
    | (?P<variable>\?\w+) | (?P<number>-?[0-9]{1,100}\b) | (?P<symbol>\w+)
    | <(?P<logic>.*?)(?<!-)> | ->\s*\((?P<reference>\d+)\) | (?P<sequence>[({]) )""",
    re.VERBOSE,
)
_APPLICATION = re.compile(r"app\((\?[a-z]+)\s*,\s*(\?[a-z]+)\)")
_EMPTY_SEQUENCE = re.compile(r"\s*/?\s*[)}]")
_AFTER_OPERAND = re.compile(r"\s*([,+]?)\s*([)}]?)")
_ARROW = re.compile(r"\s*->")
_RIGHT_SIDE = re.compile(r"""\s*(?:"(?P<a>[^"]*)"|'(?P<b>[^']*)'|(?P<bar>\|)|(?P<end>$|\#))""")
_LOOKS_UNQUOTED = re.compile(r"[+-]|-?[0-9]+|None|'.*", re.DOTALL)
_CONSTANTS = {"True": "+", "False": "-"}


class Category(NamedTuple):
    """A feature structure. Its name, if any, is the feature NAME."""

    features: dict[str, Term]
    tag: str | None = None


class Members(NamedTuple):
    """A list in square brackets, which unifies member by member."""

    members: list[Term]
    tag: str | None = None


class Variable(NamedTuple):
    """`?x`, shared within a production, or the tag in `->(1)`, shared within a category."""

    name: str


class Logic(NamedTuple):
    """An expression in angle brackets."""

    text: str


class Sequence(NamedTuple):
    """A tuple or a set; with `+` between its members, their concatenation or union."""

    brackets: str
    members: tuple[Term, ...]
    is_joined: bool = False


Term: TypeAlias = Category | Members | Variable | Logic | Sequence | str
"""An atom is a `str`. It keeps quotes only where they tell it from a number, `+` or `-`."""


class LineError(Exception):
    """A syntax error at an offset in the line."""

    def __init__(self, message: str, offset: int) -> None:
        self.message = message
        self.offset = offset


class LineReader:
    """Recursive descent over one line."""

    def __init__(self, line: str, offset: int = 0) -> None:
        self._line = line
        self._offset = offset
        self._max_nesting = allow_nesting()
        self._tags: set[str] = set()

    def productions(self) -> tuple[Category, list[list[Category | str]]]:
        """The mother, and the categories and words of each alternative."""
        mother = self.category()
        self._expect(_ARROW, "`->`")
        alternatives: list[list[Category | str]] = [[]]
        while True:
            match = self._take(_RIGHT_SIDE)
            if match is None:
                alternatives[-1].append(self.category())
            elif match.lastgroup == "end":
                return mother, alternatives
            elif match["bar"]:
                alternatives.append([])
            else:
                alternatives[-1].append(match["a"] or match["b"] or "")

    def category(self) -> Category:
        self._tags = set()
        return self._category(0)

    def finish(self) -> None:
        if self._line[self._offset :].partition("#")[0].strip():
            raise self._unexpected("the end of the line")

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self._line, self._offset)
        if match:
            self._offset = match.end()
        return match

    def _expect(self, pattern: re.Pattern[str], wanted: str) -> re.Match[str]:
        match = pattern.match(self._line, self._offset)
        if match is None:
            raise self._unexpected(wanted)
        self._offset = match.end()
        return match

    def _unexpected(self, wanted: str) -> LineError:
        rest = self._line[self._offset :].lstrip()
        found = f"`{rest.split()[0][:20]}`" if rest else "the end of the line"
        return LineError(f"expected {wanted}, found {found}", len(self._line) - len(rest))

    def _new_tag(self, tag: str | None) -> str | None:
        if tag in self._tags:
            raise LineError(f"the tag ({tag}) is defined twice", self._offset)
        if tag:
            self._tags.add(tag)
        return tag

    def _check_depth(self, depth: int) -> None:
        if depth > self._max_nesting:
            raise LineError(NESTING.refusal("values are nested more than {} deep"), self._offset)

    def _category(self, depth: int) -> Category:
        self._check_depth(depth)
        tag, name, bracket = self._expect(_CATEGORY, "a category").groups()
        if not name and not bracket:
            raise self._unexpected("a category or a word in quotes")
        category = Category({}, self._new_tag(tag))
        if name:
            category.features[NAME] = Variable(name) if name[0] == "?" else name
        if bracket and not self._take(_CLOSE):
            self._features(category.features, depth + 1)
        if self._take(_SLASH):
            category.features[SLASH] = self._category(depth + 1)
        return category

    def _features(self, features: dict[str, Term], depth: int) -> None:
        while True:
            match = self._expect(_FEATURE, "a feature such as `NUM=sg` or `+AUX`")
            name = match[2] or match[3]
            if name in features:
                raise LineError(f"the feature {name} is given twice", match.start())
            if name[0] == "*" == name[-1] and name not in (NAME, SLASH):
                raise LineError(f"unknown special feature {name}", match.start())
            features[name] = match[1] or (
                self._category(depth) if name == SLASH else self.value(depth)
            )
            if self._expect(_AFTER_MEMBER, "`,` or `]`").lastindex:
                return

    def value(self, depth: int = 0) -> Term:
        self._check_depth(depth)
        if _OPEN_STRUCTURE.match(self._line, self._offset):
            opening = self._take(_OPEN_LIST)
            return self._members(opening[1], depth + 1) if opening else self._category(depth)
        match = self._expect(_VALUE, "a value")
        text = match[match.lastgroup or 0]
        match match.lastgroup:
            case "symbol":
                return _CONSTANTS.get(text, text)
            case "variable":
                return Variable(text)
            case "number":
                return str(int(text))
            case "string":
                return _string(text, match.start())
            case "logic":
                return _logic(text, match.start())
            case "reference" if text in self._tags:
                return Variable(text)
            case "reference":
                raise LineError(f"the tag ({text}) is not defined before this", match.start())
        return self._sequence("()" if text == "(" else "{}", depth + 1)

    def _members(self, tag: str | None, depth: int) -> Members:
        members = Members([], self._new_tag(tag))
        while True:
            members.members.append(self.value(depth))
            if self._expect(_AFTER_MEMBER, "`,` or `]`").lastindex:
                return members

    def _sequence(self, brackets: str, depth: int) -> Sequence:
        members: list[Term] = []
        is_joined = False
        closing = empty[0][-1] if (empty := self._take(_EMPTY_SEQUENCE)) else ""
        while not closing:
            members.append(self.value(depth))
            if isinstance(members[-1], Category | Members):
                message = "feature structures inside a tuple or a set are not supported"
                raise LineError(message, self._offset)
            separator, closing = self._expect(_AFTER_OPERAND, "").groups()
            is_joined |= separator == "+"
            if not separator and not closing:
                raise self._unexpected(f"`,`, `+` or `{brackets[1]}`")
        if closing != brackets[1]:
            raise LineError(f"expected `{brackets[1]}`, found `{closing}`", self._offset - 1)
        return Sequence(brackets, tuple(members), is_joined)


def _string(literal: str, offset: int) -> str:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about escapes that Python does not know
            text: str = ast.literal_eval(literal)
        text.encode()
    except (SyntaxError, ValueError):
        raise LineError(f"the string {literal[:40]} has a bad escape", offset) from None
    return f"'{text}'" if _LOOKS_UNQUOTED.fullmatch(text) else text


def atom_text(atom: str) -> str:
    """An atom without the quotes that it may have kept."""
    return atom[1:-1] if atom.startswith("'") else atom


def _logic(text: str, offset: int) -> Logic:
    if not text.strip() or text.count("(") != text.count(")"):
        raise LineError(f"<{text[:40]}> is empty or has unbalanced parentheses", offset)
    application = _APPLICATION.fullmatch(text)
    return Logic(application.expand(r"\1(\2)") if application else " ".join(text.split()))
