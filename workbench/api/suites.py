"""Running a test suite, and saying how a grammar's results differ from it."""

from __future__ import annotations

import os
import textwrap
from collections.abc import Generator, Sequence
from pathlib import Path
from typing import NamedTuple

from workbench.api.corpus import Run, parse_corpus
from workbench.api.grammar import Grammar
from workbench.api.results import Parse
from workbench.errors import WorkbenchError
from workbench.files import FilePath, Line
from workbench.formats.parse_records import ParseRecord, record_parse
from workbench.formats.suites import SuiteItem, read_text_suite
from workbench.model.source import Source
from workbench.views.terminal import printable
from workbench.wording import counted


class Verdict(NamedTuple):
    """An item, what the grammar made of it, and how that differs from what was expected."""

    item: SuiteItem
    record: ParseRecord
    difference: str | None

    def describe(self) -> str:
        """Where the item is, its sentence, and the difference."""
        sentence = ("*" if self.item.is_grammatical is False else "") + printable(self.item.text)
        return f"{self.item.source}: {sentence}\n{textwrap.indent(str(self.difference), '    ')}"


def read_suite(path: FilePath, encoding: str | None = None) -> list[SuiteItem]:
    """Read a text suite, or the [incr tsdb()] profile in a folder."""
    if Path(path).is_dir():
        from workbench.formats.delphin.profiles import read_profile

        items = read_profile(path, encoding)
    else:
        items = read_text_suite(path, encoding)
    if not items:
        raise WorkbenchError("the suite has no sentences", Source(os.fspath(path)))
    return items


def run_suite(
    grammar: Grammar, items: Sequence[SuiteItem], run: Run
) -> Generator[Verdict, None, None]:
    """Parse each item and judge the result, in order."""
    records = parse_corpus(grammar, (Line(item.text) for item in items), _record, run)
    for item, record in zip(items, records, strict=True):
        yield Verdict(item, record, difference(item, record))


def summarize(items: Sequence[SuiteItem], differing: int) -> str:
    unjudged = sum(not item.has_expectation for item in items)
    agreeing = len(items) - differing - unjudged
    summary = f"{counted(len(items), 'item')}: {agreeing:,} as expected, {differing:,} different"
    return summary + (f", {unjudged:,} not judged" if unjudged else "")


def difference(item: SuiteItem, record: ParseRecord) -> str | None:
    """Compare with the recorded parse where the suite has one, else with its judgement."""
    if not item.has_expectation:
        return None
    if record.readings is None:
        return f"not finished: {record.error}"
    if item.readings is not None:
        if record.readings == item.readings:
            return _semantic_difference(item, record) if item.mrs else None
        expected = str(item.readings)
    elif item.is_grammatical == (record.readings > 0):
        return None
    else:
        expected = "at least 1" if item.is_grammatical else "none"
    cause = f" ({record.error})" if record.error else ""
    return f"{counted(record.readings, 'reading')}, expected {expected}{cause}"


def _record(parse: Parse, _number: int) -> ParseRecord:
    return record_parse(parse)


def _semantic_difference(item: SuiteItem, record: ParseRecord) -> str | None:
    from delphin import mrs
    from delphin.codecs import simplemrs
    from delphin.exceptions import PyDelphinException

    try:
        expected = [simplemrs.decode(text) for text in item.mrs]
    except (PyDelphinException, StopIteration, ValueError):
        raise WorkbenchError("the profile's MRS for this item can't be read", item.source) from None
    found = [simplemrs.decode(result.mrs) for result in record.results if result.mrs]
    unexpected, _, missing = mrs.compare_bags(found, expected, count_only=False)
    # A profile may keep only the first few results, so having more than it has is no fault.
    if not missing:
        return None
    lines = [f"{len(missing)} of {len(expected)} MRS not found"]
    lines += [f"- {simplemrs.encode(each, lnk=False)}" for each in missing]
    lines += [f"+ {simplemrs.encode(each, lnk=False)}" for each in unexpected]
    return "\n".join(lines)
