"""Ambiguity packs in grammars that collect their semantics in append-lists."""

from math import comb

import pytest

from workbench import load_grammar

CONFIG = """
grammar-top := "grammar.tdl".
orth-path := STEM.
parsing-roots := root.
deleted-daughters := ARGS.
"""

GRAMMAR = """
:begin :type.
string := *top*.
list := *top*.
null := list.
cons := list & [ FIRST *top*, REST list ].

copying := list & [ NEW-LIST list, END-LIST list ].
copying-null := copying & null & [ NEW-LIST #after, END-LIST #after ].
copying-cons := copying & cons &
  [ FIRST #item, END-LIST #after, NEW-LIST [ FIRST #item, REST #copy ],
    REST copying & [ NEW-LIST #copy, END-LIST #after ] ].
parts := list & [ APPEND-RESULT list ].
parts-null := parts & null & [ APPEND-RESULT null ].
parts-cons := parts & cons &
  [ APPEND-RESULT #all, REST parts & [ APPEND-RESULT #later ],
    FIRST append-list & [ LIST copying & [ NEW-LIST #all, END-LIST #later ] ] ].
append-list := *top* & [ LIST #all, APPEND parts & [ APPEND-RESULT #all ] ].

sign := *top* & [ STEM list, RELS append-list, ARGS list ].
:end :type.

:begin :instance :status lex-entry.
word := sign & [ STEM < "a" >, RELS.LIST < "a" > ].
:end :instance.

:begin :instance :status rule.
join := sign & [ RELS.APPEND < #1, #2 >, ARGS < [ RELS #1 ], [ RELS #2 & [ LIST %s ] ] > ].
:end :instance.

:begin :instance.
root := sign.
:end :instance.
"""


def grammar_with_second_list(folder, description):
    (folder / "config.tdl").write_text(CONFIG)
    (folder / "grammar.tdl").write_text(GRAMMAR % description)
    return load_grammar(folder)


@pytest.mark.usefixtures("bridge")
def test_readings_are_counted_without_being_built(tmp_path):
    parse = grammar_with_second_list(tmp_path, "list").parse("a " * 25, max_edges=2000)
    assert parse.count == comb(48, 24) // 25
    assert parse.readings[-1]["RELS.LIST" + ".REST" * 25].type == "null"


def test_a_demand_on_a_hidden_list_still_holds(tmp_path):
    grammar = grammar_with_second_list(tmp_path, "< [ ], [ ] >")
    assert grammar.parse("a a a").count == 0
    grammar = grammar_with_second_list(tmp_path, "< [ ] >")
    assert grammar.parse("a a a a a a").count == 1
