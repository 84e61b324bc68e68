"""The answers of `why` and the other debugging calls, as text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from os.path import commonpath, relpath
from pathlib import Path

from workbench.model.explanations import (
    Attempt,
    BlockedWord,
    Clash,
    Constituent,
    Explanation,
    Mention,
    NearMiss,
    Origin,
    RuleCost,
    TracedValue,
    UnknownWord,
    WordAnalysis,
)
from workbench.model.grammar import FeaturePath
from workbench.views.style import Style
from workbench.views.terminal import columns, fill, paint, printable, table, text_of
from workbench.wording import counted

MAX_LABELS = 3
MAX_ORIGINS = 2

_ROLES = {"lexical-rule": "rule", "addendum": "an addendum to", "root": "root condition"}


def draw_explanation(explanation: Explanation, style: Style) -> str:
    """The report on a sentence. With three near misses it is about one screen."""
    writer = _Writer(style)
    if explanation.readings:
        writer.say(f"The sentence parses: it has {counted(explanation.readings, 'reading')}.")
    elif explanation.readings is None:
        writer.say(f"The parser stopped: {explanation.error}.")
    else:
        writer.report(explanation)
    return text_of(writer.lines)


def draw_attempt(attempt: Attempt, style: Style) -> str:
    """Every clash of an attempt, or a line to say that there is none."""
    writer = _Writer(style)
    verdict = counted(len(attempt.clashes), "clash")
    outcome = f"fails with {verdict}" if attempt.clashes else "applies"
    writer.say(f"{writer.step(attempt)} {outcome}{writer.mother(attempt)}", later=2)
    for clash in attempt.clashes:
        writer.clash(clash, attempt, indent=2, origins=None)
    return text_of(writer.lines)


def draw_clashes(clashes: Sequence[Clash], style: Style) -> str:
    """Why two structures don't unify."""
    writer = _Writer(style)
    for clash in clashes:
        writer.say(writer.summary(clash), later=2)
    return text_of(writer.lines)


def draw_origin(value: TracedValue, style: Style) -> str:
    writer = _Writer(style)
    writer.say(
        writer.value(value.text) + ("" if value.origins else ", which no definition narrows")
    )
    for origin in value.origins:
        said = f"{writer.path(origin.path)} {writer.value(origin.value)}" if origin.path else ""
        place = writer.definition(origin.definition)
        over = f" on {writer.words(origin.words)}" if origin.words else ""
        writer.say(f"from {place}{'' if origin.via else over}{': ' * bool(said)}{said}", 2, 6)
        for number, mention in enumerate(origin.via, 1):
            end = over if number == len(origin.via) else ""
            writer.say(f"through {writer.definition(mention)}{end}", 4, 6)
    return text_of(writer.lines)


def draw_trace(attempts: Sequence[Attempt], style: Style) -> str:
    writer = _Writer(style)
    for attempt in attempts:
        mark = writer.paint("✗", "bad") if attempt.clashes else writer.paint("✓", "good")
        writer.say(f"{mark} {writer.step(attempt)}{writer.mother(attempt)}", later=4)
        for clash in attempt.clashes[:1]:
            more = f", and {len(attempt.clashes) - 1} more" if attempt.clashes[1:] else ""
            writer.say(writer.summary(clash) + more, 4, 6)
    failures = sum(bool(attempt.clashes) for attempt in attempts)
    successes = counted(len(attempts) - failures, "application")
    writer.say(successes + (f", {counted(failures, 'failure')}" if failures else ""))
    return text_of(writer.lines)


def draw_profile(costs: Sequence[RuleCost], style: Style) -> str:
    total = RuleCost(
        "total",
        sum(cost.unifications for cost in costs),
        sum(cost.failures for cost in costs),
        sum(cost.edges for cost in costs),
        sum(cost.milliseconds for cost in costs),
    )
    titles = ["rule", "unifications", "failed", "edges", "ms"]
    rows = [[paint(title, "heading", style.color) for title in titles]]
    for rule, *counts, milliseconds in [*costs, total]:
        rows.append([printable(rule), *(f"{count:,}" for count in counts), f"{milliseconds:.2f}"])
    return text_of(table(rows, right=[1, 2, 3, 4]))


def draw_analyses(analyses: Sequence[WordAnalysis], style: Style) -> str:
    rows = [
        [
            paint(printable(each.stem), "word", style.color),
            printable(" + ".join([each.entry, *each.affixes])),
            "" if each.applies else paint("(the rules don't apply)", "bad", style.color),
        ]
        for each in analyses
    ]
    return text_of(table(rows))


def _or(names: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def _files(explanation: Explanation) -> Iterator[str]:
    attempts = [attempt for word in explanation.blocked_words for attempt in word.attempts]
    attempts += [attempt for miss in explanation.near_misses for attempt in miss.attempts]
    for attempt in attempts:
        for clash in attempt.clashes:
            for origin in (*clash.wanted.origins, *clash.found.origins):
                yield from (m.source.file for m in (origin.definition, *origin.via) if m.source)


class _Writer:
    """Collects lines, wrapped to the terminal."""

    def __init__(self, style: Style) -> None:
        self.style = style
        self.lines: list[str] = []
        self._folder = ""

    def say(self, text: str, indent: int = 0, later: int = 0, mark: str = "") -> None:
        first = " " * indent + mark
        self.lines += fill(text.split(" "), self.style.width, first, " " * max(later, indent))

    def paint(self, text: str, role: str) -> str:
        """Each word by itself, so that a line can break between any two."""
        return " ".join(paint(word, role, self.style.color) for word in printable(text).split(" "))

    def report(self, explanation: Explanation) -> None:
        self._leave_out_folder(_files(explanation))
        self.say(self.paint("No parse.", "bad") + self._cover(explanation.constituents), later=2)
        for word in explanation.unknown_words:
            self._unknown_word(word)
        shown = [attempt for miss in explanation.near_misses for attempt in miss.attempts]
        for blocked in explanation.blocked_words:
            self._blocked_word(blocked, shown)
        for number, miss in enumerate(explanation.near_misses, 1):
            self._near_miss(number, miss)
        if notes := list(self._notes(explanation)):
            self.lines.append("")
            self.say(" ".join(notes))

    def clash(
        self, clash: Clash, attempt: Attempt, indent: int, origins: int | None = MAX_ORIGINS
    ) -> None:
        """The path, then each value with the definitions behind it."""
        words = self.words(attempt.daughters[clash.daughter].words)
        place = f"{self.path(clash.path)} of {words}" if clash.path else f"the type of {words}"
        sides = [("is", clash.found), ("but must be", clash.wanted)]
        if clash.is_cycle:
            place += " would contain itself, as when difference lists differ in length"
            sides = sides[:1]
        self.say(place, indent, indent + 2)
        heads = table([[verb, self.value(value.text)] for verb, value in sides], right=[0])
        width = max(map(columns, heads))
        is_beside = self.style.width is None or indent + width < self.style.width // 3
        for head, (_, value) in zip(heads, sides, strict=True):
            mark = head + " " * (width - columns(head) + 2) if is_beside else " " * 4
            if not is_beside or not value.origins:
                self.lines.append(" " * indent + head)
            for origin in self._telling(value.origins)[:origins]:
                self.say(self._origin(origin), indent, indent + columns(mark) + 2, mark)
                mark = " " * columns(mark)

    def summary(self, clash: Clash) -> str:
        place = self.path(clash.path) if clash.path else "the type"
        if clash.is_cycle:
            return f"{place} would contain itself"
        return f"{place}: {self.value(clash.wanted.text)} against {self.value(clash.found.text)}"

    def step(self, attempt: Attempt) -> str:
        kind = "root condition " if attempt.rule.role == "root" else ""
        daughters = " + ".join(map(self._constituent, attempt.daughters)) or "no words"
        return f"{kind}{self.paint(attempt.rule.name, 'heading')} on {daughters}"

    def mother(self, attempt: Attempt) -> str:
        is_built = attempt.edge and not attempt.clashes
        return f" → {self.paint(f'#{attempt.edge}', 'variable')}" if is_built else ""

    def definition(self, mention: Mention) -> str:
        role = _ROLES.get(mention.role, mention.role)
        return f"{role} {printable(mention.name)}{self._source(mention)}"

    def path(self, path: FeaturePath) -> str:
        return printable(".".join(path))

    def value(self, text: str) -> str:
        return self.paint(text, "string" if text.startswith('"') else "type")

    def words(self, words: str) -> str:
        return self.paint(f'"{words}"', "word") if words else "the gap"

    def _cover(self, stretches: Sequence[Sequence[Constituent]]) -> str:
        pieces = []
        for edges in stretches:
            labels = [self._label(edge) for edge in edges[:MAX_LABELS]]
            more = ", …" if edges[MAX_LABELS:] else ""
            pieces.append(f"[{self.paint(edges[0].words, 'word')}] {', '.join(labels)}{more}")
        return f" Largest constituents: {'; '.join(pieces)}" if pieces else ""

    def _unknown_word(self, word: UnknownWord) -> None:
        text = f"{self.words(word.form)} is not in the lexicon."
        if word.irregular:
            text += (
                f" The irregular form {_or([*map(self.words, word.irregular)])} takes its place."
            )
        elif word.nearest:
            text += f" Did you mean {_or([*map(self.words, word.nearest)])}?"
        self.lines.append("")
        self.say(text, later=2)

    def _blocked_word(self, word: BlockedWord, shown: Sequence[Attempt]) -> None:
        """What a near miss tells in full is only named here."""
        self.lines.append("")
        for attempt in word.attempts:
            (stem,) = attempt.daughters
            parts = f"{printable(stem.name)} + {self.paint(attempt.rule.name, 'heading')}"
            is_told = any((a.rule, a.daughters) == (attempt.rule, (stem,)) for a in shown)
            is_brief = is_told or attempt is not word.attempts[0]
            end = "." if is_told else f": {self.summary(attempt.clashes[0])}." if is_brief else ":"
            text = f"{self.words(word.form)} is spelled like {parts}, but that rule fails{end}"
            self.say(text, later=2)
            for clash in () if is_brief else attempt.clashes[:1]:
                self.clash(clash, attempt, indent=3)

    def _near_miss(self, number: int, miss: NearMiss) -> None:
        self.lines.append("")
        if number == 1:
            self.say(self.paint("It would parse but for:", "heading"))
        mark = f"{number}. "
        told: set[object] = set()
        for attempt in miss.attempts:
            (clash,) = attempt.clashes
            values = clash.wanted, clash.found
            story = (clash.path, *(origin.definition for v in values for origin in v.origins))
            lead = "and likewise " if story in told else "and " if told else ""
            self.say(lead + self.step(attempt), 0, len(mark) + 2, mark)
            if story not in told:
                self.clash(clash, attempt, len(mark))
            told.add(story)
            mark = " " * len(mark)

    def _notes(self, explanation: Explanation) -> Iterator[str]:
        if not explanation.tokens:
            yield "There are no words."
        elif explanation.error:
            yield f"The search for near misses stopped: {explanation.error}."
        elif not explanation.is_exhaustive:
            found = "there may be others" if explanation.near_misses else "none was found"
            yield f"The search for near misses was cut short, and {found}."
        elif not (
            explanation.near_misses or explanation.unknown_words or explanation.blocked_words
        ):
            yield "No near miss: forgiving single clashes doesn't join these into a parse."
        if self._folder:
            yield self.paint(f"Files are in {self._folder}", "quiet")

    def _leave_out_folder(self, files: Iterable[str]) -> None:
        try:
            self._folder = commonpath([Path(file).parent for file in files])
        except ValueError:  # there are none, or some are absolute and some relative
            self._folder = ""

    def _telling(self, origins: Sequence[Origin]) -> list[Origin]:
        """One for each definition, however many words it applies to."""
        distinct: dict[Mention, Origin] = {}
        for origin in origins:
            distinct.setdefault(origin.definition, origin)
        return list(distinct.values())

    def _origin(self, origin: Origin) -> str:
        text = f"from {printable(origin.definition.name)}{self._source(origin.definition)}"
        if origin.definition.role == "addendum":
            text = f"from {self.definition(origin.definition)}"
        for link in dict.fromkeys(origin.links):
            text += f" through {printable(link.name)}{self._source(link)}"
        if origin.is_inherited:
            text += f" in {printable(origin.instance.name)}"
        is_lexical = origin.instance.role in ("entry", "lexical-rule")
        return text + (f" on {self.words(origin.words)}" if is_lexical and origin.words else "")

    def _source(self, mention: Mention) -> str:
        if mention.source is None:
            return ""
        file = relpath(mention.source.file, self._folder) if self._folder else mention.source.file
        return " " + self.paint(f"({mention.source._replace(file=file, column=None)})", "quiet")

    def _constituent(self, constituent: Constituent) -> str:
        label = self._label(constituent) if constituent.edge else ""
        return f"[{self.paint(constituent.words, 'word')}] {label}".rstrip()

    def _label(self, constituent: Constituent) -> str:
        number = self.paint(f"#{constituent.edge}", "variable")
        return f"{self.paint(constituent.label, 'label')} {number}"
