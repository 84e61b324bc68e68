"""LaTeX: trees for `forest` and AVMs for `langsci-avm`, each on a page of its own size."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from workbench.model.documents import Document
from workbench.model.parses import ParsedSentence, Tree
from workbench.model.values import Value
from workbench.views.branches import caption
from workbench.views.documents import titled
from workbench.views.layout import Room, lay_out
from workbench.views.readings import outcome
from workbench.views.shapes import Atom, Matrix, Series, Shape, Tag
from workbench.views.shared_trees import titled_trees
from workbench.views.style import Style
from workbench.views.terminal import printable

_PREAMBLE = r"""\documentclass[border=8pt,multi=page]{standalone}
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage{lmodern}
  % pdflatex knows only Latin letters, and gets a box for any other.
  \makeatletter\def\UTFviii@undefined@err#1{\fbox{?}}\makeatother
\else
  % For other scripts, run lualatex or xelatex and name a font here with \setmainfont.
  \usepackage{fontspec}
\fi
\usepackage[linguistics]{forest}
\usepackage{langsci-avm}
\avmsetup{attributes=\small}
\begin{document}
"""

_MATHEMATICS = {
    "⟨": r"\langle", "⟩": r"\rangle", "⊕": r"\oplus", "∪": r"\cup", "⊎": r"\uplus", "¬": r"\neg",
    "⊇": r"\supseteq", "≤": r"\leq", "≥": r"\geq", "−": "-", "∞": r"\infty",
    "→": r"\rightarrow",
}  # fmt: skip
# What langsci-avm stretches to the height of the contents. A `!` or `|` goes inside it.
_DELIMITERS = {"⟨": "<", "⟩": ">", "{": r"\{", "}": r"\}", "(": "(", ")": ")"}
_SPECIAL = re.compile(r"[^A-Za-z0-9 .:;/+'?*@-]|-(?=-)|'(?=')|^\*")
_MOST_ROWS = 60  # about a page; langsci-avm also takes quadratic time
_MOST_ATOMS_IN_A_LINE = 8
_MAX_INDENT = 60


def draw_value(value: Value, style: Style) -> str:
    return "".join(assemble([_avm_pages(value, style, "")]))


def draw_tree(tree: Tree, _style: Style) -> str:
    return "".join(assemble([_page("", _forest(tree))]))


def draw_document(document: Document, style: Style) -> str:
    pages = [_page(title, _forest(tree)) for title, tree in titled_trees(document)]
    pages += [_avm_pages(value, style, title) for title, value in titled(document)]
    return "".join(assemble(pages))


def write_parse(parse: ParsedSentence, _number: int, style: Style) -> str:
    """The pages of one sentence, for `assemble`."""
    sentence = printable(parse.text)
    if not parse.readings:
        return _page("", _escaped(f"{sentence} ({outcome(parse)})"))
    pages = []
    for number, reading in enumerate(parse.readings, 1):
        title = sentence if parse.count == 1 else f"{sentence} (reading {number})"
        if "tree" in style.parts:
            pages.append(_page(title, _forest(reading.tree)))
        if "avm" in style.parts:
            pages.append(_avm_pages(reading.structure, style, title))
    return "".join(pages)


def assemble(pages: Iterable[str]) -> Iterator[str]:
    yield _PREAMBLE
    yield from pages
    yield "\\end{document}\n"


def _page(title: str, picture: str) -> str:
    if title:
        picture = _lines(f"\\textbf{{{_escaped(title)}}}\\\\[1ex]\n{picture}\n")
    return f"\\begin{{page}}\n{picture}\n\\end{{page}}\n"


def _lines(rows: str) -> str:
    return "\\begin{tabular}{@{}l@{}}" + rows + "\\end{tabular}"


def _escaped(text: str) -> str:
    """Text that means nothing to LaTeX, nor to the parsers of forest and langsci-avm."""

    def escape(match: re.Match[str]) -> str:
        character = match[0]
        if character in _MATHEMATICS:
            return f"\\ensuremath{{{_MATHEMATICS[character]}}}"
        if character in "&%$#_":
            return f"\\{character}"
        if character in "-'*,=":  # braces stop ligatures, `\\*` and forest's options
            return f"{{{character}}}" + ("\\/" if character in "-'" else "")
        return f"\\symbol{{{ord(character)}}}" if character.isascii() else character

    return _SPECIAL.sub(escape, text)


def _forest(tree: Tree) -> str:
    lines = ["\\begin{forest}"]
    pending: list[tuple[Tree | None, int]] = [(tree, 0)]
    while pending:
        node, depth = pending.pop()
        if node is None:
            lines[-1] += "]"
            continue
        label, name, words = map(_escaped, caption(node))
        name = name and f"\\\\\\scriptsize {name}"
        words = words and f" [{{\\textit{{{words}}}}}, tier=words]"
        lines.append(f"{'  ' * min(depth, _MAX_INDENT)}[{{{label}{name}}}{words}")
        pending += [(None, depth), *((below, depth + 1) for below in reversed(node.daughters))]
    return "\n".join([*lines, "\\end{forest}"])


def _avm_pages(value: Value, style: Style, title: str) -> str:
    first, *continued = (
        f"\\avm{{{_avm(shape, '')}}}" for shape in lay_out(value, style, Room(_MOST_ROWS, _rows))
    )
    return _page(title, first) + "".join(_page("", picture) for picture in continued)


def _rows(shape: Shape, parts: Sequence[int]) -> int:
    return max(1, sum(parts) + (isinstance(shape, Matrix) and shape.type is not None))


def _avm(shape: Shape, indent: str) -> str:
    inner = indent + "  "
    match shape:
        case Atom(text, role):
            return _escaped(text) if role in ("type", "symbol") else _upright(text)
        case Tag(number, content):
            return f"\\tag{{{number}}}" + (f" {_avm(content, indent)}" if content else "")
        case Matrix(name, features, parts):
            rows = [f"\\type*{{{_escaped(name)}}}"] if name else []
            pairs = zip(features, parts, strict=True)
            rows += [f"{_escaped(feature)} & {_avm(part, inner)}" for feature, part in pairs]
            return "[" + f" \\\\\n{inner}".join(rows) + "]"
        case Series():
            return _series(shape, inner)


def _series(series: Series, indent: str) -> str:
    body = ""
    is_flat = all(map(_is_flat, series.parts))
    for index, part in enumerate(series.parts):
        body += f"\\type{{{_avm(part, indent)}}}"
        if mark := series.mark_after(index):
            goes_on = is_flat and (index + 1) % _MOST_ATOMS_IN_A_LINE
            body += "," if mark == "," else f" {_upright(mark)}"
            body += " " if goes_on else f" \\\\\n{indent}"
    if "\n" in body:
        body = _lines(body)
    name = f"\\type{{{_escaped(series.type)}}} " if series.type else ""
    if not series.closing:
        return f"{_upright(series.opening)} {body}"
    opening = _DELIMITERS[series.opening[0]] + _upright(series.opening[1:])
    closing = _upright(series.closing[:-1]) + _DELIMITERS[series.closing[-1]]
    return f"{name}{opening} {body or '~'} {closing}"


def _is_flat(shape: Shape | None) -> bool:
    return _is_flat(shape.content) if isinstance(shape, Tag) else isinstance(shape, Atom | None)


def _upright(text: str) -> str:
    return text and f"\\textup{{{_escaped(text)}}}"
