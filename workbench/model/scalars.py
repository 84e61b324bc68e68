"""Scalars: symbols, strings, binaries and numbers, with their ranges and Boolean combinations.

A scalar stands for a set of constants. Finitely many witnesses tell any two such sets
apart: the constants that are mentioned, and one from each gap between them.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Container, Iterable, Iterator
from fractions import Fraction
from itertools import groupby, pairwise
from math import ceil, floor
from typing import Any

from workbench.model.ranges import ORDERINGS, compared_ranges, decided_for, relates
from workbench.model.values import (
    Absent,
    Alternation,
    Binary,
    Comparison,
    Conjunction,
    Negation,
    Numeric,
    String,
    Structure,
    Symbol,
    Unspecified,
    Value,
    nodes,
)

Constant = tuple[str, Any]
"""A kind and its content, such as `("symbol", "plural")`."""

ABSENT: Constant = ("absent", None)
OTHER: Constant = ("other", None)
"""Stands for structures and collections, and for every symbol that nobody mentions."""

_MAX_NESTING = 40
_MAX_INTEGERS = 64
_STRING_TESTS: dict[str, Callable[[str, str], bool]] = {
    "contains": operator.contains,
    **ORDERINGS,
}


class Complex(Value):
    """A structure or a collection, as a scalar sees it: the constant `OTHER`."""

    __slots__ = ()


def constant(value: Value) -> Constant | None:
    """The one constant that a value is written as, if it is."""
    match value:
        case Symbol():
            return "symbol", value.name
        case String():
            return "string", value.text
        case Binary():
            return "binary", value.truth
        case Absent():
            return ABSENT
        case Complex():
            return OTHER
        case Numeric(low=low) if low is not None and low == value.high and _holds(value, low):
            return "number", low
    return None


def constant_value(kind: str, content: Any) -> Value:
    """The inverse of `constant`."""
    match kind:
        case "symbol":
            return Symbol(content)
        case "string":
            return String(content)
        case "binary":
            return Binary(bool(content))
        case "number":
            return Numeric(content, content)
    return Absent()


def is_unspecified(value: Value) -> bool:
    if isinstance(value, Structure):
        return value.type is None and not value.features
    return isinstance(value, Unspecified)


def is_scalar(value: Value, shared: Container[Value], nesting: int = 0) -> bool:
    """Whether a value is a scalar, none of whose parts is shared."""
    match value:
        case Symbol() | String() | Binary() | Numeric() | Absent():
            return True
        case Comparison():
            return is_scalar_comparison(value) and value.reference not in shared
        case Alternation() | Conjunction() | Negation():
            return nesting < _MAX_NESTING and all(
                part not in shared and is_scalar(part, shared, nesting + 1)
                for part in value.parts()
            )
    return is_unspecified(value)


def is_scalar_comparison(comparison: Comparison) -> bool:
    if isinstance(comparison.reference, Numeric):
        return comparison.relation == "!=" or comparison.relation in ORDERINGS
    return isinstance(comparison.reference, String) and comparison.relation in _STRING_TESTS


def admits(scalar: Value, candidate: Constant) -> bool:
    """Whether a constant is among those that a scalar stands for."""
    kind, content = candidate
    match scalar:
        case Alternation():
            return any(admits(option, candidate) for option in scalar.options)
        case Conjunction():
            return all(admits(conjunct, candidate) for conjunct in scalar.conjuncts)
        case Negation():
            return candidate != ABSENT and not admits(scalar.negated, candidate)
        case Numeric():
            return kind == "number" and _holds(scalar, content)
        case Comparison(reference=String(text=text)):
            return kind == "string" and _STRING_TESTS[scalar.relation](content, text)
        case Comparison(relation, Numeric() as given):
            return kind == "number" and relates(Numeric(content, content), relation, given)
        case Unspecified() | Structure():
            return candidate != ABSENT
    return constant(scalar) == candidate


def includes(general: Value, specific: Value) -> bool:
    """Whether one scalar admits all that another does."""
    if single := constant(specific):
        return admits(general, single)
    if (listed := _listed(specific)) and (allowed := _listed(general)):
        return listed <= allowed
    # A range that `general` is compared with is a further witness, as a value of its own.
    compared = compared_ranges(general) if compared_ranges(specific) else []
    return _covers(general, specific) and all(
        _covers(general, given) for given in compared if _covers(specific, given)
    )


def _covers(general: Value, specific: Value) -> bool:
    general = decided_for(general, specific)
    candidates = _witnesses([general, specific])
    return all(admits(general, found) for found in candidates if admits(specific, found))


def overlap(one: Value, other: Value) -> bool:
    """Whether two scalars have a constant in common."""
    single = constant(one) or constant(other)
    candidates = [single] if single else _witnesses([one, other])
    return any(admits(one, found) and admits(other, found) for found in candidates)


def simplify(scalar: Value) -> Value | None:
    """The one way to write a scalar's set, apart from order; None if there is no plainer way."""
    if constant(scalar) or is_unspecified(scalar) or compared_ranges(scalar):
        return None
    if isinstance(scalar, Alternation):
        singles = [constant(option) for option in scalar.options]
        if all(single and single[0] != "number" for single in singles):
            return _either(list(dict(zip(singles, scalar.options, strict=True)).values()))
    is_open = admits(scalar, OTHER)
    listed = _list_members(scalar, lambda found: admits(scalar, found) != is_open)
    if listed is None:
        return None
    if is_open:
        listed = [Negation(_either(listed)) if listed else Unspecified()]
    return _either([*listed, Absent()] if admits(scalar, ABSENT) else listed)


def few_integers(value: Value) -> list[Value]:
    """The members of a short range of integers; none for any other value."""
    if not (isinstance(value, Numeric) and value.integral):
        return []
    if value.low is None or value.high is None or value.high - value.low > _MAX_INTEGERS:
        return []
    numbers = map(Fraction, range(ceil(value.low), floor(value.high) + 1))
    return [Numeric(number, number) for number in numbers if _holds(value, number)]


def _listed(scalar: Value) -> set[Constant | None]:
    """The constants of an alternation that has nothing else."""
    singles = set(map(constant, scalar.options)) if isinstance(scalar, Alternation) else set()
    return set() if None in singles else singles


def _either(options: list[Value]) -> Value:
    return options[0] if len(options) == 1 else Alternation(options)


def _holds(numbers: Numeric, number: Fraction) -> bool:
    low, high = numbers.low, numbers.high
    return (
        (low is None or low < number or (low == number and not numbers.excludes_low))
        and (high is None or number < high or (number == high and not numbers.excludes_high))
        and (number.denominator == 1 or not numbers.integral)
    )


def _witnesses(scalars: Iterable[Value]) -> Iterator[Constant]:
    parts = [part for scalar in scalars for part in nodes(scalar)]
    yield from (OTHER, ABSENT)
    yield from filter(None, map(constant, parts))
    for piece in _number_line(parts):
        yield from (("number", number) for number in _samples(piece))
    yield from (("string", text) for text in _unmentioned_strings(parts))


def _unmentioned_strings(parts: list[Value]) -> list[str]:
    """No XML text has a NUL, so adding one gives a new string that sorts next."""
    comparisons = [part for part in parts if isinstance(part, Comparison)]
    if not comparisons:
        return []
    texts = ["", *(part.text for part in parts if isinstance(part, String))]
    substrings = [
        part.reference.text
        for part in comparisons
        if part.relation == "contains" and isinstance(part.reference, String)
    ]
    endings = ["", *substrings, "\0".join(substrings)]
    endings += ["\0".join(other for other in substrings if other != one) for one in substrings]
    return ["", *(f"{text}\0{ending}" for text in texts for ending in endings)]


def _number_line(parts: list[Value]) -> list[Numeric]:
    """The numbers that are mentioned and the gaps around them, in order."""
    ranges = [part for part in parts if isinstance(part, Numeric)]
    ends = {end for part in ranges for end in (part.low, part.high) if end is not None}
    line: list[Numeric] = []
    for low, high in pairwise([None, *sorted(ends), None]) if ranges else ():
        line.append(Numeric(low, high, False, low is not None, high is not None))
        if high is not None:
            line.append(Numeric(high, high))
    return line


def _samples(piece: Numeric) -> list[Fraction]:
    """A fraction and an integer from a piece of the number line, where it has them."""
    low, high = piece.low, piece.high
    if low is not None and low == high:
        return [low]
    if low is None:
        low = (high or Fraction(0)) - 2
    integer = Fraction(floor(low) + 1)
    if high is not None and high <= integer:
        return [(low + high) / 2]
    return [(low + integer) / 2, integer]


def _list_members(scalar: Value, is_member: Callable[[Constant], bool]) -> list[Value] | None:
    """The members as constants and ranges, if they can be so listed."""
    parts = list(nodes(scalar))
    if any(is_member(("string", text)) for text in _unmentioned_strings(parts)):
        return None
    numbers = _list_numbers(_number_line(parts), lambda number: is_member(("number", number)))
    if numbers is None:
        return None
    written = {single: part for part in parts if (single := constant(part))}
    return numbers + [
        part
        for single, part in written.items()
        if single[0] not in ("number", "absent") and is_member(single)
    ]


def _list_numbers(line: list[Numeric], is_member: Callable[[Fraction], bool]) -> list[Value] | None:
    verdicts = {piece: {n: is_member(n) for n in _samples(piece)} for piece in line}
    if [True, False] in (list(verdict.values()) for verdict in verdicts.values()):
        return None  # fractions without the integers between them
    ranges = [
        _span(list(pieces))
        for is_full, pieces in groupby(line, lambda piece: all(verdicts[piece].values()))
        if is_full
    ]
    ranges = [span for span in ranges if not _is_integer(span)]
    integer_verdicts = [
        (piece, verdict and not any(_holds(span, number) for span in ranges))
        for piece in line
        for number, verdict in verdicts[piece].items()
        if number.denominator == 1
    ]
    for is_wanted, run in groupby(integer_verdicts, operator.itemgetter(1)):
        if is_wanted:
            ranges += _integers(_span([piece for piece, _ in run]))
    ranges.sort(key=lambda span: (span.low is not None, span.low or 0))
    return [*ranges]


def _span(pieces: list[Numeric]) -> Numeric:
    first, last = pieces[0], pieces[-1]
    return Numeric(first.low, last.high, False, first.excludes_low, last.excludes_high)


def _is_integer(span: Numeric) -> bool:
    return span.low is not None and span.low == span.high and span.low.denominator == 1


def _integers(span: Numeric) -> list[Numeric]:
    """The integers in a span: one or two by themselves, more as a range."""
    low, high = span.low, span.high
    if low is not None:
        low = Fraction(floor(low) + 1 if span.excludes_low else ceil(low))
    if high is not None:
        high = Fraction(ceil(high) - 1 if span.excludes_high else floor(high))
    if low is not None and high is not None and high - low < 2:
        return [Numeric(number, number) for number in sorted({low, high})]
    return [Numeric(low, high, integral=True)]
