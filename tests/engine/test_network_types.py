"""The type discipline of TFS: sections 2.1 to 2.3 of Zajac (1992)."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tfs_networks import APPEND, answers, dictionary, network

from workbench.api.networks import check_network, load_network
from workbench.compiler.network import compile_network
from workbench.compiler.samples import redundant_types
from workbench.errors import GrammarError, WorkbenchError, WorkbenchWarning
from workbench.formats.tfs.reader import loads
from workbench.formats.tfs.writer import write_tfs

pytestmark = pytest.mark.usefixtures("bridge")

CROSSED = "c < a. c < b. d < a. d < b. e < a. f < b. BOX[in: T]."
UNRELATED = "CAT[says: miaow, lives: T]. DOG[says: woof]. BOX[in: T]."
SHAPES = """
SQUARE < QUAD.   SQUARE[sides: four, a: #s, b: #s, look: LOOK[angle: right, even: yes]].
RHOMBUS < QUAD.  RHOMBUS[sides: four, a: #s, b: #s, look: SKEW].
LOOK[angle: T, even: T].  SKEW < LOOK.  SKEW[angle: sharp, even: yes].  FLAT < LOOK.
"""


@pytest.mark.parametrize(
    ("text", "query", "path", "expected"),
    [
        (CROSSED, "a & b", "", ["c", "d"]),
        (CROSSED, "a", "", ["a"]),
        (CROSSED, "BOX[in: <a & b e a & b>]", "in.rest.rest.first", ["c", "d", "c", "d"]),
        (CROSSED + "P[l: #x=a, r: #x=b].", "P", "l", ["c", "d"]),
        (CROSSED + "Q[v: T] :- BOX[in: a & b].", "Q[v: x]", "v", ["x"]),
        ("c < a. c < b. c[f: x].", "a & b", "f", ["x"]),
        (UNRELATED, "[says: T]", "says", ["miaow", "woof"]),
        (UNRELATED, "BOX[in: [says: woof]]", "in", ["DOG"]),
        (UNRELATED, "[says: T, lives: nine]", "", ["CAT[says: miaow, lives: nine]"]),
        ("", "[first: Mary, rest: T]", "", ["<Mary . LIST>"]),
        ("PAIR[first: T, second: T].", "[first: a]", "", ["PAIR[first: a, second: T]"]),
        (SHAPES, "QUAD", "sides", ["four"]),
        (SHAPES, "QUAD[sides: four]", "look.even", ["yes"]),
        (SHAPES, "[a: x]", "b", ["x", "x"]),
        (SHAPES, "[look: [angle: sharp]]", "", ["RHOMBUS"]),
        ("DET[form: T]. THE < DET. THE[form: the].", "DET", "", ["DET"]),
        ("DET[form: T]. THE < DET. THE[form: the].", "DET", "form", ["the"]),
        ("DET[form: T]. THE < DET. THE[form: the].", "DET[form: the]", "", ["THE"]),
        ("A[f: x]. A[g: y].", "A", "g", ["y"]),
        ("a[f: A]. A[f: a].", "a", "f.f.f", ["A"]),
        ('A[f: "x"]. B[f: x].', '[f: "x"]', "", ["A"]),
        ("SG := [num: sg]. AGR[num: T]. N[agr: SG].", "N", "agr", ["AGR[num: sg]"]),
        ("AGR[num: T]. W := [agr: [num: sg]]. N W.", "N & W", "agr.num", ["sg"]),
        ("WORDS < CONS. ONE < CONS. WORDS <a b>.", "WORDS", "rest", ["<b>"]),
    ],
)
def test_meets_inference_and_generalization(text, query, path, expected):
    assert answers(text, query, path) == expected


def test_a_type_has_what_it_inherits_and_what_its_subtypes_share():
    shapes = network(SHAPES + "%four equal sides% RHOMBUS[a: number].")
    assert write_tfs(shapes.type_structure("QUAD")) == (
        "QUAD[sides: four, a: #1, b: #1, look: LOOK[angle: T, even: yes]]"
    )
    assert write_tfs(shapes.type_structure("four")) == "four"
    text, source, comment = shapes.type_definitions("RHOMBUS")[1]
    assert (text, source.line, comment) == ("RHOMBUS[a: number].", 5, "four equal sides")
    assert shapes.type_source("QUAD").line == 2
    assert shapes.hierarchy.parents("SKEW") == ["LOOK"]
    with pytest.raises(WorkbenchError, match="did you mean SQUARE"):
        shapes.type_structure("SQARE")


def test_a_disjunction_inside_a_suspended_node_is_not_split():
    text = CROSSED + "P[v: a & b, w: [says: T]]. P1 < P. P2 < P." + UNRELATED
    assert [write_tfs(found) for found in network(text).solve("P")] == ["P[v: a & b, w: [says: T]]"]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("A[f: [g: x]].", "1:7: error: the feature g is not declared"),
        ("A[f: T] :- A[ff: x].", "1:14: error: the feature ff is not declared"),
        ("A[f: T].\nB[g: B[f: x]].", "2:8: error: the definition of B is inconsistent: the feat"),
        ("A[f: T]. B :- B[f: x].", "the feature f is not appropriate for B"),
        ("A[f: x].\nB[f: y]. B < A.\nC < B.", "2:1: error: the definition of B is inconsistent"),
        ("A[f: x]. B[f: y].\nC < A. C < B.", "2:1: error: the definition of C is inconsistent"),
        ("A[f: x]. B[f: y]. C < A. C < B. D < A. D < B.", "x and y don't unify at f"),
        ("A[f: x]. B[g: [h: A[f: y]], h: T].", "y and x don't unify at g.h.f"),
        ("A[f: x, g: A[f: y]].", "don't unify at g.f"),
        ("A[f: x & y].", "1:3: error: the definition of A is inconsistent: x and y don't unify"),
        ("A < B.\nB < A.", "can't be its own subtype"),
        ("T < A.", "T is the top"),
        ("A B[f: x]. B[f: T].", "A < B is not declared"),
    ],
)
def test_a_faulty_network_is_refused_with_one_fault(text, fault):
    with pytest.raises(GrammarError) as caught:
        network(text)
    assert len(caught.value.faults) == 1
    assert fault in str(caught.value)


def test_conditions_that_never_hold_are_a_warning(tmp_path):
    file = tmp_path / "never.tfs"
    file.write_text(APPEND + "A[f: T] :- APPEND[1: x].")
    with pytest.warns(WorkbenchWarning, match="conditions of A can never hold: x and LIST"):
        net = load_network(file)
    assert answers(net, "A") == []
    assert [fault.severity for fault in check_network(file)] == ["warning"]
    file.write_text("A[f x].")
    assert [fault.source.column for fault in check_network(file)] == [5]


def test_bare_names_are_not_unfolded_along_every_path():
    text = "".join(f"t{n}[left: t{n + 1}, right: t{n + 1}]." for n in range(40))
    assert answers(text, "t0", "left.right") == ["t2"]


def test_a_query_is_checked_too():
    net = network(APPEND + UNRELATED)
    with pytest.raises(GrammarError, match="1:8: error: the feature 4 is not declared"):
        net.solve("APPEND[4: a]")
    with pytest.raises(WorkbenchError, match="in the path, the feature 4"):
        net.values_at("APPEND", "4")
    with pytest.warns(WorkbenchWarning, match="says is not appropriate for APPEND"):
        assert answers(net, "APPEND[says: woof]") == []
    with pytest.warns(WorkbenchWarning, match="DOG has no feature lives"):
        assert answers(net, "[says: T]", "lives") == ["T"]


def test_a_query_in_the_file_is_blamed_at_its_place():
    net = network("A[f: x].\n? A[f: y].")
    with pytest.warns(WorkbenchWarning, match="net.tfs:2:3: .*the query is inconsistent"):
        assert answers(net, net.queries[0]) == []


ATOMS = st.sampled_from(["x", "y", "z", '"x"', "T", "#t", "#t=x", "x & y", "E0", "<x>", "<y>"])


@settings(max_examples=60)
@given(
    st.sampled_from(["W[f: T, g: T].", "W[f: x, g: T].", "W[f: #s, g: #s]."]),
    st.lists(st.tuples(ATOMS, ATOMS), min_size=1, max_size=2),
    st.lists(st.permutations("xyz"), min_size=1, max_size=5),
)
def test_a_sample_of_a_dictionary_tells_what_all_of_it_does(supertype, patterns, renamings):
    values = [
        f"[f: {f}, g: {g}]".translate(str.maketrans("xyz", "".join(renaming)))
        for f, g in patterns
        for renaming in renamings
    ]
    text = supertype + "".join(f"E{n} < W. E{n}{value}.\n" for n, value in enumerate(values))
    mentions = f"ALL[all: <{' '.join(f'E{n}' for n in range(len(values)))}>]."

    def outcome(text):
        try:
            return write_tfs(network(text).type_structure("W"))
        except GrammarError as error:
            return str(error)

    assert outcome(text) == outcome(text + mentions)


def test_few_entries_of_a_dictionary_are_checked():
    assert len(redundant_types(compile_network(loads(dictionary(100))))) == 98


@st.composite
def posets(draw):
    """For each type, its supertypes among the earlier ones."""
    size = draw(st.integers(2, 14))
    return [set()] + [
        draw(st.sets(st.integers(0, n - 1), min_size=1, max_size=3)) for n in range(1, size)
    ]


@pytest.mark.filterwarnings("ignore:.*the query is inconsistent")
@settings(max_examples=40)
@given(posets(), st.data())
def test_each_leaf_under_a_meet_is_found_once(parents, data):
    ancestors = []
    for number, above in enumerate(parents):
        ancestors.append({number}.union(*(ancestors[parent] for parent in above)))
    leaves = set(range(len(parents))).difference(*parents)
    colours = {leaf: data.draw(st.sampled_from(["red", "blue", "T"])) for leaf in sorted(leaves)}
    one, other = data.draw(st.tuples(*[st.integers(0, len(parents) - 1)] * 2))
    text = "t0[name: T, colour: T, extra: T]."
    text += "".join(f"t{n} < t{parent}." for n, above in enumerate(parents) for parent in above)
    text += "".join(f"t{n}[name: n{n}, colour: {colour}]." for n, colour in colours.items())
    expected = [
        f"n{leaf}" for leaf in leaves if {one, other} <= ancestors[leaf] and colours[leaf] != "blue"
    ]
    found = answers(text, f"t{one} & t{other} & [colour: red, extra: x]", "name")
    assert sorted(found) == sorted(expected)
