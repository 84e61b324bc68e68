"""The tokens of TDL. A token is its own text, and the first character tells its kind."""

from __future__ import annotations

import re
from itertools import islice

NAME = r"""[^\s!"#$%&'(),./:;<=>\[\]^|][^\s!"#$%&(),./:;<=>\[\]^|]*+"""
NOT_NAME_START = frozenset("!\"#$%&'(),./:;<=>[]^|")

_PLAIN_COMMENT = r"\#\|(?:[^#|]++|\#(?!\|)|\|(?!\#))*+\|\#"
_NESTED_COMMENT = rf"\#\|(?:[^#|]++|{_PLAIN_COMMENT}|\#(?!\|)|\|(?!\#))*+\|\#"
_UNCLOSED_COMMENT = r"\#\|.*"
_COMMENT = rf";[^\n]*+|{_NESTED_COMMENT}|\#\|.*?\|\#"
SPACING = rf"(?:\s++|{_COMMENT})*+"
_DOCSTRING = r'"""(?:[^"\\]++|\\.|"(?!""))*+"""'
# A string never runs into the next definition, so that one missing quote is one fault.
_STRING = r'"(?!"")(?:[^"\\\n]++|\\.|\n(?![^\s:"]++[ \t]*+:[=+<]))*+"'
_REGEX = r"\^(?:[^$\\\n]|\\.){0,500}+\$"

_TOKEN = re.compile(
    rf"""{SPACING}(
        {NAME}(?:\.{NAME})*+ | [][,&] | {_STRING} | [#']{NAME} | <! | !> | \.\.\.
        | {_DOCSTRING} | {_REGEX} | \"\"\" | {_UNCLOSED_COMMENT} | . | \Z)""",
    re.VERBOSE | re.DOTALL,
)
_BODY = re.compile(
    rf"""(?: [^";\#:%^]++ | {_STRING} | {_COMMENT} | {_DOCSTRING} | {_REGEX}
        | {_UNCLOSED_COMMENT} | ["\#^] )*+""",
    re.VERBOSE | re.DOTALL,
)

END = ""


def tokenize(text: str, start: int, end: int) -> list[str]:
    """The tokens in a stretch of text, then END. A dotted path is a single token."""
    return _TOKEN.findall(text, start, end)


def token_offset(text: str, start: int, end: int, index: int) -> int:
    """Where a token of `tokenize` begins. Found again on demand, because only faults ask."""
    match = next(islice(_TOKEN.finditer(text, start, end), index, None), None)
    return match.start(1) if match else end


def next_operator(text: str, start: int) -> int:
    """The offset of the next `:` or `%` outside strings and comments, or of the end."""
    match = _BODY.match(text, start)
    return match.end() if match else start


def is_name(token: str) -> bool:
    return token != END and token[0] not in NOT_NAME_START


def is_string(token: str) -> bool:
    return len(token) > 1 and token[0] == '"' and not token.startswith('"""')


def is_docstring(token: str) -> bool:
    return len(token) > 3 and token.startswith('"""')
