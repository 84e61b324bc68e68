"""The chart against a naive parser on full structures, on random grammars."""

import random
from collections import Counter

import pytest
from naive_parser import TooLargeError
from random_grammars import WORDS, RandomGrammar

from workbench import load_grammar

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
    seeds = range(40) if bridge == "janus" else range(40, 50)
    counts = [count for seed in seeds for count in compare_on_one_grammar(seed, tmp_path)]
    assert counts.count(0) > len(seeds) // 4
    assert sum(count > 1 for count in counts) > len(seeds)
