"""Turn SGML into XML with the same line numbers, supplying the end tags that it omits."""

import re
from collections import Counter
from dataclasses import dataclass
from html import escape

from workbench.errors import WorkbenchError
from workbench.formats.older.scanner import Piece, Scanner
from workbench.formats.older.vocabulary import (
    CONTENT,
    EMPTY,
    P1_TAGS,
    STRUCTURAL,
    STRUCTURE_NAMES,
    spell,
)
from workbench.model.source import Fault, Source

# An element that holds a row of others, and the parts into which those divide.
_ROWS = {"level": "unit", "feature": "f.struct"}

_P1_TAG = re.compile(
    rf"<(?:{'|'.join(map(re.escape, P1_TAGS))}|unit\b[^<>]*>\s*<level)[\s>]", re.IGNORECASE
)
_XML_ONLY = re.compile(r"<\?xml\s|\sxmlns[\s:=]")
_WRAPPER = "div"


def as_xml(text: str, file: str) -> tuple[str, list[Fault]] | None:
    """The XML for an SGML text, with warnings; None if the text is meant as XML itself."""
    is_p1 = _P1_TAG.search(text) is not None
    if not is_p1 and (_XML_ONLY.search(text) or not text.lstrip().startswith("<")):
        return None
    scanner = Scanner(text, file)
    try:
        pieces = [_respell(piece) for piece in scanner]
        writer = _Writer(pieces, file, infers=is_p1 or scanner.saw_sgml_syntax)
        xml = writer.write()
    except WorkbenchError:
        if is_p1 or scanner.saw_sgml_syntax:
            raise
        return None
    faults = scanner.faults + writer.faults
    if not is_p1 and not scanner.saw_sgml_syntax:
        message = "this is not well-formed XML, and is read as SGML"
        faults.insert(0, Fault(message, Source(file, writer.first_repair), "warning"))
    return xml, faults


def _respell(piece: Piece) -> Piece:
    if piece.kind == "text":
        return piece
    attributes = tuple((spell(name), value) for name, value in piece.attributes)
    return piece._replace(content=spell(piece.content), attributes=attributes)


@dataclass
class _Open:
    """An element whose end has not been reached."""

    name: str
    line: int
    has_text: bool = False
    parts: int = 0
    last_child: "_Open | None" = None
    end_was_omitted: bool = False

    def accepts(self, name: str) -> bool:
        if self.name not in CONTENT:
            return name != self.name
        if name not in STRUCTURAL:
            return True
        return name in CONTENT[self.name] and not self.has_text


class _Writer:
    """Infers an end tag only while the file has fewer of them than start tags of that name."""

    def __init__(self, pieces: list[Piece], file: str, *, infers: bool) -> None:
        self.faults: list[Fault] = []
        self._pieces = _mark_empty_elements(pieces)
        repairs = (new for old, new in zip(pieces, self._pieces, strict=True) if old is not new)
        self.first_repair = next((piece.line for piece in repairs), 1)
        self._file = file
        self._infers = infers
        self._unended = Counter(p.content for p in self._pieces if p.kind == "start" and infers)
        self._unended.subtract(p.content for p in self._pieces if p.kind == "end")
        self._omitted: set[str] = set()
        self._top = _Open("", 1)
        self._open = [self._top]
        self._output: list[str] = []
        self._line = 1

    def write(self) -> str:
        for piece in self._pieces:
            if piece.kind == "text":
                self._characters(piece)
            elif piece.kind == "end":
                self._end(piece)
            else:
                self._start(piece)
        self._finish()
        body = "".join(self._output)
        if self._top.parts == 1 and not self._top.has_text:
            return body
        if self._top.has_text and not self._infers:
            raise WorkbenchError("there is text outside all elements", Source(self._file))
        return f"<{_WRAPPER}>{body}</{_WRAPPER}>"

    def _characters(self, piece: Piece) -> None:
        self._open[-1].has_text |= not piece.content.isspace()
        self._output.append(escape(piece.content, quote=False))
        self._line += piece.content.count("\n")

    def _start(self, piece: Piece) -> None:
        self._close_down_to(self._depth_for(piece))
        element = _Open(piece.content, piece.line)
        self._open[-1].parts += piece.content not in STRUCTURE_NAMES
        attributes = "".join(f' {name}="{escape(value)}"' for name, value in piece.attributes)
        # Line breaks in tags and comments were dropped: they are made up for inside this tag.
        breaks = "\n" * (piece.line - self._line)
        self._line += len(breaks)
        slash = "/" if piece.kind == "empty" else ""
        self._output.append(f"<{piece.content}{attributes}{breaks}{slash}>")
        if piece.kind == "start":
            self._open.append(element)

    def _depth_for(self, piece: Piece) -> int:
        """How many of the open elements stay open around this start tag."""
        name, depth = piece.content, len(self._open)
        if self._starts_next_in_row(name):
            return depth - 2
        while depth > 1 and not self._open[depth - 1].accepts(name):
            if self._unended[self._open[depth - 1].name] <= 0:
                return len(self._open)
            depth -= 1
        if self._follows_row(name, depth):
            element = self._open[depth - 1]
            message = (
                f"this <{name}> is taken to follow the <{element.name}> of line {element.line}, "
                "whose end tag may be omitted, and not to be part of it"
            )
            self.faults.append(Fault(message, Source(self._file, piece.line), "warning"))
            return depth - 2
        return depth

    def _starts_next_in_row(self, name: str) -> bool:
        """Whether an `f.struct` after an atomic value is the next of a row further out."""
        if name != "f.struct" or min(self._unended[name], self._unended["feature"]) <= 0:
            return False
        value = self._open[-1].last_child
        path = [element.name for element in self._open[-3:]]
        return (
            path == ["feature", "f.struct", "feature"]
            and value is not None
            and value.name == "f.struct"
            and value.has_text
        )

    def _follows_row(self, name: str, depth: int) -> bool:
        """Whether a `level` belongs to the unit around a row of units that have no end tags.

        The examples of P1 leave this to the eye: such units all have the same number of levels.
        """
        if name not in _ROWS or depth < 4:
            return False
        row, element = self._open[depth - 2 : depth]
        previous = row.last_child
        return (
            (row.name, element.name) == (name, _ROWS[name])
            and previous is not None
            and previous.end_was_omitted
            and previous.parts == element.parts > 0
            and self._unended[element.name] > 0
        )

    def _end(self, piece: Piece) -> None:
        name = piece.content or self._open[-1].name
        depth = len(self._open)
        while depth > 1 and self._open[depth - 1].name != name:
            depth -= 1
        if depth == 1:
            raise WorkbenchError(f"</{name}> ends no element", Source(self._file, piece.line))
        for element in self._open[depth:]:
            if self._unended[element.name] <= 0:
                message = f"the <{element.name}> of line {element.line} is still open at </{name}>"
                raise WorkbenchError(message, Source(self._file, piece.line))
        self._close_down_to(depth)
        self._close()

    def _finish(self) -> None:
        """A file that stops in an element is cut short, unless it omits such end tags before."""
        last_tag = next((piece for piece in reversed(self._pieces) if piece.kind != "text"), None)
        if last_tag is None:
            raise WorkbenchError("there is no element in this file", Source(self._file))
        for element in reversed(self._open[1:]):
            if element.name not in self._omitted or last_tag.kind != "end":
                message = f"the file ends inside the <{element.name}> of line {element.line}"
                raise WorkbenchError(message, Source(self._file, last_tag.line))
        if len(self._open) > 1:
            message = f"this <{self._open[1].name}> is taken to end where the file does"
            self.faults.append(Fault(message, Source(self._file, self._open[1].line), "warning"))
        self._close_down_to(1)

    def _close_down_to(self, depth: int) -> None:
        while len(self._open) > depth:
            element = self._close()
            element.end_was_omitted = True
            self._unended[element.name] -= 1
            self._omitted.add(element.name)

    def _close(self) -> _Open:
        element = self._open.pop()
        element.last_child = None
        self._open[-1].last_child = element
        self._output.append(f"</{element.name}>")
        return element


def _mark_empty_elements(pieces: list[Piece]) -> list[Piece]:
    """Mark the start tags of empty elements, but for those that their own end tag follows."""
    marked = []
    following = None
    for piece in reversed(pieces):
        # In P4, an `fsdDecl` that names a file is empty.
        is_empty = piece.content in EMPTY or "fsd" in dict(piece.attributes)
        if piece.kind == "start" and is_empty and following != piece.content:
            piece = piece._replace(kind="empty")
        if piece.kind != "text":
            following = piece.content if piece.kind == "end" else None
        marked.append(piece)
    return marked[::-1]
