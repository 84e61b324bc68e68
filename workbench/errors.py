"""The errors and warnings that Workbench raises."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from workbench.model.source import Fault, Source


class WorkbenchError(Exception):
    """Bad input or a request that can't be met; the base of all our errors."""

    def __init__(self, message: str, source: Source | None = None) -> None:
        super().__init__(message, source)
        self.message = message
        self.source = source

    def __str__(self) -> str:
        return f"{self.source}: {self.message}" if self.source else self.message


class GrammarError(WorkbenchError):
    """A grammar that can't be used, with every fault found in it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__("\n".join(map(str, self.faults)))
        self.args = (self.faults,)


class LimitError(WorkbenchError):
    """A limit on size, time or memory was reached."""


class EngineError(WorkbenchError):
    """SWI-Prolog is missing, has died or has misbehaved."""


class WorkbenchWarning(UserWarning):
    """Input that strays but can still be used."""


def raise_first_error(faults: Iterable[Fault]) -> None:
    """Raise a `WorkbenchError` unless all the faults are warnings."""
    for fault in faults:
        if fault.severity == "error":
            raise WorkbenchError(fault.message, fault.source)


def warn(faults: Iterable[Fault]) -> None:
    """Issue each fault as a `WorkbenchWarning`."""
    for fault in faults:
        warnings.warn(str(fault._replace(severity="warning")), WorkbenchWarning, stacklevel=3)
