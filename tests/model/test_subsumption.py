"""Subsumption, equality and generalization in the model, without declarations."""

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
    fs,
    merge,
    no,
    set_of,
    sharing,
    value,
    whole,
)
from hypothesis import given
from hypothesis import strategies as st
from random_values import structures

from workbench.compiler.closure import close_hierarchy
from workbench.errors import LimitError
from workbench.model.generalization import generalize
from workbench.model.normalization import normalize
from workbench.model.one_line import one_line
from workbench.model.subsumption import equal, subsumes
from workbench.model.values import String, duplicate

HIERARCHY = close_hierarchy(
    {"sign": [], "word": ["sign"], "noun": ["word"], "verb": ["word"], "string": []}, "*top*"
)


def cycle(length):
    last = fs()
    first = chain(length - 1, lambda inner: fs(next=inner), last)
    last.features["next"] = first
    return first


STRICTLY_MORE_GENERAL = [
    (fs(), fs(a=ANY)),
    (fs(), value("x")),
    (fs(a=ANY), fs(a=set_of())),
    (fs(a=alt("x", NONE)), fs(a=NONE)),
    (fs(a="x", b="x"), sharing(lambda x: fs(a=x, b=x), "x")),
    (cycle(4), cycle(2)),
    (fs(a="x"), fs("t", a="x")),
    (between(1, 5), whole(1, 5)),
    (between(1, 5), between(1, 5, excludes_high=True)),
    (alt(whole(None, 1), between(2, 4), fs(a="x")), whole(None, 3)),
    (no(2), between(3, None)),
    (no("x"), no(alt("x", "y"))),
    (no("x"), fs(a="x")),
    (no(String("")), String("to")),
    (no(fs(p=3, n="sg")), fs(p=1)),
    (no(fs(p=3, n="sg")), no(fs(p=3))),
    (no(fs(n="sg")), fs(n=no("sg"))),
    (no(fs(n="sg")), fs(n=NONE)),
    (no(set_of("x")), bag("x")),
    (no(set_of("x")), set_of("x", "y")),
    (no(["x", ANY]), value(["y", "y"])),
    (no(sharing(lambda x: fs(a=x, b=x))), fs(a="x", b="y")),
    (sharing(lambda x: fs(a=x, b=no(x))), fs(a="x", b="y")),
    (set_of("view", alt("pool", "bath")), set_of("pool", "view")),
    (set_of(ANY, ANY), set_of("x")),
    (set_of(fs(a="x"), fs(b="y")), set_of(fs(a="x", b="y"))),
    (bag(ANY, "x"), bag("x", "y")),
    (
        sharing(lambda x: set_of(fs(p="a", i=x), fs(i=x), fs(p="b"))),
        sharing(lambda x: set_of(fs(p="b", i=ANY), fs(p="c", i=x), fs(p="a", i=x))),
    ),
    (compared("contains", "he"), compared("contains", "other")),
    (compared("<", "m"), compared("<=", "k")),
    (compared("contains", set_of("x")), set_of("y", "x")),
    (compared("contains", value(["x", "z"])), value(["x", "y", "z"])),
    (no(compared("contains", bag("x", "x"))), bag("x", "y")),
    (fs(a="x"), compared("exactly", fs(a="x"))),
    (
        sharing(lambda a, b: fs(a=a, b=b, c=merge("list", a, b)), ANY, ANY),
        sharing(lambda x, y: fs(a=[x], b=[y], c=[x, y]), "x", "y"),
    ),
]

UNRELATED = [
    (value("1"), value(1)),
    (value("x"), String("x")),
    (fs(a=ANY), fs(a=NONE)),
    (fs(a=no("x")), fs(a=NONE)),
    (fs(a=DEFAULT), fs(a="x")),
    (fs("t"), fs("u")),
    (cycle(2), cycle(3)),
    (whole(0, 1), value(0.5)),
    (no(fs(p=3, n="sg")), fs(p=3)),
    (no(sharing(lambda x: fs(a=x, b=x))), fs(a="x", b="x")),
    (set_of(alt("pool", "bath")), set_of("pool", "bath")),
    (set_of("x"), bag("x")),
    (set_of(set_of("x")), set_of("x")),
    (bag(ANY, ANY), bag("x")),
    (bag("x", "x", ANY), bag("x", "y", "y")),
    (sharing(lambda x: fs(a=x, s=set_of(x, "z"))), fs(a="x", s=set_of("x", "z"))),
    (compared("contains", value(["z", "x"])), value(["x", "y", "z"])),
    (
        sharing(lambda a, b: fs(a=a, b=b, c=merge("list", a, b)), ANY, ANY),
        sharing(lambda x, y: fs(a=[x], b=[y], c=[y, x]), "x", "y"),
    ),
]

EQUAL = [
    (fs(a=fs()), fs(a=ANY)),
    (fs(a=alt(ANY, NONE)), fs()),
    (alt(0, 1), whole(0, 1.3)),
    (alt(between(1, 3), between(3, 5)), between(1, 5)),
    (both(whole(1, 5), no(3)), alt(1, 2, 4, 5)),
    (alt("x", alt("y", "x")), alt("y", "x")),
    (no(no(fs(a="x"))), fs(a="x")),
    (no(alt(no(fs(a="x")), no(fs(b="y")))), both(fs(b="y"), fs(a="x"))),
    (no(alt(fs(a="x"), fs(b="y"))), both(no(fs(a="x")), no(fs(b="y")))),
    (alt(fs(a="x"), fs(a="y")), fs(a=alt("x", "y"))),
    (alt(fs(a=1), fs(a=2), fs(a=3)), fs(a=whole(1, 3))),
    (both(fs(c="z"), alt(fs(a="x"), fs(b="y"))), alt(fs(a="x", c="z"), fs(b="y", c="z"))),
    (set_of(fs(a="x"), fs(a="x")), set_of(fs(a="x"))),
    (merge("set", ["x", "y"], bag("y", "y"), "z"), set_of("z", "y", "x")),
    (merge("bag", set_of("x", "x"), "x"), bag("x", "x")),
    (merge("list", [["x"]], []), value([["x"]])),
]


@pytest.mark.parametrize(("general", "specific"), STRICTLY_MORE_GENERAL, ids=one_line)
def test_strictly_more_general(general, specific):
    assert subsumes(general, specific)
    assert not subsumes(specific, general)


@pytest.mark.parametrize(("one", "other"), UNRELATED, ids=one_line)
def test_neither_subsumes_the_other(one, other):
    assert not subsumes(one, other)
    assert not subsumes(other, one)


@pytest.mark.parametrize(("one", "other"), EQUAL, ids=one_line)
def test_equal(one, other):
    assert equal(one, other)


def test_a_grammars_hierarchy_orders_types_and_strings():
    assert subsumes(fs("word", a=fs("string")), fs("noun", a=String("x")), HIERARCHY)
    assert subsumes(fs("*top*"), String("x"), HIERARCHY)
    assert not subsumes(fs("noun"), fs("word"), HIERARCHY)
    assert subsumes(no(fs("noun")), fs("verb"), HIERARCHY)
    assert not subsumes(no(fs("noun")), fs("word"), HIERARCHY)
    common = generalize(fs("noun", a=String("x")), fs("verb", a=fs("string")), HIERARCHY)
    assert one_line(common) == "word[a: string[]]"


@pytest.mark.parametrize(
    "wrap",
    [lambda v: fs(a=v), set_of, lambda v: alt("y", fs(a=v)), lambda v: merge("list", fs(a=v))],
    ids=["structure", "set", "alternation", "merge"],
)
def test_thousands_of_levels(wrap):
    deep = chain(3000, wrap, "x")
    assert subsumes(deep, duplicate(deep))
    assert not subsumes(deep, chain(3000, wrap, "z"))
    assert len(repr(deep)) < 300


def test_thousands_of_alternations_directly_within_each_other():
    nested = alt("x")
    for number in range(5000):
        nested = alt(f"s{number}", nested)
    assert subsumes(nested, alt("x", "s7")) and not subsumes(nested, alt("x", "z"))


def test_independent_alternations_are_not_multiplied():
    def choices(last):
        options = [alt(fs(**{f"a{n}": "x"}), fs(**{f"b{n}": "y"})) for n in range(30)]
        return both(*options, fs(c=last))

    assert equal(choices("x"), choices("x"))
    assert not subsumes(choices("x"), choices("y"))


def test_a_hopeless_search_is_refused(monkeypatch):
    monkeypatch.setenv("WORKBENCH_MAX_SUBSUMPTION_STEPS", "2000")
    linked = sharing(lambda x: bag(*(fs(i=x) for _ in range(9))))
    with pytest.raises(LimitError):
        subsumes(linked, bag(*(fs(i=ANY) for _ in range(9))))


@pytest.mark.parametrize(
    ("one", "other", "common"),
    [
        (fs(a="x", b="y"), fs(a="x", c="y"), "[a: x]"),
        (fs(a="x"), fs(b="x"), "[]"),
        (fs("t", a="x"), fs("u", a="y"), "[]"),
        (fs(n=between(1, 3), m=1), fs(n=between(0, 5), m=2), "[n: 0..5]"),
        (fs(a=["x", fs(b=1, c=1)]), fs(a=["x", fs(b=1, d=1)]), "[a: <x, [b: 1]>]"),
        (
            sharing(lambda x: fs(a=x, b=x, c=x), "x"),
            sharing(lambda x: fs(a=x, b=x, c="x"), "y"),
            "[a: #1 any value, b: #1, c: x]",
        ),
        (cycle(2), cycle(3), one_line(cycle(6))),
    ],
)
def test_generalization(one, other, common):
    assert one_line(generalize(one, other)) == common


@given(st.integers(0))
def test_a_generalization_subsumes_both_operands(seed):
    one, other = structures(seed, 2, ["noun", "verb", "word"])
    common = generalize(one, other, HIERARCHY)
    assert subsumes(common, one, HIERARCHY)
    assert subsumes(common, other, HIERARCHY)
    assert equal(common, generalize(other, one, HIERARCHY), HIERARCHY)
    assert equal(generalize(common, one, HIERARCHY), common, HIERARCHY)


def test_normalizing_goes_on_where_it_has_removed_sharing():
    twice = value("x")
    assert one_line(normalize(fs(a=alt("x", twice, twice)))) == "[a: x]"


@given(st.integers(0))
def test_normalizing_is_idempotent_and_leaves_its_input_alone(seed):
    [structure] = structures(seed, 1)
    before = one_line(structure, 10_000)
    normal = normalize(structure)
    assert one_line(structure, 10_000) == before
    assert one_line(normalize(normal), 10_000) == one_line(normal, 10_000)
    assert equal(normal, duplicate(structure))


def test_repr_shows_types_sharing_and_every_kind_of_value():
    structure = sharing(
        lambda x: fs("t", a=x, b=[x, String('"')], c=no(set_of(True)), d=bag(0.25), e=NONE),
        whole(1, None),
    )
    assert repr(structure) == (
        '<Structure t[a: #1 whole 1.., b: <#1, "\\"">, c: not {+}, d: {|0.25|}, e: no value]>'
    )
