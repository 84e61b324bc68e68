"""Reading and writing files: the one place that knows how people save text."""

from __future__ import annotations

import codecs
import errno
import os
import re
import stat
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from io import BufferedIOBase
from itertools import chain
from pathlib import Path
from typing import Literal, NamedTuple, cast

from workbench.errors import LimitError, WorkbenchError
from workbench.limits import FILE_MEGABYTES
from workbench.model.source import Fault, Source

FilePath = str | os.PathLike[str]

_BLOCK_SIZE = 1 << 16

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Emacs and Vim name the encoding in a comment on one of the first two lines.
_CODING_COMMENT = re.compile(
    rb"(?:[^\r\n]*(?:\r\n?|\n))??[ \t]*(?:[;#%]|/\*|//|<!--)[^\r\n]*?"
    rb"\b(?:coding|encoding|fileencoding)[:=][ \t]*([\w.-]+)",
    re.IGNORECASE,
)
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.-]+)""")
_EMACS_DECORATION = re.compile(r"^(mule-|prefer-|iso-(?=latin))|(-with-signature)?-(unix|dos|mac)$")
_SURROGATE = re.compile("[\ud800-\udfff]")
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
_KEEP_BAD_BYTES = "workbench.keep-bad-bytes"
# Joining files leaves their byte-order marks at the start of lines.
_STRAY_MARKS = re.compile("(?<![^\r\n])\ufeff+")

_inputs: ContextVar[set[str] | None] = ContextVar("inputs", default=None)


def resource_folder(name: Literal["prolog", "grammars"]) -> Path:
    """Find a bundled folder: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).parent
    return package / name if (package / name).is_dir() else package.parent / name


def normalize(text: str) -> str:
    """Give text the form that files have once read: composed accents and plain newlines."""
    if not text.isascii():
        if _SURROGATE.search(text):
            # Bytes of the command line that the locale can't decode; most likely they are UTF-8.
            with suppress(UnicodeError):
                text = text.encode(errors="surrogateescape").decode()
            text = _SURROGATE.sub("\ufffd", text)
        if "\ufeff" in text:
            text = _STRAY_MARKS.sub("", text)
        text = unicodedata.normalize("NFC", text)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(path: FilePath) -> bytes:
    """Read a whole file, unless it is over the size limit."""
    with open_bytes(path) as stream:
        return read_whole(stream, os.fspath(path))


def read_whole(stream: BufferedIOBase, name: str) -> bytes:
    """Read a stream to its end, unless that is over the size limit."""
    limit = FILE_MEGABYTES.value << 20
    data = bytearray()
    for block in _blocks(stream, name):
        data += block
        if len(data) > limit:
            raise _too_large("the file", name)
    return bytes(data)


def standard_input() -> BufferedIOBase:
    note_input("/dev/stdin")
    return cast(BufferedIOBase, sys.stdin.buffer)


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """Read a whole file as normalized text; see `decode`."""
    return decode(read_bytes(path), os.fspath(path), encoding)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Turn the bytes of the file `name` into normalized text.

    A byte-order mark decides the encoding; else `encoding`; else a `coding:` comment or an
    XML declaration; else it is UTF-8. A legacy code page is never guessed.
    """
    codec, data = _choose_encoding(data, name, encoding or _declared_encoding(data, name))
    text = data.decode(codec, _KEEP_BAD_BYTES)
    if bad := _NOT_TEXT.search(text):
        place = Source(name, normalize(text[: bad.start()]).count("\n") + 1)
        if bad[0] == "\0":
            raise WorkbenchError("this is not text: it has a NUL character", place)
        remedy = "declare its encoding (such as `coding: latin-1` in a comment on line 1)"
        raise WorkbenchError(_describe_bad_byte(bad[0], codec, remedy), place)
    return normalize(text)


class Line(NamedTuple):
    """A normalized line without its end, and what is wrong if it could not be decoded."""

    text: str
    fault: Fault | None = None


def read_lines(stream: BufferedIOBase, name: str, encoding: str | None = None) -> Iterator[Line]:
    """Yield lines as they arrive. They are all data, so none can declare an encoding."""
    blocks = _blocks(stream, name)
    start = next(blocks, b"")
    while len(start) < 8 and not start.endswith(b"\n") and (more := next(blocks, b"")):
        start += more
    codec, start = _choose_encoding(start, name, encoding)
    pieces = codecs.iterdecode(chain([start], blocks), codec, _KEEP_BAD_BYTES)
    for number, text in enumerate(_split_lines(pieces, name), 1):
        fault = None
        if bad := _SURROGATE.search(text):
            cause = _describe_bad_byte(bad[0], codec, "name its encoding with --encoding")
            fault = Fault(cause, Source(name, number))
        yield Line(normalize(text), fault)


def open_bytes(path: FilePath) -> BufferedIOBase:
    """Open a file for reading, or say why that is not possible."""
    note_input(path)
    try:
        return Path(path).open("rb")
    except (OSError, ValueError) as error:
        raise _refusal("read", os.fspath(path), error) from None


@contextmanager
def inputs_protected() -> Iterator[None]:
    """Within this block, a file that has been read, even by way of an include, isn't written."""
    token = _inputs.set(set())
    try:
        yield
    finally:
        _inputs.reset(token)


def note_input(path: FilePath) -> None:
    if (inputs := _inputs.get()) is not None:
        inputs.add(os.fspath(path))


def is_input(path: FilePath) -> bool:
    """Whether a regular file has been read, under any name, within `inputs_protected`."""
    for name in _inputs.get() or ():
        with suppress(OSError, ValueError):
            if Path(path).is_file() and Path(path).samefile(name):
                return True
    return False


def write_whole(path: FilePath, data: str | bytes) -> None:
    """Write a file (text as UTF-8) whole or not at all."""
    with open_whole(path) as stream:
        stream.write(data.encode() if isinstance(data, str) else data)


@contextmanager
def open_whole(path: FilePath) -> Iterator[BufferedIOBase]:
    """Open a draft that takes the place of `path` only if the block ends without an error."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A device or a pipe must not be replaced.
            with Path(path).open("wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        _check_replaceable(path)
        draft = draft_path(target)
        try:
            with draft.open("xb") as stream:
                yield stream
            if target.exists():
                _check_replaceable(path)  # The block may have read it.
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _refusal("write", os.fspath(path), error) from None


def draft_path(target: Path) -> Path:
    """Make a fresh, hidden name beside `target`, from which a rename is atomic."""
    return target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.part")


def _check_replaceable(path: FilePath) -> None:
    if is_input(path):
        raise WorkbenchError(f"{os.fspath(path)} is an input; choose another output file")
    # A rename asks only for leave to change the folder.
    if Path(path).exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))


def _blocks(stream: BufferedIOBase, name: str) -> Iterator[bytes]:
    try:
        while block := stream.read1(_BLOCK_SIZE):
            yield block
    except OSError as error:
        raise _refusal("read", name, error) from None


def _split_lines(pieces: Iterable[str], name: str) -> Iterator[str]:
    limit = FILE_MEGABYTES.value << 20
    unfinished = ""
    after_return = False
    for piece in pieces:
        *lines, rest = re.split(r"\r\n?|\n", piece.removeprefix("\n") if after_return else piece)
        after_return = piece.endswith("\r")
        for line in lines:
            yield unfinished + line
            unfinished = ""
        unfinished += rest
        if len(unfinished) > limit:
            raise _too_large("a line", name)
    if unfinished:
        yield unfinished


def _keep_bad_byte(error: UnicodeError) -> tuple[str, int]:
    """Stand for an undecodable byte by a lone surrogate, which no real text has."""
    assert isinstance(error, UnicodeDecodeError)
    return chr(0xDC00 + error.object[error.start]), error.end


codecs.register_error(_KEEP_BAD_BYTES, _keep_bad_byte)


def _describe_bad_byte(surrogate: str, codec: str, remedy: str) -> str:
    byte = ord(surrogate) & 0xFF
    return f"byte 0x{byte:02X} is not valid {codec}; save the file as UTF-8, or {remedy}"


def _choose_encoding(start: bytes, name: str, named: str | None) -> tuple[str, bytes]:
    """Return the encoding of a file that begins with `start`, and `start` without its mark."""
    for mark, codec in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return codec, start[len(mark) :]
    return _unmarked_wide_encoding(start[:400]) or _codec_name(named or "utf-8", name), start


def _declared_encoding(data: bytes, name: str) -> str | None:
    declared = _XML_DECLARATION.match(data) or _CODING_COMMENT.match(data[:2000])
    if declared is None:
        return None
    codec = _codec_name(declared[1].decode(), name)
    # A declaration that could be read byte by byte is not in a wide encoding.
    return None if codec.startswith(("utf-16", "utf-32")) else codec


def _unmarked_wide_encoding(start: bytes) -> str | None:
    """Recognize UTF-16 and UTF-32 by the zero bytes that they put beside spaces and newlines."""
    if start.count(0) < 2:
        return None
    for codec in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        with suppress(UnicodeDecodeError):
            text = codecs.getincrementaldecoder(codec)().decode(start)
            if text and "\0" not in text and (text.isascii() or re.search("[ \r\n]", text)):
                return codec
    return None


def _codec_name(encoding: str, name: str) -> str:
    plain = _EMACS_DECORATION.sub("", encoding.lower())
    try:
        b"a".decode(plain, _KEEP_BAD_BYTES)  # Refuses codecs that are no character sets.
    except (LookupError, ValueError):
        raise WorkbenchError(f"unknown encoding {encoding!r}", Source(name)) from None
    codec = codecs.lookup(plain).name
    return {"utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(codec, codec)


def _too_large(what: str, name: str) -> LimitError:
    return LimitError(FILE_MEGABYTES.refusal(what + " is larger than {} MB"), Source(name))


def _refusal(action: str, name: str, error: Exception) -> WorkbenchError:
    cause = getattr(error, "strerror", None) or str(error)
    return WorkbenchError(f"cannot {action} the file: {cause[0].lower()}{cause[1:]}", Source(name))
