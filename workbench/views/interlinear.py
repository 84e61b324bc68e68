"""Interlinear text: each word or span over the tag and the features of its structure."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from workbench.errors import WorkbenchError
from workbench.model.documents import Document
from workbench.model.source import Source
from workbench.model.texts import Annotation, Extent, LinkedText
from workbench.views.glosses import gloss
from workbench.views.style import Style
from workbench.views.terminal import columns, paint, printable, text_of

_WIDTH = 100
_GAP = 2
_STARTS_A_LINE = {"s", "p", "ab", "l", "u", "head", "item", "sent"}


class _Column(NamedTuple):
    """A word, or the part of one that a span marks."""

    start: int
    end: int
    text: str
    continues_word: bool


class _Note(NamedTuple):
    """The lines that go under the columns from `first` to `last`."""

    first: int
    last: int
    lines: list[str]


def draw_interlinear(document: Document, style: Style) -> str:
    text = document.text or LinkedText()
    annotations = text.annotations()
    if not annotations:
        message = "no word or span here is linked to a feature structure"
        raise WorkbenchError(message, Source(document.file) if document.file else None)
    cells = _columns(text, annotations)
    notes = _notes(annotations, cells)
    widths = _widths(cells, notes)
    notes_at: dict[int, list[_Note]] = {}
    for note in notes:
        notes_at.setdefault(note.first, []).append(note)
    blocks = []
    running: list[_Note] = []
    for first, end in _rows(_sentences(text, cells, notes), widths, style.width or _WIDTH):
        running = [
            note._replace(first=first, lines=["…"]) for note in running if note.last >= first
        ]
        running += [note for index in range(first, end) for note in notes_at.get(index, ())]
        blocks.append(text_of(_block(cells, widths, range(first, end), running, style)))
    return "\n".join(blocks)


def _columns(text: LinkedText, annotations: list[Annotation]) -> list[_Column]:
    edges = {at for note in annotations for extent in note.span.extents for at in extent}
    breaks = set(text.word_breaks)
    cuts = sorted(edges | breaks)
    cells = []
    for word in re.finditer(r"\S+", text.characters):
        inner = cuts[bisect_right(cuts, word.start()) : bisect_left(cuts, word.end())]
        for start, end in pairwise([word.start(), *inner, word.end()]):
            continues = start > word.start() and start not in breaks
            cells.append(_Column(start, end, printable(text.characters[start:end]), continues))
    return cells


def _notes(annotations: list[Annotation], cells: list[_Column]) -> list[_Note]:
    starts = [cell.start for cell in cells]
    cached_gloss = cache(gloss)

    def covered(extent: Extent) -> range:
        return range(bisect_left(starts, extent[0]), bisect_left(starts, extent[1]))

    notes = []
    for annotation in annotations:
        runs: list[range] = []
        for run in filter(None, map(covered, sorted(annotation.span.extents))):
            if runs and run.start <= runs[-1].stop:
                run = range(runs[-1].start, max(runs.pop().stop, run.stop))
            runs.append(run)
        name = [printable(annotation.name)] if annotation.name else []
        lines = name + cached_gloss(annotation.structure)
        for run in runs:
            notes.append(_Note(run[0], run[-1], lines if run is runs[0] else [f"…{lines[0]}"]))
    return notes


def _widths(cells: list[_Column], notes: list[_Note]) -> list[int]:
    """Each column's width with the gap after it. The last one under a note makes room for it."""
    widths = [columns(cell.text) + cell.continues_word + _GAP for cell in cells]
    for note in sorted(notes, key=lambda note: note.last - note.first):
        needed = max(map(columns, note.lines)) + _GAP
        widths[note.last] += max(0, needed - sum(widths[note.first : note.last + 1]))
    return widths


def _sentences(text: LinkedText, cells: list[_Column], notes: list[_Note]) -> Iterator[range]:
    """The columns of each sentence or block of text that has an analysis."""
    starts = [cell.start for cell in cells]
    sentences = (span for span in text.spans() if span.kind in _STARTS_A_LINE and span.extents)
    edges = {bisect_left(starts, at) for span in sentences for at in span.extents[0]}
    analysed = {index for note in notes for index in range(note.first, note.last + 1)}
    for first, end in pairwise(sorted({0, len(cells), *edges})):
        if not analysed.isdisjoint(range(first, end)):
            yield range(first, end)


def _rows(sentences: Iterable[range], widths: list[int], room: int) -> Iterator[tuple[int, int]]:
    """The first and the end column of each row: a sentence, or as much of one as fits."""
    for sentence in sentences:
        first, used = sentence.start, 0
        for index in sentence:
            if index > first and used + widths[index] - _GAP > room:
                yield first, index
                first, used = index, 0
            used += widths[index]
        yield first, sentence.stop


def _block(
    cells: list[_Column], widths: list[int], row: range, notes: list[_Note], style: Style
) -> Iterator[str]:
    words = [("-" if cells[index].continues_word else "") + cells[index].text for index in row]
    yield "".join(
        _padded(paint(word, "word", style.color), widths[index])
        for index, word in zip(row, words, strict=True)
    )
    for tier in _tiers([note._replace(last=min(note.last, row[-1])) for note in notes]):
        is_ruled = any(note.last > note.first for note in tier)
        for level in range(-is_ruled, max(len(note.lines) for note in tier)):
            line = ""
            for note in tier:
                line = _padded(line, sum(widths[row.start : note.first]))
                if level < 0:
                    line += "─" * (sum(widths[note.first : note.last + 1]) - _GAP)
                elif level < len(note.lines):
                    line += note.lines[level]
            yield line


def _tiers(notes: list[_Note]) -> list[list[_Note]]:
    """Notes that do not overlap share a tier; those on shorter spans come nearer to the words."""
    tiers: list[list[_Note]] = []
    for note in sorted(notes, key=lambda note: note.last - note.first):
        for tier in tiers:
            if all(other.last < note.first or note.last < other.first for other in tier):
                tier.append(note)
                break
        else:
            tiers.append([note])
    return [sorted(tier) for tier in tiers]


def _padded(text: str, width: int) -> str:
    return text + " " * (width - columns(text))
