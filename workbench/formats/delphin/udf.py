"""Derivations in UDF, the format of [incr tsdb()] profiles."""

from __future__ import annotations

import re
from itertools import count

from workbench.formats.quoting import quote
from workbench.model.parses import Derivation

_NOT_IN_NAME = re.compile(r'[\s()"@^]')


def write_derivation(derivation: Derivation) -> str:
    """One line, in which nodes are numbered from the top down and all scores are 0."""
    parts: list[str] = []
    numbers = count(1)
    pending: list[Derivation | None] = [derivation]
    while pending:
        node = pending.pop()
        if node is None:
            parts.append(")")
            continue
        name = _NOT_IN_NAME.sub("_", node.name) or "_"
        parts.append(f" ({next(numbers)} {name} 0 {node.start} {node.end}")
        if not node.daughters:
            parts.append(f" ({quote(' '.join(node.words))})")
        pending += [None, *reversed(node.daughters)]
    return "".join(parts).lstrip()
