"""Files and the shell itself."""

from __future__ import annotations

import os
import shlex
import subprocess
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from workbench.api import checking
from workbench.api.browsing import INSTANCES, known_name
from workbench.api.corpus import Run
from workbench.api.export import export
from workbench.api.grammar import Grammar
from workbench.api.suites import read_suite, run_suite, summarize
from workbench.errors import GrammarError, WorkbenchError
from workbench.files import write_whole
from workbench.shell import references
from workbench.shell.commands.parsing import readings_text
from workbench.shell.registry import command, find_command, sections
from workbench.shell.session import Session
from workbench.views.terminal import fill, paint, paragraph, printable, table, text_of
from workbench.wording import counted

_REFERENCES = """An ITEM is a reading (2), a node (2:5), an edge (#12), the name of a type, rule or
entry, any of these followed by .PATH, a FILE or FILE#id, or a description such as
noun & [ NUM sg ]. Tab completes, and a command may be shortened."""


@command(":load GRAMMAR [FILE]")
def load(session: Session, name: str, fsd: str | None = None) -> str:
    """Load a grammar or a TFS file, by its path or its bundled name.

    FILE is an FSD whose constraints are to hold of every edge.
    """
    request = references.file(name), fsd and references.file(fsd)
    try:
        session.load(*request)
    except GrammarError:
        session.request = request  # so that :reload tries again, once it is mended
        raise
    hierarchy = session.hierarchy
    sizes = [counted(len(hierarchy.names) - len(hierarchy.synthetic), "type")]
    if isinstance(session.loaded, Grammar):
        sizes += [counted(session.catalog.rule_count, "rule")]
        sizes += [counted(len(session.catalog.words), "word")]
    return paragraph(f"Loaded {session.short_name}: {', '.join(sizes)}.", session.style.width)


@command(":reload")
def reload(session: Session) -> str:
    """Read the files again, and parse the last sentence again.

    If the new text has errors, the old grammar stays.
    """
    before = session.last_parse
    try:
        text = load(session, *_request(session))
    except WorkbenchError:
        if session.loaded:
            session.tell("The reload failed; the grammar is as it was.", "bad")
        raise
    if before is None or not isinstance(session.loaded, Grammar):
        return text
    session.run_parser(before.text)
    return text + readings_text(session)


@command(":edit NAME")
def edit(session: Session, name: str) -> str:
    """Open $VISUAL or $EDITOR at a definition, and then reload."""
    name, is_type = references.definition(session, name)
    found = session.catalog.definitions(name, *(("type",) if is_type else INSTANCES))
    if not found:
        raise WorkbenchError(f"{name} is not defined in any file")
    source = found[0].source
    editor = os.environ.get("VISUAL") or os.environ.get("EDITOR")
    if not editor:
        raise WorkbenchError(f"set EDITOR to use :edit; {name} is defined at {source}")
    file = Path(source.file).absolute()
    subprocess.run([*shlex.split(editor), f"+{source.line or 1}", file], check=False)
    return reload(session)


@command(":check")
def check(session: Session) -> str:
    """Compile the files as they are now, and list all errors and warnings."""
    name, _ = _request(session)
    return text_of(map(printable, checking.check(name).lines()))


@command(":test FILE")
def test(session: Session, suite: str) -> Iterator[str]:
    """Run a text suite or an [incr tsdb()] profile, and show what differs."""
    grammar, items = session.grammar, read_suite(references.file(suite))
    most = None if any(item.mrs for item in items) else 0
    differing = 0
    run = Run({**session.options.limits, "max_results": most})
    with closing(run_suite(grammar, items, run)) as verdicts:
        for verdict in verdicts:
            if verdict.difference:
                differing += 1
                yield verdict.describe() + "\n"
    summary = summarize(items, differing)
    yield paint(summary, "bad" if differing else "good", session.style.color) + "\n"


@command(":export FORMAT FILE [ITEM]")
def export_(session: Session, format: str, file: str, item: str = "") -> str:
    """Write what was shown last, or an ITEM, to a file; `-` is the screen.

    That may be a sentence with all its readings, one reading, a structure or a hierarchy.
    """
    if item.lstrip("#").isdecimal():
        subject: object = references.reading(session, item)
    else:
        subject = references.item(session, item).value if item else session.shown
    if subject is None:
        raise WorkbenchError("there is nothing to export yet; parse a sentence first")
    if file == "-":
        return export(subject, format, session.style)
    path = Path(references.file(file))
    if path.is_file() and any(own.exists() and path.samefile(own) for own in session.files):
        raise WorkbenchError(f"{file} is part of the grammar; choose another file")
    write_whole(path, export(subject, format, replace(session.style, width=None, color=False)))
    return f"Wrote {printable(file)}.\n"


@command(":set [OPTION] [VALUE]")
def set_(session: Session, name: str = "", value: str = "") -> str:
    """Show or change the options.

    They are `trees`, shown after a parse; `rows` of an AVM before it is folded; and the limits
    on a parse, `timeout` in seconds and `max-edges`.
    """
    options = vars(session.options)
    spelled = {option.replace("_", "-"): option for option in options}
    names = [known_name("option", name, spelled)] if name else list(spelled)
    if value:
        if not (number := references.number(value)) and names != ["trees"]:
            raise WorkbenchError(f"{names[0]} must be above 0")
        options[spelled[names[0]]] = number
    return text_of(table([[each, f"{options[spelled[each]]:g}"] for each in names]))


@command(":help [COMMAND]")
def help_(session: Session, name: str = "") -> str:
    """List the commands, or explain one."""
    style = session.style
    if name:
        found = find_command(name.removeprefix(":"))
        paragraphs = [paragraph(each, style.width, "  ") for each in found.help.split("\n\n")]
        return paint(found.usage, "heading", style.color) + "\n" + "\n".join(paragraphs)
    column = max(len(each.usage) for section in sections().values() for each in section) + 2
    is_narrow = style.width is not None and style.width < 2 * column
    lines = []
    for title, commands in sections().items():
        lines.append(paint(title, "heading", style.color))
        for each in commands:
            usage = paint(each.usage, "type", style.color)
            if is_narrow:
                lines += [usage, *fill(each.summary.split(), style.width, "    ", "    ")]
            else:
                first = f"  {usage}{' ' * (column - len(each.usage))}"
                lines += fill(each.summary.split(), style.width, first, " " * (column + 2))
    return text_of(lines) + "\n" + paragraph(_REFERENCES, style.width or 80)


@command(":quit")
def quit_(session: Session) -> str:
    """Leave; so does Ctrl-D."""
    session.is_over = True
    return ""


def _request(session: Session) -> tuple[str, str | None]:
    if session.request is None:
        raise WorkbenchError("nothing is loaded yet; try :load english")
    return session.request
