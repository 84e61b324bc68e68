"""The running text of a document, with a span for each element that is part of it."""

from __future__ import annotations

from collections.abc import Container

from workbench.formats.tei.markup import Element
from workbench.model.documents import ID
from workbench.model.texts import LinkedText, Span

BLOCKS = frozenset({"p", "ab", "l", "u", "head", "item", "cell"})
STAND_OFF = frozenset({"span", "join", "alt"})
TREES = frozenset({"forest", "eTree"})
LINKS = frozenset({"linkGrp", "link"})

_NOT_TEXT = {"teiHeader", "fsdDecl", "fsDecl", "f", "interp", "interpGrp", "desc"}
_APART = BLOCKS | {"s", "div", "lb", "pb", "cb"}
_WORDS = {"w", "tok", "token", "lex"}
_POINTERS = {ID, "id", "ana", "target", "targets", "from", "to"}


def plain_attributes(element: Element) -> dict[str, str]:
    """Those that are not its identifier or the pointers that the model has resolved."""
    return {name: text for name, text in element.attributes.items() if name not in _POINTERS}


def new_span(element: Element) -> Span:
    return Span(element.tag, element.id, element.source, plain_attributes(element))


class PassageReader:
    """Adds the characters of files to one text, and finds the elements that stand apart from it."""

    def __init__(self, text: LinkedText) -> None:
        self.spans: dict[Element, Span] = {}
        self._text = text
        self._pieces: list[str] = []
        self._length = 0
        self._last_word_end = -1

    def read(self, root: Element, structures: Container[str]) -> list[Element]:
        """Read one file; return its trees, links and stand-off spans."""
        apart = []
        whole = Span("file")
        self._append("\n")
        pending: list[tuple[Element, Span, bool]] = [(root, whole, False)]
        while pending:
            element, span, is_end = pending.pop()
            tag = element.tag
            if is_end:
                self._end(element, span)
            elif tag in TREES or tag in LINKS or _stands_off(element):
                apart.append(element)
            elif tag not in structures and tag not in _NOT_TEXT:
                own = self._start(element, span)
                pending.append((element, own, True))
                pending.extend((child, own, False) for child in reversed(element.children))
                continue
            self._append(element.tail)
        self._text.passages += whole.children
        self._text.characters += "".join(self._pieces)
        self._pieces.clear()
        return apart

    def _start(self, element: Element, parent: Span) -> Span:
        span = self.spans[element] = new_span(element)
        span.extents.append((self._length, self._length))
        parent.children.append(span)
        follows_word = element.tag in _WORDS and self._last_word_end == self._length
        if follows_word or (element.tag in _APART and element.get("break") != "no"):
            self._break()
        self._append(element.text)
        return span

    def _end(self, element: Element, span: Span) -> None:
        span.extents[0] = (span.start, self._length)
        if element.tag in _WORDS:
            self._last_word_end = self._length
        elif element.tag in BLOCKS:
            self._break()

    def _break(self) -> None:
        if self._text.word_breaks[-1:] != [self._length]:
            self._text.word_breaks.append(self._length)

    def _append(self, characters: str) -> None:
        self._pieces.append(characters)
        self._length += len(characters)


def _stands_off(element: Element) -> bool:
    return element.tag in STAND_OFF and any(
        name in element.attributes for name in ("target", "targets", "from")
    )
