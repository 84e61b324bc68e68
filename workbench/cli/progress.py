"""A progress bar on standard error, for a long run that someone is watching."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")

_QUIET_SECONDS = 1


def with_progress(items: Iterable[Item], count: Callable[[], int | None]) -> Iterator[Item]:
    """Pass the items on. The caller may print between them without disturbing the bar."""
    if not sys.stderr.isatty():
        yield from items
        return
    from tqdm import tqdm

    shares_terminal = sys.stdout.isatty()
    with tqdm(total=count(), unit=" sentences", leave=False, delay=_QUIET_SECONDS) as bar:
        is_shown = False
        for item in items:
            if is_shown and shares_terminal:
                bar.clear()
            yield item
            is_shown = bool(bar.update()) or is_shown
            if is_shown and shares_terminal:
                bar.refresh()
