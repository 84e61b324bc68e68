"""Words, settings and labels, on grammars of a few lines; and ambiguity, on the English one."""

from itertools import islice
from math import comb

import pytest
from small_grammars import derivations, write_grammar

from workbench import load_grammar

pytestmark = pytest.mark.usefixtures("bridge")

SAME = "sign & [ CAT #c, ARGS < [ CAT #c ] > ]"


def labels(tree):
    return [tree.label, *(label for daughter in tree.daughters for label in labels(daughter))]


def tree_labels(grammar, sentence):
    return labels(grammar.parse(sentence).readings[0].tree)


def test_a_spanning_only_rule_applies_only_to_the_whole_input(tmp_path):
    rules = "join := sign & [ CAT s, ARGS < [ CAT s ], [ CAT s ] > ].\n"
    rules += "fragment := sign & [ CAT s, ARGS < [ CAT n ] > ].\n"
    rules += "pair := sign & [ CAT s, ARGS < [ CAT v ], [ CAT v ] > ]."
    config = "spanning-only-rules := fragment pair."
    free = load_grammar(write_grammar(tmp_path / "free", rules=rules))
    held = load_grammar(write_grammar(tmp_path / "held", rules=rules, config=config))
    sentences = ["kim", "sleep sleep", "kim kim", "sleep sleep kim sleep"]
    assert [free.parse(each).count for each in sentences] == [1, 1, 1, 1]
    assert [held.parse(each).count for each in sentences] == [1, 1, 0, 0]


@pytest.mark.parametrize("main_file", ["config.tdl", "script"])
def test_a_word_that_depends_on_another_needs_it_in_the_sentence(tmp_path, main_file):
    write_grammar(
        tmp_path,
        types="p := category. needy := sign & [ NEEDS category ].",
        entries='rely := needy & [ STEM < "rely" >, CAT v, NEEDS p ].\n'
        'on := sign & [ STEM < "on" >, CAT p ].',
        rules="particle := sign & [ CAT v, ARGS < [ CAT v ], [ CAT p ] > ].",
        config='chart-dependencies := "NEEDS" "CAT".',
        globals="(defparameter *chart-dependencies* '((needs) (cat)))",
    )
    grammar = load_grammar(tmp_path / main_file)
    sentences = ["kim rely on", "kim rely", "kim sleep"]
    assert [grammar.parse(each).count for each in sentences] == [1, 0, 1]


def test_an_entry_of_several_words(tmp_path):
    entries = 'give-up := sign & [ STEM < "give", "up" >, CAT v ].'
    lexical = f"un := %prefix (* un) {SAME}.\npast := %suffix (* ed) {SAME}."
    grammar = load_grammar(write_grammar(tmp_path, entries=entries, lexical=lexical))
    assert derivations(grammar, "Kim GIVE up") == ["clause(kim give-up)"]
    assert derivations(grammar, "kim ungive up") == ["clause(kim un(give-up))"]
    assert derivations(grammar, "kim give uped") == ["clause(kim past(give-up))"]
    assert grammar.parse("kim give").error == "unknown word: give"


def test_affixes_stack_in_each_order_with_silent_rules_between(tmp_path):
    lexical = """\
    re := %prefix (* re) sign & [ CAT v, VAL #v, ARGS < [ CAT v, VAL #v ] > ].
    er := %suffix (* er) sign & [ CAT n, VAL n, ARGS < [ CAT v, VAL v ] > ].
    ed := %suffix (* ed) sign & [ CAT v, VAL s, ARGS < [ CAT v, VAL v ] > ].
    convert := sign & [ CAT v, VAL v, ARGS < [ CAT n, VAL n ] > ]."""
    entries = "kim :+ [ VAL s ]. sleep :+ [ VAL v ]."
    grammar = load_grammar(write_grammar(tmp_path, lexical=lexical, entries=entries))
    assert derivations(grammar, "kim resleeped") == [
        "clause(kim ed(re(sleep)))",
        "clause(kim re(ed(sleep)))",
    ]
    assert derivations(grammar, "kim sleepered") == ["clause(kim ed(convert(er(sleep))))"]
    assert derivations(grammar, "kim sleepeded") == []


def test_an_irregular_form_blocks_the_regular_one_and_takes_affixes(tmp_path):
    lexical = f"past := %suffix (* ed) {SAME}.\nstop := %suffix (* .) {SAME}."
    grammar = load_grammar(write_grammar(tmp_path, lexical=lexical, irregulars="slept PAST sleep"))
    assert derivations(grammar, "kim slept.") == ["clause(kim stop(past(sleep)))"]
    assert derivations(grammar, "kim sleeped") == []


def test_an_addendum_can_give_or_extend_an_affix(tmp_path):
    lexical = f"past := {SAME}.\npast :+ %suffix (* ed) sign.\npast :+ %suffix (eep ept) sign."
    grammar = load_grammar(write_grammar(tmp_path, lexical=lexical))
    assert derivations(grammar, "kim sleep") == ["clause(kim sleep)"]
    assert derivations(grammar, "kim sleeped") == ["clause(kim past(sleep))"]
    assert derivations(grammar, "kim slept") == ["clause(kim past(sleep))"]


def test_daughters_may_be_numbered_features(tmp_path):
    write_grammar(tmp_path, types="rule := *top* & [ 0 sign, 1 sign, 2 sign ].")
    (tmp_path / "rules.tdl").write_text("r := rule & [ 0.CAT s, 1.CAT n, 2.CAT v ].")
    with (tmp_path / "globals.lsp").open("a") as file:
        file.write("(defparameter *mother-feature* 0)")
    grammar = load_grammar(tmp_path / "script")
    assert derivations(grammar, "kim sleep") == ["r(kim sleep)"]
    assert derivations(grammar, "sleep kim") == []


@pytest.mark.parametrize("main_file", ["config.tdl", "script"])
def test_a_name_may_be_used_in_several_roles(tmp_path, main_file):
    write_grammar(
        tmp_path,
        types="kim := sign.",
        entries='clause := kim & [ STEM < "clause" >, CAT n ].\n'
        'root := kim & [ STEM < "root" >, CAT v ].',
        labels="kim := sign & [ CAT n ]. clause := sign & [ CAT s ].",
        globals="(defparameter *simple-tree-display* t)",
    )
    grammar = load_grammar(tmp_path / main_file)
    assert derivations(grammar, "clause root") == ["clause(clause#entry root)"]
    assert tree_labels(grammar, "kim sleep") == ["CLAUSE", "KIM", "sleep"]


LABEL_TYPES = """\
label := sign & [ LNAME string ].
meta := sign & [ META-PREFIX string, META-SUFFIX string ].
"""


@pytest.mark.parametrize("main_file", ["config.tdl", "script"])
def test_a_gap_is_labelled_after_a_slash(tmp_path, main_file):
    write_grammar(
        tmp_path,
        types=LABEL_TYPES,
        entries="sleep :+ [ VAL < n > ]. kim :+ [ VAL < > ].",
        labels="""\
        slash := meta & [ META-PREFIX "/[", META-SUFFIX "]" ].
        verb := label & [ CAT v, LNAME "V" ].
        noun := label & [ CAT n, LNAME "NP" ].""",
        config="recursive-label-path-in-sign := VAL FIRST. recursive-label-path-in-label := CAT.",
        globals="(setf *label-path* '(lname) *recursive-path* '(val first) *local-path* '(cat))",
    )
    grammar = load_grammar(tmp_path / main_file)
    assert tree_labels(grammar, "kim sleep") == ["clause", "NP", "V/[NP]"]


def test_labels_may_describe_a_part_of_the_sign(tmp_path):
    write_grammar(
        tmp_path,
        types=LABEL_TYPES,
        entries="kim :+ [ VAL.CAT v ]. sleep :+ [ VAL.CAT n ].",
        labels='verb := label & [ CAT v, LNAME "V" ]. noun := label & [ CAT n, LNAME "N" ].',
        globals="(setf *label-path* '(lname) *label-fs-path* '(val))",
    )
    assert tree_labels(load_grammar(tmp_path / "script"), "kim sleep")[1:] == ["V", "N"]


def test_deleted_daughters_are_not_in_a_reading(tmp_path):
    write_grammar(tmp_path)
    (deleted,) = load_grammar(tmp_path).parse("kim sleep").readings
    (kept,) = load_grammar(tmp_path / "script").parse("kim sleep").readings
    assert "ARGS" not in deleted.structure.features | deleted.tree.structure.features
    assert kept["ARGS.FIRST.CAT"].type == "n"


def test_an_empty_sentence_is_answered(run_cli, tmp_path):
    finished = run_cli("parse", write_grammar(tmp_path), "")
    assert (finished.returncode, finished.stdout.strip()) == (1, "(no readings)")


def test_two_readings_that_differ_only_at_the_bottom_of_a_deep_tree(tmp_path):
    entries = 'a := sign & [ STEM < "a" >, CAT s, VAL s ].\n'
    entries += 'kim2 := sign & [ STEM < "kim" >, CAT n, VAL v ].'
    rule = "r := sign & [ CAT n, VAL #v, ARGS < [ CAT s, VAL s ], [ CAT n, VAL #v ] > ]."
    grammar = load_grammar(write_grammar(tmp_path, entries=entries, rules=rule))
    parse = grammar.parse("a " * 498 + "kim sleep")
    assert ["kim2" in reading.udf for reading in parse.readings] == [False, True]


def attachments(count):
    return "Kim saw the dog" + " in the park" * count


def catalan(number):
    return comb(2 * number, number) // (number + 1)


def test_the_count_is_that_of_the_distinct_derivations():
    grammar = load_grammar("english")
    parse = grammar.parse(attachments(5))
    assert len({reading.udf for reading in parse.readings}) == parse.count == catalan(6)
    assert grammar.parse(attachments(5), max_results=0).count == parse.count


def test_millions_of_readings_are_counted_and_unpacked_one_by_one():
    parse = load_grammar("english").parse(attachments(15))
    assert parse.count == catalan(16)
    some = [*islice(parse.readings, 3), parse.readings[-1]]
    assert len({reading.mrs for reading in some}) == 4


def test_the_order_of_readings_does_not_depend_on_earlier_sentences():
    fresh, used = load_grammar("english"), load_grammar("english")
    for sentence in "the dog in the park slept in the park", "Kim ate every cookie":
        assert used.parse(sentence).count
    one, other = ([r.udf for r in each.parse(attachments(4)).readings] for each in (fresh, used))
    assert one == other
