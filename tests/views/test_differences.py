"""What sets two structures apart."""

from drawings import every_kind, fs

from workbench.model.values import Symbol
from workbench.views.differences import draw_semantic_differences, draw_structure_differences
from workbench.views.style import Style


def differences(first, second, **options):
    text = draw_structure_differences(first, second, ("A", "B"), Style(), **options)
    return [" ".join(line.split()) for line in text.splitlines()]


def test_equal_cyclic_structures():
    assert differences(every_kind(), every_kind()) == ["The structures are equal."]


def test_values_and_missing_features():
    first, second = fs(X=Symbol("a"), Y=fs("t")), fs(X=Symbol("b"))
    assert differences(first, second)[1:] == ["Y t ≠ (nothing)", "X a ≠ b"]
    assert differences(first, second, most=1)[2:] == ["…"]


def test_sharing():
    shared = fs(A=fs("t"))
    apart, together = fs(X=fs(A=fs("t")), Y=fs(A=fs("t"))), fs(X=shared, Y=shared)
    assert differences(apart, together)[1:] == ["Y = X (only in B)"]
    assert differences(together, apart)[1:] == ["Y = X (only in A)"]


def test_a_shared_difference_is_told_once():
    one, other = fs("a"), fs("b")
    assert differences(fs(X=one, Y=one), fs(X=other, Y=other))[1:] == ["X a ≠ b"]


def test_two_attachments_differ_in_one_argument_however_the_variables_are_numbered():
    mrs = (
        "[ TOP: h0 RELS: < [ _see_v LBL: h1 ARG0: e2 ARG2: x3 ] [ _cat_n LBL: h4 ARG0: x3 ] "
        "[ _near_p LBL: h5 ARG0: e6 ARG1: {} ] > ]"
    )
    high, low = mrs.format("e2"), mrs.format("x3").replace("3", "9")
    assert draw_semantic_differences(high, low, ("1", "2"), Style()).splitlines() == [
        "Only in the MRS of 1:",
        "  _near_p ARG1 _see_v",
        "Only in the MRS of 2:",
        "  _near_p ARG1 _cat_n",
    ]
