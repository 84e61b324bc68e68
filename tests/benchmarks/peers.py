"""The other parsers that the workbench is measured beside."""

import re
import shutil
import sys
import time
from functools import cached_property
from pathlib import Path

from benchmarks.measuring import measure, typical


class Pet:
    """PET's compiler `flop` and parser `cheap`, on a copy of the ERG."""

    def __init__(self, binaries, grammar, scratch):
        self.flop, self.cheap = (_find(binaries, name) for name in ("flop", "cheap"))
        self.source = grammar
        self.folder = scratch / "pet"

    @cached_property
    def compilation(self):
        shutil.copytree(self.source, self.folder, copy_function=shutil.copyfile)
        self.folder.chmod(0o700)
        return measure([self.flop, "english"], cwd=self.folder)

    def start(self, sentence):
        return typical(lambda: self.parse([sentence]), times=3)

    def parse(self, sentences):
        if self.compilation and not (self.folder / "english.grm").exists():
            sys.exit(f"flop did not compile the grammar:\n{self.compilation.messages}")
        return measure([self.cheap, "-sm=null", "-packing=7", "english"], sentences, self.folder)

    @staticmethod
    def counts(cost, total):
        """The readings of each sentence. PET has no line for one with an unknown word."""
        found = dict(re.findall(r"\((\d+)\) `.*' \[\d+\] --- (\d+) ", cost.messages))
        return [int(found.get(str(number), 0)) for number in range(1, total + 1)]


def _find(folder, name):
    for path in (folder / name, folder / name / name):
        if path.is_file():
            return path.resolve()
    sys.exit(f"{folder} has no program `{name}`")


def parse_with_nltk(grammar, sentences):
    """Return NLTK's CPU seconds, without loading, and its counts of readings."""
    cost = measure([sys.executable, "-m", __name__, grammar], sentences)
    *counts, seconds = cost.output.split()
    return float(seconds), [int(count) for count in counts]


def _run_nltk(grammar):
    import nltk

    text = Path(grammar).read_text("utf-8")
    # Recent versions give up on a sentence after five seconds, unless told not to.
    options = {"max_time": None} if hasattr(nltk.parse.chart, "DEFAULT_MAX_TIME") else {}
    parser = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text), **options)
    start = time.process_time()
    for sentence in sys.stdin:
        print(sum(1 for _ in parser.parse(sentence.split())))
    print(time.process_time() - start)


if __name__ == "__main__":
    _run_nltk(sys.argv[1])
