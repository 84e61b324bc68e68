"""Explaining a sentence that has no parse."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from difflib import get_close_matches

from workbench.api.attempts import Reporter
from workbench.api.grammar import Grammar, parser_of, unknown_tokens
from workbench.api.notebook import drawn_in_notebooks
from workbench.api.ranking import best_near_misses
from workbench.api.results import Parse
from workbench.compiler.lexicon import Hypothesis, Lexicon
from workbench.compiler.morphology import Morphology
from workbench.engine import bridge
from workbench.engine.inspection import search_near_misses
from workbench.engine.limits import Limits
from workbench.errors import LimitError, WorkbenchError
from workbench.model.explanations import (
    BlockedWord,
    Constituent,
    Explanation,
    UnknownWord,
)
from workbench.model.parses import Derivation, Edge

drawn_in_notebooks(Explanation)

SEARCH_SECONDS = 3.0

MAX_SUGGESTIONS = 3
MAX_ATTEMPTS_PER_WORD = 3
MAX_ANALYSES_PER_WORD = 50


def why(
    grammar: Grammar, sentence: str, *, count: int | None = None, seconds: float = SEARCH_SECONDS
) -> Explanation:
    """Explain why a sentence has no parse.

    It gives up to `count` near misses; by default three, less any that are far behind the best.
    The search for them gets what parsing leaves of `seconds` of CPU time, and at least half.
    """
    if (count or 0) < 0 or not seconds > 0:
        raise WorkbenchError("why needs a count of 0 or more, and more than 0 seconds")
    deadline = bridge.cpu_seconds() + seconds
    parse = grammar.parse(sentence, max_results=0)
    tokens = tuple(parse.tokens)
    if parse.count != 0:
        return Explanation(sentence, tokens, parse.count, parse.error)
    try:
        return _explain(parse, count, seconds, deadline)
    except LimitError as error:
        unknown = _unknown_words(parse, all_hypotheses(grammar, [each.form for each in tokens]))
        return Explanation(sentence, tokens, 0, error.message, unknown, is_exhaustive=False)


def all_hypotheses(grammar: Grammar, forms: Sequence[str]) -> list[Hypothesis]:
    """Also those that the parser never tries, since one of their affixes can't follow another."""
    lexicon = parser_of(grammar).compiled.lexicon
    found = lexicon.hypotheses(forms)
    for start, form in enumerate(forms):
        with suppress(LimitError):
            analyses = lexicon.morphology.analyses(form, lexicon.entries.__contains__)
            analyses.sort(key=lambda analysis: len(analysis[1]))
            found += [
                Hypothesis(start, start + 1, entry, affixes)
                for stem, affixes in analyses[:MAX_ANALYSES_PER_WORD]
                for entry in lexicon.entries[stem]
            ]
    return list(dict.fromkeys(found))


def _explain(parse: Parse, count: int | None, seconds: float, deadline: float) -> Explanation:
    reporter = Reporter(parse)
    constituents = _largest_constituents(reporter)
    seconds = max(deadline - bridge.cpu_seconds(), seconds / 2)
    hypotheses = all_hypotheses(parse.grammar, reporter.forms)
    search = search_near_misses(reporter.parser, reporter.forms, hypotheses, Limits(), seconds)
    return Explanation(
        parse.text,
        tuple(parse.tokens),
        readings=0,
        unknown_words=_unknown_words(parse, hypotheses),
        blocked_words=tuple(_blocked_words(reporter, search.stuck)),
        constituents=constituents,
        near_misses=best_near_misses(reporter, search.parses, count),
        is_exhaustive=search.is_exhaustive,
    )


def _unknown_words(parse: Parse, hypotheses: Sequence[Hypothesis]) -> tuple[UnknownWord, ...]:
    lexicon = parser_of(parse.grammar).compiled.lexicon
    words: dict[str, UnknownWord] = {}
    for token in unknown_tokens(parse.tokens, hypotheses):
        if token.form not in words:
            nearest = _nearest_stems(token.form, lexicon)
            irregular = _irregular_forms(token.form, parse.grammar, lexicon)
            position = parse.tokens.index(token)
            words[token.form] = UnknownWord(position, token.form, nearest, irregular)
    return tuple(words.values())


def _nearest_stems(form: str, lexicon: Lexicon) -> tuple[str, ...]:
    """Those that differ only in case or have the word as a part come first."""
    key = lexicon.key(form)
    folded = key.casefold()
    likely = [stem for stem in lexicon.entries if folded == stem.casefold()]
    similar = get_close_matches(key, lexicon.entries, n=MAX_SUGGESTIONS, cutoff=0.55)
    longer = [stem for stem in lexicon.entries if " " in stem and folded in stem.casefold().split()]
    return tuple(dict.fromkeys([*likely, *longer[:1], *similar]))[:MAX_SUGGESTIONS]


def _irregular_forms(form: str, grammar: Grammar, lexicon: Lexicon) -> tuple[str, ...]:
    text = grammar.text
    if not text.irregular_forms:
        return ()
    affixes = {each.name: each.affix for each in text.definitions if each.affix}
    regular = Morphology(affixes, text.letter_sets, (), grammar.settings)
    analyses = regular.analyses(form, lexicon.entries.__contains__)
    steps = {(stem, rules[0]) for stem, rules in analyses if rules}
    irregular = (f for f, rule, stem in text.irregular_forms if (lexicon.key(stem), rule) in steps)
    return tuple(dict.fromkeys(irregular))


def _blocked_words(
    reporter: Reporter, stuck: Sequence[tuple[Derivation, list[str]]]
) -> Iterator[BlockedWord]:
    """For each entry, the rule that stopped it where it had got furthest."""
    furthest: dict[int, dict[str, Derivation]] = {}
    for stem, affixes in sorted(stuck, key=lambda pair: (len(pair[1]), len(list(pair[0].walk())))):
        *_, entry = stem.walk()
        step = Derivation(affixes[0], stem.start, stem.end, (stem,))
        furthest.setdefault(stem.start, {}).setdefault(entry.name, step)
    for position, steps in sorted(furthest.items()):
        attempts = [reporter.attempt(step) for step in list(steps.values())[:MAX_ATTEMPTS_PER_WORD]]
        attempts.sort(key=lambda attempt: len(attempt.clashes))
        if failed := tuple(attempt for attempt in attempts if attempt.clashes):
            yield BlockedWord(position, failed[0].daughters[0].words, failed)


def _largest_constituents(reporter: Reporter) -> tuple[tuple[Constituent, ...], ...]:
    by_span: dict[tuple[int, int], dict[str, Edge]] = {}
    for edge in reporter.edges.values():
        is_word = any(len(each.daughters) < 2 for each in edge.expansions)
        if not is_word or () in reporter.missing_affixes(
            reporter.parse.edge_derivation(edge.number)
        ):
            by_span.setdefault((edge.start, edge.end), {})[edge.label] = edge
    # The best cover up to each position: its gaps, its length, and its spans.
    best: list[tuple[int, int, tuple[tuple[int, int], ...]]] = [(0, 0, ())]
    for end in range(1, len(reporter.forms) + 1):
        gaps, length, spans = best[-1]
        covers = [(gaps + 1, length, spans)]
        covers += [
            (gaps, length + 1, (*spans, (start, end)))
            for start, (gaps, length, spans) in enumerate(best)
            if (start, end) in by_span
        ]
        best.append(min(covers))
    return tuple(
        tuple(map(reporter.edge_constituent, by_span[span].values())) for span in best[-1][2]
    )
