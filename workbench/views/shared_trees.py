"""Forests and alignments as plain trees, which every view of a tree can draw."""

from __future__ import annotations

from collections.abc import Iterator

from workbench.errors import WorkbenchError
from workbench.model.documents import Document
from workbench.model.parses import Tree
from workbench.model.shared_trees import Forest, Node, all_nodes, shared_subtrees
from workbench.model.source import Source
from workbench.model.texts import LinkedText, LinkGroup, Reference, Span
from workbench.model.values import Structure
from workbench.views.glosses import gloss
from workbench.views.style import Style
from workbench.views.terminal import paint, printable, table, text_of
from workbench.views.tree import draw_tree

_WIDEST_BESIDE_LABEL = 40


def draw_trees_and_alignments(document: Document, style: Style) -> str:
    text = document.text or LinkedText()
    drawings = [(title, draw_tree(tree, style)) for title, tree in forest_trees(text.forests)]
    for title, rows in _alignments(text):
        width = max(map(len, rows))
        cells = [[row[0], *(f"↔ {words}" for words in row[1:])] for row in rows]
        padded = [[*map(printable, row), *[""] * (width - len(row))] for row in cells]
        drawings.append((title, text_of(table(padded))))
    if not drawings:
        message = "there is no tree or alignment to draw; use the format avm for structures"
        raise WorkbenchError(message, Source(document.file) if document.file else None)
    return "\n".join(
        f"{paint(printable(title), 'heading', style.color)}\n{drawing}"
        for title, drawing in drawings
    )


def titled_trees(document: Document) -> list[tuple[str, Tree]]:
    """The trees of a document, and each alignment as a tree with a branch for each link."""
    text = document.text or LinkedText()
    trees = list(forest_trees(text.forests))
    for title, rows in _alignments(text):
        links = [_tree("↔", [_tree("•", words=words) for words in row]) for row in rows]
        trees.append((title, _tree("alignment", links)))
    return [(printable(title), tree) for title, tree in trees]


def forest_trees(forests: list[Forest]) -> Iterator[tuple[str, Tree]]:
    """Each tree with its title. A shared subtree is drawn once, and after that only its tag."""
    shared = shared_subtrees(forests)
    tagged = (node for node in all_nodes(forests) if node in shared and node.branchings)
    tags = {node: number for number, node in enumerate(tagged, 1)}
    drawn: set[Node] = set()
    roots = (root for forest in forests for root in forest.roots)
    for number, root in enumerate(roots, 1):
        holder = _tree("")
        pending = [(root, holder)]
        while pending:
            node, mother = pending.pop()
            tree = _tree(_label(node) + (f" #{tags[node]}" if node in tags else ""))
            tree.name = "" if node is root else node.name
            tree.structure = next(
                (one for one in node.structures if isinstance(one, Structure)), tree.structure
            )
            mother.daughters += (tree,)
            if node not in drawn or not node.branchings:
                drawn.add(node)
                pending.extend(reversed(list(_branches(node, tree))))
            else:
                tree.words = ("…",)
        yield root.name or f"Tree {number}", holder.daughters[0]


def _branches(node: Node, tree: Tree) -> Iterator[tuple[Node, Tree]]:
    """Hang the words and the alternatives under the tree; yield the children and their mothers."""
    if not node.branchings:
        tree.label, tree.words = "•", (tree.label,)
    for number, branching in enumerate(node.branchings, 1):
        mother = tree
        if len(node.branchings) > 1:
            mother = _tree("either" if number == 1 else "or")
            mother.name = branching.name or ""
            tree.daughters += (mother,)
        if all(child.is_leaf for child in branching.children):
            mother.words = tuple(map(_label, branching.children))
        else:
            yield from ((child, mother) for child in branching.children)


def _label(node: Node) -> str:
    glosses = [f"[{' '.join(gloss(structure))}]" for structure in node.structures]
    if node.label:
        glosses = [text for text in glosses if len(text) <= _WIDEST_BESIDE_LABEL]
    return " ".join(filter(None, [node.label, *glosses])) or node.pointer or "•"


def _tree(label: str, daughters: list[Tree] | None = None, words: str | None = None) -> Tree:
    return Tree(label, "", 0, 0, Structure(), tuple(daughters or ()), (words,) if words else ())


def _alignments(text: LinkedText) -> Iterator[tuple[str, list[list[str]]]]:
    """The title of each group that aligns anything, and the words at the ends of its links."""
    for group in text.link_groups:
        aligns = group.attributes.get("type") == "alignment"
        links = (link for link in group.links if link.ends and (aligns or link.is_alignment))
        if rows := [[_words(end, text) for end in link.ends] for link in links]:
            yield _title(group), rows


def _title(group: LinkGroup) -> str:
    return group.attributes.get("n") or group.id or group.attributes.get("type") or "links"


def _words(end: Reference, text: LinkedText) -> str:
    if isinstance(end.target, Span):
        parts = (" … " if end.target.is_range else " ").join(p.pointer for p in end.target.parts)
        return text.words(end.target) or parts or end.pointer
    if isinstance(end.target, Node):
        return _label(end.target)
    return f"[{' '.join(gloss(end.target))}]" if end.target else end.pointer
