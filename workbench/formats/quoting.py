"""Strings as DELPH-IN's formats write them."""


def quote(text: str) -> str:
    """The text in double quotes, for TDL, MRS and derivations alike."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
