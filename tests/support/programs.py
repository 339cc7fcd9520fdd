"""Small Eiffel programs, written as one text."""

import io
import re
import tempfile
import textwrap
from pathlib import Path

from scoopcheck.frontend.load import load
from scoopcheck.solver.interpreter.run import run
from scoopcheck.solver.results import Runtime
from support.sorts import assert_well_sorted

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
        program = load([write_classes(folder, text)], **options)
    assert_well_sorted(program)
    return program


def application(body, features="", locals="", classes="", inherit=""):
    """The text of a class APPLICATION whose `make` has `body`, from line 3, followed by other classes."""
    head = f"class APPLICATION {'inherit ' + inherit if inherit else ''} create make feature"
    make = f"make {'local ' + locals if locals else ''} do\n{body}\nend"
    return f"{head}\n{make}\n{features}\nend\n{textwrap.dedent(classes)}"


def run_text(text, **options):
    """The outcome of one run under qoq, and what it printed."""
    printed = io.StringIO()
    outcome = run(load_text(text, **options), Runtime.QOQ, 0, 200_000, io.StringIO(), printed, io.StringIO())
    return outcome, printed.getvalue()


_SHOW = 'show (it: detachable ANY) do if it = Void then print ("Void") else print (it) end print (" ") end'


def shown(body, features="", locals="", classes="", inherit="", **options):
    """What an `application` that must end normally prints. `show (x)` prints x and a space."""
    outcome, printed = run_text(
        application(body, f"{features}\n{_SHOW}", locals, classes, inherit), **options
    )
    assert outcome.ending == "ended", (outcome.reason or outcome.finding, printed)
    return printed.strip()


def failure(body, features="", locals="", classes="", inherit="", **options):
    """The message of the exception that an `application` must raise."""
    outcome, _ = run_text(application(body, features, locals, classes, inherit), **options)
    assert outcome.ending == "failure", outcome
    return outcome.finding.message


def unmodelled(body, features="", locals="", classes="", inherit="", **options):
    """What an `application` must reach that is not modelled."""
    outcome, _ = run_text(application(body, features, locals, classes, inherit), **options)
    assert outcome.ending == "unsupported", outcome
    return outcome.reason.text
