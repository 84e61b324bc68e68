"""Reading the JSON that `canonical` writes."""

from __future__ import annotations

import json
import re
from fractions import Fraction
from typing import Any

from workbench.errors import LimitError, WorkbenchError
from workbench.formats.positions import space_hint
from workbench.formats.tei.numbers import read_number
from workbench.formats.tei.placeholders import Placeholder, replace_placeholders
from workbench.formats.tei.reserved import RELATIONS
from workbench.model.documents import Document, Entry
from workbench.model.source import Source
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
)

_SPACE = re.compile(r"\s*")
_RANGE_MEMBERS = {"from", "above", "to", "below", "integral"}


def read_json(text: str, file: str) -> Document:
    """Read a series of objects, each a structure or `{"id": …, "structure": …}`."""
    document = Document(file=file, dialect="JSON")
    decoder = json.JSONDecoder()
    line, start, end = 1, 0, 0
    while (space := _SPACE.match(text, end)) and space.end() < len(text):
        line, start = line + text.count("\n", start, space.end()), space.end()
        source = Source(file, line)
        try:
            data, end = decoder.raw_decode(text, start)
            document.contents.append(_entry(data, source))
        except json.JSONDecodeError as error:
            source = Source(file, error.lineno)
            message = f"not JSON: {error.msg}{space_hint(text, source)}"
            raise WorkbenchError(message, source) from None
        except ValueError as error:
            raise WorkbenchError(str(error), source) from None
        except RecursionError:
            raise LimitError("this nests too deeply to be read as JSON; use TEI", source) from None
    return document


def _entry(data: Any, source: Source) -> Entry:
    name = None
    if isinstance(data, dict) and "structure" in data:
        name, data = data.get("id"), data["structure"]
    if not isinstance(name, str | None):
        raise ValueError("an id must be a string or null")
    decoder = _Decoder(source)
    root = decoder.value(data)
    for tag, placeholder in decoder.tags.items():
        if not placeholder.descriptions:
            raise ValueError(f"no value has the tag {tag}")
    root = replace_placeholders(root, list(decoder.tags.values()))
    return Entry(Structure(source=source) if isinstance(root, Unspecified) else root, name, source)


class _Decoder:
    def __init__(self, source: Source) -> None:
        self.tags: dict[int, Placeholder] = {}
        self._source = source

    def value(self, data: Any) -> Value:
        match data:
            case {"ref": int(tag), **rest} if not rest:
                return self.tags.setdefault(tag, Placeholder())
            case {"tag": int(tag), **rest}:
                placeholder = self.tags.setdefault(tag, Placeholder())
                placeholder.descriptions.append(self.value(rest))
                return placeholder
        value = self._untagged(data) if isinstance(data, dict) else None
        if value is None:
            raise ValueError(f"this is not a feature value: {json.dumps(data)[:60]}")
        value.source = self._source
        return value

    def _untagged(self, data: dict[str, Any]) -> Value | None:
        if not data:
            return Unspecified()
        if data.keys() <= {"type", "features"}:
            match data.get("type"), data.get("features", {}):
                case str() | None as name, dict(features):
                    return Structure(name, {key: self.value(features[key]) for key in features})
        match sorted(data.items()):
            case [("symbol", str(name))]:
                return Symbol(name)
            case [("string", str(text))]:
                return String(text)
            case [("binary", bool(truth))]:
                return Binary(truth)
            case [("number", number)]:
                return Numeric(_number(number), _number(number))
            case [("range", dict(ends))] if ends.keys() <= _RANGE_MEMBERS:
                return _range(ends)
            case [("list" | "set" | "bag" as organization, list(members))]:
                return Collection(organization, self._values(members))
            case [("as", "list" | "set" | "bag" as organization), ("merge", list(operands))]:
                return Merge(organization, self._values(operands))
            case [("one-of", list(options))]:
                return Alternation(self._values(options))
            case [("all-of", list(conjuncts))]:
                return Conjunction(self._values(conjuncts))
            case [("not", negated)]:
                return Negation(self.value(negated))
            case [("reference", reference), ("relation", relation)] if relation in RELATIONS:
                return Comparison(relation, self.value(reference))
            case [("default", True)]:
                return Default()
            case [("absent", True)]:
                return Absent()
        return None

    def _values(self, items: list[Any]) -> list[Value]:
        return [self.value(item) for item in items]


def _number(data: object) -> Fraction:
    return read_number(str(data))


def _range(ends: dict[str, Any]) -> Numeric:
    low, high = ends.get("from", ends.get("above")), ends.get("to", ends.get("below"))
    return Numeric(
        None if low is None else _number(low),
        None if high is None else _number(high),
        ends.get("integral") is True,
        "above" in ends,
        "below" in ends,
    )
