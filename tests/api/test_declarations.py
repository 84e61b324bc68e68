"""Unifying, validating and interpreting under a feature system declaration."""

import random

import pytest
from building import (
    ANY,
    DEFAULT,
    NONE,
    alt,
    bicond,
    chain,
    cond,
    declare,
    feature,
    fs,
    no,
    set_of,
    sharing,
    system,
    whole,
)

from workbench.api.structures import equal, generalize, subsumes, unify
from workbench.api.validation import interpret, validate
from workbench.compiler.screening import Screen
from workbench.errors import LimitError, WorkbenchError, WorkbenchWarning
from workbench.model.documents import Document, Entry
from workbench.model.one_line import one_line
from workbench.model.values import String
from workbench.model.violations import UnificationError

pytestmark = pytest.mark.usefixtures("bridge")


def boolean():
    return alt(True, False)


FSD = system(
    declare("agreeing", number=alt("sg", "pl"), person=whole(1, 3)),
    declare("cased", case=alt("nom", "gen", "dat")),
    declare("noun", "agreeing cased", gender=feature(alt("m", "f", "n"), default="n")),
    declare("adjective", "agreeing cased", degree=alt("plain", "higher")),
    declare("name", "noun", number="sg", spelling=feature(no(String("")), optional=False)),
    declare(
        "clause",
        "",
        cond(fs(inv=True), fs(aux=True, form="fin")),
        cond(fs(aux=True), fs(subject=fs(case="nom"))),
        bicond(fs(wh=True), fs(mood="ask")),
        cond(fs(mood="ask"), fs(inv=True)),
        comp=feature(alt("for", "that"), default="for", when=fs(form="inf", inv=False)),
        inv=feature(boolean(), default=False),
        aux=boolean(),
        wh=boolean(),
        form=alt("fin", "inf"),
        mood=alt("ask", "tell"),
        subject=fs("noun"),
        tags=alt("x", "y"),
    ),
)


def errors(structure, fsd=FSD):
    return [v.describe() for v in validate(structure, fsd=fsd) if v.severity == "error"]


@pytest.mark.parametrize(
    ("structure", "extension"),
    [
        (fs("noun"), "noun[gender: n]"),
        (fs("noun", gender=DEFAULT), "noun[gender: n]"),
        (fs("noun", gender=ANY), "noun[gender: (m | f | n)]"),
        (fs("noun", gender=no(DEFAULT)), "noun[gender: (m | f)]"),
        (fs("noun", gender=alt("m", DEFAULT)), "noun[gender: (m | n)]"),
        (fs("noun", gender=NONE), "noun[gender: no value]"),
        (fs("cased", case=DEFAULT), "cased[]"),
        (fs("agreeing", person=no(2)), "agreeing[person: (1 | 3)]"),
        (fs("cased", case=alt("nom", "voc")), "cased[case: nom]"),
        (fs("name", gender="f"), 'name[gender: f, spelling: not ""]'),
        (fs("clause", form="inf"), "clause[form: inf, comp: for, inv: -]"),
        (fs("clause", tags=set_of("x", no("x"))), "clause[tags: {x, y}, inv: -]"),
        (
            fs("clause", wh=True),
            "clause[wh: +, inv: +, aux: +, form: fin, mood: ask,"
            " subject: noun[case: nom, gender: n]]",
        ),
        (
            fs("clause", subject=alt(fs(gender="m"), fs(number="pl"), fs(case="voc"))),
            "clause[subject: (noun[gender: m] | noun[gender: n, number: pl]), inv: -]",
        ),
        (fs(list=[fs("noun")]), "[list: <noun[gender: n]>]"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_most_general_valid_extension(structure, extension):
    result = interpret(structure, fsd=FSD)
    assert one_line(result) == extension
    assert errors(structure) == errors(result) == []
    assert equal(interpret(result, fsd=FSD), result)


@pytest.mark.parametrize(
    ("structure", "fault"),
    [
        (fs("noun", case="voc"), "at case: voc is outside the range of case in cased"),
        (fs("noun", person=1.5), "at person: 1.5 is outside the range of person in agreeing"),
        (fs("name", number="pl"), "at number: pl is outside the range of number in name"),
        (fs("name", spelling=NONE), "at spelling: spelling is obligatory for name"),
        (fs("noun", cse="nom"), "at cse: cse is not declared for noun; did you mean case?"),
        (fs("noun", spelling=String("x")), "only for its subtype name"),
        (fs(a=fs("nown")), "at a: the type nown is not declared; did you mean noun?"),
        (fs("clause", subject="x"), "at subject: x is outside the range of subject"),
        (fs("clause", subject=fs(degree="plain")), "at subject.degree: degree is not declared"),
        (fs("clause", tags=[["x"]]), "at tags.1: <x> is outside"),
        (fs("clause", tags=["x", "z"]), "at tags.2: z is outside"),
        (fs("clause", wh=False, mood="ask"), "at wh: - clashes with +, which is required by"),
        (fs("clause", wh=True, subject=fs(case="gen")), "at subject.case: gen clashes with nom"),
        (fs("clause", subject=alt(fs(case="voc"), fs(tense="past"))), "at subject"),
        (sharing(lambda x: fs("noun", case=x, number=x)), "is outside the range of"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_fault(structure, fault):
    [found] = errors(structure)
    assert fault in found
    with pytest.raises(UnificationError):
        interpret(structure, fsd=FSD)


def test_all_faults_of_a_structure_are_listed():
    structure = fs("clause", inv=True, aux=False, form="inf", mood="x", y=1, subject=fs(case=2))
    paths = {violation.path for violation in validate(structure, fsd=FSD)}
    assert paths == {("aux",), ("form",), ("mood",), ("y",), ("subject", "case")}


def test_unify_enforces_but_supplies_only_the_defaults_that_are_named():
    assert one_line(unify(fs("noun"), fs(case=no("gen")), fsd=FSD)) == "noun[case: (nom | dat)]"
    assert one_line(unify(fs("name"), fs(gender=DEFAULT), fsd=FSD)) == "name[gender: n]"
    assert unify(fs("clause", wh=ANY), fs(wh=no(False)), fsd=FSD)["subject.case"].name == "nom"
    with pytest.raises(UnificationError):
        unify(fs("noun", gender=DEFAULT), fs(gender="f"), fsd=FSD)


def test_a_condition_waits_until_it_is_decided():
    undecided = unify(fs("clause", inv=boolean()), fs(form="inf"), fsd=FSD)
    assert undecided.get("aux") is None
    with pytest.raises(UnificationError):
        unify(undecided, fs(inv=True), fsd=FSD)


def test_one_of_the_constants_that_a_condition_waits_for_must_do():
    rules = [cond(fs(a=name), fs(b=name)) for name in "xy"]
    fsd = system(declare("t", "", *rules, a=ANY, b=feature(default="z")))
    assert errors(fs("t", a=alt("x", "y")), fsd) == []
    assert errors(fs("t", a=alt("x", "y", "z"), b="z"), fsd) == []
    assert "at a: none of the alternatives" in errors(fs("t", a=alt("x", "y"), b="z"), fsd)[0]


def test_types_with_two_greatest_common_subtypes_meet_in_either():
    assert equal(unify(fs("agreeing"), fs("cased"), fsd=FSD), alt(fs("noun"), fs("adjective")))
    met = unify(fs("agreeing"), fs("cased", degree="plain"), fsd=FSD)
    assert one_line(met) == "adjective[degree: plain]"


def test_subsumption_draws_on_the_declarations_even_for_invalid_structures():
    assert subsumes(fs(aux=True), fs("clause", inv=True), fsd=FSD)
    assert equal(fs("name"), fs("name", spelling=ANY), fsd=FSD)
    assert equal(fs("noun", gender=DEFAULT), fs("noun", gender="n"), fsd=FSD)
    assert not subsumes(fs("noun", gender="n"), fs("noun"), fsd=FSD)
    assert subsumes(fs("cased"), fs("noun", case="voc"), fsd=FSD)


@pytest.mark.parametrize("optional", [False, True])
def test_a_negated_structure_is_the_alternation_of_the_ways_to_differ(optional):
    person, number = (
        feature(whole(1, 3), optional=optional),
        feature(alt("sg", "pl"), optional=optional),
    )
    fsd = system(declare("agr", p=person, n=number), declare("verb", agr=fs("agr")))
    none = [NONE] * optional
    spelled = alt(fs("agr", p=alt(1, 2, *none)), fs("agr", n=alt("pl", *none)))
    negated = fs("verb", agr=no(fs("agr", p=3, n="sg")))
    assert equal(negated, fs("verb", agr=spelled), fsd=fsd)
    assert not subsumes(fs(agr=spelled.options[0]), negated, fsd=fsd)


def test_generalization_has_only_declared_types():
    assert generalize(fs("name"), fs("noun", case="nom"), fsd=FSD).type == "noun"
    assert generalize(fs("name"), fs("adjective"), fsd=FSD).type in ("agreeing", "cased")
    assert generalize(fs("name"), fs("clause"), fsd=FSD).type is None


def test_false_outside_a_range_means_absent_and_undeclared_features_are_usable():
    fsd = system(
        declare(
            "category",
            "",
            cond(fs(bar=1), fs(subcat=False)),
            conj=feature(alt("and", "or"), default=False),
            subcat=whole(1, 9),
        )
    )
    with pytest.warns(WorkbenchWarning) as warnings:
        assert one_line(interpret(fs("category", bar=1), fsd=fsd)) == "category[bar: 1]"
    assert len(warnings) == 3
    assert errors(fs("category", bar=1, subcat=2), fsd)
    assert errors(fs("category", conj=False), fsd)


def test_a_default_outside_its_range_leaves_no_valid_extension():
    fsd = system(declare("t", a=feature("x", default="y")))
    assert errors(fs("t", a="x"), fsd) == []
    assert "comes from a default" in errors(fs("t"), fsd)[0]
    assert "lies outside the range" in validate(fs("t", a="x"), fsd=fsd)[0].message


def test_a_subtypes_default_replaces_the_inherited_one():
    fsd = system(declare("t", a=feature(default=1)), declare("u", "t", a=feature(default=2)))
    assert one_line(interpret(fs("u"), fsd=fsd)) == "u[a: 2]"


def test_a_default_waits_for_the_defaults_that_may_decide_it():
    rule = cond(fs(b="x"), fs(a="z"))
    fsd = system(declare("t", "", rule, a=feature(default="y"), b=feature(default="x")))
    assert equal(interpret(fs("t"), fsd=fsd), fs("t", a="z", b="x"))


@pytest.mark.parametrize(
    ("types", "fault"),
    [
        ([declare("a", "bse"), declare("base")], "base type bse of a is not declared; did you"),
        ([declare("a", "b"), declare("b", "a")], "inherits from itself"),
        ([declare("a", f="x"), declare("b", f="y"), declare("c", "a b")], "contradict each other"),
    ],
)
def test_faults_of_the_declarations(types, fault):
    [found] = errors(Document(), system(*types))
    assert fault in found


def test_contradictory_ranges_forbid_a_feature_or_if_it_is_obligatory_the_type():
    optional = system(declare("a", f="x"), declare("b", "a", f="y"))
    assert errors(fs("b"), optional) == []
    assert errors(fs("b", f="y"), optional)
    obligatory = system(declare("a", f=feature("x", optional=False)), declare("b", "a", f="y"))
    with pytest.raises(UnificationError):
        unify(fs("a"), fs("b"), fsd=obligatory)
    assert errors(fs("b"), obligatory)
    assert errors(fs("a"), obligatory) == []


def test_an_unknown_base_type_is_bad_input_for_the_operations():
    with pytest.raises(WorkbenchError, match="base type b"):
        unify(fs(), fs(), fsd=system(declare("a", "b")))


def test_recursive_declarations_end():
    endless = system(declare("cell", rest=feature(fs("cell"), optional=False)))
    assert one_line(interpret(fs("cell"), fsd=endless)) == "cell[rest: cell[]]"
    assert errors(chain(3000, lambda rest: fs("cell", rest=rest), fs("cell")), endless) == []
    runaway = system(declare("cell", "", cond(fs(), fs(rest=ANY)), rest=fs("cell")))
    with pytest.raises(LimitError, match="cell adds structure without end"):
        interpret(fs("cell"), fsd=runaway)


def test_screening_changes_no_verdict(monkeypatch):
    chance = random.Random(0)
    names = ["number", "case", "gender", "inv", "aux", "form", "mood", "tags", "subject", "comp"]
    atoms = ["sg", "pl", "nom", "m", True, False, "fin", "inf", "ask", "x", NONE]

    def structure(depth):
        kind = chance.choice([None, "agreeing", "noun", "name", "clause", "clause"])
        return fs(
            kind,
            **{
                name: structure(depth - 1) if name == "subject" and depth else chance.choice(atoms)
                for name in chance.sample(names, chance.randint(0, 2))
            },
        )

    document = Document([Entry(structure(2)) for _ in range(500)])

    def faults():
        return [violation.path for violation in validate(document, fsd=FSD)]

    screened = faults()
    monkeypatch.setattr(Screen, "reduce", lambda _, root: root)
    assert screened == faults()
    assert 100 < len(screened) < 1000
