"""Takes a word apart into a stem and the spelling rules that made it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from itertools import product
from typing import NamedTuple

from workbench.errors import LimitError
from workbench.limits import WORD_ANALYSES
from workbench.model.grammar import Affix, IrregularForm, Settings

MAX_AFFIXES = 200

Analysis = tuple[str, tuple[str, ...]]
"""A stem, and the rules to apply to it, innermost first."""

_Step = tuple[str, str]
"""A rule, and the form that it was applied to."""

_PATTERN_PART = re.compile(r"\\.|[!?].|.", re.DOTALL)


def stem_key(word: str, is_case_sensitive: bool = False) -> str:
    """The spelling under which a word is looked up."""
    if is_case_sensitive:
        return word
    # Lower-casing alone would spell a sigma by its place in the word. ACE leaves `\\` in a
    # string as it is, so sentences written for it double a word's backslashes too.
    return word.lower().replace("ς", "σ").replace("\\\\", "\\")


class _Change(NamedTuple):
    """One pair of an affix rule. Each part is a character or the name of a set of them."""

    rule: str
    is_prefix: bool
    stem: tuple[str, ...]
    surface: tuple[str, ...]


class Morphology:
    """The spelling rules of a grammar, run backwards.

    Every pair of a rule that matches counts, as in ACE and PET, unless the settings say
    that only the most specific does.
    """

    def __init__(
        self,
        affixes: Mapping[str, Affix],
        letter_sets: Mapping[str, str],
        irregular_forms: Iterable[IrregularForm],
        settings: Settings,
    ) -> None:
        self._is_case_sensitive = settings.is_case_sensitive
        self._max_affixes = min(settings.max_affixes, MAX_AFFIXES)
        self._letter_sets = {
            name: "".join(dict.fromkeys(self._key(letters)))
            for name, letters in letter_sets.items()
        }
        self._irregular: dict[str, list[_Step]] = {}
        self._blocked: set[_Step] = set()
        affixes = dict(affixes)
        for form, rule, stem in irregular_forms:
            self._irregular.setdefault(self._key(form), []).append((rule, self._key(stem)))
            if settings.irregular_blocks_regular:
                self._blocked.add((rule, self._key(stem)))
            # A rule that has only irregular forms leaves other stems as they are.
            affixes.setdefault(rule, Affix("suffix", (("*", "*"),)))
        self.rules = frozenset(affixes)
        """The lexical rules that apply only where an analysis asks for them."""
        self._changes: dict[tuple[bool, str], list[_Change]] = {}
        self._rivals: dict[str, list[_Change]] = {}
        for rule, (side, patterns) in affixes.items():
            for stem, surface in patterns:
                change = _Change(rule, side == "prefix", self._parts(stem), self._parts(surface))
                self._add(change)
                if settings.longest_pattern_wins:
                    self._rivals.setdefault(rule, []).append(change)

    def _key(self, word: str) -> str:
        return stem_key(word, self._is_case_sensitive)

    def _parts(self, pattern: str) -> tuple[str, ...]:
        parts: list[str] = []
        for part in _PATTERN_PART.findall("" if pattern == "*" else pattern):
            parts += [part] if part in self._letter_sets else self._key(part.replace("\\", "", 1))
        return tuple(parts)

    def _add(self, change: _Change) -> None:
        """Files a change under each letter that the word's edge may have for it to match."""
        edge = "".join(change.surface[:1] if change.is_prefix else change.surface[-1:])
        for letter in self._letter_sets.get(edge, [edge]):
            self._changes.setdefault((change.is_prefix, letter), []).append(change)

    def analyses(
        self,
        word: str,
        is_stem: Callable[[str], bool],
        can_feed: Callable[[str, str], bool] | None = None,
    ) -> list[Analysis]:
        """Every way to make `word` from a stem; stems are spelled as by `stem_key`.

        `word` may be several, joined by spaces: the first takes prefixes and the last suffixes.
        `can_feed(inner, outer)` says whether one rule's result can ever reach the other.
        """
        start = self._key(word)
        steps = self._explore(start)
        stems = set(filter(is_stem, steps))
        distances = _distances(steps, stems)

        @cache
        def routes(form: str, outer: str | None, left: int, idle: frozenset[str]) -> list[Analysis]:
            found: list[Analysis] = [(form, ())] if form in stems else []
            for rule, inner in steps[form]:
                if distances.get(inner, left) >= left:
                    continue
                if outer and can_feed and not can_feed(rule, outer):
                    continue
                # A rule that leaves a form as it is applies to that form once.
                if inner == form and rule in idle:
                    continue
                now_idle = idle | {rule} if inner == form else frozenset()
                below = routes(inner, rule, left - 1, now_idle)
                found += [(stem, (*rules, rule)) for stem, rules in below]
                _check_size(len(found) + routes.cache_info().currsize, word)
            return found

        found = routes(start, None, self._max_affixes, frozenset())
        routes.cache_clear()
        return list(dict.fromkeys(found))

    def _explore(self, word: str) -> dict[str, list[_Step]]:
        """Each form that the word may come from, with the steps that lead on from it."""
        steps: dict[str, list[_Step]] = {word: []}
        frontier = [word]
        for _ in range(self._max_affixes):
            reached = []
            for form in frontier:
                steps[form] = list(dict.fromkeys(self._steps(form)))
                for _, inner in steps[form]:
                    if inner not in steps:
                        steps[inner] = []
                        reached.append(inner)
                _check_size(len(steps), word)
            frontier = reached
        return steps

    def _steps(self, form: str) -> Iterator[_Step]:
        before, space, last = form.rpartition(" ")
        for rule, stem in self._irregular.get(last, ()):
            yield rule, before + space + stem
        for edge in (True, form[:1]), (False, form[-1:]), (True, ""), (False, ""):
            for change in self._changes.get(edge, ()):
                for stem in self._undo(change, form):
                    if stem and not self._is_blocked(change, stem):
                        yield change.rule, stem

    def _is_blocked(self, change: _Change, stem: str) -> bool:
        """Whether an irregular form or a more specific pair takes this stem."""
        return (change.rule, stem.rpartition(" ")[2]) in self._blocked or any(
            any(self._undo(rival._replace(stem=rival.surface, surface=rival.stem), stem))
            for rival in self._rivals.get(change.rule, ())
            if len(rival.stem) > len(change.stem)
        )

    def _undo(self, change: _Change, form: str) -> Iterator[str]:
        cut = len(change.surface) if change.is_prefix else len(form) - len(change.surface)
        if not 0 <= cut <= len(form):
            return
        head, tail = form[:cut], form[cut:]
        # A letter set stands for the same letter throughout a pair; a wild card need not.
        bound: dict[str, str] = {}
        for part, letter in zip(change.surface, head if change.is_prefix else tail, strict=True):
            if letter not in self._letter_sets.get(part, part):
                return
            if part[0] == "!" and bound.setdefault(part, letter) != letter:
                return
        choices = [bound.get(part) or self._letter_sets.get(part, part) for part in change.stem]
        for count, letters in enumerate(product(*choices)):
            _check_size(count, form)
            yield "".join(letters) + tail if change.is_prefix else head + "".join(letters)


def _distances(steps: Mapping[str, list[_Step]], stems: set[str]) -> dict[str, int]:
    """For each form that leads to a stem, the fewest steps that it takes."""
    outer_forms: dict[str, list[str]] = {}
    for form, onward in steps.items():
        for _, inner in onward:
            outer_forms.setdefault(inner, []).append(form)
    distances = dict.fromkeys(stems, 0)
    queue = list(stems)
    for form in queue:
        for outer in outer_forms.get(form, ()):
            if outer not in distances:
                distances[outer] = distances[form] + 1
                queue.append(outer)
    return distances


def _check_size(hypotheses: int, word: str) -> None:
    if hypotheses > WORD_ANALYSES.value:
        raise LimitError(
            WORD_ANALYSES.refusal(f"the affix rules take `{word[:40]}` apart in too many ways")
        )
