"""What an LKB script would load and set, worked out from the few forms that scripts use."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, TypeAlias

from workbench.errors import WorkbenchError
from workbench.formats.delphin.lisp import Form, Symbol, parse_lisp
from workbench.formats.sources import Sources, beside
from workbench.formats.tdl.assembly import fault_of
from workbench.model.source import Fault, Source

Datum: TypeAlias = "Symbol | str | Path | list[Datum]"

MAX_LOAD_DEPTH = 4
MAX_LIST_LENGTH = 10_000

_KINDS_OF_FILE = {
    "type": "read-tdl-type-files-aux read-tdl-leaf-type-file-aux read-tdl-patch-files-aux "
    "read-tdl-leaf-type-files-aux read-cached-leaf-types-if-available",
    "entry": "read-tdl-lex-file-aux read-tdl-lex-files-aux read-cached-lex-if-available",
    "rule": "read-tdl-grammar-file-aux",
    "lexical-rule": "read-tdl-lex-rule-file-aux read-morph-file-aux",
    "instance": "read-tdl-psort-file-aux read-tdl-start-file-aux",
    "label": "read-tdl-parse-node-file-aux",
    "irregulars": "load-irregular-spellings",
    "repp": "read-repp",
    "vpm": "read-vpm",
}
_LOADERS = {name: kind for kind, names in _KINDS_OF_FILE.items() for name in names.split()}
_PATH_NOTATION_LOADERS = ("read-type-files-aux", "read-lex-file-aux", "read-grammar-file-aux")
_ASSIGNMENTS = ("defparameter", "def-lkb-parameter", "defvar", "defconstant")
_SEQUENCES = ("progn", "time", "excl:without-package-locks", "without-package-locks")
_WITHOUT_EFFECT_ON_PARSING = frozenset(
    {"in-package", "format", "grammar-encoding", "set-coding-system", "batch-check-lexicon"}
    | {"index-for-generator", "read-transfer-rules", "initialize-transfer", "clear-repp"}
)


class Load(NamedTuple):
    """A file that the script reads, of a kind that is a role or `irregulars`, `repp` or `vpm`."""

    kind: str
    path: Path
    source: Source


class _NeedsLispError(Exception):
    """The form is beyond the data that we can work out."""


class Script:
    """Follows a script and the Lisp files that it loads."""

    def __init__(self, path: Path, sources: Sources) -> None:
        self.loads: list[Load] = []
        self.values: dict[str, Datum] = {}
        self.assigned_at: dict[str, Source] = {}
        self.skipped: list[tuple[str, Source]] = []
        """The function or variable of each form that needs Lisp."""
        self.faults: list[Fault] = []
        self._sources = sources
        self._open_files: list[Path] = []
        self._follow(path)

    def _follow(self, path: Path) -> None:
        forms, fault = self._sources.parsed(path, parse_lisp)
        self._open_files.append(path)
        for form, source in forms:
            self._statement(form, source)
        self._open_files.pop()
        if fault:
            self.faults.append(fault)

    def _statement(self, form: Form, source: Source) -> None:
        if not (isinstance(form, list) and form and isinstance(form[0], Symbol)):
            return
        name, arguments = form[0].name, form[1:]
        try:
            if name in _LOADERS and arguments:
                self._load(_LOADERS[name], arguments, source)
            elif name in ("lkb-load-lisp", "load-lkb-preferences", "load"):
                self._load_lisp(name, [self._evaluate(part) for part in arguments[:3]], source)
            elif name in _ASSIGNMENTS or name in ("setf", "setq"):
                self._assign(arguments[:2] if name in _ASSIGNMENTS else arguments, source)
            elif name in _PATH_NOTATION_LOADERS:
                message = f"the LKB's path notation (`{name}`) is not supported, only TDL"
                self.faults.append(Fault(message, source))
            elif name not in _WITHOUT_EFFECT_ON_PARSING:
                for inner in self._body(name, arguments):
                    self._statement(inner, source)
        except _NeedsLispError:
            self.skipped.append((name, source))

    def _body(self, name: str, arguments: list[Form]) -> list[Form]:
        """The forms that a control structure would run."""
        if name in _SEQUENCES:
            return arguments
        if name == "eval-when":
            return arguments[1:]
        if name in ("if", "when", "unless") and arguments:
            holds = self._holds(arguments[0])
            if name == "if":
                return arguments[1:2] if holds else arguments[2:3]
            return arguments[1:] if holds == (name == "when") else []
        if name in ("let", "let*") and arguments and isinstance(arguments[0], list):
            for binding in arguments[0]:
                if isinstance(binding, list) and len(binding) == 2:
                    self.values[_name(binding[0])] = self._evaluate(binding[1])
            return arguments[1:]
        raise _NeedsLispError

    def _holds(self, condition: Form) -> bool:
        match condition:
            case Symbol("*lexdb-params*"):
                return False  # there is no lexical database, so scripts fall back on their files
            case Symbol(name):
                return name == "t" or self.values.get(name, []) != []
            case [Symbol("not" | "null"), operand]:
                return not self._holds(operand)
            case [Symbol("and"), *operands]:
                return all(map(self._holds, operands))
            case [Symbol("or"), *operands]:
                return any(map(self._holds, operands))
            case [Symbol("boundp"), [Symbol("quote"), Symbol(name)]]:
                return name in self.values
            case [Symbol("probe-file"), operand]:
                return all(map(self._sources.exists, self._paths(self._evaluate(operand))))
            case [Symbol("eq" | "eql"), [Symbol("length"), Symbol("*last-parses*")], _]:
                return False  # how Matrix scripts fill the LKB's menu of recent sentences
        return self._evaluate(condition) != []

    def _load(self, kind: str, arguments: list[Form], source: Source) -> None:
        if kind == "vpm" and arguments[1:2] not in ([], [Symbol("semi")]):
            return
        paths = self._paths(self._evaluate(arguments[0]))
        self.loads += [Load(kind, path, source) for path in paths]

    def _load_lisp(self, name: str, arguments: list[Datum], source: Source) -> None:
        path = self._join([".", *arguments[:1]] if name == "load" else arguments[:2])
        if path in self._open_files or len(self._open_files) > MAX_LOAD_DEPTH:
            self.faults.append(Fault(f"{path.name} loads itself, or is loaded too deep", source))
        # Grammars are often passed on without the files that hold only code or preferences.
        elif self._sources.exists(path) or (path.stem == "globals" and len(arguments) == 2):
            try:
                self._follow(path)
            except WorkbenchError as error:
                self.faults.append(fault_of(error, source))

    def _assign(self, arguments: list[Form], source: Source) -> None:
        for target, form in zip(arguments[::2], arguments[1::2], strict=False):
            name = _name(target)
            try:
                self.values[name] = self._evaluate(form)
                self.assigned_at[name] = source
            except _NeedsLispError:
                self.skipped.append((name, source))

    def _evaluate(self, form: Form) -> Datum:
        match form:
            case str():
                return form
            case Symbol(name) if name in self.values:
                return self.values[name]
            case Symbol(name) if not name.startswith("*"):
                return Symbol(name)  # t, a keyword or a number
            case []:
                return []
            case [Symbol("quote" | "backquote"), quoted]:
                return self._template(quoted)
            case [Symbol(name), *arguments]:
                return self._call(name, [self._evaluate(argument) for argument in arguments])
        raise _NeedsLispError

    def _template(self, form: Form) -> Datum:
        if not isinstance(form, list):
            return form
        if len(form) == 2 and form[0] in (Symbol("unquote"), Symbol("splice")):
            return self._evaluate(form[1])
        parts = [
            self._template(part)
            if isinstance(part, list) and part[:1] == [Symbol("splice")]
            else [self._template(part)]
            for part in form
        ]
        return self._call("append", parts)

    def _call(self, name: str, arguments: list[Datum]) -> Datum:
        match name, arguments:
            case "list", _:
                return self._call("append", [[argument] for argument in arguments])
            case "cons", [first, list(rest)]:
                return self._call("append", [[first], rest])
            case "append", _:
                members = list(_flatten(arguments))
                if len(members) <= MAX_LIST_LENGTH:
                    return members
            case "vsym" | "intern", [str(text), *_]:
                return Symbol(text.lower())
            case "this-directory", []:
                return self._open_files[-1].parent
            case "parent-directory", []:
                return beside(self._open_files[-1], os.pardir)
            case "this-directory" | "parent-directory", [str(folder)]:
                return self._join([self._call(name, []), folder])
            case "lkb-pathname", _:
                return self._join(arguments)
            case "merge-pathnames", [file, folder]:
                return self._join([folder, file])
        raise _NeedsLispError

    def _join(self, arguments: list[Datum]) -> Path:
        match arguments:
            case [Path() | str() as folder, str(name)]:
                return beside(self._paths(folder)[0] / "_", name)
            case [_, Path() as path]:
                return path
        raise _NeedsLispError

    def _paths(self, datum: Datum) -> list[Path]:
        paths = []
        for part in _flatten([datum]):
            if not isinstance(part, Path | str):
                raise _NeedsLispError
            paths.append(part if isinstance(part, Path) else beside(self._open_files[-1], part))
        return paths


def _flatten(data: list[Datum]) -> Iterator[Datum]:
    """No setting that we use has lists within lists, so none are built."""
    for datum in data:
        if isinstance(datum, list):
            yield from _flatten(datum)
        else:
            yield datum


def _name(form: Form) -> str:
    if not isinstance(form, Symbol):
        raise _NeedsLispError
    return form.name
