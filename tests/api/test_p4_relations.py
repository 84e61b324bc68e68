"""The `rel` attribute and the special values of TEI P4, in the Prolog unifier."""

import pytest
from older_encodings import alt, f, fs, read, sym
from relation_examples import P4_RELATIONS

from workbench.api import structures
from workbench.api.validation import interpret, validate
from workbench.formats.tei.documents import load_text
from workbench.model.violations import UnificationError

DECLARATIONS = f"""<teiFsd2><fsDecl type="noun">
<fDecl name="case"><vRange>{alt(sym("abs", "erg", "dat"))}</vRange>
 <vDefault>{sym("abs")}</vDefault></fDecl>
<fDecl name="marks" org="set"><vRange>{alt(sym("def", "pl"))}</vRange></fDecl>
<fDecl name="pair" org="set"><vRange>{alt(sym("1", "2"))}{alt(sym("sg", "pl"))}</vRange></fDecl>
<fDecl name="length"><vRange><msr value="0" unit="ms" rel="gt"/></vRange></fDecl>
<fDecl name="tense"><vRange><null/></vRange></fDecl>
<fDecl name="voice"><vRange><plus/></vRange></fDecl>
<fsConstraints><cond><fs type="noun"/><then/>
 {fs(f("<any/>", "case"), f("<none/>", "voice"))}</cond></fsConstraints>
</fsDecl></teiFsd2>"""
FSD = load_text(DECLARATIONS, "fsd.xml").declarations


def unifier(one, other):
    try:
        return structures.unify(read(one), read(other))
    except UnificationError:
        return None


def noun(*features):
    return f'<TEI.2><fs type="noun">{"".join(features)}</fs></TEI.2>'


@pytest.mark.parametrize("name", P4_RELATIONS)
def test_a_relation_unifies_with_what_meets_it_and_with_nothing_else(name):
    description, meeting, contradicting = P4_RELATIONS[name]
    for value in meeting:
        for pair in (description, value), (value, description):
            assert structures.equal(unifier(*pair), read(value)), pair
    for value in contradicting:
        assert (unifier(description, value), unifier(value, description)) == (None, None), value


@pytest.mark.parametrize(
    ("one", "other", "meeting", "contradicting"),
    [
        (f('<nbr value="2" rel="gt"/>'), f('<nbr value="4" rel="le"/>'),
         f('<nbr value="4"/>'), f('<nbr value="2"/>')),
        (f('<str rel="sb">ab</str>'), f('<str rel="ns">z</str>'),
         f("<str>cab</str>"), f("<str>abz</str>")),
        (f(sym("x"), org="set", rel="sb"), f(sym("y"), org="set", rel="sb"),
         f(sym("y", "z", "x"), org="set"), f(sym("x"), org="set")),
    ],
)  # fmt: skip
def test_two_relations_both_stay_in_their_unifier(one, other, meeting, contradicting):
    both = unifier(fs(one), fs(other))
    assert structures.subsumes(both, read(fs(meeting)))
    with pytest.raises(UnificationError):
        structures.unify(both, read(fs(contradicting)))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ('<nbr value="2" rel="lt"/>', '<nbr value="2" rel="ge"/>'),
        ('<nbr value="2" rel="gt" type="int"/>', '<nbr value="3" rel="lt"/>'),
        ('<str rel="sb">abc</str>', '<str rel="ns">b</str>'),
        ('<str rel="lt">b</str>', '<str rel="gt">c</str>'),
    ],
)
def test_relations_that_nothing_meets_do_not_unify(one, other):
    assert unifier(fs(f(one)), fs(f(other))) is None


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("<any/>", alt(sym("abs", "erg", "dat"))),
        ("", sym("abs")),
        ("<dft/>", sym("abs")),
        ('<sym value="erg" rel="ne"/>', alt(sym("abs", "dat"))),
    ],
)
def test_special_values_under_declarations(one, other):
    assert structures.equal(read(noun(f(one, "case"))), read(noun(f(other, "case"))), fsd=FSD)


@pytest.mark.parametrize(
    ("feature", "is_valid"),
    [
        (f(sym("pl", "def"), "marks"), True),
        (f("<null/>", "marks"), True),
        (f(sym("pl", "erg"), "marks"), False),
        (f(sym("sg", "2"), "pair"), True),
        (f(sym("1", "2"), "pair"), False),
        (f('<msr value="90" unit="ms"/>', "length"), True),
        (f('<msr value="90" unit="s"/>', "length"), False),
        (f("<none/>", "tense"), True),
        (f(sym("past"), "tense"), False),
        (f("<none/>", "case"), False),
        (f("<uncertain/>", "case"), True),
        (f("<plus/>", "voice"), False),
    ],
)
def test_validation_under_p4_declarations(tmp_path, feature, is_valid):
    (tmp_path / "a.xml").write_text(noun(feature))
    errors = [one for one in validate(tmp_path / "a.xml", fsd=FSD) if one.severity == "error"]
    assert (errors == []) == is_valid


def test_an_empty_feature_is_interpreted_as_its_default(tmp_path):
    (tmp_path / "a.xml").write_text(noun(f(name="case")))
    assert interpret(tmp_path / "a.xml", fsd=FSD).entries[0].structure["case"].name == "abs"


OPTIONAL_CASE = f"""<fsDecl type="noun">
<fDecl name="case" optional="{{}}"><vRange>{alt(sym("abs", "erg", "dat"))}</vRange></fDecl>
<fDecl name="tense"><vRange><null/></vRange></fDecl></fsDecl>"""


@pytest.mark.parametrize(
    ("optional", "one", "other"),
    [
        ("true", f('<sym value="erg" rel="ne"/>', "case"),
         f(alt(sym("abs", "dat"), "<none/>"), "case")),
        ("false", f('<sym value="erg" rel="ne"/>', "case"), f(alt(sym("abs", "dat")), "case")),
        ("true", f("<any/>", "tense"), f("<none/>", "tense")),
    ],
)  # fmt: skip
def test_a_declaration_decides_whether_a_value_may_be_absent(tmp_path, optional, one, other):
    fsd = load_text(OPTIONAL_CASE.format(optional), "fsd.xml").declarations
    (tmp_path / "a.xml").write_text(noun(one))
    (tmp_path / "b.xml").write_text(noun(other))
    assert structures.equal(tmp_path / "a.xml", tmp_path / "b.xml", fsd=fsd)


def test_a_set_that_differs_from_another_is_still_a_set():
    other_set = fs(f(sym("x"), org="set", rel="ne"))
    assert unifier(other_set, fs(f(sym("x", "y"), org="set")))
    assert unifier(other_set, fs(f(sym("x"), org="set"))) is None
    assert unifier(other_set, fs(f(sym("y")))) is None


def test_two_subsets_unify_to_their_union():
    def containing(*names):
        return fs(f(sym(*names), org="set", rel="sb"))

    both = unifier(containing("x"), containing("y"))
    assert structures.equal(both, read(containing("y", "x")))
    assert not structures.subsumes(read(containing("x", "z")), both)


def test_an_obligatory_set_that_is_left_out_has_one_member():
    marks = alt(sym("def", "pl"))
    declaration = f'<fDecl name="a" org="set" optional="false"><vRange>{marks}</vRange></fDecl>'
    fsd = load_text(f'<fsDecl type="noun">{declaration}</fsDecl>', "fsd.xml").declarations
    assert structures.equal(interpret(read(noun()), fsd=fsd), read(noun(f(marks, org="set"))))
