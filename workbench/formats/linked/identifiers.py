"""The identifiers under which linked things are written, and the pointers to them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count
from urllib.parse import quote, unquote

from workbench.formats.tei.names import escape_name
from workbench.model.documents import ID, Document, Entry, Library, identifier
from workbench.model.shared_trees import Node, all_nodes, shared_subtrees
from workbench.model.texts import LinkedText, Reference, Span, tag_of
from workbench.model.values import Structure, Value, duplicate, nodes


class Identifiers:
    """Keeps the identifiers that were read, and makes one for what is pointed at and has none.

    `contents` is the document's, with those identifiers and a copy of each structure that lies
    in another file. The copies are in an `fLib`, so that they count as no further structures.
    """

    def __init__(self, document: Document, text: LinkedText) -> None:
        self.of_spans: dict[Span, str] = {}
        self.of_nodes: dict[Node, str] = {}
        self._of_values: dict[Value, str] = {}
        self._taken = {escape_name(name) for name in _identifiers_in(document)}
        self._local = {value: escape_name(name) for name, value in document.identified().items()}
        self._entries = {entry.structure for entry in document.entries}
        self._numbers = count(1)
        self._copies = Library("features", notes={"n": "from other files"})
        self._file = document.file
        self.of_spans = {span: self.claim(span.id) for span in text.spans() if span.id}
        shared = shared_subtrees(text.forests)
        for node in all_nodes(text.forests):
            if node.id or (node in shared and not node.is_leaf):
                self.of_nodes[node] = self.claim(node.id)
        for reference in _references_in(text):
            self.pointer(reference)
        self.contents = [self._identified(item) for item in document.contents]
        self.contents += [self._copies] if self._copies.members else []

    def claim(self, wish: str | None) -> str:
        """An identifier that nothing else has."""
        name = escape_name(wish) if wish else ""
        while not name or name in self._taken:
            name = f"{escape_name(wish or 'linked')}.{next(self._numbers)}"
        self._taken.add(name)
        return name

    def pointers(self, references: Iterable[Reference]) -> str:
        return " ".join(dict.fromkeys(map(self.pointer, references)))

    def pointer(self, reference: Reference) -> str:
        match reference.target:
            case Span() as span:
                name = self.of_spans.get(span) or self.of_spans.setdefault(span, self.claim(None))
            case Node() as node:
                name = self.of_nodes.get(node) or self.of_nodes.setdefault(node, self.claim(None))
            case Value() as value:
                if value not in self._of_values:
                    self._of_values[value] = self._name_value(value, reference)
                name = self._of_values[value]
            case _:
                written = reference.pointer
                has_address = any(mark in written for mark in "#:/")
                address, mark, name = (written if has_address else f"#{written}").partition("#")
                return _as_uri(address) + mark + _as_uri(name)
        return f"#{name}"

    def _name_value(self, value: Value, reference: Reference) -> str:
        if value in self._local:
            return self._local[value]
        if value in self._entries:
            return self.claim(None)
        wish = tag_of(reference.pointer) or identifier(value)
        is_here = value.source is not None and value.source.file == self._file
        if is_here and wish and escape_name(wish) in self._taken:
            return escape_name(wish)
        name = self.claim(wish)
        if reference.is_feature and isinstance(value, Structure):
            notes = {feature: {ID: name} for feature in value.features}
            self._copies.members.append(Structure(None, value.features, feature_notes=notes))
        else:
            copy = duplicate(value)
            copy.notes = {**(value.notes or {}), ID: name}
            self._copies.members.append(Structure(None, {name: copy}))
        return name

    def _identified(self, item: Entry | Library) -> Entry | Library:
        if isinstance(item, Entry) and item.id is None:
            return item._replace(id=self._of_values.get(item.structure))
        return item


def _as_uri(text: str) -> str:
    return quote(unquote(text), safe="/:(),='?&")


def _identifiers_in(document: Document) -> Iterator[str]:
    yield from document.identified()
    for item in document.contents:
        members = item.members if isinstance(item, Library) else [item]
        notes = [item.notes] if isinstance(item, Library) else []
        for member in members:
            for value in nodes(member.structure if isinstance(member, Entry) else member):
                if isinstance(value, Structure) and value.feature_notes:
                    notes += value.feature_notes.values()
        yield from (one[ID] for one in notes if one and ID in one)


def _references_in(text: LinkedText) -> Iterator[Reference]:
    for span in text.spans():
        yield from span.analyses + span.parts
    for link in text.links():
        yield from link.analyses + link.ends
    for node in all_nodes(text.forests):
        yield from (Reference("", structure) for structure in node.structures)
