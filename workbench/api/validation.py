"""Validating and interpreting structures under their feature system declaration (FSD)."""

from __future__ import annotations

from typing import overload

from workbench.api.documents import (
    Declared,
    Locations,
    given_declarations,
    keep_only,
    read_document,
    split_reference,
)
from workbench.compiler.declarations import compile_declarations, usable_declarations
from workbench.engine.interpretation import interpret_entries
from workbench.engine.validation import check_declarations, check_structures
from workbench.errors import WorkbenchError
from workbench.files import FilePath
from workbench.formats.collector import collector_paused
from workbench.model.declarations import FeatureSystem
from workbench.model.documents import Document, Entry, Library
from workbench.model.source import Fault, Source
from workbench.model.values import Structure, Value, nodes, relink
from workbench.model.violations import UnificationError, Violation


@collector_paused()
def validate(
    source: Value | Document | FilePath, *, fsd: Declared = None, locations: Locations = None
) -> list[Violation]:
    """Every fault of a value, a document, a file or `FILE#id`, and of its declarations.

    All is valid if none of them has the severity `error`.
    """
    faults: list[Fault] = []
    if fsd is not None and not isinstance(fsd, FeatureSystem):
        declaring = read_document(fsd, locations=locations, quiet=True)
        if not declaring.declarations:
            raise WorkbenchError("the file declares no type of structure", Source(str(fsd)))
        fsd, faults = declaring.declarations, declaring.faults
    document = _as_document(source, fsd, locations, quiet=True)
    declarations = compile_declarations(document.declarations)
    entries = document.entries
    faults = [*faults, *document.faults, *declarations.faults]
    if not declarations.types:
        message = "no type is declared, so there are no ranges or constraints to check"
        faults.append(Fault(message, Source(document.file) if document.file else None, "warning"))
    return [
        *(Violation(*fault) for fault in dict.fromkeys(faults)),
        *check_declarations(declarations, is_strict=not entries),
        *check_structures(entries, declarations),
    ]


@overload
def interpret(source: Value, *, fsd: Declared = None, locations: Locations = None) -> Value: ...
@overload
def interpret(
    source: FilePath, *, fsd: Declared = None, locations: Locations = None
) -> Document: ...
def interpret(
    source: Value | FilePath, *, fsd: Declared = None, locations: Locations = None
) -> Value | Document:
    """The most general valid extension of a value, or a file with that of each structure.

    Raises `UnificationError` if there is a structure that has none.
    """
    if isinstance(source, Value):
        declarations = usable_declarations(given_declarations(fsd, locations))
        [(extension, violations)] = interpret_entries([Entry(source)], declarations)
        result: Value | Document = extension
    else:
        result, violations = interpret_file(source, fsd, locations)
    if violations:
        raise UnificationError(violations)
    return result


@collector_paused()
def interpret_file(
    path: FilePath, fsd: Declared, locations: Locations
) -> tuple[Document, list[Violation]]:
    """The document without the structures that have no valid extension, and why they have none."""
    document = _as_document(path, given_declarations(fsd, locations), locations, quiet=False)
    entries = document.entries
    outcomes = interpret_entries(entries, usable_declarations(document.declarations))
    successors: dict[Value, Value | None] = {}
    for entry, (extension, violations) in zip(entries, outcomes, strict=True):
        successors[entry.structure] = None if violations else _move(extension, entry.structure)
    _replace_entries(document, successors)
    return document, [violation for _, violations in outcomes for violation in violations]


def _as_document(
    source: Value | Document | FilePath,
    fsd: FeatureSystem | None,
    locations: Locations,
    quiet: bool,
) -> Document:
    if isinstance(source, Value):
        return Document([Entry(source)], fsd or FeatureSystem())
    if isinstance(source, Document):
        system = FeatureSystem(source.declarations.types | (fsd.types if fsd else {}))
        return Document(source.contents, system, source.faults, source.file)
    path, name = split_reference(source)
    document = read_document(path, fsd=fsd, locations=locations, quiet=quiet)
    if name is not None:
        keep_only(document, name)
    return document


def _move(extension: Value, original: Value) -> Value:
    """Put an extension into the original node where possible, since the text points at that."""
    if not (isinstance(extension, Structure) and isinstance(original, Structure)):
        return extension
    for node in list(nodes(extension)):
        relink(node, lambda part: original if part is extension else part)
    original.type, original.features = extension.type, extension.features
    return original


def _replace_entries(document: Document, successors: dict[Value, Value | None]) -> None:
    def succeeding(entry: Entry) -> list[Entry]:
        successor = successors[entry.structure]
        return [] if successor is None else [entry._replace(structure=successor)]

    contents: list[Entry | Library] = []
    for item in document.contents:
        if isinstance(item, Entry):
            contents += succeeding(item)
            continue
        contents.append(item)
        if item.kind == "values":
            item.members = [
                kept
                for member in item.members
                for kept in (succeeding(member) if isinstance(member, Entry) else [member])
            ]
    document.contents = contents
