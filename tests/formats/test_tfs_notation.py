"""Reading and writing the TFS language."""

from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.errors import LimitError, WorkbenchError
from workbench.formats.tfs.reader import loads
from workbench.formats.tfs.structures import read_structure
from workbench.formats.tfs.writer import write_tfs
from workbench.model import values


def test_each_kind_of_statement():
    network = loads(
        """; a comment
        B < A. %why% B[1: #x, 2: <#x . #y>] :- A[1: #y], M. M := [f: ;inline
        g]. ? B & M."""
    )
    assert [link[:2] for link in network.links] == [("B", "A")]
    (definition,) = network.definitions
    assert (definition.name, definition.comment) == ("B", "why")
    assert definition.term.text == "B[1: #x, 2: <#x . #y>] :- A[1: #y], M."
    assert len(definition.term.conditions) == 2
    assert [label.name for label in network.queries[0].labels] == ["B", "g"]


@pytest.mark.parametrize("text", ["A <b c>.", "A <b . C>.", "A <#x>.", "A <>.", "A <b . #x>."])
def test_a_definition_by_a_list_is_no_link(text):
    network = loads(text)
    assert (len(network.definitions), network.links) == (1, [])


def test_each_use_of_a_macro_has_its_own_tags():
    (query,) = loads("? [a: SAME, b: SAME]. SAME := [l: #x, r: #x].").queries
    assert len({arc.target for arc in query.arcs if arc.feature in "lr"}) == 2


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("A < B\nB < C.", "2:1", "'.' after A < B"),
        ("A[f: x\n  g: y].", "2:3", "',' or ']' for the '[' at 1:2"),
        ("A[f x].", "1:5", "':' after the feature f"),
        ("A[f: <a, b>].", "1:8", "a member"),
        ("A[f: ].", "1:6", "found ']'"),
        ("A[f: x]", "1:8", "the end of the text"),
        ("\n % open", "2:2", "no closing %"),
        ("A[f: a | b].", "1:8", "no disjunction"),
        ("M := [f: N].\nN := M.", "1:1", "M uses N uses M"),
        ("M := a.\nM := b.", "2:1", "already defined at line 1"),
        ("M := a.\nM < B.", "2:1", "also the macro"),
    ],
)
def test_errors_have_line_column_and_cause(text, place, cause):
    with pytest.raises(WorkbenchError) as caught:
        loads(text, "f.tfs")
    assert str(caught.value.source) == f"f.tfs:{place}"
    assert cause in caught.value.message


def test_macros_that_double_are_stopped(monkeypatch):
    monkeypatch.setenv("WORKBENCH_MAX_MACRO_NODES", "1000")
    with pytest.raises(LimitError):
        loads("".join(f"M{n + 1} := [a: M{n}, b: M{n}]." for n in range(40)))


@pytest.mark.parametrize(
    "text",
    [
        "A[f: #1=B[g: <a b>], h: #1, i: <>]",
        "#1=<a . #1>",
        "[f: <#1 T[g: #1] . LIST>]",
        '[f: "a \\"b\\" %", x\\)\\.: a\'b, n: -1.5]',
        "[f: A & B]",
    ],
)
def test_a_term_is_written_as_it_was_read(text):
    assert write_tfs(read_structure(text)) == text
    assert write_tfs(read_structure(write_tfs(read_structure(text), width=10))) == text


def test_long_terms_are_indented():
    structure = read_structure("A[first: B[x: y], second: <a b c>]")
    assert write_tfs(structure, width=24) == "A[\n  first: B[x: y],\n  second: <a b c>]"


def test_rich_values():
    found = read_structure('w[a: noun, b:-, c:-2, d: "x", e: <p <>>, f: T]', rich=True).features
    kinds = [type(value).__name__ for value in found.values()]
    assert kinds == ["Symbol", "Binary", "Numeric", "String", "Collection", "Unspecified"]
    assert write_tfs(values.Structure(None, found)) == (
        '[a: noun, b: -, c: -2, d: "x", e: <p <>>, f: T]'
    )
    with pytest.raises(WorkbenchError, match="open tail"):
        read_structure("[a: <b . #c>]", rich=True)


@pytest.mark.parametrize(
    ("value", "name"),
    [
        (values.Collection("set"), "a set"),
        (values.Negation(values.Symbol("a")), "a negation"),
        (values.Alternation(), "an alternation"),
        (values.Numeric(Fraction(1), None), "a range"),
        (values.Symbol("T"), "the symbol T"),
    ],
)
def test_what_tfs_cannot_say_is_refused_by_name(value, name):
    with pytest.raises(WorkbenchError, match=name):
        write_tfs(values.Structure(None, {"f": value}))


@pytest.mark.parametrize(("opening", "closing"), [("[f: ", "]"), ("<", ">")])
def test_deep_nesting(opening, closing):
    text = opening * 10_000 + "a" + closing * 10_000
    assert write_tfs(read_structure(text)) == text


@settings(derandomize=True, max_examples=100)
@given(st.text(st.characters(codec="ascii", exclude_characters="\r\0"), min_size=1))
def test_any_name_stays_a_name(name):
    written = write_tfs(values.Structure("A", {name: values.String(name)}))
    assert read_structure(written).features[name].text == name


WORDS = [*'AB[]<>,.:&=?%;"\\ \n', ":-", ":=", "#x", "#y", "f:", "T", "CONS", "rest:"]


@settings(derandomize=True, max_examples=300)
@given(st.lists(st.sampled_from(WORDS), max_size=14).map("".join))
def test_only_our_own_errors_come_out(text):
    for read in (loads, read_structure, lambda text: read_structure(text, rich=True)):
        with suppress(WorkbenchError):
            assert read(text) is not None
