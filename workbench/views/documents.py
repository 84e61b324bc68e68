"""The structures of a document, each under its name."""

from __future__ import annotations

from workbench.model.documents import Document
from workbench.model.values import Value
from workbench.views.avm import draw_value
from workbench.views.style import Style
from workbench.views.terminal import paint, printable


def titled(document: Document) -> list[tuple[str, Value]]:
    """Each outermost structure and its title. A lone one without an identifier needs none."""
    entries = document.entries
    if len(entries) == 1 and not entries[0].id:
        return [("", entries[0].structure)]
    return [
        (f"#{printable(entry.id)}" if entry.id else f"Structure {number}", entry.structure)
        for number, entry in enumerate(entries, 1)
    ]


def draw_document(document: Document, style: Style) -> str:
    return "\n".join(
        (paint(title, "heading", style.color) + "\n" if title else "") + draw_value(value, style)
        for title, value in titled(document)
    )
