"""Limits on the work for one sentence, and what to say when one is reached."""

from dataclasses import dataclass

from workbench.errors import LimitError, WorkbenchError


@dataclass(frozen=True, kw_only=True)
class Limits:
    """How much one sentence may take."""

    tokens: int = 500
    edges: int = 500_000
    seconds: float = 60
    megabytes: int = 1500

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not value > 0:
                raise WorkbenchError(f"the limit on {name} must be above 0, not {value}")


def limit_error(kind: str, rule: str, limits: Limits) -> LimitError:
    """The error for a signal from limits.pl, which blames `rule` unless that is empty."""
    if kind == "chain":
        culprit = f"rule {rule}" if rule else "a rule"
        return LimitError(f"{culprit} applies to its own result without end")
    if kind in ("constraint", "endless_constraint"):
        place = f" in rule {rule}" if rule else ""
        return LimitError(f"a type constraint, such as a list append, unfolds without end{place}")
    reached = {
        "edges": f"the limit of {limits.edges:,} edges",
        "time": f"the time limit of {limits.seconds:g} s",
        "memory": f"the memory limit of {limits.megabytes:,} MB",
    }[kind]
    blame = f"; the likeliest cause is rule {rule}" if rule else ""
    return LimitError(f"{reached} was reached{blame}")
