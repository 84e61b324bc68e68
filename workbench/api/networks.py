"""TFS inheritance networks: load one, look at its types, and solve queries."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, TypedDict, Unpack, cast

import workbench.api.notebook  # noqa: F401 (solutions draw themselves in Jupyter)
from workbench.compiler.closure import close_hierarchy
from workbench.compiler.network import compile_network, describe_undeclared, undeclared_features
from workbench.engine.networks import InstalledNetwork
from workbench.engine.rewriting import Search, SearchSettings, Strategy
from workbench.errors import GrammarError, WorkbenchError, warn
from workbench.files import FilePath, normalize, resource_folder
from workbench.formats.collector import collector_paused
from workbench.formats.tfs import reader
from workbench.model.grammar import FeaturePath, ListNames
from workbench.model.hierarchy import Hierarchy
from workbench.model.network import LISTS, ROOT, TOP, NetworkText, RewriteStep, Term
from workbench.model.source import Fault, Source
from workbench.model.values import Structure, Value
from workbench.wording import did_you_mean

SUFFIX = ".tfs"


class SearchOptions(TypedDict, total=False):
    """How to search. The limits are for the whole query; None lifts one that allows it."""

    max_results: int | None
    max_steps: int | None
    """By default a million."""
    timeout: float | None
    """In seconds, by default 20. The time between two requests for a solution is not counted."""
    max_megabytes: int
    """For Prolog's stacks, by default 1,000."""
    strategy: Strategy
    """`depth`, or `breadth`, which is slower but gets past an endless branch."""
    trace: Callable[[RewriteStep], object] | None
    """Is called at each step."""


class WrittenDefinition(NamedTuple):
    """A definition of a type as it stands in the file."""

    text: str
    source: Source
    comment: str | None
    """What stands between % signs in it or just before it."""


class Network:
    """A consistent network of types. `load_network` makes one."""

    lists: ListNames = LISTS

    def __init__(self, text: NetworkText, file: Path) -> None:
        self.file = file
        self.queries = [query.text.removesuffix(".") for query in text.queries]
        """The queries in the file."""
        self._queries = dict(zip(self.queries, text.queries, strict=True))
        self._macros = text.macros
        self._compiled = compile_network(text)
        self._installed = InstalledNetwork(self._compiled)

    def solve(self, query: str, **options: Unpack[SearchOptions]) -> Iterator[Structure]:
        """The solutions of a query such as `APPEND[3: <a b>]`, each found when it is asked for.

        Past a limit, the iterator raises LimitError.
        """
        search = Search(self._installed, self._read(query), SearchSettings(**options))
        return cast(Iterator[Structure], iter(search))

    def values_at(
        self, query: str, path: str, *, brief: bool = False, **options: Unpack[SearchOptions]
    ) -> Iterator[Value]:
        """The value at a path such as `fr.subj` in each solution.

        In a brief value, a node that says no more than its type is just that type.
        """
        term, settings = self._read(query), SearchSettings(**options)
        return iter(Search(self._installed, term, settings, self._features(path), brief))

    @cached_property
    def hierarchy(self) -> Hierarchy:
        """All types, with a synthetic one for each meet that is a disjunction."""
        atoms: dict[str, list[str]] = {
            label.name: []
            for definitions in self._compiled.definitions.values()
            for definition in definitions
            for label in definition.term.labels
            if not label.is_string and label.name != TOP
        }
        return close_hierarchy(atoms | self._compiled.parents, TOP)

    def type_structure(self, name: str) -> Structure:
        """All that a type says or inherits, and all that its subtypes share."""
        if self._known(name) not in self._compiled.parents:
            return Structure(name)
        return cast(Structure, self._installed.definition(name))

    def type_definitions(self, name: str) -> list[WrittenDefinition]:
        """The type's own definitions, with their conditions. An atomic type has none."""
        definitions = self._compiled.definitions.get(self._known(name), ())
        return [WrittenDefinition(term.text, term.source, note) for _, term, note in definitions]

    def type_source(self, name: str) -> Source | None:
        """Where a type is first defined, or else first linked to another."""
        return self._compiled.sources.get(self._known(name))

    def _known(self, name: str) -> str:
        if name not in self._compiled.parents and name not in self.hierarchy:
            raise WorkbenchError(f"no type {name}{did_you_mean(name, self.hierarchy.names)}")
        return name

    def _read(self, query: str) -> Term:
        # A query from the file keeps its place there, for messages.
        term = self._queries.get(query) or reader.read_query(query, self._macros)
        if faults := list(undeclared_features(self._compiled, [term])):
            raise GrammarError(faults)
        if any(label.is_string and label.node == ROOT for label in term.labels):
            raise WorkbenchError("a query must be a structure, not a string", term.source)
        return term

    def _features(self, path: str) -> FeaturePath:
        declared = self._compiled.signature.introducers
        path = normalize(path)
        features = (path,) if path in declared else tuple(filter(None, path.split(".")))
        for feature in features:
            if feature not in declared:
                raise WorkbenchError(f"in the path, {describe_undeclared(feature, declared)}")
        return features


def load_network(name_or_path: FilePath) -> Network:
    """Load a TFS file, or a bundled network by its name.

    Raises WorkbenchError for bad syntax, and GrammarError for an inconsistent network.
    """
    network = _load(_locate(name_or_path))
    warn(network._installed.warnings)
    return network


def check_network(name_or_path: FilePath) -> list[Fault]:
    """The errors in a network or, if it has none, the warnings."""
    path = _locate(name_or_path)
    try:
        return _load(path)._installed.warnings
    except GrammarError as error:
        return list(error.faults)
    except WorkbenchError as error:
        if error.source is None:
            raise
        return [Fault(error.message, error.source)]


def is_network(name_or_path: FilePath) -> bool:
    """Whether this names a network rather than a grammar or a document, going by names alone."""
    name = os.fspath(name_or_path)
    return name.lower().endswith(SUFFIX) or (
        name in bundled_networks() and not os.path.lexists(name)
    )


def _load(path: Path) -> Network:
    with collector_paused():
        return Network(reader.load(path), path)


def _locate(name_or_path: FilePath) -> Path:
    name = os.fspath(name_or_path)
    if not os.path.isfile(name) and name in bundled_networks():  # noqa: PTH113 (any name will do)
        return resource_folder("grammars") / f"{name}{SUFFIX}"
    if not os.path.lexists(name):
        bundled = ", ".join(bundled_networks())
        raise WorkbenchError(f"no file {name}; the bundled networks are {bundled}")
    return Path(name)


def bundled_networks() -> list[str]:
    return sorted(path.stem for path in resource_folder("grammars").glob(f"*{SUFFIX}"))
