"""Parse trees, hierarchies and MRSs in a terminal."""

from textwrap import dedent

from delphin.codecs import simplemrs
from drawings import node

from workbench.compiler.closure import close_hierarchy
from workbench.views.hierarchy import draw_hierarchy, written_part
from workbench.views.mrs import draw_mrs
from workbench.views.style import Style
from workbench.views.tree import draw_tree

TREE = node(
    "S",
    "clause",
    node("NP", "kim", "Kim"),
    node("VP", "VP", node("V", "eat", "ate"), node("D", "a", "a"), node("N", "cake", "ケーキ")),
)
MRS = (
    '[ TOP: h0 INDEX: e2 RELS: < [ named<0:3> LBL: h4 CARG: "K ] \\" m" ARG0: x3 [ x NUM: sg ] ] '
    "[ _eat_v_1<4:7> LBL: h1 ARG0: e2 ARG1: x3 ] > HCONS: < h0 qeq h1 h5 qeq h4 > ]"
)
DIAMOND = close_hierarchy(
    {"a": ["top"], "b": ["top"], "c": ["a", "b"], "d": ["a", "b"], "e": ["d"]}, "top"
)


def test_a_tree_is_drawn_top_down():
    assert draw_tree(TREE, Style()) == dedent("""\
             S
          clause
         ┌───┴────┐
        NP       VP
        kim       │
         │    ┌───┼─────┐
         │    V   D     N
         │   eat  a   cake
         │    │   │     │
        Kim  ate  a  ケーキ
        """)


def test_a_tree_that_does_not_fit_is_an_outline():
    assert draw_tree(TREE, Style(width=19), numbered=True) == dedent("""\
        S:1 clause
        ├ NP:2 kim Kim
        └ VP:3
          ├ V:4 eat ate
          ├ D:5 a a
          └ N:6 cake ケーキ
        """)


def test_a_deep_tree():
    tree = node("N", "n", "word")
    for _ in range(3000):
        tree = node("X", "X", tree)
    assert draw_tree(tree, Style()).count("X") == 3000


def test_an_mrs_has_a_line_for_each_relation_and_can_be_read_back():
    text = draw_mrs(MRS, Style())
    assert text == dedent("""\
        [ TOP: h0
          INDEX: e2
          RELS: < [ named<0:3> LBL: h4 CARG: "K ] \\" m" ARG0: x3 [ x NUM: sg ] ]
                  [ _eat_v_1<4:7> LBL: h1 ARG0: e2 ARG1: x3 ] >
          HCONS: < h0 qeq h1
                   h5 qeq h4 > ]
        """)
    narrow = draw_mrs(MRS, Style(width=40))
    assert max(map(len, narrow.splitlines())) <= 40
    assert simplemrs.decode(narrow) == simplemrs.decode(MRS)


def test_a_hierarchy_has_only_the_written_types():
    assert DIAMOND.synthetic
    assert draw_hierarchy(DIAMOND, Style()) == dedent("""\
        top
        ├ a
        │ ├ c (also under b)
        │ └ d (also under b)
        │   └ e
        └ b
          ├ c (also under a)
          └ d … (also under a)
        """)


def test_the_part_of_a_hierarchy_around_a_type():
    part = written_part(DIAMOND, "d")
    assert sorted(part.names) == ["a", "b", "d", "e", "top"]
    assert sorted(part.parents("d")) == ["a", "b"]
