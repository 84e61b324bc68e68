"""Reading a file in any notation, to write it in another."""

from __future__ import annotations

from contextlib import suppress

from workbench.api.documents import (
    Locations,
    given_declarations,
    keep_only,
    read_document,
    split_reference,
)
from workbench.api.export import export, with_grammar
from workbench.errors import warn
from workbench.files import FilePath
from workbench.formats.grammars import is_grammar
from workbench.model.documents import Entry
from workbench.model.normalization import normalize
from workbench.model.values import Conjunction, Unspecified, Value, nodes
from workbench.views.style import Style


def convert(
    source: FilePath,
    format: str,
    *,
    fsd: FilePath | None = None,
    style: Style | None = None,
    locations: Locations = None,
) -> str:
    """A document, one structure of it (`FILE#id`), or a grammar's types, as text in a format."""
    style = style or Style()
    if is_grammar(source):
        from workbench.api.grammar import load_grammar

        grammar = load_grammar(source)
        try:
            return export(grammar, format, with_grammar(style, grammar))
        finally:
            grammar.close()
    path, name = split_reference(source)
    document = read_document(path, fsd=given_declarations(fsd, locations), locations=locations)
    if name is not None:
        keep_only(document, name)
    elif format == "tei":
        warn(document.omissions)
    if format == "json":
        document.contents = [*map(_with_descriptions_joined, document.entries)]
    return export(document, format, style)


def _with_descriptions_joined(entry: Entry) -> Entry:
    """Canonical JSON may not show that a value was described piecemeal, so unify the pieces."""
    if _has_conjunction(entry.structure) and _has_conjunction(normalize(entry.structure)):
        from workbench.api.structures import unify
        from workbench.model.violations import UnificationError

        with suppress(UnificationError):
            return entry._replace(structure=unify(entry.structure, Unspecified()))
    return entry


def _has_conjunction(root: Value) -> bool:
    return any(isinstance(node, Conjunction) for node in nodes(root))
