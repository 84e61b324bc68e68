"""Turns the rewrite machine's node tables into ordinary structures."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from workbench.compiler.subtypes import TypeCode
from workbench.engine.store import decode_graph
from workbench.model.hierarchy import Hierarchy
from workbench.model.network import LISTS, TOP
from workbench.model.values import Conjunction, String, Structure, Value, arc_counts, nodes, relink


def type_name(code: TypeCode, hierarchy: Hierarchy) -> str:
    """What to call a type in a message."""
    if isinstance(code, str):
        return f'{code}"' if code.startswith('"') else code[1:]
    name = hierarchy.names[code]
    if hierarchy.is_synthetic(name) and hierarchy.written_types(name) == [TOP]:
        # Only features are known, and the types that introduce them are named after them.
        return " & ".join(n for n in hierarchy.ancestors(name) if hierarchy.parents(n) == [TOP])
    return hierarchy.display_name(name)


def decode_solution(graph: Sequence[Any], hierarchy: Hierarchy, *, brief: bool = False) -> Value:
    """The first root of a node table. The other roots say no more than their types do.

    A brief value has those as bare names, no sharing of atomic types, and subtypes of CONS and
    NIL as plain lists. Otherwise only a node whose features are all open is a bare name.
    """
    root, *plain = decode_graph(graph, hierarchy)
    return _Presentation(root, hierarchy, brief).present(set(plain))


class _Presentation:
    def __init__(self, root: Value, hierarchy: Hierarchy, brief: bool) -> None:
        self._root = root
        self._hierarchy = hierarchy
        self._brief = brief
        self._structures = [n for n in nodes(root) if isinstance(n, Structure) and n.features]
        self._arcs = Counter(part for node in self._structures for part in node.parts())
        self._arcs[root] += 1
        self._shown: dict[Value, Value] = {}

    def present(self, plain: set[Value]) -> Value:
        for node in [node for node in self._structures if self._is_bare(node, node in plain)]:
            node.features = {}
        for node in self._structures:
            self._shown[node] = self._with_written_types(node)
        for node in self._structures:
            relink(node, self._show)
        return self._show(self._root)

    def _is_bare(self, node: Structure, is_plain: bool) -> bool:
        if self._hierarchy.is_synthetic(node.type or TOP):
            return False
        if is_plain and node.type != LISTS.cons:
            inner, inner_arcs = list(nodes(node)), arc_counts(node)
            return all(inner_arcs[n] == self._arcs[n] for n in inner[1:] if tuple(n.parts()))
        return all(
            isinstance(part, Structure) and part.type == TOP and self._arcs[part] == 1
            for part in node.parts()
        )

    def _show(self, node: Value) -> Value:
        if node in self._shown:
            return self._shown[node]
        if isinstance(node, String):
            return String(node.text[1:]) if node.text[0] == '"' else Structure(node.text[1:])
        assert isinstance(node, Structure) and node.type is not None
        atom = self._with_written_types(Structure(node.type))
        # Two paths to a leaf say the same whether or not they share it.
        if not self._brief and (node.type == TOP or self._has_subtypes(node.type)):
            self._shown[node] = atom
        return atom

    def _has_subtypes(self, name: str) -> bool:
        return bool(self._hierarchy.child_numbers[self._hierarchy.numbers[name]])

    def _with_written_types(self, node: Structure) -> Value:
        hierarchy, name = self._hierarchy, node.type or TOP
        if self._brief and node.features.keys() == {LISTS.first, LISTS.rest}:
            name = LISTS.cons if hierarchy.subsumes(LISTS.cons, name) else name
        elif self._brief and not node.features and hierarchy.subsumes(LISTS.null, name):
            name = LISTS.null
        first, *others = hierarchy.written_types(name)
        node.type = None if first == TOP and node.features else first
        return Conjunction([node, *map(Structure, others)]) if others else node
