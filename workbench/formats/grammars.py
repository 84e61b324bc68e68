"""Finds a grammar, tells its notation, and reads it."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from workbench.errors import WorkbenchError
from workbench.files import resource_folder

if TYPE_CHECKING:
    from workbench.formats.sources import Sources
    from workbench.model.grammar import GrammarText

_MAIN_FILES = ("ace/config.tdl", "config.tdl", "lkb/script", "script")


def locate_grammar(name_or_path: str | os.PathLike[str]) -> Path:
    """The main file of a grammar, given that file, its folder or the name of a bundled one."""
    name = os.fspath(name_or_path)
    path = Path(name)
    if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on an impossible name)
        return path
    main_file = _main_file(path) if name else None
    if main_file is None and name in bundled_grammars():
        main_file = _main_file(resource_folder("grammars") / name)
    if main_file is not None:
        return main_file
    if os.path.isdir(name):  # noqa: PTH112
        raise WorkbenchError(f"no grammar in {name}: it has none of {', '.join(_MAIN_FILES)}")
    raise WorkbenchError(
        f"no grammar `{name}`: there is no such file or folder, "
        f"and the bundled grammars are {', '.join(bundled_grammars())}"
    )


def bundled_grammars() -> list[str]:
    """The names that can stand for a grammar."""
    return sorted(path.name for path in resource_folder("grammars").iterdir() if _main_file(path))


def is_grammar(name_or_path: str | os.PathLike[str]) -> bool:
    """Whether this names a grammar rather than a document, going by names alone."""
    try:
        path = locate_grammar(name_or_path)
    except WorkbenchError:
        return False
    is_configuration = path.suffix == ".tdl" and "config" in path.stem
    return is_configuration or _is_fcfg(path) or path.name.split(".")[0].endswith("script")


def read_grammar(path: Path, sources: Sources | None = None) -> GrammarText:
    """Reads the grammar with this main file, collecting its faults rather than raising them."""
    # Finding a grammar in the cache needs none of the readers.
    from workbench.formats.sources import PlainSources

    sources = sources or PlainSources()
    if _is_fcfg(path):
        from workbench.formats.fcfg.grammar import read_fcfg_grammar

        return read_fcfg_grammar(path, sources)
    from workbench.formats.delphin import ace, lisp, lkb

    if path.name == "script" or lisp.looks_like_lisp(sources.text(path)):
        return lkb.read_lkb_grammar(path, sources)
    return ace.read_ace_grammar(path, sources)


def _main_file(folder: Path) -> Path | None:
    return next(filter(os.path.isfile, (folder / name for name in _MAIN_FILES)), None)


def _is_fcfg(path: Path) -> bool:
    return path.suffix.lower() in (".fcfg", ".cfg")
