"""A store on disk for what is slow to compute and can always be computed again.

It never raises: an entry that is damaged or can't be read is missing, and one that can't be
written is not kept. The folder is the user's cache folder, or WORKBENCH_CACHE.
"""

from __future__ import annotations

import hashlib
import os
import sys
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.files import resource_folder, write_whole
from workbench.version import __version__

MAX_TOTAL_BYTES = 512 << 20

_SPARE_BYTES = 16 << 20
_SUFFIX = ".cached"
_CHECKSUM_SIZE = 4


def digest(*parts: str | bytes) -> str:
    """Make a key from everything that a result depends on. Our own code is always a part."""
    hashed = hashlib.sha256(_code_fingerprint())
    for part in parts:
        data = part.encode(errors="surrogatepass") if isinstance(part, str) else part
        hashed.update(b"%d:" % len(data))
        hashed.update(data)
    return hashed.hexdigest()[:40]


def load(key: str) -> bytes | None:
    """Return what was stored under a key from `digest`, if it is still there and sound."""
    path = folder() / f"{key}{_SUFFIX}"
    try:
        with path.open("rb") as stream:
            checksum, data = stream.read(_CHECKSUM_SIZE), stream.read()
    except OSError:
        return None
    if checksum != _checksum(key, data):
        return None
    with suppress(OSError):
        os.utime(path)  # The entries used least recently are the first to go.
    return data


def store(key: str, data: bytes) -> None:
    """Keep `data` if possible. Other processes see the whole entry or none of it."""
    if place := writable_folder():
        with suppress(OSError, WorkbenchError):
            write_whole(place / f"{key}{_SUFFIX}", _checksum(key, data) + data)
            _drop_oldest()


def writable_folder() -> Path | None:
    """Return the cache folder, made if need be, unless it is read-only or its disk is full."""
    place = folder().absolute()
    with suppress(OSError):
        place.mkdir(mode=0o700, parents=True, exist_ok=True)
        disk = os.statvfs(place)
        if os.access(place, os.W_OK) and disk.f_bavail * disk.f_frsize > _SPARE_BYTES:
            return place
    return None


def folder() -> Path:
    if chosen := os.environ.get("WORKBENCH_CACHE"):
        return Path(chosen)
    import platformdirs

    return platformdirs.user_cache_path("tfs-workbench")


def _checksum(key: str, data: bytes) -> bytes:
    return zlib.crc32(data, zlib.crc32(key.encode())).to_bytes(_CHECKSUM_SIZE)


def _drop_oldest() -> None:
    entries = []
    for entry in os.scandir(folder()):
        if entry.name.endswith(_SUFFIX):
            with suppress(OSError):  # Another process may be dropping entries too.
                status = entry.stat()
                entries.append((status.st_mtime_ns, status.st_size, entry.path))
    total = 0
    for _, size, path in sorted(entries, reverse=True):
        total += size
        if total > MAX_TOTAL_BYTES:
            Path(path).unlink(missing_ok=True)


@cache
def _code_fingerprint() -> bytes:
    """Identify this version of our code by its files' sizes and times, without reading them."""
    facts: list[object] = [__version__, sys.version]
    for root in (Path(__file__).parents[1], resource_folder("prolog")):
        for parent, children, names in os.walk(root):
            children[:] = sorted(set(children) - {"__pycache__"})
            for name in sorted(names):
                if name.endswith((".py", ".pl")):
                    with suppress(OSError):
                        status = Path(parent, name).stat()
                        facts += name, status.st_size, status.st_mtime_ns
    return repr(facts).encode()
