import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from workbench.compiler import cache


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("WORKBENCH_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_round_trip():
    key = cache.digest("grammar", b"text")
    assert cache.load(key) is None
    cache.store(key, b"compiled")
    assert cache.load(key) == b"compiled"


def test_parts_do_not_run_together():
    assert cache.digest("ab", "c") != cache.digest("a", "bc")


def test_keys_change_with_our_code(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "resource_folder", lambda name: tmp_path)
    monkeypatch.setattr(cache, "_code_fingerprint", cache._code_fingerprint.__wrapped__)
    (tmp_path / "chart.pl").write_text("old.")
    before = cache.digest("grammar")
    (tmp_path / "chart.pl").write_text("newer.")
    assert cache.digest("grammar") != before


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-1], lambda b: b[:-1] + b"?"])
def test_damaged_is_missing(folder, damage):
    cache.store("key", b"compiled")
    [entry] = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert cache.load("key") is None
    cache.store("key", b"again")
    assert cache.load("key") == b"again"


def test_unusable_folder_is_no_error(folder):
    folder.write_text("a file is in the way")
    cache.store("key", b"compiled")
    assert cache.load("key") is None


def test_least_recently_used_is_dropped_and_other_files_stay(folder, monkeypatch):
    monkeypatch.setattr(cache, "MAX_TOTAL_BYTES", 250)
    for age, key in enumerate(["used", "idle"]):
        cache.store(key, bytes(100))
        os.utime(folder / f"{key}.cached", (age, age))
    (folder / "notes.txt").write_bytes(bytes(1000))
    cache.load("used")
    cache.store("new", bytes(100))
    assert {path.stem for path in folder.iterdir()} == {"used", "new", "notes"}


def test_writers_at_once_leave_whole_entries():
    def store_and_load(number):
        cache.store("key", bytes([number]) * 100_000)
        return cache.load("key")

    with ThreadPoolExecutor(4) as threads:
        for data in threads.map(store_and_load, range(40)):
            assert data == data[:1] * 100_000
