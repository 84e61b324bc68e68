"""Parses as forests: in a document of their own, or stand-off for the sentences of another."""

from __future__ import annotations

from workbench.formats.linked.trees import forest_lines
from workbench.formats.tei.parses import GrammarParse, outcome_notes, write_used_types
from workbench.formats.tei.tags import attribute, text
from workbench.formats.tei.value_writer import ValueWriter
from workbench.model.parses import ParsedSentence
from workbench.model.shared_trees import Node, all_nodes, pack, shared_subtrees


def write_forest(parse: ParsedSentence, number: int) -> str:
    """The piece for one sentence, for `tei.parses.assemble`."""
    lines = [
        f'   <div type="parse" n="{number}">\n',
        f'    <ab><s xml:id="s{number}">{text(parse.text)}</s></ab>\n',
        *outcome_notes(parse),
        _forest(parse, f"s{number}", f"#s{number}", [], 4),
        "   </div>\n",
    ]
    return "".join(lines)


def write_analyses(parse: GrammarParse, name: str, sentence: str) -> tuple[str, list[str]]:
    """Content for a `standOff`, and the `fsDecl` elements that it needs.

    All its identifiers start with `name`; `sentence` is a pointer to the text.
    """
    if not parse.readings:
        cause = text(parse.error or "no parse")
        return f'  <span type="unparsed"{attribute("target", sentence)}>{cause}</span>\n', []
    writer = ValueWriter(parse.grammar.hierarchy)
    structures = [f"{name}.r{place}" for place in range(1, len(parse.readings) + 1)]
    lines = [
        writer.structure(reading.structure, 2, writer.notes.identifier(structure))
        for structure, reading in zip(structures, parse.readings, strict=True)
    ]
    lines.append(_forest(parse, name, sentence, structures, 2))
    lines.append(f'  <linkGrp type="parse" n="{parse.count}" targFunc="sentence analysis">\n')
    lines += [f"   <link{attribute('target', f'{sentence} #{one}')}/>\n" for one in structures]
    lines.append("  </linkGrp>\n")
    return "".join(lines), write_used_types(parse, 2)


def _forest(
    parse: ParsedSentence, name: str, sentence: str, structures: list[str], depth: int
) -> str:
    """A tree for each reading, which points at its structure if those are given."""
    forest = pack(reading.tree for reading in parse.readings)
    if not forest.roots:
        return ""
    shared = shared_subtrees([forest])
    repeated = (node for node in all_nodes([forest]) if node in shared and not node.is_leaf)
    identifiers = {node: f"{name}.n{number}" for number, node in enumerate(repeated, 1)}
    values = dict(zip(forest.roots, structures, strict=False))

    def links(node: Node) -> str:
        return attribute("value", f"#{values[node]}") if node in values else ""

    trees = "".join(forest_lines(forest, identifiers, links, set(), depth + 1))
    indent = " " * depth
    return f"{indent}<forest{attribute('corresp', sentence)}>\n{trees}{indent}</forest>\n"
