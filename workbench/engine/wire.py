"""Requests and replies as the text that passes between Python and a child process.

Neither direction recurses, so lists can be nested to any depth that Prolog accepts.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Any

_QUOTED = {ord("'"): r"\'", ord("\\"): r"\\"} | {code: f"\\x{code:x}\\" for code in range(32)}
_TOKEN = re.compile(r'[\[\]]|"[^"\\]*(?:\\.[^"\\]*)*"|[^,\[\]"\s]+')
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))")
_NAMED_ESCAPES = dict(zip("abfnrtve", "\a\b\f\n\r\t\v\x1b", strict=True))
_LONGEST_PLAIN_INTEGER = 600  # Python can refuse to convert longer ones to or from decimal.


def write_request(request: list[Any]) -> bytes:
    """Write nested lists and tuples of numbers and strings as one Prolog clause."""
    parts = ["["]
    unfinished: list[tuple[Iterator[Any], str]] = [(iter(request), "]")]
    while unfinished:
        for item in unfinished[-1][0]:
            if isinstance(item, str):
                parts.append(_atom(item))
            elif type(item) is int:
                parts.append(str(item) if item.bit_length() < 64 else hex(item))
            elif isinstance(item, list | tuple):
                opening, closing = ("[", "]") if isinstance(item, list) else ("-(", ")")
                parts.append(opening)
                unfinished.append((iter(item), closing))
                break
            elif isinstance(item, float):
                parts.append(_float(item))
            else:
                raise TypeError(f"a {type(item).__name__} cannot be sent to Prolog")
            parts.append(",")
        else:
            if parts[-1] == ",":
                parts.pop()
            parts += unfinished.pop()[1], ","
    parts[-1] = ".\n"
    return "".join(parts).encode()


def read_reply(line: bytes) -> list[Any]:
    """Read a Prolog list of numbers, strings and further lists."""
    current: list[Any] = []
    enclosing: list[list[Any]] = []
    for token in _TOKEN.findall(line.decode()):
        if token == "[":
            enclosing.append(current)
            current = []
        elif token == "]":
            enclosing[-1].append(current)
            current = enclosing.pop()
        elif token[0] == '"':
            current.append(_ESCAPE.sub(_unescape, token[1:-1]) if "\\" in token else token[1:-1])
        elif "." in token:
            current.append(float(re.sub(r"1\.\d+(?=Inf|NaN)", "", token)))
        else:
            current.append(int(token if len(token) < _LONGEST_PLAIN_INTEGER else Decimal(token)))
    return list(current[0])


@lru_cache(maxsize=1 << 12)
def _atom(text: str) -> str:
    return f"'{text.translate(_QUOTED)}'"


def _float(number: float) -> str:
    if math.isnan(number):
        return "1.5NaN"
    if math.isinf(number):
        return "1.0Inf" if number > 0 else "-1.0Inf"
    return f"{number:.17e}"


def _unescape(match: re.Match[str]) -> str:
    if match[3] is None:
        return chr(int(match[1] or match[2], 16))
    return _NAMED_ESCAPES.get(match[3], match[3])
