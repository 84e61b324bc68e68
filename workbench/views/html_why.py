"""The report on a sentence without a parse, as part of a web page."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from pathlib import PurePath

from workbench.model.explanations import (
    Attempt,
    Clash,
    Constituent,
    Explanation,
    Mention,
    TracedValue,
    UnknownWord,
)
from workbench.model.source import Source
from workbench.views.html import assemble, heading
from workbench.views.style import Style
from workbench.views.terminal import printable
from workbench.wording import counted

_MOST_ATTEMPTS = 3
_MOST_ORIGINS = 3


def draw_explanation(explanation: Explanation, _style: Style) -> str:
    """A page with only the report."""
    count = explanation.readings
    verdict = str(explanation.error) if count is None else counted(count, "reading")
    title = heading(explanation.text, printable(verdict), bool(count))
    return "".join(assemble([f"<section>{title}{why_report(explanation)}</section>\n"]))


def why_report(explanation: Explanation) -> str:
    blocked = (
        attempt for word in explanation.blocked_words for attempt in word.attempts[:_MOST_ATTEMPTS]
    )
    misses = ("".join(map(_attempt, miss.attempts)) for miss in explanation.near_misses)
    parts = [
        _part("Unknown words", "ul", map(_unknown, explanation.unknown_words)),
        _part("Affix rules that don't apply", "ul", map(_attempt, blocked)),
        _part("Largest constituents", "menu", map(_stretch, explanation.constituents)),
        _part("It would parse but for", "ol", misses),
    ]
    if not explanation.is_exhaustive:
        parts.append('<p class="quiet">The search for near misses was cut short.</p>')
    elif explanation.readings == 0 and not (explanation.near_misses or explanation.unknown_words):
        parts.append('<p class="quiet">There is no near miss.</p>')
    return f'<div class="why">{"".join(parts)}</div>'


def _part(title: str, tag: str, items: Iterable[str]) -> str:
    members = "".join(f"<li>{item}" for item in items)
    return members and f"<h3>{title}</h3><{tag}>{members}</{tag}>"


def _marked(text: str, role: str) -> str:
    return f'<bdi class="{role}">{escape(printable(text))}</bdi>'


def _unknown(word: UnknownWord) -> str:
    hints = {"The irregular form is": word.irregular, "Nearest in the lexicon:": word.nearest}
    return _marked(word.form, "bad") + "".join(
        f" <span class='quiet'>{label}</span> {', '.join(_marked(f, 'word') for f in forms)}"
        for label, forms in hints.items()
        if forms
    )


def _stretch(edges: tuple[Constituent, ...]) -> str:
    labels = " | ".join(each.label or each.name for each in edges)
    return f"{_marked(labels, 'label')}{_marked(edges[0].words, 'word')}"


def _attempt(attempt: Attempt) -> str:
    daughters = "".join(f"<li>{_stretch((daughter,))}" for daughter in attempt.daughters)
    clashes = "".join(_clash(clash, attempt) for clash in attempt.clashes)
    return f"<header><p>{_mention(attempt.rule)}</p><menu>{daughters}</menu></header>{clashes}"


def _clash(clash: Clash, attempt: Attempt) -> str:
    path = (
        f"<code>{escape(printable('.'.join(clash.path)))}</code> of "
        if clash.path
        else "The type of "
    )
    place = path + _marked(attempt.daughters[clash.daughter].words, "word")
    if clash.is_cycle:
        return f"<p>{place} would contain itself.</p>"
    rows = _value("is", clash.found) + _value("but must be", clash.wanted)
    return f"<p>{place}</p><table>{rows}</table>"


def _value(side: str, value: TracedValue) -> str:
    origins = "<br>".join(
        _mention(origin.definition)
        + (f' <span class="quiet">in</span> {_mention(origin.instance)}' if origin.via else "")
        for origin in value.origins[:_MOST_ORIGINS]
    )
    return f'<tr><td class="quiet">{side}<td>{_marked(value.text, "type")}<td>{origins}'


def _mention(mention: Mention) -> str:
    name = _marked(mention.name, "label")
    if mention.source is None:
        return name
    file, line, _ = mention.source
    place = _marked(str(Source(PurePath(file).name, line)), "source")
    return f'{name} <span title="{escape(printable(file))}">{place}</span>'
