"""The TFS rewrite machine: section 2.4 of Zajac (1992)."""

import gc
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import islice, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tfs_networks import APPEND, answers, dictionary, network

from workbench.engine import bridge as prolog
from workbench.errors import LimitError, WorkbenchError

pytestmark = pytest.mark.usefixtures("bridge")

PEOPLE = """PERSON[name: T, spouse: PERSON]. MARRIED < PERSON. SINGLE < PERSON.
#p=MARRIED[spouse: MARRIED[spouse: #p]]."""
DIGITS = "DIGIT[d: T]. D0 < DIGIT. D0[d: 0]. D1 < DIGIT. D1[d: 1]. BOX[in: T]."
SAME = "SAME[l: #x, r: #x]. BOX[in: T]."
ALL_A = """AS < LIST. NO-A < AS. NO-A < NIL. SOME-A < AS. SOME-A < CONS. OTHER < CONS.
SOME-A[first: a, rest: AS]."""


@pytest.mark.parametrize(
    ("query", "path", "expected"),
    [
        ("APPEND[1: <a b>, 2: <c>]", "3", ["<a b c>"]),
        ("APPEND[3: <a b>]", "1", ["<>", "<a>", "<a b>"]),
        ("APPEND[1: #x, 2: #x, 3: <a b a b>]", "1", ["<a b>"]),
        ("APPEND[1: <a>, 3: <b>]", "2", []),
        ("APPEND[1: <a>]", "3", ["<a . LIST>"]),
        ("APPEND[1: <#x #x>, 2: <>]", "3", ["<T T>"]),
        ("APPEND[1: <#x=<a> #x>, 2: <>]", "3", ["<#1=<a> #1>"]),
        ("APPEND", "", ["APPEND"]),
        ("APPEND[1: LIST, 2: T]", "3", ["LIST"]),
        ("APPEND1", "3", ["<T . LIST>"]),
        ("APPEND[1: <a b>, 3: #c=<a b . #c>]", "2", ["#1=<a b . #1>"]),
    ],
)
def test_append(query, path, expected):
    assert answers(APPEND, query, path) == expected
    assert answers(APPEND, query, path, strategy="breadth") == expected


@pytest.mark.parametrize(
    ("text", "query", "path", "expected"),
    [
        # Recursive types unfold only as far as they are used.
        (PEOPLE, "PERSON", "spouse.spouse.spouse", ["PERSON"]),
        (PEOPLE, "MARRIED[name: kim]", "spouse.spouse.name", ["kim"]),
        ("ONES[one: 1, more: ONES].", "ONES", "more.more.more.one", ["1"]),
        ("A[b: B, v: x]. B[a: A].", "#a=A[b: [a: #a]]", "b.a.b.a.v", ["x"]),
        (ALL_A, "AS & <T T>", "", ["<a a>"]),
        (ALL_A, "AS & <a a a b>", "", []),
        (ALL_A, "AS & #l=<T T . #l>", "rest.rest.rest.first", ["a"]),
        ("A[n: T]. A1 < A. A2 < A. W[a: A[n: 1]]. BOX[in: T].", "BOX[in: W]", "in", ["W"]),
        # A node wakes on a value, on a narrower type, and on sharing.
        (DIGITS + SAME + "Q[v: T] :- DIGIT[d: #d], W[v: #d]. W[v: 2].", "Q[v: x]", "v", []),
        (
            "b < a. c < a. b1 < b. b2 < b. R[v: a, w: T]. R1 < R. R1[v: b1, w: 1]. R2 < R."
            "R2[v: c, w: 2]. N[v: #v] :- M[v: #v]. M[v: b]. Q[w: #w] :- R[v: #v, w: #w], N[v: #v].",
            "Q",
            "w",
            ["1"],
        ),
        (
            "R[l: T, r: T]. R1 < R. R1[l: a, r: b]. R2 < R. R2[l: c, r: c]."
            + SAME
            + "S[l: #l, r: #r] :- SAME[l: #l, r: #r]."
            "Q[l: #l] :- R[l: #l, r: #r], S[l: #l, r: #r].",
            "Q",
            "l",
            ["c"],
        ),
        # Values are goals as conditions are, also when they arrive late.
        (DIGITS, "BOX[in: <x DIGIT[d: 1]>]", "in", ["<x D1>"]),
        (DIGITS + APPEND, "APPEND[1: <DIGIT[d: 2]>, 2: <>]", "3", []),
        (DIGITS + "P[in: #x] :- F[in: #x]. F[in: [d: 2]].", "P", "in", []),
        # Conditions hold where there is nothing to choose.
        (
            APPEND + "A[v: #v] :- B[v: #v]. B[v: #v] :- APPEND[1: <a>, 2: <b>, 3: #v].",
            "A",
            "v",
            ["<a b>"],
        ),
        (DIGITS + "OK :- BAD. BAD :- DIGIT[d: 2].", "BOX[in: OK]", "in", []),
        (DIGITS + "R[d: T]. R1 < R. R1[d: 2] :- DIGIT[d: 2].", "BOX[in: R[d: 2]]", "in", []),
        (DIGITS + "P :- DIGIT[d: 2]. A < P. B < P.", "P", "", []),
        (DIGITS + "P :- DIGIT[d: 2]. A < P. B < P.", "BOX[in: A]", "in", []),
        # Inherited conditions all hold, and once.
        (
            APPEND + "P[l: #l, f: #f] :- APPEND[1: #f, 3: #l]. A < P. B < P. C < A. C < B."
            "A[l: #l, f: #f] :- APPEND[2: #f, 3: #l].",
            "P[l: <a b a>]",
            "f",
            ["<>", "<a b a>", "<a>"],
        ),
        (
            APPEND + SAME + "P[l: #l] :- APPEND[3: #l]. J[l: #l, r: #r] :- K[l: #l, r: #r]."
            "K[l: #l, r: #r] :- SAME[l: #l, r: #r].",
            "J[l: P[l: <a>], r: P[l: <a>]]",
            "l.l",
            ["<a>", "<a>"],
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:.*(inconsistent|never hold)")
def test_laziness_and_conditions(text, query, path, expected):
    assert sorted(answers(text, query, path)) == expected


PARTS = ["NP[s: #a, t: #l]", "PP[s: #b, t: #r]", "APPEND[1: #a, 2: #b, 3: #s]"]


@pytest.mark.parametrize("conditions", list(permutations(PARTS)))
def test_left_recursion_ends_in_any_order(conditions):
    net = network(
        f"""{APPEND} X[s: LIST, t: T]. NP < X. PP < X.
        NP2 < NP. NP2[s: #s, t: <#l #r>] :- {", ".join(conditions)}.
        NP1 < NP. NP1[s: <n>, t: n].
        PP[s: <p . #s>, t: <p #t>] :- NP[s: #s, t: #t]."""
    )
    assert len(set(answers(net, "NP[s: <n p n p n p n>]", "t"))) == 5
    assert answers(net, "NP[s: <n p n p>]") == []
    assert answers(net, "NP[t: <<n <p n>> <p n>>]", "s") == ["<n p n p n>"]


@pytest.mark.parametrize("rules", [2, 20])
def test_left_recursion_does_not_outrun_a_choice_that_is_bound_to_fail(rules):
    rule = "{0} < {1}. {0}[s: #s] :- {2}[s: #l], {3}[s: #r], APPEND[1: #l, 2: #r, 3: #s]."
    text = APPEND + "X[s: LIST]. NP < X. PP < X. N < NP. N[s: <n>]."
    text += rule.format("NP-PP", "NP", "NP", "PP")
    for number in range(rules):
        text += f"P{number} < X. P{number}[s: <p{number}>]."
        text += rule.format(f"PP{number}", "PP", f"P{number}", "NP")
    assert len(answers(text, "NP[s: <n p0 n p1 n>]", max_steps=20_000)) == 2


def test_a_rule_that_is_recursive_on_both_sides_ends_if_its_parts_are_not_empty():
    text = """S[s: LIST]. S1 < S. S1[s: <a>].
    S2 < S. S2[s: #s] :- S[s: #l=CONS], S[s: #r=CONS], APPEND[1: #l, 2: #r, 3: #s]."""
    assert len(answers(APPEND + text, "S[s: <a a a a a>]")) == 14


@pytest.mark.parametrize(
    "phrase",
    [
        "PHRASE[s: #s, l: SIGN[s: #a], r: SIGN[s: #b]] :- APPEND[1: #a, 2: #b, 3: #s].",
        "PHRASE[s: #s, l: #l, r: #r] :- JOIN[of: <#l #r>, s: #s]."
        "JOIN[of: <SIGN[s: #a] SIGN[s: #b]>, s: #s] :- APPEND[1: #a, 2: #b, 3: #s].",
    ],
)
def test_a_rule_is_chosen_before_the_daughters_that_all_rules_have(phrase):
    net = network(
        f"""{APPEND} SIGN[s: LIST, cat: T]. WORD < SIGN. PHRASE < SIGN. {phrase}
        NP < PHRASE. NP[cat: np, l: [cat: np], r: [cat: pp]].
        PP < PHRASE. PP[cat: pp, l: [cat: p], r: [cat: np]].
        N < WORD. N[s: <n>, cat: np]. P < WORD. P[s: <p>, cat: p]."""
    )
    assert answers(net, "SIGN[s: <n>]", "cat", max_steps=5000) == ["np"]
    assert answers(net, "SIGN[s: <n p>]", max_steps=5000) == []
    assert sorted(answers(net, "SIGN[s: <n p n p n>]", "l.s")) == ["<n p n>", "<n>"]


@pytest.mark.parametrize("endless", ["UP[n: <#n>]", "UP[n: <#n>], UP[n: <#n #n>]"])
@pytest.mark.parametrize("conditions", list(permutations(["UP[n: z]", "NO[n: z]"])))
def test_an_endless_condition_does_not_starve_a_failing_choice(conditions, endless):
    text = f"""{DIGITS} UP[n: #n] :- {endless}.
    NO[n: T]. N1 < NO. N1[n: #n] :- DIGIT[d: #n]. N2 < NO. N2[n: #n] :- DIGIT[d: <#n>].
    Q :- {", ".join(conditions)}."""
    assert answers(text, "Q") == []


RULES = st.tuples(
    st.sampled_from("XY"), st.sampled_from("XY"), st.sampled_from("ab"), st.sampled_from("XY")
)


@pytest.mark.filterwarnings("ignore:.*the query is inconsistent")
@settings(max_examples=15)
@given(
    st.lists(RULES, min_size=1, max_size=4, unique=True),
    st.text("ab", min_size=1, max_size=5),
    st.randoms(),
)
def test_parses_are_counted_as_by_a_chart(rules, words, random):
    @cache
    def trees(symbol, span):
        return (span == {"X": "a", "Y": "b"}[symbol]) + sum(
            trees(left, span[:at]) * trees(right, span[at + 1 :])
            for mother, left, word, right in rules
            for at in range(len(span))
            if (mother, word) == (symbol, span[at])
        )

    text = APPEND + "X[s: LIST]. Y[s: LIST]. X0 < X. X0[s: <a>]. Y0 < Y. Y0[s: <b>]."
    for number, (mother, left, word, right) in enumerate(rules):
        parts = [f"{left}[s: #l]", f"{right}[s: #r]", f"APPEND[1: #l, 2: <{word} . #r>, 3: #s]"]
        random.shuffle(parts)
        text += f"R{number} < {mother}. R{number}[s: #s] :- {', '.join(parts)}."
    assert len(answers(text, f"X[s: <{' '.join(words)}>]")) == trees("X", words)


def test_solutions_stream_and_searches_are_independent():
    net = network(APPEND)
    endless, other = net.solve("APPEND[2: <b>]"), net.solve("APPEND[3: <a>]")
    assert [next(endless).type, next(other).type, next(endless).type] == [
        "APPEND0",
        "APPEND0",
        "APPEND1",
    ]
    with ThreadPoolExecutor(2) as pool:
        assert pool.submit(lambda: len(list(islice(endless, 5)))).result() == 5
    assert answers(net, "APPEND[2: <b>]", "3", max_results=2) == ["<b>", "<T b>"]


def test_an_abandoned_search_is_freed():
    net = network(APPEND)
    gc.collect()
    answers(net, "APPEND")
    before = prolog.call("rewriting", "running_searches")
    next(net.solve("APPEND[2: <b>]"))
    answers(net, "APPEND[2: <b>]", max_results=1)
    assert prolog.call("rewriting", "running_searches") == before


DEEP_FIRST = (
    "N[n: T, tag: T]. MORE < N. MORE[n: <#n>, tag: #t] :- N[n: #n, tag: #t]. END < N. END[n: z]."
)


def test_breadth_first_gets_past_an_endless_branch():
    with pytest.raises(LimitError, match=r"2,000 steps, mostly in rewriting N; .* breadth"):
        answers(DEEP_FIRST, "N[tag: x]", max_steps=2000)
    found = answers(DEEP_FIRST, "N[tag: x]", "n", strategy="breadth", max_results=3)
    assert found == ["z", "<z>", "<<z>>"]
    no_choices = "R[v: T]. A < R. A[v: #v] :- L[v: #v]. B < R. L[v: #v] :- L[v: #v]."
    assert answers(no_choices, "R[v: x]", strategy="breadth", max_results=1) == ["B[v: x]"]


def test_a_runaway_names_its_type():
    with pytest.raises(LimitError, match=r"0\.05 seconds, mostly in rewriting LOOP"):
        answers("LOOP[v: #v] :- LOOP[v: <#v>].", "LOOP[v: x]", timeout=0.05)
    with pytest.raises(LimitError, match="rewriting APPEND; it may have endlessly many"):
        answers(APPEND, "APPEND[2: <b>]", max_steps=100)


@pytest.mark.parametrize("megabytes", range(1, 6))
def test_full_memory_is_never_taken_for_a_failure(megabytes):
    text = "TREE[v: #v] :- TREE[v: <#v>], TREE[v: <#v #v>]."
    with pytest.raises(LimitError, match=f"{megabytes} MB, mostly in rewriting TREE"):
        answers(text, "TREE[v: x]", max_megabytes=megabytes)


@pytest.mark.parametrize("options", [{"max_results": 0}, {"timeout": -1}, {"strategy": "best"}])
def test_bad_options_are_refused(options):
    with pytest.raises(WorkbenchError):
        network(APPEND).solve("APPEND", **options)


def test_one_failure_drops_a_subtree():
    text = """W[cat: T, orth: T]. N < W. N[cat: n]. V < W. V[cat: v].
    N1 < N. N1[orth: fish]. N2 < N. N2[orth: dog]. V1 < V. V1[orth: fish]. V2 < V."""
    steps = []
    answers(text, "W[cat: n, orth: fish]", trace=steps.append)
    assert [(step.action, step.type, step.node.type) for step in steps] == [
        ("specialize", "W", "N"),
        ("specialize", "N", "N1"),
    ]


def test_an_index_keeps_open_entries_and_written_order():
    text = "ANY < WORD. ANY[sem: any]." + dictionary(40) + "LAST < WORD. LAST[orth: <w7>, sem: x]."
    assert answers(text, "WORD[orth: <w7>]", "sem") == ["any", "R7", "x"]
    assert answers(text, "WORD[sem: R9]", "orth") == ["<w9>"]
    assert answers(text, "WORD[orth: <unknown>]", "sem") == ["any"]
    assert len(answers(text, "WORD[cat: noun]", "sem")) == 42


def test_type_codes_may_be_large_integers():
    atoms = "".join(f"a{number} < ATOM." for number in range(9000))
    assert answers(atoms + dictionary(2), "WORD[orth: <w1>]", "sem") == ["R1"]


def test_long_lists_and_deep_structures():
    members = "a " * 3000
    assert answers(APPEND, f"APPEND[1: <{members}>, 2: <b>]", "3") == [f"<{members}b>"]
    deep = "<" * 3000 + "a" + ">" * 3000
    assert answers(f"BOX[in: {deep}].", "BOX", "in") == [deep]
