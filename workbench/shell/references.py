"""What the arguments of commands refer to: readings, nodes, edges, names, files, descriptions."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from workbench.api.browsing import INSTANCES, RULES, features_of, find_path, known_name
from workbench.api.debugging import expand
from workbench.api.documents import read_structure, split_reference
from workbench.api.grammar import Grammar
from workbench.api.results import Reading
from workbench.errors import WorkbenchError
from workbench.formats.tdl.structures import description_to_structure
from workbench.formats.tdl.terms import read_description
from workbench.model.grammar import ListNames
from workbench.model.parses import Edge, Tree
from workbench.model.values import Value
from workbench.shell.session import Session
from workbench.wording import counted

_NUMBERED = re.compile(r"(#[0-9]{1,18}|[0-9]{1,18}(?::[0-9]{1,18})?)(?:\.(.*))?")
_NAMED = re.compile(r'(?!<)([^\s\[\]&".]+)(?:\.([^\s\[\]]*))?')


class Item(NamedTuple):
    """A structure that an argument refers to."""

    name: str
    value: Value
    file: str | None = None
    """The `FILE#id` that it came from, whose declarations apply to it."""

    def at(self, path: str) -> Item:
        found, value = find_path(self.value, path)
        return Item(".".join([self.name, *found]), value) if found else self


def reading(session: Session, text: str) -> Reading:
    """`2` is the second reading. `#12` and `2:5` are edges, as if they were readings."""
    parse = session.parse
    if not re.fullmatch("[0-9]{1,18}", text):
        return edge_reading(session, text)
    if not 1 <= int(text) <= len(parse.readings):
        advice = "" if parse.readings else "; try :why or :chart"
        has = counted(len(parse.readings), "reading")
        raise WorkbenchError(f"there is no reading {text}: the sentence has {has}{advice}")
    return parse.readings[int(text) - 1]


def edge_reading(session: Session, text: str) -> Reading:
    return Reading(session.parse, session.parse.edge_derivation(edge(session, text).number))


def edge(session: Session, text: str) -> Edge:
    """`12` or `#12` is an edge of the chart, and `2:5` is the edge of that node."""
    chart = session.parse.chart()
    if re.fullmatch("[0-9]{1,18}:[0-9]{1,18}", text):
        return _edge_of(_node(session, text), chart)
    if not re.fullmatch("#?[0-9]{1,18}", text):
        raise WorkbenchError(f"expected an edge such as #12 or a node such as 1:3, not {text}")
    number = int(text.lstrip("#"))
    if not 1 <= number <= len(chart):
        raise WorkbenchError(
            f"there is no edge #{number}: the chart has {counted(len(chart), 'edge')}"
        )
    return chart[number - 1]


def item(session: Session, text: str) -> Item:
    """Any reference to a structure. A number or a name may be followed by `.PATH`."""
    if numbered := _NUMBERED.fullmatch(text):
        start, path = numbered.groups("")
        value = (_node(session, start) if ":" in start else reading(session, start)).structure
        return Item(start, value).at(path)
    if os.path.isfile(split_reference(file(text))[0]):  # noqa: PTH113 (any text will do)
        return Item(text, read_structure(file(text))[0], file(text))
    if re.fullmatch(r"\S+\.(xml|json|sgml?|tdl|tfs)(#\S*)?", text):
        raise WorkbenchError(f"there is no file {split_reference(text)[0]}")
    if session.loaded and (named := _NAMED.fullmatch(text)):
        return _named(session, named[1]).at(named[2] or "")
    if not isinstance(session.loaded, Grammar):
        return Item(text, description_to_structure(read_description(text, ListNames())))
    settings = session.grammar.settings
    description = read_description(text, settings.lists, settings.top_type)
    return Item(text, expand(session.grammar, description))


def focus(session: Session) -> Value:
    """Where a bare path starts: the structure that was shown last, or else the first reading."""
    return session.focus or reading(session, "1").structure


def is_feature(session: Session, name: str) -> bool:
    """Whether a bare name starts a path. In lower case, it may rather be a type or an entry."""
    if not isinstance(session.loaded, Grammar):
        return session.focus is not None and name in features_of(session.focus)
    catalog = session.catalog
    if name in catalog.features:
        return True
    is_defined = name.lower() in session.hierarchy or catalog.definitions(name, *INSTANCES)
    return name.upper() in catalog.features and not is_defined


def number(text: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", text):
        raise WorkbenchError(f"expected a whole number, not {text}")
    return int(text)


def file(text: str) -> str:
    """A path, in which `~` is the home folder."""
    return os.path.expanduser(text)  # noqa: PTH111 (Path raises for an unknown user)


def definition(session: Session, name: str) -> tuple[str, bool]:
    """A name as the grammar spells it, and whether it is to be taken as a type."""
    catalog, types = session.catalog, session.hierarchy.numbers
    name = known_name("type, rule or entry", name, {*types, *catalog.names(*INSTANCES)})
    # A label or a root is often named like a type, which is then the one meant.
    return name, name in types and not catalog.definitions(name, "entry", *RULES)


def _named(session: Session, name: str) -> Item:
    if not isinstance(session.loaded, Grammar):
        return Item(name, session.network.type_structure(name))
    name, is_type = definition(session, name)
    grammar = session.grammar
    return Item(name, grammar.type_structure(name) if is_type else grammar.instance_structure(name))


def _node(session: Session, text: str) -> Tree:
    number, _, place = text.partition(":")
    nodes = list(reading(session, number).tree.walk())
    if not 1 <= int(place) <= len(nodes):
        raise WorkbenchError(
            f"there is no node {text}: that tree has {counted(len(nodes), 'node')}"
        )
    return nodes[int(place) - 1]


def _edge_of(tree: Tree, chart: list[Edge]) -> Edge:
    built: dict[tuple[object, ...], list[int]] = {}
    for each in chart:
        for name, daughters in each.expansions:
            built.setdefault((name, daughters, each.start, each.end), []).append(each.number)
    numbers: dict[Tree, int] = {}
    for node in reversed(list(tree.walk())):
        daughters = tuple(numbers[daughter] for daughter in node.daughters)
        span = (node.start, node.end) if node.start < node.end else (0, 0)
        if (node.name, daughters, *span) not in built:
            raise WorkbenchError("this node is packed into another edge; choose one from :chart")
        numbers[node] = built[node.name, daughters, *span][0]
    return chart[numbers[tree] - 1]
