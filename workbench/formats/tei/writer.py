"""Writing structures, documents and declarations as TEI P5."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.formats.linked.writer import TextWriter
from workbench.formats.tei.fsd_writer import base_types, declaration_lines
from workbench.formats.tei.omissions import ORIGIN, PUBLICATION
from workbench.formats.tei.tags import NAMESPACE, text
from workbench.formats.tei.value_writer import ValueWriter
from workbench.model.declarations import FeatureSystem
from workbench.model.documents import Document, Entry, Library
from workbench.model.values import Structure, Value


def write_structure(value: Value) -> str:
    """A bare `fs`."""
    return ValueWriter().structure(value, attributes=NAMESPACE)


def write_document(document: Document) -> str:
    """A whole TEI document with the declarations, libraries and structures."""
    return "".join(_document_lines(document))


def write_declarations(system: FeatureSystem, title: str = "A feature system declaration") -> str:
    """A TEI document that is only a feature system declaration."""
    if not system:
        raise WorkbenchError("there is no declaration of a type to write")
    declarations = declaration_lines(system, ValueWriter(base_types(system)), 1)
    return "".join([opening(title, f"{ORIGIN}."), *declarations, "</TEI>\n"])


def opening(title: str, origin: str, encoding: str = "") -> str:
    """A document up to the end of its header. `encoding` is lines for the `encodingDesc`."""
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<TEI{NAMESPACE}>\n'
        " <teiHeader>\n"
        "  <fileDesc>\n"
        f"   <titleStmt><title>{text(title)}</title></titleStmt>\n"
        f"   <publicationStmt><p>{PUBLICATION}</p></publicationStmt>\n"
        f"   <sourceDesc><p>{text(origin)}</p></sourceDesc>\n"
        "  </fileDesc>\n"
        + (f"  <encodingDesc>\n{encoding}  </encodingDesc>\n" if encoding else "")
        + " </teiHeader>\n"
    )


def _document_lines(document: Document) -> Iterator[str]:
    system = document.declarations
    writer = ValueWriter(base_types(system))
    origin = f" from {Path(document.file).name}" if document.file else ""
    yield opening(
        document.title or "Feature structures",
        f"{ORIGIN}{origin}.",
        "".join(declaration_lines(system, writer, 3)) if system else "",
    )
    yield " <text>\n  <body>\n   <div>\n"
    linked = TextWriter(document, writer.notes)
    for item in linked.contents:
        yield _library(item, writer, 4) if isinstance(item, Library) else _entry(item, writer, 4)
    yield "   </div>\n"
    yield from linked.lines(3)
    yield "  </body>\n </text>\n</TEI>\n"


def _entry(entry: Entry, writer: ValueWriter, depth: int) -> str:
    return writer.structure(entry.structure, depth, writer.notes.identifier(entry.id))


def _library(library: Library, writer: ValueWriter, depth: int) -> str:
    members = []
    for member in library.members:
        if isinstance(member, Entry):
            members.append(_entry(member, writer, depth + 1))
        elif library.kind == "features" and isinstance(member, Structure):
            members.append(writer.features(member, depth + 1))
        else:
            members.append(writer.value(member, depth + 1))
    # An fLib may not be empty.
    tag = "fLib" if library.kind == "features" and any(members) else "fvLib"
    notes = dict(library.notes or {})
    if "type" in notes:  # P4 described a library in `type`; P5 does it in `n`.
        notes["n"] = "; ".join(filter(None, [notes.pop("type"), notes.get("n")]))
    indent, attributes = " " * depth, writer.notes.attributes(tag, notes)
    return f"{indent}<{tag}{attributes}>\n{''.join(members)}{indent}</{tag}>\n"
