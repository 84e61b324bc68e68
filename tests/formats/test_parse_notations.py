"""Tokens in; MRS and derivations out."""

import subprocess
import sys

import pytest
from delphin import derivation
from delphin.codecs import simplemrs
from hypothesis import given
from hypothesis import strategies as st

from workbench.compiler.closure import close_hierarchy
from workbench.errors import LimitError
from workbench.formats.delphin.mrs import MrsWriter
from workbench.formats.delphin.repp import Tokenizer, import_repp
from workbench.formats.delphin.udf import write_derivation
from workbench.formats.delphin.vpm import parse_vpm
from workbench.formats.tdl.structures import description_to_structure
from workbench.formats.tdl.terms import read_description
from workbench.model.grammar import TOP, ListNames, Semantics, Settings
from workbench.model.parses import Derivation

PARENTS = {name: [TOP] for name in ("semarg", "qeq", "topic", "pn", "string")}
PARENTS |= {name: ["semarg"] for name in ("event", "ref-ind", "handle")}
HIERARCHY = close_hierarchy(PARENTS | {"3": ["pn"], "3s": ["3"], "3p": ["3"]}, TOP)
VPM = """event <> e
ref-ind <> x ; comment
handle <> h
* >> u
PNG.PN : PERS NUM
  3s <> 3 sg
  3 << 3 *
  3 <> 3 !
TENSE : TENSE
  pn == exact
  * >> *
  [event] >> untensed
"""
SIGN = """[ HOOK [ LTOP #top & handle, INDEX #e & event ],
  RELS <! [ PRED "_bark_v", LBL #top, ARG1 #x, ARG0 #e, WLINK a, PSV a ],
          [ PRED named, LBL #name & handle, CARG "K\\"m", ARG0 #x & ref-ind & [ PNG.PN 3s ] ] !>,
  HCONS <! qeq & [ HARG handle, LARG #name ] !>,
  ICONS <! topic & [ IARG1 #e, IARG2 #x ] !> ]"""


def write(text, **semantics):
    structure = description_to_structure(read_description(text, ListNames()))
    return MrsWriter(Settings(semantics=Semantics((), **semantics)), HIERARCHY).write(structure)


def test_an_mrs_with_everything():
    text = write(
        SIGN,
        property_mapping=VPM,
        invents_top=True,
        deleted_roles=frozenset({"PSV"}),
        individual_constraints=("ICONS", "LIST"),
    )
    assert text == (
        "[ TOP: h0 INDEX: e2 [ e TENSE: untensed ] RELS: < "
        '[ "_bark_v" LBL: h1 ARG0: e2 ARG1: x3 [ x PERS: 3 NUM: sg ] ] '
        '[ named LBL: h4 ARG0: x3 CARG: "K\\"m" ] > '
        "HCONS: < h0 qeq h1 h5 qeq h4 > ICONS: < e2 topic x3 > ]"
    )
    assert len(simplemrs.decode(text).rels) == 2


def test_a_grammar_without_handles_or_a_mapping():
    text = write('[ RELS <! [ PRED "dog", ARG0 ref-ind & [ PNG.PN 3p ] ] !> ]', label=None)
    assert simplemrs.decode(text).variables["x1"] == {"PNG.PN": "3p"}


def test_lists_end_at_their_last_and_at_a_cycle():
    assert (
        write("[ RELS [ LIST < [ PRED a ] . #l & < [ PRED b ] > >, LAST #l ] ]").count("LBL") == 1
    )
    assert write("[ RELS.LIST #l & < [ PRED a ] . #l > ]").count("LBL") == 1
    assert write("[ OTHER a ]") is None


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"PNG.PN": "3p"}, {"PERS": "3"}),
        ({"PNG.PN": "pn"}, {}),
        ({"TENSE": "pn"}, {"TENSE": "exact"}),
        ({"TENSE": "3"}, {"TENSE": "3"}),
    ],
)
def test_a_mapping_matches_by_subsumption(values, expected):
    assert parse_vpm(VPM, "semi.vpm").properties("ref-ind", values, HIERARCHY.subsumes) == expected


@given(st.text(min_size=1), st.text(st.characters(exclude_categories=["Cc", "Cs"]), min_size=1))
def test_pydelphin_reads_any_derivation(name, word):
    leaf = Derivation(name, 0, 1, words=(word,))
    read = derivation.from_string(write_derivation(Derivation("rule", 0, 2, (leaf, leaf))))
    assert [node.id for node in read.preterminals()] == [2, 3]
    escaped = word.replace("\\", "\\\\").replace('"', '\\"')
    assert [terminal.form for terminal in read.terminals()] == [escaped] * 2


def test_without_rules_tokens_are_split_at_white_space():
    assert Tokenizer(Settings()).tokenize(" a'b\u00a0x).") == [("a'b", 1, 4), ("x).", 5, 8)]


@given(st.text("ab \t,-.[]\\^"))
def test_plain_splitting_gives_pydelphins_tokens(text):
    rules = "; usual\n:[ \\t,-\\.\\[\\]\\\\]\n!^(.+)$\t\t \\1 \n!\\t\t \n!  +\t "
    tokens = Tokenizer(Settings(tokenizer_modules=(("main", rules),))).tokenize(text)
    theirs = import_repp().REPP.from_string(rules).tokenize(text).tokens
    assert [token.form for token in tokens] == [token.form for token in theirs]
    assert all(text[start:end] == form for form, start, end in tokens)


def test_a_bracket_in_a_character_class_is_a_character():
    tokenizer = Tokenizer(Settings(tokenizer_modules=(("main", ":[[ ]"),)))
    assert [token.form for token in tokenizer.tokenize("a[b c")] == ["a", "b", "c"]


@pytest.mark.parametrize("rules", ["#1\n!a\taa\n#\n>1", "#1\n>1\n#\n>1"])
def test_endless_rewriting_is_stopped(rules):
    with pytest.raises(LimitError, match="REPP"):
        Tokenizer(Settings(tokenizer_modules=(("main", rules),))).tokenize("a")


def test_nltk_can_be_imported_after_repp():
    program = (
        "from workbench.formats.delphin.repp import import_repp; import_repp(); import nltk.sem"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
