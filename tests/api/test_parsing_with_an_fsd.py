"""An FSD's ranges and constraints prune a grammar's edges."""

import pytest
from building import ANY, NONE, alt, cond, declare, fs, no, set_of, sharing, system, whole

from workbench.api.grammar import load_grammar
from workbench.errors import WorkbenchError, WorkbenchWarning
from workbench.files import resource_folder
from workbench.formats.suites import read_text_suite
from workbench.formats.tei.writer import write_declarations

pytestmark = pytest.mark.usefixtures("bridge")

GPSG = resource_folder("grammars") / "gpsg"
SUITE = read_text_suite(GPSG / "suite.txt")

FCFG = """
% start S[TOP=+]
S[TOP=?t] -> A[X=?x, TOP=?t] B[X=?x]
S[TOP=?t] -> S[TOP=?t] S
A[KIND=a] -> 'a'
A[KIND=e, N=7] -> 'e'
B[X=1] -> 'one'
B[X=2] -> 'two'
B -> 'any'
""".replace("TOP=+", "+TOP")
SENTENCES = ["a one", "a two", "a any", "e one", "e two"]


def test_the_restrictions_of_gpsg_decide_its_suite():
    free = load_grammar("gpsg")
    restricted = load_grammar("gpsg", fsd=GPSG / "restrictions.xml")
    assert [item.text for item in SUITE if not free.parse(item.text).count] == []
    counts = {item.text: restricted.parse(item.text).count for item in SUITE}
    assert counts == {item.text: int(item.is_grammatical) for item in SUITE}


def test_a_consequent_shows_in_the_reading_and_pruned_edges_are_not_in_the_chart():
    grammar = load_grammar("gpsg", fsd=GPSG / "restrictions.xml")
    [reading] = grammar.parse("the sheep sleeps").readings
    assert reading.structure["HEAD.AGR.NUMBER"].type == "singular"
    assert "NP" not in {edge.label for edge in grammar.parse("dog").chart()}


@pytest.fixture
def load(tmp_path):
    def load(*types, grammar=tmp_path / "g.fcfg"):
        (tmp_path / "g.fcfg").write_text(FCFG)
        (tmp_path / "fsd.xml").write_text(write_declarations(system(*types)))
        return load_grammar(grammar, fsd=tmp_path / "fsd.xml")

    return load


@pytest.mark.parametrize(
    ("declaration", "rejected"),
    [
        # X comes from the sister, and the mother doesn't have it.
        (declare("A", "", cond(fs(X=1), fs(KIND="e"))), ["a one"]),
        (declare("A", "", cond(fs(KIND="a"), fs(X=2))), ["a one"]),
        (declare("A", "", cond(fs(KIND="a"), fs(X=no(2)))), ["a two"]),
        (declare("A", "", cond(fs(X=ANY), fs(N=NONE))), ["e one", "e two"]),
        # TOP comes from the start category.
        (declare("A", "", cond(fs(TOP=True, X=2), fs(KIND="a"))), ["e two"]),
        # No production has NEW.
        (declare("A", "", cond(fs(X=1), fs(NEW=1)), cond(fs(NEW=1), fs(N=8))), ["e one"]),
        (declare("A", "", cond(fs(), sharing(lambda x: fs(X=x, N=x)))), ["e one", "e two"]),
        (declare("A", "", cond(fs(), alt(fs(X=1), fs(KIND="e")))), ["a two"]),
        (declare("B", X=whole(2, 5)), ["a one", "e one"]),
    ],
)
def test_constraints_on_an_fcfg(load, declaration, rejected):
    grammar = load(declaration)
    assert [text for text in SENTENCES if not grammar.parse(text).count] == rejected


def test_waiting_constraints_leave_ambiguity_packed(load):
    grammar = load(declare("A", "", cond(fs(X=1), fs(KIND="e"))))
    parse = grammar.parse("a any " * 12, max_results=0, max_edges=2000)
    assert parse.count == 58786


def test_a_type_that_is_no_category_holds_of_all(load):
    with pytest.warns(WorkbenchWarning, match="holds of every category"):
        grammar = load(declare("category", X=1))
    assert [text for text in SENTENCES if not grammar.parse(text).count] == ["a two", "e two"]


@pytest.mark.parametrize(
    ("declaration", "message"),
    [
        (declare("verb", VFROM="finite"), "no feature VFROM; did you mean VFORM"),
        (declare("verb", "", cond(fs(), fs(AUX=set_of()))), "no sets"),
    ],
)
def test_what_a_grammar_lacks_is_refused_by_name(load, declaration, message):
    with pytest.raises(WorkbenchError, match=message) as error:
        load(declaration, grammar="gpsg")
    assert error.value.source.line
