"""What sets two structures, or two derivations, apart."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from workbench.model.grammar import FeaturePath
from workbench.model.parses import Tree
from workbench.model.subsumption import equal
from workbench.model.values import Structure, Value


class Mismatch(NamedTuple):
    """The values at a path differ. None means that the path is not there."""

    path: FeaturePath
    first: Value | None
    second: Value | None


class Coreference(NamedTuple):
    """Two paths share a value in only one of the structures."""

    path: FeaturePath
    other_path: FeaturePath
    is_in_first: bool


def structure_differences(first: Value, second: Value) -> Iterator[Mismatch | Coreference]:
    """Each difference once, at its shortest path, and the shortest first."""
    # With each pair go the sides whose extra sharing was told above it, and so is implied below.
    queue: list[tuple[FeaturePath, Value, Value, set[int]]] = [((), first, second, set())]
    compared: set[tuple[Value, Value]] = set()
    first_paths: list[dict[Value, FeaturePath]] = [{}, {}]
    for path, one, other, told in queue:
        if (one, other) in compared:
            continue
        compared.add((one, other))
        for side, node in enumerate((one, other)):
            if node in first_paths[side] and side not in told:
                yield Coreference(path, first_paths[side][node], is_in_first=side == 0)
                told = told | {side}
            first_paths[side].setdefault(node, path)
        if not (isinstance(one, Structure) and isinstance(other, Structure)):
            if not equal(one, other):
                yield Mismatch(path, one, other)
            continue
        if one.type != other.type:
            yield Mismatch(path, one, other)
        for feature in one.features | other.features:
            left, right = one.features.get(feature), other.features.get(feature)
            if left is not None and right is not None:
                queue.append(((*path, feature), left, right, told))
            elif one.type == other.type:  # otherwise the types say it all
                yield Mismatch((*path, feature), left, right)


def constituents_only_in(tree: Tree, other: Tree) -> list[Tree]:
    """The nodes for which the other tree has none with the same rule, span and division."""

    def identity(node: Tree) -> tuple[object, ...]:
        return node.name, node.start, node.end, *(daughter.end for daughter in node.daughters)

    unmatched = Counter(map(identity, other.walk()))
    found = []
    for node in tree.walk():
        unmatched[identity(node)] -= 1
        if unmatched[identity(node)] < 0:
            found.append(node)
    return found
