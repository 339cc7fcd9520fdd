"""Runs the `scoopcheck` command for tests, in this process (which is quick) or in one of its own."""

import io
import json
import re
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from scoopcheck._cli.dispatch import dispatch
from support.programs import application

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
CASES = ROOT / "tests" / "cases"
PHILOSOPHERS = EXAMPLES / "philosophers" / "wrong"
COMMAND = [sys.executable, "-c", "from scoopcheck._cli import main; main()"]


class Done(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.out, self.err
        return json.loads(self.out)


def without_progress(text):
    """How many such lines there are depends on the machine."""
    return re.sub(r"(?m)^scoopcheck: .*, \d+ s\n", "", text)


def call(*arguments, stdin=""):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err), mock.patch("sys.stdin", io.StringIO(stdin)):
        code = dispatch([str(argument) for argument in arguments])
    return Done(code, out.getvalue(), without_progress(err.getvalue()))


def call_process(*arguments, command=COMMAND, **options):
    done = subprocess.run([*command, *map(str, arguments)], capture_output=True, timeout=120, **options)
    return Done(done.returncode, done.stdout.decode(), without_progress(done.stderr.decode()))


def write_root(folder, body, declarations="", features=""):
    """Writes a program of one class, whose creation procedure has this body."""
    (folder / "application.e").write_text(application(body, features, declarations), "utf-8")
    return folder


def edited_copy(example, folder, file, old, new):
    """Copies the classes of an example to `folder`, with one change."""
    folder.mkdir(exist_ok=True)
    for path in example.glob("*.e"):
        text = path.read_text("utf-8")
        if path.name == file:
            assert old in text
            text = text.replace(old, new)
        (folder / path.name).write_text(text, "utf-8")
    return folder
