"""Reading feature structures and their declarations from files."""

from __future__ import annotations

import os
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from workbench.api.notebook import drawn_in_notebooks
from workbench.errors import WorkbenchError, warn
from workbench.files import FilePath, read_text
from workbench.formats.tei.documents import load_document
from workbench.model.declarations import FeatureSystem
from workbench.model.documents import Document, Entry
from workbench.model.source import Source
from workbench.model.values import Value
from workbench.wording import did_you_mean

# By a file's suffix, a module and its `function(text, file) -> Document`. All else is markup.
_READERS = {
    ".json": ("canonical_reader", "read_json"),
    ".jsonl": ("canonical_reader", "read_json"),
    ".tdl": ("term_files", "read_tdl"),
    ".tfs": ("term_files", "read_tfs"),
}

Declared = FeatureSystem | FilePath | None
"""Declarations, or the file that has them."""

Locations = Mapping[str, str] | None
"""From a remote address, or the start of one, to a local file or folder."""


class DeclaredStructure(NamedTuple):
    """A structure, and the declarations of the file that it came from."""

    structure: Value
    declarations: FeatureSystem


drawn_in_notebooks(Document)


def read_document(
    path: FilePath,
    *,
    fsd: FeatureSystem | None = None,
    locations: Locations = None,
    quiet: bool = False,
) -> Document:
    """Read all the structures, libraries and declarations of a file, in whichever dialect.

    What can't be read is left out and listed in `Document.faults`; each fault is also issued
    as a warning unless `quiet`. Nothing is fetched: `locations` maps a remote address, or the
    start of one, to a local file or folder. The types of `fsd` join the document's own
    declarations, and replace those of the same name.
    """
    file = os.fspath(path)
    if reader := _READERS.get(Path(file).suffix.lower()):
        module, function = reader
        read = getattr(import_module(f"workbench.formats.{module}"), function)
        document: Document = read(read_text(file), file)
        document.declarations.types.update(fsd.types if fsd else {})
    else:
        document = load_document(file, locations, fsd)
    if not quiet:
        warn(document.faults)
    return document


def read_structure(
    reference: FilePath,
    *,
    fsd: FeatureSystem | None = None,
    locations: Locations = None,
) -> DeclaredStructure:
    """Read `FILE#id`, or the only structure of `FILE`."""
    path, name = split_reference(reference)
    document = read_document(path, fsd=fsd, locations=locations)
    return DeclaredStructure(select_structure(document, name), document.declarations)


def read_declarations(path: FilePath, *, locations: Locations = None) -> FeatureSystem:
    """Read the feature system that a file declares or links to."""
    system = read_document(path, locations=locations).declarations
    if not system:
        raise WorkbenchError("the file declares no type of structure", Source(os.fspath(path)))
    return system


def given_declarations(fsd: Declared, locations: Locations) -> FeatureSystem | None:
    """What an `fsd` argument stands for."""
    if fsd is None or isinstance(fsd, FeatureSystem):
        return fsd
    return read_declarations(fsd, locations=locations)


def split_reference(reference: FilePath) -> tuple[str, str | None]:
    """Split `FILE#id`, unless the `#` is part of a file's name."""
    text = os.fspath(reference)
    path, _, name = text.rpartition("#")
    if not path or os.path.exists(text):  # noqa: PTH110 (Path.exists raises for a long name)
        return text, None
    return path, name or None


def keep_only(document: Document, name: str) -> None:
    """Cut a document down to the value with that identifier, and its declarations."""
    structure = select_structure(document, name)
    document.contents = [Entry(structure, name, structure.source)]
    document.text = None


def select_structure(document: Document, name: str | None) -> Value:
    """The value with that identifier or, without one, the document's only structure."""
    source = Source(document.file or "")
    entries = document.entries
    if name is None:
        if len(entries) == 1:
            return entries[0].structure
        if not entries:
            raise WorkbenchError("the file holds no feature structure", source)
        example = next((entry.id for entry in entries if entry.id), None)
        advice = f"such as {document.file}#{example}" if example else "after giving it an xml:id"
        raise WorkbenchError(
            f"the file holds {len(entries)} structures; choose one as FILE#id, {advice}", source
        )
    for entry in entries:
        if entry.id == name:
            return entry.structure
    identified = document.identified()
    if name not in identified:
        hint = did_you_mean(name, identified, likeness=0.6, spell=repr)
        raise WorkbenchError(f"no structure has the id {name!r}{hint}", source)
    return identified[name]
