"""Gathers the files that an ACE configuration or an LKB script names into one grammar."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.formats.delphin.irregulars import parse_irregulars
from workbench.formats.delphin.repp import read_modules
from workbench.formats.delphin.vpm import parse_vpm
from workbench.formats.sources import Sources, beside
from workbench.formats.tdl.statements import Include, parse_tdl
from workbench.model.grammar import ROLE_MARK, GrammarText, Role, Settings
from workbench.model.source import Fault, Source

MAX_INCLUDE_DEPTH = 100

_NAME_SPACES = {"rule": 0, "lexical-rule": 0, "entry": 1, "instance": 2, "label": 3}
_LETTER_SET_USE = re.compile(r"\\.|(![^\\])")


class Assembly:
    """A grammar being read. Each method takes the place where its file is named, for faults."""

    def __init__(self, sources: Sources, settings: Settings, faults: Iterable[Fault] = ()) -> None:
        self.grammar = GrammarText(settings, faults=list(faults))
        self.roles: dict[Path, Role] = {}
        """Files whose definitions have a role of their own, wherever they are included."""
        self._sources = sources
        self._open_files: list[str] = []
        self._finished: set[tuple[str, Role]] = set()

    @contextmanager
    def _collecting(self, named_at: Source | None) -> Iterator[None]:
        try:
            yield
        except WorkbenchError as error:
            self.grammar.faults.append(fault_of(error, named_at))

    def add_tdl(self, path: Path, role: Role, named_at: Source | None) -> None:
        """Reads a file and those it includes. A file is read once in each role."""
        role = self.roles.get(path, role)
        identity = os.path.realpath(path)
        if (identity, role) in self._finished:
            return
        with self._collecting(named_at):
            if identity in self._open_files:
                cycle = [*self._open_files[self._open_files.index(identity) :], identity]
                names = " -> ".join(Path(file).name for file in cycle)
                raise WorkbenchError(f"files include each other: {names}")
            if len(self._open_files) >= MAX_INCLUDE_DEPTH:
                raise WorkbenchError(f"includes are nested more than {MAX_INCLUDE_DEPTH} deep")
            settings = self.grammar.settings
            file = self._sources.parsed(path, parse_tdl, role, settings.lists, settings.top_type)
            self.grammar.faults += file.faults
            self.grammar.letter_sets |= file.letter_sets
            self._open_files.append(identity)
            for statement in file.statements:
                if isinstance(statement, Include):
                    self.add_tdl(self._included(path, statement), statement.role, statement.source)
                else:
                    self.grammar.definitions.append(statement)
            self._finished.add((self._open_files.pop(), role))

    def _included(self, includer: Path, include: Include) -> Path:
        as_written = beside(includer, include.name)
        if include.name.endswith(".tdl"):
            return as_written
        extended = beside(includer, include.name + ".tdl")
        if not self._sources.exists(extended) and self._sources.exists(as_written):
            return as_written
        return extended

    def set_aside(self, rules: Collection[str]) -> None:
        """Keeps these rules as mere instances, which the parser does not use."""
        definitions = self.grammar.definitions
        for index, definition in enumerate(definitions):
            if definition.name in rules and definition.role in ("rule", "lexical-rule"):
                definitions[index] = definition._replace(role="instance", affix=None)

    def add_irregular_forms(self, path: Path, rule_suffix: str, named_at: Source | None) -> None:
        """Reads a table of irregular forms; the lexical rules must have been read."""
        rules = {rule.name for rule in self.grammar.definitions if rule.role == "lexical-rule"}
        with self._collecting(named_at):
            forms, faults = self._sources.parsed(path, parse_irregulars, rule_suffix)
            self.grammar.faults += faults
            unknown: dict[str, Source] = {}
            for form, source in forms:
                if form.rule in rules:
                    self.grammar.irregular_forms.append(form)
                else:
                    unknown.setdefault(form.rule, source)
            for rule, source in unknown.items():
                message = f"the irregular forms of `{rule}` are ignored: it is not a lexical rule"
                self.grammar.faults.append(Fault(message, source, "warning"))

    def property_mapping(self, path: Path, named_at: Source | None) -> str | None:
        """The text of a VPM, if it is sound."""
        with self._collecting(named_at):
            self._sources.parsed(path, parse_vpm)
            return self._sources.text(path)
        return None

    def tokenizer(self, paths: list[Path], named_at: Source | None) -> tuple[tuple[str, str], ...]:
        """The REPP modules, if they are sound."""
        with self._collecting(named_at):
            return read_modules(paths, self._sources)
        return ()

    def finish(self, settings: Settings) -> GrammarText:
        grammar = self.grammar
        grammar.settings = settings
        for index, definition in enumerate(grammar.definitions):
            if definition.affix:
                self._check_affix(index)
        self._tell_roles_apart()
        return grammar

    def _tell_roles_apart(self) -> None:
        """Rules, entries, roots and labels may share a name. In that order, the first keeps it."""
        definitions = self.grammar.definitions
        spaces: dict[str, set[int]] = {}
        for each in definitions:
            if each.role != "type" and not each.is_addendum:
                spaces.setdefault(each.name, set()).add(_NAME_SPACES[each.role])
        roots = list(self.grammar.settings.roots)
        for index, each in enumerate(definitions):
            if each.role == "type" or len(taken := spaces.get(each.name, ())) < 2:
                continue
            if (space := _NAME_SPACES[each.role]) in taken and space > min(taken):
                definitions[index] = each._replace(name=f"{each.name}{ROLE_MARK}{each.role}")
                if each.role == "instance" and each.name in roots:
                    roots[roots.index(each.name)] = definitions[index].name
        self.grammar.settings = replace(self.grammar.settings, roots=tuple(roots))

    def _check_affix(self, index: int) -> None:
        rule = self.grammar.definitions[index]
        assert rule.affix is not None
        if rule.role != "lexical-rule":
            message = f"in {rule.name}: only a lexical rule can have `%{rule.affix.side}`"
            self.grammar.faults.append(Fault(message, rule.source))
        patterns = [pattern for pair in rule.affix.patterns for pattern in pair]
        used = {name for pattern in patterns for name in _LETTER_SET_USE.findall(pattern) if name}
        for name in sorted(used - self.grammar.letter_sets.keys()):
            message = f"in {rule.name}: undefined letter set `{name}`; the character is `\\!`"
            self.grammar.faults.append(Fault(message, rule.source))


def fault_of(error: WorkbenchError, named_at: Source | None) -> Fault:
    """An error in a file as a fault: at its own line, or else where the file is named."""
    if named_at is None or (error.source and error.source.line):
        return Fault(error.message, error.source)
    return Fault(str(error), named_at)
