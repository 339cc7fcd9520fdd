"""Reads a file as it was saved: in any usual encoding, with any line ends."""

import codecs
import os
from pathlib import Path

from scoopcheck.frontend.source import InputError, Source
from scoopcheck.frontend.syntax.limits import MAX_FILE_BYTES

# The little-endian mark of UTF-32 starts with that of UTF-16, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_source(path: Path, name: str | None = None) -> Source:
    """The decoded file. `name` is what reports call it."""
    text, shown = decode(_read_bytes(path)), shown_path(path)
    if text.count("\0") * 50 > len(text):
        raise InputError("This is not a text file: it is full of zero bytes.", shown)
    return Source(name or shown_path(path.name), text, shown)


def read_input(path: str, flag: str) -> str:
    """A file that `flag` gives the program to read. As in EiffelBase, each byte is a character."""
    if "\0" in path:
        raise InputError(f"{flag}: a path must not have a zero byte.", flag, flag=flag, entry=path)
    try:
        return "" if _is_null_device(path) else _read_bytes(Path(path)).decode("latin-1")
    except InputError as error:
        message = f"{flag}: `{error.file}`: {error.message}"
        raise InputError(message, error.file, flag=flag, entry=path) from None


def _is_null_device(path: str) -> bool:
    return os.path.realpath(path) == os.path.realpath(os.devnull)


def _read_bytes(path: Path) -> bytes:
    shown = shown_path(path)
    try:
        if path.exists() and not path.is_file():
            raise InputError("This is not a regular file.", shown)
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"This file cannot be read: {(error.strerror or 'no access').lower()}.", shown
        ) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"This file is larger than {MAX_FILE_BYTES // 10**6} MB, which is the limit.", shown)
    return data


def shown_path(path: str | Path) -> str:
    """The path as text that can be printed, whatever bytes its name has."""
    return os.fsencode(path).decode(errors="replace")


def decode(data: bytes) -> str:
    """Decodes a file.

    By the byte-order mark; else UTF-16 if every other byte is zero; else UTF-8; else Windows-1252.
    """
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            text = (
                _narrow(data[len(mark) :])
                if encoding == "utf-8"
                else data[len(mark) :].decode(encoding, "replace")
            )
            break
    else:
        wide = _unmarked_utf16(data[:400])
        text = data.decode(wide, "replace") if wide else _narrow(data)
    return (
        text.lstrip("\ufeff").rstrip("\0").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    )


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) * 8 <= len(head) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _narrow(data: bytes) -> str:
    """Decodes UTF-8 or Windows-1252.

    Line by line if need be: one legacy comment pasted into a UTF-8 file must not spoil its operators.
    """
    try:
        return data.decode()
    except UnicodeDecodeError:
        return "".join(map(_line, data.splitlines(keepends=True)))


def _line(data: bytes) -> str:
    for encoding in ("utf-8", "cp1252"):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return data.decode("latin-1")
