"""Variable property mappings, applied from the grammar outwards.

PyDelphin's `vpm` compares values in a SEM-I. Here they are the grammar's own types, so a
rule has to match by subsumption in the type hierarchy.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from workbench.errors import WorkbenchError
from workbench.model.grammar import TypeTest
from workbench.model.source import Source

_OPERATOR = re.compile(r"(<>|>>|<<|==|=>|<=|:)")
_ANY, _NONE = "*", "!"


class Rule(NamedTuple):
    """Values inside the grammar, and what they become."""

    inner: tuple[str, ...]
    outer: tuple[str, ...]
    needs_equality: bool = False


class Section(NamedTuple):
    """The rules that map some dotted paths in a variable to some properties."""

    paths: tuple[str, ...]
    properties: tuple[str, ...]
    rules: list[Rule]


class PropertyMapping(NamedTuple):
    """The rules for the sorts of variables, then the sections for their properties."""

    sorts: list[Rule]
    sections: list[Section]

    def sort(self, variable_type: str, subsumes: TypeTest) -> str | None:
        return next(_apply(self.sorts, [variable_type], variable_type, subsumes), None)

    def properties(
        self, variable_type: str, values: Mapping[str, str], subsumes: TypeTest
    ) -> dict[str, str]:
        found: dict[str, str] = {}
        for paths, properties, rules in self.sections:
            outer = _apply(rules, [values.get(path) for path in paths], variable_type, subsumes)
            found |= {name: value for name, value in zip(properties, outer, strict=False) if value}
        return found


def _apply(
    rules: list[Rule], values: Sequence[str | None], variable_type: str, subsumes: TypeTest
) -> Iterator[str | None]:
    """What the first rule that matches makes of the values."""

    def matches(pattern: str, value: str | None, needs_equality: bool) -> bool:
        if value is None:
            is_conditional = pattern.startswith("[")
            return subsumes(pattern[1:-1], variable_type) if is_conditional else pattern == _NONE
        return pattern in (_ANY, value) or (not needs_equality and subsumes(pattern, value))

    for inner, outer, needs_equality in rules:
        if all(matches(*pair, needs_equality) for pair in zip(inner, values, strict=True)):
            for position, result in enumerate(outer):
                if result == _ANY:
                    yield values[position] if position < len(values) else None
                else:
                    yield None if result == _NONE or result.startswith("[") else result
            return


def parse_vpm(text: str, file: str) -> PropertyMapping:
    """Reads a VPM, leaving out the rules that only work inwards."""
    mapping = PropertyMapping([], [])
    section = Section(("",), ("",), mapping.sorts)
    for number, line in enumerate(text.split("\n"), 1):
        parts = _OPERATOR.split(line.partition(";")[0].strip())
        if parts == [""]:
            continue
        if len(parts) != 3 or not all(parts):
            message = "expected `PATH : PROPERTY` or `type <> value`"
            raise WorkbenchError(message, Source(file, number))
        left, operator, right = parts
        if operator == ":":
            section = Section(tuple(left.upper().split()), tuple(right.upper().split()), [])
            mapping.sections.append(section)
            continue
        rule = Rule(tuple(left.lower().split()), tuple(right.split()), "=" in operator)
        expected = len(section.paths), len(section.properties)
        if (len(rule.inner), len(rule.outer)) != expected:
            message = "expected {} value(s) on the left and {} on the right".format(*expected)
            raise WorkbenchError(message, Source(file, number))
        if operator not in ("<<", "<="):
            section.rules.append(rule)
    return mapping
