"""Measures the parser on public corpora, and runs each bench_*.py in this folder."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import workbench
from benchmarks.parsing import ROWS, Bench

OTHERS = sorted(
    path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
)


def read_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join([*ROWS, *OTHERS])}")
    parser.add_argument("--corpora", type=Path, help="a folder with erg, alvey and matrix")
    parser.add_argument("--pet", type=Path, help="the folder of PET's flop and cheap")
    arguments = parser.parse_args()
    for row in arguments.rows:
        if row not in [*ROWS, *OTHERS]:
            parser.error(f"no row {row!r}; there are {', '.join([*ROWS, *OTHERS])}")
        if row in ROWS and not arguments.corpora:
            parser.error(f"the row {row} needs the corpora's folder")
    return arguments


def main():
    arguments = read_arguments()
    subprocess.run(workbench("--version"), check=True)
    print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}", flush=True)
    if arguments.corpora:
        os.environ["CORPORA"] = str(arguments.corpora.resolve())
    elif not arguments.rows:
        print(f"Left out without the corpora's folder: {', '.join(ROWS)}", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.corpora, arguments.pet, Path(scratch))
        for row in arguments.rows or [*(ROWS if arguments.corpora else []), *OTHERS]:
            if row in ROWS:
                ROWS[row](bench)
            else:
                print(f"\n{row}", flush=True)
                code = f"from benchmarks.bench_{row} import main; main()"
                subprocess.run([sys.executable, "-c", code], check=True)


if __name__ == "__main__":
    main()
