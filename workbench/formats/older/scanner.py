"""Cut SGML into tags and text.

No DTD is read. Of a DOCTYPE only the entities that stand for plain text are used.
"""

import re
from collections.abc import Iterator
from html.entities import html5
from typing import Literal, NamedTuple

from workbench.errors import LimitError, WorkbenchError
from workbench.limits import ENTITY_CHARACTERS
from workbench.model.source import Fault, Source

_NAME = r"[A-Za-z_][\w.:-]*"
_QUOTED = r""""[^"]*"|'[^']*'"""
_MARKUP = re.compile(r"<(?=[A-Za-z_/!?])|\]\]>")
_TAG_NAME = re.compile(_NAME)
_TAG_CLOSE = re.compile(r"\s*(?:(/?)>|(?=<))")
_ATTRIBUTE = re.compile(rf"""\s*({_NAME})\s*=\s*({_QUOTED}|(?:[^\s<>"'/]|/(?!>))+)""")
_END_TAG = re.compile(rf"</({_NAME})?\s*(?:>|(?=<))")
# The committee draft prints some of its comments with single hyphens.
_COMMENT = re.compile(r"<!--.*?--\s*>|<!-(?!-).*?->|<!>|<\?[^>]*>", re.DOTALL)
_SECTION = re.compile(r"<!\[\s*(\w*)\s*\[")
_DECLARATION_PART = re.compile(rf"--.*?--|{_QUOTED}|[<>]", re.DOTALL)
_ENTITY = re.compile(rf"<!ENTITY\s+({_NAME})\s+(?:[CS]DATA\s+)?({_QUOTED})", re.IGNORECASE)
_REFERENCE = re.compile(r"&(?:#([0-9]{1,8})|#[xX]([0-9A-Fa-f]{1,6})|([A-Za-z][\w.-]*))(;?)")


class Piece(NamedTuple):
    """A tag or a run of text. An `empty` tag is one written as in XML, with a slash."""

    kind: Literal["start", "empty", "end", "text"]
    content: str
    """The text, or the name of the tag."""
    line: int
    attributes: tuple[tuple[str, str], ...] = ()


class Scanner:
    """Yields the pieces of one file, and notes what it meets on the way."""

    def __init__(self, text: str, file: str) -> None:
        self.faults: list[Fault] = []
        self.saw_sgml_syntax = False
        self._text = text
        self._file = file
        self._position = 0
        self._line = 1
        self._entities: dict[str, str] = {}
        self._expanded = 0
        self._open_sections = 0
        self._saw_tag = False

    def __iter__(self) -> Iterator[Piece]:
        while self._position < len(self._text):
            markup = _MARKUP.search(self._text, self._position)
            if markup is None or markup.start() > self._position:
                yield self._characters(markup.start() if markup else len(self._text))
            elif piece := self._markup():
                yield piece

    def _markup(self) -> Piece | None:
        if self._take(_COMMENT):
            return None
        if section := self._take(_SECTION):
            return self._section(section[1].upper())
        opening = self._text[self._position : self._position + 3]
        if opening == "]]>":
            if not self._open_sections:
                return self._characters(self._position + 3)
            self._open_sections -= 1
            self._advance(self._position + 3)
            return None
        if opening == "<!-" or opening.startswith("<?"):
            raise self._error("this comment or processing instruction never ends")
        if opening.startswith("<!"):
            self._declaration()
            return None
        self._saw_tag = True
        return self._end_tag() if opening.startswith("</") else self._start_tag()

    def _start_tag(self) -> Piece:
        line = self._line
        self._advance(self._position + 1)
        name = self._take(_TAG_NAME)
        assert name is not None  # _MARKUP has seen its first letter
        attributes = []
        while attribute := self._take(_ATTRIBUTE):
            value = attribute[2]
            if value[0] in "\"'":
                value = value[1:-1]
            else:
                self.saw_sgml_syntax = True
            attributes.append((attribute[1], self._expand(re.sub(r"[\t\n]", " ", value))))
        close = self._take(_TAG_CLOSE)
        if close is None:
            raise self._error(f"expected NAME=VALUE or '>' in the tag <{name[0]}>")
        return Piece("empty" if close[1] else "start", name[0], line, tuple(attributes))

    def _end_tag(self) -> Piece:
        line = self._line
        tag = self._take(_END_TAG)
        if tag is None:
            raise self._error("expected a name and '>' after '</'")
        return Piece("end", tag[1] or "", line)

    def _section(self, keyword: str) -> Piece | None:
        # The P1 guidelines wrap each whole example in a CDATA section.
        quotes_the_file = keyword == "CDATA" and not self._saw_tag
        if keyword in ("", "INCLUDE", "TEMP") or quotes_the_file:
            self._open_sections += 1
            return None
        if keyword not in ("CDATA", "IGNORE"):
            raise self._error(f"marked sections of the kind {keyword} are not supported")
        end = self._text.find("]]>", self._position)
        if end < 0:
            raise self._error("this marked section never ends")
        piece = Piece("text", self._text[self._position : end], self._line)
        self._advance(end + 3)
        return piece if keyword == "CDATA" else None

    def _declaration(self) -> None:
        self.saw_sgml_syntax = True
        depth = 0
        for part in _DECLARATION_PART.finditer(self._text, self._position):
            depth += {"<": 1, ">": -1}.get(part[0], 0)
            if part[0] == "<" and (entity := _ENTITY.match(self._text, part.start())):
                self._entities.setdefault(entity[1], self._expand(entity[2][1:-1]))
            if depth == 0:
                self._advance(part.end())
                return
        raise self._error("this declaration never ends")

    def _characters(self, end: int) -> Piece:
        piece = Piece("text", self._expand(self._text[self._position : end]), self._line)
        self._advance(end)
        return piece

    def _expand(self, text: str) -> str:
        return _REFERENCE.sub(self._referent, text) if "&" in text else text

    def _referent(self, reference: re.Match[str]) -> str:
        decimal, hexadecimal, name, semicolon = reference.groups()
        if name is None:
            code = int(decimal) if decimal else int(hexadecimal, 16)
            if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
                raise self._error(f"{reference[0]} is no character")
            return chr(code)
        text = self._entities.get(name, html5.get(f"{name};"))
        if text is None:
            if semicolon:
                message = f"the entity &{name}; is not declared, and is kept as it is written"
                self.faults.append(Fault(message, Source(self._file, self._line), "warning"))
            return reference[0]
        if name in self._entities and "<" in text and _MARKUP.search(text):
            raise self._error(f"entities that hold tags, such as &{name};, are not supported")
        self._expanded += len(text)
        if self._expanded > ENTITY_CHARACTERS.value:
            message = ENTITY_CHARACTERS.refusal("entities expand to more than {} characters")
            raise LimitError(message, Source(self._file, self._line))
        return text

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self._text, self._position)
        if match:
            self._advance(match.end())
        return match

    def _advance(self, position: int) -> None:
        self._line += self._text.count("\n", self._position, position)
        self._position = position

    def _error(self, message: str) -> WorkbenchError:
        return WorkbenchError(message, Source(self._file, self._line))
