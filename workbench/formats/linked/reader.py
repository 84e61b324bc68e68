"""Resolving the pointers that tie text to structures: `ana`, links and stand-off spans."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Mapping

from workbench.formats.linked.passages import (
    LINKS,
    STAND_OFF,
    TREES,
    PassageReader,
    new_span,
    plain_attributes,
)
from workbench.formats.linked.trees import TreeReader
from workbench.formats.tei.markup import Element, Markup
from workbench.formats.tei.pointers import DanglingError
from workbench.formats.tei.reader import Handler, Reader
from workbench.model.documents import Entry
from workbench.model.source import Fault
from workbench.model.texts import Link, LinkedText, LinkGroup, Reference, Span, tag_of
from workbench.model.values import Value

_ANALYSED = {"s", "cl", "phr", "w", "m", "c", "pc", "seg", "tok", "token", "span", "join"}
"""A structure that stands directly in one of these describes it."""
_SIGNS = {"s", "w", "seg", "phr", "span", *LINKS, *TREES}

_POINTER = re.compile(r"(?:[^\s(]|\([^)]*\)|\()+")
_STRING_RANGE = re.compile(r"(.*)#string-range\(\s*(\S+?)\s*,\s*(\d{1,9})\s*,\s*(\d{1,9})\s*\)")
_RANGE = re.compile(r"(.*)#range\(\s*#?(\S+?)\s*,\s*#?(\S+?)\s*\)")


def read_linked_text(
    reader: Reader, entries: Mapping[Element, Entry], read_feature: Handler
) -> LinkedText | None:
    """None for a file that has no marked words, links or trees."""
    markup = reader.markup
    has_signs = "ana" in markup.attribute_names or not markup.tags.isdisjoint(_SIGNS)
    if not has_signs or markup.root.tag in reader.dialect.structures:
        return None
    return _TextReader(reader, entries, read_feature).read()


class _TextReader:
    def __init__(
        self, reader: Reader, entries: Mapping[Element, Entry], read_feature: Handler
    ) -> None:
        self._reader = reader
        self._entries = entries
        self._read_feature = read_feature
        self._text = LinkedText()
        self._passages = PassageReader(self._text)
        self._spans = self._passages.spans
        self._trees = TreeReader(self._text, self._references)
        self._values: dict[Element, Value] = {one: entries[one].structure for one in entries}
        self._files: set[Markup] = set()
        self._unresolved: deque[tuple[Element, Markup]] = deque()

    def read(self) -> LinkedText:
        markup = self._reader.markup
        apart = self._read_file(markup)
        for element in apart:
            if element.tag in TREES:
                self._trees.add(element)
        for element, span in list(self._spans.items()):
            span.analyses = self._analyses(element)
            if span.analyses or element.tag in STAND_OFF:
                self._unresolved.append((element, markup))
        self._trees.connect(self._values)
        self._read_links([element for element in apart if element.tag in LINKS])
        self._read_correspondences()
        self._resolve_parts()
        for passage in self._text.passages:
            for span in passage.walk():
                span.children = [child for child in span.children if child.extents]
        _find_extents(self._text.stand_off)
        self._trees.label_leaves()
        return self._text

    def _read_file(self, markup: Markup) -> list[Element]:
        self._files.add(markup)
        dialect = self._reader.for_file(markup).dialect
        apart = self._passages.read(markup.root, {*dialect.structures, *dialect.libraries})
        for outer in apart:
            for element in outer.iter(*STAND_OFF):
                self._spans[element] = new_span(element)
                self._text.stand_off.append(self._spans[element])
        return apart

    def _analyses(self, element: Element) -> list[Reference]:
        references = self._references(element, "ana") if "ana" in element.attributes else []
        if element.tag in _ANALYSED:
            inline = (self._entries[child] for child in element.children if child in self._entries)
            references += [Reference(entry.id or "", entry.structure) for entry in inline]
        for tag in map(tag_of, element.get("msd").split()):
            if (named := self._reader.markup.ids.get(tag)) and named in self._entries:
                self._text.tags[tag] = self._values[named]
        return references

    def _read_links(self, elements: list[Element]) -> None:
        loose = LinkGroup()
        for element in elements:
            group = loose
            if element.tag == "linkGrp":
                group = LinkGroup([], element.id, plain_attributes(element))
                self._text.link_groups.append(group)
            for one in element.iter("link"):
                ends = self._references(one, "target") + self._references(one, "targets")
                analyses = self._references(one, "ana")
                group.links.append(Link(ends, one.id, one.source, plain_attributes(one), analyses))
        if loose.links:
            self._text.link_groups.append(loose)

    def _read_correspondences(self) -> None:
        """A structure may also point at its words, with `corresp`."""
        identified = self._reader.markup.ids
        for element, entry in self._entries.items():
            for pointer in element.get("corresp").split():
                if (target := identified.get(pointer.removeprefix("#"))) in self._spans:
                    self._spans[target].analyses.append(Reference(entry.id or "", entry.structure))

    def _resolve_parts(self) -> None:
        """An element without text, such as a `ptr` or an empty `seg`, stands for its targets."""
        done = set()
        while self._unresolved:
            element, markup = self._unresolved.popleft()
            span = self._spans[element]
            if span in done or any(start < end for start, end in span.extents):
                continue
            done.add(span)
            span.is_range = "from" in element.attributes and "to" in element.attributes
            for name in ("target", "targets", "from", "to"):
                span.parts += self._references(element, name, markup)
            span.parts = span.parts or self._references(element, "corresp", markup)
            if span.parts and span.extents:
                self._move_out_of_text(span)

    def _move_out_of_text(self, span: Span) -> None:
        span.kind, span.extents = "span", []
        span.attributes.pop("corresp", None)
        self._text.stand_off.append(span)

    def _references(
        self, origin: Element, attribute: str, markup: Markup | None = None
    ) -> list[Reference]:
        pointers = _POINTER.findall(origin.get(attribute))
        return [self._follow(one, origin, markup or self._reader.markup) for one in pointers]

    def _follow(self, pointer: str, origin: Element, markup: Markup) -> Reference:
        if "(" in pointer and (span := self._range(pointer, origin, markup)):
            return Reference(pointer, span)
        if pointer in self._text.dangling:
            return Reference(pointer)
        try:
            element, holder = self._reader.files.find(pointer, origin, markup)
        except DanglingError as reason:
            message = f"the pointer {pointer!r} leads nowhere: {reason}"
            fault = self._text.dangling[pointer] = Fault(message, origin.source)
            self._reader.files.faults[fault] = None
            return Reference(pointer)
        if node := self._trees.nodes.get(element):
            return Reference(pointer, node)
        if element not in self._spans and (value := self._value(element, holder)):
            return Reference(pointer, value, element.tag == "f")
        if holder not in self._files and origin.get("ana").find(pointer) < 0:
            self._read_file(holder)
        if element in self._spans:
            self._unresolved.append((element, holder))
        return Reference(pointer, self._spans.get(element))

    def _value(self, element: Element, markup: Markup) -> Value | None:
        if element not in self._values:
            reader = self._reader.for_file(markup)
            if element.tag == "f":
                self._values[element] = reader.read(element, self._read_feature)
            elif element.tag in reader.dialect.values.keys() - STAND_OFF:
                self._values[element] = reader.read(element)
        return self._values.get(element)

    def _range(self, pointer: str, origin: Element, markup: Markup) -> Span | None:
        """The span for one of the TEI pointer schemes `range` and `string-range`."""
        span = Span("span", source=origin.source, is_range=True)
        if match := _RANGE.fullmatch(pointer):
            ends = (f"{match[1]}#{name}" for name in match.groups()[1:] if "(" not in name)
            span.parts = [self._follow(end, origin, markup) for end in ends]
        elif (match := _STRING_RANGE.fullmatch(pointer)) and "(" not in match[2]:
            span.parts = [self._follow(f"{match[1]}#{match[2].lstrip('#')}", origin, markup)]
            span.characters = (int(match[3]), int(match[3]) + int(match[4]))
        else:
            return None
        self._text.stand_off.append(span)
        return span


def _find_extents(spans: list[Span]) -> None:
    """Give each span the extents of its parts, which may be stand-off too, or form a cycle."""
    begun = set()
    pending = [(span, False) for span in reversed(spans)]
    while pending:
        span, has_parts_done = pending.pop()
        parts = [part.target for part in span.parts if isinstance(part.target, Span)]
        if has_parts_done:
            extents = list(dict.fromkeys(extent for part in parts for extent in part.extents))
            if span.is_range and extents:
                extents = [(min(extents)[0], max(end for _, end in extents))]
            if span.characters and extents:
                (start, end), (first, last) = extents[0], span.characters
                extents = [(min(start + first, end), min(start + last, end))]
            span.extents = extents
        elif parts and span not in begun:
            begun.add(span)
            pending.append((span, True))
            pending.extend((part, False) for part in parts)
