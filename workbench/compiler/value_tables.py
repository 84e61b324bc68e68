"""Values as flat tables, which is how they pass to and from prolog/values/value_tables.pl.

A row is a kind, some data, and the numbers of the rows that are its parts, counting from 1.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from workbench.errors import WorkbenchError
from workbench.model import scalars
from workbench.model.values import (
    Alternation,
    Collection,
    Comparison,
    Conjunction,
    Default,
    Merge,
    Negation,
    Numeric,
    String,
    Structure,
    Unspecified,
    Value,
    postorder,
    relink,
    shared_nodes,
)

Row = tuple[str, tuple[Any, ...], tuple[int, ...]]

_OPERATORS = {Alternation: "alternation", Conjunction: "conjunction", Negation: "negation"}


class Table(NamedTuple):
    """Values as hashable rows, with types by name. Equal tables stand for equal values."""

    roots: tuple[int, ...]
    rows: tuple[Row, ...]

    def names(self) -> list[tuple[Any, ...]]:
        """The type and the features of each structure."""
        return [data for kind, data, _ in self.rows if kind == "structure"]

    def request(self, type_numbers: Mapping[str | None, int]) -> tuple[object, ...]:
        """The table as Prolog takes it."""
        rows = [
            (
                kind,
                [type_numbers[data[0]], *data[1:]] if kind == "structure" else _lists(data),
                list(parts),
            )
            for kind, data, parts in self.rows
        ]
        return list(self.roots), rows


def _lists(data: tuple[Any, ...]) -> list[Any]:
    return [list(item) if isinstance(item, tuple) else item for item in data]


def tabulate(*values: Value) -> Table:
    """One table for values in normal form. No node is shared between two of them there."""
    graphs = [(postorder(value), shared_nodes(value)) for value in values]
    rows: list[Row] = [("tag", (), ())] * sum(len(shared) for _, shared in graphs)
    roots = []
    tags = 0
    for order, shared in graphs:
        numbers = {}
        for node in order if shared else ():
            if node in shared:
                numbers[node] = tags = tags + 1
        for node in order:
            kind, data, parts = _row(node)
            rows.append((kind, data, tuple([numbers[part] for part in parts])))
            if node in shared:
                rows[numbers[node] - 1] = ("tag", (), (len(rows),))
            else:
                numbers[node] = len(rows)
        roots.append(numbers[order[-1]])
    return Table(tuple(roots), tuple(rows))


def _row(node: Value) -> tuple[str, tuple[Any, ...], Sequence[Value]]:
    if single := scalars.constant(node):
        kind, content = single
        if kind == "number":
            return kind, content.as_integer_ratio(), ()
        return kind, () if content is None else (int(content) if kind == "binary" else content,), ()
    if scalars.is_unspecified(node):
        return "any", (), ()
    match node:
        case Structure():
            return "structure", (node.type, *node.features), list(node.parts())
        case Numeric():
            low, high = _end(node.low, node.excludes_low), _end(node.high, node.excludes_high)
            return "numbers", (low, high, int(node.integral)), ()
        case Collection():
            return "collection", (node.organization,), node.members
        case Merge():
            return "merge", (node.organization,), node.operands
        case Comparison(relation="exactly", reference=Structure() as structure):
            return "exactly", (), [structure]
        case Comparison(relation="contains", reference=Collection() as part):
            return "contains", (part.organization,), part.members
        case Comparison(reference=String(text=text)) if scalars.is_scalar_comparison(node):
            return "text", (node.relation, text), ()
        case Comparison(reference=Numeric(low=Fraction() as first, high=Fraction() as last)) if (
            scalars.is_scalar_comparison(node)
        ):
            return "ends", (node.relation, first.as_integer_ratio(), last.as_integer_ratio()), ()
        case Comparison():
            raise WorkbenchError(f"nothing can be compared as {node!r}", node.source)
        case Default():
            return "default", (), ()
    return _OPERATORS[type(node)], (), list(node.parts())


def _end(number: Fraction | None, is_excluded: bool) -> tuple[int, ...]:
    return () if number is None else (int(is_excluded), *number.as_integer_ratio())


def read_table(table: Sequence[Any], type_name: Callable[[int], str | None]) -> list[Value]:
    """The roots of a table that Prolog has replied."""
    roots, rows = table
    # Until all nodes exist, a part is a stand-in that knows its row.
    stand_ins = [Value() for _ in rows]
    values = [
        _node(kind, data, [stand_ins[number - 1] for number in parts], type_name)
        for kind, data, parts in rows
    ]
    made = dict(zip(stand_ins, values, strict=True))
    for value in values:
        is_wrapped = isinstance(value, Comparison) and value.relation != "exactly"
        relink(next(iter(value.parts())) if is_wrapped else value, made.__getitem__)
    return [values[number - 1] for number in roots]


def _node(
    kind: str, data: list[Any], parts: list[Value], type_name: Callable[[int], str | None]
) -> Value:
    match kind:
        case "structure":
            return Structure(type_name(data[0]), dict(zip(data[1:], parts, strict=True)))
        case "symbol" | "string" | "binary":
            return scalars.constant_value(kind, data[0])
        case "number":
            return scalars.constant_value(kind, Fraction(*data))
        case "absent":
            return scalars.constant_value(kind, None)
        case "numbers":
            low, high = (Fraction(*end[1:]) if end else None for end in data[:2])
            return Numeric(low, high, bool(data[2]), data[0][:1] == [1], data[1][:1] == [1])
        case "text":
            return Comparison(data[0], String(data[1]))
        case "ends":
            return Comparison(data[0], Numeric(Fraction(*data[1]), Fraction(*data[2])))
        case "collection":
            return Collection(data[0], parts)
        case "merge":
            return Merge(data[0], parts)
        case "contains":
            return Comparison("contains", Collection(data[0], parts))
        case "exactly":
            return Comparison("exactly", parts[0])
        case "alternation":
            return Alternation(parts)
        case "conjunction":
            return Conjunction(parts)
        case "negation":
            return Negation(parts[0])
        case "default":
            return Default()
    return Unspecified()
