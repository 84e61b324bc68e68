"""Reading feature system declarations, and the ones in other files that they link to."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path

from workbench.formats.tei.markup import Element, Markup
from workbench.formats.tei.names import unescape
from workbench.formats.tei.p5 import ORGANIZATIONS, read_content, read_flag
from workbench.formats.tei.reader import Reader
from workbench.formats.tei.reserved import NO_FEATURE
from workbench.model.declarations import (
    Constraint,
    DefaultRule,
    FeatureDeclaration,
    FeatureSystem,
    TypeDeclaration,
)
from workbench.model.values import (
    Alternation,
    Binary,
    Conjunction,
    Numeric,
    Structure,
    Unspecified,
    Value,
    nodes,
)

TYPE_ELEMENTS = ("fsDecl", "fsdLink")

# P5 has no `org` on a declaration, so it is kept in `rend`.
_RENDITIONS = {f"org({name})": organization for name, organization in ORGANIZATIONS.items()}
# What encoders mean by a range that is an element without its value.
_WHOLE_KINDS: dict[str, tuple[str, Callable[[], Value]]] = {
    "binary": ("true or false", lambda: Alternation([Binary(True), Binary(False)])),
    "numeric": ("any number", lambda: Numeric(None, None)),
    "symbol": ("any value", Unspecified),
}


def read_system(reader: Reader, elements: list[Element]) -> FeatureSystem:
    """Read the `fsDecl` and `fsdLink` elements of a file."""
    return _Linker(reader).read(elements)


class _Linker:
    """Brings linked declarations in under their local names, with the types that they need."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._names: dict[Element, str] = {}
        self._taken: set[str] = set()
        self._queue: list[tuple[str, Element, Reader]] = []
        self._types: dict[Markup, dict[str, Element]] = {}

    def read(self, elements: list[Element]) -> FeatureSystem:
        for element in elements:
            if not element.get("type"):
                self._reader.error(f"an <{element.tag}> names no type; it is left out", element)
            elif found := _follow_links(self._reader, element):
                self._enqueue(unescape(element.get("type")), *found)
        system = FeatureSystem()
        done = set()
        for name, element, reader in self._queue:  # It grows as needed types are found.
            if (name, element) in done:
                continue
            done.add((name, element))
            declaration = _read_type(reader, element, name)
            if reader.markup is not self._reader.markup:
                self._localize(declaration, reader)
            if (first := system.types.setdefault(name, declaration)) is not declaration:
                reader.warn(f"{name!r} is also declared at {first.source}; both apply", element)
                first.base_types = tuple(dict.fromkeys(first.base_types + declaration.base_types))
                first.features += declaration.features
                first.constraints += declaration.constraints
        return system

    def _enqueue(self, name: str, element: Element, reader: Reader) -> None:
        self._names.setdefault(element, name)
        self._taken.add(name)
        self._queue.append((name, element, reader))

    def _localize(self, declaration: TypeDeclaration, reader: Reader) -> None:
        declaration.base_types = tuple(
            self._local_name(name, reader) for name in declaration.base_types
        )
        for value in declaration.values():
            for node in nodes(value):
                if isinstance(node, Structure) and node.type is not None:
                    node.type = self._local_name(node.type, reader)

    def _local_name(self, name: str, reader: Reader) -> str:
        """Our name for what the file of `reader` calls `name`."""
        markup = reader.markup
        if markup not in self._types:
            elements = reversed(list(markup.root.iter(*TYPE_ELEMENTS)))
            self._types[markup] = {unescape(one.get("type")): one for one in elements}
        element = self._types[markup].get(name)
        found = _follow_links(reader, element) if element else None
        if found is None:
            return name
        if found[0] not in self._names:
            self._enqueue(self._free_name(name, markup), *found)
        return self._names[found[0]]

    def _free_name(self, name: str, markup: Markup) -> str:
        while name in self._taken:
            name = f"{Path(markup.file).name}#{name}"
        return name


def _follow_links(reader: Reader, element: Element) -> tuple[Element, Reader] | None:
    """The `fsDecl` that an element is or links to, with a reader for its file."""
    visited = set()
    while element.tag == "fsdLink":
        if element in visited:
            reader.error("this fsdLink is part of a cycle and reaches no declaration", element)
            return None
        visited.add(element)
        pointer, name = element.get("target"), element.get("type")
        if (found := reader.locate(pointer, element)) is None:
            return None
        # A link to a whole file or fsdDecl means the type of the same name in it.
        candidates = list(found[0].iter(*TYPE_ELEMENTS))
        if found[0].tag not in TYPE_ELEMENTS:
            candidates = [one for one in candidates if one.get("type") == name]
        if not candidates:
            reader.error(f"{pointer!r} leads to no declaration for {name!r}", element)
            return None
        element, reader = candidates[0], reader.for_file(found[1])
    return element, reader


def _read_type(reader: Reader, element: Element, name: str) -> TypeDeclaration:
    # P4 allowed one base type, and spelled the attribute accordingly.
    bases = element.get("baseTypes").split() or filter(None, [element.get("baseType")])
    declaration = TypeDeclaration(
        name,
        tuple(dict.fromkeys(map(unescape, bases))),
        source=element.source,
        notes=reader.notes(element, "type", "baseTypes", "baseType"),
    )
    for child in _children(reader, element, "fsDescr", "fDecl", "fsConstraints"):
        if child.tag == "fsDescr":
            declaration.description = child.prose()
        elif child.tag == "fsConstraints":
            declaration.constraints.extend(_read_constraints(reader, child))
        elif not child.get("name"):
            reader.error("an <fDecl> names no feature; it is left out", child)
        elif child.get("name") != NO_FEATURE:
            declaration.features.append(_read_feature(reader, child))
    return declaration


def _children(reader: Reader, element: Element, *expected: str) -> Iterator[Element]:
    for child in element.children:
        if child.tag in expected:
            yield child
        else:
            reader.error(f"<{element.tag}> can't hold a <{child.tag}>; it is left out", child)


def _read_feature(reader: Reader, element: Element) -> FeatureDeclaration:
    feature = FeatureDeclaration(
        unescape(element.get("name")),
        optional=read_flag(reader, element, "optional", True),
        source=element.source,
        notes=reader.notes(element, "name", "optional"),
        organization=_RENDITIONS.get(element.get("rend")),
    )
    ranges = []
    for child in _children(reader, element, "fDescr", "vRange", "vDefault"):
        if child.tag == "fDescr":
            feature.description = child.prose()
        elif child.tag == "vRange":
            ranges.append(reader.read(child, _read_range))
        else:
            feature.defaults.extend(_read_defaults(reader, child))
    if ranges:
        feature.range = ranges[0] if len(ranges) == 1 else Conjunction(ranges)
    return feature


def _read_range(reader: Reader, element: Element) -> Value:
    if len(element.children) > 1:
        reader.warn("the several values of a vRange are read as alternatives", element)
        return reader.value(_regroup("vAlt", element.children, element))
    for child in element.children:
        if child.attributes or child.children or child.text.strip():
            continue
        if child.tag in _WHOLE_KINDS:
            meaning, make = _WHOLE_KINDS[child.tag]
            reader.warn(f"a range of <{child.tag}> without a value is read as {meaning}", child)
            return make()
        if child.tag == "string" and not child.text:
            advice = "<vNot><string/></vNot> admits the others"
            reader.warn(f"this range admits only the empty string; {advice}", child)
    return _read_value(reader, element)


def _read_value(reader: Reader, element: Element) -> Value:
    return read_content(reader, element) or Unspecified(source=element.source)


def _regroup(tag: str, children: list[Element], model: Element) -> Element:
    element = Element(tag, {}, model.source)
    element.children = children
    return element


def _read_defaults(reader: Reader, element: Element) -> Iterator[DefaultRule]:
    for child in element.children:
        if child.tag == "if" and (sides := _split(reader, child, "then")):
            value = reader.read(_regroup("then", sides[1], child), _read_value)
            condition = _read_side(reader, sides[0], child)
            yield DefaultRule(value, condition, source=child.source, notes=reader.notes(child))
    plain = _regroup("vDefault", [one for one in element.children if one.tag != "if"], element)
    plain.text = element.text
    if plain.children or plain.text.strip():
        yield DefaultRule(reader.read(plain, _read_value), source=element.source)


def _read_constraints(reader: Reader, element: Element) -> Iterator[Constraint]:
    for child in _children(reader, element, "cond", "bicond"):
        if sides := _split(reader, child, "then" if child.tag == "cond" else "iff"):
            yield Constraint(
                _read_side(reader, sides[0], child),
                _read_side(reader, sides[1], child),
                child.tag == "bicond",
                source=child.source,
                notes=reader.notes(child),
            )


def _split(
    reader: Reader, element: Element, separator: str
) -> tuple[list[Element], list[Element]] | None:
    """The children before the separator and after it."""
    children = element.children
    tags = [child.tag for child in children]
    if separator in tags:
        place = tags.index(separator)
        before, after = children[:place], children[place].children + children[place + 1 :]
        if before and after:
            return before, after
    elif len(children) == 2 and not {"then", "iff"}.intersection(tags):
        return children[:1], children[1:]
    reader.error(f"<{element.tag}> needs a part on each side of <{separator}/>", element)
    return None


def _read_side(reader: Reader, elements: list[Element], holder: Element) -> Value:
    """A condition or consequence: a structure, or features without one around them."""
    features = [element for element in elements if element.tag == "f"]
    parts = [reader.read(element) for element in elements if element.tag != "f"]
    if features:
        parts.append(reader.read(_regroup("fs", features, holder)))
    return parts[0] if len(parts) == 1 else Conjunction(parts, source=holder.source)
