"""Converting TEI documents of growing size."""

import random
import tempfile
from pathlib import Path

from benchmarks.measuring import measure, typical, workbench

FEATURES = [f"feature{number}" for number in range(8)]
SYMBOLS = [f'<symbol value="value{number}"/>' for number in range(6)]


def write_document(path, size):
    """Structures of eight features with random values, and their declaration."""
    generator = random.Random(0)
    value_range = f"<vRange><vAlt>{''.join(SYMBOLS)}</vAlt></vRange>"
    with path.open("w", encoding="utf-8") as stream:
        stream.write('<TEI xmlns="http://www.tei-c.org/ns/1.0">\n<fsdDecl><fsDecl type="word">\n')
        stream.writelines(f'<fDecl name="{name}">{value_range}</fDecl>\n' for name in FEATURES)
        stream.write("</fsDecl></fsdDecl>\n")
        for number in range(size):
            stream.write(f'<fs type="word" xml:id="w{number}">\n')
            for name in FEATURES:
                stream.write(f' <f name="{name}">{generator.choice(SYMBOLS)}</f>\n')
            stream.write("</fs>\n")
        stream.write("</TEI>\n")


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "words.xml")
        write_document(path, 10)
        cost = typical(lambda: measure(workbench("convert", path, "--format", "json")))
        print(f"convert, 10 structures: {cost.wall:.2f} s")
        for size in (10_000, 100_000):
            write_document(path, size)
            for format in ("json", "tei"):
                cost = measure(workbench("convert", path, "--format", format))
                print(
                    f"convert to {format}, {size:,} structures: {cost.wall:.1f} s, "
                    f"{cost.cpu:.1f} s of CPU, {cost.megabytes:.0f} MB"
                )
