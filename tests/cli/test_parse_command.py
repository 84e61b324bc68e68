import json
import subprocess
import sys
import unicodedata
from pathlib import Path

import pexpect
import pytest
from corpus_samples import GRAMMAR, READINGS, write_grammar
from delphin import derivation, itsdb

WORKBENCH = str(Path(sys.executable).with_name("workbench"))
CORPUS = "".join(f"{sentence}\n" for sentence in READINGS)


@pytest.fixture(scope="module")
def grammar(tmp_path_factory):
    return write_grammar(tmp_path_factory.mktemp("parse"))


def records(finished):
    return [json.loads(line) for line in finished.stdout.splitlines()]


def test_json_lines(run_cli, grammar):
    finished = run_cli("parse", grammar, "--format", "json", "--max-results", 2, *READINGS)
    found = records(finished)
    assert finished.returncode == 0
    assert {record["input"]: record["readings"] for record in found} == READINGS
    assert list(found[0]) == ["input", "readings", "error", "ms", "results"]
    assert [len(record["results"]) for record in found] == [1, 0, 2, 2, 0]
    assert [record["error"] for record in found] == [None] * 4 + ["unknown word: snores"]
    [result] = found[0]["results"]
    assert result["mrs"] is None
    words = derivation.from_string(result["derivation"]).terminals()
    assert [word.form for word in words] == ["Kim", "sleeps"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_one_line_out_for_each_line_in(run_cli, grammar, jobs):
    lines = ["", "  ", "*Kim sleeps", "# x", "a'b x). % \\ </script>", "a\0b\u2028c", "Kim sleeps"]
    finished = run_cli(
        "parse", grammar, "-i", "-", "-f", "json", "-j", jobs, stdin="\n".join(lines)
    )
    assert [(each["input"], each["readings"]) for each in records(finished)] == [
        (line, int(line == "Kim sleeps")) for line in lines
    ]


def test_a_limit_costs_one_sentence(run_cli, grammar):
    long = " and ".join(["Kim"] * 12) + " sleep"
    first, second = records(
        run_cli("parse", grammar, long, "Kim sleeps", "-f", "json", "--max-edges", 30)
    )
    assert first["readings"] is None
    assert "30" in first["error"]
    assert second["readings"] == 1


def test_sentences_as_windows_saves_them(run_cli, grammar, tmp_path):
    saved = unicodedata.normalize("NFD", CORPUS).replace("\n", "\r\n").rstrip()
    (tmp_path / "é x.txt").write_bytes(saved.encode("utf-16"))
    finished = run_cli(
        "parse", grammar, "-i", tmp_path / "é x.txt", "-f", "json", env={"LC_ALL": "C"}
    )
    assert {record["input"]: record["readings"] for record in records(finished)} == READINGS


def test_a_code_page_must_be_named(run_cli, grammar):
    command = ["parse", grammar, "-i", "-", "-f", "json"]
    data = "Zoë sleeps\nKim sleeps\n".encode("cp1252")
    finished = run_cli(*command, stdin=data)
    assert [record["readings"] for record in records(finished)] == [None, 1]
    assert finished.returncode == 2
    assert "standard input:1: error: byte 0xEB" in finished.stderr
    named = run_cli(*command, "--encoding", "cp1252", stdin=data)
    assert [record["readings"] for record in records(named)] == [1, 1]


def test_no_parse_at_all_is_status_1(run_cli, grammar):
    finished = run_cli("parse", grammar, "Kim snores", "--format", "udf")
    assert (finished.returncode, finished.stderr) == (1, "sentence 1: unknown word: snores\n")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "give a sentence"),
        (["--input", "absent.txt"], "absent.txt: error: cannot read"),
        (["Kim", "--format", "png"], "unknown format"),
        (["Kim", "--timeout", "nan"], "not a positive number"),
        (["Kim", "--jobs", "-1"], "not a whole number"),
    ],
)
def test_bad_usage(run_cli, grammar, words, cause):
    finished = run_cli("parse", grammar, *words)
    assert finished.returncode == 2
    assert cause in finished.stderr


def test_output_does_not_replace_the_grammar(run_cli, grammar):
    assert run_cli("parse", grammar, "Kim sleeps", "--output", grammar).returncode == 2
    assert grammar.read_text("utf-8") == GRAMMAR


def test_profile_is_read_by_pydelphin_and_is_not_replaced(run_cli, grammar, tmp_path):
    command = ["parse", grammar, *READINGS, "a@b\\c", "--profile", tmp_path / "run"]
    assert run_cli(*command).returncode == 0
    responses = list(itsdb.TestSuite(tmp_path / "run").processed_items())
    assert {each["i-input"]: len(each.results()) for each in responses} == READINGS | {"a@b\\c": 0}
    assert "new or empty folder" in run_cli(*command).stderr


def test_answers_each_line_as_it_comes(grammar):
    command = [WORKBENCH, "parse", grammar, "-i", "-", "-f", "json"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for sentence, count in READINGS.items():
            process.stdin.write(f"{sentence}\n".encode())
            process.stdin.flush()
            assert json.loads(process.stdout.readline())["readings"] == count


@pytest.mark.parametrize("jobs", [1, 2])
def test_closed_pipe_is_quiet(grammar, jobs):
    script = f'yes Kim sleeps | "$0" parse "$1" -i - -f json -j {jobs} | head -n 1'
    finished = subprocess.run(
        ["sh", "-c", script, WORKBENCH, grammar], capture_output=True, timeout=60
    )
    assert json.loads(finished.stdout)["readings"] == 1
    assert finished.stderr == b""


def test_progress_on_a_terminal_and_interrupt_leaves_no_file(grammar, tmp_path):
    script = 'trap : INT; yes Kim sleeps | "$0" parse "$1" -i - -j 2 -o out --profile run'
    terminal = pexpect.spawn(
        "sh", ["-c", script, WORKBENCH, str(grammar)], cwd=tmp_path, timeout=60
    )
    terminal.expect(r"\d+ sentences")
    terminal.sendintr()
    terminal.expect(pexpect.EOF)
    assert b"Traceback" not in terminal.before
    assert terminal.wait() == 130
    assert list(tmp_path.iterdir()) == []


def test_a_start_from_the_cache_prints_the_same(run_cli, bridge, tmp_path):
    command = ["parse", "english", "Kim ate every cookie", "--format", "tree,avm,mrs"]
    cold, warm = (run_cli(*command, env={"WORKBENCH_CACHE": str(tmp_path)}) for _ in range(2))
    assert (cold.returncode, cold.stderr) == (0, "")
    assert (warm.stdout, warm.stderr) == (cold.stdout, "")
