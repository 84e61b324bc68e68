"""A TEI document whose sentences are parsed, and to which analyses are added byte for byte."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from workbench.errors import WorkbenchError
from workbench.files import decode, read_bytes
from workbench.formats.linked.passages import PassageReader
from workbench.formats.tei.documents import open_files
from workbench.formats.tei.markup import Element
from workbench.formats.tei.tags import NAMESPACE
from workbench.model.source import Source
from workbench.model.texts import LinkedText

_NOT_IN_A_SENTENCE = {"note", "del", "fw", "rdg"}
_NOT_CHOSEN = {"sic", "orig", "abbr"}
_END_TAG = re.compile(r"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|</([^\s>]+)\s*>", re.DOTALL)
_LEGACY_ENCODING = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["'](?!utf-?8)""", re.IGNORECASE)
# The marks of UTF-32 come first, because one of them starts with a mark of UTF-16.
_WIDE_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    b"<\0": "utf-16-le",
    b"\0<": "utf-16-be",
}


class Sentence(NamedTuple):
    """The words of an `s`, and a pointer to it: by its place where it has no identifier."""

    text: str
    pointer: str


class HostDocument:
    """The sentences of a file, and the file itself with something added."""

    def __init__(self, file: str) -> None:
        files = open_files()
        markup = files.load(file)
        self.faults = list(files.faults)
        self.sentences = _sentences(markup.root)
        if not self.sentences:
            raise WorkbenchError("the document has no <s> element to parse", Source(file))
        self._data = read_bytes(file)
        self._text = decode(self._data, file)
        prefixes = (f"parse{number if number > 1 else ''}." for number in count(1))
        self.free_prefix = next(
            prefix for prefix in prefixes if not any(one.startswith(prefix) for one in markup.ids)
        )
        """No identifier in the document starts with this."""

    def with_stand_off(self, analyses: Iterable[str], declarations: Iterable[str]) -> bytes:
        """The file, with a `standOff` and an `fsdDecl` before the end of its `TEI` element."""
        addition = f' <standOff{NAMESPACE} type="parses">\n{"".join(analyses)} </standOff>\n'
        if new := [one for one in dict.fromkeys(declarations) if one not in self._text]:
            addition += f" <fsdDecl{NAMESPACE}>\n{''.join(new)} </fsdDecl>\n"
        data = self._data
        wide = next((name for mark, name in _WIDE_ENCODINGS.items() if data.startswith(mark)), None)
        # Latin-1 gives one character for each byte, and markup is ASCII in all narrow encodings.
        original = data.decode(wide or "latin-1")
        if "\r\n" in original:
            addition = addition.replace("\n", "\r\n")
        place = len(original[: _end_of_resources(original)].encode(wide or "latin-1"))
        encoding = wide or ("ascii" if _LEGACY_ENCODING.match(data) else "utf-8")
        return data[:place] + addition.encode(encoding, "xmlcharrefreplace") + data[place:]


def _end_of_resources(original: str) -> int:
    """The offset of the first `</TEI>`, which holds no other `TEI`, or of the last end tag."""
    place = len(original)
    for match in _END_TAG.finditer(original):
        if match[1]:
            place = match.start()
            if match[1].rpartition(":")[2] == "TEI":
                break
    return place


def _sentences(root: Element) -> list[Sentence]:
    pointers = {}
    pending = [(root, 0, 1)]
    steps: list[str] = []
    while pending:
        element, depth, position = pending.pop()
        steps[depth:] = [str(position)]
        if element.tag == "s":
            pointers[element] = f"#{element.id}" if element.id else f"#element(/{'/'.join(steps)})"
        children = list(enumerate(element.children, 1))
        pending.extend((child, depth + 1, number) for number, child in reversed(children))
    for sentence in pointers:
        _remove_asides(sentence)
    text = LinkedText()
    passages = PassageReader(text)
    passages.read(root, {"fs"})
    spans = passages.spans
    return [Sentence(text.words(spans[one]), pointers[one]) for one in pointers if one in spans]


def _remove_asides(sentence: Element) -> None:
    for parent in sentence.iter():
        unwanted = _NOT_IN_A_SENTENCE | (_NOT_CHOSEN if parent.tag == "choice" else set())
        for child in parent.children:
            if child.tag in unwanted:
                child.text, child.children = "", []
