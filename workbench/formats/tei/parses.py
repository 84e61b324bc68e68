"""Parses as one TEI document: the words, and each reading's structure and derivation.

Each sentence is written by itself, perhaps in another process, and `assemble` joins the pieces.
The declarations come after the text, because only then is it known which types were used.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Protocol

from workbench.formats.tei.fsd_writer import write_type
from workbench.formats.tei.grammar_types import TypedGrammar, declare_used_types
from workbench.formats.tei.omissions import ORIGIN
from workbench.formats.tei.tags import attribute, text
from workbench.formats.tei.value_writer import MAX_INDENT, ValueWriter
from workbench.formats.tei.writer import opening
from workbench.model.parses import Analysis, ParsedSentence, Tree
from workbench.model.values import Structure, nodes

# Within a piece it stands before each declaration. No XML can contain it.
_SEPARATOR = "\0"


class GrammarParse(ParsedSentence, Protocol):
    """A parsed sentence that knows its grammar."""

    @property
    def grammar(self) -> TypedGrammar: ...


def write_parse(parse: GrammarParse, number: int) -> str:
    """The piece for one sentence. Its number makes its identifiers unique."""
    sentence = f"s{number}"
    words = [f"{sentence}.w{place}" for place in range(1, len(parse.tokens) + 1)]
    readings = [f"{sentence}.r{place}" for place in range(1, len(parse.readings) + 1)]
    analyses = attribute("ana", " ".join(f"#{name}" for name in readings)) if readings else ""
    lines = [
        f'   <div type="parse" n="{number}">\n',
        f'    <ab><s xml:id="{sentence}"{analyses}>{_words(parse, words)}</s></ab>\n',
        *outcome_notes(parse),
    ]
    writer = ValueWriter(parse.grammar.hierarchy)
    used: set[str] = set()
    for name, reading in zip(readings, parse.readings, strict=True):
        lines.append("".join(_reading_lines(reading, name, words, writer)))
        used |= _types_in(reading.structure)
    lines.append("   </div>\n")
    return _SEPARATOR.join(["".join(lines), *_write_types(used, parse.grammar, 2)])


def outcome_notes(parse: ParsedSentence) -> Iterator[str]:
    """The lines that tell how many readings a sentence has, and what went wrong."""
    if parse.count is not None:
        yield f'    <note type="readings">{parse.count}</note>\n'
    if parse.error:
        yield f'    <note type="error">{text(parse.error)}</note>\n'


def assemble(pieces: Iterable[str]) -> Iterator[str]:
    """The whole document, as the pieces come."""
    yield opening("Parses", f"{ORIGIN} from a parser's results.") + " <text>\n  <body>\n"
    declarations: dict[str, None] = {}
    sentence = ""
    for piece in pieces:
        sentence, *used = piece.split(_SEPARATOR)
        declarations.update(dict.fromkeys(used))
        yield sentence
    if not sentence:
        yield "   <div/>\n"
    yield "  </body>\n </text>\n"
    if declarations:
        yield f" <fsdDecl>\n{''.join(declarations)} </fsdDecl>\n"
    yield "</TEI>\n"


def write_used_types(parse: GrammarParse, depth: int) -> list[str]:
    """An `fsDecl` for each type that the readings need; the same type gives the same text."""
    used = {name for reading in parse.readings for name in _types_in(reading.structure)}
    return _write_types(used, parse.grammar, depth)


def _types_in(structure: Structure) -> set[str]:
    return {node.type for node in nodes(structure) if isinstance(node, Structure) and node.type}


def _write_types(used: set[str], grammar: TypedGrammar, depth: int) -> list[str]:
    writer = ValueWriter(grammar.hierarchy)
    system = declare_used_types(grammar, used)
    return [write_type(declaration, writer, depth) for declaration in system.types.values()]


def _reading_lines(
    reading: Analysis, name: str, words: list[str], writer: ValueWriter
) -> Iterator[str]:
    yield writer.structure(reading.structure, 4, attribute("xml:id", name))
    links = attribute("xml:id", f"{name}.tree") + attribute("value", f"#{name}")
    yield from _tree_lines(reading.tree, links, words, 4)
    if mrs := reading.mrs:
        yield f'    <note type="mrs" corresp="#{name}">{text(mrs)}</note>\n'


def _words(parse: ParsedSentence, names: list[str]) -> str:
    """The sentence as it was typed, with a `w` around each token where their offsets allow it."""
    typed, tokens = parse.text, parse.tokens
    offsets = [0, *(offset for token in tokens for offset in (token.start, token.end)), len(typed)]
    if offsets != sorted(offsets) or any(token.start == token.end for token in tokens):
        pairs = zip(names, tokens, strict=True)
        return " ".join(f'<w xml:id="{name}">{text(token.form)}</w>' for name, token in pairs)
    stretches = [typed[start:end] for start, end in pairwise(offsets)]
    marked = [text(stretches[0])]
    for name, token, word, gap in zip(names, tokens, stretches[1::2], stretches[2::2], strict=True):
        form = "" if token.form == word else attribute("norm", token.form)
        marked.append(f'<w xml:id="{name}"{form}>{text(word)}</w>{text(gap)}')
    return "".join(marked)


def _tree_lines(root: Tree, links: str, words: Sequence[str], depth: int) -> Iterator[str]:
    pending: list[tuple[Tree | str, int]] = [(root, depth)]
    while pending:
        item, depth = pending.pop()
        if isinstance(item, Tree):
            pending.append(("</eTree>", depth))
            pending.extend((child, depth + 1) for child in reversed(_children(item, words)))
            attributes = attribute("n", item.name) + (links if item is root else "")
            item = f"<eTree{attributes}><label>{text(item.label)}</label>"
        yield f"{' ' * min(depth, MAX_INDENT)}{item}\n"


def _children(tree: Tree, words: Sequence[str]) -> list[Tree | str]:
    """The daughters, with a leaf for each word that none of them covers."""
    forms = iter(tree.words)
    children: list[Tree | str] = []
    position = tree.start
    for daughter in (*tree.daughters, None):
        for place in range(position, daughter.start if daughter else tree.end):
            word = attribute("corresp", f"#{words[place]}")
            children.append(f"<eLeaf{word}><label>{text(next(forms, ''))}</label></eLeaf>")
        if daughter:
            children.append(daughter)
            position = daughter.end
    return children
