"""Sentences and their readings."""

from __future__ import annotations

from workbench.api.networks import Network
from workbench.errors import WorkbenchError
from workbench.model.values import Value
from workbench.shell import references
from workbench.shell.commands.operations import solve
from workbench.shell.registry import Output, command
from workbench.shell.session import Session
from workbench.views.avm import draw_value
from workbench.views.chart import describe_expansion, draw_chart, words_of
from workbench.views.definitions import draw_facts, draw_title
from workbench.views.differences import (
    draw_semantic_differences,
    draw_structure_differences,
    draw_tree_differences,
)
from workbench.views.mrs import draw_mrs
from workbench.views.readings import draw_parse
from workbench.views.terminal import paint, printable
from workbench.views.tree import draw_tree

_MOST_PATHS_OF_READINGS = 10


@command(":parse SENTENCE")
def parse(session: Session, sentence: str) -> Output:
    """Parse a sentence; a line without a command does the same.

    The number after a label names that node: NP:3 in reading 2 is 2:3.
    """
    if isinstance(session.loaded, Network):
        return solve(session, sentence)
    session.run_parser(sentence)
    return readings_text(session)


def readings_text(session: Session) -> str:
    """The last sentence with its first few trees."""
    parse, style = session.parse, session.style
    first = parse.readings[: session.options.trees]
    text = draw_parse(parse, [draw_tree(each.tree, style, numbered=True) for each in first], style)
    if parse.count == 0:
        return text + _hint(session, "Type :why for the reason.")
    if len(first) < len(parse.readings):
        return text + _hint(session, f"Type :tree {len(first) + 1} for the next reading.")
    return text


def _hint(session: Session, text: str) -> str:
    return paint(text, "quiet", session.style.color) + "\n"


@command(":tree [READING]")
def tree(session: Session, reading: str = "1") -> str:
    """Show the tree of a reading or an edge."""
    found = session.shown = references.reading(session, reading)
    return draw_tree(found.tree, session.style, numbered=reading.isdecimal())


@command(":avm [ITEM] [PATH]")
def avm(session: Session, item: str = "1", path: str = "") -> str:
    """Show a structure, or its value at a path.

    A path may leave out its start, so `:avm 1:2 HEAD` finds the nearest HEAD. A path alone
    starts at the structure that was shown last. A long structure is folded: `[type …]`.
    """
    if not path and references.is_feature(session, item.partition(".")[0]):
        whole, path = references.Item("…", references.focus(session)), item
    else:
        whole = references.item(session, item)
    part = whole.at(path)
    text = session.show_structure(part.value)
    session.focus = whole.value
    if part.name in (item, f"{item}.{path}", f"….{path}"):
        return text
    return _hint(session, printable(part.name.removeprefix("…."))) + text


@command(":unfold")
def unfold(session: Session) -> str:
    """Show the last structure again, with nothing folded."""
    shown = session.shown
    return draw_value(
        shown if isinstance(shown, Value) else references.focus(session), session.style
    )


@command(":mrs [READING]")
def mrs(session: Session, reading: str = "1") -> str:
    """Show the semantics of a reading or an edge."""
    found = session.shown = references.reading(session, reading)
    if not found.mrs:
        raise WorkbenchError("there is no MRS: the grammar has no semantics here")
    return draw_mrs(found.mrs, session.style)


@command(":chart [START] [END]")
def chart(session: Session, start: str = "0", end: str = "") -> str:
    """List the edges, or those between two positions.

    Positions lie between the words, so `:chart 0 2` is for the first two.
    """
    parse = session.shown = session.parse
    first, last = references.number(start), references.number(end or str(len(parse.tokens)))
    edges = [edge for edge in parse.chart() if first <= edge.start and edge.end <= last]
    return draw_chart(edges, parse.tokens, session.style) or "No edges.\n"


@command(":edge EDGE")
def edge(session: Session, reference: str) -> str:
    """Show how an edge was built, and what it is part of."""
    found, parse, style = references.edge(session, reference), session.parse, session.style
    mothers = [
        f"#{mother.number} ({way.name})"
        for mother in parse.chart()
        for way in mother.expansions
        if found.number in way.daughters
    ]
    facts = {
        "words": [words_of(parse.tokens, found.start, found.end)],
        "built by": list(map(describe_expansion, found.expansions)),
        "part of": mothers or ["a root edge itself" if found.is_root else "nothing"],
    }
    span = f"{found.label}, {found.start}–{found.end}"
    title = draw_title(f"#{found.number}", span, None, style)
    return title + draw_facts(facts, style) + "\n" + tree(session, f"#{found.number}")


@command(":diff ITEM ITEM")
def diff(session: Session, one: str, other: str) -> str:
    """Show what sets two readings or structures apart.

    Readings are compared by their constituents, and by their MRSs or else their structures.
    """
    first, second = references.item(session, one), references.item(session, other)
    names, style = (printable(first.name), printable(second.name)), session.style
    if not all(name.lstrip("#").isdecimal() for name in names):
        return draw_structure_differences(first.value, second.value, names, style)
    left, right = (references.reading(session, name) for name in names)
    text = draw_tree_differences(left.tree, right.tree, names, style)
    semantics = (
        left.mrs and right.mrs and draw_semantic_differences(left.mrs, right.mrs, names, style)
    )
    most = _MOST_PATHS_OF_READINGS
    return text + (
        semantics or draw_structure_differences(first.value, second.value, names, style, most)
    )
