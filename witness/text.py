"""The one place that reads files: decompression, encodings, lines and their errors."""

import codecs
import gzip
import io
import lzma
import os
import re
import zlib
from pathlib import Path

MAX_BYTES = 1 << 30
_CHUNK_BYTES = 1 << 22
_MAX_DIGITS = 20
_QUOTED_BYTES = 40


class InputError(ValueError):
    """A file is unreadable, malformed or unsupported. The message is one line."""


def printable(text: str) -> str:
    """Escapes whatever could break a line or drive a terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def decode(text: bytes) -> str:
    """Latin-1 keeps every byte of a name that is not UTF-8."""
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("latin-1")


def quote(text: bytes) -> str:
    shown = printable(decode(text[:_QUOTED_BYTES]))
    return f"'{shown}...'" if len(text) > _QUOTED_BYTES else f"'{shown}'"


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The file's content, decompressed if it is gzip or xz."""
    return read_compressed(path)[0]


def compression_by_name(path: str | os.PathLike[str]) -> str:
    """`.gz`, `.xz` or nothing. This is how the reference tools tell."""
    return next((suffix for suffix in (".gz", ".xz") if os.fspath(path).endswith(suffix)), "")


def compress(data: bytes, path: str | os.PathLike[str]) -> bytes:
    """As the path's suffix says."""
    match compression_by_name(path):
        case ".gz":
            return gzip.compress(data, mtime=0)
        case ".xz":
            return lzma.compress(data)
    return data


def read_compressed(path: str | os.PathLike[str]) -> tuple[bytes, str]:
    """The decompressed content, and the suffix that goes with its compression."""
    name = printable(os.fspath(path))
    try:
        with Path(path).open("rb") as stream:
            data = _read_bounded(stream, name)
    except OSError as error:
        raise InputError(f"{name}: cannot read: {error.strerror}") from None
    try:
        if data.startswith(b"\x1f\x8b"):
            return _read_bounded(gzip.GzipFile(fileobj=io.BytesIO(data)), name), ".gz"
        if data.startswith(b"\xfd7zXZ\0"):
            with lzma.LZMAFile(io.BytesIO(data)) as unpacked:
                return _read_bounded(unpacked, name), ".xz"
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{name}: damaged compressed data: {error}") from None
    return data, ""


def _read_bounded(stream: io.BufferedIOBase, name: str) -> bytes:
    chunks = []
    size = 0
    while chunk := stream.read(_CHUNK_BYTES):
        size += len(chunk)
        if size > MAX_BYTES:
            raise InputError(f"{name}: byte {MAX_BYTES}: the content exceeds the size limit")
        chunks.append(chunk)
    return b"".join(chunks)


def _wide_encoding(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Every format here starts with ASCII, so UTF-16 shows even without a mark.
    zeros = [byte == 0 for byte in data[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if zeros == [True, False, True, False] else None


def _normalise(data: bytes) -> bytes:
    if encoding := _wide_encoding(data):
        data = data.decode(encoding, errors="replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    if b"\r" not in data:
        return data
    if b"\n" not in data and not data.startswith(b"aig"):
        return data.replace(b"\r", b"\n")
    # If every line end is CRLF, a text-mode copy has changed a binary file's gate bytes too.
    return data.replace(b"\r\n", b"\n") if data.count(b"\r\n") == data.count(b"\n") else data


class Cursor:
    """Walks through a file's lines and makes errors that say where it stands."""

    def __init__(self, data: bytes, name: str) -> None:
        self.data = _normalise(data)
        self.name = name
        self.position = 0
        self.line_number = 0
        self._line_start = 0
        self._counts_lines = True
        self.quirk: str | None = None
        """The first spelling that we read and the reference tools do not."""
        if self.data != data:
            self.quirk = "line 1: CR line ends, a byte-order mark or a wide encoding"

    def at_end(self) -> bool:
        return self.position >= len(self.data)

    def skip_binary(self, position: int) -> None:
        """Line numbers mean nothing after binary data, so later errors name bytes."""
        self.position = self._line_start = position
        self._counts_lines = False

    def line(self, expected: str) -> bytes:
        self.line_number += 1
        start = self._line_start = self.position
        if start >= len(self.data):
            raise self.error(f"the file ends where {expected} should be")
        end = self.data.find(b"\n", start)
        self.position = end + 1 if end >= 0 else len(self.data)
        return self.data[start : self.position].strip()

    def plain_lines(self, alphabet: bytes) -> list[str]:
        """All the next lines that have only these characters, at once: there may be millions."""
        other = re.compile(b"[^\n%s]" % alphabet).search(self.data, self.position)
        end = self.data.rfind(b"\n", self.position, other.start() if other else None) + 1
        lines = self.data[self.position : end].decode().splitlines()
        self.position = max(self.position, end)
        self.line_number += len(lines)
        return lines

    def raw_line(self) -> bytes:
        """The last line as it stands in the file."""
        return self.data[self._line_start : self.position]

    def note_quirk(self, cause: str) -> None:
        self.quirk = self.quirk or f"{self._place(None)}: {cause}"

    def expect_spelling(self, words: list[bytes]) -> None:
        """The reference tools want single spaces between words, and a newline after the last."""
        if (raw := self.raw_line()) != b" ".join(words) + b"\n":
            self.note_quirk("stray white space" if raw.endswith(b"\n") else "no final newline")

    def numbers(self, expected: str, fewest: int, most: int) -> list[int]:
        line = self.line(expected)
        words = line.split()
        if not fewest <= len(words) <= most:
            raise self.error(f"expected {expected}, found {quote(line)}")
        self.expect_spelling(words)
        return [self.number(word) for word in words]

    def number(self, word: bytes) -> int:
        if not word.isdigit():
            raise self.error(f"{quote(word)} is not an unsigned number")
        if len(word) > _MAX_DIGITS:
            raise self.error(f"{quote(word)} is too large")
        return int(word)

    def error(self, cause: str, line_number: int | None = None) -> InputError:
        return InputError(f"{printable(self.name)}: {self._place(line_number)}: {cause}")

    def _place(self, line_number: int | None) -> str:
        if line_number is None and not self._counts_lines:
            return f"byte {self._line_start}"
        return f"line {line_number or self.line_number}"
