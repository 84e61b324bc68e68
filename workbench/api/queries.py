"""Finding the structures that a pattern subsumes, with the words that they describe."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from workbench.api.documents import read_document, read_structure, select_structure, split_reference
from workbench.api.export import export
from workbench.errors import WorkbenchError, raise_first_error, warn
from workbench.files import FilePath, normalize, read_text
from workbench.formats.canonical import write_json
from workbench.formats.tei.documents import load_text
from workbench.model.declarations import FeatureSystem
from workbench.model.documents import Document, Entry
from workbench.model.grammar import ListNames
from workbench.model.hierarchy import Hierarchy
from workbench.model.patterns import Vocabulary
from workbench.model.source import Fault, Source
from workbench.model.subsumption import subsumes
from workbench.model.texts import tag_of
from workbench.model.values import Value, nodes
from workbench.views.glosses import gloss
from workbench.views.style import Style
from workbench.views.terminal import paint, printable
from workbench.wording import did_you_mean

_TYPED_IN = "<pattern>"
_MARKUP = re.compile(r"\s*<(?:[!?]|(?:fs|f\.struct|unit)[\s/>])", re.IGNORECASE)
_FILE_NAME = re.compile(r"[^\[<]*\.(?:xml|tei|sgml?|tdl|tfs|json)(?:#\S*)?", re.IGNORECASE)
_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')


class Match(NamedTuple):
    """A structure, with the words that it describes and their place, or else with its own place."""

    structure: Value
    source: Source | None
    words: str | None
    id: str | None


class _Pattern(NamedTuple):
    value: Value
    lists: ListNames | None = None
    """Given for a grammar's notation, whose names are then fitted to each document."""


def query(
    pattern: str | Value,
    files: Iterable[FilePath],
    *,
    fsd: FeatureSystem | None = None,
    anywhere: bool = False,
    locations: Mapping[str, str] | None = None,
) -> list[Match]:
    """The annotated spans, and the structures tied to no text, that the pattern subsumes.

    The pattern is a value, a term in TDL, TFS or TEI, or a file (or `FILE#id`) that holds one.
    A tag that one file lacks is looked for in the others. The unused tags of a library are
    listed only if no file has annotated text. With `anywhere`, a part of a structure may match.
    """
    wanted = _Pattern(pattern) if isinstance(pattern, Value) else _read_pattern(pattern, fsd)
    documents = [read_document(file, fsd=fsd, locations=locations, quiet=True) for file in files]
    _share_tags(documents)
    candidates = [list(_annotated(document)) for document in documents]
    in_use = {match.structure for found in candidates for match in found}
    has_words = bool(in_use)
    for document, found in zip(documents, candidates, strict=True):
        loose = [item for item in document.contents if isinstance(item, Entry)]
        entries = loose if has_words else document.entries
        found += [_unlinked(entry) for entry in entries if entry.structure not in in_use]
    patterns = _fitted(wanted, documents, candidates)
    return [
        match
        for document, found in zip(documents, candidates, strict=True)
        for match in _matching(patterns, found, _hierarchy(document.declarations), anywhere)
    ]


def write_matches(matches: Sequence[Match], format: str, style: Style | None = None) -> str:
    """A line for each match as `text` or `json`; in another format, each structure once."""
    style = style or Style()
    if format == "text":
        return "".join(_text_line(match, style) for match in matches)
    if format == "json":
        return "".join(_json_line(match) for match in matches)
    entries = {match.structure: Entry(match.structure, match.id) for match in matches}
    return export(Document(list(entries.values())), format, style)


def _text_line(match: Match, style: Style) -> str:
    words = paint(printable(match.words or ""), "word", style.color)
    fields = [f"{match.source}:", words, printable(match.id or "")]
    if not (match.words and match.id):
        fields.append(f"[{' '.join(gloss(match.structure))}]")
    return "\t".join(fields) + "\n"


def _json_line(match: Match) -> str:
    file, line, _ = match.source or (None, None, None)
    fields = {"file": file, "line": line, "words": match.words, "id": match.id}
    opening = json.dumps(fields, ensure_ascii=False).removesuffix("}")
    return f'{opening}, "structure": {write_json(match.structure)}}}\n'


def _annotated(document: Document) -> Iterator[Match]:
    if text := document.text:
        for span, structure, name in text.annotations():
            yield Match(structure, span.source, text.words(span), name or None)


def _unlinked(entry: Entry) -> Match:
    return Match(entry.structure, entry.source, None, entry.id)


def _share_tags(documents: Sequence[Document]) -> None:
    """Let each file use the tags of the others, and warn of the faults that then remain."""
    tags = {
        entry.id: entry.structure
        for document in reversed(documents)
        for entry in document.entries
        if entry.id
    }
    for document in documents:
        mended = set()
        if text := document.text:
            text.tags = tags | text.tags
            mended = {fault for pointer, fault in text.dangling.items() if tag_of(pointer) in tags}
        warn(fault for fault in document.faults if fault not in mended)


def _fitted(
    pattern: _Pattern, documents: Sequence[Document], candidates: Sequence[list[Match]]
) -> list[Value]:
    structures = {match.structure for found in candidates for match in found}
    types = (name for document in documents for name in document.declarations.types)
    vocabulary = Vocabulary(structures, types)
    fitted = (
        list(vocabulary.fit(pattern.value, pattern.lists)) if pattern.lists else [pattern.value]
    )
    for name in vocabulary.unknown_features(fitted[0]) if structures else ():
        known = {feature.casefold(): repr(feature) for feature in vocabulary.features()}
        hint = did_you_mean(name.casefold(), known, likeness=0.6, spell=known.__getitem__)
        warn([Fault(f"no structure has the feature {name!r}{hint}")])
    return fitted


def _matching(
    patterns: list[Value], candidates: list[Match], hierarchy: Hierarchy | None, anywhere: bool
) -> list[Match]:
    @cache
    def fits(structure: Value) -> bool:
        parts = nodes(structure) if anywhere else [structure]
        return any(subsumes(pattern, part, hierarchy) for part in parts for pattern in patterns)

    return [match for match in candidates if fits(match.structure)]


def _hierarchy(system: FeatureSystem) -> Hierarchy | None:
    if not system:
        return None
    from workbench.compiler.declarations import compile_declarations

    return compile_declarations(system).hierarchy


def _read_pattern(given: str, fsd: FeatureSystem | None) -> _Pattern:
    path, _ = split_reference(given)
    # Path.is_file raises for a pattern that is too long to be a name.
    if not os.path.isfile(path) and not _FILE_NAME.fullmatch(given):  # noqa: PTH113
        return _read_term(normalize(given), _TYPED_IN)
    text = read_text(path)
    if path.endswith(".tdl") and ":=" in text:
        return _Pattern(read_structure(given).structure, ListNames())
    if text.lstrip().startswith("<") or path.endswith(".json") or path != given:
        return _Pattern(read_structure(given, fsd=fsd).structure)
    return _read_term(text, path)


def _read_term(text: str, file: str) -> _Pattern:
    if not text.strip():
        raise WorkbenchError("the pattern is empty; [] matches every structure", Source(file))
    if _MARKUP.match(text):
        document = load_text(text, file)
        raise_first_error(document.faults)
        return _Pattern(select_structure(document, None))
    # Only TFS puts a colon after a feature.
    if file.endswith(".tfs") or (":" in _STRING.sub("", text) and not file.endswith(".tdl")):
        from workbench.formats.tfs.structures import read_structure as read_tfs
        from workbench.model.network import LISTS

        return _Pattern(read_tfs(text, file=file), LISTS)
    from workbench.formats.tdl.structures import description_to_structure
    from workbench.formats.tdl.terms import read_description

    lists = ListNames()
    return _Pattern(description_to_structure(read_description(text, lists, file=file)), lists)
