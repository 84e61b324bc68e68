"""A reversible spelling, `_xHHHH_`, for characters that TEI does not allow in a name or a word."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache
from unicodedata import is_normalized, normalize

RESERVED_PREFIX = "workbench:"
"""Starts the names that we give a meaning of our own."""

_EMPTY = "_x_"
_ESCAPE = re.compile(r"_x([0-9A-F]{4}|(?:0[1-9A-F]|10)[0-9A-F]{4}|)_")
_LIKE_AN_ESCAPE = re.compile(r"_x(?:[0-9A-F]{4,6})?(?![0-9A-Za-z])")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@lru_cache(maxsize=1 << 14)
def escape_name(text: str) -> str:
    """An XML name without a colon, as a feature, a base type or an identifier must be."""
    return _escape(text, lambda character, position: _fits_name(character, position == 0))


@lru_cache(maxsize=1 << 14)
def escape_word(text: str) -> str:
    """One word without white space or control characters, as a symbol or a type must be."""
    if text.startswith(RESERVED_PREFIX):
        return escape_name(text)
    return _escape(text, lambda character, _: _fits_word(character))


def is_plain_text(text: str) -> bool:
    """Whether the text can stand in an XML file and be read back the same."""
    return not _NOT_XML.search(text) and is_normalized("NFC", text)


def printable(text: str) -> str:
    """Prose with the characters that XML can't hold spelled out. This is not reversed."""
    return _NOT_XML.sub(lambda match: _spell(match[0]), text)


@lru_cache(maxsize=1 << 14)
def unescape(text: str) -> str:
    """The name or word that an attribute stands for."""
    return _ESCAPE.sub(_character, normalize("NFC", text.strip()))


def _escape(text: str, fits: Callable[[str, int], bool]) -> str:
    # Reading composes accents, so text in which they are decomposed must hide them.
    is_composed = is_normalized("NFC", text)
    pieces = [
        character
        if fits(character, position)
        and (is_composed or character.isascii())
        and not _LIKE_AN_ESCAPE.match(text, position)
        else _spell(character)
        for position, character in enumerate(text)
    ]
    return "".join(pieces) or _EMPTY


def _spell(character: str) -> str:
    code = ord(character)
    return f"_x{code:04X}_" if code <= 0xFFFF else f"_x{code:06X}_"


def _character(match: re.Match[str]) -> str:
    return chr(int(match[1], 16)) if match[1] else ""


def _fits_word(character: str) -> bool:
    # These two were format characters in the Unicode that libxml2 knows.
    return character.isprintable() and character not in " \u17b4\u17b5"


@lru_cache(maxsize=1 << 14)
def _fits_name(character: str, is_first: bool) -> bool:
    if character.isascii():
        return character.isalpha() or character in ("_" if is_first else "_-.0123456789")
    # Schema validators follow the fourth edition of XML, which has fewer letters. So does Expat.
    from xml.parsers import expat

    try:
        expat.ParserCreate().Parse(f"<{'' if is_first else 'a'}{character}/>", True)
    except (expat.ExpatError, UnicodeError):
        return False
    return True
