"""Comparing a range of numbers with another end by end, as TEI P4 does.

Here a range is a value of its own, and not the set of its numbers: 4..8 is at most 5..10,
although 8 is not. A single number is the range from itself to itself.
"""

from __future__ import annotations

import operator
from fractions import Fraction
from math import inf

from workbench.model.values import (
    Alternation,
    Comparison,
    Conjunction,
    Negation,
    Numeric,
    Value,
    nodes,
)

ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def relates(actual: Numeric, relation: str, given: Numeric) -> bool:
    if relation == "!=":
        return _ends(actual) != _ends(given)
    return all(map(ORDERINGS[relation], _ends(actual), _ends(given)))


def _ends(numbers: Numeric) -> tuple[Fraction | float, Fraction | float]:
    low, high = numbers.low, numbers.high
    return -inf if low is None else low, inf if high is None else high


def compared_ranges(scalar: Value) -> list[Numeric]:
    """The ranges that a scalar is compared with."""
    references = (part.reference for part in nodes(scalar) if isinstance(part, Comparison))
    return [reference for reference in references if isinstance(reference, Numeric)]


def decided_for(scalar: Value, actual: Value) -> Value:
    """The scalar with each comparison of ranges replaced by its outcome, if `actual` is a range."""
    if not isinstance(actual, Numeric):
        return scalar
    match scalar:
        case Comparison(relation, Numeric() as given):
            return actual if relates(actual, relation, given) else Alternation([])
        case Alternation(options):
            return Alternation([decided_for(option, actual) for option in options])
        case Conjunction(conjuncts):
            return Conjunction([decided_for(conjunct, actual) for conjunct in conjuncts])
        case Negation(negated):
            return Negation(decided_for(negated, actual))
    return scalar
