"""Does `why` find a changed value, and how long does it take on a large grammar?"""

import json
import os
import random
import statistics
import tempfile
import warnings
from collections import Counter
from pathlib import Path

from benchmarks.measuring import measure, workbench
from benchmarks.parsing import Bench
from mutations import outcomes

from workbench.api.grammar import load_grammar
from workbench.api.suites import read_suite
from workbench.files import resource_folder

SEED = 0
SENTENCES_PER_GRAMMAR = 25
MATRIX_GRAMMARS = 8
ERG_SENTENCES = 15


def gold_sentences(file, parsed=True):
    records = map(json.loads, file.read_text(encoding="utf-8").splitlines())
    return [record["input"] for record in records if bool(record["readings"]) == parsed]


def subjects(bench):
    """Each grammar: its family, where it is, its good sentences, and how often to change it."""
    suite = read_suite(resource_folder("grammars") / "english" / "test.items")
    yield "english", "english", [item.text for item in suite if item.is_grammatical], 30
    if bench is None:
        return
    for name in "g5lex", "g6morph", "g7sem", "g8gap":
        folder = bench.corpus("lkb") / name
        yield "LKB", folder, gold_sentences(folder / "gold.jsonl"), 8
    files = sorted(bench.corpus("matrix").glob("*/gold.jsonl"))
    usable = [file for file in files if len(gold_sentences(file)) > 4]
    for file in random.Random(SEED).sample(usable, MATRIX_GRAMMARS):
        yield "Matrix", file.parent, gold_sentences(file), 5
    for name in "feat1", "german", "spanish1":
        folder = bench.corpus("nltk") / name
        yield "NLTK", folder / f"{name}.fcfg", gold_sentences(folder / "gold.jsonl"), 10


def measure_mutations(bench):
    ranks = {}
    for family, place, sentences, count in subjects(bench):
        chosen = random.Random(SEED).sample(sentences, min(len(sentences), SENTENCES_PER_GRAMMAR))
        for outcome in outcomes(load_grammar(place), chosen, count, SEED):
            ranks.setdefault(family, Counter())[outcome.rank()] += 1
            if outcome.rank() is None:
                print(f"  not found, in {Path(place).name}: {outcome}", flush=True)
    for family, counts in [*ranks.items(), ("all", sum(ranks.values(), Counter()))]:
        total = counts.total()
        first, found = counts[1] / total, 1 - counts[None] / total
        print(f"{family}: {total} mutations, named first {first:.0%}, in three {found:.0%}")


def measure_erg(folder):
    """The whole command, from a warm cache."""
    sentences = gold_sentences(folder / "gold-csli.jsonl", parsed=False)
    load_grammar(folder)
    costs = [
        measure(workbench("why", folder, "--format", "json", "--", sentence))
        for sentence in random.Random(SEED).sample(sentences, ERG_SENTENCES)
    ]
    explained = sum(bool(json.loads(cost.output)["near_misses"]) for cost in costs)
    print(f"ERG csli: a near miss for {explained} of {len(costs)} sentences without a parse")
    for clock in "cpu", "wall":
        times = [getattr(cost, clock) for cost in costs]
        print(f"  {clock}: median {statistics.median(times):.1f} s, longest {max(times):.1f} s")


def main():
    warnings.simplefilter("ignore")
    if "CORPORA" not in os.environ:
        measure_mutations(None)
        return
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(os.environ["CORPORA"]), None, Path(scratch))
        measure_mutations(bench)
        measure_erg(bench.erg)
