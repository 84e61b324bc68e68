"""Parsing the sentences of a TEI document, and writing readings as one forest."""

import re

import pytest
from lxml import etree

from workbench.api.annotation import annotate_document, document_sentences, is_document
from workbench.api.documents import read_document
from workbench.api.export import export
from workbench.api.grammar import load_grammar
from workbench.api.queries import query
from workbench.api.validation import validate
from workbench.errors import WorkbenchError
from workbench.formats.tei.documents import load_text
from workbench.formats.tei.writer import opening
from workbench.model.shared_trees import all_nodes

GRAMMAR = """% start NP
NP[NUM=pl] -> NP 'and' NP
NP[NUM=sg] -> 'tea' | 'café' | 'milk' | 'rum'
"""
DOCUMENT = (
    opening("Drinks", "Made up.")
    + """<text><body><p rend = 'plain'>&#65;
<s xml:id="parse.s1">tea and<note>strong</note>
 <hi>café</hi> and <choice><sic>mlik</sic><corr>milk</corr></choice></s>
<s><w>rum</w><w>and</w><w>tea</w></s><![CDATA[</TEI>]]>
<s>gin &amp; tea</s></p></body></text>
</TEI><!-- </TEI> -->"""
)
ADDITION = re.compile(r" <standOff .*</fsdDecl>\r?\n", re.DOTALL)


@pytest.fixture
def grammar(tmp_path):
    (tmp_path / "drinks.fcfg").write_text(GRAMMAR, "utf-8")
    loaded = load_grammar(tmp_path / "drinks.fcfg")
    yield loaded
    loaded.close()


@pytest.fixture
def document(tmp_path):
    (tmp_path / "drinks.xml").write_text(DOCUMENT, "utf-8")
    return tmp_path / "drinks.xml"


def test_the_sentences_of_a_document(document):
    assert [line.text for line in document_sentences(document)] == [
        "tea and café and milk",
        "rum and tea",
        "gin & tea",
    ]


@pytest.mark.parametrize(
    ("encoding", "declared", "newline"),
    [("utf-8", "UTF-8", "\n"), ("utf-16", "UTF-16", "\r\n"), ("latin-1", "ISO-8859-1", "\n")],
)
def test_nothing_else_in_the_document_changes(grammar, document, encoding, declared, newline):
    original = DOCUMENT.replace("UTF-8", declared).replace("\n", newline)
    document.write_bytes(original.encode(encoding))
    result = annotate_document(grammar, document)
    assert (result.sentences, result.parsed) == (3, 2)
    assert ADDITION.sub("", result.data.decode(encoding), 1) == original
    assert "café" in {label.text for label in etree.fromstring(result.data).iter("{*}label")}


def test_the_analyses_are_linked_to_their_sentences(grammar, document):
    document.write_bytes(annotate_document(grammar, document).data)
    assert [match.words[:3] for match in query("[ NUM pl ]", [document])] == ["tea", "tea", "rum"]
    assert read_document(document).faults == []
    assert validate(document) == []
    assert re.search(r'<span type="unparsed"[^>]*>[^<]*gin', document.read_text("utf-8"))


def test_annotated_documents_and_forests_are_valid(grammar, document, tei_schema):
    for _ in range(2):
        document.write_bytes(annotate_document(grammar, document).data)
        tei_schema.assertValid(etree.parse(document))
    for sentence in "tea and rum and milk", "gin":
        forest = export(grammar.parse(sentence), "forest")
        tei_schema.assertValid(etree.fromstring(forest.encode()))


def test_a_forest_has_every_reading_and_each_subtree_once(grammar):
    written = export(grammar.parse("tea and rum and milk and café"), "forest")
    forests = load_text(written, "forest.xml").text.forests
    assert len(forests[0].roots) == 5
    # Seven words, three pairs, and each of two triples in two ways.
    assert written.count("<eTree") == 5 + 7 + 3 + 2 * 2
    assert written.count("<label>milk</label>") == 1
    assert sum(not node.is_leaf for node in all_nodes(forests)) == written.count("<eTree")


def test_a_document_without_sentences_is_refused(grammar, document):
    document.write_text("<TEI><p>tea</p></TEI>")
    with pytest.raises(WorkbenchError, match="no <s> element"):
        annotate_document(grammar, document)


@pytest.mark.parametrize(
    ("text", "expected"), [("<TEI>", True), ("<?xml version='1.0'?>", True), ("<s> tea", False)]
)
def test_a_document_is_told_from_a_list_of_sentences(tmp_path, text, expected):
    (tmp_path / "input.txt").write_text(text, "utf-16")
    assert is_document(tmp_path / "input.txt") == expected


def test_the_command_in_two_processes(run_cli, grammar, document):
    finished = run_cli("parse", document.with_suffix(".fcfg"), "--input", document, "--jobs", 2)
    assert finished.returncode == 0
    assert finished.stdout.encode() == annotate_document(grammar, document).data
