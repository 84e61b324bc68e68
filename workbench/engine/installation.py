"""Where SWI-Prolog is, and how it is started."""

from __future__ import annotations

import os
import sys
from pathlib import Path

from workbench.compiler import cache
from workbench.errors import EngineError
from workbench.files import FilePath, resource_folder

# A user's own Prolog set-up must not change our answers.
START_OPTIONS = ("-q", "-f", "none", "--no-packs", "--no-tty", "--no-signals")

# Prolog cannot open a file with an accent in its path under the C locale.
UTF8_LOCALE = "en_US.UTF-8" if sys.platform == "darwin" else "C.UTF-8"


def quick_load_arguments() -> list[str]:
    """Return the last arguments for Prolog, which make it keep compiled files in the cache."""
    folder = cache.writable_folder()
    if folder is None or "\N{REPLACEMENT CHARACTER}" in as_prolog_reads(folder):
        return []
    return ["-s", str(resource_folder("prolog") / "quick_load.pl"), "--", str(folder)]


def as_prolog_reads(name: FilePath) -> str:
    """Return a file name or an argument as UTF-8 spells it, whatever Python's locale is."""
    return os.fsencode(name).decode(errors="replace")


def private_home() -> Path | None:
    """Return the SWI-Prolog that setup.sh put into this Python environment, if it did."""
    home = Path(sys.prefix, "swi-prolog")
    return home if home.is_dir() else None


def find_swipl() -> str:
    """Return the `swipl` beside this Python, or else the one on the PATH."""
    import shutil

    found = shutil.which("swipl", path=Path(sys.prefix, "bin")) or shutil.which("swipl")
    if found is None:
        raise EngineError(
            "SWI-Prolog is not installed: there is no `swipl` on the PATH. Get it with "
            "`apt-get install swi-prolog-core` (Debian, Ubuntu), `brew install swi-prolog` "
            "(macOS) or from https://www.swi-prolog.org/Download.html. In a checkout of the "
            "workbench, ./setup.sh installs everything."
        )
    return found
