"""Why structures don't unify, or are not valid."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from workbench.errors import WorkbenchError
from workbench.model.source import Fault, Source
from workbench.model.values import Value

ValuePath = tuple[str | int, ...]
"""Features, and the positions of members, counting from 1."""


class Violation(NamedTuple):
    """One fault in a structure, in its file, or in its declarations."""

    message: str
    source: Source | None = None
    severity: Literal["error", "warning"] = "error"
    path: ValuePath | None = None
    """Where in the structure; None if the fault is not in a structure."""
    values: tuple[Value, ...] = ()
    """The two values that clash, if any do."""
    declaration: str | None = None
    """The declaration that is broken, such as "the range of case in noun"."""
    declaration_source: Source | None = None

    def __str__(self) -> str:
        return str(Fault(self.describe(), self.source, self.severity))

    def describe(self) -> str:
        """The path, the message and where the declaration is."""
        path = f"at {'.'.join(map(str, self.path))}: " if self.path else ""
        declared = f" (declared at {self.declaration_source})" if self.declaration_source else ""
        return f"{path}{self.message}{declared}"


class UnificationError(WorkbenchError):
    """Two structures have no unifier, or one has no valid extension."""

    def __init__(self, violations: Iterable[Violation]) -> None:
        self.violations = tuple(violations)
        super().__init__("\n".join(violation.describe() for violation in self.violations))
        self.args = (self.violations,)
