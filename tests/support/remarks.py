"""Runs of small programs that depend on an ECF, or that have something to say on standard error."""

import io
import tempfile
from pathlib import Path

from scoopcheck.frontend.load import load
from scoopcheck.solver.interpreter.run import run
from scoopcheck.solver.results import Runtime
from support.programs import application, load_text, write_classes


def _streams(program):
    out, errors = io.StringIO(), io.StringIO()
    outcome = run(program, Runtime.QOQ, 0, 200_000, io.StringIO(), out, errors)
    assert outcome.ending == "ended", outcome
    return out.getvalue(), errors.getvalue()


def notes(body, features="", locals="", classes="", inherit="", **options):
    """The notes of a run of an `application` that must end normally."""
    _, errors = _streams(load_text(application(body, features, locals, classes, inherit), **options))
    return [line for line in errors.splitlines() if line.startswith("note:")]


def run_project(text, elements):
    """What some classes print, in a project whose one target has these further elements."""
    target = f'<root class="APPLICATION" feature="make"/>{elements}<cluster name="here" location="."/>'
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "app.ecf").write_text(
            f'<system name="app"><target name="app">{target}</target></system>'
        )
        return _streams(load([write_classes(folder, text)]))[0]
