"""The tutorial's transcript is what the shell prints, given the tutorial's edits."""

import re
from pathlib import Path

from workbench.shell.registry import all_commands

DOCS = Path(__file__).parents[2] / "docs"


def apply_diff(diff):
    title, *lines = diff.splitlines(keepends=True)
    file = Path(title.split()[1])
    old, new = ("".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
    assert file.read_text().count(old) == 1
    file.write_text(file.read_text().replace(old, new))


def test_the_transcript(shell):
    blocks = re.findall(
        r"^```(text|diff)\n(.*?)^```", (DOCS / "tutorial.md").read_text("utf-8"), re.M | re.S
    )
    for kind, block in blocks:
        if kind == "diff":
            apply_diff(block)
            continue
        for exchange in re.split("^tutorial> ", block, flags=re.M)[1:]:
            line, _, expected = exchange.partition("\n")
            pattern = re.escape(expected).replace(re.escape("...\n"), "(?:.*\n)*")
            printed = shell(line)
            assert re.fullmatch(pattern, printed), f"{line}\n{printed}"
    assert printed.endswith(" 0 different\n")


def test_the_reference_has_every_command_as_its_help_does():
    reference = (DOCS / "shell.md").read_text("utf-8")
    rows = re.findall(r"^\| `(:.*)` \| (.*) \|$", reference, re.M)
    assert rows == [(each.usage, each.summary) for each in all_commands().values()]
