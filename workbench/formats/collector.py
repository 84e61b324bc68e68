"""Keeps Python's garbage collector from slowing down the reading of a large file."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Reading makes millions of objects and no garbage; looking for some would double its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():
            # Thawed objects join the oldest generation, and so skip two collections.
            gc.freeze()
            gc.unfreeze()
        if was_enabled:
            gc.enable()
