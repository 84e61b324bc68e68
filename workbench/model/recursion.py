"""Recursion without Python's stack, for graphs that are thousands of levels deep.

Write the function as a generator that says `result = yield function(...)` where it would
call itself, and start it with `run`.
"""

from collections.abc import Generator
from typing import Any, TypeVar, cast

Result = TypeVar("Result")
Recursive = Generator[Any, Any, Result]


def run(call: Recursive[Result]) -> Result:
    """What a recursive generator returns."""
    calls: list[Recursive[Any]] = [call]
    result = None
    while calls:
        try:
            calls.append(calls[-1].send(result))
            result = None
        except StopIteration as finished:
            calls.pop()
            result = finished.value
    return cast(Result, result)
