"""The table of formats."""

import pickle
from pathlib import Path

import pytest
from delphin import derivation
from drawings import fs
from lxml import etree

from workbench.api.documents import read_document
from workbench.api.export import export, export_parses, formats_for, parse_writer
from workbench.api.grammar import load_grammar
from workbench.errors import WorkbenchError

SENTENCES = ["she followed the cat near the dog", "her barks", "", "she barks"]


@pytest.fixture(scope="module")
def grammar():
    return load_grammar(Path(__file__).parents[2] / "docs" / "tutorial")


def written(grammar, format):
    return "".join(export_parses(map(grammar.parse, SENTENCES), format))


@pytest.mark.parametrize("kind", ["parse", "reading", "tree", "value", "hierarchy", "grammar"])
def test_every_format_of_a_kind_writes_it(grammar, kind):
    parse = grammar.parse("she barks")
    reading = parse.readings[0]
    items = {"parse": parse, "reading": reading, "tree": reading.tree, "value": reading.structure}
    item = (items | {"hierarchy": grammar.hierarchy, "grammar": grammar})[kind]
    for format in set(formats_for(kind)) - {"mrs"}:
        text = export(item, format)
        assert text.endswith("\n")
        assert "phrase" in text or "spr-head" in text, format


@pytest.mark.parametrize("format", ["svg", "tei"])
def test_many_parses_make_one_xml_document(grammar, format):
    text = " ".join(etree.fromstring(written(grammar, format).encode()).itertext())
    assert text.count("barks") >= 2


def test_udf_has_a_line_for_each_reading_and_a_blank_one_after_each_sentence(grammar):
    lines = written(grammar, "udf").splitlines()
    assert [bool(line) for line in lines] == [True, True, False, False, False, True, False]
    assert derivation.from_string(lines[0]).entity == "spr-head"


def test_text_formats_combine_under_headings(grammar):
    text = written(grammar, "tree,avm")
    assert text.count("Reading ") == 2
    assert text.count("┌ phrase") == 3
    assert "her barks  (no readings)" in text
    assert "(2 readings, 1 shown)" in export(grammar.parse(SENTENCES[0], max_results=1), "tree")


def test_a_picture_can_leave_out_the_tree_or_the_avm(grammar):
    assert (
        "\\avm{" in written(grammar, "latex,tree"),
        "[{S" in written(grammar, "latex,tree"),
    ) == (False, True)
    assert "spr-head" not in written(grammar, "svg,avm")


def test_pieces_are_written_as_the_parses_come(grammar):
    def parses():
        yield grammar.parse("she barks")
        raise AssertionError("read too far")

    pieces = export_parses(parses(), "html")
    assert next(pieces).startswith("<!DOCTYPE")
    assert next(pieces).startswith("<section>")


def test_a_writer_can_go_to_another_process():
    assert pickle.loads(pickle.dumps(parse_writer("svg,tree"))) == parse_writer("svg,tree")


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (
            lambda: export(fs(), "mrs"),
            "a feature structure can't be written as mrs; use one of avm",
        ),
        (lambda: export(fs(), "pdf"), "unknown format 'pdf'"),
        (lambda: export("text", "avm"), "a str can't be exported"),
        (lambda: parse_writer("json,tree"), "json and tree can't be combined"),
    ],
)
def test_a_format_that_makes_no_sense(attempt, message):
    with pytest.raises(WorkbenchError, match=message):
        attempt()


def test_a_document_draws_itself_in_a_notebook(tmp_path):
    file = tmp_path / "one.xml"
    file.write_text('<fs><f name="case"><symbol value="nom"/></f></fs>')
    assert '<dt>case<dd><bdi class="symbol">nom' in read_document(file)._repr_html_()
