"""The vocabularies that can be read, and the one place that tells which a file uses."""

from __future__ import annotations

from workbench.formats.older.p1 import P1
from workbench.formats.older.p4 import COMMITTEE_DRAFT, P4
from workbench.formats.tei.markup import Markup, NotWellFormedError, parse_markup
from workbench.formats.tei.p5 import P5
from workbench.formats.tei.reader import Dialect
from workbench.model.source import Fault

DIALECTS: tuple[Dialect, ...] = (P1, P4, COMMITTEE_DRAFT, P5)
"""The first that recognizes a file reads it. P5 recognizes every file."""


def detect(markup: Markup) -> Dialect:
    if markup.upgraded_from:
        return next(dialect for dialect in DIALECTS if dialect.name == markup.upgraded_from)
    return next(dialect for dialect in DIALECTS if dialect.recognizes(markup))


def parse(text: str, file: str) -> Markup:
    """Turn the text of any file, also one that is pointed at or included, into elements."""
    faults: list[Fault] = []
    try:
        markup = parse_markup(text, file)
    except NotWellFormedError:
        from workbench.formats.older.sgml import as_xml

        if (converted := as_xml(text, file)) is None:
            raise
        markup, faults = parse_markup(converted[0], file), converted[1]
    if (dialect := detect(markup)) is not P5:
        dialect.upgrade(markup)
        markup.upgraded_from = dialect.name
    markup.faults += faults
    return markup
