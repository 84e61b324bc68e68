"""The structure that a description spells out by itself, without a grammar's constraints."""

from __future__ import annotations

from workbench.errors import WorkbenchError
from workbench.model.grammar import TOP, Description, FeaturePath, ListNames
from workbench.model.values import String, Structure, Value


class _Node:
    """A node of a union-find forest."""

    def __init__(self, path: FeaturePath) -> None:
        self.path = path
        self.merged_into: _Node | None = None
        self.features: dict[str, _Node] = {}
        self.names: set[tuple[str, str]] = set()

    def find(self) -> _Node:
        node = self
        while node.merged_into:
            node = node.merged_into
        return node

    def at(self, path: FeaturePath) -> _Node:
        node = self.find()
        for length, feature in enumerate(path, 1):
            if feature not in node.features:
                node.features[feature] = _Node(path[:length])
            node = node.features[feature].find()
        return node

    def merge(self, other: _Node) -> None:
        pending = [(self, other)]
        while pending:
            kept, lost = (node.find() for node in pending.pop())
            if kept is not lost:
                lost.merged_into = kept
                kept.names |= lost.names
                for feature, part in lost.features.items():
                    pending.append((kept.features.setdefault(feature, part), part))


def description_to_structure(
    description: Description, lists: ListNames | None = None, top_type: str = TOP
) -> Structure:
    """Tags become sharing, and a node with no type but the top is untyped.

    Without a hierarchy two types can't be unified, so a node may have only one, apart from
    those that list notation implies.
    """
    root = _Node(())
    tagged: dict[str, _Node] = {}
    for path, kind, name in description:
        node = root.at(path)
        if kind == "tag":
            tagged.setdefault(name, node).merge(node)
        elif (kind, name) != ("type", top_type):
            node.names.add((kind, name))
    lists = lists or ListNames()
    pending = [root.find()]
    values = {pending[0]: _value(pending[0], lists)}
    for node in pending:
        structure = values[node]
        for feature, part in node.features.items():
            if (part := part.find()) not in values:
                values[part] = _value(part, lists)
                pending.append(part)
            assert isinstance(structure, Structure)
            structure.features[feature] = values[part]
    result = values[pending[0]]
    if not isinstance(result, Structure):
        raise WorkbenchError("expected a feature structure, found a string")
    return result


def _value(node: _Node, lists: ListNames) -> Value:
    names = node.names
    for implied in lists.list, lists.cons, lists.diff_list:
        names = names - {("type", implied)} or names
    place = ".".join(node.path) or "the root"
    if len(names) > 1:
        both = " and ".join(sorted(f"`{name}`" for _, name in names))
        raise WorkbenchError(f"{place} is both {both}, which only a grammar's types could join")
    kind, name = next(iter(names), ("type", None))
    if kind == "type" or name is None:
        return Structure(name)
    if node.features:
        raise WorkbenchError(f"{place} is a string and also has features")
    return String(name)
