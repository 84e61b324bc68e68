"""ACE configuration files: `key := value value.` statements that name a grammar's files."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from workbench.errors import WorkbenchError
from workbench.formats.positions import Positions
from workbench.formats.sources import Sources, beside
from workbench.formats.tdl.assembly import MAX_INCLUDE_DEPTH, Assembly, fault_of
from workbench.model.grammar import FeaturePath, GrammarText, ListNames, Semantics, Settings
from workbench.model.source import Fault, Source

# A dot ends a statement only before white space, since paths need no quotes.
_TOKEN = re.compile(
    r';[^\n]*|\#\|.*?\|\#|(?P<token>"[^"\n]*"|:=|(?:(?!:=)[^\s;".]|\.(?![\s;]|\Z))+|\S)', re.DOTALL
)
_TRUTH = dict.fromkeys(["yes", "true", "enabled", "on", "1"], True) | dict.fromkeys(
    ["no", "false", "disabled", "off", "0"], False
)
_REFUSED_SWITCHES = {"token-mapping": "token mapping", "transfer": "a transfer grammar"}
_IGNORED_FILES = {
    "idiom-rules": "idioms are not checked",
    "cleanup-rules": "MRSs are not rewritten",
}
_LABEL_FEATURES = ("LNAME", "LABEL-NAME")
_LABEL_TYPES = frozenset({"label", "meta"})


class Setting(NamedTuple):
    """One statement; an `include` has that as its key."""

    key: str
    values: tuple[str, ...]
    source: Source


def parse_configuration(text: str, file: str) -> tuple[list[Setting], list[Fault]]:
    """The statements of one file, less those in `:begin :config` blocks for other parsers."""
    positions = Positions(text, file)
    settings: list[Setting] = []
    faults: list[Fault] = []
    pending: list[re.Match[str]] = []
    is_for_us = True

    def finish(count: int, is_closed: bool) -> None:
        nonlocal is_for_us
        tokens, source = (
            [match[0] for match in pending[:count]],
            positions.source(pending[0].start()),
        )
        del pending[:count]
        key, values = tokens[0].lower(), tuple(token.strip('"') for token in tokens[1:])
        if '"' in tokens:
            faults.append(Fault("this string has no closing quote", source))
        elif key in (":begin", ":end") and values[:1] == (":config",):
            is_for_us = key == ":end" or "ace" in map(str.lower, values)
        elif key in ("include", ":include") and len(values) == 1:
            settings.extend([Setting("include", values, source)] * is_for_us)
        elif values[:1] == (":=",):
            settings.extend([Setting(key, values[1:], source)] * is_for_us)
        else:
            faults.append(Fault(f"expected `setting := value.`, found `{key[:40]}`", source))
            return
        if not is_closed:
            faults.append(Fault(f"`{key}` has no final `.`", source))

    for match in _TOKEN.finditer(text):
        if match[0] == ":=" and len(pending) > 1:
            finish(len(pending) - 1, is_closed=False)
        if match[0] == "." and pending:
            finish(len(pending), is_closed=True)
        elif match["token"]:
            pending.append(match)
    if pending:
        finish(len(pending), is_closed=False)
    return settings, faults


class _Configuration:
    """The settings of a file and of those it includes; the last value of each counts."""

    def __init__(self, path: Path, sources: Sources) -> None:
        self.faults: list[Fault] = []
        self._settings: dict[str, Setting] = {}
        self._path = path
        self._sources = sources
        self._read(path, ())

    def _read(self, path: Path, includers: tuple[str, ...]) -> None:
        if os.path.realpath(path) in includers or len(includers) >= MAX_INCLUDE_DEPTH:
            raise WorkbenchError(f"{path.name} includes itself")
        settings, faults = self._sources.parsed(path, parse_configuration)
        self.faults += faults
        for setting in settings:
            if setting.key != "include":
                self._settings[setting.key] = setting
                continue
            try:
                self._read(beside(path, setting.values[0]), (*includers, os.path.realpath(path)))
            except WorkbenchError as error:
                self.faults.append(fault_of(error, setting.source))

    def source(self, key: str) -> Source:
        return self._settings[key].source if key in self._settings else Source(str(self._path))

    def refuse(self, key: str, message: str) -> None:
        self.faults.append(Fault(message, self.source(key)))

    def values(self, key: str) -> tuple[str, ...]:
        return self._settings[key].values if key in self._settings else ()

    def names(self, key: str) -> tuple[str, ...]:
        return tuple(value.lower() for value in self.values(key))

    def name(self, key: str, default: str) -> str:
        if len(self.values(key)) > 1:
            self.refuse(key, f"`{key}` takes one value")
        return next(iter(self.names(key)), default)

    def features(self, key: str, default: FeaturePath = ()) -> FeaturePath:
        return _feature_path(" ".join(self.values(key))) or default

    def files(self, key: str) -> list[Path]:
        """Paths start at the file that has the setting or, failing that, at the main file."""
        found = []
        for name in self.values(key):
            near, main = beside(Path(self.source(key).file), name), beside(self._path, name)
            is_main = near != main and not self._sources.exists(near) and self._sources.exists(main)
            found.append(main if is_main else near)
        return found

    def is_on(self, key: str) -> bool:
        value = self.name(key, "no")
        if value not in _TRUTH:
            self.refuse(key, f"`{key}` is `yes` or `no`, not `{value}`")
        return _TRUTH.get(value, False)

    def number(self, key: str, default: int) -> int:
        value = self.name(key, str(default))
        if re.fullmatch(r"[0-9]{1,9}", value):
            return int(value)
        self.refuse(key, f"`{key}` is a number, not `{value}`")
        return default


def _feature_path(text: str) -> FeaturePath:
    return tuple(text.upper().replace(".", " ").split())


def read_ace_grammar(path: Path, sources: Sources) -> GrammarText:
    """The grammar that an ACE configuration file describes."""
    configuration = _Configuration(path, sources)
    settings = _settings(configuration)
    if not configuration.values("grammar-top"):
        message = "not an ACE configuration: it has no `grammar-top`"
        return GrammarText(settings, faults=[Fault(message, Source(str(path)))])
    assembly = Assembly(sources, settings)
    _read_definitions(configuration, assembly)

    suffix = configuration.name("irregular-form-rule-suffix", "")
    usual_table = beside(path, "../irregs.tab")
    tables = configuration.files("irregular-forms") or filter(sources.exists, [usual_table])
    for table in tables:
        assembly.add_irregular_forms(table, suffix, configuration.source("irregular-forms"))
    modules = configuration.files("preprocessor")
    if modules:
        modules += configuration.files("preprocessor-modules")
    settings = replace(
        settings,
        label_path=configuration.features("label-path") or _label_path(assembly.grammar),
        semantics=_semantics(configuration, assembly),
        tokenizer_modules=assembly.tokenizer(modules, configuration.source("preprocessor")),
    )
    _report_unsupported(configuration)
    assembly.grammar.faults[:0] = configuration.faults
    return assembly.finish(settings)


def _settings(configuration: _Configuration) -> Settings:
    defaults = Settings()
    paths = [_feature_path(value) for value in configuration.values("chart-dependencies")]
    if len(paths) % 2:
        configuration.refuse("chart-dependencies", "`chart-dependencies` takes pairs of paths")
    return Settings(
        top_type=configuration.name("top-type", defaults.top_type),
        lists=ListNames(
            list=configuration.name("list-type", "list"),
            cons=configuration.name("cons-type", "cons"),
            null=configuration.name("null-type", "null"),
            diff_list=configuration.name("diff-list-type", "diff-list"),
        ),
        orthography_path=configuration.features("orth-path", defaults.orthography_path),
        roots=configuration.names("parsing-roots"),
        gap_path=configuration.features(
            "recursive-label-path-in-sign", ("SYNSEM", "NONLOC", "SLASH", "LIST", "FIRST")
        ),
        gap_label_path=configuration.features("recursive-label-path-in-label", ("SYNSEM", "LOCAL")),
        deleted_daughters=frozenset(configuration.features("deleted-daughters")),
        packing_restrictor=frozenset(configuration.features("parsing-packing-restrictor")),
        spanning_only_rules=frozenset(configuration.names("spanning-only-rules")),
        chart_dependencies=tuple(zip(paths[::2], paths[1::2], strict=False)),
        max_affixes=configuration.number("ortho-max-rules", defaults.max_affixes),
        source=configuration.source("parsing-roots"),
    )


def _read_definitions(configuration: _Configuration, assembly: Assembly) -> None:
    label_files = configuration.files("parse-node-labels")
    assembly.roles = dict.fromkeys(label_files, "label")
    for file in configuration.files("grammar-top"):
        assembly.add_tdl(file, "type", configuration.source("grammar-top"))
    for file in label_files:
        assembly.add_tdl(file, "label", configuration.source("parse-node-labels"))
    # ACE parses as if the fragment rules were not there, unless it is asked for fragments.
    assembly.set_aside(configuration.names("fragment-only-rules"))
    definitions = assembly.grammar.definitions
    for index, definition in enumerate(definitions):
        if definition.role == "instance" and not _LABEL_TYPES.isdisjoint(definition.supertypes):
            definitions[index] = definition._replace(role="label")


def _label_path(grammar: GrammarText) -> FeaturePath | None:
    labels = (definition for definition in grammar.definitions if definition.role == "label")
    paths = {path for label in labels for path, _, _ in label.description}
    return next(((feature,) for feature in _LABEL_FEATURES if (feature,) in paths), None)


def _semantics(configuration: _Configuration, assembly: Assembly) -> Semantics | None:
    path = configuration.features("semantics-path")
    if not path:
        return None
    hook = configuration.features("hook-path", ("HOOK",))
    icons = configuration.features("mrs-icons-list", ("ICONS", "LIST"))
    mapping = None
    for file in configuration.files("variable-property-mapping"):
        mapping = assembly.property_mapping(file, configuration.source("variable-property-mapping"))
    return Semantics(
        path=path,
        top=(*hook, "LTOP"),
        index=(*hook, "INDEX"),
        relations=configuration.features("mrs-rels-list", ("RELS", "LIST")),
        handle_constraints=configuration.features("mrs-hcons-list", ("HCONS", "LIST")),
        individual_constraints=icons if configuration.is_on("enable-icons") else None,
        icons_left=configuration.name("icons-left", "IC-LEFT").upper(),
        icons_right=configuration.name("icons-right", "IC-RIGHT").upper(),
        variable_type=configuration.name("semarg-type", "semarg"),
        deleted_roles=frozenset(configuration.features("mrs-deleted-roles")),
        invents_top=configuration.is_on("invent-ltop"),
        property_mapping=mapping,
    )


def _report_unsupported(configuration: _Configuration) -> None:
    for key, feature in _REFUSED_SWITCHES.items():
        if configuration.is_on(key):
            configuration.refuse(key, f"{feature} (`{key}`) is not supported")
    for key, consequence in _IGNORED_FILES.items():
        if configuration.values(key):
            message = f"`{key}` is not supported: {consequence}"
            configuration.faults.append(Fault(message, configuration.source(key), "warning"))
