"""What `workbench check` says about a faulty grammar: every fault once, at its line."""

from pathlib import Path

import pytest
from small_grammars import write_grammar

from workbench import GrammarError, load_grammar
from workbench.api.grammar import check_grammar


def messages(folder, **parts):
    return [
        f"{Path(fault.source.file).stem}:{fault.source.line}: "
        + fault.message.replace(f"{folder}/", "")
        for fault in check_grammar(write_grammar(folder, **parts))
    ]


def test_all_faults_come_in_one_run(bridge, tmp_path):
    types = """\
a := sign & [ CAT categroy ].
b := sign & [ VAL.CATT n ].
c := d. d := c.
e := *top* & [ F n ].
f := *top* & [ F v ].
g := sign & [ ARGS < [ CAT n ] > ].
h := g & [ ARGS.FIRST.CAT v ].
i := *top* & [ G i ].
j := sign & [ VAL #1 & [ REST #1 ] ].
"""
    entries = 'x := g & [ STEM < "x" >, ARGS < > ].'
    assert messages(tmp_path, types=types, entries=entries, rules="r := sign.") == [
        "entries:1: x is inconsistent at ARGS: cons clashes with null",
        "rules:1: rule r has no daughters at ARGS",
        "types:1: undefined type categroy in a; did you mean category?",
        "types:2: undefined feature CATT in b; did you mean CAT?",
        "types:3: cycle in the type hierarchy: c < d < c",
        "types:5: feature F is introduced twice: by f, and by e at types.tdl:4:1; "
        "introduce it on a common supertype",
        "types:7: h is inconsistent at ARGS.FIRST.CAT: n clashes with v",
        "types:8: endless expansion of i: i has i at G",
        "types:9: j is cyclic: VAL.REST leads back into itself",
    ]


@pytest.mark.parametrize(
    ("faulty", "expected"),
    [
        ("a := sgin & [ CAT n ].", "undefined type sgin in a; did you mean sign?"),
        ("a := z & [ CAT n ]. z := a & sign.", "cycle in the type hierarchy"),
        ("a := sign & [ CAT n & v ].", "a is inconsistent at CAT: n clashes with v"),
        ("a := sign & [ OTHER a ].", "endless expansion of a: a has a at OTHER"),
        ("p := sign. q := sign. a := p & q & [ VAL #1 & p, X #1 & q ].", "endless expansion of a"),
        ("a := sign & [ CAT n.", "in a: expected"),
    ],
)
def test_the_users_of_a_faulty_type_are_not_blamed(tmp_path, faulty, expected):
    (message,) = messages(
        tmp_path,
        types=f"{faulty}\nb := a & [ CAT n ].\nc := sign & [ VAL b ].",
        entries='x := b & [ STEM < "x" > ]. y := c & [ STEM < "y" >, VAL.STEM < > ].',
        rules="r := b & [ ARGS < a > ].",
    )
    assert message.startswith(f"types:1: {expected}")


def test_a_clash_between_supertypes_is_told_where_they_meet(tmp_path):
    types = "a := sign & [ CAT n ].\nb := sign & [ CAT v ].\nc := a & b.\nd := a & b.\ne := c."
    assert messages(tmp_path, types=types) == [
        "types:3: c is inconsistent at CAT: n clashes with v",
        "types:4: d is inconsistent at CAT: n clashes with v",
    ]


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("parsing-roots := rot.", "undefined root rot; did you mean root?"),
        ("parsing-roots := .", "no root condition is named"),
        ("spanning-only-rules := claus.", "spanning-only rule claus; did you mean clause?"),
    ],
)
def test_settings_that_name_nothing(tmp_path, setting, expected):
    (message,) = messages(tmp_path, config=setting)
    assert message.startswith("config:")
    assert expected in message


def test_a_faulty_entry_is_left_out_but_a_faulty_rule_stops_the_grammar(tmp_path):
    write_grammar(tmp_path, entries='x := sign & [ STEM < "x" >, CAT n & v ].')
    with pytest.warns(UserWarning, match="x is inconsistent"):
        grammar = load_grammar(tmp_path)
    assert grammar.parse("kim sleep").count == 1
    assert grammar.parse("x sleep").error == "unknown word: x"
    write_grammar(tmp_path, lexical="two := sign & [ ARGS < sign, sign > ].")
    with pytest.raises(GrammarError, match="lexical rule two has 2 daughters"):
        load_grammar(tmp_path)


def test_the_command_exits_with_2_on_an_error(run_cli, tmp_path):
    finished = run_cli("check", write_grammar(tmp_path, types="a := nothing."))
    assert finished.returncode == 2
    assert finished.stdout.endswith("undefined type nothing in a\n1 error, 0 warnings\n")
