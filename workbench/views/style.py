"""How to draw: what the grammar says about its types and lists, and the room there is."""

from __future__ import annotations

from dataclasses import dataclass

from workbench.model.grammar import ListNames
from workbench.model.hierarchy import Hierarchy


@dataclass(frozen=True)
class Style:
    """The options of every view. The defaults draw everything, in plain text of any width."""

    hierarchy: Hierarchy | None = None
    """Lets a computed greatest lower bound be shown as its written parents."""
    lists: ListNames | None = None
    """Lets chains of FIRST and REST be shown as lists."""
    width: int | None = None
    """The columns of the terminal."""
    color: bool = False
    depth: int | None = None
    """Structures nested deeper than this are folded."""
    rows: int | None = None
    """The deepest structures are folded, so that about this many rows are left."""
    parts: tuple[str, ...] = ("tree", "avm")
    """What a picture of a reading shows."""

    def type_name(self, name: str) -> str:
        return self.hierarchy.display_name(name) if self.hierarchy else name
