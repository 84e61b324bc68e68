"""TDL and TFS files as documents: the structures as written, without a grammar's constraints."""

from __future__ import annotations

from workbench.errors import WorkbenchError
from workbench.formats.tdl.statements import parse_tdl
from workbench.formats.tdl.structures import description_to_structure
from workbench.formats.tdl.terms import read_description
from workbench.formats.tfs.structures import read_structure
from workbench.model.documents import Document, Entry
from workbench.model.grammar import TOP, Definition, Description, ListNames
from workbench.model.source import Fault, Source
from workbench.model.values import Structure


def read_tdl(text: str, file: str) -> Document:
    """One term, or definitions, each of which gives a structure with its name as the id."""
    document = Document(file=file, dialect="TDL")
    parsed = parse_tdl(text, file, "instance", ListNames(), TOP)
    if not parsed.statements:
        source = Source(file, 1)
        description = read_description(text, ListNames(), file=file)
        document.contents.append(Entry(_structure(description, source), None, source))
        document.is_bare = True
        return document
    document.faults += parsed.faults
    for statement in parsed.statements:
        if not isinstance(statement, Definition):
            message = "an include is followed only in a grammar; give its config file or script"
            document.faults.append(Fault(message, statement.source))
            continue
        try:
            structure = _structure(statement.description, statement.source)
            document.contents.append(Entry(structure, statement.name, statement.source))
        except WorkbenchError as error:
            document.faults.append(Fault(f"{statement.name}: {error.message}", error.source))
    return document


def _structure(description: Description, source: Source) -> Structure:
    try:
        structure = description_to_structure(description)
    except WorkbenchError as error:
        raise WorkbenchError(error.message, source) from None
    structure.source = source
    return structure


def read_tfs(text: str, file: str) -> Document:
    """One term, whose bare names are symbols and whose lists are collections, as in TEI."""
    entry = Entry(read_structure(text, rich=True, file=file), None, Source(file, 1))
    return Document([entry], file=file, dialect="TFS", is_bare=True)
