"""AVMs in a terminal, and the layout that all their views share."""

from textwrap import dedent
from typing import get_args, get_type_hints

import pytest
from drawings import cons, every_kind, fs, nested
from hypothesis import given
from hypothesis import strategies as st

from workbench.compiler.closure import close_hierarchy
from workbench.model import values
from workbench.model.grammar import ListNames
from workbench.model.values import String, Structure, nodes
from workbench.views.avm import draw_value
from workbench.views.layout import Room, lay_out
from workbench.views.shapes import Atom, Tag
from workbench.views.style import Style
from workbench.views.terminal import columns


def drawn(value, **options):
    return draw_value(value, Style(lists=ListNames(), **options))


def test_every_kind_of_value():
    assert {type(node) for node in nodes(every_kind())} == {
        kind for kind in vars(values).values() if getattr(kind, "__base__", None) is values.Value
    }
    assert drawn(every_kind()) == dedent("""\
        [1] ┌ sample                  ┐
            │ TEXT  "word"            │
            │ PLUS  +                 │
            │ HALF  0.5               │
            │ RANGE (1/3, ∞)          │
            │ WHOLE integer [1, 4]    │
            │ LIST  ⟨ [2] ┌ agr    ┐  │
            │             └ NUM sg ┘, │
            │         [2] ⟩           │
            │ SET   { }               │
            │ BAG   {| a |}           │
            │ MERGE set ( b ∪ { c } ) │
            │ NOT   ¬ ( d | e )       │
            │ BOTH  ( [ ] & ≤ "m" )   │
            │ ANY   (any)             │
            │ NONE  (none)            │
            │ USUAL (default)         │
            └ SELF  [1]               ┘
        """)


@pytest.mark.parametrize("relation", get_args(get_type_hints(values.Comparison)["relation"]))
def test_every_comparison_has_a_sign(relation):
    assert drawn(values.Comparison(relation, String("x")))[1:] == ' "x"\n'


def test_lists_are_lists():
    assert drawn(cons()) == "⟨ ⟩\n"
    assert drawn(cons(fs("a"), fs("b"))) == "⟨ a, b ⟩\n"
    assert drawn(cons(fs("a"), tail=fs("*list*"))) == "⟨ a . *list* ⟩\n"


def test_a_shared_tail_keeps_its_tag():
    tail = cons(fs("b"))
    text = drawn(fs(ALL=cons(fs("a"), tail=tail), SOME=tail))
    assert "ALL  ⟨ a . [1] ⟨ b ⟩ ⟩" in text
    assert "SOME [1] " in text
    assert "⟨ a, b ⟩" in drawn(fs(ALL=cons(fs("a"), tail=tail), DEEP=fs(SOME=tail)), depth=1)


def test_a_cyclic_list_ends():
    ring = cons(fs("a"), fs("b"))
    ring["REST"].features["REST"] = ring
    assert drawn(ring) == "[1] ⟨ a, b . [1] ⟩\n"


def test_a_difference_list_is_a_list_unless_that_would_hide_sharing():
    end = fs("*list*")
    closed = fs("*diff-list*", LIST=cons(fs("a"), tail=end), LAST=end)
    assert drawn(closed) == "⟨! a !⟩\n"
    assert "LAST [1]" in drawn(fs(RELS=closed, MORE=end))
    assert "LAST *list*" in drawn(
        fs("*diff-list*", LIST=cons(fs("a"), tail=end), LAST=fs("*list*"))
    )


def test_a_computed_type_is_shown_as_its_parents():
    parents = {"a": ["top"], "b": ["top"], "c": ["a", "b"], "d": ["a", "b"]}
    hierarchy = close_hierarchy(parents, "top")
    assert drawn(fs(hierarchy.glb("a", "b")), hierarchy=hierarchy) == "a & b\n"


def test_wide_and_combining_characters_are_aligned():
    lines = drawn(fs("語", 形=String("犬が"), B=String("x\u0301"))).splitlines()
    assert lines == ["┌ 語        ┐", '│ 形 "犬が" │', '└ B  "x\u0301"    ┘']


def test_control_characters_do_not_reach_the_terminal():
    assert drawn(String("a\x1b[2J\n")) == '"a\\x1b[2J\\n"\n'


def test_folding_by_depth_and_by_size():
    assert drawn(nested(5), depth=1) == "┌ link          ┐\n└ NEXT [link …] ┘\n"
    assert len(drawn(nested(50), rows=10).splitlines()) == 10


def test_a_shared_value_is_not_lost_in_a_fold():
    shared = fs("agr", NUM=fs("sg"))
    assert "NUM sg" in drawn(fs(A=fs(B=fs(C=shared)), Z=shared), depth=2)


@pytest.mark.parametrize("width", [None, 80])
def test_ten_thousand_levels(width):
    text = drawn(nested(10_000), width=width)
    assert text.count("link") == 10_000
    assert max(map(len, text.splitlines())) <= (width or 300)


@st.composite
def graphs(draw):
    names = st.sampled_from(["a", "noun", "語彙", "a-type-with-a-really-long-name-of-its-own"])
    found = [Structure(name) for name in draw(st.lists(names, min_size=1, max_size=30))]
    features = st.sampled_from(["F", "SYNSEM", "FIRST", "REST", "A-VERY-LONG-FEATURE-NAME"])
    for structure in found:
        structure.features = draw(st.dictionaries(features, st.sampled_from(found), max_size=3))
    return found[0]


@given(graphs(), st.integers(24, 100), st.booleans())
def test_no_line_is_wider_than_the_terminal(value, width, color):
    assert max(map(columns, drawn(value, width=width, color=color).splitlines())) <= width


@given(graphs(), st.integers(1, 20))
def test_the_layout_has_the_whole_graph_however_it_is_split(value, limit):
    shapes = lay_out(value, Style(), Room(limit, lambda _, parts: 1 + sum(parts)))
    contents, pending = {}, list(shapes)
    for shape in pending:
        if isinstance(shape, Tag) and shape.content:
            contents.setdefault(shape.number, shape.content)
            pending.append(shape.content)
        pending += getattr(shape, "parts", ())

    shape_of, pairs = {}, [(value, shapes[0])]
    for node, shape in pairs:
        identity = shape.number if isinstance(shape, Tag) else shape
        if node not in shape_of:
            shape = contents.get(identity, shape)
            assert node.type == (shape.text if isinstance(shape, Atom) else shape.type)
            assert list(node.features) == list(getattr(shape, "features", ()))
            pairs += zip(node.parts(), getattr(shape, "parts", ()), strict=True)
        assert shape_of.setdefault(node, identity) == identity
    assert len(set(shape_of.values())) == len(shape_of)
