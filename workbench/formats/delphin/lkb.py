"""Grammars that are loaded by an LKB script, with the settings in its globals files."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import cast, get_args

from workbench.formats.delphin.lisp import Symbol
from workbench.formats.delphin.lkb_script import Datum, Script
from workbench.formats.sources import Sources
from workbench.formats.tdl.assembly import Assembly
from workbench.model.grammar import FeaturePath, GrammarText, ListNames, Role, Semantics, Settings
from workbench.model.source import Fault, Source

_PUNCTUATION = "!\"&'()*+,-./;<=>?@[]^_`{|}~"
_IGNORED_VARIABLES = {
    "*non-idiom-root*": "idioms are not checked",
    "*unknown-word-types*": "an unknown word gets no entry",
}


class _Globals:
    """Typed access to the variables that a script sets, with the LKB's defaults."""

    def __init__(self, script: Script) -> None:
        self.script = script
        self.used: set[str] = set()

    def words(self, variable: str, default: str = "") -> tuple[str, ...]:
        self.used.add(variable)
        if variable not in self.script.values:
            return tuple(default.split())
        return _words(self.script.values[variable])

    def names(self, variable: str, default: str = "") -> tuple[str, ...]:
        return tuple(word.lower() for word in self.words(variable, default))

    def name(self, variable: str, default: str) -> str:
        return next(iter(self.names(variable)), default)

    def features(self, variable: str, default: str = "") -> FeaturePath:
        return tuple(word.upper() for word in self.words(variable, default))

    def path_pairs(self, variable: str) -> tuple[tuple[FeaturePath, FeaturePath], ...]:
        self.used.add(variable)
        members = _members(self.script.values.get(variable, []))
        paths = [tuple(word.upper() for word in _words(member)) for member in members]
        if len(paths) % 2:
            source = self.script.assigned_at.get(variable)
            self.script.faults.append(Fault(f"`{variable}` takes pairs of paths", source))
        return tuple(zip(paths[::2], paths[1::2], strict=False))


def _members(value: Datum) -> list[Datum]:
    return value if isinstance(value, list) else [value]


def _words(value: Datum) -> tuple[str, ...]:
    return tuple(item.name if isinstance(item, Symbol) else str(item) for item in _members(value))


def read_lkb_grammar(path: Path, sources: Sources) -> GrammarText:
    """The grammar that an LKB script loads."""
    script = Script(path, sources)
    variables = _Globals(script)
    settings = _settings(variables, path)
    assembly = Assembly(sources, settings, script.faults)
    if not any(load.kind == "type" for load in script.loads):
        message = "this script loads no types: it has no `read-tdl-type-files-aux`"
        assembly.grammar.faults.append(Fault(message, Source(str(path))))
    for kind, file, source in script.loads:
        if kind in get_args(Role):
            assembly.add_tdl(file, cast(Role, kind), source)
    assembly.set_aside(variables.names("*parse-ignore-rules*"))
    mapping = None
    for kind, file, source in script.loads:
        if kind == "irregulars":
            assembly.add_irregular_forms(file, variables.name("*lex-rule-suffix*", ""), source)
        elif kind == "vpm":
            mapping = assembly.property_mapping(file, source)
    settings = replace(
        settings,
        lists=replace(settings.lists, cons=_cons_type(assembly.grammar)),
        roots=_roots(assembly.grammar),
        semantics=_semantics(variables, assembly.grammar, mapping),
        tokenizer_modules=_tokenizer(variables, assembly),
    )
    for variable, consequence in _IGNORED_VARIABLES.items():
        if variables.words(variable):
            message = f"`{variable}` is not supported: {consequence}"
            warning = Fault(message, script.assigned_at.get(variable), "warning")
            assembly.grammar.faults.append(warning)
    assembly.grammar.faults += _note_on_skipped_forms(variables)
    return assembly.finish(settings)


def _settings(variables: _Globals, path: Path) -> Settings:
    list_type = variables.name("*list-type*", "*list*")
    has_plain_labels = variables.words("*simple-tree-display*")
    is_strict = bool(variables.words("*most-specific-only-p*"))
    limit = variables.name("*maximal-lex-rule-applications*", "7")
    return Settings(
        top_type=variables.name("*toptype*", "top"),
        string_type=variables.name("*string-type*", "string"),
        lists=ListNames(
            list=list_type,
            cons=list_type,
            null=variables.name("*empty-list-type*", "*null*"),
            diff_list=variables.name("*diff-list-type*", "*diff-list*"),
            first=variables.name("*list-head*", "hd").upper(),
            rest=variables.name("*list-tail*", "tl").upper(),
            front=variables.name("*diff-list-list*", "list").upper(),
            last=variables.name("*diff-list-last*", "last").upper(),
        ),
        orthography_path=variables.features("*orth-path*", "orth lst"),
        mother_path=variables.features("*mother-feature*"),
        daughters_path=variables.features("*args-path*", "args"),
        roots=variables.names("*start-symbol*", "sign"),
        label_path=None if has_plain_labels else variables.features("*label-path*", "label-name"),
        labelled_path=() if has_plain_labels else variables.features("*label-fs-path*"),
        gap_path=variables.features("*recursive-path*", "non-local slash list first"),
        gap_label_path=variables.features("*local-path*", "local"),
        chart_dependencies=variables.path_pairs("*chart-dependencies*"),
        deleted_daughters=frozenset(variables.features("*deleted-daughter-features*")),
        packing_restrictor=frozenset(variables.features("*packing-restrictor*")),
        spanning_only_rules=frozenset(variables.names("*spanning-only-rules*")),
        max_affixes=int(limit) if re.fullmatch("[0-9]{1,9}", limit) else Settings.max_affixes,
        irregular_blocks_regular=is_strict or bool(variables.words("*irregular-forms-only-p*")),
        longest_pattern_wins=is_strict,
        source=variables.script.assigned_at.get("*start-symbol*", Source(str(path))),
    )


def _cons_type(grammar: GrammarText) -> str:
    """Grammars need not name it for the LKB: it is the subtype of lists that has a first member."""
    lists = grammar.settings.lists
    candidates = (
        definition.name
        for definition in grammar.definitions
        if definition.role == "type"
        and lists.list in definition.supertypes
        and any(path == (lists.first,) for path, _, _ in definition.description)
    )
    return next(candidates, lists.list)


def _roots(grammar: GrammarText) -> tuple[str, ...]:
    """The start symbols. One that is a type gets an instance of the same name."""
    roots = grammar.settings.roots
    named = [definition for definition in grammar.definitions if definition.name in roots]
    instances = {definition.name for definition in named if definition.role == "instance"}
    grammar.definitions += [
        definition._replace(role="instance", description=(((), "type", definition.name),))
        for definition in named
        if definition.role == "type"
        and definition.name not in instances
        and not definition.is_addendum
    ]
    return roots


def _semantics(variables: _Globals, grammar: GrammarText, mapping: str | None) -> Semantics | None:
    path = variables.features("*initial-semantics-path*", "synsem local cont")
    types = (definition for definition in grammar.definitions if definition.role == "type")
    if not path or not any(path[-1] in used for each in types for used, _, _ in each.description):
        return None
    sorts = {"*event-type*": "event e", "*ref-ind-type*": "ref-ind x", "*handle-type*": "handle h"}
    ignored = variables.features("*ignored-sem-features*", "idiomp")
    return Semantics(
        path=path,
        top=variables.features("*psoa-top-h-path*", "hook ltop") or None,
        index=variables.features("*psoa-index-path*", "hook index") or None,
        relations=variables.features("*psoa-liszt-path*", "rels list"),
        handle_constraints=variables.features("*psoa-rh-cons-path*", "hcons list") or None,
        individual_constraints=variables.features("*psoa-info-s-path*") or None,
        predicate=variables.features("*rel-name-path*", "pred"),
        label=variables.features("*rel-handel-path*", "lbl") or None,
        constant_roles=frozenset(variables.features("*value-feats*", "carg")),
        deleted_roles=frozenset(ignored + variables.features("*ignored-extra-features*")),
        invents_top=bool(variables.words("*top-hcons*")),
        property_mapping=mapping,
        variable_sorts=tuple(
            (variables.name(variable, usual[:-2]), usual[-1]) for variable, usual in sorts.items()
        ),
    )


def _tokenizer(variables: _Globals, assembly: Assembly) -> tuple[tuple[str, str], ...]:
    """The script's REPP modules or else, as in the LKB, a split at punctuation."""
    loads = [load for load in variables.script.loads if load.kind == "repp"]
    if not loads:
        marks = "".join(variables.words("*punctuation-characters*", _PUNCTUATION))
        escaped = "".join(re.escape(mark) for mark in marks if not mark.isspace())
        return (("punctuation", rf":[\s{escaped}]+"),)
    active = variables.names("*repp-interactive*") + variables.names("*repp-calls*")
    chosen = [load for name in active for load in loads if load.path.stem.lower() == name]
    # The module that is read last is the main one unless the script says otherwise.
    if not variables.names("*repp-interactive*") or not chosen:
        chosen.insert(0, loads[-1])
    return assembly.tokenizer(list(dict.fromkeys(load.path for load in chosen)), chosen[0].source)


def _note_on_skipped_forms(variables: _Globals) -> list[Fault]:
    skipped = [
        (name, source)
        for name, source in variables.script.skipped
        if not name.startswith("*") or name in variables.used
    ]
    if not skipped:
        return []
    names = ", ".join(dict.fromkeys(name for name, _ in skipped))
    message = f"skipped {len(skipped)} form(s) that need Lisp, from here on: {names}"
    return [Fault(message, skipped[0][1], "warning")]
