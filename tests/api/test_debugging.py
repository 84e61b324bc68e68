import pytest
from faulty_grammars import blamed, write_fcfg_grammar, write_tdl_grammar

from workbench import WorkbenchError, equal, load_grammar
from workbench.api import debugging
from workbench.views import explanations
from workbench.views.style import Style


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_tdl_grammar(tmp_path_factory.mktemp("debugging"))


@pytest.fixture(scope="module")
def tdl(folder):
    return load_grammar(folder)


def edge(parse, name, start):
    """The number of the edge that a rule or an entry makes at a position."""
    return next(e.number for e in parse.chart() if (e.expansions[0].name, e.start) == (name, start))


def test_apply_gives_the_mother_that_the_parser_built(bridge, folder):
    parse = load_grammar(folder).parse("she barks")
    attempt = debugging.apply(
        parse, "SPR-HEAD", [edge(parse, "she", 0), edge(parse, "present-sg", 1)]
    )
    assert attempt.edge == edge(parse, "spr-head", 0)
    assert attempt.mother["HEAD"].type == "verb"
    assert not debugging.apply(parse, "root", [attempt.edge]).clashes


def test_apply_gives_every_clash_and_a_shared_one_once(tdl):
    parse = tdl.parse("her bark")
    attempt = debugging.apply(
        parse, "spr-head", [edge(parse, "her", 0), edge(parse, "present-pl", 1)]
    )
    assert attempt.mother is None
    values = sorted((clash.wanted.text, clash.found.text) for clash in attempt.clashes)
    assert values == [("acc", "nom"), ("sg", "pl")]
    assert "fails with 2 clashes" in explanations.draw_attempt(attempt, Style())


@pytest.mark.parametrize(
    ("rule", "edges", "message"),
    [
        ("spr-haed", [1, 2], "did you mean spr-head"),
        ("spr-head", [1], "takes 2 edges, not 1"),
        ("gap", [99], "no edge #99"),
    ],
)
def test_apply_refuses_bad_input(tdl, rule, edges, message):
    with pytest.raises(WorkbenchError, match=message):
        debugging.apply(tdl.parse("she barks"), rule, edges)


def test_origin_follows_sharing_and_inheritance(tdl):
    parse = tdl.parse("this dog")
    phrase = edge(parse, "spr-head", 0)
    text, origins = blamed(debugging.origin(parse, phrase, "head.index"))
    assert (text, sorted(origins)) == ("sg", [("singular", "singular"), ("this", "this")])
    assert blamed(debugging.origin(parse, phrase, "DONE")) == ("+", [("phrase", "spr-head")])
    with pytest.raises(WorkbenchError, match="HEAD has no feature NUN"):
        debugging.origin(parse, phrase, "HEAD.NUN")


def test_origin_names_what_brought_in_a_type_below_the_top(tdl):
    parse = tdl.parse("dog")
    value = debugging.origin(parse, edge(parse, "dog", 0), "HEAD.CASE")
    (origin,) = value.origins
    assert [each.name for each in (origin.definition, *origin.via)] == [
        "noun",
        "common-noun",
        "dog",
    ]
    assert "through entry dog" in explanations.draw_origin(value, Style())


def test_a_trace_of_one_rule_succeeds_just_where_the_parser_did(tdl, folder):
    fcfg = load_grammar(write_fcfg_grammar(folder))
    for grammar, sentence in (tdl, "these dogs see her"), (fcfg, "she gives her dogs"):
        applied = debugging.trace(grammar, sentence)
        for rule in {attempt.rule.name for attempt in applied}:
            attempts = debugging.trace(grammar, sentence, rule)
            built = {attempt.edge for attempt in applied if attempt.rule.name == rule}
            assert {attempt.edge for attempt in attempts if not attempt.clashes} == built
    failures = debugging.trace(tdl, "her barks", "spr-head")
    assert "CASE: acc against nom" in explanations.draw_trace(failures, Style())


def test_profile_counts_the_same_after_the_sentence_was_parsed(tdl):
    first, second = (
        {cost.rule: cost[1:4] for cost in debugging.profile(tdl, "she sees her")} for _ in range(2)
    )
    assert first == second
    unifications, failures, edges = first["head-comp"]
    assert edges == 1
    assert unifications - failures >= 2


def test_a_term_shows_slots_sharing_and_attributed_variables(tdl):
    term = debugging.type_term(tdl, "pronoun")
    assert "node(pronoun, _" in term
    assert term.count("N1") == 2
    assert "/* FIRST */ node('she', _)" in debugging.instance_term(tdl, "she")
    assert debugging.type_term(tdl, "number").endswith("_{number}\n")
    parse = tdl.parse("she barks")
    assert "ARGS" not in debugging.edge_term(parse, edge(parse, "spr-head", 0))


def test_expand_infers_types_and_brings_their_constraints(tdl):
    structure = debugging.expand(tdl, "pronoun & [ HEAD.NUM sg ]")
    assert structure["HEAD.INDEX"].type == "sg"
    assert debugging.expand(tdl, "[ CASE nom ]").type == "noun"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pronoun & [ HEAD [ NUM sg, INDEX pl ] ]", "at HEAD.INDEX: sg clashes with pl"),
        ("[ HEAD nuon ]", "did you mean noun"),
        ("[ HAED noun ]", "undefined feature HAED"),
        ("#a & [ REST #a ]", "cyclic"),
    ],
)
def test_expand_refuses_bad_descriptions(tdl, text, message):
    with pytest.raises(WorkbenchError, match=message):
        debugging.expand(tdl, text)


def test_unify_keeps_sharing_and_reports_clashes(tdl):
    she, her = tdl.instance_structure("she"), tdl.instance_structure("her")
    assert equal(debugging.unify(tdl, she, tdl.type_structure("pronoun")), she)
    (clash,) = debugging.unify(tdl, she["HEAD"], her["HEAD"])
    assert explanations.draw_clashes([clash], Style()) == "CASE: nom against acc\n"


def test_analyses_tell_which_rules_apply(tdl):
    assert [each[1:] for each in debugging.analyses(tdl, "Dogs")] == [
        ("dog", ("plural",), True),
        ("dog", ("present-sg",), False),
    ]
    assert debugging.analyses(tdl, "cats") == []
