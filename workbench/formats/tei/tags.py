"""Writing text and attributes so that the TEI schema accepts them."""

from __future__ import annotations

import re
from collections.abc import Mapping

from workbench.errors import warn
from workbench.formats.tei.names import escape_name, printable
from workbench.model.documents import ID, UNTYPED_TEXT
from workbench.model.source import Fault

NAMESPACE = ' xmlns="http://www.tei-c.org/ns/1.0"'

_TEXT_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_ATTRIBUTE_ESCAPES = _TEXT_ESCAPES | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})

_URI_PART = r"(?:[^\s#%\[\]]|%[0-9A-Fa-f]{2})*"
_SCHEME = r"(?:[A-Za-z][A-Za-z0-9+.-]*:|(?![^\s/#?]*:))"
_SOUND_HOST = r"(?:(?!//)|(?=//(?:[^\s/#?@]*@)?[^\s/#?@:]*(?::[0-9]{1,5})?(?![^\s/#?])))"
_URI = rf"(?=\S){_SCHEME}{_SOUND_HOST}{_URI_PART}(?:#{_URI_PART})?"
_POINTER = re.compile(_URI)
_POINTERS = re.compile(rf"{_URI}(?:\s+{_URI})*")
_ANYTHING = re.compile(".*", re.DOTALL)
_GLOBAL_ATTRIBUTES = {
    "n": _ANYTHING,
    "style": _ANYTHING,
    "rend": re.compile(r"[!-~\w]+( +[!-~\w]+)*"),
    "cert": re.compile(r"high|medium|low|unknown|0(\.[0-9]+)?|1(\.0+)?"),
    "xml:lang": re.compile(r"([A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*)?"),
    "xml:space": re.compile("default|preserve"),
    **dict.fromkeys(("copyOf", "next", "prev", "sameAs", "xml:base"), _POINTER),
    **dict.fromkeys(("ana", "change", "corresp", "exclude", "facs", "rendition"), _POINTERS),
    **dict.fromkeys(("resp", "select", "source", "synch"), _POINTERS),
}
_WITH_CATEGORIES = _GLOBAL_ATTRIBUTES | dict.fromkeys(
    ("datcat", "valueDatcat", "targetDatcat"), _POINTERS
)
_ATTRIBUTES = {
    "fs": _WITH_CATEGORIES | {"feats": _POINTERS},
    "f": _WITH_CATEGORIES | {"fVal": _POINTER},
    **dict.fromkeys(("binary", "symbol", "numeric", "string", "fsDecl", "fDecl"), _WITH_CATEGORIES),
}


def text(content: str) -> str:
    """Character data."""
    return (content if content.isprintable() else printable(content)).translate(_TEXT_ESCAPES)


def attribute(name: str, content: str) -> str:
    """An attribute, with the space before it."""
    content = content if content.isprintable() else printable(content)
    return f' {name}="{content.translate(_ATTRIBUTE_ESCAPES)}"'


class NoteWriter:
    """Turns notes back into attributes, within one document: each identifier is given once."""

    def __init__(self) -> None:
        self._identifiers: set[str] = set()
        self._refused: set[tuple[str, str]] = set()

    def attributes(self, tag: str, notes: Mapping[str, str] | None) -> str:
        if not notes:
            return ""
        allowed = _ATTRIBUTES.get(tag, _GLOBAL_ATTRIBUTES)
        written = ""
        for name, content in notes.items():
            if name == ID:
                written = self.identifier(content) + written
            elif name in allowed and allowed[name].fullmatch(content.strip()):
                written += attribute(name, content)
            elif name != UNTYPED_TEXT and (tag, name) not in self._refused:
                self._refused.add((tag, name))
                warn([Fault(f"P5 does not allow {name}={content!r} on <{tag}>; it is left out")])
        return written

    def identifier(self, name: str | None) -> str:
        if name is None or name in self._identifiers:
            return ""
        self._identifiers.add(name)
        return attribute(ID, escape_name(name))
