"""The limits that environment variables adjust. docs/limits.md describes each."""

import os
import sys
from typing import NamedTuple

from workbench.errors import WorkbenchError


class Limit(NamedTuple):
    """A bound on what input may cost."""

    variable: str
    default: int

    @property
    def value(self) -> int:
        setting = os.environ.get(self.variable)
        if not setting:
            return self.default
        if not (setting.isdecimal() and len(setting) <= _MOST_DIGITS):
            wanted = f"a whole number of up to {_MOST_DIGITS} digits"
            raise WorkbenchError(f"{self.variable} must be {wanted}, not {setting!r}")
        return int(setting)

    def refusal(self, cause: str) -> str:
        """The message for input past the limit, whose value takes the place of `{}` in `cause`."""
        return f"{cause.replace('{}', f'{self.value:,}', 1)}; {self.variable} raises the limit"


COPIES = Limit("WORKBENCH_MAX_COPIES", 300_000)
ENTITY_CHARACTERS = Limit("WORKBENCH_MAX_ENTITY_CHARACTERS", 10_000_000)
FILE_MEGABYTES = Limit("WORKBENCH_MAX_FILE_MB", 256)
GLB_TYPES = Limit("WORKBENCH_MAX_GLB_TYPES", 50_000)
MACRO_NODES = Limit("WORKBENCH_MAX_MACRO_NODES", 1_000_000)
NESTING = Limit("WORKBENCH_MAX_NESTING", 250)
PATH_LENGTH = Limit("WORKBENCH_MAX_PATH_LENGTH", 2000)
SUBSUMPTION_STEPS = Limit("WORKBENCH_MAX_SUBSUMPTION_STEPS", 500_000)
UNIFICATION_STEPS = Limit("WORKBENCH_MAX_UNIFICATION_STEPS", 30_000_000)
WORD_ANALYSES = Limit("WORKBENCH_MAX_WORD_ANALYSES", 50_000)

_MOST_DIGITS = 15  # Prolog counts inferences in 64 bits.
_CALLS_PER_LEVEL = 4
_OTHER_CALLS = 500
_MOST_CALLS = 1 << 30


def allow_nesting() -> int:
    """The limit on nesting, after making sure that Python lets a reader recurse that deep."""
    levels = NESTING.value
    calls = min(_CALLS_PER_LEVEL * levels + _OTHER_CALLS, _MOST_CALLS)
    if sys.getrecursionlimit() < calls:
        sys.setrecursionlimit(calls)
    return levels
