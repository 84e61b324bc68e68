"""A store in Prolog, and how signatures, descriptions and structures pass to and from it."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import count
from typing import Any

from workbench.compiler.signature import Signature
from workbench.engine import bridge
from workbench.model.grammar import Description
from workbench.model.hierarchy import Hierarchy
from workbench.model.values import String, Structure, Value

_keys = count(1)
_abandoned: list[int] = []


class Store:
    """A store of facts in Prolog (see store.pl), freed with this object.

    `fill` is called before the first request, and again if Prolog was restarted.
    """

    def __init__(self, fill: Callable[[Store], object]) -> None:
        self._key = next(_keys)
        self._fill = fill
        self._generation: int | None = None
        # The collector may run in the middle of a request, so it only leaves a note.
        weakref.finalize(self, _abandoned.append, self._key)

    def call(self, module: str, predicate: str, *arguments: object) -> Any:
        """Run `module:predicate(Key, Argument..., Reply)`, which selects the store by its key."""
        with bridge.exclusive():
            while _abandoned:
                bridge.call("store", "free_store", _abandoned.pop())
            if self._generation != bridge.generation():
                self._create()
            return bridge.call(module, predicate, self._key, *arguments)

    def close(self) -> None:
        """Free the memory now. A later request fills the store again."""
        with bridge.exclusive():
            if self._generation == bridge.generation():
                bridge.call("store", "free_store", self._key)
            self._generation = None

    def _create(self) -> None:
        bridge.call("store", "create_store", self._key)
        self._generation = bridge.generation()
        try:
            self._fill(self)
        except BaseException:
            self._generation = None
            raise


def install_signature(
    store: Store, signature: Signature, constraints: Mapping[str, Description] | None = None
) -> None:
    """Put a signature in a store, with the description of each constrained type."""
    hierarchy = signature.hierarchy
    types = [
        (module, list(parents), children, int(number in signature.watched))
        for number, (module, parents, children) in enumerate(
            zip(signature.modules, hierarchy.parent_numbers, hierarchy.child_numbers, strict=True)
        )
    ]
    features = [
        (feature, list(introducers), signature.value_types.get(feature, 0))
        for feature, introducers in signature.introducers.items()
    ]
    modules = [[tuple(slot) for slot in slots] for slots in signature.slots]
    descriptions = [
        (hierarchy.numbers[name], encode_description(description, hierarchy))
        for name, description in (constraints or {}).items()
        if hierarchy.numbers[name] in signature.constrained
    ]
    store.call(
        "signature",
        "install_signature",
        types,
        features,
        modules,
        descriptions,
        signature.string_type,
    )


def encode_description(description: Description, hierarchy: Hierarchy) -> list[tuple[object, ...]]:
    """Equations as descriptions.pl takes them."""
    numbers = hierarchy.numbers
    return [
        (list(path), kind, numbers[value] if kind == "type" else value)
        for path, kind, value in description
    ]


def decode_graph(
    graph: Sequence[Any], hierarchy: Hierarchy, feature_ranks: Mapping[str, int] | None = None
) -> list[Value]:
    """The roots of a node table from graphs.pl, with features in the order of rank or of slot."""
    roots, table = graph
    names = hierarchy.names
    values: list[Value] = [
        Structure(names[row[0]]) if isinstance(row[0], int) else String(row[0]) for row in table
    ]
    for value, row in zip(values, table, strict=True):
        if len(row) > 1 and isinstance(value, Structure):
            arcs: Iterable[int] = range(1, len(row), 2)
            if feature_ranks and len(row) > 3:
                arcs = [i for _, i in sorted((feature_ranks[row[i]], i) for i in arcs)]
            value.features = {row[i]: values[row[i + 1]] for i in arcs}
    return [values[index] for index in roots]
