"""Runs the commands that the docs show, and compares the output.

`UPDATE_DOCS=1 pytest tests/interface/test_docs.py` writes today's output into the pages instead.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.command import EXAMPLES, ROOT, call, without_progress

CONSOLE = re.compile(r"(?<=^```console\n).*?(?=^```)", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", EXAMPLES / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def output_of(command):
    script = f'scoopcheck() {{ {shlex.quote(sys.executable)} -m scoopcheck "$@"; }}\n{command}'
    done = subprocess.run(["bash", "-c", script], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return without_progress(done.stdout)


def without_choices(output):
    """Drops what another version of Z3 may choose differently: the schedule, the inputs, who comes first."""
    output = re.sub(r"(?m)^(  Schedule|  Inputs).*\n(    .*\n)+", r"\1\n", output)
    # The assumptions of a finding depend on the engine that got there first.
    output = re.sub(r"\n  Assumptions\n(    .*\n)+", "", output)
    return sorted(re.sub(r"#\d+|step \d+ of \d+", "#", output).splitlines())


@pytest.mark.skipif(not shutil.which("bash"), reason="no bash on PATH")
@pytest.mark.parametrize(
    "page", ["README.md", "docs/tutorial.md", "docs/applications.md", "docs/commands.md", "docs/aliases.md"]
)
def test_commands_print_what_is_shown(page, clone):
    def run(block):
        transcript = ""
        for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block[0]):
            output = output_of(command)
            if not os.environ.get("UPDATE_DOCS"):
                assert without_choices(output) == without_choices(shown), f"$ {command}\n{output}"
            transcript += f"$ {command}\n{output}"
        return transcript

    updated, blocks = CONSOLE.subn(run, (ROOT / page).read_text("utf-8"))
    assert blocks
    if os.environ.get("UPDATE_DOCS"):
        (ROOT / page).write_text(updated, "utf-8")


@pytest.mark.parametrize("page", ["docs/api.md", "scoopcheck/__init__.py"])
def test_python_examples(page, clone):
    failed, attempted = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("command", ["check", "replay", "run", "alias", "parse"])
def test_the_examples_in_the_help_run(command, clone):
    examples = re.findall(r"(?m)^    scoopcheck ([^>\n]*)(?:> (.*))?$", call(command, "--help").out)
    assert examples
    for line, saved in examples:
        done = call(*shlex.split(line))
        assert done.code in (0, 1), (line, done.err)
        if saved:
            Path(saved).write_text(done.out)


def test_the_tutorial_quotes_the_example():
    quoted = re.search(r"```eiffel\n(.*?)```", (ROOT / "docs/tutorial.md").read_text("utf-8"), re.DOTALL)[1]
    assert quoted in (EXAMPLES / "philosophers/wrong/philosopher.e").read_text()


def test_the_architecture_lists_every_exhaustive_match_on_instructions():
    page = (ROOT / "docs/architecture.md").read_text("utf-8")
    listed = set(re.findall(r"`([\w/]+\.py)`", page.partition("## Adding an instruction")[2]))
    matches = {
        path.relative_to(ROOT).as_posix()
        for stage in ("frontend", "encoder", "solver")
        for path in (ROOT / stage).rglob("*.py")
        if "assert_never(" in (text := path.read_text("utf-8")) and "Point()" in text
    }
    assert matches
    assert matches <= listed
    assert [name for name in listed if not (ROOT / name).exists()] == []


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    links = {
        page: {
            (page.parent / link).resolve()
            for link in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", page.read_text("utf-8"))
        }
        for page in PAGES
    }
    assert [(page.name, link.name) for page in PAGES for link in links[page] if not link.exists()] == []
    assert {page.resolve() for page in PAGES[1:]} <= links[ROOT / "README.md"]
