"""Writing any value as valid TEI P5 that reads back equal."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from workbench.formats.tei import reserved
from workbench.formats.tei.names import escape_name, escape_word, is_plain_text
from workbench.formats.tei.numbers import write_number
from workbench.formats.tei.tags import NoteWriter, attribute, text
from workbench.model.documents import UNTYPED_TEXT
from workbench.model.values import (
    Absent,
    Alternation,
    Binary,
    Collection,
    Comparison,
    Conjunction,
    Default,
    Merge,
    Negation,
    Numeric,
    String,
    Structure,
    Symbol,
    Unspecified,
    Value,
    shared_nodes,
)

# Beyond this, indentation would make a file grow with the square of its depth.
MAX_INDENT = 60


class _Tag(NamedTuple):
    """An element to write. Its content is either text, already escaped, or children."""

    name: str
    attributes: str = ""
    children: Sequence[_Tag | Value] = ()
    content: str = ""


class ValueWriter:
    """Writes the values of one document. The names in `base_types` must become XML names."""

    def __init__(self, base_types: Container[str] = ()) -> None:
        self.notes = NoteWriter()
        self._base_types = base_types
        self._shared: set[Value] = set()
        self._labels: dict[Value, str] = {}

    def type_name(self, name: str) -> str:
        return escape_name(name) if name in self._base_types else escape_word(name)

    def value(self, value: Value, depth: int = 0) -> str:
        """Lines for a place that takes any value."""
        self._begin(value)
        return self._lines(value, depth)

    def structure(self, value: Value, depth: int = 0, attributes: str = "") -> str:
        """Lines for a place that takes only an `fs`, to which `attributes` are added."""
        self._begin(value)
        if isinstance(value, Structure) and value not in self._shared:
            tag = self._tag(value)
        elif isinstance(value, Unspecified):
            tag = _Tag("fs")
        else:
            tag = _reserved(reserved.VALUE, value=value)
        return self._lines(tag._replace(attributes=attributes + tag.attributes), depth)

    def features(self, structure: Structure, depth: int = 0) -> str:
        """Lines for the `f` elements of a structure, without the `fs` around them."""
        self._begin(structure)
        return "".join(self._lines(tag, depth) for tag in self._features(structure))

    def _begin(self, root: Value) -> None:
        self._shared = shared_nodes(root)
        self._labels = {}

    def _lines(self, root: _Tag | Value, depth: int) -> str:
        lines = []
        pending: list[tuple[_Tag | Value | str, int]] = [(root, depth)]
        while pending:
            item, depth = pending.pop()
            if not isinstance(item, str):
                # An only child that has no children stays on the line of its parent.
                tag = self._resolve(item)
                children = tag.children
                opening, closing = f"<{tag.name}{tag.attributes}>", f"</{tag.name}>"
                if len(children) == 1:
                    children = [only := self._resolve(children[0])]
                if not children:
                    item = _leaf(tag)
                elif len(children) == 1 and not only.children:
                    item = opening + _leaf(only) + closing
                else:
                    item = opening
                    pending.append((closing, depth))
                    pending.extend([(child, depth + 1) for child in reversed(children)])
            lines.append(f"{' ' * min(depth, MAX_INDENT)}{item}\n")
        return "".join(lines)

    def _resolve(self, item: _Tag | Value) -> _Tag:
        if isinstance(item, _Tag):
            return item
        if item in self._shared or isinstance(item, Unspecified):
            return self._label(item)
        return self._tag(item)

    def _label(self, value: Value) -> _Tag:
        if value in self._labels:
            return _Tag("vLabel", self._labels[value])
        name = self._labels[value] = f' name="{len(self._labels) + 1}"'
        if not isinstance(value, Unspecified):
            return _Tag("vLabel", name, [self._tag(value)])
        # A pointer that dangles is kept, under the name that a vLabel has for it.
        notes = {
            "copyOf" if key == "fVal" else key: note for key, note in (value.notes or {}).items()
        }
        return _Tag("vLabel", name + self.notes.attributes("vLabel", notes))

    def _tag(self, value: Value) -> _Tag:
        tag = self._plain_tag(value)
        if not value.notes:
            return tag
        return tag._replace(
            attributes=tag.attributes + self.notes.attributes(tag.name, value.notes)
        )

    def _plain_tag(self, value: Value) -> _Tag:
        match value:
            case Symbol(name):
                return _symbol(escape_word(name))
            case Structure(name):
                typed = "" if name is None else attribute("type", self.type_name(name))
                return _Tag("fs", typed, self._features(value))
            case String(content) if is_plain_text(content):
                return _Tag("string", content=text(content))
            case String(content):
                return _reserved(reserved.STRING, escaped=_symbol(escape_word(content)))
            case Binary(truth):
                return _Tag("binary", ' value="true"' if truth else ' value="false"')
            case Numeric():
                return _numeric(value)
            case Merge(organization, [_, *_] as operands):
                return _Tag("vMerge", f' org="{organization}"', operands)
            case Collection(organization) | Merge(organization):
                return self._collection(list(value.parts()), f' org="{organization}"')
            case Alternation([_, _, *_] as options):
                return _Tag("vAlt", "", options)
            case Alternation(options):
                return _reserved(reserved.ONE_OF, values=self._collection(options))
            case Conjunction(conjuncts):
                return _reserved(reserved.ALL_OF, values=self._collection(conjuncts))
            case Negation(negated):
                return _Tag("vNot", "", [negated])
            case Comparison(relation, reference):
                return _reserved(
                    reserved.COMPARISON, relation=_symbol(relation), reference=reference
                )
            case Default():
                return _Tag("default")
            case Absent():
                return _reserved(reserved.ABSENT)
        raise TypeError(f"TEI has no form for a {type(value).__name__}")

    def _collection(self, members: list[Value], attributes: str = "") -> _Tag:
        # A vColl can't hold a vNot or a vMerge, but it can hold a label that does.
        self._shared.update(one for one in members if isinstance(one, Negation | Merge))
        return _Tag("vColl", attributes, members)

    def _features(self, structure: Structure) -> list[_Tag]:
        tags = []
        for name, value in structure.features.items():
            attributes = f' name="{escape_name(name)}"'
            if structure.feature_notes:
                attributes += self.notes.attributes("f", structure.feature_notes.get(name))
            is_alone = value not in self._shared
            if is_alone and isinstance(value, Unspecified) and set(value.notes or ()) <= {"fVal"}:
                tags.append(_Tag("f", attributes + self.notes.attributes("f", value.notes)))
            elif is_alone and isinstance(value, Symbol) and _is_bare_text(value.name, value.notes):
                tags.append(_Tag("f", attributes, content=text(value.name)))
            else:
                tags.append(_Tag("f", attributes, (value,)))
        return tags


def _is_bare_text(name: str, notes: Mapping[str, str] | None) -> bool:
    return list(notes or ()) == [UNTYPED_TEXT] and is_plain_text(name)


def _leaf(tag: _Tag) -> str:
    if tag.content:
        return f"<{tag.name}{tag.attributes}>{tag.content}</{tag.name}>"
    return f"<{tag.name}{tag.attributes}/>"


def _symbol(word: str) -> _Tag:
    return _Tag("symbol", attribute("value", word))


def _reserved(type_name: str, **parts: _Tag | Value) -> _Tag:
    features = [_Tag("f", f' name="{name}"', [part]) for name, part in parts.items()]
    return _Tag("fs", f' type="{type_name}"', features)


def _number(number: Fraction) -> _Tag:
    return _Tag("numeric", f' value="{write_number(number)}"')


def _numeric(value: Numeric) -> _Tag:
    low, high = value.low, value.high
    ends = [end for end in (low, high) if end is not None]
    # `trunc` cuts the ends short, where an integral range keeps to what lies between them.
    would_be_cut = value.integral and any(end.denominator != 1 for end in ends)
    if value.excludes_low or value.excludes_high or would_be_cut or ends != sorted(ends):
        parts = {}
        if low is not None:
            parts["above" if value.excludes_low else "from"] = _number(low)
        if high is not None:
            parts["below" if value.excludes_high else "to"] = _number(high)
        if value.integral:
            parts["integral"] = _Tag("binary", ' value="true"')
        return _reserved(reserved.RANGE, **parts)
    attributes = f' value="{"-INF" if low is None else write_number(low)}"'
    if high is None or high != low:
        attributes += f' max="{"INF" if high is None else write_number(high)}"'
    return _Tag("numeric", attributes + (' trunc="true"' if value.integral else ""))
