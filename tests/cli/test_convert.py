"""`workbench convert` as a user runs it."""

import json

import pytest

from workbench.api.conversion import convert
from workbench.errors import WorkbenchError

DOCUMENT = """<TEI xmlns="http://www.tei-c.org/ns/1.0">
<fs xml:id="she" type="pronoun"><f name="case"><symbol value="nom"/></f></fs>
<fs feats="https://example.org/tags.xml#plural"/>
</TEI>"""
SHE = {"type": "pronoun", "features": {"case": {"symbol": "nom"}}}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "words.xml").write_text(DOCUMENT)
    (tmp_path / "local.xml").write_text('<f xml:id="plural" name="number">2</f>')
    return tmp_path


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def test_a_remote_pointer_is_a_warning_until_it_is_mapped(run_cli, folder):
    plain = run_cli("convert", "words.xml", "--format", "json", cwd=folder)
    assert plain.returncode == 0
    assert plain.stderr.startswith("words.xml:3: warning:")
    assert records(plain.stdout) == [{"id": "she", "structure": SHE}, {"id": None, "structure": {}}]
    mapping = "https://example.org/tags.xml=local.xml"
    mapped = run_cli("convert", "words.xml", "--format", "json", "--map", mapping, cwd=folder)
    assert not mapped.stderr
    assert records(mapped.stdout)[1]["structure"] == {"features": {"number": {"symbol": "2"}}}


@pytest.mark.parametrize("arguments", [["gone.xml"], ["words.xml#he"], ["words.xml", "--map", "x"]])
def test_bad_input_exits_with_2(run_cli, folder, arguments):
    finished = run_cli("convert", *arguments, "--format", "json", cwd=folder)
    assert (finished.returncode, finished.stdout) == (2, "")


def test_the_input_is_never_overwritten(run_cli, folder):
    finished = run_cli("convert", "words.xml", "--format", "tei", "-o", "words.xml", cwd=folder)
    assert finished.returncode == 2
    assert (folder / "words.xml").read_text() == DOCUMENT


@pytest.mark.filterwarnings("ignore::workbench.errors.WorkbenchWarning")
@pytest.mark.parametrize(("format", "suffix"), [("tei", "xml"), ("json", "json"), ("tfs", "tfs")])
def test_there_and_back(folder, format, suffix):
    written = folder / f"written.{suffix}"
    written.write_text(convert(f"{folder}/words.xml#she", format))
    assert [record["structure"] for record in records(convert(written, "json"))] == [SHE]


def test_json_joins_the_descriptions_of_one_value(tmp_path):
    label = '<f name="{}"><vLabel name="1"><fs><f name="{}">a</f></fs></vLabel></f>'
    path = tmp_path / "piecemeal.xml"
    path.write_text(f"<fs>{label.format('x', 'p')}{label.format('y', 'q')}</fs>")
    assert records(convert(path, "json"))[0]["structure"]["features"] == {
        "x": {"tag": 1, "features": {"p": {"symbol": "a"}, "q": {"symbol": "a"}}},
        "y": {"ref": 1},
    }


def test_tdl_definitions_are_structures(tmp_path):
    path = tmp_path / "entries.tdl"
    path.write_text('dog := noun & [ ORTH "dog", A #x, B #x ].')
    features = {"A": {"tag": 1}, "B": {"ref": 1}, "ORTH": {"string": "dog"}}
    assert records(convert(path, "json")) == [
        {"id": "dog", "structure": {"type": "noun", "features": features}}
    ]


@pytest.mark.parametrize(
    "line", ["{", "[]", '{"symbol": 1}', '{"ref": 1}', '{"number": "x"}', '{"not": ' * 5000]
)
def test_bad_json_is_refused_with_its_line(tmp_path, line):
    path = tmp_path / "bad.json"
    path.write_text("{}\n\n" + line)
    with pytest.raises(WorkbenchError, match=r"bad\.json:3: "):
        convert(path, "tei")
