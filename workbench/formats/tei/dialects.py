"""The vocabularies that can be read, and the one place that tells which a file uses."""

from __future__ import annotations

from workbench.formats.tei.markup import Markup, parse_markup
from workbench.formats.tei.p5 import P5
from workbench.formats.tei.reader import Dialect

DIALECTS: tuple[Dialect, ...] = (P5,)
"""The first that recognizes a file reads it. P5 recognizes every file."""


def detect(markup: Markup) -> Dialect:
    return next(dialect for dialect in DIALECTS if dialect.recognizes(markup))


def parse(text: str, file: str) -> Markup:
    """Turn the text of any file, also one that is pointed at or included, into elements."""
    markup = parse_markup(text, file)
    detect(markup).upgrade(markup)
    return markup
