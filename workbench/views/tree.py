"""A parse tree for a terminal: top down where that fits, else as an indented outline."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from workbench.model.parses import Tree
from workbench.views.branches import Caption, Placement, caption, place
from workbench.views.style import Style
from workbench.views.terminal import columns, fill, paint, text_of

_GAP = 2
_WIDEST = 160
_ROLES = ("label", "quiet", "word")


def draw_tree(tree: Tree, style: Style, numbered: bool = False) -> str:
    """With `numbered`, each label is followed by the node's place in `Tree.walk`, from 1."""
    captions = {}
    for number, node in enumerate(tree.walk(), 1):
        texts = zip(caption(node), _ROLES, strict=True)
        label, name, words = (paint(text, role, style.color) for text, role in texts)
        suffix = paint(f":{number}", "variable", style.color) if numbered else ""
        captions[node] = Caption(label + suffix, name, words)
    placement = place(tree, lambda node: max(1, *map(columns, captions[node])), _GAP)
    if placement.width <= (style.width or _WIDEST):
        return text_of(_top_down(captions, placement))
    return text_of(_outline(tree, captions, style.width))


def _top_down(captions: dict[Tree, Caption], placement: Placement) -> Iterator[str]:
    levels: defaultdict[int, list[Tree]] = defaultdict(list)
    for node in captions:
        levels[placement.levels[node]].append(node)
    centers = placement.centers
    waiting: list[Tree] = []  # leaves, whose lines run down to the row of words
    for level in range(placement.depth):
        nodes = levels[level]
        stems = [_centered(centers[leaf], "│") for leaf in waiting]
        yield _row(stems + [_centered(centers[n], captions[n].label) for n in nodes])
        if any(captions[node].name for node in nodes):
            yield _row(stems + [_centered(centers[n], captions[n].name or "│") for n in nodes])
        yield _row(stems + [_fork(node, centers) for node in nodes])
        waiting += [node for node in nodes if not node.daughters]
    yield _row([_centered(centers[leaf], captions[leaf].words or "∅") for leaf in waiting])


def _centered(center: int, text: str) -> tuple[int, str]:
    return center - columns(text) // 2, text


def _fork(node: Tree, centers: dict[Tree, int]) -> tuple[int, str]:
    if len(node.daughters) < 2:
        return centers[node], "│"
    left, *between, right = (centers[daughter] for daughter in node.daughters)
    marks = {left: "┌", right: "┐"} | dict.fromkeys(between, "┬")
    marks[centers[node]] = "┼" if centers[node] in between else "┴"
    return left, "".join(marks.get(column, "─") for column in range(left, right + 1))


def _row(pieces: list[tuple[int, str]]) -> str:
    row, used = "", 0
    for start, text in sorted(pieces):
        row += " " * (start - used) + text
        used = start + columns(text)
    return row


def _outline(tree: Tree, captions: dict[Tree, Caption], width: int | None) -> Iterator[str]:
    pending = [(tree, "", "")]
    while pending:
        node, first, later = pending.pop()
        continued = later + ("│  " if node.daughters else "   ")
        yield from fill(filter(None, captions[node]), width, first, continued)
        for daughter in reversed(node.daughters):
            is_last = daughter is node.daughters[-1]
            branch, stem = ("└ ", "  ") if is_last else ("├ ", "│ ")
            pending.append((daughter, later + branch, later + stem))
