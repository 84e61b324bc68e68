"""SVG, LaTeX and DOT, read by the programs that they are meant for."""

import json
import subprocess

import pytest
from drawings import AWKWARD, awkward_tree, awkward_value, every_kind, nested, program
from lxml import etree

from workbench.api.export import export
from workbench.compiler.closure import close_hierarchy
from workbench.model.documents import Document, Entry
from workbench.model.values import String, Symbol, nodes


def svg_texts(text):
    return [node.text for node in etree.fromstring(text).iterfind(".//{*}text")]


def graphviz(text):
    finished = subprocess.run(
        [program("dot"), "-Tjson"], input=text.encode(), capture_output=True, check=True
    )
    assert not finished.stderr
    return json.loads(finished.stdout)


def labels(items):
    return [step["text"] for item in items for step in item.get("_ldraw_", ()) if "text" in step]


def typeset(text, folder):
    """The text of the PDF that pdflatex makes."""
    (folder / "picture.tex").write_text(text, "utf-8")
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "picture.tex"]
    log = subprocess.run(command, cwd=folder, capture_output=True).stdout.decode("latin-1")
    if "langsci-avm.sty' not found" in log or "forest.sty' not found" in log:
        program("forest and langsci-avm")
    assert "Output written on picture.pdf" in log, log[-2000:]
    command = [program("pdftotext"), "-raw", "picture.pdf", "-"]
    return subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout.decode()


@pytest.mark.parametrize("item", [awkward_value(), awkward_tree()])
def test_words_stay_text_in_svg(item):
    assert set(AWKWARD) <= set(svg_texts(export(item, "svg")))


def test_svg_of_every_kind_of_value():
    texts = svg_texts(export(every_kind(), "svg"))
    assert set(every_kind().features) <= set(texts)
    assert (texts.count("1"), texts.count("2"), texts.count("NUM")) == (2, 2, 1)


def test_svg_has_no_character_that_xml_forbids():
    assert svg_texts(export(String("\x00\ufffe"), "svg")) == ['"\\x00\\ufffe"']


@pytest.mark.parametrize("format", ["svg", "html", "latex", "dot"])
def test_ten_thousand_levels(format):
    assert export(nested(10_000), format).count("NEXT") == 10_000


def test_dot_has_a_node_for_each_value_and_an_arc_for_each_part():
    values = list(nodes(every_kind()))
    graph = graphviz(export(every_kind(), "dot"))
    assert len(graph["objects"]) == len(values)
    assert len(graph["edges"]) == sum(len(list(value.parts())) for value in values)


def test_words_stay_text_in_dot():
    graph = graphviz(export(awkward_value(), "dot"))
    assert set(labels(graph["edges"])) == set(AWKWARD) == set(labels(graph["objects"])) - {"t"}


def test_dot_of_a_hierarchy_leaves_out_computed_types():
    parents = {"a": ["top"], "b": ["top"], "c": ["a", "b"], '"d"': ["a", "b"]}
    graph = graphviz(export(close_hierarchy(parents, "top"), "dot"))
    names = labels(graph["objects"])
    arcs = {(names[arc["head"]], names[arc["tail"]]) for arc in graph["edges"]}
    assert arcs == {(child, parent) for child in parents for parent in parents[child]}


def test_latex_avms_compile_and_words_stay_text(tmp_path):
    values = [every_kind(), awkward_value(), nested(60), Symbol("語"), Symbol("lone")]
    text = typeset(export(Document([Entry(value) for value in values]), "latex"), tmp_path)
    assert text.count("NEXT") == 60
    for word in [*AWKWARD, *every_kind().features, "lone"]:
        assert word in text.replace("’", "'").replace(" ", "")


def test_a_latex_tree_compiles_and_words_stay_text(tmp_path):
    text = typeset(export(awkward_tree(), "latex"), tmp_path)
    for word in AWKWARD:
        assert f"r{word}" in text.replace("’", "'").replace(" ", "")
