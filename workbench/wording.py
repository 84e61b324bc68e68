"""Turns of phrase that the messages of every layer share."""

from __future__ import annotations

from collections.abc import Callable, Iterable


def counted(number: int, noun: str) -> str:
    """Such as `1 edge`, `1,200 edges` and `2 clashes`."""
    ending = "" if number == 1 else "es" if noun.endswith(("s", "sh")) else "s"
    return f"{number:,} {noun}{ending}"


def did_you_mean(
    name: str, known: Iterable[str], *, likeness: float = 0.7, spell: Callable[[str], str] = str
) -> str:
    """The end of a message about an unknown name; empty if no known one is like it."""
    from difflib import get_close_matches

    close = get_close_matches(name, known, n=1, cutoff=likeness)
    return f"; did you mean {spell(close[0])}?" if close else ""
