"""Operations on structures."""

from __future__ import annotations

from collections.abc import Iterator

from workbench.api import debugging, structures
from workbench.api.grammar import Grammar
from workbench.model import generalization, subsumption
from workbench.model.documents import Document, Entry
from workbench.model.values import Structure, Value
from workbench.model.violations import UnificationError
from workbench.shell import references
from workbench.shell.references import Item
from workbench.shell.registry import command
from workbench.shell.session import Session
from workbench.views.avm import draw_value
from workbench.views.explanations import draw_clashes
from workbench.views.terminal import paint, paragraph


@command(":unify ITEM ITEM")
def unify(session: Session, one: str, other: str) -> str:
    """Unify two structures, or show where they clash."""
    first, second = references.item(session, one), references.item(session, other)
    style = session.style
    if isinstance(session.loaded, Grammar) and _use_loaded_types(session, first, second):
        result = debugging.unify(session.grammar, first.value, second.value)
        if isinstance(result, Structure):
            return session.show_structure(result)
        clashes = draw_clashes(result, style)
    else:
        try:
            return session.show_structure(structures.unify(*_operands(first, second)))
        except UnificationError as error:
            clashes = "".join(paragraph(each.describe(), style.width) for each in error.violations)
    return paint("No unifier:", "bad", style.color) + "\n" + clashes


@command(":subsumes ITEM ITEM")
def subsumes(session: Session, general: str, specific: str) -> str:
    """Say whether the first structure subsumes the second."""
    first, second = references.item(session, general), references.item(session, specific)
    if _use_loaded_types(session, first, second):
        holds = subsumption.subsumes(first.value, _completed(session, second), session.hierarchy)
    else:
        holds = structures.subsumes(*_operands(first, second))
    return paint("yes" if holds else "no", "good" if holds else "bad", session.style.color) + "\n"


@command(":generalize ITEM ITEM")
def generalize(session: Session, one: str, other: str) -> str:
    """Show what two structures have in common."""
    first, second = references.item(session, one), references.item(session, other)
    if _use_loaded_types(session, first, second):
        common = generalization.generalize(first.value, second.value, session.hierarchy)
    else:
        common = structures.generalize(*_operands(first, second))
    return session.show_structure(common)


@command(":solve [QUERY]")
def solve(session: Session, query: str = "") -> Iterator[str]:
    """Solve a TFS query, or those in the file.

    While a TFS file is loaded, a line without a command is a query too.
    """
    network, style = session.network, session.style
    solutions = session.shown = Document()
    for each in [query] if query else network.queries:
        if not query:
            yield paragraph(f"? {each}.", style.width)
        count = 0
        for count, solution in enumerate(network.solve(each, timeout=session.options.timeout), 1):
            solutions.contents.append(Entry(solution))
            session.focus = solution
            yield paint(f"Solution {count}", "quiet", style.color) + "\n"
            yield draw_value(solution, style)
        if not count:
            yield paint("No solution.", "bad", style.color) + "\n"


def _use_loaded_types(session: Session, first: Item, second: Item) -> bool:
    """Two files go by their own declarations."""
    return session.loaded is not None and not (first.file and second.file)


def _completed(session: Session, item: Item) -> Value:
    """An edge lacks the deleted daughters that its types have, so they are put back."""
    if isinstance(session.loaded, Grammar) and session.grammar.settings.deleted_daughters:
        whole = debugging.unify(session.grammar, item.value, Structure())
        return whole if isinstance(whole, Structure) else item.value
    return item.value


def _operands(first: Item, second: Item) -> tuple[structures.Operand, structures.Operand]:
    return first.file or first.value, second.file or second.value
