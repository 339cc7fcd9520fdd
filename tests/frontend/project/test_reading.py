import codecs
import os

import pytest

from scoopcheck.frontend.project.reading import decode, read_source
from scoopcheck.frontend.syntax.limits import MAX_FILE_BYTES
from support.projects import refusal

TEXT = 'class A -- café €\nfeature\n\ts: STRING = "é"\nend\n'


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (b"", "cp1252"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF8 * 2, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (codecs.BOM_UTF32_BE, "utf-32-be"),
    ],
)
def test_every_way_of_saving_gives_the_same_text(mark, encoding, line_end):
    assert decode(mark + TEXT.replace("\n", line_end).encode(encoding)) == TEXT


def test_bytes_that_only_latin_1_defines():
    assert decode(b"-- \x81\xe9") == "-- \x81é"


def test_a_legacy_line_does_not_spoil_the_others():
    assert decode("∀\n".encode() + b"-- caf\xe9\n") == "∀\n-- café\n"


def test_a_stray_zero_byte_is_not_taken_for_binary(tmp_path):
    (tmp_path / "a.e").write_text(TEXT * 2 + "-- it\0s\n", encoding="utf-8")
    assert read_source(tmp_path / "a.e").text.startswith(TEXT)


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"\x7fELF" + bytes(40) + b"x", "not a text file"), (b" " * (MAX_FILE_BYTES + 1), "larger than 8 MB")],
    ids=["binary", "large"],
)
def test_what_is_no_source_is_refused(tmp_path, content, words):
    (tmp_path / "a.e").write_bytes(content)
    assert words in refusal(read_source, tmp_path / "a.e").message


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "a.e")
    assert "not a regular file" in refusal(read_source, tmp_path / "a.e").message
