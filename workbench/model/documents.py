"""What a file of feature structures holds, whichever vocabulary it was written in."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from workbench.model.declarations import FeatureSystem
from workbench.model.source import Fault, Source
from workbench.model.texts import LinkedText
from workbench.model.values import Structure, Value, nodes

ID = "xml:id"
"""The note that holds an element's identifier."""

UNTYPED_TEXT = "untyped-text"
"""The note on an atom that was written as bare text, which leaves its kind to the declaration."""


class Entry(NamedTuple):
    """An outermost structure, with its pointers resolved.

    It is nearly always a `Structure`, but a negated one is a `Negation`, and so on.
    """

    structure: Value
    id: str | None = None
    source: Source | None = None


@dataclass(eq=False)
class Library:
    """Values or features to point at. A feature is kept as a structure that has only it."""

    kind: Literal["features", "values"]
    members: list[Entry | Value] = field(default_factory=list)
    """A member that was written as a structure is an `Entry`."""
    source: Source | None = None
    notes: dict[str, str] | None = None

    def entries(self) -> Iterator[Entry]:
        """The structures among the values, also those in an alternation or a collection."""
        for member in self.members if self.kind == "values" else ():
            if isinstance(member, Entry):
                yield member
                continue
            pending = [member]
            seen: set[Value] = set()
            while pending:
                value = pending.pop()
                if value in seen:
                    continue
                seen.add(value)
                if isinstance(value, Structure):
                    yield Entry(value, identifier(value), value.source)
                else:
                    pending.extend(reversed(list(value.parts())))


@dataclass(eq=False)
class Document:
    """The structures, libraries and declarations of one file."""

    contents: list[Entry | Library] = field(default_factory=list)
    declarations: FeatureSystem = field(default_factory=FeatureSystem)
    faults: list[Fault] = field(default_factory=list)
    """An error means that something could not be read; a warning, that it strays but was read."""
    file: str | None = None
    title: str | None = None
    dialect: str = "P5"
    is_bare: bool = False
    """Whether the file is one structure with nothing around it."""
    text: LinkedText | None = None
    """The words that structures are linked to, and any trees and alignments."""
    omissions: list[Fault] = field(default_factory=list)
    """A warning for each part of the file that is not held here, and so is not written back."""

    @property
    def entries(self) -> list[Entry]:
        """The outermost structures in document order, including those in value libraries."""
        found: list[Entry] = []
        for item in self.contents:
            found.extend(item.entries() if isinstance(item, Library) else [item])
        return found

    def identified(self) -> dict[str, Value]:
        """Every value that has an identifier, at any depth."""
        found: dict[str, Value] = {}
        for item in self.contents:
            for member in item.members if isinstance(item, Library) else [item]:
                if isinstance(member, Entry) and member.id is not None:
                    found.setdefault(member.id, member.structure)
                for value in nodes(member.structure if isinstance(member, Entry) else member):
                    if (name := identifier(value)) is not None:
                        found.setdefault(name, value)
        return found


def identifier(value: Value) -> str | None:
    return value.notes.get(ID) if value.notes else None
