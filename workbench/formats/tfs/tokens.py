"""The words of TFS, and how to spell a name so that it reads back."""

import re
from collections.abc import Iterator
from itertools import repeat
from sys import intern
from typing import NamedTuple

from workbench.errors import WorkbenchError
from workbench.formats.positions import Positions
from workbench.formats.quoting import unescape

END = "end"

_RESERVED = r"""\s\[\]<>,.:;%&#="\\(){}|"""
_NAME = rf"-?\d+\.\d+(?![^{_RESERVED}])|(?!\?)(?:[^{_RESERVED}]|\\.)+"
_TOKEN = re.compile(
    rf"""(?:\s|;[^\n]*)*+
    (?: (?P<name>{_NAME})
      | (?P<mark>:-|:=|[\[\]<>,.:&=?])
      | (?P<tag>\#(?:[^{_RESERVED}]|\\.)+)
      | (?P<string>"(?:[^"\\]|\\.)*+")
      | (?P<comment>%[^%]*%)
      | (?P<end>\Z)
      | (?P<stray>.)
    )""",
    re.VERBOSE | re.DOTALL,
)
_PLAIN_NAME = re.compile(rf"-?\d+\.\d+|(?!\?)[^{_RESERVED}]+")
_NEEDS_ESCAPE = re.compile(rf"[{_RESERVED}]|\A\?")
_STRAYS = {
    "%": "this comment has no closing %; a comment to the end of the line starts with ;",
    '"': "this string has no closing quote",
    "#": "a tag needs a name after #",
    "|": "TFS has no disjunction or paths with |; use subtypes or nested brackets",
}


class Token(NamedTuple):
    """`kind` is name, tag, string, `END`, or the punctuation mark itself."""

    kind: str
    text: str
    offset: int
    comment: str | None
    """What stands between % signs just before it."""

    def __str__(self) -> str:
        return "the end of the text" if self.kind == END else f"'{self.text}'"


def tokenize(text: str, file: str) -> Iterator[Token]:
    """The tokens, and then `END` for ever."""
    comment = None
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or END
        word, offset = match[kind], match.start(kind)
        if kind == "stray":
            message = _STRAYS.get(word, f"unexpected character '{word}'")
            raise WorkbenchError(message, Positions(text, file).source(offset))
        if kind == "comment":
            comment = "\n".join(filter(None, [comment, word[1:-1].strip()]))
            continue
        if kind == "string":
            word = word[1:-1]
        if "\\" in word:
            word = unescape(word)
        yield Token(word if kind == "mark" else kind, intern(word), offset, comment)
        comment = None
    yield from repeat(Token(END, "", len(text), None))


def spell_name(name: str) -> str:
    if not name:
        raise WorkbenchError("TFS can't say an empty name")
    return name if _PLAIN_NAME.fullmatch(name) else _NEEDS_ESCAPE.sub(r"\\\g<0>", name)
