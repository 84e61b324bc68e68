"""Running a program and noting what it cost."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float
    output: str
    messages: str


def measure(command, lines=(), cwd=None, environment=None):
    """Run a command with `lines` as its input. Files, not pipes, keep this process idle."""
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8") as given,
        tempfile.TemporaryFile("w+", encoding="utf-8") as output,
        tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as messages,
    ):
        given.writelines(f"{line}\n" for line in lines)
        given.seek(0)
        start = time.perf_counter()
        process = subprocess.Popen(
            command,
            stdin=given,
            stdout=output,
            stderr=messages,
            cwd=cwd,
            env={**os.environ, **(environment or {})},
        )
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        messages.seek(0)
        said = messages.read()
        # Status 1 is the workbench's "no", but also Python's crash.
        if process.returncode not in (0, 1) or "Traceback (most recent call last)" in said:
            sys.exit(f"{command} ended with status {process.returncode}:\n{said}")
        megabytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
        cpu = usage.ru_utime + usage.ru_stime
        return Cost(wall, cpu, megabytes, output.read(), said)


def typical(run, times=5):
    """The cost of the run with the median wall time, out of an odd number."""
    return statistics.median_low(run() for _ in range(times))


def workbench(*arguments):
    return [str(Path(sys.executable).with_name("workbench")), *map(str, arguments)]
