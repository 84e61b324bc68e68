import gzip

import pytest
from corpus_samples import READINGS, write_grammar

from workbench.api.suites import difference, read_suite
from workbench.errors import WorkbenchError
from workbench.formats.delphin.profiles import write_profile
from workbench.formats.parse_records import ParseRecord, Result
from workbench.formats.suites import SuiteItem
from workbench.model.source import Source

RAINS = "[ TOP: h0 INDEX: e2 RELS: < [ _rain_v LBL: h1 ARG0: e2 ] > HCONS: < h0 qeq h1 > ]"
SNOWS = RAINS.replace("rain", "snow")


@pytest.fixture(scope="module")
def grammar(tmp_path_factory):
    return write_grammar(tmp_path_factory.mktemp("suite"))


def record(*semantics):
    results = tuple(Result("(1 rains 0 0 1)", mrs) for mrs in semantics)
    return ParseRecord("it rains", len(results), None, 1.0, results)


@pytest.fixture
def profile(tmp_path):
    with write_profile(tmp_path / "gold", "weather") as writer:
        writer.add(record(RAINS, SNOWS))
    return tmp_path / "gold"


def test_text_suite_that_agrees(run_cli, grammar, tmp_path):
    (tmp_path / "suite").write_text("; agreement\nKim sleeps\n\n* Kim sleep\n# end\n")
    finished = run_cli("test", grammar, tmp_path / "suite")
    assert (finished.returncode, finished.stdout) == (0, "2 items: 2 as expected, 0 different\n")


def test_text_suite_that_differs(run_cli, grammar, tmp_path):
    (tmp_path / "suite").write_text("*Kim sleeps\nKim snores\nKim sleeps\n")
    finished = run_cli("test", grammar, "suite", cwd=tmp_path)
    assert finished.returncode == 1
    assert finished.stdout.splitlines() == [
        "suite:1: *Kim sleeps",
        "    1 reading, expected none",
        "suite:2: Kim snores",
        "    0 readings, expected at least 1 (unknown word: snores)",
        "3 items: 1 as expected, 2 different",
    ]


def test_a_saved_profile_shows_a_change_in_the_grammar(run_cli, tmp_path):
    grammar = write_grammar(tmp_path)
    run_cli("parse", grammar, *READINGS, "--profile", tmp_path / "before")
    assert run_cli("test", grammar, tmp_path / "before").returncode == 0
    with grammar.open("a") as file:
        file.write("V[NUM=sg] -> 'snores'\n")
    assert "1 reading, expected 0" in run_cli("test", grammar, tmp_path / "before").stdout


def test_semantics_are_compared_as_bags_up_to_renaming(profile):
    [item] = read_suite(profile)
    assert difference(item, record(SNOWS, RAINS.replace("e2", "e7"))) is None
    heading, missing, unexpected = difference(item, record(RAINS, RAINS)).split("\n")
    assert heading == "1 of 2 MRS not found"
    assert missing.startswith("- ") and "_snow_v" in missing
    assert unexpected.startswith("+ ") and "_rain_v" in unexpected


def test_a_limit_does_not_pass_for_a_rejection():
    item = SuiteItem("long", Source("suite"), is_grammatical=False)
    assert "too long" in difference(item, ParseRecord("long", None, "too long", 1.0, ()))


def test_zipped_skeleton(profile):
    (profile / "item.gz").write_bytes(gzip.compress((profile / "item").read_bytes()))
    for table in ("item", "parse", "result"):
        (profile / table).unlink()
    [item] = read_suite(profile)
    assert (item.text, item.is_grammatical, item.readings) == ("it rains", True, None)


@pytest.mark.parametrize(
    ("table", "damage", "cause"),
    [
        ("item", lambda text: "x" + text, "item:1: i-id must be a whole number"),
        ("item", lambda text: text + "2@short\n", "item:2: 2 columns"),
        ("item", lambda text: "", "has no sentences"),
        ("parse", lambda text: "\\q" + text, "parse:1: invalid escape"),
        ("relations", lambda text: "", "no table `item`"),
        ("result", lambda text: text.replace("RELS: <", "RELS:"), "MRS .* can't be read"),
    ],
)
def test_damaged_profile(profile, table, damage, cause):
    (profile / table).write_text(damage((profile / table).read_text()))
    with pytest.raises(WorkbenchError, match=cause):
        difference(read_suite(profile)[0], record(RAINS, SNOWS))
