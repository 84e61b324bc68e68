"""The solutions of a TFS query, and the steps towards them, as text."""

from collections.abc import Iterable, Iterator

from workbench.api.export import export
from workbench.formats.tfs.writer import write_tfs
from workbench.model.network import RewriteStep
from workbench.model.values import Value
from workbench.views.style import Style

_ONE_DOCUMENT = ("tei", "html", "svg", "latex", "dot")
_MAX_INDENT = 20


def export_solutions(
    solutions: Iterable[Value], format: str, style: Style, *, one_line: bool = False
) -> Iterator[str]:
    """The text of each solution as it comes, or of them all in a format that makes a document.

    With `one_line`, a TFS term is not indented.
    """
    if format in _ONE_DOCUMENT:
        from workbench.model.documents import Document, Entry

        document = Document([Entry(solution) for solution in solutions])
        if document.contents:
            yield export(document, format, style)
    elif format == "tfs" and one_line:
        yield from (write_tfs(solution) + "\n" for solution in solutions)
    else:
        for count, solution in enumerate(solutions):
            gap = "\n" if count and format in ("avm", "tdl") else ""
            yield gap + export(solution, format, style)


def describe_step(step: RewriteStep, width: int = 100) -> str:
    """One line of a trace, indented by the node's depth."""
    action = {
        "specialize": f"{step.type} ->",
        "inherit": f"conditions of {step.type} for",
    }.get(step.action, step.action)
    line = f"{'  ' * min(step.depth, _MAX_INDENT)}{action} {write_tfs(step.node)}"
    return line if len(line) <= width else line[: width - 1] + "…"
