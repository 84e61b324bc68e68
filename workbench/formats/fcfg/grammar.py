"""Turns the productions of an FCFG into definitions, as if they were a typed grammar.

A category name is a type and an atom is a string. A production is a rule with a mother and
a list of daughters, or an entry if it has only words. The names that we add are written
between stars, which NLTK's own names can't be.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from workbench.formats.fcfg.expressions import NO_SLASH, template_name, variables_of
from workbench.formats.fcfg.syntax import (
    NAME,
    SLASH,
    Category,
    LineError,
    LineReader,
    Logic,
    Members,
    Sequence,
    Term,
    Variable,
)
from workbench.formats.sources import Sources
from workbench.limits import PATH_LENGTH
from workbench.model.grammar import (
    CATEGORY,
    TOP,
    Definition,
    Equation,
    FeaturePath,
    GrammarText,
    ListNames,
    Role,
    Settings,
)
from workbench.model.source import Fault, Source

PRODUCTION = "*production*"
STRING = "*string*"
MOTHER = "*mother*"
DAUGHTERS = "*daughters*"
START = "start"
LISTS = ListNames(first="*first*", rest="*rest*")

_START = re.compile(r"\s*%\s*start\b")

_Production = tuple[Category, list[Category | str], Source]


def read_fcfg_grammar(path: Path, sources: Sources) -> GrammarText:
    """The grammar in an `.fcfg` file."""
    return sources.parsed(path, parse_fcfg)


def parse_fcfg(text: str, file: str) -> GrammarText:
    start, productions, faults = _read_lines(text, file)
    if not productions:
        faults = faults or [Fault("this grammar has no productions", Source(file))]
        return GrammarText(Settings(is_typed=False), faults=faults)
    start = start or (_without_expressions(productions[0][0]), productions[0][2])
    categories = [start[0]]
    for mother, daughters, _ in productions:
        categories += [mother, *(part for part in daughters if isinstance(part, Category))]
    builder = _Builder(file, categories)
    for production in productions:
        builder.add_production(*production)
    builder.add_start(*start)
    settings = Settings(
        string_type=STRING,
        lists=LISTS,
        mother_path=(MOTHER,),
        daughters_path=(DAUGHTERS,),
        roots=(START,),
        packing_restrictor=frozenset(builder.expression_features),
        is_case_sensitive=True,
        is_typed=False,
        source=start[1],
    )
    definitions = [*builder.types.values(), *builder.instances]
    faults += builder.warnings() + _unproduced(start, productions)
    return GrammarText(settings, definitions, faults=faults)


def _logical_lines(text: str) -> Iterator[tuple[int, str]]:
    """Lines with their numbers, less comments; one that ends in `\\` goes on in the next."""
    first, pending = 0, ""
    for number, line in enumerate([*text.split("\n"), ""], 1):
        first, line = first if pending else number, pending + line.rstrip()
        pending = ""
        if line.strip() and not line.lstrip().startswith("#"):
            if line.endswith("\\"):
                pending = line[:-1] + " "
            else:
                yield first, line


def _read_lines(
    text: str, file: str
) -> tuple[tuple[Category, Source] | None, list[_Production], list[Fault]]:
    start, productions, faults = None, [], []
    for number, line in _logical_lines(text):
        source = Source(file, number)
        try:
            if directive := _START.match(line):
                reader = LineReader(line, directive.end())
                start = reader.category(), source
                reader.finish()
            elif line.lstrip().startswith("%"):
                raise LineError("the only directive is `% start CATEGORY`", line.index("%"))
            else:
                mother, alternatives = LineReader(line).productions()
                productions += [(mother, daughters, source) for daughters in alternatives]
        except LineError as error:
            faults.append(Fault(error.message, Source(file, number, error.offset + 1)))
    return start, productions, faults


def _without_expressions(mother: Category) -> Category:
    """The first mother as the start category: how it builds its `SEM` is no demand on others."""
    kept: dict[str, Term] = {
        name: value
        for name, value in mother.features.items()
        if not isinstance(value, Logic | Sequence)
    }
    return mother._replace(features=kept)


def _unproduced(start: tuple[Category, Source], productions: list[_Production]) -> list[Fault]:
    """A warning for each category that is asked for and never made, which is often a slip."""
    made = {_name(mother) for mother, _, _ in productions}
    wanted = {_name(start[0]): start[1]}
    for _, daughters, source in productions:
        for daughter in daughters:
            if isinstance(daughter, Category):
                wanted.setdefault(_name(daughter), source)
    return [
        Fault(f"no production makes the category {name}", source, "warning")
        for name, source in wanted.items()
        if name not in made and CATEGORY not in made and name != CATEGORY
    ]


def _name(category: Category) -> str:
    name = category.features.get(NAME)
    is_plain = isinstance(name, str) and re.fullmatch(r"[\w-]+|'.*'", name)
    return str(name) if is_plain else CATEGORY


def _within(terms: list[Term]) -> Iterator[Category]:
    """These categories and all those inside them."""
    for term in terms:
        if isinstance(term, Category):
            yield term
            terms += [part for part in term.features.values() if type(part) is not str]
        elif isinstance(term, Members):
            terms += term.members


class _Builder:
    def __init__(self, file: str, categories: list[Category]) -> None:
        self.types: dict[str, Definition] = {}
        self.instances: list[Definition] = []
        self.expression_features: set[str] = set()
        every = list(_within(list(categories)))
        self._has_slashes = any(SLASH in category.features for category in every)
        # `VP/?x` shares only the name of a category, so then names must be values as well.
        self._has_name_values = any(
            NAME in category.features and _name(category) == CATEGORY for category in every
        )
        self._source = Source(file)
        self._seen: set[object] = set()
        self._names: Counter[str] = Counter()
        self._equations: list[Equation] = []
        self._interned: dict[Equation, Equation] = {}
        self._tested_expression: Source | None = None
        self._faults: list[Fault] = []
        for name in CATEGORY, STRING, LISTS.list:
            self._declare(name, TOP)
        self._declare(LISTS.null, LISTS.list)
        self._declare(LISTS.cons, LISTS.list, (LISTS.first, TOP), (LISTS.rest, LISTS.list))
        self._declare(PRODUCTION, TOP, (MOTHER, TOP), (DAUGHTERS, LISTS.list))

    def add_production(self, mother: Category, parts: list[Category | str], source: Source) -> None:
        self._source = source
        words = [part for part in parts if isinstance(part, str)]
        if not all(word.split() for word in words):
            self._faults.append(Fault("an empty word never matches", source, "warning"))
        elif parts and len(words) == len(parts):
            self._add_entry(mother, tuple(" ".join(words).split()))
        else:
            daughters = [self._preterminal(p) if isinstance(p, str) else p for p in parts]
            self._equations = [((), "type", PRODUCTION)]
            self._describe(mother, (MOTHER,), "mother")
            for position, path in enumerate(self._list(len(daughters), (DAUGHTERS,))):
                self._describe(daughters[position], path, str(position))
            self._add_instance(f"{_name(mother)}->{'_'.join(map(_name, daughters))}", "rule")

    def add_start(self, category: Category, source: Source) -> None:
        self._source, self._equations = source, []
        self._describe(category, (), "start")
        self._add_instance(START, "instance")

    def warnings(self) -> list[Fault]:
        if not (self._tested_expression and self.expression_features):
            return self._faults
        message = (
            "an expression in a daughter or in the start category matches only the same text, "
            "not one that simplifies to it"
        )
        return [*self._faults, Fault(message, self._tested_expression, "warning")]

    def _add_entry(self, category: Category, words: tuple[str, ...]) -> None:
        self._equations = []
        self._describe(category, (), "mother")
        self._add_instance(f"{'_'.join(words)}:{_name(category)}", "entry", words)

    def _preterminal(self, word: str) -> Category:
        category = Category({NAME: f"'{word}'"})
        self._add_entry(category, tuple(word.split()))
        return category

    def _add_instance(self, name: str, role: Role, words: tuple[str, ...] | None = None) -> None:
        intern = self._interned.setdefault
        description = tuple(map(intern, self._equations, self._equations))
        key = (role, words, frozenset(description))
        if key not in self._seen:
            self._seen.add(key)
            self._names[name] += 1
            name += f"#{self._names[name]}" if self._names[name] > 1 else ""
            self.instances.append(Definition(name, role, description, self._source, words=words))

    def _declare(self, name: str, parent: str, *features: tuple[str, str]) -> None:
        if name not in self.types:
            equations: list[Equation] = [((), "type", parent)]
            equations += [((feature,), "type", value) for feature, value in features]
            self.types[name] = Definition(name, "type", tuple(equations), self._source)

    def _list(self, length: int, path: FeaturePath) -> list[FeaturePath]:
        """Describes the cells of a list, and returns the paths to its members."""
        if length > PATH_LENGTH.value:
            self._faults.append(
                Fault(PATH_LENGTH.refusal("a list is longer than {}"), self._source)
            )
            length = 0
        cells = [path + (LISTS.rest,) * position for position in range(length + 1)]
        self._equations += [(cell, "type", LISTS.cons) for cell in cells[:-1]]
        self._equations.append((cells[-1], "type", LISTS.null))
        return [(*cell, LISTS.first) for cell in cells[:-1]]

    def _describe(self, term: Term, path: FeaturePath, scope: str) -> None:
        """`scope` names the category that the term is in, which is how far its tags reach."""
        add = self._equations.append
        if isinstance(term, Category | Members) and term.tag:
            add((path, "tag", f"{scope} {term.tag}"))
        if isinstance(term, str):
            add((path, "string", term))
        elif isinstance(term, Variable):
            add((path, "tag", term.name if term.name[0] == "?" else f"{scope} {term.name}"))
        elif isinstance(term, Category):
            self._describe_category(term, path, scope)
        elif isinstance(term, Members):
            for position, member_path in enumerate(self._list(len(term.members), path)):
                self._describe(term.members[position], member_path, scope)
        else:
            name, variables = template_name(term), variables_of(term)
            self._declare(name, TOP, *((variable, TOP) for variable in variables))
            self.expression_features.update(variables)
            add((path, "type", name))
            self._equations += [((*path, variable), "tag", variable) for variable in variables]
            if scope != "mother":
                self._tested_expression = self._tested_expression or self._source

    def _describe_category(self, category: Category, path: FeaturePath, scope: str) -> None:
        add = self._equations.append
        name = _name(category)
        self._declare(name, CATEGORY)
        add((path, "type", name))
        for feature, value in category.features.items():
            if feature == NAME and not self._has_name_values:
                continue
            if isinstance(value, str):  # most values are, and a large grammar has 100,000
                add(((*path, feature), "string", value))
            else:
                self._describe(value, (*path, feature), scope)
        if self._has_slashes and SLASH not in category.features:
            add(((*path, SLASH), "string", NO_SLASH))
