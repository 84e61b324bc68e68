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

    def source(self, offset: int) -> Source:
        if offset >= self._offset:
            self._line += self._text.count("\n", self._offset, offset)
        else:
            self._line -= self._text.count("\n", offset, self._offset)
        self._offset = offset
        return Source(self._file, self._line, offset - self._text.rfind("\n", 0, offset))
