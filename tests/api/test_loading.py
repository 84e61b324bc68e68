"""Grammars in the cache, side by side, reloaded, and used from threads."""

import gc
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from small_grammars import write_grammar

from workbench import GrammarError, load_grammar
from workbench.api import compiling
from workbench.engine import bridge as prolog

SANDY = 'sandy := sign & [ STEM < "sandy" >, CAT n ].'
COMPOUND = "compound := sign & [ CAT n, ARGS < [ CAT n ], [ CAT n ] > ]."


@pytest.fixture
def cache_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("WORKBENCH_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def folder(tmp_path, cache_folder):
    return write_grammar(tmp_path / "grammar")


@pytest.fixture
def decoded(monkeypatch):
    """The names of the files that are read as text."""
    names, decode = [], compiling.decode
    monkeypatch.setattr(
        compiling, "decode", lambda data, file: names.append(Path(file).name) or decode(data, file)
    )
    return names


def test_after_an_edit_only_that_file_is_read_again(bridge, folder, decoded):
    load_grammar(folder)
    assert "types.tdl" in decoded
    decoded.clear()
    assert load_grammar(folder).parse("kim sleep").count == 1
    assert decoded == []
    write_grammar(folder, entries=SANDY)
    assert load_grammar(folder).parse("sandy sleep").count == 1
    assert decoded == ["config.tdl", "entries.tdl"]  # the main file says what the notation is


@pytest.mark.parametrize("damage", [lambda data: data[:-99], lambda data: data[:-9] + b"?" * 9])
def test_a_damaged_cache_is_rebuilt(folder, cache_folder, decoded, damage):
    load_grammar(folder)
    for file in filter(Path.is_file, cache_folder.rglob("*")):
        file.write_bytes(damage(file.read_bytes()))
    decoded.clear()
    assert load_grammar(folder).parse("kim sleep").count == 1
    assert "types.tdl" in decoded


def test_a_file_that_was_missing_is_noticed(tmp_path, folder):
    write_grammar(folder, config="irregular-forms := .")
    (folder / "lexical.tdl").write_text("past := %suffix (* ed) sign & [ ARGS < [ CAT v ] > ].")
    assert load_grammar(folder).parse("kim slept").count == 0
    (tmp_path / "irregs.tab").write_text("slept PAST sleep")
    assert load_grammar(folder).parse("kim slept").count == 1


def test_a_file_that_went_missing_is_noticed(folder):
    load_grammar(folder)
    (folder / "rules.tdl").unlink()
    with pytest.raises(GrammarError, match=r"rules\.tdl"):
        load_grammar(folder)


def test_two_processes_compile_at_once(run_cli, folder):
    with ThreadPoolExecutor() as pool:
        runs = list(pool.map(lambda _: run_cli("parse", folder, "kim sleep"), range(2)))
    assert [(run.returncode, run.stderr) for run in runs] == [(0, "")] * 2
    assert load_grammar(folder).parse("kim sleep").count == 1


def test_a_loaded_grammar_outlives_its_files(bridge, folder):
    old = load_grammar(folder)
    (reading,) = old.parse("kim sleep").readings
    new = load_grammar(write_grammar(folder, entries=SANDY, types="extra := sign & [ F n ]."))
    copy = pickle.loads(pickle.dumps(old))
    assert [each.parse("sandy sleep").count for each in (old, new, copy)] == [0, 1, 0]
    old.close()
    assert reading["CAT"].type == "s"


def test_reloading_leaves_nothing_behind(bridge, folder):
    prolog.load("table_probe", Path(__file__).with_name("table_probe.pl"))

    def tables_after_reloading(times):
        for _ in range(times):
            gc.collect()
            assert load_grammar(folder).parse("kim sleep").readings[0].tree
        return prolog.call("table_probe", "table_count")

    assert 0 < tables_after_reloading(2) == tables_after_reloading(5)


def test_threads_share_grammars(bridge, tmp_path):
    plain = load_grammar(write_grammar(tmp_path / "plain"))
    compounding = load_grammar(write_grammar(tmp_path / "compounding", rules=COMPOUND))

    def count_trees(job):
        grammar, nouns = job
        return sum(each.tree.end > 0 for each in grammar.parse("kim " * nouns + "sleep").readings)

    jobs = [(grammar, nouns) for nouns in (1, 3, 5) for grammar in (plain, compounding)] * 3
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(count_trees, jobs)) == [1, 1, 0, 2, 0, 14] * 3
