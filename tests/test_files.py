import io
import unicodedata
from argparse import Namespace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench import files
from workbench.cli.output import open_output
from workbench.errors import LimitError, WorkbenchError

TEXT = "café := noun.\n\nnaïve := adjective.\n"
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]


class Trickle(io.BytesIO):
    def read1(self, size):
        return super().read1(3)


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_text_is_the_same_however_it_was_saved(tmp_path, encoding, newline):
    data = unicodedata.normalize("NFD", TEXT).replace("\n", newline).encode(encoding)
    (tmp_path / "é x").write_bytes(data)
    assert files.read_text(tmp_path / "é x") == TEXT
    assert [line.text for line in files.read_lines(Trickle(data), "name")] == TEXT.splitlines()


@pytest.mark.parametrize(
    "heading",
    [
        ";;; -*- Mode: TDL; Coding: latin-1 -*-\n",
        "; a title\n; -*- coding: iso-latin-1-dos -*-\n",
        "# vim: set fileencoding=cp1252\n",
        '<?xml version="1.0" encoding="ISO-8859-1"?>',
    ],
)
def test_declared_encoding(heading):
    assert files.decode((heading + TEXT).encode("latin-1"), "name") == heading + TEXT


def test_code_page_is_not_guessed():
    with pytest.raises(WorkbenchError, match=r"name:3: byte 0xE9 is not valid utf-8.*coding:"):
        files.decode(b"a\r\nb\r\ncaf\xe9", "name")


@pytest.mark.parametrize("encoding", ["klingon", "base64"])
def test_unknown_encoding(encoding):
    with pytest.raises(WorkbenchError, match=encoding):
        files.decode(f"; coding: {encoding}".encode(), "name")


def test_no_character_of_a_line_is_special():
    lines = ["a\0b", "# coding: klingon", "a\fb\u2028c", "", "d"]
    stream = io.BytesIO("\n".join(lines).encode())
    assert list(files.read_lines(stream, "name")) == [(line, None) for line in lines]


def test_a_bad_byte_costs_one_line():
    first, second, third = files.read_lines(io.BytesIO(b"a\ncaf\xe9\nb"), "name")
    assert (first, third) == (("a", None), ("b", None))
    assert str(second.fault).startswith("name:2: error: byte 0xE9")


@given(st.binary(), st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"; coding: euc-jp\n"]))
def test_any_bytes_give_clean_text_or_our_error(data, start):
    try:
        text = files.decode(start + data, "name")
    except WorkbenchError as error:
        assert error.source.file == "name"
    else:
        assert files.normalize(text) == text


def test_unreadable_files(tmp_path):
    with pytest.raises(WorkbenchError, match="absent: cannot read the file: no such file"):
        files.read_text(tmp_path / "absent")
    with pytest.raises(WorkbenchError, match="is a directory"):
        files.read_text(tmp_path)


def test_size_limit(tmp_path, monkeypatch):
    monkeypatch.setenv("WORKBENCH_MAX_FILE_MB", "1")
    (tmp_path / "large").write_bytes(b"a" * ((1 << 20) + 1))
    with pytest.raises(LimitError, match="larger than 1 MB"):
        files.read_text(tmp_path / "large")


def test_output_is_whole_or_not_at_all(tmp_path):
    target = tmp_path / "out"
    target.write_text("old")
    with pytest.raises(KeyboardInterrupt), open_output(Namespace(output=str(target))) as stream:
        stream.write("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
    with open_output(Namespace(output=str(target))) as stream:
        stream.write("café")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == ["café".encode()]


def test_writing_keeps_links_and_permissions(tmp_path):
    (tmp_path / "real").touch(0o600)
    (tmp_path / "link").symlink_to("real")
    files.write_whole(tmp_path / "link", "new")
    assert (tmp_path / "real").read_text() == "new"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_full_disk():
    with pytest.raises(WorkbenchError, match="no space left"):
        files.write_whole("/dev/full", "text")


def test_output_never_replaces_an_input(tmp_path):
    (tmp_path / "in").write_text("old")
    (tmp_path / "link").symlink_to("in")
    with (
        pytest.raises(WorkbenchError, match="is an input"),
        files.inputs_protected(),
        files.open_whole(tmp_path / "link"),
    ):
        files.read_text(tmp_path / "in")
    assert (tmp_path / "in").read_text() == "old"


def test_a_read_only_file_is_not_replaced(tmp_path, monkeypatch):
    (tmp_path / "kept").touch(0o444)
    monkeypatch.setattr("os.access", lambda *_: False)  # The superuser may write anything.
    with pytest.raises(WorkbenchError, match="permission denied"):
        files.write_whole(tmp_path / "kept", "new")


def test_joined_files_lose_their_byte_order_marks():
    assert files.decode("a\r\n".encode("utf-8-sig") * 2, "joined") == "a\na\n"
