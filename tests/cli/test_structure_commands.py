"""`unify`, `subsumes`, `generalize`, `validate` and `interpret` on the command line."""

import json

import pytest

from workbench.api.documents import read_document
from workbench.model.one_line import one_line

CLAUSES = "docs/examples/clauses.xml"
NAMESPACE = 'xmlns="http://www.tei-c.org/ns/1.0"'


@pytest.fixture
def saved(tmp_path):
    def saved(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return saved


def test_a_unifier_is_a_bare_structure_that_reads_back(run_cli, saved):
    one, other = f"{CLAUSES}#question", f"{CLAUSES}#others"
    result = run_cli("unify", one, other, "--format", "tei")
    path = saved("result.xml", result.stdout)
    assert read_document(path).is_bare
    assert run_cli("subsumes", other, path).returncode == 0
    assert run_cli("subsumes", path, other, "--format", "json").stdout == "false\n"


def test_a_failed_unification_prints_nothing_but_the_clash(run_cli):
    result = run_cli("unify", f"{CLAUSES}#question", f"{CLAUSES}#nonfinite")
    assert (result.returncode, result.stdout) == (1, "")
    assert "at form: (base | gerund) clashes with finite" in result.stderr


def test_validate_gives_line_path_and_declaration_as_json(run_cli, saved):
    dangling = saved("dangling.xml", f'<fs {NAMESPACE}>\n<f name="a" fVal="#nowhere"/></fs>')
    result = run_cli("validate", CLAUSES, dangling, f"{CLAUSES}#others", "--format", "json")
    clauses, pointers, others = map(json.loads, result.stdout.splitlines())
    assert result.returncode == 1
    assert [(f["line"], f["path"], f["declaration"]["line"]) for f in clauses["faults"]] == [
        (46, ["form"], 21),
        (47, ["person"], 19),
        (48, ["from"], 11),
    ]
    assert (pointers["valid"], pointers["faults"][0]["line"]) == (False, 2)
    assert others["valid"]


def test_interpret_keeps_the_valid_structures_of_a_document(run_cli, saved):
    result = run_cli("interpret", CLAUSES, "--format", "tei")
    entries = read_document(saved("result.xml", result.stdout)).entries
    assert result.returncode == 1
    assert f"{CLAUSES}:47: error: at person" in result.stderr
    assert {entry.id: one_line(entry.structure) for entry in entries} == {
        "question": "clause[inverted: +, person: 2, form: finite]",
        "nonfinite": "clause[form: (base | gerund), inverted: -]",
        "others": "clause[person: (2 | 3), inverted: -]",
    }


def test_interpret_gives_a_bare_structure_for_a_bare_structure(run_cli, saved):
    bare = saved("bare.xml", f'<fs {NAMESPACE} type="clause" n="7"><f name="person">3</f></fs>')
    result = run_cli("interpret", bare, "--fsd", CLAUSES, "--format", "tei")
    document = read_document(saved("result.xml", result.stdout))
    assert document.is_bare
    assert one_line(document.entries[0].structure) == "clause[person: 3, inverted: -]"
    assert '<numeric value="3"/>' in result.stdout
    assert 'n="7"' in result.stdout


def test_the_export_of_a_parse_is_valid_and_a_spoiled_one_is_not(run_cli, saved):
    export = run_cli("parse", "gpsg", "the dogs like her", "--format", "tei").stdout
    assert run_cli("validate", saved("parse.xml", export)).returncode == 0
    spoiled = export.replace('<f name="NUMBER"><fs type="plural"', '<f name="NUMBER"><fs type="+"')
    assert "outside the range of NUMBER" in run_cli("validate", saved("bad.xml", spoiled)).stdout


def test_a_file_with_several_structures_is_no_operand(run_cli):
    result = run_cli("generalize", CLAUSES, CLAUSES)
    assert result.returncode == 2
    assert "FILE#id" in result.stderr
