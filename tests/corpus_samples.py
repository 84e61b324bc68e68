"""A small ambiguous grammar, and tasks that other processes can import."""

import os
import signal
import warnings

from workbench.engine import bridge
from workbench.errors import WorkbenchError, WorkbenchWarning

GRAMMAR = """\
% start S
S -> NP[NUM=?n] V[NUM=?n]
NP[NUM=pl] -> NP 'and' NP
NP[NUM=sg] -> 'Kim' | 'Zoë'
V[NUM=sg] -> 'sleeps'
V[NUM=pl] -> 'sleep'
"""

READINGS = {
    "Kim sleeps": 1,
    "Kim sleep": 0,
    "Kim and Zoë and Kim sleep": 2,
    "Kim and Zoë and Kim and Zoë sleep": 5,
    "Kim snores": 0,
}


def write_grammar(folder):
    (folder / "sleep.fcfg").write_text(GRAMMAR, "utf-8")
    return folder / "sleep.fcfg"


def outline(parse, number):
    """Sum up a parse, unless its sentence asks for some trouble."""
    if parse.count is not None:
        if parse.text == "kill the worker":
            os.kill(os.getpid(), signal.SIGKILL)
        if parse.text == "kill Prolog":
            bridge.call("bridge", "catch", "halt", "nothing")
        if parse.text == "raise":
            raise WorkbenchError("as asked")
        if parse.text == "warn":
            warnings.warn("as asked", WorkbenchWarning, stacklevel=1)
    return number, parse.text, parse.count, parse.error
