"""A type hierarchy as its author wrote it, without the computed greatest lower bounds."""

from __future__ import annotations

from workbench.model.hierarchy import Hierarchy
from workbench.views.style import Style
from workbench.views.terminal import fill, paint, printable, text_of


def written_parents(hierarchy: Hierarchy, name: str) -> list[str]:
    parents = hierarchy.parents(name)
    found = dict.fromkeys(above for parent in parents for above in hierarchy.written_types(parent))
    return hierarchy.most_specific(found)


def written_children(hierarchy: Hierarchy, name: str) -> list[str]:
    """Of a written type, the nearest subtypes that were written."""
    below = hierarchy.children(name)
    seen = set(below)
    for child in below:
        if hierarchy.is_synthetic(child):
            below += [lower for lower in hierarchy.children(child) if lower not in seen]
            seen.update(hierarchy.children(child))
    written = (child for child in below if not hierarchy.is_synthetic(child))
    return sorted(child for child in written if name in written_parents(hierarchy, child))


def written_part(hierarchy: Hierarchy, around: str | None = None) -> Hierarchy:
    """All the written types, or those above and below one type."""
    around = around or hierarchy.top
    related = hierarchy.ancestors(around) + hierarchy.descendants(around)[1:]
    names = [name for name in related if not hierarchy.is_synthetic(name)]
    numbers = {name: number for number, name in enumerate(names)}
    parents = [
        tuple(numbers[parent] for parent in written_parents(hierarchy, name) if parent in numbers)
        for name in names
    ]
    return Hierarchy(names, parents)


def draw_hierarchy(hierarchy: Hierarchy, style: Style, top: str | None = None) -> str:
    """An outline. A type with several parents has its subtypes under the first only."""
    lines: list[str] = []
    unfolded: set[str] = set()
    pending = [(top or hierarchy.top, "", 0, "", "")]
    while pending:
        name, parent, depth, first, later = pending.pop()
        children = written_children(hierarchy, name)
        others = [other for other in written_parents(hierarchy, name) if other != parent]
        note = f"(also under {', '.join(others)})" if parent and others else ""
        if children and (name in unfolded or depth == style.depth):
            note, children = f"… {note}", []
        words = [paint(word, "quiet", style.color) for word in printable(note).split()]
        label = paint(printable(name), "type", style.color)
        lines += fill([label, *words], style.width, first, later + ("│   " if children else "    "))
        if children:
            unfolded.add(name)
        for child in reversed(children):
            branch, stem = ("└ ", "  ") if child == children[-1] else ("├ ", "│ ")
            pending.append((child, name, depth + 1, later + branch, later + stem))
    return text_of(lines)
