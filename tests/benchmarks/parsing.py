"""The parser's speed and memory on public grammars, beside PET's and NLTK's.

Every figure is of a whole process, as a user would start it. Time a sentence is the CPU
time for a suite less that for its first sentence alone, so it has no loading in it, but
does have all that a parser puts off until it is first needed.
"""

import importlib.util
import json
import sys
from functools import cached_property

from benchmarks.measuring import measure, typical, workbench
from benchmarks.peers import Pet, parse_with_nltk

ALVEY_SENTENCES = 129
MATRIX_GRAMMAR = "German"


class Bench:
    """The corpora, the peers and the runs that several rows share."""

    def __init__(self, corpora, pet_binaries, scratch):
        self.corpora = corpora
        self.pet_binaries = pet_binaries
        self.scratch = scratch

    def corpus(self, name):
        """A corpus's folder, unpacked if it is an archive."""
        if (self.corpora / name).is_dir():
            return self.corpora / name
        if not (self.scratch / name).is_dir():
            archive = self.corpora / f"{name}.tar.xz"
            if not archive.is_file():
                sys.exit(f"{self.corpora} has neither {name}/ nor {archive.name}")
            measure(["tar", "-xf", archive, "-C", self.scratch])
        return self.scratch / name

    @cached_property
    def erg(self):
        return self.corpus("erg") / "erg-2007"

    @cached_property
    def pet(self):
        return self.pet_binaries and Pet(self.pet_binaries, self.erg, self.scratch)

    def parse(self, grammar, sentences, *options, cache="cache"):
        command = workbench("parse", grammar, "--input", "-", "--format", "json", *options)
        environment = {"WORKBENCH_CACHE": str(self.scratch / cache)}
        return measure(command, sentences, environment=environment)

    def count(self, grammar, sentences, *options, cache="cache"):
        return self.parse(grammar, sentences, "--max-results", "0", *options, cache=cache)

    def start(self, grammar, sentence):
        """The cost of starting from the cache and counting one sentence's readings."""
        self.count(grammar, [sentence])
        return typical(lambda: self.count(grammar, [sentence]), times=3)


def read_gold(path):
    items = [json.loads(line) for line in path.read_text("utf-8").splitlines()]
    return [item["input"] for item in items], [item["readings"] for item in items]


def counts(cost):
    return [json.loads(line)["readings"] for line in cost.output.splitlines()]


def agreement(found, gold):
    same = sum(one == other for one, other in zip(found, gold, strict=False))
    return f"{same}/{len(gold)} counts right"


def report(what, ours, unit, peer=None, theirs=None, note=""):
    line = f"{what:<40}{ours:9.2f} {unit:<3}"
    if theirs:
        ratio = f"{ours / theirs:.2f} ×" if ours > theirs / 10 else f"1/{theirs / ours:.0f} of"
        line += f"  {ratio} {peer}'s {theirs:.2f} {unit}"
    print(f"{line}  {note}".rstrip(), flush=True)


def erg_suite(bench, name):
    sentences, gold = read_gold(bench.erg / f"gold-{name}.jsonl")

    def milliseconds(first, whole):
        return 1000 * (whole.cpu - first.cpu) / (len(sentences) - 1)

    first, whole = bench.start(bench.erg, sentences[0]), bench.count(bench.erg, sentences)
    note = agreement(counts(whole), gold)
    pet_time = pet_memory = None
    if bench.pet:
        theirs = bench.pet.parse(sentences)
        pet_time, pet_memory = milliseconds(bench.pet.start(sentences[0]), theirs), theirs.megabytes
        note += f"; PET {agreement(Pet.counts(theirs, len(gold)), gold)}"
    report(f"ERG {name}: CPU a sentence", milliseconds(first, whole), "ms", "PET", pet_time, note)
    report(f"ERG {name}: peak memory", whole.megabytes, "MB", "PET", pet_memory)


def alvey(bench, with_nltk):
    grammar = bench.corpus("alvey") / "alvey" / "alvey.fcfg"
    sentences, gold = (part[:ALVEY_SENTENCES] for part in read_gold(grammar.parent / "gold.jsonl"))
    first, whole = bench.start(grammar, sentences[0]), bench.count(grammar, sentences)
    note, nltk_time = agreement(counts(whole), gold), None
    if with_nltk and importlib.util.find_spec("nltk"):
        nltk_time, nltk_counts = parse_with_nltk(grammar, sentences[1:])
        note += f"; NLTK {agreement(nltk_counts, gold[1:])}"
    report("Alvey: CPU for the sentences", whole.cpu - first.cpu, "s", "NLTK", nltk_time, note)


def report_start(what, ours, peer=None, theirs=None):
    """Give the wall time, and the CPU time too, which a busy machine distorts less."""
    note = f"CPU {ours.cpu:.2f} s" + (f"; {peer} {theirs.cpu:.2f} s" if theirs else "")
    report(what, ours.wall, "s", peer, theirs and theirs.wall, note)


def erg_start(bench):
    sentence = read_gold(bench.erg / "gold-csli.jsonl")[0][0]
    cold = bench.count(bench.erg, [sentence], cache="empty-for-erg")
    pet = bench.pet
    report_start("ERG: from source to a parse", cold, "flop", pet and pet.compilation)
    warm = typical(lambda: bench.count(bench.erg, [sentence], cache="empty-for-erg"))
    report_start("ERG: from the cache to a parse", warm, "PET", pet and pet.start(sentence))


def matrix_start(bench):
    grammar = bench.corpus("matrix") / MATRIX_GRAMMAR
    sentences, gold = read_gold(grammar / "gold.jsonl")
    first = [next(text for text, count in zip(sentences, gold, strict=True) if count)]
    cold = bench.parse(grammar, first, cache="empty-for-matrix")
    report_start("Matrix: from source to a parse with MRS", cold)
    warm = typical(lambda: bench.parse(grammar, first, cache="empty-for-matrix"))
    report_start("Matrix: from the cache to the same", warm)
    whole = bench.parse(grammar, sentences, cache="empty-for-matrix")
    milliseconds = 1000 * (whole.cpu - warm.cpu) / (len(sentences) - 1)
    report(
        "Matrix: CPU a sentence, with MRS", milliseconds, "ms", note=agreement(counts(whole), gold)
    )


def two_jobs(bench):
    sentences, _ = read_gold(bench.erg / "gold-csli.jsonl")
    bench.count(bench.erg, sentences[:1])
    pairs = [
        [bench.count(bench.erg, sentences, "--jobs", jobs) for jobs in (1, 2)] for _ in range(3)
    ]
    lowest, median, highest = sorted(one.wall / two.wall for one, two in pairs)
    note = f"{lowest:.2f} to {highest:.2f} in three runs; {agreement(*map(counts, pairs[0]))}"
    report("ERG csli: speed-up with --jobs 2", median, "×", note=note)


def memory_growth(bench):
    sentences, _ = read_gold(bench.erg / "gold-mrs.jsonl")
    bench.count(bench.erg, sentences[:1])
    once, tenfold = (bench.count(bench.erg, sentences * times) for times in (1, 10))
    report("ERG mrs: peak memory", once.megabytes, "MB")
    report("ERG mrs ten times over: peak memory", tenfold.megabytes, "MB")


ROWS = {
    "csli": lambda bench: erg_suite(bench, "csli"),
    "hike": lambda bench: erg_suite(bench, "hike"),
    "alvey": lambda bench: alvey(bench, with_nltk=False),
    "erg-start": erg_start,
    "matrix-start": matrix_start,
    "jobs": two_jobs,
    "memory": memory_growth,
    "alvey-nltk": lambda bench: alvey(bench, with_nltk=True),
}
