"""Writing anything in any format that makes sense for it.

A new format is a line in one of the tables here. Its module is imported when it is used.
"""

from __future__ import annotations

import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from importlib import import_module
from typing import IO, TYPE_CHECKING, Any, NamedTuple, cast

from workbench.errors import LimitError, WorkbenchError
from workbench.model.hierarchy import Hierarchy
from workbench.model.parses import Analysis, Edge, Tree
from workbench.model.values import Value
from workbench.views.style import Style

if TYPE_CHECKING:
    from workbench.api.grammar import Grammar
    from workbench.api.results import Parse, Reading

Writer = Callable[[Any, Style], str]


def _later(name: str) -> Callable[..., Any]:
    """The function `module:member`, whose module is imported when it is first called."""
    module, member = name.split(":")
    return lambda *arguments: getattr(import_module(f"workbench.{module}"), member)(*arguments)


def _view(name: str) -> Writer:
    return _later(f"views.{name}")


def _notation(name: str) -> Writer:
    return lambda item, _style: str(_later(f"formats.{name}")(item))


def _tfs(value: Value, style: Style) -> str:
    from workbench.formats.tfs.writer import write_tfs

    return write_tfs(value, style.width or _LINE_LENGTH)


def _tdl(value: Value, style: Style) -> str:
    from workbench.formats.tdl.writer import write_value

    return write_value(value, style.lists, style.hierarchy)


def _each_entry(write: Writer) -> Writer:
    return lambda document, style: "\n".join(
        _whole_lines(write(entry.structure, style)) for entry in document.entries
    )


def _part(attribute: str, write: Writer) -> Writer:
    return lambda item, style: write(getattr(item, attribute), style)


WRITERS: dict[str, dict[str, Writer]] = {
    "value": {
        "avm": _view("avm:draw_value"),
        "json": _notation("canonical:write_json"),
        "tei": _notation("tei.writer:write_structure"),
        "tdl": _tdl,
        "tfs": _tfs,
        "html": _view("html:draw_value"),
        "svg": _view("svg:draw_value"),
        "latex": _view("latex:draw_value"),
        "dot": _view("dot:draw_value"),
    },
    "document": {
        "avm": _view("documents:draw_document"),
        "tree": _view("shared_trees:draw_trees_and_alignments"),
        "interlinear": _view("interlinear:draw_interlinear"),
        "json": _notation("canonical:write_json_lines"),
        "tei": _notation("tei.writer:write_document"),
        "fsd": _part("declarations", _notation("tei.writer:write_declarations")),
        "tdl": _each_entry(_tdl),
        "tfs": _each_entry(_tfs),
        "html": _view("html:draw_document"),
        "svg": _view("svg:draw_document"),
        "latex": _view("latex:draw_document"),
        "dot": _view("dot:draw_document"),
    },
    "tree": {
        "tree": _view("tree:draw_tree"),
        "html": _view("html:draw_tree"),
        "svg": _view("svg:draw_tree"),
        "latex": _view("latex:draw_tree"),
    },
    "reading": {
        "tree": _part("tree", _view("tree:draw_tree")),
        "avm": _part("structure", _view("avm:draw_value")),
        "mrs": _part("mrs", _view("mrs:draw_mrs")),
        "udf": _part("derivation", _notation("delphin.udf:write_derivation")),
        "tdl": _part("structure", _tdl),
        "tfs": _part("structure", _tfs),
        "dot": _part("structure", _view("dot:draw_value")),
    },
    "explanation": {
        "text": _view("explanations:draw_explanation"),
        "json": _notation("explanations:write_explanation"),
        "html": _view("html_why:draw_explanation"),
    },
    "hierarchy": {
        "tree": _view("hierarchy:draw_hierarchy"),
        "dot": _view("dot:draw_hierarchy"),
    },
    "grammar": {
        "fsd": _notation("tei.grammar_types:write_grammar_types"),
        "tei": _notation("tei.grammar_types:write_grammar_types"),
        "tree": _part("hierarchy", _view("hierarchy:draw_hierarchy")),
        "dot": _part("hierarchy", _view("dot:draw_hierarchy")),
    },
}


class _ParseFormat(NamedTuple):
    """A format that has its own way with a sentence's readings, and with many sentences."""

    write: Callable[[Parse, int, Style], str]
    assemble: Callable[[Iterable[str]], Iterable[str]] = iter


def _json_line(parse: Parse, _number: int, _style: Style) -> str:
    from workbench.formats.parse_records import record_parse, write_json_line

    return write_json_line(record_parse(parse))


def _tei_piece(parse: Parse, number: int, _style: Style) -> str:
    from workbench.formats.tei.parses import write_parse

    return write_parse(parse, number)


def _forest_piece(parse: Parse, number: int, _style: Style) -> str:
    from workbench.formats.linked.parses import write_forest

    return write_forest(parse, number)


def _page_section(parse: Parse, _number: int, style: Style) -> str:
    from workbench.views.html import parse_section

    edges: Sequence[Edge] = ()
    report = ""
    with suppress(LimitError):  # the readings are worth having without the chart
        edges = () if parse.count is None else parse.chart()
    if parse.count == 0:
        from workbench.api.explaining import why
        from workbench.views.html_why import why_report

        report = why_report(why(parse.grammar, parse.text))
    return parse_section(parse, style, edges, report)


PARSE_FORMATS: dict[str, _ParseFormat] = {
    "json": _ParseFormat(_json_line),
    "tei": _ParseFormat(_tei_piece, _later("formats.tei.parses:assemble")),
    "forest": _ParseFormat(_forest_piece, _later("formats.tei.parses:assemble")),
    "html": _ParseFormat(_page_section, _later("views.html:assemble")),
    "svg": _ParseFormat(_later("views.svg:write_parse"), _later("views.svg:assemble")),
    "latex": _ParseFormat(_later("views.latex:write_parse"), _later("views.latex:assemble")),
}

_LINE_LENGTH = 100
# These kinds are known by an attribute, because their classes import this module or are costly.
_TELLTALES = {
    "entries": "document",
    "near_misses": "explanation",
    "readings": "parse",
    "udf": "reading",
    "settings": "grammar",
}
_PICTURES = ("html", "svg", "latex")
_PICTURE_PARTS = ("tree", "avm")


def formats_for(kind: str) -> list[str]:
    """The formats for a kind of item: `parse`, or a key of `WRITERS`."""
    if kind in ("parse", "reading"):
        return list(dict.fromkeys([*WRITERS["reading"], *PARSE_FORMATS]))
    return list(WRITERS[kind])


def terminal_style(stream: IO[str]) -> Style:
    """The width and colours that suit a stream. A file or a pipe gets plain text."""
    if not stream.isatty():
        return Style()
    color = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return Style(width=shutil.get_terminal_size().columns, color=color)


def with_grammar(style: Style, grammar: Grammar) -> Style:
    """The style, knowing the grammar's types and lists."""
    return replace(style, hierarchy=grammar.hierarchy, lists=grammar.settings.lists)


def export(item: object, format: str, style: Style | None = None) -> str:
    """A value, document, parse, reading, tree, hierarchy or grammar, as text in a format."""
    style = style or Style()
    kind = _kind_of(item)
    if kind == "parse":
        return "".join(export_parses([cast("Parse", item)], format, style))
    if kind == "reading":
        return _export_reading(cast("Reading", item), format, style)
    _check(format, kind)
    return _whole_lines(WRITERS[kind][format](item, style))


def export_parses(
    parses: Iterable[Parse], format: str, style: Style | None = None
) -> Iterator[str]:
    """One document for all the parses, piece by piece as they come."""
    writer = parse_writer(format, style)
    return writer.assemble(writer.write(parse, number) for number, parse in enumerate(parses, 1))


@dataclass(frozen=True)
class ParseWriter:
    """Writes each parse by itself, so that other processes can, and joins the pieces."""

    formats: tuple[str, ...]
    style: Style

    def write(self, parse: Parse, number: int) -> str:
        """The piece for one parse; they are numbered from 1."""
        style = with_grammar(self.style, parse.grammar)
        if own := PARSE_FORMATS.get(self.formats[0]):
            return own.write(parse, number, style)
        readings = [_reading_text(reading, self.formats, style) for reading in parse.readings]
        if {"tree", "avm"}.isdisjoint(self.formats):  # for programs to read, so no headings
            return "".join(readings) + "\n"
        from workbench.views.readings import draw_parse

        return ("\n" if number > 1 else "") + draw_parse(parse, readings, style)

    def assemble(self, pieces: Iterable[str]) -> Iterator[str]:
        own = PARSE_FORMATS.get(self.formats[0])
        return iter(own.assemble(pieces) if own else pieces)


def parse_writer(format: str, style: Style | None = None) -> ParseWriter:
    """`format` may be a list such as `tree,avm,mrs`; `svg,tree` is a picture of the tree only."""
    style = style or Style()
    formats = [name.strip() for name in format.split(",")]
    for name in formats:
        _check(name, "parse")
    alone = [name for name in formats if name in PARSE_FORMATS]
    if not alone:
        return ParseWriter(tuple(formats), style)
    others = tuple(name for name in formats if name != alone[0])
    for name in others:
        if alone[0] not in _PICTURES or name not in _PICTURE_PARTS:
            raise WorkbenchError(f"the formats {alone[0]} and {name} can't be combined")
    return ParseWriter((alone[0],), replace(style, parts=others or style.parts))


def with_readings(parse: Parse, readings: Sequence[Reading]) -> Parse:
    """A copy of a parse that shows only some readings."""
    narrowed = copy(parse)
    narrowed.readings = readings
    return narrowed


def _export_reading(reading: Reading, format: str, style: Style) -> str:
    writer = parse_writer(format, style)
    if writer.formats[0] not in PARSE_FORMATS:
        return _reading_text(reading, writer.formats, with_grammar(style, reading.parse.grammar))
    alone = with_readings(reading.parse, [reading])
    alone.count, alone.error = 1, None
    return "".join(export_parses([alone], format, style))


def _reading_text(reading: Analysis, formats: Sequence[str], style: Style) -> str:
    texts = (WRITERS["reading"][name](reading, style) for name in formats)
    return "\n".join(_whole_lines(text) for text in texts if text)


def _whole_lines(text: str) -> str:
    return text if not text or text.endswith("\n") else text + "\n"


def _kind_of(item: object) -> str:
    for kind in (Value, Tree, Hierarchy):
        if isinstance(item, kind):
            return kind.__name__.lower()
    for attribute, name in _TELLTALES.items():
        if attribute in dir(item):
            return name
    raise WorkbenchError(f"a {type(item).__name__} can't be exported")


def _check(format: str, kind: str) -> None:
    if format in formats_for(kind):
        return
    noun = "feature structure" if kind == "value" else kind
    article = "an" if noun[0] in "aeiou" else "a"
    is_known = any(format in formats_for(other) for other in WRITERS)
    cause = (
        f"{article} {noun} can't be written as {format}"
        if is_known
        else f"unknown format {format!r}"
    )
    raise WorkbenchError(f"{cause}; use one of {', '.join(formats_for(kind))}")
