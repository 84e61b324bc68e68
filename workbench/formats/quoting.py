"""Strings with backslash escapes, as TDL, TFS, MRS and derivations all have them."""

import re

_ESCAPE = re.compile(r"\\(.)", re.DOTALL)


def quote(text: str) -> str:
    """The text in double quotes."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def unescape(text: str) -> str:
    """The text with each escaped character standing for itself."""
    return _ESCAPE.sub(r"\1", text) if "\\" in text else text
