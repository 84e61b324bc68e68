"""Numbers as TEI spells them: decimals, doubles and fractions, all read exactly."""

from __future__ import annotations

import re
from fractions import Fraction

# The lengths are bounded because `1e999999999` would take minutes to become a fraction.
_DECIMAL = re.compile(r"[+-]?([0-9]{1,2000}\.?[0-9]{0,2000}|\.[0-9]{1,2000})([eE][+-]?[0-9]{1,3})?")
_FRACTION = re.compile(r"(-?[0-9]{1,4000})/(-?[0-9]{1,4000})")
_MAX_PLACES = 20


def read_number(text: str) -> Fraction:
    """Raises ValueError for anything but a finite number."""
    if len(text) <= 2000 and _DECIMAL.fullmatch(text):
        return Fraction(text)
    if (fraction := _FRACTION.fullmatch(text)) and int(fraction[2]):
        return Fraction(int(fraction[1]), int(fraction[2]))
    raise ValueError(f"{text[:40]!r} is not a finite number")


def write_number(number: Fraction) -> str:
    """A decimal where a short one is exact, else a fraction."""
    scaled = abs(number) * 10**_MAX_PLACES
    if number.denominator == 1 or scaled.denominator != 1:
        return str(number)
    whole, places = divmod(scaled.numerator, 10**_MAX_PLACES)
    return f"{'-' if number < 0 else ''}{whole}.{places:0{_MAX_PLACES}}".rstrip("0")
