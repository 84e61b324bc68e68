"""Graphviz: a structure in graph notation, and a type hierarchy."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from workbench.model.documents import Document
from workbench.model.hierarchy import Hierarchy
from workbench.model.parses import Tree
from workbench.model.values import Collection, Value, nodes
from workbench.views.documents import titled
from workbench.views.hierarchy import written_part
from workbench.views.shapes import Atom, Matrix, Outliner, Series
from workbench.views.shared_trees import titled_trees
from workbench.views.style import Style
from workbench.views.terminal import printable, text_of

_DEFAULTS = (
    'node [shape=box, style=rounded, height=0.3, fontname="Helvetica-Oblique", fontsize=12]',
    'edge [arrowsize=0.7, color="#57606a", fontname="Helvetica", fontsize=10]',
)


def draw_value(value: Value, style: Style, title: str = "") -> str:
    """A node for each value and an arc for each feature, so that sharing is arcs that meet."""
    outliner = Outliner(value, replace(style, lists=None))
    numbers = {node: number for number, node in enumerate(nodes(value))}
    statements = ["rankdir=LR", f"label={_quoted(title)}", "n0 [penwidth=2]"]
    for node, number in numbers.items():
        shape, parts = outliner.outline(node)
        arcs: Sequence[str] = [""] * len(parts)
        match shape:
            case Atom(text):
                label = text
            case Matrix(name, features):
                label, arcs = name or "", features
            case Series(opening, separator, closing):
                label = f"{opening} {closing}" if isinstance(node, Collection) else separator
                if opening == "⟨" or separator == "⊕":
                    arcs = [str(position) for position in range(1, len(parts) + 1)]
                label = label or opening
        look = f"label={_quoted(label)}" if label else "shape=point, width=0.1, height=0.1"
        statements.append(f"n{number} [{look}]")
        statements += [
            f"n{number} -> n{numbers[part]} [label={_quoted(arc)}]"
            for arc, part in zip(arcs, parts, strict=True)
        ]
    return _graph("structure", statements)


def draw_document(document: Document, style: Style) -> str:
    trees = "".join(_tree(tree, title) for title, tree in titled_trees(document))
    return trees + "".join(draw_value(value, style, title) for title, value in titled(document))


def _tree(tree: Tree, title: str) -> str:
    numbers = {node: number for number, node in enumerate(tree.walk())}
    statements = [f"label={_quoted(title)}", "ordering=out", "edge [dir=none]"]
    for node, number in numbers.items():
        label = printable(" ".join(filter(None, [node.label, node.name, *node.words])))
        statements.append(f"n{number} [label={_quoted(label)}]")
        statements += [f"n{number} -> n{numbers[daughter]}" for daughter in node.daughters]
    return _graph("tree", statements)


def draw_hierarchy(hierarchy: Hierarchy, _style: Style) -> str:
    written = written_part(hierarchy)
    statements = ["edge [dir=none]"]
    for number, name in enumerate(written.names):
        statements.append(f"n{number} [label={_quoted(printable(name))}]")
        statements += [f"n{parent} -> n{number}" for parent in written.parent_numbers[number]]
    return _graph("hierarchy", statements)


def _graph(name: str, statements: Sequence[str]) -> str:
    body = [f"  {statement};" for statement in (*_DEFAULTS, *statements)]
    return text_of([f"digraph {name} {{", *body, "}"])


def _quoted(text: str) -> str:
    # Graphviz reads backslash escapes and HTML entities even in a plain string.
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'
