"""The bundled TFS networks."""

import pytest
from tfs_networks import answers

from workbench.api.networks import bundled_networks, load_network
from workbench.formats.tfs.writer import write_tfs
from workbench.model.subsumption import equal


@pytest.fixture(scope="module")
def hpsg():
    return load_network("hpsg")


@pytest.fixture(scope="module")
def transfer():
    return load_network("transfer")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", bundled_networks())
def test_each_loads_without_warnings_and_answers_its_queries(name):
    net = load_network(name)
    assert net.queries
    assert all(list(net.solve(query)) for query in net.queries)


@pytest.mark.parametrize(
    ("query", "path", "expected"),
    [
        ("APPEND[2: <c>, 3: <a b c>]", "1", ["<a b>"]),
        ("MEMBER[list: <a b c>]", "item", ["a", "b", "c"]),
        ("MEMBER[item: d, list: <a b c>]", "item", []),
        ("REVERSE[forwards: <a b c>]", "backwards", ["<c b a>"]),
        ("REVERSE[backwards: <a b c>]", "forwards", ["<c b a>"]),
    ],
)
def test_lists(query, path, expected):
    assert answers(load_network("lists"), query, path) == expected


def test_parsing_and_generation_give_the_same_structure(hpsg, bridge):
    (parsed,), (generated,) = (list(hpsg.solve(query)) for query in hpsg.queries)
    assert equal(parsed, generated)
    assert [parsed.type, parsed["dtrs.head-dtr"].type] == ["IDP1", "IDP2"]
    assert parsed["sem"] is parsed["dtrs.head-dtr.dtrs.head-dtr.sem"]


@pytest.mark.parametrize(
    "words", ["Sandy slept", "a student saw Kim", "every student gave Sandy a cookie"]
)
def test_a_meaning_generates_its_sentence(hpsg, words):
    (parsed,) = hpsg.solve(f"PHRASE[phon: <{words}>]")
    assert answers(hpsg, f"SENTENCE[sem: {write_tfs(parsed['sem'])}]", "phon") == [f"<{words}>"]


@pytest.mark.parametrize("words", ["Kim ate", "Kim slept Sandy", "Kim ate cookie", "slept Kim"])
def test_what_is_no_sentence(hpsg, words):
    assert answers(hpsg, f"SENTENCE[phon: <{words}>]") == []


@pytest.mark.parametrize(
    ("english", "french"),
    [
        ("a student falls", "un étudiant tombe"),
        ("an apple fell", "une pomme tomba"),
        ("the student eats apples", "l' étudiant mange des pommes"),
        ("the cats ate the apple", "les chats mangèrent la pomme"),
    ],
)
def test_translation_both_ways(transfer, english, french):
    assert answers(transfer, f"TRANSLATION[english: <{english}>]", "french") == [f"<{french}>"]
    assert answers(transfer, f"TRANSLATION[french: <{french}>]", "english") == [f"<{english}>"]


@pytest.mark.parametrize(
    "given", ["english: <a student fall>", "english: <a apple falls>", "french: <un pomme tombe>"]
)
def test_each_language_keeps_its_own_rules(transfer, given):
    assert answers(transfer, f"TRANSLATION[{given}]") == []


def test_the_contrastive_rules_work_alone(transfer):
    query = "TAU[eng: [pred: FALL, tense: E-PRES, subj: [pred: STUDENT, spec: [pred: A]]]]"
    assert [solution.type for solution in transfer.solve(query)] == ["TAU-LEX-FALL"]
    assert answers(transfer, query, "fr.subj.spec") == ["SPECIFIER[pred: UN, num: T]"]
