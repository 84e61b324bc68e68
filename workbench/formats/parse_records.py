"""What is kept of a parse: the plain facts that JSON lines and profiles hold."""

from __future__ import annotations

import json
import time
from typing import Any, NamedTuple

# JSON allows these in a string, but many programs would end the line there.
_LINE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


class Result(NamedTuple):
    """One reading, as UDF and SimpleMRS."""

    derivation: str
    mrs: str | None


class ParseRecord(NamedTuple):
    """`readings` counts them all, or is None if parsing did not finish."""

    input: str
    readings: int | None
    error: str | None
    ms: float
    results: tuple[Result, ...]


def record_parse(parse: Any) -> ParseRecord:
    started = time.process_time()  # Readings are unpacked only now, and that counts too.
    results = tuple(Result(reading.udf, reading.mrs) for reading in parse.readings)
    milliseconds = parse.milliseconds + (time.process_time() - started) * 1000
    return ParseRecord(parse.text, parse.count, parse.error, round(milliseconds, 2), results)


def write_json_line(record: ParseRecord) -> str:
    fields = record._asdict() | {"results": [result._asdict() for result in record.results]}
    line = json.dumps(fields, ensure_ascii=False)
    return (line if line.isascii() else line.translate(_LINE_BREAKS)) + "\n"
