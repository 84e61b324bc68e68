"""Forests as P5 `eTree`: a shared subtree is written once, and pointed at by `ptr`.

Where a node branches in several ways, each is an `eTree` of the type `subtrees`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from workbench.formats.tei.markup import Element
from workbench.formats.tei.tags import attribute, text
from workbench.formats.tei.value_writer import MAX_INDENT
from workbench.model.shared_trees import Branching, Forest, Node
from workbench.model.texts import LinkedText, Reference, Span
from workbench.model.values import Value

_NODES = ("eTree", "eLeaf", "triangle")
_POINTERS = ("ptr", "ref")


def _is_branching(element: Element) -> bool:
    return element.tag == "eTree" and element.get("type") == "subtrees"


class TreeReader:
    """Makes every node first and connects them afterwards, since pointers may lead forward."""

    def __init__(
        self, linked: LinkedText, references: Callable[[Element, str], list[Reference]]
    ) -> None:
        self.nodes: dict[Element, Node] = {}
        self._text = linked
        self._references = references
        self._words: dict[Node, Span] = {}

    def add(self, outermost: Element) -> None:
        for element in outermost.iter(*_NODES):
            if element is outermost or not _is_branching(element):
                labels = [child for child in element.children if child.tag == "label"]
                self.nodes[element] = Node(
                    " ".join(map(_label_text, labels)),
                    name=element.get("n"),
                    is_leaf=element.tag == "eLeaf",
                    id=element.id,
                    source=element.source,
                )
        if outermost.tag == "forest":
            roots = [self.nodes[child] for child in outermost.children if child in self.nodes]
            self._text.forests.append(Forest(roots, outermost.id, outermost.get("n") or None))
        else:
            self._text.forests.append(Forest([self.nodes[outermost]]))

    def connect(self, structures: Mapping[Element, Value]) -> None:
        for element, node in self.nodes.items():
            inner = [one for child in element.children for one in (child, *child.children)]
            node.structures = [structures[one] for one in inner if one in structures]
            for reference in self._references(element, "value") + self._references(element, "ana"):
                if isinstance(reference.target, Value):
                    node.structures.append(reference.target)
            if node.is_leaf:
                pointers = [child for child in element.children if child.tag in _POINTERS]
                ends = [end for child in pointers for end in self._references(child, "target")]
                for end in (ends or self._references(element, "corresp"))[:1]:
                    self._stand_for(node, end)
            elif children := self._children(element):
                node.branchings.append(Branching(children))
            for child in filter(_is_branching, element.children):
                node.branchings.append(Branching(self._children(child), child.get("n") or None))

    def label_leaves(self) -> None:
        """A leaf that only points at text is labelled with its words."""
        for node, span in self._words.items():
            node.label = node.label or self._text.words(span)

    def _children(self, parent: Element) -> list[Node]:
        children = []
        for child in parent.children:
            if child in self.nodes:
                children.append(self.nodes[child])
            for end in self._references(child, "target") if child.tag in _POINTERS else ():
                if isinstance(end.target, Node):
                    children.append(end.target)
                else:
                    children.append(Node(is_leaf=True, source=child.source))
                    self._stand_for(children[-1], end)
        return children

    def _stand_for(self, leaf: Node, reference: Reference) -> None:
        leaf.pointer = reference.pointer
        if isinstance(reference.target, Span):
            self._words[leaf] = reference.target
        elif isinstance(reference.target, Value):
            leaf.structures.append(reference.target)


def _label_text(label: Element) -> str:
    """The text of a label, without that of the structures in it."""
    pieces = [label.text]
    for child in label.children:
        pieces += "" if child.tag in ("fs", "f.struct") else child.all_text(), child.tail
    return " ".join("".join(pieces).split())


def forest_lines(
    forest: Forest,
    identifiers: Mapping[Node, str],
    links: Callable[[Node], str],
    written: set[Node],
    depth: int,
) -> Iterator[str]:
    """The trees of a forest. `links` gives a node's further attributes.

    A node that has an identifier is added to `written`. Below the roots, a node that is in
    `written` is only pointed at.
    """
    pending: list[tuple[Node | str, int]] = [(root, depth) for root in reversed(forest.roots)]
    while pending:
        item, level = pending.pop()
        if isinstance(item, Node) and item in written and level > depth:
            item = f'<ptr target="#{identifiers[item]}"/>'
        elif isinstance(item, Node):
            tag = "eLeaf" if item.is_leaf else "eTree"
            attributes = attribute("n", item.name) if item.name else ""
            if item in identifiers:
                written.add(item)
                attributes = attribute("xml:id", identifiers[item]) + attributes
            label = f"<label>{text(item.label)}</label>" if item.label else ""
            inside = list(_inside(item, level + 1))
            item = f"<{tag}{attributes}{links(item)}>{label}{'' if inside else f'</{tag}>'}"
            if inside:
                pending += [(f"</{tag}>", level), *reversed(inside)]
        yield f"{' ' * min(level, MAX_INDENT)}{item}\n"


def _inside(node: Node, level: int) -> Iterator[tuple[Node | str, int]]:
    for branching in node.branchings:
        if len(node.branchings) == 1 and branching.name is None:
            yield from ((child, level) for child in branching.children)
        else:
            name = attribute("n", branching.name) if branching.name else ""
            yield f'<eTree type="subtrees"{name}>', level
            yield from ((child, level + 1) for child in branching.children)
            yield "</eTree>", level
