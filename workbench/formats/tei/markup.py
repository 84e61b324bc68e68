"""XML as a light tree of elements that know their file and line.

lxml parses, but does not build the tree: its own stops at 2,048 levels, loses count of lines
after 65,535, and takes several times the memory.
"""

from __future__ import annotations

import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, cast

from workbench.errors import LimitError, WorkbenchError
from workbench.formats.positions import space_hint
from workbench.model.documents import ID
from workbench.model.source import Fault, Source

INCLUDE = "xi:include"

_INCLUDE_NAMESPACE = "{http://www.w3.org/2001/XInclude}"
_ATTRIBUTE_PREFIXES = {
    "{http://www.w3.org/XML/1998/namespace": "xml:",
    # Before TEI had `datcat` of its own, it borrowed ISOcat's.
    "{http://www.isocat.org/ns/dcr": "",
}
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_ENTITY_REFERENCE = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&(\w+);", re.DOTALL)
_UNDEFINED_ENTITY = re.compile(r"Entity '(.*)' not defined")


class NotWellFormedError(WorkbenchError):
    """Text that is not XML."""


class Element:
    """An element, named without its namespace. As in ElementTree, `tail` is the text after it."""

    __slots__ = ("attributes", "children", "source", "tag", "tail", "text")

    def __init__(self, tag: str, attributes: Mapping[str, str], source: Source) -> None:
        self.tag = tag
        self.attributes = attributes
        """Shared between elements that have the same ones: replace it, never change it."""
        self.source = source
        self.children: list[Element] = []
        self.text = ""
        self.tail = ""

    @property
    def id(self) -> str | None:
        name = self.attributes.get(ID) or self.attributes.get("id")
        return name.strip() if name else None

    def get(self, name: str, default: str = "") -> str:
        """An attribute, without surrounding white space."""
        return self.attributes.get(name, default).strip()

    def iter(self, *tags: str) -> Iterator[Element]:
        """This element and all below it, or those with one of the tags, in document order."""
        pending = [self]
        while pending:
            element = pending.pop()
            if not tags or element.tag in tags:
                yield element
            pending.extend(reversed(element.children))

    def all_text(self) -> str:
        """The text of the element and of all below it."""
        pieces = []
        pending: list[Element | str] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                pieces.append(item)
            else:
                pieces.append(item.text)
                for child in reversed(item.children):
                    pending += child.tail, child
        return "".join(pieces)

    def prose(self) -> str:
        """`all_text` on one line."""
        return " ".join(self.all_text().split())


@dataclass(eq=False)
class Markup:
    """A parsed file."""

    root: Element
    ids: dict[str, Element] = field(default_factory=dict)
    tags: set[str] = field(default_factory=set)
    attribute_names: set[str] = field(default_factory=set)
    namespaces: set[str] = field(default_factory=set)
    """Of the elements; the empty string stands for none."""
    length: int = 0
    """The number of characters."""
    faults: list[Fault] = field(default_factory=list)
    upgraded_from: str | None = None
    """The name of its dialect, where that is an older one whose signs may have been rewritten."""

    @property
    def file(self) -> str:
        return self.root.source.file

    def register(self, element: Element) -> None:
        """Let pointers find an element by its identifier."""
        name = element.id
        if name and (first := self.ids.setdefault(name, element)) is not element:
            message = f"the id {name!r} is already used at {first.source}, where pointers will lead"
            self.faults.append(Fault(message, element.source, "warning"))


def parse_markup(text: str, file: str) -> Markup:
    """Parse XML without loading a DTD or an external entity."""
    from lxml import etree

    if not text or text.isspace():
        raise NotWellFormedError("the file is empty", Source(file, 1))
    builder = _TreeBuilder(file)
    parser = etree.XMLParser(
        target=cast(Any, builder),  # The stubs ask for methods that lxml does not.
        encoding="utf-8",
        resolve_entities="internal",
        load_dtd=False,
        no_network=True,
        # This lifts the limits on depth and length. An old libxml2 lifts that on entities too.
        huge_tree=etree.LIBXML_VERSION >= (2, 12) or "<!ENTITY" not in text,
    )
    try:
        # A parser target is told no positions, so the lines are counted as they are fed.
        for builder.line, line in enumerate(io.BytesIO(_prepare(text).encode() or b" "), 1):
            parser.feed(line)
        parser.close()
    except etree.XMLSyntaxError as error:
        raise _refusal(error.msg, text, Source(file, builder.line)) from None
    markup = builder.finish()
    markup.length = len(text)
    # With a target, lxml raises only for fatal errors. After this one it leaves text out.
    for entry in parser.feed_error_log:
        if (entity := _UNDEFINED_ENTITY.match(entry.message)) and f"&{entity[1]};" in text:
            markup.faults.append(Fault(_describe_entity(entity[1]), Source(file, entry.line)))
    return markup


def _prepare(text: str) -> str:
    """Drop the XML declaration, which has done its work, and stand in for an absent DTD."""
    text = _DECLARATION.sub(lambda match: "\n" * match[0].count("\n"), text)
    if "<!DOCTYPE" not in text or "&" not in text:
        return text
    from html.entities import html5

    declared = set(re.findall(r"<!ENTITY\s+(\w+)", text))

    def spell_out(match: re.Match[str]) -> str:
        characters = html5.get(f"{match[1]};") if match[1] and match[1] not in declared else None
        return "".join(f"&#{ord(one)};" for one in characters) if characters else match[0]

    return _ENTITY_REFERENCE.sub(spell_out, text)


def _describe_entity(name: str) -> str:
    return f"the entity &{name}; is not defined in this file; external entities are never read"


def _refusal(message: str, text: str, source: Source) -> WorkbenchError:
    if re.search("amplification|entity nesting|entity reference loop", message):
        return LimitError("the entities expand to too much text", source)
    if entity := _UNDEFINED_ENTITY.match(message):
        is_external = re.search(rf"<!ENTITY\s+{re.escape(entity[1])}\s", text)
        kind = WorkbenchError if is_external else NotWellFormedError
        return kind(_describe_entity(entity[1]), source)
    cause = re.sub(r"\s*, line \d+, column \d+$", "", message)
    return NotWellFormedError(f"not well-formed XML: {cause}{space_hint(text, source)}", source)


class _TreeBuilder:
    """An lxml parser target. Large files repeat themselves, so equal things are stored once."""

    def __init__(self, file: str) -> None:
        self.line = 1
        self._source = Source(file, 1)
        self._holder = Element("", {}, self._source)
        self._markup = Markup(self._holder)
        self._open = [self._holder]
        self._closed: Element | None = None
        self._tags: dict[str, str] = {}
        self._attributes: dict[tuple[tuple[str, str], ...], dict[str, str]] = {}
        self._spaces: dict[str, str] = {}
        self._pieces: list[str] = []
        self.data = self._pieces.append

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if self._pieces:
            self._store_text()
        source = self._source
        if source[1] != self.line:
            # Twice as fast as calling the class, which counts with millions of lines.
            source = self._source = tuple.__new__(Source, (source[0], self.line, None))
        items = (*attributes.items(),) if attributes else ()
        shared = self._attributes.get(items)
        name = self._tags.get(tag) or self._add_tag(tag)
        element = Element(name, attributes if shared is None else shared, source)
        if shared is None:
            self._add_attributes(element, items)
        self._open[-1].children.append(element)
        self._open.append(element)
        self._closed = None

    def end(self, _tag: str) -> None:
        if self._pieces:
            self._store_text()
        self._closed = self._open.pop()

    def close(self) -> None:
        """lxml calls this after an error too, so the tree is handed over by `finish`."""

    def finish(self) -> Markup:
        markup = self._markup
        markup.root = self._holder.children[0]
        # The parser and its target are a reference cycle, which must not keep the tree alive.
        self.__dict__.clear()
        return markup

    def _store_text(self) -> None:
        text = "".join(self._pieces)
        self._pieces.clear()
        if text.isspace():
            text = self._spaces.setdefault(text, text)
        if self._closed is None:
            self._open[-1].text = text
        else:
            self._closed.tail = text

    def _add_tag(self, qualified: str) -> str:
        namespace, _, name = qualified.rpartition("}")
        if qualified.startswith(_INCLUDE_NAMESPACE):
            name = f"xi:{name}"
        self._tags[qualified] = name
        self._markup.tags.add(name)
        self._markup.namespaces.add(namespace[1:])
        return name

    def _add_attributes(self, element: Element, items: tuple[tuple[str, str], ...]) -> None:
        attributes = {}
        for name, text in items:
            namespace, _, local_name = name.rpartition("}")
            prefix = _ATTRIBUTE_PREFIXES.get(namespace)
            attributes[name if prefix is None else prefix + local_name] = text
        element.attributes = attributes
        self._markup.attribute_names.update(attributes)
        if element.id:
            self._markup.register(element)
        else:
            self._attributes[items] = attributes
