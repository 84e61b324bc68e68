"""`workbench solve`."""

import json

import pytest
from tfs_networks import APPEND

from workbench.api.documents import read_document
from workbench.api.export import formats_for
from workbench.cli.main import main


def test_a_path_prints_a_line_for_each_solution(run_cli):
    done = run_cli("solve", "lists", "? APPEND[3: <é b>].", "--path", "1", env={"LANG": "C"})
    assert (done.returncode, done.stdout, done.stderr) == (0, "<>\n<é>\n<é b>\n", "")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["lists", "APPEND[1: <a>, 3: <b>]"], 1, "no solution"),
        (["lists", "APPEND[1: a]"], 1, "warning: the query is inconsistent"),
        (["lists", "APPEND[1: <a]"], 2, "<query>:1:13: error: expected a member"),
        (["lists", "APPEND[2: <a>]", "--max-steps", "50"], 2, "rewriting APPEND"),
        (["lists", "APPEND[3: <a>]", "--trace"], 0, "  APPEND -> APPEND-EMPTY[1: <>"),
        (["missing.tfs", "A"], 2, "the bundled networks are hpsg, lists, transfer"),
    ],
)
def test_statuses_and_messages(capsys, arguments, status, message):
    assert main(["solve", *arguments]) == status
    assert message in capsys.readouterr().err


def test_the_queries_in_a_file(tmp_path, capsys):
    file = tmp_path / "queries.tfs"
    file.write_text(APPEND)
    assert main(["solve", str(file)]) == 2
    assert "has no query" in capsys.readouterr().err
    file.write_bytes(
        (APPEND + "? APPEND[1: <a>, 2: <>].\r\n? APPEND[1: <b>, 2: <>].").encode("utf-16")
    )
    assert main(["solve", str(file), "--path", "3"]) == 0
    assert capsys.readouterr().out == "<a>\n<b>\n"


@pytest.mark.parametrize("format", formats_for("value"))
def test_every_format_shows_every_solution(format, capsys):
    assert main(["solve", "lists", "MEMBER[list: <left right>]", "--format", format]) == 0
    output = capsys.readouterr().out
    assert output.count("MEMBER") == 2
    if format == "json":
        assert len([json.loads(line) for line in output.splitlines()]) == 2


def test_solutions_as_tei_read_back(tmp_path):
    file = tmp_path / "solutions.xml"
    assert main(["solve", "transfer", "--format", "tei", "--output", str(file)]) == 0
    words = [entry.structure["french.rest.first"].type for entry in read_document(file).entries]
    assert words == ["étudiant", "étudiant"]
