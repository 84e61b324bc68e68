"""Listing the faults of whatever can be loaded: a grammar or a TFS network."""

from __future__ import annotations

from typing import NamedTuple

from workbench.api.grammar import check_grammar
from workbench.api.networks import check_network, is_network
from workbench.files import FilePath
from workbench.model.source import Fault
from workbench.wording import counted


class CheckReport(NamedTuple):
    """The errors and warnings that compiling has found."""

    faults: list[Fault]

    @property
    def errors(self) -> int:
        return sum(fault.severity == "error" for fault in self.faults)

    def lines(self) -> list[str]:
        """Each fault, and then how many there are."""
        warnings = len(self.faults) - self.errors
        summary = f"{counted(self.errors, 'error')}, {counted(warnings, 'warning')}"
        return [*map(str, self.faults), summary]


def check(name_or_path: FilePath) -> CheckReport:
    """Compile the files as they are now."""
    find_faults = check_network if is_network(name_or_path) else check_grammar
    return CheckReport(find_faults(name_or_path))
