"""Following pointers and XIncludes, within a file and into other local files."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from urllib.parse import unquote, urljoin

from workbench.errors import LimitError, WorkbenchError
from workbench.files import read_text
from workbench.formats.tei.markup import INCLUDE, Element, Markup
from workbench.limits import COPIES
from workbench.model.source import Fault

MAX_INCLUDE_DEPTH = 40

_SCHEME = re.compile(r"([A-Za-z][A-Za-z0-9+.-]*):(.*)", re.DOTALL)
_XPOINTER_TO_ID = re.compile(r"""xpointer\(id\(['"](.+)['"]\)\)|element\(([^/]+)\)""")
_CHILD_SEQUENCE = re.compile(r"element\(/1((?:/[1-9][0-9]{0,8})*)\)")
_GROUP = re.compile(r"\$(\d)")


class DanglingError(Exception):
    """A pointer leads nowhere, for the reason given."""


class FileSet:
    """The files that one document draws on, each parsed once.

    `locations` maps a remote address, or the start of one, to a local file or folder.
    """

    def __init__(self, parse: Callable[[str, str], Markup], locations: Mapping[str, str]) -> None:
        self.faults: dict[Fault, None] = {}
        """In the order found, without repeats."""
        self._parse = parse
        self._locations = sorted(locations.items(), key=lambda pair: -len(pair[0]))
        self._allowance = COPIES.value
        self._loaded: dict[str, Markup] = {}
        self._unreadable: dict[str, str] = {}
        self._weights: dict[Element, int] = {}
        self._including: list[str] = []
        self._prefixes: dict[Markup, list[Element]] = {}
        self._bases: dict[Markup, dict[Element, str]] = {}
        self._found: dict[tuple[str, str, str, Markup], tuple[Element, Markup]] = {}

    def load(self, file: str) -> Markup:
        """A file with its XIncludes replaced by what they include."""
        key = os.path.realpath(file)
        if key not in self._loaded:
            markup = self._loaded[key] = self._parse(read_text(file), file)
            self._allowance += markup.length // 2
            if INCLUDE in markup.tags:
                self._including.append(key)
                try:
                    self._expand_includes(markup)
                finally:
                    self._including.pop()
            self.faults.update(dict.fromkeys(markup.faults))
        return self._loaded[key]

    def count_copy(self, original: Element, origin: Element) -> None:
        """Count the elements of a copy, and each hundred characters in them as one more."""
        if original not in self._weights:
            self._weights[original] = sum(
                1 + sum(map(len, (part.text, part.tail, *part.attributes.values()))) // 100
                for part in original.iter()
            )
        self.count_copies(self._weights[original], origin)

    def count_copies(self, number: int, element: Element) -> None:
        """Refuse to go on once pointers and includes have copied far more than was written."""
        self._allowance -= number
        if self._allowance < 0:
            cause = "pointers and includes expand to too many copies"
            raise LimitError(COPIES.refusal(cause), element.source)

    def find(self, pointer: str, origin: Element, markup: Markup) -> tuple[Element, Markup]:
        """The element that a pointer on `origin` leads to, and the file that has it."""
        if target := markup.ids.get(pointer.removeprefix("#")):
            return target, markup
        key = (pointer, origin.source.file, self._base(origin, markup), markup)
        if key not in self._found:
            address, _, fragment = self._expand_prefix(pointer, markup).partition("#")
            if not address and not fragment:
                raise DanglingError("it names nothing")
            if address == pointer and not self._names_file(address, origin, markup):
                raise DanglingError("no element has that id")
            holder = self._load_address(address, origin, markup) if address else markup
            self._found[key] = _select(holder, fragment), holder
        return self._found[key]

    def _names_file(self, address: str, origin: Element, markup: Markup) -> bool:
        """Tell a file from an identifier that lacks its `#`."""
        if "/" in address or address.endswith(".xml"):
            return True
        return os.path.isfile(self._local_path(address, origin, markup))  # noqa: PTH113

    def _expand_prefix(self, pointer: str, markup: Markup) -> str:
        scheme = _SCHEME.match(pointer)
        if not scheme or "prefixDef" not in markup.tags:
            return pointer
        if markup not in self._prefixes:
            self._prefixes[markup] = list(markup.root.iter("prefixDef"))
        definitions = [one for one in self._prefixes[markup] if one.get("ident") == scheme[1]]
        for definition in definitions:
            if (expanded := _replace(definition, scheme[2])) is not None:
                return expanded
        if definitions:
            raise DanglingError(f"it matches no pattern of the prefixDef {scheme[1]!r}")
        return pointer

    def _load_address(self, address: str, origin: Element, markup: Markup) -> Markup:
        path = self._existing_path(address, origin, markup)
        if path not in self._unreadable:
            try:
                return self.load(path)
            except LimitError:
                raise
            except WorkbenchError as error:
                self._unreadable[path] = str(error)
        raise DanglingError(self._unreadable[path])

    def _existing_path(self, address: str, origin: Element, markup: Markup) -> str:
        path = self._local_path(address, origin, markup)
        # Path.is_file raises for a name that is too long; a device or a pipe might never end.
        if not os.path.isfile(path):  # noqa: PTH113
            raise DanglingError(f"there is no file {path}")
        return path

    def _local_path(self, address: str, origin: Element, markup: Markup) -> str:
        address = _join(self._base(origin, markup), address)
        for remote, local in self._locations:
            if address.startswith(remote):
                return str(Path(local, unquote(address.removeprefix(remote)).lstrip("/")))
        address = re.sub(r"^file:(//(localhost)?(?=/))?", "", address)
        if _SCHEME.match(address) or address.startswith("//"):
            raise DanglingError(
                f"{address} is not a local file and nothing is fetched; "
                "--map ADDRESS=FILE names a local copy"
            )
        return os.path.normpath(Path(origin.source.file).parent / unquote(address))

    def _base(self, origin: Element, markup: Markup) -> str:
        """What `xml:base` on the element and its ancestors puts before a relative address."""
        if "xml:base" not in markup.attribute_names:
            return ""
        if origin not in self._bases.get(markup, ()):
            bases = self._bases[markup] = {origin: "", markup.root: markup.root.get("xml:base")}
            for parent in markup.root.iter():
                for child in parent.children:
                    above = bases[parent] if child.source.file == parent.source.file else ""
                    own = child.get("xml:base")
                    bases[child] = _join(above, own) if own else above
        return self._bases[markup][origin]

    def _expand_includes(self, markup: Markup) -> None:
        pending = [markup.root]
        while pending:
            parent = pending.pop()
            waiting = parent.children[::-1]
            children: list[Element] = []
            while waiting:
                child = waiting.pop()
                if child.tag != INCLUDE:
                    children.append(child)
                    pending.append(child)
                    continue
                text, included, fallback = self._include(child, markup)
                if elements := included or fallback:
                    elements[-1].tail += child.tail
                else:
                    text += child.tail
                if children:
                    children[-1].tail += text
                else:
                    parent.text += text
                children.extend(included)
                waiting.extend(reversed(fallback))
            parent.children = children

    def _include(
        self, include: Element, markup: Markup
    ) -> tuple[str, list[Element], list[Element]]:
        """What replaces an include: text, then included elements or those of its fallback."""
        address, _, fragment = include.get("href").partition("#")
        try:
            if include.get("parse") == "text":
                path = self._existing_path(address, include, markup)
                text = read_text(path, include.get("encoding") or None)
                self.count_copies(len(text) // 100, include)
                return text, [], []
            holder = self._load_included(address, include, markup) if address else markup
            target = _select(holder, include.get("xpointer", fragment))
        except DanglingError as reason:
            for child in include.children:
                if child.tag == "xi:fallback":
                    return child.text, [], child.children
            self.faults[Fault(f"cannot include {address!r}: {reason}", include.source)] = None
            return "", [], []
        if holder is markup and include in target.iter(INCLUDE):
            raise WorkbenchError("an element includes itself", include.source)
        markup.tags |= holder.tags
        markup.attribute_names |= holder.attribute_names
        markup.namespaces |= holder.namespaces
        copy = self._copy(target, include)
        for element in copy.iter():
            markup.register(element)
        return ("", [], [copy]) if holder is markup else ("", [copy], [])

    def _load_included(self, address: str, include: Element, markup: Markup) -> Markup:
        path = self._existing_path(address, include, markup)
        if os.path.realpath(path) in self._including:
            raise WorkbenchError(f"{path} includes itself", include.source)
        if len(self._including) > MAX_INCLUDE_DEPTH:
            raise LimitError(f"includes nest more than {MAX_INCLUDE_DEPTH} deep", include.source)
        return self.load(path)

    def _copy(self, original: Element, include: Element) -> Element:
        self.count_copy(original, include)
        holder = Element("", {}, original.source)
        pending = [(original, holder)]
        while pending:
            element, parent = pending.pop()
            copy = Element(element.tag, element.attributes, element.source)
            copy.text, copy.tail = element.text, "" if parent is holder else element.tail
            parent.children.append(copy)
            pending.extend((child, copy) for child in reversed(element.children))
        return holder.children[0]


def _select(markup: Markup, fragment: str) -> Element:
    if not fragment:
        return markup.root
    name = unquote(fragment)
    if scheme := _XPOINTER_TO_ID.fullmatch(name):
        name = scheme[1] or scheme[2]
    if name in markup.ids:
        return markup.ids[name]
    if steps := _CHILD_SEQUENCE.fullmatch(name):
        element = markup.root
        for position in map(int, steps[1].split("/")[1:]):
            if position > len(element.children):
                raise DanglingError(f"the <{element.tag}> on its way has no child {position}")
            element = element.children[position - 1]
        return element
    if "(" in name:
        raise DanglingError(f"the XPointer {name} is not supported; point at an id")
    raise DanglingError(f"no element of {Path(markup.file).name} has the id {name!r}")


def _join(base: str, address: str) -> str:
    if _SCHEME.match(address) or address.startswith("/"):
        return address
    try:
        # urljoin would drop the leading `..` of a relative base.
        return (
            urljoin(base, address) if _SCHEME.match(base) else re.sub("[^/]*$", "", base) + address
        )
    except ValueError:
        raise DanglingError(f"the xml:base {base!r} is not an address") from None


def _replace(definition: Element, text: str) -> str | None:
    """Apply a `prefixDef`, if its pattern matches."""
    # Unlike `re`, it knows XPath's `\p{L}` and can give up on a pattern that backtracks forever.
    import regex  # type: ignore[import-untyped, unused-ignore]

    try:
        match = regex.fullmatch(definition.get("matchPattern", "(.*)"), text, timeout=1)
        if match is None:
            return None
        groups = [match[0], *match.groups("")]
        return _GROUP.sub(lambda group: groups[int(group[1])], definition.get("replacementPattern"))
    except TimeoutError:
        raise LimitError("this matchPattern takes too long to match", definition.source) from None
    except (regex.error, IndexError, OverflowError, RecursionError) as error:
        raise DanglingError(f"the prefixDef at {definition.source} is unusable: {error}") from None
