"""Lines and columns for readers that work with offsets."""

from __future__ import annotations

from workbench.model.source import Source


class Positions:
    """Counts lines from the last offset asked for, so a pass over a file is linear."""

    def __init__(self, text: str, file: str) -> None:
        self._text = text
        self._file = file
        self._offset = 0
        self._line = 1
        self._last_break = -1

    def source(self, offset: int) -> Source:
        start, end = sorted((self._offset, offset))
        if breaks := self._text.count("\n", start, end):
            self._line += breaks if offset == end else -breaks
            self._last_break = self._text.rfind("\n", 0, offset)
        self._offset = offset
        return Source(self._file, self._line, offset - self._last_break)


def space_hint(text: str, source: Source) -> str:
    """What to add to a syntax error in a notation that takes no no-break space for a space."""
    line = "".join(text.split("\n")[(source.line or 1) - 1 : source.line])
    return "; this line has a no-break space" if "\N{NO-BREAK SPACE}" in line else ""
