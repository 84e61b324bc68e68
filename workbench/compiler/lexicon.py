"""Finds the entries and affix rules that may lie over each stretch of a sentence."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from workbench.compiler.morphology import Morphology, stem_key

MAX_REMEMBERED_WORDS = 10_000


class Hypothesis(NamedTuple):
    """An entry over some tokens, if it can undergo these rules, innermost first."""

    start: int
    end: int
    entry: str
    affixes: tuple[str, ...]


class _Word(NamedTuple):
    analyses: list[tuple[str, tuple[str, ...]]]
    stems: frozenset[str]
    """Including those that are only part of a multi-word entry."""


class Lexicon:
    """Entries by their spelling. `feeds` holds each pair of affix rules that can be stacked."""

    def __init__(
        self,
        spellings: Mapping[str, Sequence[str]],
        morphology: Morphology,
        feeds: Iterable[tuple[str, str]],
        is_case_sensitive: bool,
    ) -> None:
        self.morphology = morphology
        self._feeds = frozenset(feeds)
        self._is_case_sensitive = is_case_sensitive
        self.entries: dict[str, list[str]] = {}
        """From a stem, with spaces between its words, to the names of its entries."""
        self._beginnings: set[str] = set()
        self._parts: set[str] = set()
        for name, words in spellings.items():
            keys = " ".join(map(self.key, words)).split(" ")
            self.entries.setdefault(" ".join(keys), []).append(name)
            if len(keys) > 1:
                self._beginnings.update(" ".join(keys[:end]) for end in range(1, len(keys)))
                self._parts.update((keys[0], keys[-1]))
        self._words: dict[str, _Word] = {}

    def key(self, word: str) -> str:
        return stem_key(word, self._is_case_sensitive)

    def hypotheses(self, forms: Sequence[str]) -> list[Hypothesis]:
        """What the tokens may be, going by their spelling alone."""
        found = []
        for start, end, text in self._stretches(forms):
            for stem, affixes in self._word(text).analyses:
                found += [Hypothesis(start, end, entry, affixes) for entry in self.entries[stem]]
        return found

    def _stretches(self, forms: Sequence[str]) -> Iterator[tuple[int, int, str]]:
        for start, form in enumerate(forms):
            yield start, start + 1, form
            beginnings = self._word(form).stems & self._beginnings
            for end in range(start + 1, len(forms)):
                if not beginnings:
                    break
                stems = self._word(forms[end]).stems
                if any(f"{front} {stem}" in self.entries for front in beginnings for stem in stems):
                    yield start, end + 1, " ".join(forms[start : end + 1])
                key = self.key(forms[end])
                beginnings = frozenset(f"{front} {key}" for front in beginnings) & self._beginnings

    def _word(self, text: str) -> _Word:
        if (word := self._words.get(text)) is None:
            if len(self._words) > MAX_REMEMBERED_WORDS:
                self._words.clear()
            analyses = self.morphology.analyses(
                text,
                lambda stem: stem in self.entries or stem in self._parts,
                lambda inner, outer: (inner, outer) in self._feeds,
            )
            word = self._words[text] = _Word(
                [analysis for analysis in analyses if analysis[0] in self.entries],
                frozenset(stem for stem, _ in analyses),
            )
        return word
