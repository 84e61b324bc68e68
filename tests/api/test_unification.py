"""Unification in Prolog over every kind of value, and its laws."""

import pytest
from building import (
    ANY,
    DEFAULT,
    NONE,
    alt,
    bag,
    between,
    both,
    chain,
    compared,
    cond,
    declare,
    fs,
    merge,
    no,
    set_of,
    sharing,
    system,
    whole,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from random_values import structures

from workbench.api.structures import equal, generalize, subsumes, unify
from workbench.model.one_line import one_line
from workbench.model.values import String, nodes
from workbench.model.violations import UnificationError

pytestmark = pytest.mark.usefixtures("bridge")

UNIFIERS = [
    (fs(), "x", "x"),
    (between(1, 5), whole(2.5, None), "whole 3..5"),
    (whole(1, 5), no(3), "(1 | 2 | 4 | 5)"),
    (between(1, 3), between(3, 4), "3"),
    (no("x"), no("y"), "not (x | y)"),
    (no("x"), fs(b="x"), "[b: x]"),
    (alt("x", NONE), alt("y", NONE), "no value"),
    (DEFAULT, "x", "(x & the default)"),
    (compared("contains", "he"), alt(String("the"), String("a")), '"the"'),
    (alt(fs(a="x"), fs(a="y"), "z"), fs(b=1), "([a: x, b: 1] | [a: y, b: 1])"),
    (alt(fs(a="x"), fs(b="y")), fs(a="x"), "[a: x]"),
    (alt(fs(a=alt(fs(b=1), fs(b=2))), fs(a="y")), fs(a=fs(b=3)), None),
    (no(fs(p=3, n="sg")), fs(p=3), "([p: 3] & not [p: 3, n: sg])"),
    (no(fs(p=3, n="sg")), fs(p=1), "[p: 1]"),
    (no(fs(p=3, n="sg")), fs(p=3, n=alt("sg", "pl")), "[p: 3, n: pl]"),
    (both(no(fs(a="x")), no(fs(a="y"))), fs(a=alt("x", "y")), None),
    (no(alt(fs(a="x"), fs(b="y"))), fs(b="y"), None),
    (no(sharing(lambda x: fs(a=x, b=x))), fs(a="x", b="x"), None),
    (no(set_of("x", "y")), set_of("y", "x"), None),
    (no(set_of("x")), ["x"], "<x>"),
    (["x", ANY], [ANY, "y"], "<x, y>"),
    (["x"], ["x", "x"], None),
    (set_of("x"), set_of("y"), None),
    (set_of("x"), set_of("x", "y"), None),
    (set_of("x"), bag("x"), None),
    (set_of("view", alt("pool", "bath")), set_of("bath", "view"), "{view, bath}"),
    (set_of(ANY, ANY, ANY), set_of(1, 1, 1), "{1}"),
    (set_of(fs(a=1), fs(b=1)), set_of(fs(c=1)), "{[c: 1, a: 1, b: 1]}"),
    (bag("x", ANY, "x"), bag("y", "x", ANY), "{|x, y, x|}"),
    (bag(*"x" * 15, "y", "y"), bag(*"x" * 16, "y"), None),
    (compared("contains", set_of("x")), set_of("y", ANY), "{y, x}"),
    (compared("contains", set_of("x")), set_of("y"), None),
    (compared("exactly", fs(a=ANY)), fs(a="x"), "exactly [a: x]"),
    (compared("exactly", fs(a=ANY)), fs(b="x"), None),
    (
        sharing(lambda a, b: fs(a=a, b=b, c=merge("list", a, b)), ANY, ANY),
        fs(a=["x"], b=["y", "z"]),
        "[a: <#1 x>, b: <#2 y, #3 z>, c: <#1, #2, #3>]",
    ),
    (
        sharing(lambda a, b: fs(a=a, b=b, c=merge("list", a, b)), ANY, ANY),
        fs(a=["x"], c=["x", "y"]),
        "[a: <#1 x>, b: <#2 y>, c: <#1, #2>]",
    ),
    (
        sharing(lambda x: fs(a=x, b=alt(fs(c=x, d=1), fs(c="z", d=2)))),
        fs(a="x", b=fs(c="y")),
        None,
    ),
    (
        sharing(lambda x: fs(a=x, b=alt(fs(c=x, d=1), fs(d=2)))),
        fs(b=fs(c="y", d=1)),
        "[a: #1 y, b: [c: #1, d: 1]]",
    ),
    (sharing(lambda x: fs(a=x, b=no(x))), fs(a="x", b="x"), None),
]


def unified(one, other, fsd=None):
    if one is None or other is None:
        return None
    try:
        return unify(one, other, fsd=fsd)
    except UnificationError:
        return None


def same(one, other, fsd=None):
    return one is other if None in (one, other) else equal(one, other, fsd=fsd)


@pytest.mark.parametrize(("one", "other", "expected"), UNIFIERS)
def test_unifier(one, other, expected):
    one, other = fs(v=one), fs(v=other)
    result = unified(one, other)
    assert (result and one_line(result["v"])) == expected
    assert same(result, unified(other, one))
    assert result is None or (subsumes(one, result) and subsumes(other, result))


def test_sets_that_pair_off_in_several_ways_give_an_alternation():
    result = unify(set_of(fs(a=1), fs(a=2)), set_of(fs(b=1), fs(b=2)))
    straight = set_of(fs(a=1, b=1), fs(a=2, b=2))
    assert equal(result, alt(straight, set_of(fs(a=1, b=2), fs(a=2, b=1))))


def test_a_negation_that_stays_in_a_result_is_enforced_later():
    waiting = unify(fs(agr=no(fs(p=3, n="sg"))), fs(agr=fs(p=3)))
    assert unified(waiting, fs(agr=fs(n="sg"))) is None
    assert one_line(unify(waiting, fs(agr=fs(n="pl")))) == "[agr: [n: pl, p: 3]]"


def test_every_clash_has_its_path_and_both_values():
    with pytest.raises(UnificationError) as error:
        unify(
            fs(a=fs(b=["x", fs(c=1)]), d=fs(b=["x", fs(c=2)]), e="sg"),
            sharing(lambda x: fs(a=x, d=x, e=alt("du", "pl"))),
        )
    assert [(v.path, [*map(one_line, v.values)]) for v in error.value.violations] == [
        (("d", "b", 2, "c"), ["2", "1"]),
        (("e",), ["sg", "(du | pl)"]),
    ]
    assert str(error.value).startswith("at d.b.2.c: 2 clashes with 1")


def independent(count, make):
    return fs(**{f"f{number}": make() for number in range(count)})


def test_independent_alternations_stay_apart():
    one = independent(40, lambda: alt(fs(a="x"), fs(a="y")))
    result = unify(one, independent(40, lambda: alt(fs(b="x"), fs(a="y"))))
    assert sum(1 for _ in nodes(result)) < 40 * 10
    assert equal(result["f7"], alt(fs(a="x", b="x"), fs(a="y")))


def test_alternations_of_one_structures_features_stay_apart():
    choices = both(*(alt(fs(**{f"a{n}": "x"}), fs(**{f"b{n}": "x"})) for n in range(30)))
    result = unify(choices, fs(a3="y"))
    assert sum(1 for _ in nodes(result)) < 30 * 10
    assert subsumes(fs(b3="x"), result)


@pytest.mark.parametrize("place", [0, -1])
def test_two_alternations_that_exclude_each_other_are_found_among_many(place):
    one, other = (independent(40, lambda: alt(fs(a="x"), fs(a="y"))) for _ in range(2))
    name = list(one.features)[place]
    one.features[name] = alt(fs(a=1, b=1), fs(a=2, b=2))
    other.features[name] = alt(fs(a=1, b=2), fs(a=2, b=1))
    with pytest.raises(UnificationError) as error:
        unify(one, other)
    assert error.value.violations[0].path == (name,)


def test_ten_thousand_levels():
    def deep(bottom):
        return chain(10_000, lambda inner: fs(a=inner), bottom)

    assert equal(unify(deep(fs(b=1)), deep(fs(c=1))), deep(fs(b=1, c=1)))
    with pytest.raises(UnificationError) as error:
        unify(deep("x"), deep("y"))
    assert len(error.value.violations[0].path) == 10_000


def test_large_sets_and_alternations():
    names = [f"name{number}" for number in range(2000)]
    assert len(unify(set_of(*names), set_of(*reversed(names))).members) == 2000
    assert equal(unify(alt(*names[:1500]), alt(*names[500:])), alt(*names[500:1500]))


def test_text_stays_text():
    text = "a'b x). % \\ \U0001f600"
    assert one_line(unify(fs(text, **{text: text}), fs())) == f"{text}[{text}: {text}]"


# The types p and q meet in r or s.
TYPES = system(
    declare("p", a=ANY, b=ANY, c=ANY),
    declare("q", a=ANY, b=no("z"), c=ANY),
    declare("r", "p q", cond(fs(a="x"), fs(b="y"))),
    declare("s", "p q"),
)


def laws(test):
    with_systems = pytest.mark.parametrize("fsd", [None, TYPES], ids=["untyped", "typed"])
    return with_systems(settings(max_examples=30)(given(seed=st.integers(0))(test)))


def operands(seed, fsd):
    return structures(seed, 3, "pqr" if fsd else "p")


@laws
def test_unification_is_idempotent(fsd, seed):
    one, _, _ = operands(seed, fsd)
    assert same(unified(one, one, fsd), unified(one, fs(), fsd) and one, fsd)


@laws
def test_unification_is_commutative(fsd, seed):
    one, other, _ = operands(seed, fsd)
    assert same(unified(one, other, fsd), unified(other, one, fsd), fsd)


@laws
def test_unification_is_associative(fsd, seed):
    first, second, third = operands(seed, fsd)
    left = unified(unified(first, second, fsd), third, fsd)
    assert same(left, unified(first, unified(second, third, fsd), fsd), fsd)


@laws
def test_unification_agrees_with_subsumption(fsd, seed):
    one, other, third = operands(seed, fsd)
    result = unified(one, other, fsd)
    if unified(other, fs(), fsd):
        assert subsumes(one, other, fsd=fsd) == same(result, other, fsd)
    if result:
        assert subsumes(one, result, fsd=fsd)
        assert subsumes(other, result, fsd=fsd)
    if extension := unified(unified(one, third, fsd), other, fsd):
        assert subsumes(result, extension, fsd=fsd)


@laws
def test_generalization_is_absorbed_by_unification(fsd, seed):
    one, other, _ = operands(seed, fsd)
    common = generalize(one, other, fsd=fsd)
    assert same(unified(common, one, fsd), unified(one, fs(), fsd), fsd)


def test_the_random_values_both_unify_and_clash():
    outcomes = [unified(*operands(seed, None)[:2]) is None for seed in range(40)]
    assert 10 < sum(outcomes) < 30


def test_a_negated_list_narrows_the_member_that_can_still_differ():
    result = unify(fs(a=no(["x", "y"])), fs(a=["x", alt("y", "z")]))
    assert one_line(result) == "[a: <x, z>]"
