"""Finding the structures, libraries and declarations in any XML document."""

from __future__ import annotations

from collections.abc import Mapping

from workbench.formats.collector import collector_paused
from workbench.formats.linked.reader import read_linked_text
from workbench.formats.tei import dialects
from workbench.formats.tei.bare_text import type_bare_text
from workbench.formats.tei.fsd_reader import TYPE_ELEMENTS, read_system
from workbench.formats.tei.markup import Element
from workbench.formats.tei.omissions import find_omissions
from workbench.formats.tei.p5 import add_feature
from workbench.formats.tei.pointers import FileSet
from workbench.formats.tei.reader import Dialect, Reader
from workbench.formats.tei.reserved import DECODERS, VALUE
from workbench.model.declarations import FeatureSystem
from workbench.model.documents import Document, Entry, Library, identifier
from workbench.model.values import Structure, Value


def load_document(
    file: str, locations: Mapping[str, str] | None = None, fsd: FeatureSystem | None = None
) -> Document:
    """Read a file in any dialect; see `api.documents.read_document`."""
    with collector_paused():
        files = open_files(locations)
        return DocumentReader(Reader(files, files.load(file), dialects.detect)).read(fsd)


def load_text(text: str, name: str) -> Document:
    """Read markup that was typed in."""
    files, markup = open_files(), dialects.parse(text, name)
    files.faults.update(dict.fromkeys(markup.faults))
    return DocumentReader(Reader(files, markup, dialects.detect)).read()


def open_files(locations: Mapping[str, str] | None = None) -> FileSet:
    return FileSet(dialects.parse, locations or {})


class DocumentReader:
    """Walks a host document of any kind and reads what it knows."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self.entries: dict[Element, Entry] = {}
        """The outermost structures that have been read."""
        self._document = Document(file=reader.markup.file, dialect=reader.dialect.name)

    def read(self, fsd: FeatureSystem | None = None) -> Document:
        reader, document = self.reader, self._document
        root, dialect = reader.markup.root, reader.dialect
        if dialect.adapt:
            types = read_system(reader, list(root.iter(*TYPE_ELEMENTS))).types
            dialect.adapt(reader.markup, FeatureSystem(types | (fsd.types if fsd else {})))
        declarations = []
        wrappers = []
        pending = [root]
        while pending:
            element = pending.pop()
            if element.tag in dialect.structures:
                document.contents.append(self._read_entry(element))
            elif element.tag in dialect.libraries:
                pending.extend(reversed(self._read_library(element)))
            elif element.tag in TYPE_ELEMENTS:
                declarations.append(element)
            elif element.tag == "f" and "name" in element.attributes:
                document.contents.append(Library("features", [reader.read(element, _lone_feature)]))
            else:
                if element.tag == "fsdDecl":
                    wrappers.append(element)
                elif element.tag == "titleStmt" and document.title is None:
                    document.title = next((title.prose() for title in element.iter("title")), None)
                pending.extend(reversed(element.children))
        document.declarations = read_system(reader, declarations)
        if fsd:
            document.declarations.types.update(fsd.types)
        if reader.has_bare_text and document.declarations:
            type_bare_text((entry.structure for entry in document.entries), document.declarations)
        if wrappers:
            document.declarations.source = wrappers[0].source
            document.declarations.notes = reader.notes(wrappers[0])
        document.is_bare = root.tag in dialect.structures
        document.text = read_linked_text(reader, self.entries, _lone_feature)
        document.omissions = find_omissions(reader, has_text=document.text is not None)
        document.faults = list(reader.files.faults)
        return document

    def _read_entry(self, element: Element) -> Entry:
        structure = self.reader.read(element)
        entry = Entry(structure, element.id or identifier(structure), element.source)
        self.entries[element] = entry
        return entry

    def _read_library(self, element: Element) -> list[Element]:
        """Read a library, and return those of its children that are not members."""
        reader, dialect = self.reader, self.reader.dialect
        library = Library(dialect.libraries[element.tag], [], element.source, reader.notes(element))
        self._document.contents.append(library)
        others = []
        for child in element.children:
            if library.kind == "features" and child.tag == "f":
                library.members.append(reader.read(child, _lone_feature))
            elif library.kind == "features" and _is_feature_group(child, dialect):
                # P5 has only `f` here, so the group becomes the value of one.
                library.members.append(Structure(None, {child.tag: reader.read(child)}))
            elif library.kind == "features" or child.tag in ("f", *dialect.libraries):
                others.append(child)
            elif child.tag in dialect.structures and not _stands_for_a_value(child):
                library.members.append(self._read_entry(child))
            else:
                library.members.append(reader.read(child))
        return others


def _is_feature_group(element: Element, dialect: Dialect) -> bool:
    return element.tag in ("fAlt", "alt", "join") and element.tag in dialect.values


def _stands_for_a_value(element: Element) -> bool:
    return element.get("type") in DECODERS and element.get("type") != VALUE


def _lone_feature(reader: Reader, element: Element) -> Value:
    structure = Structure(source=element.source)
    add_feature(reader, structure, element)
    return structure
