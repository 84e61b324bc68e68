"""Reading and writing files: the one place that knows how people save text."""

from __future__ import annotations

import codecs
import os
import re
import stat
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from io import BufferedIOBase
from pathlib import Path
from typing import Literal

from workbench.errors import LimitError, WorkbenchError
from workbench.model.source import Source

FilePath = str | os.PathLike[str]

DEFAULT_MAX_FILE_MEGABYTES = 256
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


def resource_folder(name: Literal["prolog", "grammars"]) -> Path:
    """Find a bundled folder: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).parent
    return package / name if (package / name).is_dir() else package.parent / name


def normalize(text: str) -> str:
    """Give text the form that files have once read: composed accents and plain newlines."""
    if not text.isascii():
        # Python turns undecodable bytes of the command line into lone surrogates.
        text = unicodedata.normalize("NFC", _SURROGATE.sub("\ufffd", text))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(path: FilePath) -> bytes:
    """Read a whole file, unless it is over the size limit."""
    limit = _size_limit()
    blocks = []
    size = 0
    with open_bytes(path) as stream:
        for block in _blocks(stream, os.fspath(path)):
            size += len(block)
            if size > limit:
                raise _too_large("the file", os.fspath(path))
            blocks.append(block)
    return b"".join(blocks)


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """Read a whole file as normalized text; see `decode`."""
    return decode(read_bytes(path), os.fspath(path), encoding)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Turn the bytes of the file `name` into normalized text.

    A byte-order mark decides the encoding; else `encoding`; else a `coding:` comment or an
    XML declaration; else it is UTF-8. A legacy code page is never guessed.
    """
    return normalize("".join(_decode_blocks([data], name, encoding)))


def read_lines(stream: BufferedIOBase, name: str, encoding: str | None = None) -> Iterator[str]:
    """Yield normalized lines, without their ends, as they arrive; decoded as by `decode`."""
    limit = _size_limit()
    unfinished = ""
    after_return = False
    for text in _decode_blocks(_blocks(stream, name), name, encoding):
        if not text:
            continue
        *lines, rest = re.split(r"\r\n?|\n", text.removeprefix("\n") if after_return else text)
        after_return = text.endswith("\r")
        for line in lines:
            yield normalize(unfinished + line)
            unfinished = ""
        unfinished += rest
        if len(unfinished) > limit:
            raise _too_large("a line", name)
    if unfinished:
        yield normalize(unfinished)


def open_bytes(path: FilePath) -> BufferedIOBase:
    """Open a file for reading, or say why that is not possible."""
    try:
        return Path(path).open("rb")
    except (OSError, ValueError) as error:
        raise _refusal("read", os.fspath(path), error) from None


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
        draft = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.part")
        try:
            with draft.open("xb") as stream:
                yield stream
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _refusal("write", os.fspath(path), error) from None


def _blocks(stream: BufferedIOBase, name: str) -> Iterator[bytes]:
    try:
        while block := stream.read1(_BLOCK_SIZE):
            yield block
    except OSError as error:
        raise _refusal("read", name, error) from None


def _decode_blocks(blocks: Iterable[bytes], name: str, encoding: str | None) -> Iterator[str]:
    blocks = iter(blocks)
    block = next(blocks, b"")
    while len(block) < 8 and not block.endswith(b"\n") and (more := next(blocks, b"")):
        block += more
    encoding, block = _choose_encoding(block, name, encoding)
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    while True:
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            good = error.object[: error.start].decode(encoding, "replace")
            yield good
            line += _line_ends(good)
            raise WorkbenchError(
                f"byte 0x{error.object[error.start]:02X} is not valid {encoding}; "
                "save the file as UTF-8, or declare its encoding (such as `coding: latin-1` in "
                "a comment on the first line)",
                Source(name, line),
            ) from None
        if "\0" in text:
            line += _line_ends(text.partition("\0")[0])
            raise WorkbenchError("this is not text: it has a NUL character", Source(name, line))
        yield text
        if not block:
            return
        line += _line_ends(text)
        block = next(blocks, b"")


def _line_ends(text: str) -> int:
    return text.count("\n") or text.count("\r")


def _choose_encoding(start: bytes, name: str, requested: str | None) -> tuple[str, bytes]:
    """Return the encoding of a file that begins with `start`, and `start` without its mark."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding, start[len(mark) :]
    if wide := _unmarked_wide_encoding(start[:400]):
        return wide, start
    if requested:
        return _codec_name(requested, name), start
    if declared := _XML_DECLARATION.match(start) or _CODING_COMMENT.match(start[:2000]):
        encoding = _codec_name(declared[1].decode(), name)
        # A declaration that could be read byte by byte is not in a wide encoding.
        if not encoding.startswith(("utf-16", "utf-32")):
            return encoding, start
    return "utf-8", start


def _unmarked_wide_encoding(start: bytes) -> str | None:
    """Recognize UTF-16 and UTF-32 by the zero bytes that they put beside spaces and newlines."""
    if b"\0" not in start:
        return None
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        with suppress(UnicodeDecodeError):
            text = codecs.getincrementaldecoder(encoding)().decode(start)
            plain = sum(character.isascii() for character in text)
            if "\0" not in text and plain > start.count(0) / 4 and plain > len(text) / 10:
                return encoding
    return None


def _codec_name(encoding: str, name: str) -> str:
    plain = _EMACS_DECORATION.sub("", encoding.lower())
    try:
        b"a".decode(plain, "replace")  # Refuses codecs such as base64, which do not give text.
    except (LookupError, ValueError):
        raise WorkbenchError(f"unknown encoding {encoding!r}", Source(name)) from None
    codec = codecs.lookup(plain).name
    return {"utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(codec, codec)


def _size_limit() -> int:
    setting = os.environ.get("WORKBENCH_MAX_FILE_MB", str(DEFAULT_MAX_FILE_MEGABYTES))
    if not setting.isdecimal():
        raise WorkbenchError(f"WORKBENCH_MAX_FILE_MB must be a whole number, not {setting!r}")
    return int(setting) << 20


def _too_large(what: str, name: str) -> LimitError:
    return LimitError(
        f"{what} is larger than {_size_limit() >> 20} MB; WORKBENCH_MAX_FILE_MB raises the limit",
        Source(name),
    )


def _refusal(action: str, name: str, error: Exception) -> WorkbenchError:
    cause = getattr(error, "strerror", None) or str(error)
    return WorkbenchError(f"cannot {action} the file: {cause[0].lower()}{cause[1:]}", Source(name))
