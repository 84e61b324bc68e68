import json
from pathlib import Path

import pytest
from faulty_grammars import TYPES, blamed, line_of, write_fcfg_grammar, write_tdl_grammar
from mutations import outcomes

from workbench import WorkbenchError, export, load_grammar, why
from workbench.files import resource_folder
from workbench.views.style import Style
from workbench.views.terminal import columns

# So much time that no test depends on the machine's speed.
AMPLE = 120


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_tdl_grammar(tmp_path_factory.mktemp("why"))


@pytest.fixture(scope="module")
def tdl(folder):
    return load_grammar(folder)


@pytest.fixture(scope="module")
def fcfg(folder):
    return load_grammar(write_fcfg_grammar(folder))


def explain(grammar, sentence, **options):
    return why(grammar, sentence, seconds=AMPLE, **options)


def first_clash(grammar, sentence):
    (attempt,) = explain(grammar, sentence).near_misses[0].attempts
    (clash,) = attempt.clashes
    return attempt, clash


def test_a_value_shared_by_two_paths_is_one_clash(bridge, folder):
    attempt, clash = first_clash(load_grammar(folder), "these dogs barks")
    assert attempt.rule.name == "spr-head"
    assert [daughter.words for daughter in attempt.daughters] == ["these dogs", "barks"]
    assert (clash.daughter, clash.path[:3]) == (1, ("SPR", "FIRST", "HEAD"))
    assert blamed(clash.found) == ("sg", [("present-sg", "present-sg")])
    assert sorted(blamed(clash.wanted)[1]) == [("plural", "plural"), ("these", "these")]


def test_daughters_have_their_numbers_in_the_chart(tdl):
    attempt, _ = first_clash(tdl, "these dogs barks")
    edges = {edge.number: edge for edge in tdl.parse("these dogs barks").chart()}
    assert [edges[each.edge].expansions[0].name for each in attempt.daughters] == [
        "spr-head",
        "present-sg",
    ]


def test_a_value_is_traced_to_an_addendum(tdl):
    _, clash = first_clash(tdl, "her barks")
    (origin,) = clash.found.origins
    assert origin.definition.role == "addendum"
    assert Path(origin.definition.source.file).name == "types.tdl"
    assert origin.definition.source.line == line_of(TYPES, "finite :+")
    assert (origin.instance.name, origin.words) == ("present-sg", "barks")


def test_the_mother_may_take_either_value(tdl):
    """Only with the determiner's number does the first one go on, and only the noun's the other."""
    for sentence in "these dog bark", "these dog barks":
        attempt, _ = first_clash(tdl, sentence)
        assert [daughter.words for daughter in attempt.daughters] == ["these", "dog"]


def test_a_clash_in_what_the_chart_hides_is_found(tdl):
    attempt, clash = first_clash(tdl, "she relies of her")
    assert (attempt.rule.name, clash.path) == ("head-comp", ("HEAD", "PRED"))
    assert blamed(clash.wanted) == ('"on"', [("rely", "rely")])
    assert blamed(clash.found) == ('"of"', [("of", "of")])


def test_a_root_condition_can_fail_by_a_cycle(tdl):
    attempts = [miss.attempts[0] for miss in explain(tdl, "she sees", count=10).near_misses]
    (clash,) = [each.clashes[0] for each in attempts if each.clashes[0].is_cycle]
    assert clash.path == ("GAP", "LIST")
    assert blamed(clash.found) == ("cons", [("gap", "gap")])


def test_conjuncts_that_differ_in_their_gaps():
    attempt, clash = first_clash(load_grammar("english"), "What did Kim chase the dog and bake")
    assert [each.words for each in attempt.daughters] == ["chase the dog", "and", "bake"]
    assert (clash.path[0], clash.is_cycle) == ("GAP", True)


def test_one_entry_in_two_daughters_of_a_step(fcfg):
    miss = explain(fcfg, "she gives she she").near_misses[0]
    assert [each.clashes[0].daughter for each in miss.attempts] == [1, 2]


def test_a_clash_that_leads_to_no_parse_is_no_near_miss(tdl):
    explanation = explain(tdl, "these dog these dog these dog these dog these dog these", count=10)
    assert explanation.near_misses == ()
    assert "No near miss" in export(explanation, "text")


def test_a_fault_that_occurs_twice_is_one_near_miss(tdl):
    miss = explain(tdl, "these dog saw these dog").near_misses[0]
    assert [(each.rule.name, each.daughters[0].start) for each in miss.attempts] == [
        ("spr-head", 0),
        ("spr-head", 3),
    ]
    assert (miss.derivation.start, miss.derivation.end) == (0, 5)


def test_two_different_faults_are_told_together(tdl):
    (miss,) = explain(tdl, "her saw this dogs").near_misses
    values = [{clash.found.text, clash.wanted.text} for a in miss.attempts for clash in a.clashes]
    assert sorted(map(sorted, values)) == [["acc", "nom"], ["pl", "sg"]]


def test_unknown_words_come_with_the_nearest_entries(tdl):
    explanation = explain(tdl, "thes dgo dgo seed she barks")
    words = {word.form: word for word in explanation.unknown_words}
    assert list(words) == ["thes", "dgo", "seed"]
    assert "these" in words["thes"].nearest
    assert words["dgo"].nearest[0] == "dog"
    assert words["seed"].irregular == ("saw",)
    assert [edges[0].words for edges in explanation.constituents] == ["she barks"]


def test_an_affix_rule_that_does_not_apply_is_named(tdl):
    (word,) = explain(tdl, "this dog doged").blocked_words
    (attempt,) = word.attempts
    assert (word.position, attempt.rule.name, attempt.daughters[0].name) == (2, "past", "dog")
    assert (attempt.clashes[0].found.text, attempt.clashes[0].wanted.text) == ("noun", "verb")


def test_affixes_that_cannot_be_stacked_are_not_an_unknown_word(tdl):
    assert "unknown word" in tdl.parse("she barkeds").error
    explanation = explain(tdl, "she barkeds")
    assert explanation.unknown_words == ()
    (attempt,) = explanation.near_misses[0].attempts
    assert (attempt.rule.name, attempt.clashes[0].path) == ("present-sg", ("DONE",))


@pytest.mark.parametrize(
    ("sentence", "rule", "daughter", "feature"),
    [
        ("dogs barks", "S->NP_VP", 1, "NUM"),
        ("dog barks", "NP->Det_N", 1, "NUM"),
        ("she gives she a dog", "VP->V_NP_NP", 1, "CASE"),
        ("she gives her she", "VP->V_NP_NP", 2, "CASE"),
    ],
)
def test_fcfg_rules_of_any_length(fcfg, sentence, rule, daughter, feature):
    attempt, clash = first_clash(fcfg, sentence)
    assert (attempt.rule.name, clash.daughter, clash.path) == (rule, daughter, (feature,))
    assert all(value.origins[0].definition.source.line for value in (clash.wanted, clash.found))


@pytest.mark.parametrize(
    ("sentence", "text"),
    [
        ("she barks", "The sentence parses: it has 1 reading."),
        ("", "There are no words."),
        ("she " * 501, "The parser stopped: 501 tokens"),
        ("a'b \x1b[31m", '\\x1b[31m" is not in the lexicon'),
    ],
    ids=["parses", "empty", "too long", "odd characters"],
)
def test_odd_sentences(tdl, sentence, text):
    assert text in export(explain(tdl, sentence), "text")


def test_no_definition_is_blamed_for_what_an_fsd_gave():
    fsd = resource_folder("grammars") / "gpsg" / "restrictions.xml"
    _, clash = first_clash(load_grammar("gpsg", fsd=fsd), "sheep sleeps")
    assert blamed(clash.wanted) == ("plural", [])


def test_a_search_without_time_says_so(tdl):
    explanation = why(tdl, "her barks", seconds=1e-9)
    assert not explanation.is_exhaustive
    assert "cut short" in export(explanation, "text")
    with pytest.raises(WorkbenchError, match="seconds"):
        why(tdl, "her barks", seconds=0)


@pytest.mark.parametrize("width", [40, 80])
def test_the_report_keeps_to_the_terminal(tdl, width):
    text = export(explain(tdl, "these dogs barks"), "text", Style(width=width, color=True))
    lines = [line for line in text.split("\n") if "why" not in line]  # the folder is one word
    assert max(map(columns, lines)) <= width
    assert width < 80 or len(lines) <= 24


def test_the_command_writes_json(run_cli, folder):
    finished = run_cli("why", folder, "her barks", "--format", "json", "--max-results", "1")
    record = json.loads(finished.stdout)
    (miss,) = record["near_misses"]
    (clash,) = miss["attempts"][0]["clashes"]
    assert (finished.returncode, record["readings"], clash["path"][-1]) == (0, 0, "CASE")
    assert clash["found"]["origins"][0]["line"] == line_of(TYPES, "finite :+")
    assert "spr-head" in miss["derivation"]


def test_changed_values_are_found(bridge, folder):
    sentences = {
        folder: ["she relies on her", "these dogs bark", "this dog saw her", "she sees this dog"],
        write_fcfg_grammar(folder): ["dogs bark", "she gives her a dog", "a dog barks"],
    }
    found = [
        outcome
        for place, good in sentences.items()
        for outcome in outcomes(load_grammar(place), good, count=10, seed=1, seconds=AMPLE)
    ]
    missed = [str(outcome) for outcome in found if outcome.rank() is None]
    assert len(found) == 20
    assert len(missed) <= 2, missed
