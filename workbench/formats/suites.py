"""Test suites as text: a sentence a line, with `*` before those that must not parse."""

from __future__ import annotations

import os
from typing import NamedTuple

from workbench.files import FilePath, read_text
from workbench.model.source import Source

_COMMENT_MARKS = (";", "#")


class SuiteItem(NamedTuple):
    """A sentence and what is expected of it. None means that the suite does not say."""

    text: str
    source: Source
    is_grammatical: bool | None
    readings: int | None = None
    mrs: tuple[str, ...] = ()
    identifier: int | None = None
    """The item's `i-id`, if it comes from a profile."""

    @property
    def has_expectation(self) -> bool:
        return self.readings is not None or self.is_grammatical is not None


def read_text_suite(path: FilePath, encoding: str | None = None) -> list[SuiteItem]:
    """Read the items. Blank lines, and comments that begin with `;` or `#`, are skipped."""
    items = []
    for number, line in enumerate(map(str.strip, read_text(path, encoding).split("\n")), 1):
        if line and not line.startswith(_COMMENT_MARKS):
            text = line.removeprefix("*").lstrip()
            items.append(SuiteItem(text, Source(os.fspath(path), number), text == line))
    return items
