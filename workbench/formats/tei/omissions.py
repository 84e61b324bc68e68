"""The parts of a host document that a conversion to TEI does not keep."""

from __future__ import annotations

from collections.abc import Container, Iterator

from workbench.formats.tei.markup import Element
from workbench.formats.tei.reader import Reader
from workbench.model.source import Fault

PUBLICATION = "Unpublished."
ORIGIN = "Written by Workbench"
"""With the title, these are all the prose of a header that we write."""


def find_omissions(reader: Reader, *, has_text: bool) -> list[Fault]:
    """A warning at the first of each kind of part. With `has_text`, running text is kept."""
    root, tags, dialect = reader.markup.root, reader.markup.tags, reader.dialect
    kept = {*dialect.structures, *dialect.libraries, "f", "fsDecl"}
    header = next(root.iter("teiHeader"), None) if "teiHeader" in tags else None
    places: dict[str, Element | None] = {}
    if header:
        title = next(header.iter("title"), None)
        written = (one for one in _with_text(header, kept) if one is not title)
        places["the header, apart from its title and declarations,"] = next(
            (one for one in written if not one.text.startswith((PUBLICATION, ORIGIN))), None
        )
    if "interp" in tags:
        places["each <interp>"] = next(root.iter("interp"), None)
    if not has_text:
        places["text that is linked to no structure"] = next(
            _with_text(root, kept | {"teiHeader", "interp"}), None
        )
    return [
        Fault(f"{part} is left out", element.source, "warning")
        for part, element in places.items()
        if element
    ]


def _with_text(root: Element, skipped: Container[str]) -> Iterator[Element]:
    """The elements that have text directly in them, outside those that are skipped."""
    pending = [root]
    while pending:
        element = pending.pop()
        if element.tag not in skipped:
            if element.text.strip() or any(child.tail.strip() for child in element.children):
                yield element
            pending.extend(reversed(element.children))
