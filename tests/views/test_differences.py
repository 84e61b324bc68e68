"""What sets two structures apart."""

from drawings import every_kind, fs

from workbench.model.values import Symbol
from workbench.views.differences import draw_structure_differences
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
    shared = fs("t")
    apart, together = fs(X=fs("t"), Y=fs("t")), fs(X=shared, Y=shared)
    assert differences(apart, together)[1:] == ["Y = X (only in B)"]
    assert differences(together, apart)[1:] == ["Y = X (only in A)"]


def test_a_shared_difference_is_told_once():
    one, other = fs("a"), fs("b")
    assert differences(fs(X=one, Y=one), fs(X=other, Y=other))[1:] == ["X a ≠ b"]
