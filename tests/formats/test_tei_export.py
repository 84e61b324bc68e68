"""Parses as TEI, and a grammar's types as an FSD."""

import pytest
from lxml import etree

from workbench.api.conversion import convert
from workbench.api.documents import read_declarations, read_document
from workbench.api.export import export_parses
from workbench.api.grammar import load_grammar
from workbench.api.validation import validate
from workbench.formats.canonical import write_json

TEI = {"t": "http://www.tei-c.org/ns/1.0"}
ID = "{http://www.w3.org/XML/1998/namespace}id"

CONFIG = """
grammar-top := "grammar.tdl".
orth-path := STEM.
parsing-roots := root.
list-type := *list*.
cons-type := *cons*.
null-type := *null*.
"""
TDL = '''
:begin :type.
string := *top*.
*list* := *top*.
*cons* := *list* & [ FIRST *top*, REST *list* ].
*null* := *list*.
agr := *top*.
3sg := agr.
3sg-fem := 3sg.
plural := agr.
+nv := *top*.
noun := +nv.
verb := +nv.
sign := *top* & """Anything with a form.""" [ STEM *list*, HEAD +nv, --AGR agr, NAME string ].
clause := sign & [ HEAD verb, --AGR #a, ARGS < [ HEAD noun, --AGR #a ], [ HEAD verb, --AGR #a ] > ].
:end :type.
:begin :instance :status lex-entry.
ann := sign & [ STEM < "ann", "lee" >, HEAD noun, --AGR 3sg-fem, NAME "A & <L>" ].
sleeps := sign & [ STEM < "sleeps" >, HEAD verb, --AGR 3sg ].
:end :instance.
:begin :instance :status rule.
subject := clause.
:end :instance.
:begin :instance.
root := clause.
:end :instance.
'''
FCFG = """
S[SEM=<?v(?n)>] -> NP[AGR=?a, SEM=?n] 'really' V[AGR=?a, SEM=?v]
NP[AGR=[NUM=sg], SEM=<ann>] -> 'Ann'
V[AGR=[NUM=sg], SEM=<sleep>] -> 'sleeps'
"""
SENTENCES = {"config.tdl": "Ann  Lee sleeps", "small.fcfg": "Ann really sleeps"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grammars")
    for name, text in ("config.tdl", CONFIG), ("grammar.tdl", TDL), ("small.fcfg", FCFG):
        (folder / name).write_text(text)
    return folder


@pytest.fixture(scope="module", params=SENTENCES)
def exported(request, folder):
    """A parse, the export of it and of a failure, and the grammar's FSD."""
    grammar = load_grammar(folder / request.param)
    parses = [grammar.parse(SENTENCES[request.param]), grammar.parse("</s> & \x01")]
    document, fsd = folder / f"{request.param}.xml", folder / f"{request.param}.fsd"
    document.write_text("".join(export_parses(parses, "tei")), "utf-8")
    fsd.write_text(convert(folder / request.param, "fsd"), "utf-8")
    return parses[0], document, fsd


def test_exports_are_valid_tei(exported, tei_schema):
    for path in exported[1:]:
        tei_schema.assertValid(etree.parse(path))
    tei_schema.assertValid(etree.fromstring("".join(export_parses([], "tei")).encode()))


def test_a_reading_reads_back_equal(exported):
    parse, path, _ = exported
    document = read_document(path)
    assert not document.faults
    assert [(entry.id, write_json(entry.structure)) for entry in document.entries] == [
        ("s1.r1", write_json(parse.readings[0].structure))
    ]


def test_an_export_is_valid_under_its_own_declarations_and_the_grammars(exported):
    _, path, fsd = exported
    assert read_declarations(path)
    assert validate(path) == []
    assert validate(path, fsd=fsd) == []


def test_the_derivation_is_tied_to_the_words(exported):
    parse, path, _ = exported
    root = etree.parse(path)
    sentence, failure = root.iterfind(".//t:s", TEI)
    assert "".join(sentence.itertext()) == parse.text
    assert sentence.get("ana") == root.find(".//t:eTree", TEI).get("value") == "#s1.r1"
    leaves = [leaf.get("corresp") for leaf in root.iterfind(".//t:eLeaf", TEI)]
    assert leaves == [f"#{word.get(ID)}" for word in sentence] and len(leaves) == 3
    assert "".join(failure.itertext()).startswith("</s> & ")
    assert "unknown word" in root.findtext(".//t:note[@type='error']", namespaces=TEI)


def test_a_grammars_fsd_keeps_its_names_and_enforces_its_constraints(folder):
    fsd = folder / "types.xml"
    fsd.write_text(convert(folder, "fsd"), "utf-8")
    types = read_declarations(fsd).types
    assert types["3sg-fem"].base_types == ("3sg",)
    assert types["sign"].description == "Anything with a form."
    assert [feature.name for feature in types["sign"].features] == ["STEM", "HEAD", "--AGR", "NAME"]

    def violations(subject):
        path = folder / "clause.xml"
        path.write_text(
            '<fs type="clause"><f name="--AGR"><fs type="3sg"/></f>'
            '<f name="ARGS"><fs type="*cons*"><f name="FIRST"><fs type="sign">'
            f'<f name="--AGR"><fs type="{subject}"/></f></fs></f></fs></f></fs>'
        )
        return validate(path, fsd=fsd)

    assert not violations("3sg-fem")
    assert violations("plural")
