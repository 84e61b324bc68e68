"""Expands a checked grammar in Prolog, and keeps the result in a form that can be stored."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from workbench.compiler.declarations import Declarations
from workbench.compiler.grammar import CheckedGrammar, check_definitions, is_essential
from workbench.compiler.lexicon import Hypothesis, Lexicon
from workbench.compiler.morphology import Morphology
from workbench.compiler.restrictions import RestrictionCompiler, with_declared_features
from workbench.engine.parser import CompiledGrammar, encode_hypotheses, type_text
from workbench.engine.store import Store, encode_description, install_signature
from workbench.errors import GrammarError
from workbench.model.grammar import ROLE_MARK, Definition, GrammarText
from workbench.model.hierarchy import Hierarchy
from workbench.model.source import Fault
from workbench.model.walks import reachable

TUNING_ROUNDS = 5
SAMPLE_LENGTH = 3


def compile_grammar(text: GrammarText, fsd: Declarations | None = None) -> CompiledGrammar:
    """Compile a grammar. If it is unusable, the `GrammarError` has all its faults."""
    text = with_declared_features(text, fsd) if fsd else text
    checked = check_definitions(text)
    store = Store(lambda store: install_signature(store, checked.signature, checked.constraints))
    try:
        return _Compilation(text, checked, store).run(text, fsd)
    finally:
        store.close()


class _Compilation:
    def __init__(self, text: GrammarText, checked: CheckedGrammar, store: Store) -> None:
        self.checked = checked
        self.store = store
        self.settings = checked.settings
        self.hierarchy = checked.signature.hierarchy
        self.faults = list(checked.faults)
        self.is_usable = checked.is_usable
        self.endless_types: set[int] = set()
        self.instances: dict[str, Definition] = {}
        self.spellings: dict[str, Sequence[str]] = {}
        affixes = {name: d.affix for name, d in checked.instances.items() if d.affix}
        irregular = [form for form in text.irregular_forms if form.rule in checked.instances]
        self.morphology = Morphology(affixes, text.letter_sets, irregular, self.settings)
        lists = self.settings.lists
        self.list_features = (lists.first, lists.rest, lists.front, lists.last)

    def run(self, text: GrammarText, fsd: Declarations | None) -> CompiledGrammar:
        self._expand_types()
        self._expand_instances()
        rules = self._install_rules()
        faults = sorted(self.faults, key=_position)
        if not self.is_usable:
            raise GrammarError(faults)
        if fsd:
            compiler = RestrictionCompiler(fsd, text, self.checked.signature)
            self.store.call("restrictions", "install_restrictions", list(compiler.restrictions()))
            faults += dict.fromkeys(compiler.faults)
        numbers = {name: number for number, name in enumerate(rules, 1)}
        self.store.call("tuning", "tune_parser", list(self._tuning_rounds(numbers)))
        lexicon = Lexicon(
            self.spellings, self.morphology, self._feeds(rules), self.settings.is_case_sensitive
        )
        signature = self.checked.signature
        names = self.hierarchy.names
        return CompiledGrammar(
            settings=self.settings,
            hierarchy=Hierarchy(names, self.hierarchy.parent_numbers, self.hierarchy.synthetic),
            introducers=self.checked.introducers,
            value_types={f: names[number] for f, number in signature.value_types.items()},
            lexicon=lexicon,
            rule_numbers=numbers,
            lexical_rules=frozenset(n for n in rules if self.instances[n].role == "lexical-rule"),
            faults=faults,
            image=self.store.call("store", "store_image"),
        )

    def _expand_types(self) -> None:
        numbers = [self.hierarchy.numbers[name] for name in self.checked.types]
        failures = self.store.call("instances", "expand_types", numbers)
        self.endless_types = {row[0] for row in failures if row[1:] == ["endless", row[0]]}
        for number, *diagnosis in failures:
            self._reject(self.checked.types[self.hierarchy.names[number]], diagnosis)

    def _expand_instances(self) -> None:
        definitions = self.checked.instances
        encoded = [
            (name, encode_description(definition.description, self.hierarchy))
            for name, definition in definitions.items()
        ]
        spelling = (list(self.settings.orthography_path), self.list_features)
        outcomes = self.store.call("instances", "install_instances", encoded, spelling)
        for definition, outcome in zip(definitions.values(), outcomes, strict=True):
            if outcome[0] != "words":
                self._reject(definition, outcome)
                continue
            self.instances[definition.name] = definition
            if definition.role != "entry":
                continue
            if words := definition.words or outcome[1:]:
                self.spellings[definition.name] = words
            else:
                path = ".".join(self.settings.orthography_path)
                message = f"entry {definition.name} has no string at {path}, so no word finds it"
                self.faults.append(Fault(message, definition.source, "warning"))

    def _reject(self, definition: Definition, diagnosis: list[Any]) -> None:
        self.is_usable &= not is_essential(definition, self.settings)
        names = self.hierarchy.names
        match diagnosis:
            case ["clash", _, *types] if any(
                isinstance(each, int) and names[each] in self.checked.misplaced for each in types
            ):
                return
            case ["endless", number] if number in self.endless_types and (
                (definition.role, definition.name) != ("type", names[number])
            ):
                return
            case ["clash", path, one, other]:
                place = f"at {'.'.join(path)}" if path else "at its root"
                one, other = type_text(one, self.hierarchy), type_text(other, self.hierarchy)
                message = f"{definition.name} is inconsistent {place}: {one} clashes with {other}"
            case ["cycle", path]:
                message = f"{definition.name} is cyclic: {'.'.join(path)} leads back into itself"
            case ["endless", number]:
                endless = type_text(number, self.hierarchy)
                message = f"endless expansion of {definition.name}: {endless} unfolds without end"
            case _ if any(fault.severity == "error" for fault in self.faults):
                return  # It uses a faulty type, which has its own message.
            case _:
                message = f"{definition.name} uses a type that is inconsistent"
        self.faults.append(Fault(message, definition.source))

    def _install_rules(self) -> list[str]:
        settings = self.settings
        kinds = {name: kind for name in self.instances if (kind := self._rule_kind(name))}
        facts = {
            "mother_path": list(settings.mother_path),
            "daughters_path": list(settings.daughters_path),
            "list_features": self.list_features,
            "deleted_daughters": sorted(settings.deleted_daughters),
            "hidden_features": sorted(self.checked.restrictor),
            "chart_dependencies": [(list(a), list(b)) for a, b in settings.chart_dependencies],
            "is_typed": int(settings.is_typed),
            "labels": [
                (name, name.partition(ROLE_MARK)[0].upper())
                for name, each in self.instances.items()
                if each.role == "label"
            ],
            "labelled_path": list(settings.labelled_path),
            "gap_paths": (list(settings.gap_path), list(settings.gap_label_path)),
            "label_path": list(settings.label_path or ()),
        }
        shapes = [] if settings.is_typed else _shape_numbers(self.instances[name] for name in kinds)
        roots = [root for root in settings.roots if root in self.instances]
        arities = self.store.call(
            "rules", "install_rules", list(kinds.items()), shapes, roots, list(facts.items())
        )
        path = ".".join(settings.daughters_path)
        for (name, kind), arity in zip(kinds.items(), arities, strict=True):
            if arity == 0 and settings.is_typed:
                message = f"rule {name} has no daughters at {path}"
            elif arity != 1 and kind in ("lexical", "affix"):
                message = f"lexical rule {name} has {arity} daughters at {path}, not one"
            else:
                continue
            self.faults.append(Fault(message, self.instances[name].source))
            self.is_usable = False
        return list(kinds)

    def _rule_kind(self, name: str) -> str | None:
        role = self.instances[name].role
        if role not in ("rule", "lexical-rule"):
            return None
        if name in self.morphology.rules:
            return "affix"
        if role == "lexical-rule":
            return "lexical"
        return "spanning" if name in self.settings.spanning_only_rules else "phrasal"

    def _tuning_rounds(self, numbers: Mapping[str, int]) -> Iterator[list[object]]:
        """Strings of ambiguous random words: more of them for a larger grammar, and each round."""
        by_type: dict[object, list[str]] = {}
        for name in self.spellings:
            by_type.setdefault(self.instances[name].supertypes, []).append(name)
        if not by_type:
            return
        chance = random.Random(0)
        classes, entries = list(by_type.values()), list(self.spellings)
        affixes = [(), *((rule,) for rule in sorted(self.morphology.rules & set(numbers)))]

        def word(start: int) -> Iterator[Hypothesis]:
            for entry in chance.choice(entries), chance.choice(chance.choice(classes)):
                for rules in [(), *chance.sample(affixes, min(len(affixes), 8))]:
                    yield Hypothesis(start, start + 1, entry, rules)

        for round_number in range(TUNING_ROUNDS):
            size = 1 + min(len(numbers), 250) * round_number**2 // 200
            samples = [
                list(dict.fromkeys(each for start in range(SAMPLE_LENGTH) for each in word(start)))
                for _ in range(size)
            ]
            yield [(SAMPLE_LENGTH, encode_hypotheses(sample, numbers)) for sample in samples]

    def _feeds(self, rules: Sequence[str]) -> Iterator[tuple[str, str]]:
        """The pairs of affix rules that can be stacked, perhaps with other rules between."""
        affix_rules = self.morphology.rules
        if not affix_rules:
            return
        fed: dict[str, set[str]] = {}
        for inner, outer in self.store.call("lean_rules", "affix_feeding"):
            fed.setdefault(rules[inner - 1], set()).add(rules[outer - 1])

        def passed_on(rule: str) -> Iterable[str]:
            return () if rule in affix_rules else fed.get(rule, ())

        for inner in affix_rules:
            reached = reachable(fed.get(inner, ()), passed_on)
            yield from ((inner, outer) for outer in reached & affix_rules)


def _shape_numbers(rules: Iterable[Definition]) -> list[int]:
    """One number for the rules that mention the same features of the same categories."""
    numbers: dict[object, int] = {}
    return [numbers.setdefault(_shape(rule), len(numbers)) for rule in rules]


def _shape(rule: Definition) -> object:
    return frozenset(
        (path, name if kind == "type" else "") for path, kind, name in rule.description
    )


def _position(fault: Fault) -> tuple[str, int]:
    return (fault.source.file, fault.source.line or 0) if fault.source else ("", 0)
