"""Where a thing was written, and what is wrong there."""

from typing import Literal, NamedTuple


class Source(NamedTuple):
    """A position in a file; lines and columns count from 1."""

    file: str
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        return ":".join(str(part) for part in self if part is not None)


class Fault(NamedTuple):
    """One problem in the user's input."""

    message: str
    source: Source | None = None
    severity: Literal["error", "warning"] = "error"

    def __str__(self) -> str:
        place = f"{self.source}: " if self.source else ""
        return f"{place}{self.severity}: {self.message}"
