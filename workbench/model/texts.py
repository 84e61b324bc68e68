"""Running text, and the structures, trees and alignments that are tied to it."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from workbench.model.shared_trees import Forest, Node
from workbench.model.source import Fault, Source
from workbench.model.values import Conjunction, Structure, Value
from workbench.model.walks import preorder

Extent = tuple[int, int]
"""The offsets in `LinkedText.characters` of the start and end of a stretch of text."""


class Reference(NamedTuple):
    """A pointer as it was written, and what it leads to: None if that is nothing we know."""

    pointer: str
    target: Span | Node | Value | None = None
    is_feature: bool = False
    """Whether it leads to an `f`, which `target` has as a structure with that one feature."""


@dataclass(eq=False)
class Span:
    """Marked text: an element such as a word, or a stand-off span that points at others."""

    kind: str
    id: str | None = None
    source: Source | None = None
    attributes: dict[str, str] = field(default_factory=dict)
    extents: list[Extent] = field(default_factory=list)
    """More than one where the span is discontinuous."""
    children: list[Span] = field(default_factory=list)
    analyses: list[Reference] = field(default_factory=list)
    """A structure that stands in the element itself has an empty pointer."""
    parts: list[Reference] = field(default_factory=list)
    """What a stand-off span is made of."""
    is_range: bool = False
    """Whether it also covers everything between its two parts."""
    characters: Extent | None = None
    """Where it is only a stretch of its one part: the offsets within that part."""

    @property
    def start(self) -> int:
        return self.extents[0][0] if self.extents else 0

    def walk(self) -> Iterator[Span]:
        """This span and all within it, in the order of the text."""
        return preorder(self, attrgetter("children"))


@dataclass(eq=False)
class Link:
    """Things that belong together: a word and its structure, or spans that are aligned."""

    ends: list[Reference]
    id: str | None = None
    source: Source | None = None
    attributes: dict[str, str] = field(default_factory=dict)
    analyses: list[Reference] = field(default_factory=list)

    @property
    def is_alignment(self) -> bool:
        """False for a link between text and a structure."""
        kinds = {isinstance(end.target, Value) for end in self.ends}
        return len(kinds) == 1


@dataclass(eq=False)
class LinkGroup:
    """Links of one kind."""

    links: list[Link] = field(default_factory=list)
    id: str | None = None
    attributes: dict[str, str] = field(default_factory=dict)


class Annotation(NamedTuple):
    """A span and a structure that describes it."""

    span: Span
    structure: Value
    name: str
    """The tag, such as `nn1`; empty for a structure that stands in the text."""


@dataclass(eq=False)
class LinkedText:
    """What a document has besides its structures."""

    characters: str = ""
    passages: list[Span] = field(default_factory=list)
    """The outermost span of the file, and of each other file that it points into."""
    stand_off: list[Span] = field(default_factory=list)
    link_groups: list[LinkGroup] = field(default_factory=list)
    forests: list[Forest] = field(default_factory=list)
    word_breaks: list[int] = field(default_factory=list)
    """The offsets, in order, at which markup parts two words that no space does."""
    tags: dict[str, Value] = field(default_factory=dict)
    """The structures that `msd` attributes and dangling pointers name, by identifier."""
    dangling: dict[str, Fault] = field(default_factory=dict)
    """The warning for each pointer that leads nowhere."""

    def spans(self) -> Iterator[Span]:
        for passage in self.passages:
            yield from passage.walk()
        yield from self.stand_off

    def links(self) -> Iterator[Link]:
        for group in self.link_groups:
            yield from group.links

    def annotations(self) -> list[Annotation]:
        """Each span with each of its structures, however they are tied, in text order."""
        found: list[Annotation] = []
        for span in self.spans():
            tags = [Reference(tag) for tag in span.attributes.get("msd", "").split()]
            found += self._annotate(span, span.analyses + tags)
        for link in self.links():
            spans = [end.target for end in link.ends if isinstance(end.target, Span)]
            for span in spans:
                found += self._annotate(span, link.ends)
            if link.analyses:
                extents = [extent for span in spans for extent in span.extents]
                found += self._annotate(
                    Span("link", link.id, link.source, {}, extents), link.analyses
                )
        distinct = {(one.span, one.structure): one for one in found}
        return sorted(distinct.values(), key=lambda one: one.span.start)

    def _annotate(self, span: Span, references: list[Reference]) -> Iterator[Annotation]:
        """Pointers at single features describe one structure between them."""
        features: dict[str, Value] = {}
        names = []
        for pointer, target, is_feature in references:
            target = target or self.tags.get(tag_of(pointer))
            if is_feature and isinstance(target, Structure):
                names.append(tag_of(pointer))
                for name, value in target.features.items():
                    is_new = name not in features
                    features[name] = value if is_new else Conjunction([features[name], value])
            elif isinstance(target, Value):
                yield Annotation(span, target, tag_of(pointer))
        if names:
            yield Annotation(span, Structure(None, features, source=span.source), " ".join(names))

    def words(self, span: Span) -> str:
        """The text of a span on one line, with `…` where it is discontinuous."""
        stretches: list[Extent] = []
        for start, end in span.extents:
            if stretches and stretches[-1][1] <= start and self._is_blank(stretches[-1][1], start):
                start = stretches.pop()[0]
            stretches.append((start, end))
        return " … ".join(filter(None, (self._words_in(*stretch) for stretch in stretches)))

    def _is_blank(self, start: int, end: int) -> bool:
        return all(self.characters[offset].isspace() for offset in range(start, end))

    def _words_in(self, start: int, end: int) -> str:
        breaks = self.word_breaks
        cuts = [start, *breaks[bisect_right(breaks, start) : bisect_left(breaks, end)], end]
        return " ".join(word for a, b in pairwise(cuts) for word in self.characters[a:b].split())


def tag_of(pointer: str) -> str:
    """The identifier in a pointer such as `#nn1`, `tags.xml#nn1` or `mte:Ncfpg`."""
    return pointer.rpartition("#" if "#" in pointer else ":")[2]
