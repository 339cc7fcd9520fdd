"""Small Eiffel programs, written as one text."""

import re
import tempfile
import textwrap
from pathlib import Path

from scoopcheck.frontend.load import load

_CLASS_START = re.compile(r"^(?:(?:deferred|expanded|frozen|once) +)*class +(\w+)", re.MULTILINE)


def write_classes(folder, text):
    """Writes each class to a file named after it, in which its first line is line 1. Gives the folder.

    A class starts in the first column of the text, once that is dedented.
    """
    text = textwrap.dedent(text)
    starts = list(_CLASS_START.finditer(text))
    for start, end in zip(starts, [*(match.start() for match in starts[1:]), len(text)], strict=True):
        Path(folder, f"{start[1].lower()}.e").write_text(text[start.start() : end], encoding="utf-8")
    return folder


def load_text(text, **options):
    """The core program of some classes. The options are those of `load`."""
    with tempfile.TemporaryDirectory() as folder:
        return load([write_classes(folder, text)], **options)


def application(body, features="", locals="", classes="", inherit=""):
    """The text of a class APPLICATION whose `make` has `body`, followed by other classes."""
    return (
        f"class APPLICATION {'inherit ' + inherit if inherit else ''} create make feature\n"
        f"make {'local ' + locals if locals else ''} do\n{body}\nend\n{features}\nend\n{textwrap.dedent(classes)}"
    )
