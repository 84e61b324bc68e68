"""Validating large TEI documents, and the time that a command on a small one takes."""

import random
import tempfile
from pathlib import Path

from benchmarks.measuring import measure, typical, workbench

VALUES = {
    "case": ["nom", "gen", "dat", "acc", "loc", "ins"],
    "number": ["sg", "du", "pl"],
    "gender": ["m", "f", "n"],
    "animate": ["yes", "no"],
    "kind": ["common", "proper"],
}


def feature(name, content):
    return f'<f name="{name}">{content}</f>'


def symbol(name):
    return f'<symbol value="{name}"/>'


def declaration(name, range, more=""):
    return f'<fDecl name="{name}"><vRange>{range}</vRange>{more}</fDecl>\n'


def declarations():
    """Two types, with inheritance, three kinds of range, a default and a constraint."""
    ranges = {name: f"<vAlt>{''.join(map(symbol, names))}</vAlt>" for name, names in VALUES.items()}
    return (
        '<fsdDecl><fsDecl type="word">\n'
        + declaration("form", "<vNot><string/></vNot>")
        + declaration("lemma", "<vNot><string/></vNot>")
        + declaration("rank", '<numeric value="1" max="1000000" trunc="true"/>')
        + '</fsDecl><fsDecl type="noun" baseTypes="word">\n'
        + "".join(declaration(name, range) for name, range in ranges.items())
        + declaration("definite", ranges["animate"], f"<vDefault>{symbol('no')}</vDefault>")
        + f"<fsConstraints><cond><fs>{feature('kind', symbol('proper'))}</fs><then/>"
        + f"<fs>{feature('definite', symbol('yes'))}</fs></cond></fsConstraints>"
        + "</fsDecl></fsdDecl>\n"
    )


def write_document(path, size):
    """Structures of eight features, no two of them alike."""
    chance = random.Random(0)
    with path.open("w", encoding="utf-8") as stream:
        stream.write(f'<TEI xmlns="http://www.tei-c.org/ns/1.0">\n{declarations()}')
        for number in range(1, size + 1):
            values = {name: symbol(chance.choice(names)) for name, names in VALUES.items()}
            values["form"] = f"<string>word{number}</string>"
            values["lemma"] = f"<string>stem{number // 3}</string>"
            values["rank"] = f'<numeric value="{number}"/>'
            features = "".join(f" {feature(*pair)}\n" for pair in values.items())
            stream.write(f'<fs type="noun" xml:id="w{number}">\n{features}</fs>\n')
        stream.write("</TEI>\n")


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "words.xml")
        write_document(path, 10)
        for command in (["convert", path], ["unify", f"{path}#w1", f"{path}#w1"]):
            cost = typical(lambda command=command: measure(workbench(*command, "--format", "tei")))
            print(f"{command[0]}, 10 structures: {cost.wall:.2f} s, {cost.cpu:.2f} s of CPU")
        for size in (10_000, 100_000):
            write_document(path, size)
            cost = measure(workbench("validate", path))
            assert cost.output.endswith(": valid\n"), cost.output[-500:]
            print(
                f"validate, {size:,} structures: {cost.wall:.1f} s, "
                f"{cost.cpu:.1f} s of CPU, {cost.megabytes:.0f} MB"
            )
