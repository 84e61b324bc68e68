"""[incr tsdb()] profiles: a folder of tables, with their columns listed in `relations`."""

from __future__ import annotations

import gzip
import os
import shutil
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from datetime import datetime
from pathlib import Path
from typing import NamedTuple, TextIO

from delphin import tsdb

from workbench.errors import WorkbenchError
from workbench.files import FilePath, decode, draft_path, open_bytes, read_bytes, read_whole
from workbench.formats.parse_records import ParseRecord
from workbench.formats.suites import SuiteItem
from workbench.model.source import Source
from workbench.version import __version__

_UNKNOWN = -1
_GRAMMATICAL = {1: True, 0: False}

# The standard columns of the tables that we write. They are integers unless marked.
_COLUMNS = {
    "item": """i-id:key i-origin:string i-register:string i-format:string i-difficulty
        i-category:string i-input:string i-tokens:string i-gloss:string i-translation:string
        i-wf i-length i-comment:string i-author:string i-date:date""",
    "run": """run-id:key run-comment:string platform:string protocol tsdb:string
        application:string environment:string grammar:string avms sorts templates lexicon lrules
        rules user:string host:string os:string start:date end:date items status:string""",
    "parse": """parse-id:key run-id:key i-id:key ninputs p-input:string ntokens p-tokens:string
        readings first total tcpu tgc treal words l-stasks p-ctasks p-ftasks p-etasks p-stasks
        aedges pedges raedges rpedges tedges eedges ledges sedges redges unifications copies
        conses symbols others gcs i-load a-load date:date error:string comment:string""",
    "result": """parse-id:key result-id time r-ctasks r-ftasks r-etasks r-stasks size r-aedges
        r-pedges derivation:string surface:string tree:string mrs:string flags:string""",
}


class _Row(NamedTuple):
    cells: dict[str, str]
    source: Source

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def number(self, column: str) -> int:
        try:
            return int(self.text(column) or _UNKNOWN)
        except ValueError:
            message = f"{column} must be a whole number, not {self.text(column)!r}"
            raise WorkbenchError(message, self.source) from None


def read_profile(folder: FilePath, encoding: str | None = None) -> list[SuiteItem]:
    """Read the items, with the readings and MRS of each one's latest parse if it has one."""
    schema = _read_schema(Path(folder))

    def rows(table: str) -> Iterator[_Row]:
        return _read_table(Path(folder), table, schema.get(table, []), encoding)

    parses = {row.number("i-id"): row for row in rows("parse")}
    semantics = defaultdict(list)
    for row in rows("result"):
        if row.text("mrs"):
            semantics[row.number("parse-id")].append(row.text("mrs"))
    items = []
    for row in rows("item"):
        identifier = row.number("i-id")
        is_grammatical = _GRAMMATICAL.get(row.number("i-wf"))
        item = SuiteItem(row.text("i-input"), row.source, is_grammatical, identifier=identifier)
        if (parse := parses.get(identifier)) and parse.number("readings") >= 0:
            mrs = tuple(semantics[parse.number("parse-id")])
            item = item._replace(readings=parse.number("readings"), mrs=mrs)
        items.append(item)
    return items


def _read_schema(folder: Path) -> dict[str, list[str]]:
    """The names of each table's columns.

    PyDelphin's reader opens the file itself, and so takes only clean UTF-8.
    """
    path = folder / tsdb.SCHEMA_FILENAME
    if not path.is_file():
        message = "this folder is not an [incr tsdb()] profile: it has no file `relations`"
        raise WorkbenchError(message, Source(str(folder)))
    schema: dict[str, list[str]] = {}
    columns: list[str] = []
    # Only comments and no-break spaces can be other than ASCII.
    data = read_bytes(path).replace("\N{NO-BREAK SPACE}".encode(), b" ")
    for line in decode(data, str(path), "latin-1").split("\n"):
        match line.partition("#")[0].split():
            case [table] if table.endswith(":"):
                columns = schema[table.removesuffix(":")] = []
            case [column, *_]:
                columns.append(column)
    if "i-input" not in schema.get("item", []):
        raise WorkbenchError("no table `item` with a column `i-input`", Source(str(path)))
    return schema


def _read_table(
    folder: Path, table: str, columns: list[str], encoding: str | None
) -> Iterator[_Row]:
    try:
        path = tsdb.get_path(folder, table)
    except tsdb.TSDBError:
        return  # A skeleton has only its items.
    try:
        data = _unzip(path) if path.suffix == ".gz" else read_bytes(path)
    except (OSError, EOFError, zlib.error) as error:
        raise WorkbenchError(f"cannot unzip the file: {error}", Source(str(path))) from None
    for number, line in enumerate(decode(data, str(path), encoding).split("\n"), 1):
        if not line.strip():
            continue
        source = Source(str(path), number)
        try:
            cells = [cell or "" for cell in tsdb.split(line)]
        except tsdb.TSDBError as error:
            raise WorkbenchError(str(error), source) from None
        if len(cells) != len(columns):
            message = f"{len(cells)} columns, but `relations` declares {len(columns)}"
            raise WorkbenchError(message, source)
        yield _Row(dict(zip(columns, cells, strict=True)), source)


def _unzip(path: Path) -> bytes:
    with open_bytes(path) as zipped, gzip.open(zipped) as stream:
        return read_whole(stream, str(path))


class ProfileWriter:
    """Appends to the tables of a new profile; see `write_profile`."""

    def __init__(self, tables: Mapping[str, TextIO]) -> None:
        self._tables = tables
        self.count = 0

    def add(self, record: ParseRecord, item: SuiteItem | None = None) -> None:
        """Add a parse. Its suite item, if any, gives the number and the judgement."""
        self.count += 1
        number = self.count if item is None or item.identifier is None else item.identifier
        judgement = True if item is None else item.is_grammatical
        self.write_row(
            "item",
            {
                "i-id": number,
                "i-input": record.input,
                "i-wf": 2 if judgement is None else int(judgement),
                "i-length": len(record.input.split()),
            },
        )
        self.write_row(
            "parse",
            {
                "parse-id": self.count,
                "run-id": 1,
                "i-id": number,
                "readings": record.readings,
                "total": round(record.ms),
                "tcpu": round(record.ms),
                "error": record.error,
            },
        )
        for index, result in enumerate(record.results):
            self.write_row(
                "result", {"parse-id": self.count, "result-id": index} | result._asdict()
            )

    def write_row(self, table: str, cells: Mapping[str, object]) -> None:
        fields = _SCHEMA[table]
        print(tsdb.join(tsdb.make_record(cells, fields), fields), file=self._tables[table])


@contextmanager
def write_profile(folder: FilePath, grammar_name: str) -> Iterator[ProfileWriter]:
    """Write a new profile, whole or not at all. A folder with files in it is never replaced."""
    target = Path(os.path.realpath(folder))
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise WorkbenchError("a profile needs a new or empty folder", Source(os.fspath(folder)))
    draft = draft_path(target)
    run = {"run-id": 1, "application": f"Workbench {__version__}", "grammar": grammar_name}
    start = datetime.now()
    try:
        draft.mkdir(parents=True)
        tsdb.write_schema(draft, _SCHEMA)
        with ExitStack() as files:
            writer = ProfileWriter(
                {
                    table: files.enter_context((draft / table).open("w", encoding="utf-8"))
                    for table in _SCHEMA
                }
            )
            yield writer
            writer.write_row(
                "run", run | {"start": start, "end": datetime.now(), "items": writer.count}
            )
        draft.replace(target)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _field(column: str) -> tsdb.Field:
    name, _, mark = column.partition(":")
    if mark == "key":
        return tsdb.Field(name, ":integer", [":key"])
    return tsdb.Field(name, f":{mark or 'integer'}")


_SCHEMA = {table: list(map(_field, columns.split())) for table, columns in _COLUMNS.items()}
