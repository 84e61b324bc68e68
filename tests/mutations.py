"""Breaks a grammar by changing one value, and asks whether `why` finds the change."""

import random
from dataclasses import replace
from types import SimpleNamespace
from typing import NamedTuple

from workbench.api.explaining import why
from workbench.api.grammar import Grammar, parser_of
from workbench.engine.compilation import compile_grammar
from workbench.errors import GrammarError
from workbench.model.explanations import Explanation
from workbench.model.grammar import Definition

TRIES_PER_MUTATION = 12


class Outcome(NamedTuple):
    definition: Definition
    path: tuple[str, ...]
    old: str
    new: str
    explanation: Explanation

    def rank(self):
        """The place of the first explanation that names the changed definition, if 1, 2 or 3."""
        explanations = (*self.explanation.blocked_words, *self.explanation.near_misses)
        for place, each in enumerate(explanations[:3], 1):
            clashes = [clash for attempt in each.attempts for clash in attempt.clashes]
            origins = [o for c in clashes for o in (*c.wanted.origins, *c.found.origins)]
            if any(map(self._is_the_change, origins)):
                return place
        return None

    def _is_the_change(self, origin):
        """The changed value itself, or what follows from the type that was put there."""
        changed = (self.definition.name, self.definition.source)
        first, *links = ((each.name, each.source) for each in (origin.definition, *origin.links))
        return (first == changed and origin.path == self.path) or changed in links

    def __str__(self):
        change = f"{self.definition.name} {'.'.join(self.path)}: {self.old} to {self.new}"
        return f"{self.explanation.text!r} after {change}"


def outcomes(grammar, sentences, count, seed, **options):
    """Up to `count` different changes that leave the grammar consistent and break a sentence.

    The value is written in an entry or a rule that the sentence uses, or in one of their types.
    """
    chance = random.Random(seed)
    parses = [parse for text in sentences if (parse := grammar.parse(text, max_results=1)).count]
    tried = set()
    for _ in range(count * TRIES_PER_MUTATION):
        parse = chance.choice(parses)
        name = chance.choice([node.name for node in parse.readings[0].derivation.walk()])
        places = [place for place in _places(grammar, name) if place[:2] not in tried]
        if not places:
            continue
        number, index, rivals = chance.choice(places)
        tried.add((number, index))
        definition, new = grammar.text.definitions[number], chance.choice(rivals)
        path, kind, old = definition.description[index]
        description = list(definition.description)
        description[index] = (path, kind, new)
        mutant = _with_definition(grammar, number, definition._replace(description=(*description,)))
        if mutant is None:
            continue
        for text in [parse.text, *(other.text for other in parses)]:
            if mutant.parse(text, max_results=0, timeout=5).count == 0:
                yield Outcome(definition, path, old, new, why(mutant, text, **options))
                count -= 1
                break
        mutant.close()
        if count == 0:
            return


def _places(grammar, name):
    """Each value that an instance has in writing, with the values that could be slips for it."""
    definitions, hierarchy = grammar.text.definitions, grammar.hierarchy
    own = [each for each in definitions if each.name == name and each.role != "type"]
    types = {above for each in own for t in each.supertypes for above in hierarchy.ancestors(t)}
    for number, definition in enumerate(definitions):
        is_inherited = definition.role == "type" and definition.name in types
        if definition in own or (is_inherited and grammar.settings.is_typed):
            for index, equation in enumerate(definition.description):
                if rivals := _rivals(grammar, definition, *equation):
                    yield number, index, rivals


def _rivals(grammar, definition, path, kind, value):
    settings, hierarchy = grammar.settings, grammar.hierarchy
    if not path or kind == "tag" or path[0] in settings.orthography_path[:1]:
        return []
    if kind == "string":
        written = (equation for each in grammar.text.definitions for equation in each.description)
        return sorted({v for p, k, v in written if k == kind and p[-1:] == path[-1:]} - {value})
    # The cells of a list, and the declaration of a feature, are not values to get wrong.
    is_inner = any(
        len(p) > len(path) and p[: len(path)] == path for p, _, _ in definition.description
    )
    is_declaration = len(path) == 1 and path[0] in grammar.introduced_features(definition.name)
    is_arity = set(path) <= {*settings.daughters_path, settings.lists.rest}
    if is_arity or is_declaration or (is_inner and value == settings.lists.cons):
        return []
    parents = {written for p in hierarchy.parents(value) for written in hierarchy.written_types(p)}
    siblings = {
        child for parent in parents - {hierarchy.top} for child in _children(hierarchy, parent)
    }
    return sorted(other for other in siblings if hierarchy.glb(value, other) is None)


def _children(hierarchy, name):
    for child in hierarchy.children(name):
        yield from _children(hierarchy, child) if hierarchy.is_synthetic(child) else [child]


def _with_definition(grammar, number, definition):
    """None if the change is one that `workbench check` would report."""
    definitions = list(grammar.text.definitions)
    definitions[number] = definition
    text = replace(grammar.text, definitions=definitions)
    try:
        compiled = compile_grammar(text)
    except GrammarError:
        return None
    if len(compiled.faults) > len(parser_of(grammar).compiled.faults):
        return None
    return Grammar(compiled, SimpleNamespace(read=lambda: text, main_file="a mutant"))
