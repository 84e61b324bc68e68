"""The `workbench` command: picks a subcommand and turns errors into messages."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from workbench.errors import GrammarError, WorkbenchError, WorkbenchWarning
from workbench.files import inputs_protected

# Each is a module of this package with `configure(parser)` and `run(arguments)`.
COMMANDS = {
    "parse": "parse sentences with a grammar",
    "why": "explain why a sentence has no parse",
    "test": "run a text suite or an [incr tsdb()] profile",
    "check": "compile a grammar and report all its errors and warnings",
    "shell": "debug a grammar interactively",
    "solve": "run a TFS query",
    "unify": "unify two feature structures",
    "subsumes": "ask whether one feature structure subsumes another",
    "generalize": "find what two feature structures have in common",
    "validate": "check feature structures against their declarations",
    "interpret": "print each structure's most general valid extension",
    "convert": "read one format and write another",
    "query": "find the structures that a pattern subsumes, with their words",
}

BAD_INPUT = 2
INTERRUPTED = 130
CLOSED_PIPE = 141


def main(words: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    _prepare_streams()
    try:
        with warnings.catch_warnings(), inputs_protected():
            warnings.simplefilter("always", WorkbenchWarning)
            warnings.showwarning = _show_warning
            status = _dispatch(list(sys.argv[1:] if words is None else words))
        sys.stdout.flush()
    except WorkbenchError as error:
        print(describe_error(error), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        return CLOSED_PIPE
    except OSError as error:
        print(f"{error.filename or 'workbench'}: error: {error.strerror}", file=sys.stderr)
        return BAD_INPUT
    except MemoryError as error:
        error.__traceback__ = error.__context__ = None  # Their frames hold on to the memory.
        print("workbench: error: this input needs more memory than there is", file=sys.stderr)
        return BAD_INPUT
    finally:
        _drop_unwritable_output()
    return status


def describe_error(error: WorkbenchError) -> str:
    if isinstance(error, GrammarError):
        return str(error)
    return f"{error.source or 'workbench'}: error: {error.message}"


def _prepare_streams() -> None:
    """Make the standard streams UTF-8, and stand in for any that the caller has closed."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open(mode))  # noqa: SIM115
    is_original = sys.stdout is sys.__stdout__
    if is_original and isinstance(sys.stdout.buffer, io.RawIOBase):
        # Under PYTHONUNBUFFERED, what a full disk did not take would be lost without a word.
        sys.stdout = os.fdopen(sys.stdout.fileno(), "w", buffering=1, closefd=False)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _drop_unwritable_output() -> None:
    """Python flushes standard output again at exit, and would complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _dispatch(words: list[str]) -> int:
    if words and words[0] in COMMANDS:
        command = import_module(f"workbench.cli.{words[0]}")
        parser = argparse.ArgumentParser(f"workbench {words[0]}", description=COMMANDS[words[0]])
        command.configure(parser)
        return int(command.run(parser.parse_intermixed_args(words[1:])))
    parser = _overview_parser()
    if not parser.parse_args(words).version:
        parser.print_help(sys.stderr)
        return BAD_INPUT
    print(import_module("workbench.api.version").describe_version())
    return 0


def _overview_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("workbench", description="A unification-grammar workbench.")
    parser.add_argument("--version", action="store_true", help="show the versions and the bridge")
    commands = parser.add_subparsers(metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser


def _show_warning(message: Warning | str, *_details: object, **_more: object) -> None:
    print(message, file=sys.stderr)
