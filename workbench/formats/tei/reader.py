"""From elements to values: what all vocabularies share, which is pointers, labels and faults.

A vocabulary is a `Dialect`: a table of handlers, each of which turns one element into a value
and calls `Reader.value` for the elements inside it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from workbench.formats.tei.markup import Element, Markup
from workbench.formats.tei.placeholders import Placeholder, replace_placeholders
from workbench.formats.tei.pointers import DanglingError, FileSet
from workbench.model.declarations import FeatureSystem
from workbench.model.documents import ID
from workbench.model.source import Fault
from workbench.model.values import Symbol, Unspecified, Value

# Deeper elements wait in a queue, so that no nesting overflows Python's stack.
_MAX_RECURSION = 40
_NOTES_OF_A_COPY = ("n", "datcat", "valueDatcat", "targetDatcat")

Handler = Callable[["Reader", Element], Value]


@dataclass(frozen=True)
class Dialect:
    """One XML vocabulary for feature structures."""

    name: str
    recognizes: Callable[[Markup], bool]
    values: Mapping[str, Handler]
    """For each element that is a value, what reads it."""
    feature: Handler
    """Reads the value of an `f`."""
    structures: frozenset[str] = frozenset({"fs"})
    """The elements that are a structure of the document when they are outermost."""
    libraries: Mapping[str, Literal["features", "values"]] = field(
        default_factory=lambda: {"fLib": "features", "fvLib": "values"}
    )
    upgrade: Callable[[Markup], None] = lambda _markup: None
    """Rewrites a parsed file in place, for what is simply spelled differently in P5."""
    adapt: Callable[[Markup, FeatureSystem], None] | None = None
    """Rewrites it for what it leaves to its declarations."""


class _Scope(NamedTuple):
    """An outermost element or a copy of one: labels of the same name are one value within it."""

    markup: Markup
    dialect: Dialect
    labels: dict[str, Placeholder]
    pointers_followed: int = 0
    landmark: Element | None = None
    """A target on the way here, moved on at each power of two: Brent's test for a cycle."""
    target: Element | None = None
    """What this is a copy of."""
    outer: _Scope | None = None


def _cycle(scope: _Scope) -> Iterator[Element]:
    """The targets on the way from a scope's landmark to the scope."""
    step: _Scope | None = scope
    while step and step.target:
        yield step.target
        step = None if step.target is scope.landmark else step.outer


class Reader:
    """Reads the elements of one file, and those of others that they point at."""

    def __init__(self, files: FileSet, markup: Markup, detect: Callable[[Markup], Dialect]) -> None:
        self.files = files
        self.markup = markup
        self.dialect = detect(markup)
        self.has_bare_text = False
        self._detect = detect
        self._dialects = {markup: self.dialect}
        self._scope = _Scope(markup, self.dialect, {})
        self._depth = 0
        self._on_cycles: set[Element] = set()
        self._placeholders: list[Placeholder] = []
        self._waiting: list[tuple[Placeholder, Handler, Element, _Scope]] = []

    def for_file(self, markup: Markup) -> Reader:
        return self if markup is self.markup else Reader(self.files, markup, self._detect)

    def read(self, element: Element, handler: Handler | None = None) -> Value:
        """Read an outermost element to the end: the result has no placeholder in it."""
        while True:
            known = len(self._on_cycles)
            root = self._read_once(element, handler)
            # A cycle is noticed only after some rounds, which must not stay in the result.
            if len(self._on_cycles) == known:
                return root

    def _read_once(self, element: Element, handler: Handler | None) -> Value:
        self._scope = outermost = _Scope(self.markup, self.dialect, {})
        root = handler(self, element) if handler else self.value(element)
        while self._waiting:
            placeholder, waiting_handler, waiting_element, self._scope = self._waiting.pop()
            placeholder.descriptions.append(self._apply(waiting_handler, waiting_element))
        if self._placeholders:
            root = replace_placeholders(root, self._placeholders)
            self._placeholders = []
        self._scope = outermost
        return root

    def value(self, element: Element) -> Value:
        """Read a value element. Don't look inside the result: it may be a placeholder."""
        if "copyOf" in element.attributes:
            return self._apply(Reader._copy_of, element)
        return self._apply(self._scope.dialect.values.get(element.tag, Reader._unknown), element)

    def values(self, element: Element) -> list[Value]:
        """Read all the children of an element that may have no text."""
        self.expect_no_text(element)
        return [self.value(child) for child in element.children]

    def feature_value(self, element: Element) -> Value:
        """Read the value of an `f`."""
        return self._scope.dialect.feature(self, element)

    def label(self, name: str, element: Element) -> Placeholder:
        """The one value that has this label in the present scope."""
        labels = self._scope.labels
        if name not in labels:
            labels[name] = self._placeholder(element)
        return labels[name]

    def copy(self, pointer: str, origin: Element) -> Value:
        """A copy of the value that a pointer leads to, or any value if it dangles."""
        outer = self._scope
        target = self.enter(pointer, origin)
        try:
            if target is None:
                return Unspecified(source=origin.source, notes={"fVal": pointer})
            if target.tag == "f":
                return self._apply(Reader.feature_value, target)
            if target.tag == "category":
                return Symbol(target.id or "", source=target.source)
            if target.tag not in self._scope.dialect.values:
                self.error(f"{pointer!r} points at a <{target.tag}>, which is no value", origin)
                return Unspecified(source=origin.source, notes={"fVal": pointer})
            return self.value(target)
        finally:
            self._scope = outer

    def enter(self, pointer: str, origin: Element) -> Element | None:
        """Follow a pointer, so that what is read next is a copy with labels of its own."""
        scope = self._scope
        found = self.locate(pointer, origin)
        if found is None:
            return None
        target, markup = found
        if target is scope.landmark:
            self._on_cycles.update(_cycle(scope))
        if target in self._on_cycles:
            self.error(
                f"the pointer {pointer!r} leads into a cycle, so its copy would never end; "
                "a cyclic structure is written with vLabel",
                origin,
            )
            return None
        self.files.count_copy(target, origin)
        if markup not in self._dialects:
            self._dialects[markup] = self._detect(markup)
        followed = scope.pointers_followed + 1
        landmark = scope.landmark if followed & (followed - 1) else target
        self._scope = _Scope(markup, self._dialects[markup], {}, followed, landmark, target, scope)
        return target

    def position(self) -> _Scope:
        """What `return_to` needs to leave the copies that were entered since."""
        return self._scope

    def return_to(self, position: _Scope) -> None:
        self._scope = position

    def locate(self, pointer: str, origin: Element) -> tuple[Element, Markup] | None:
        """The element that a pointer leads to and its file; a fault and None if it dangles."""
        try:
            return self.files.find(pointer, origin, self._scope.markup)
        except DanglingError as reason:
            self.error(f"the pointer {pointer!r} leads nowhere: {reason}", origin)
            return None

    def notes(self, element: Element, *understood: str) -> dict[str, str] | None:
        """The attributes other than those that the handler has understood."""
        attributes = element.attributes
        if self._scope.pointers_followed:
            notes = {name: attributes[name] for name in _NOTES_OF_A_COPY if name in attributes}
        else:
            notes = {name: text for name, text in attributes.items() if name not in understood}
            if identifier := element.id:
                notes.pop("id", None)
                notes[ID] = identifier
        return notes or None

    def expect_no_text(self, element: Element) -> None:
        text = element.text
        for child in element.children:
            if text and not text.isspace():
                break
            text = child.tail
        if text and not text.isspace():
            self.error(f"<{element.tag}> can't hold the text {text.strip()[:40]!r}", element)

    def error(self, message: str, element: Element) -> None:
        """Record that something could not be read."""
        self.files.faults[Fault(message, element.source)] = None

    def warn(self, message: str, element: Element) -> None:
        """Record that something strays from the standard but was read."""
        self.files.faults[Fault(message, element.source, "warning")] = None

    def _apply(self, handler: Handler, element: Element) -> Value:
        if self._depth >= _MAX_RECURSION:
            placeholder = self._placeholder(element)
            self._waiting.append((placeholder, handler, element, self._scope))
            return placeholder
        self._depth += 1
        value = handler(self, element)
        self._depth -= 1
        return value

    def _placeholder(self, element: Element) -> Placeholder:
        self._placeholders.append(Placeholder(source=element.source))
        return self._placeholders[-1]

    def _copy_of(self, element: Element) -> Value:
        pointer, handlers = element.get("copyOf"), self._scope.dialect.values
        found = self.locate(pointer, element)
        if found and found[0].tag not in handlers:
            self.error(f"{pointer!r} points at a <{found[0].tag}>, which is no value", element)
        if not found or found[0].tag not in handlers:
            return handlers.get(element.tag, Reader._unknown)(self, element)
        if element.children:
            self.warn(f"the content of a <{element.tag}> with copyOf is ignored", element)
        copy = self.copy(pointer, element)
        if own := self.notes(element, "copyOf", "type", "value", "org", "name"):
            copy.notes = {**(copy.notes or {}), **own}
        copy.source = element.source
        return copy

    def _unknown(self, element: Element) -> Value:
        self.error(f"<{element.tag}> is not a feature value; it is read as any value", element)
        return Unspecified(source=element.source)
