"""The chart against a naive parser on full structures, on random grammars."""

import random
from collections import Counter

import pytest
from naive_parser import TooLargeError
from random_grammars import WORDS, RandomGrammar
from small_grammars import write_grammar

from workbench import WorkbenchError, load_grammar

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def nested(derivation):
    return (derivation.name, *map(nested, derivation.daughters))


def compare_on_one_grammar(seed, folder):
    """Check the readings and that their order is stable; return the number for each sentence."""
    chance = random.Random(seed)
    made = RandomGrammar(chance)
    grammar = load_grammar(made.write(folder / str(seed)))
    orders = {}
    for length in 1, 2, 2, 3, 3, 4:
        words = chance.choices(WORDS, k=length)
        try:
            expected = made.parser.derivations(words)
        except TooLargeError:
            break
        parse = grammar.parse(" ".join(words), timeout=10)
        found = [nested(reading.derivation) for reading in parse.readings]
        assert parse.count == len(expected), (seed, words, parse.error)
        assert Counter(found) == Counter(expected), (seed, words)
        assert all(reading.structure for reading in parse.readings[:3])
        orders[parse.text] = found
    grammar.close()  # so that it forgets those sentences
    for text, found in reversed(orders.items()):
        assert [nested(reading.derivation) for reading in grammar.parse(text).readings] == found
    grammar.close()
    return [len(found) for found in orders.values()]


def test_the_readings_are_those_of_the_naive_parser(bridge, tmp_path):
    seeds = range(24) if bridge == "janus" else range(24, 30)
    counts = [count for seed in seeds for count in compare_on_one_grammar(seed, tmp_path)]
    assert counts.count(0) > len(seeds) // 4
    assert sum(count > 1 for count in counts) > len(seeds)


def test_a_deleted_feature_still_counts_inside_a_value(tmp_path):
    entries = "kim :+ [ VAL.ARGS < > ]. sleep :+ [ VAL.ARGS < n > ]."
    rule = "clause :+ [ ARGS < [ VAL #same ], [ VAL #same ] > ]."
    grammar = load_grammar(write_grammar(tmp_path, entries=entries, rules=rule))
    assert grammar.parse("kim sleep").count == 0


def test_two_paths_to_a_hidden_difference_list_lead_to_one_node(tmp_path):
    write_grammar(
        tmp_path,
        types="""diff-list := *top* & [ LIST list, LAST list ].
        one := diff-list. other := diff-list. sign :+ [ RELS diff-list, HCONS diff-list ].""",
        entries="kim :+ [ RELS #same & diff-list & [ LIST #end, LAST #end ], HCONS #same ].",
        rules="clause :+ [ ARGS.FIRST [ RELS one, HCONS other ] ].",
    )
    assert load_grammar(tmp_path).parse("kim sleep").count == 0


def test_a_cycle_through_a_hidden_list_is_told_when_the_reading_is_shown(tmp_path):
    write_grammar(
        tmp_path,
        types="diff-list := *top* & [ LIST list, LAST list ]. sign :+ [ RELS diff-list ].",
        entries="kim :+ [ VAL #sign, RELS <! #sign !> ]. sleep :+ [ RELS <! n !> ].",
        rules="clause :+ [ ARGS < [ VAL #other, RELS.LIST #end ], #other & [ RELS.LAST #end ] > ].",
    )
    with pytest.raises(WorkbenchError, match="under clause is cyclic"):
        load_grammar(tmp_path).parse("kim sleep").export("tree")
