"""The TFS rewrite machine: does append grow linearly, and is look-up free of dictionary size?"""

import random
import tempfile
from pathlib import Path

from tfs_networks import dictionary

from workbench.api.networks import load_network
from workbench.engine.bridge import cpu_seconds

RUNS = 3
LOOK_UPS = 300


def best_time(network, queries):
    """CPU seconds for reading the queries and finding all solutions; each must have one."""
    times = []
    for _ in range(RUNS):
        start = cpu_seconds()
        counts = [len(list(network.solve(query))) for query in queries]
        times.append(cpu_seconds() - start)
        assert set(counts) == {1}, counts
    return min(times)


def append_time(length):
    members = " ".join(f"m{number}" for number in range(length))
    seconds = best_time(load_network("lists"), [f"APPEND[1: <{members}>, 2: <{members}>]"])
    print(f"append, two lists of {length:,}: {seconds:.2f} s", flush=True)
    return seconds


def look_up_time(size):
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "dictionary.tfs")
        file.write_text(dictionary(size))
        start = cpu_seconds()
        network = load_network(file)
        loading = cpu_seconds() - start
    numbers = random.Random(0).sample(range(size), LOOK_UPS)
    seconds = best_time(network, [f"WORD[orth: <w{number}>]" for number in numbers]) / LOOK_UPS
    print(f"look-up among {size:,} leaf types: {seconds * 1000:.2f} ms (load {loading:.1f} s)")
    return seconds


def main():
    short, long = append_time(1_000), append_time(10_000)
    print(f"ten times the members take {long / short:.1f} times as long")
    small, large = look_up_time(500), look_up_time(50_000)
    print(f"a hundred times the types take {large / small:.1f} times as long")


if __name__ == "__main__":
    main()
