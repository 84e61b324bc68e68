from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.errors import WorkbenchError
from workbench.formats.tdl.structures import description_to_structure
from workbench.formats.tdl.terms import read_description
from workbench.formats.tdl.writer import write_value
from workbench.model.grammar import ListNames
from workbench.model.values import (
    Alternation,
    Binary,
    Collection,
    Negation,
    Numeric,
    String,
    Structure,
    Symbol,
    nodes,
)


def read(text):
    return description_to_structure(read_description(text, ListNames()))


def shape(root):
    numbers = {root: 0}
    for node in (queue := [root]):
        for _, part in sorted(getattr(node, "features", {}).items()):
            if part not in numbers:
                numbers[part] = len(numbers)
                queue.append(part)
    return [
        node.text
        if isinstance(node, String)
        else (node.type, {feature: numbers[part] for feature, part in node.features.items()})
        for node in queue
    ]


@pytest.mark.parametrize(
    "text",
    [
        "< a, b >",
        "< a, ... >",
        "[ A < a . #1 >,\n  B #1 ]",
        '[ A <! "x\\"", b !>,\n  B <! !>,\n  C < > ]',
        "short-list & < a >",
        "#1 & [ A #1 ]",
        "sign &\n  [ HEAD #1 & noun,\n    KEY #1 ]",
    ],
)
def test_notation_is_kept(text):
    assert write_value(read(text)) == text


@st.composite
def graphs(draw):
    types = st.sampled_from([None, "a", "+nv", "*null*", "*list*"])
    found = [Structure(draw(types)) for _ in range(draw(st.integers(1, 6)))]
    targets = st.sampled_from(found) | st.text(max_size=4).map(String)
    for node in found:
        features = draw(st.sampled_from(["", "A", "A B", "FIRST REST", "LIST LAST"])).split()
        node.features = {feature: draw(targets) for feature in features}
        node.type = {"FIRST": "*cons*", "LIST": "*diff-list*"}.get("".join(features[:1]), node.type)
    return found[0]


@given(graphs())
def test_what_is_written_reads_back(graph):
    for node in nodes(graph):
        # A difference list does not say whether its end is a list or anything at all.
        if isinstance(node, Structure) and isinstance(node.get("LAST"), Structure):
            node["LAST"].type = None if node["LAST"].type == "*list*" else node["LAST"].type
    assert shape(read(write_value(graph))) == shape(graph)


def test_simple_tei_values_become_types():
    two = Numeric(Fraction(2), Fraction(2))
    value = Structure(None, {"a": Collection("list", [Symbol("x"), Binary(True), two])})
    assert write_value(value) == "[ a < x, +, 2 > ]"


@pytest.mark.parametrize(
    ("value", "name"),
    [
        (Alternation([Symbol("a"), Symbol("b")]), "an alternation"),
        (Negation(Symbol("a")), "a negation"),
        (Collection("set"), "a set"),
        (Numeric(Fraction(1), None), "a range"),
        (Symbol("a b"), "the symbol `a b`"),
        (Structure(None, {"a": Symbol("x"), "A": Symbol("y")}), "ignores case"),
    ],
)
def test_what_tdl_cannot_say_is_refused(value, name):
    with pytest.raises(WorkbenchError, match=name):
        write_value(Structure(None, {"f": value}))


def test_depth_is_no_obstacle():
    value = Structure("end")
    for _ in range(10_000):
        value = Structure(None, {"F": value})
    assert write_value(value).count("[") == 10_000


def test_tags_merge_their_descriptions():
    found = read("[ A #x & [ B b ], C [ D d ] & #x ]")
    assert found["A"] is found["C"]
    assert found["A"].features.keys() == {"B", "D"}


def test_two_types_need_a_grammar():
    with pytest.raises(WorkbenchError, match="A is both `b` and `c`"):
        read("[ A b & c ]")
