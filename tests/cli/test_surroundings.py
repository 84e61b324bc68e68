"""Commands under an odd locale, with closed or full streams, and short of memory."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial"
GRAMMAR = "S -> N 'dort'\nN -> 'le' 'café' | 'Zoé'\n"


@pytest.fixture
def bash(tmp_path):
    """Run a line in a folder with `g.fcfg`, and give its status and all that it printed."""
    (tmp_path / "g.fcfg").write_text(GRAMMAR, "utf-8")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

    def run(line):
        finished = subprocess.run(
            ["bash", "-o", "pipefail", "-c", line],
            cwd=tmp_path,
            env={**os.environ, "PATH": path},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=120,
        )
        assert "Traceback" not in finished.stdout and "Exception" not in finished.stdout
        return finished.returncode, finished.stdout

    return run


@pytest.mark.parametrize("cache", ["café", r"$'caf\xe9'"])
def test_accents_under_an_ascii_locale(bash, bridge, cache):
    locale = "LC_ALL=C PYTHONCOERCECLOCALE=0 PYTHONUTF8=0"
    status, output = bash(f"{locale} WORKBENCH_CACHE={cache} workbench parse g.fcfg 'Zoé dort'")
    assert (status, output.splitlines()[0]) == (0, "Zoé dort  (1 reading)")


def test_a_cache_that_takes_no_more(bash, bridge):
    status, output = bash("ulimit -f 4; WORKBENCH_CACHE=full workbench parse g.fcfg 'Zoé dort'")
    assert (status, output.splitlines()[0]) == (0, "Zoé dort  (1 reading)")


@pytest.mark.parametrize(("words", "known"), [("Le café", "le café"), ("zoé", "Zoé")])
def test_a_capital_is_named_as_the_cause(bash, words, known):
    status, output = bash(f"workbench parse g.fcfg '{words} dort'")
    assert status == 1 and f"this grammar is case-sensitive, and has {known})" in output


@pytest.mark.parametrize(
    ("line", "input_"),
    [
        ("convert tutorial --format fsd -o tutorial/types.tdl", "tutorial/types.tdl"),
        ("convert main.xml -o part.xml", "part.xml"),
        ("parse g.fcfg -i - -o tutorial/suite.txt < tutorial/suite.txt", "tutorial/suite.txt"),
        ("parse g.fcfg -i tutorial/suite.txt >> tutorial/suite.txt", "tutorial/suite.txt"),
    ],
)
def test_a_file_that_was_not_named_as_an_input_is_kept(bash, tmp_path, line, input_):
    shutil.copytree(TUTORIAL, tmp_path / "tutorial")
    (tmp_path / "main.xml").write_text('<fs><f name="a" fVal="part.xml"/></fs>')
    (tmp_path / "part.xml").write_text('<fs type="b"/>')
    before = (tmp_path / input_).read_bytes()
    status, output = bash(f"workbench {line}")
    assert status == 2 and "is an input" in output
    assert (tmp_path / input_).read_bytes() == before


@pytest.mark.parametrize(
    ("line", "status"),
    [("parse g.fcfg 'Zoé dort' >&-", 0), ("parse g.fcfg -i - <&-", 1), ("--help | true", 0)],
)
def test_closed_streams(bash, line, status):
    assert bash(f"workbench {line}")[0] == status


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_output_that_is_cut_short_is_an_error(bash, tmp_path, unbuffered):
    (tmp_path / "long.xml").write_text(f'<fs><f name="a">{"b" * 3000}</f></fs>')
    line = f"ulimit -f 1; PYTHONUNBUFFERED={unbuffered} workbench convert long.xml > out"
    assert bash(line) == (2, "workbench: error: File too large\n")


@pytest.mark.skipif(sys.platform != "linux", reason="ulimit -v has no effect")
def test_too_little_memory(bash):
    status, output = bash("ulimit -v 200000; workbench convert /dev/zero")
    assert status == 2 and "needs more memory" in output


def test_a_working_folder_that_is_gone(bash):
    line = "mkdir gone; cd gone; rmdir ../gone; WORKBENCH_BRIDGE=janus workbench parse english Kim"
    status, output = bash(line)
    assert status == 2 and "error" in output


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.xml", '<fs\xa0xmlns="http://www.tei-c.org/ns/1.0"/>'), ("a.json", '{"id":\xa0null}')],
)
def test_a_no_break_space_in_markup_is_named(bash, tmp_path, name, text):
    (tmp_path / name).write_text(text, "utf-8")
    status, output = bash(f"workbench convert {name}")
    assert status == 2 and "this line has a no-break space" in output


def test_no_break_spaces_in_a_grammar_and_a_profile(bash, tmp_path):
    shutil.copytree(TUTORIAL, tmp_path / "tutorial")
    with (tmp_path / "tutorial/inflection.tdl").open("a") as rules:
        rules.write("%(letter-set (!q xyz))\n")
    bash("workbench parse tutorial 'the dog barks' --profile profile")
    for path in [*tmp_path.glob("tutorial/*.tdl"), tmp_path / "profile/relations"]:
        path.write_text(path.read_text("utf-8").replace(" ", "\xa0"), "utf-8")
    assert bash("workbench test tutorial profile")[0] == 0
