"""A limit ends one sentence, names the rule at fault, and leaves the parser as it was."""

import pytest
from small_grammars import write_grammar

from workbench import WorkbenchError, load_grammar

pytestmark = pytest.mark.usefixtures("bridge")

MARKED = 'bad := sign & [ STEM < "bad" >, CAT n, VAL < > ]. kim :+ [ VAL n ].'
ONLOOKER = "zero := sign & [ CAT v, ARGS < [ CAT n ] > ].\n"
COMPOUND = "compound := sign & [ CAT n, ARGS < [ CAT n ], [ CAT n ] > ].\n"

SAME = "loop := sign & [ CAT n, VAL #v, ARGS < [ CAT n, VAL #v & list ] > ]."
GROWING = "loop := sign & [ CAT n, VAL < n . #v >, ARGS < [ CAT n, VAL #v ] > ]."
HIDDEN = "loop := sign & [ CAT n, STEM < n . #s >, VAL #v & list,\n"
HIDDEN += "ARGS < [ CAT n, STEM #s, VAL #v ] > ]."


def error_of(grammar, sentence, **limits):
    parse = grammar.parse(sentence, **limits)
    assert (parse.count, list(parse.readings)) == (None, [])
    assert grammar.parse("kim sleep").count == 1
    return parse.error


@pytest.mark.parametrize("file", ["rules", "lexical"])
@pytest.mark.parametrize("rule", [SAME, GROWING, HIDDEN], ids=["same", "growing", "hidden"])
def test_a_rule_that_feeds_itself(tmp_path, file, rule):
    parts = {"rules": ONLOOKER + COMPOUND, "lexical": ""}
    parts[file] += rule
    grammar = load_grammar(write_grammar(tmp_path, entries=MARKED, **parts))
    for _ in range(2):  # the second time, every unification is remembered
        assert error_of(grammar, "bad sleep") == "rule loop applies to its own result without end"


def test_a_loop_in_a_very_ambiguous_sentence(tmp_path):
    grammar = load_grammar(write_grammar(tmp_path, entries=MARKED, rules=COMPOUND + SAME))
    assert "rule loop applies to its own" in error_of(grammar, "bad " * 20 + "sleep")


def test_two_rules_that_feed_each_other(tmp_path):
    rules = GROWING + GROWING.replace("loop", "loop2").replace("< n .", "< v .") + ONLOOKER
    grammar = load_grammar(write_grammar(tmp_path, entries=MARKED, rules=rules))
    assert error_of(grammar, "bad sleep", max_edges=5000).startswith(
        "the limit of 5,000 edges was reached; the likeliest cause is rule loop"
    )


def test_a_loop_that_a_hidden_list_ends_is_no_runaway(tmp_path):
    entries = 'two := sign & [ STEM < "two" >, CAT n, VAL.RELS < n, n > ]. kim :+ [ VAL n ].'
    rule = "pop := sign & [ CAT n, VAL.RELS #r, ARGS < [ CAT n, VAL.RELS < n . #r > ] > ]."
    types = "bag := *top* & [ RELS list ]."
    grammar = load_grammar(write_grammar(tmp_path, types=types, entries=entries, rules=rule))
    assert grammar.parse("two sleep").count == 3


def test_a_constraint_that_unfolds_without_end(tmp_path):
    types = """\
    copy := list & [ NEW list ].
    cons-copy := cons & copy & [ REST copy & [ NEW #rest ], NEW < n . #rest > ].
    pair := *top* & [ ONE list, TWO list ]."""
    entries = """\
    bad := sign & [ STEM < "bad" >, CAT s, VAL [ ONE cons & [ REST #1 ], TWO #1 ] ].
    worse := sign & [ STEM < "worse" >, CAT s, VAL [ ONE copy & [ NEW #1 ], TWO #1 ] ]."""
    rule = "append := sign & [ CAT s, ARGS < [ CAT s, VAL #1 ], [ CAT s, VAL #1 ] > ]."
    grammar = load_grammar(write_grammar(tmp_path, types=types, entries=entries, rules=rule))
    assert error_of(grammar, "bad worse").endswith("unfolds without end in rule append")


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({"max_edges": 100}, "the limit of 100 edges was reached"),
        ({"timeout": 0.05}, "the time limit of 0.05 s was reached"),
    ],
)
def test_a_long_sentence(tmp_path, limits, expected):
    grammar = load_grammar(write_grammar(tmp_path, rules=COMPOUND))
    assert error_of(grammar, "kim " * 400 + "sleep", **limits).startswith(expected)


def test_memory(tmp_path):
    rule = (
        "pair := sign & [ CAT n, VAL < #1, #2 >, ARGS < [ CAT n, VAL #1 ], [ CAT n, VAL #2 ] > ]."
    )
    grammar = load_grammar(write_grammar(tmp_path, rules=rule))
    assert error_of(grammar, "kim " * 20 + "sleep", max_megabytes=1) == (
        "the memory limit of 1 MB was reached; the likeliest cause is rule pair"
    )


def test_5000_words(tmp_path):
    grammar = load_grammar(write_grammar(tmp_path))
    assert error_of(grammar, "kim " * 5000) == "5,000 tokens are more than the limit of 500"
    assert "limit" in error_of(grammar, "kim " * 5000, max_tokens=5000, timeout=0.2)


def test_a_limit_must_be_positive(tmp_path):
    with pytest.raises(WorkbenchError, match="above 0"):
        load_grammar(write_grammar(tmp_path)).parse("kim", max_edges=0)
