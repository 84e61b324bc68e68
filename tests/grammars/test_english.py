"""The bundled English grammar: its judgements, its ambiguities and its semantics."""

from itertools import combinations

import pytest
from delphin import mrs
from delphin.codecs import simplemrs

from workbench import check_grammar, load_grammar
from workbench.api.suites import read_suite
from workbench.files import resource_folder

SUITE = read_suite(resource_folder("grammars") / "english" / "test.items")
GOOD = [item.text for item in SUITE if item.is_grammatical]
BAD = [item.text for item in SUITE if not item.is_grammatical]

# Every other good sentence of the suite has one reading.
AMBIGUOUS = {
    "Kim saw the dog in the park.": 2,
    "Kim saw the dog in the park with the telescope.": 5,
    "Kim and Sandy and Lee sleep.": 2,
}
MISSPELT = {"babys", "cryed", "plaied", "foxs", "eated", "bakeing", "stoped", "willn't"}


@pytest.fixture(scope="module")
def english():
    grammar = load_grammar("english")
    yield grammar
    grammar.close()


def meanings(grammar, sentence):
    return [simplemrs.decode(reading.mrs) for reading in grammar.parse(sentence).readings]


def meaning(grammar, sentence):
    (only,) = meanings(grammar, sentence)
    return only


def name_of(relation):
    """`Kim` for a name, `eat` for `_eat_v_1`."""
    return relation.carg or relation.predicate.strip("_").split("_")[0]


def facts(semantics):
    """Each relation that has arguments, as `eat(Kim, cookie)`; `_` is an unspoken argument."""
    relations = [relation for relation in semantics.rels if not relation.is_quantifier()]
    names = {relation.iv: name_of(relation) for relation in relations}
    # Of the relations that share a label, the head's is the one that is no modifier.
    for relation in relations:
        if not relation.predicate.endswith(("_p", "_a_1")):
            names[relation.label] = name_of(relation)
    names |= {qeq.hi: names.get(qeq.lo) for qeq in semantics.hcons}
    found = set()
    for relation in relations:
        roles = [role for role in ("ARG1", "ARG2", "ARG3") if role in relation.args]
        if arguments := [names.get(relation.args[role], "_") for role in roles]:
            found.add(f"{name_of(relation)}({', '.join(arguments)})")
    return found


def test_the_grammar_has_no_faults():
    assert check_grammar("english") == []


def test_good_sentences_have_exactly_their_readings(english):
    counts = {sentence: english.parse(sentence).count for sentence in GOOD}
    assert {sentence: count for sentence, count in counts.items() if count != 1} == AMBIGUOUS


def test_bad_sentences_fail_in_the_syntax_unless_they_are_misspelt(english):
    parses = [english.parse(sentence) for sentence in BAD]
    assert [parse.text for parse in parses if parse.count != 0] == []
    assert {parse.error.split()[-1] for parse in parses if parse.error} == MISSPELT


def test_every_meaning_is_well_formed_and_unlike_the_others(english):
    for sentence in GOOD:
        found = meanings(english, sentence)
        assert found and all(map(mrs.is_well_formed, found)), sentence
        assert not any(mrs.is_isomorphic(*pair) for pair in combinations(found, 2)), sentence


def test_the_suite_uses_every_rule(english):
    used = {
        node.name
        for sentence in GOOD
        for reading in english.parse(sentence).readings
        for node in reading.derivation.walk()
    }
    rules = {rule.name for rule in english.text.definitions if rule.role.endswith("rule")}
    assert {"subject-head", "plural-noun"} <= rules <= used


def test_every_node_has_a_label(english):
    trees = [reading.tree for sentence in GOOD for reading in english.parse(sentence).readings]
    assert [node.name for tree in trees for node in tree.walk() if node.label == node.name] == []


@pytest.mark.parametrize(("phrases", "catalan"), list(enumerate([1, 2, 5, 14, 42, 132])))
@pytest.mark.parametrize("start", ["Kim saw the dog", "Has Kim not been chasing the big old dog"])
def test_attachments_are_counted_by_the_catalan_numbers(english, start, phrases, catalan):
    assert english.parse(start + " in the park" * phrases, max_results=0).count == catalan


def test_each_attachment_is_a_different_meaning(english):
    found = meanings(english, "Kim saw the dog in the park with the telescope")
    assert {frozenset(facts(each) - {"see(Kim, dog)"}) for each in found} == {
        frozenset({f"in({first}, park)", f"with({second}, telescope)"})
        for first, second in [
            ("see", "see"),
            ("see", "park"),
            ("dog", "see"),
            ("dog", "dog"),
            ("dog", "park"),
        ]
    }


def test_a_whole_mrs(english):
    expected = simplemrs.decode("""
        [ TOP: h0 INDEX: e2 [ e SF: prop TENSE: past PERF: - PROG: - ]
          RELS: < [ proper_q LBL: h3 ARG0: x4 [ x PERS: 3 NUM: sg ] RSTR: h5 BODY: h6 ]
                  [ named LBL: h7 ARG0: x4 CARG: "Kim" ]
                  [ _eat_v_1 LBL: h1 ARG0: e2 ARG1: x4 ARG2: x8 [ x PERS: 3 NUM: sg GEND: n ] ]
                  [ _every_q LBL: h9 ARG0: x8 RSTR: h10 BODY: h11 ]
                  [ _cookie_n_1 LBL: h12 ARG0: x8 ] >
          HCONS: < h0 qeq h1 h5 qeq h7 h10 qeq h12 > ]""")
    assert mrs.is_isomorphic(meaning(english, "Kim ate every cookie"), expected)


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("Kim seems to sleep", {"seem(sleep)", "sleep(Kim)"}),
        ("Kim tries to sleep", {"try(Kim, sleep)", "sleep(Kim)"}),
        ("Kim expects Sandy to sleep", {"expect(Kim, sleep)", "sleep(Sandy)"}),
        ("Kim persuades Sandy to sleep", {"persuade(Kim, Sandy, sleep)", "sleep(Sandy)"}),
        ("The cookie was eaten", {"eat(_, cookie)"}),
        ("Kim cannot swim", {"neg(can)", "can(swim)", "swim(Kim)"}),
        ("Kim must not swim", {"must(neg)", "neg(swim)", "swim(Kim)"}),
        ("Which cake does Kim think Sandy ate", {"think(Kim, eat)", "eat(Sandy, cake)"}),
        ("Which dog does Kim think barked", {"think(Kim, bark)", "bark(dog)"}),
        ("The cat the dog chased slept", {"chase(dog, cat)", "sleep(cat)"}),
        ("Kim likes the park in which Lee ran", {"like(Kim, park)", "run(Lee)", "in(run, park)"}),
        ("Kim and Sandy sleep", {"and(Kim, Sandy)", "sleep(and)"}),
        ("Kim sang or danced", {"or(sing, dance)", "sing(Kim)", "dance(Kim)"}),
        (
            "Which cake did Kim buy and take",
            {"and(buy, take)", "buy(Kim, cake)", "take(Kim, cake)"},
        ),
        ("Kim is a linguist", {"be(Kim, linguist)"}),
        ("My dog is happy", {"poss(dog, pron)", "happy(dog)"}),
    ],
)
def test_who_does_what(english, sentence, expected):
    assert facts(meaning(english, sentence)) == expected


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        ("Kim ate the cookie", "The cookie was eaten by Kim", True),
        ("Kim gave Sandy a book", "A book was given to Sandy by Kim", True),
        ("Kim did not sleep", "Kim didn't sleep", True),
        ("The cake that Kim ate was big", "The cake Kim ate was big", True),
        ("Who does Kim rely on", "On whom does Kim rely", True),
        ("Kim chased Sandy", "Kim was chased by Sandy", False),
        # A passive in the complement keeps the meaning under raising, but not under control.
        ("Kim seems to like Lee", "Lee seems to be liked by Kim", True),
        ("Kim tries to like Lee", "Lee tries to be liked by Kim", False),
        ("Pat expects Kim to see Lee", "Pat expects Lee to be seen by Kim", True),
        ("Pat persuades Kim to see Lee", "Pat persuades Lee to be seen by Kim", False),
    ],
)
def test_paraphrases(english, one, other, is_same):
    assert mrs.is_isomorphic(meaning(english, one), meaning(english, other)) == is_same


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("Kim sleeps", "prop pres - -"),
        ("Did Kim sleep", "ques past - -"),
        ("Who is sleeping", "ques pres - +"),
        ("Kim had slept", "prop past + -"),
        ("Kim will have been sleeping", "prop fut + +"),
    ],
)
def test_force_tense_and_aspect(english, sentence, expected):
    semantics = meaning(english, sentence)
    properties = semantics.properties(semantics.index)
    assert [properties[name] for name in ("SF", "TENSE", "PERF", "PROG")] == expected.split()


@pytest.mark.parametrize(
    "text", ["KIM ISN\u2019T HAPPY!", "kim isn't happy", " Kim isn't happy ?! "]
)
def test_capitals_and_punctuation_do_not_matter(english, text):
    assert english.parse(text).count == 1
