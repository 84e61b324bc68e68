"""SVG: trees and AVMs. The font is monospaced, so that text can be measured without it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from math import ceil
from typing import NamedTuple

from workbench.model.documents import Document
from workbench.model.parses import ParsedSentence, Tree
from workbench.model.values import Value
from workbench.views.branches import caption, place
from workbench.views.documents import titled
from workbench.views.layout import lay_out
from workbench.views.readings import outcome
from workbench.views.shapes import Atom, Matrix, Series, Shape, Tag
from workbench.views.shared_trees import titled_trees
from workbench.views.style import Style
from workbench.views.terminal import columns, printable

FONT = "ui-monospace, Menlo, 'DejaVu Sans Mono', 'Liberation Mono', monospace"
_CHARACTER = 0.61  # the width of a column, in ems
_LINE, _LEVEL, _GAP, _MARGIN = 20, 58, 6, 12
_WIDEST_SERIES = 640
_SIZES = {"name": 11, "tag": 11}
_STYLE = """.workbench-picture text { fill: #1f2328; white-space: pre }
.workbench-picture path, .workbench-picture .box { fill: none; stroke: #57606a }
.workbench-picture .type, .workbench-picture .symbol { fill: #0b5cad; font-style: italic }
.workbench-picture .string, .workbench-picture .number, .workbench-picture .word { fill: #1a7f37 }
.workbench-picture .quiet, .workbench-picture .name { fill: #6e7781 }
.workbench-picture .label, .workbench-picture .word { font-weight: bold }"""


class Figure(NamedTuple):
    """SVG elements whose top left corner is the origin."""

    elements: str
    width: int
    height: int

    def at(self, x: int, y: int) -> str:
        return f'<g transform="translate({x} {y})">{self.elements}</g>' if x or y else self.elements


def draw_value(value: Value, style: Style) -> str:
    return _image(_avm(value, style))


def draw_tree(tree: Tree, _style: Style) -> str:
    return _image(tree_figure(tree))


def draw_document(document: Document, style: Style) -> str:
    figures = [
        _column([_text(title, "label"), tree_figure(tree)], _GAP)
        for title, tree in titled_trees(document)
    ]
    figures += [
        _column([_text(title, "label"), _avm(value, style)], _GAP) if title else _avm(value, style)
        for title, value in titled(document)
    ]
    return _image(_column(figures, _LINE))


def write_parse(parse: ParsedSentence, _number: int, style: Style) -> str:
    """The picture of one sentence, after its width and height, for `assemble`."""
    figures = [_row([_text(printable(parse.text), "label"), _text(f"({outcome(parse)})", "quiet")])]
    for reading in parse.readings:
        parts = [tree_figure(reading.tree)] if "tree" in style.parts else []
        parts += [_avm(reading.structure, style)] if "avm" in style.parts else []
        figures.append(_column(parts, _LINE))
    figure = _column(figures, _LINE)
    return f"{figure.width} {figure.height} {figure.elements}"


def assemble(pieces: Iterable[str]) -> Iterator[str]:
    fields = (piece.split(" ", 2) for piece in pieces)
    figures = [Figure(elements, int(width), int(height)) for width, height, elements in fields]
    yield _image(_column(figures, 2 * _LINE))


def _image(figure: Figure) -> str:
    width, height = figure.width + 2 * _MARGIN, figure.height + 2 * _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="workbench-picture" width="{width}" '
        f'height="{height}" viewBox="0 0 {width} {height}" font-family="{FONT}" font-size="14">\n'
        f'<style>\n{_STYLE}\n</style>\n<rect width="100%" height="100%" fill="white"/>\n'
        f"{figure.at(_MARGIN, _MARGIN)}\n</svg>\n"
    )


def _width(text: str, role: str) -> int:
    return ceil(columns(text) * _CHARACTER * _SIZES.get(role, 14))


def _text_at(x: int, y: int, text: str, role: str) -> str:
    """Text centred on `x`, above the baseline `y`."""
    size = f' font-size="{_SIZES[role]}"' if role in _SIZES else ""
    return f'<text x="{x}" y="{y}" text-anchor="middle" class="{role}"{size}>{escape(text)}</text>'


def _text(text: str, role: str) -> Figure:
    return Figure(f'<text y="15" class="{role}">{escape(text)}</text>', _width(text, role), _LINE)


def _row(figures: Sequence[Figure], gap: int = _GAP) -> Figure:
    """Side by side, centred on one axis."""
    height = max(figure.height for figure in figures)
    elements, x = [], 0
    for figure in figures:
        elements.append(figure.at(x, (height - figure.height) // 2))
        x += figure.width + gap
    return Figure("".join(elements), x - gap, height)


def _column(figures: Sequence[Figure], gap: int = 2) -> Figure:
    elements, y = [], 0
    for figure in figures:
        elements.append(figure.at(0, y))
        y += figure.height + gap
    width = max((figure.width for figure in figures), default=0)
    return Figure("\n".join(elements), width, max(y - gap, 0))


def tree_figure(tree: Tree) -> Figure:
    """Each node is a group of the class `node`, in the order of `Tree.walk`."""

    def box_width(node: Tree) -> int:
        label, name, _ = caption(node)
        return max(_width(label, "label"), _width(name, "name")) + 2 * _GAP

    placement = place(tree, lambda n: max(box_width(n), _width(caption(n).words, "word")), _GAP)
    baseline = placement.depth * _LEVEL + 8
    branches, elements = [], []
    for node in tree.walk():
        label, name, words = caption(node)
        x, y = placement.centers[node], placement.levels[node] * _LEVEL
        width, height = box_width(node), 34 if name else _LINE
        branches += [
            f"M{x} {y + height}L{placement.centers[d]} {y + _LEVEL}" for d in node.daughters
        ]
        elements.append(
            f'<g class="node"><rect x="{x - width // 2}" y="{y}" width="{width}" '
            f'height="{height}" rx="6" fill="none"/>{_text_at(x, y + 15, label, "label")}'
            f"{name and _text_at(x, y + 28, name, 'name')}</g>"
        )
        if words:
            branches.append(f"M{x} {y + height}V{baseline - 15}")
            elements.append(_text_at(x, baseline, words, "word"))
    lines = f'<path d="{"".join(branches)}"/>'
    return Figure("\n".join([lines, *elements]), placement.width, baseline + _GAP)


def _avm(value: Value, style: Style) -> Figure:
    return _column([_shape(shape) for shape in lay_out(value, style)], _LINE)


def _shape(shape: Shape) -> Figure:
    match shape:
        case Atom(text, role):
            return _text(text, role)
        case Tag(number, content):
            width = _width(str(number), "tag") + 8
            frame = f'<rect class="box" x=".5" y="2.5" width="{width}" height="15"/>'
            box = Figure(frame + _text_at(width // 2, 14, str(number), "tag"), width, _LINE)
            return _row([box, _shape(content)], 4) if content else box
        case Matrix(name, features, parts):
            labels = [_text(feature, "feature") for feature in features]
            width = max(label.width for label in labels) + 4
            rows = [_text(name, "type")] if name else []
            pairs = zip(labels, parts, strict=True)
            rows += [_row([label._replace(width=width), _shape(part)]) for label, part in pairs]
            return _bracketed("[", _column(rows), "]")
        case Series():
            figure = _bracketed(shape.opening, _members(shape), shape.closing)
            return _row([_text(shape.type, "type"), figure]) if shape.type else figure


def _members(series: Series) -> Figure:
    """Left to right, in as many lines as it takes."""
    lines: list[list[Figure]] = []
    used = _WIDEST_SERIES
    for index, part in enumerate(series.parts):
        item = _shape(part)
        if mark := series.mark_after(index):
            item = _row([item, _text(mark, "feature")], 1 if mark == "," else _GAP)
        if used + item.width > _WIDEST_SERIES or not lines:
            lines.append([])
            used = 0
        lines[-1].append(item)
        used += item.width + _GAP
    return _column([_row(line) for line in lines], 4) if lines else Figure("", 0, _LINE)


def _bracketed(opening: str, inside: Figure, closing: str) -> Figure:
    height = inside.height + (4 if opening == "[" else 0)
    left, right = ([_bracket(sign, height) for sign in signs] for signs in (opening, closing))
    return _row([*left, inside, *right], 2)


def _bracket(sign: str, height: int) -> Figure:
    """A delimiter as high as what it encloses; any other sign is just text."""
    middle, bottom = height / 2, height - 1.5
    paths = {
        "[]": f"M5 1.5H.5V{bottom}H5",
        "⟨⟩": f"M6 1.5L1 {middle}L6 {bottom}",
        "()": f"M6 1.5Q-3 {middle} 6 {bottom}",
        "{}": f"M6 1.5q-3 0-3 3V{middle - 3}l-3 3 3 3V{bottom - 3}q0 3 3 3",
    }
    for pair, path in paths.items():
        if sign in pair:
            mirror = ' transform="matrix(-1 0 0 1 6 0)"' if sign == pair[1] else ""
            return Figure(f'<path d="{path}"{mirror}/>', 6, height)
    return _text(sign, "feature")
