import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.compiler.morphology import Morphology, stem_key
from workbench.errors import LimitError
from workbench.model.grammar import Affix, IrregularForm, Settings

AFFIXES = {
    "past": Affix("suffix", (("*", "ed"), ("e", "ed"), ("!v!c", "!v!c!ced"), ("y", "ied"))),
    "undo": Affix("prefix", (("*", "UN-"),)),
    "bang": Affix("suffix", (("*", "\\!"),)),
    "clip": Affix("suffix", (("?v", "ix"),)),
}
SETS = {"!v": "aeiou", "!c": "bpt", "?v": "ao"}
IRREGULAR = [IrregularForm("ate", "past", "eat"), IrregularForm("mice", "plural", "mouse")]
STEMS = {"stop", "try", "tie", "eat", "mouse", "ba", "bo", "wolf eat"}


def analyses(word, **settings):
    morphology = pickle.loads(
        pickle.dumps(Morphology(AFFIXES, SETS, IRREGULAR, Settings(**settings)))
    )
    found = morphology.analyses(word, STEMS.__contains__, lambda *pair: "plural" not in pair)
    return {" ".join([stem, *rules]) for stem, rules in found}


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("Stop", {"stop", "stop plural"}),
        ("stopped", {"stop past"}),
        ("stopbed", set()),
        ("tried!", {"try past bang"}),
        ("un-tied", {"tie past undo", "tie undo past"}),
        ("ate!!", {"eat past bang bang"}),
        ("eated", set()),
        ("mice", {"mouse plural"}),
        ("mouse", {"mouse"}),
        ("bix", {"ba clip", "bo clip"}),
        ("un-wolf ate", {"wolf eat past undo", "wolf eat undo past"}),
        ("", set()),
    ],
)
def test_analyses(word, expected):
    assert analyses(word) == expected


def test_settings():
    assert analyses("eated", irregular_blocks_regular=False) == {"eat past"}
    assert analyses("ate!", max_affixes=2) and not analyses("ate!!", max_affixes=2)
    assert analyses("tryed") and not analyses("tryed", longest_pattern_wins=True)
    assert analyses("tried", longest_pattern_wins=True) == {"try past"}
    assert not analyses("Stopped", is_case_sensitive=True)


def test_a_sigma_is_the_same_before_a_suffix():
    assert stem_key("ΟΔΟΣ") + "α" == stem_key("ΟΔΟΣΑ")


def test_a_backslash_may_be_doubled_as_for_ace():
    assert stem_key(r"n\\1") == stem_key(r"n\1")


def test_a_deep_stack_of_alike_affixes_is_pruned():
    affixes = {
        f"{slot}:{kind}": Affix("suffix", (("*", "a"),)) for slot in range(15) for kind in "xy"
    }
    morphology = Morphology(affixes, {}, [], Settings())

    def follows(inner, outer):
        return int(inner[:-2]) + 1 == int(outer[:-2]) and inner[-1] == outer[-1]

    assert len(morphology.analyses("b" + "a" * 15, "b".__eq__, follows)) == 2
    assert morphology.analyses("c" + "a" * 15, "b".__eq__) == []
    with pytest.raises(LimitError, match="baaa"):
        morphology.analyses("b" + "a" * 15, "b".__eq__)


@given(
    st.lists(
        st.tuples(st.sampled_from(["prefix", "suffix"]), st.text("ab", min_size=1, max_size=2)),
        max_size=4,
    )
)
def test_the_analyses_are_the_ways_to_build_the_word(chain):
    def build(stem, rules):
        for rule in rules:
            side, text = chain[int(rule)]
            stem = text + stem if side == "prefix" else stem + text
        return stem

    affixes = {str(n): Affix(side, (("*", text),)) for n, (side, text) in enumerate(chain)}
    word = build("x", affixes)
    found = Morphology(affixes, {}, [], Settings(max_affixes=4)).analyses(word, "x".__eq__)
    assert ("x", tuple(affixes)) in found
    assert {build(*analysis) for analysis in found} == {word}
    assert len(set(found)) == len(found)
