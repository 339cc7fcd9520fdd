"""Flags, exit codes and output files of the commands."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.command import CASES, EXAMPLES, PHILOSOPHERS, ROOT, call, write_root

COMMANDS = ["check", "replay", "run", "alias", "parse"]


@pytest.mark.parametrize("command", COMMANDS)
def test_help_shows_an_example_and_the_reference_has_every_flag(command):
    done = call(command, "--help")
    assert done.code == 0
    assert re.search(rf"Examples:\n(.*\n)* +scoopcheck {command} ", done.out)
    reference = (ROOT / "docs" / "commands.md").read_text()
    flags = set(re.findall(r"^  (?:-\w, )?(--[\w-]+)", done.out, re.MULTILINE))
    assert "--timeout" in flags
    assert [flag for flag in flags if not re.search(rf"`{flag}\b", reference)] == []


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["check", PHILOSOPHERS, "--bound", "-1"], "at least 0"),
        (["check", PHILOSOPHERS, "-k", "many"], "not a valid integer"),
        (["check", PHILOSOPHERS, "--set", "count=5"], "CLASS.name=VALUE"),
        (["check", PHILOSOPHERS, "--set", "APPLICATION.count"], "CLASS.name=VALUE"),
        (["check", PHILOSOPHERS, "--set", "APPLICATION.cont=5"], "count"),
        (["check", PHILOSOPHERS, "--set", "APPLICATION.count=five"], "five"),
        (["check", PHILOSOPHERS, "--timeout", "nan"], "number of seconds"),
        (["check", PHILOSOPHERS, "--timeout", "-1"], "number of seconds"),
        (["check", PHILOSOPHERS, "--jobs", "0"], "at least 1"),
        (["check", PHILOSOPHERS, "--memory", "0"], "at least 1"),
        (["check", PHILOSOPHERS, "--memory", "2G"], "not a valid integer"),
        (["check", PHILOSOPHERS, "--max-findings", "0"], "at least 1"),
        (["check", PHILOSOPHERS, "--engine", "fixpoint"], "not one of"),
        (["check", PHILOSOPHERS, "--root", "NOBODY"], "NOBODY"),
        (["check", PHILOSOPHERS, "--html", "no/such/folder/page.html"], "no folder"),
        (["check", PHILOSOPHERS, "--html", EXAMPLES], "is a directory"),
        (["check", PHILOSOPHERS, "--smt2", EXAMPLES / "README.md" / "below"], "folder cannot be made"),
        (["check", "nowhere"], "nowhere:1:1: error: "),
        (["check", PHILOSOPHERS, "--html", "-"], "name of a file"),
        (["check", EXAMPLES / "alias/branches.alias"], "for the command `alias` only"),
        (["check", ""], "it is empty"),
        (["check", PHILOSOPHERS, "--seed", "1"], "`check` has no --seed; that flag is for `run`."),
        (["--bound", "2", "check", PHILOSOPHERS], "--bound goes after the command"),
        (["replay", PHILOSOPHERS, "report.json", "--contracts"], "options that the report records"),
        (["replay", PHILOSOPHERS], "after it the report"),
        (["replay", "report.json", PHILOSOPHERS], "after it the report"),
        (["replay", PHILOSOPHERS, "saved", "--html", "./saved"], "overwrite the report"),
        (["check"], "Missing argument"),
        (["run", PHILOSOPHERS, "--runtime", "both"], "not one of"),
        (["alias", PHILOSOPHERS, "--cut", "0"], "at least 1"),
        (["alias", ROOT / "tests/alias_cases/branches.alias", "--query", "x ~"], "error: "),
        (["verify"], "No such command"),
    ],
)
def test_bad_usage(arguments, complaint):
    done = call(*arguments)
    assert (done.code, done.out) == (2, "")
    assert complaint in done.err
    assert ": error: " in done.err.splitlines()[0]


def test_without_arguments_the_commands_are_listed():
    done = call()
    assert (done.code, done.out) == (2, "")
    assert all(f"\n  {command} " in done.err for command in COMMANDS)


@pytest.mark.parametrize("name", ["application.e", "link.html"])
def test_a_page_is_never_written_over_a_class(name, tmp_path):
    source = write_root(tmp_path, "do_nothing") / "application.e"
    before = source.read_bytes()
    (tmp_path / "link.html").symlink_to(source)
    done = call("check", tmp_path, "--html", tmp_path / name)
    assert (done.code, source.read_bytes()) == (2, before)
    assert "name of an Eiffel class" in done.err


def test_a_picture_is_never_written_over_the_project_file(tmp_path):
    settings = write_root(tmp_path, "do_nothing") / "scoopcheck.toml"
    settings.write_text("bound = 2\n")
    done = call("alias", tmp_path, "--dot", settings)
    assert (done.code, settings.read_text()) == (2, "bound = 2\n")


def test_a_forgotten_file_is_named():
    done = call("check", PHILOSOPHERS / "application.e", PHILOSOPHERS / "fork.e")
    assert done.code == 3
    assert "Note: only the files given were read, not philosopher.e; give the folder\n" in done.out


def test_only_a_file_that_the_program_calls_is_named_as_forgotten(tmp_path):
    write_root(tmp_path, 'create log; log.write; print ("SPARE.f has no source")', "log: LOG")
    for name in "log", "spare":
        (tmp_path / f"{name}.e").write_text(f"class {name.upper()} feature write do end end")
    forgotten = call("check", tmp_path / "application.e")
    assert forgotten.code == 0
    assert "only the files given were read, not log.e; give the folder" in forgotten.out
    assert "Note" not in call("check", tmp_path / "application.e", tmp_path / "log.e").out


def test_bad_input_shows_the_line_and_a_caret(tmp_path, monkeypatch):
    monkeypatch.chdir(write_root(tmp_path, '\tprint ("\u6f22"); lunch'))
    done = call("check", "application.e")
    position, line, caret = done.err.splitlines()
    assert (done.code, done.out) == (2, "")
    assert position.startswith("application.e:3:15: error: ")
    assert line == '    print ("\u6f22"); lunch'
    assert caret == " " * 18 + "^"


def test_a_long_line_is_clipped_round_the_caret(tmp_path):
    done = call("check", write_root(tmp_path, "do_nothing; " * 500 + "lunch" + "; do_nothing" * 500))
    _, line, caret = done.err.splitlines()
    assert len(line) < 200
    assert line[caret.index("^") :].startswith("lunch")


def test_an_unexpected_exception_is_an_internal_error(monkeypatch):
    monkeypatch.delenv("SCOOPCHECK_DEBUG", raising=False)
    monkeypatch.setattr("scoopcheck.solver.check.check", lambda *_: {}["key"])
    done = call("check", PHILOSOPHERS)
    assert (done.code, done.out) == (4, "")
    assert done.err.startswith("scoopcheck: internal error: KeyError")
    assert "Traceback" not in done.err


def test_json_has_the_fixed_keys_whatever_the_verdict():
    report = call("check", PHILOSOPHERS, "--format", "json").json
    assert report["format"] == 1
    deadlock, safe = report["results"]
    fixed = {"runtime", "verdict", "bound", "engine", "proved", "cut", "assumptions", "blocked", "schedule"}
    assert fixed <= deadlock.keys() == safe.keys()
    assert (safe["proved"], safe["blocked"], safe["schedule"]) == (["deadlock", "stall", "failure"], [], [])
    first = {"task": "PHILOSOPHER#1.live", "file": "philosopher.e", "line": 29}
    first |= {"holds": ["FORK#1"], "waits": ["FORK#2"]}
    assert any(first.items() <= task.items() for task in deadlock["blocked"])
    assert all({"task", "action", "regions", "file", "line"} <= step.keys() for step in deadlock["schedule"])


def test_running_out_of_time_while_loading_is_unknown():
    done = call("check", PHILOSOPHERS, "--timeout", "0")
    assert done == (3, "unknown under rq and qoq: time ran out while the program was being read\n", "")


@pytest.mark.parametrize("command", ["run", "parse"])
def test_other_commands_observe_the_timeout(command):
    done = call(command, PHILOSOPHERS, "--timeout", "0")
    assert done.code == 3
    assert "time ran out" in done.out + done.err


def test_bounded_is_success_unless_a_proof_was_asked_for(monkeypatch):
    from scoopcheck import Result, Runtime, Verdict

    monkeypatch.setattr("scoopcheck.solver.check.check", lambda *_: (Result(Runtime.RQ, Verdict.BOUNDED, 8),))
    assert call("check", PHILOSOPHERS).code == 0
    assert call("check", PHILOSOPHERS, "--prove").code == 3


def test_a_proof_of_every_finding_is_safe_however_long_the_loops():
    flags = "--set", "APPLICATION.rounds=100000", "--prove", "--format", "json"
    done = call("check", EXAMPLES / "philosophers/right", *flags)
    assert done.code == 0
    assert [(it["verdict"], it["engine"], it["cut"], it["exhausted"]) for it in done.json["results"]] == [
        ("safe", "abstraction", [], [])
    ] * 2


def test_a_check_that_needs_more_memory_is_unknown_and_says_so():
    arguments = "check", PHILOSOPHERS, "--set", "APPLICATION.count=50", "--runtime", "rq", "--engine", "smt"
    short, enough = (call(*arguments, "--format", "json", "--memory", size) for size in (1, 500))
    (result,) = short.json["results"]
    assert (short.code, result["verdict"], result["exhausted"]) == (3, "unknown", ["memory"])
    assert "raise --memory" in result["reasons"][0]["text"]
    (result,) = enough.json["results"]
    assert (enough.code, result["verdict"], result["exhausted"]) == (1, "deadlock", [])


def test_further_findings_are_in_every_format_and_are_replayed(tmp_path):
    body = "io.read_integer\nn := 1 // (io.last_integer - 1)\nn := 1 // (io.last_integer - 2)"
    arguments = "check", write_root(tmp_path, body, "n: INTEGER"), "--max-findings", "3", "--runtime", "qoq"
    done = call(*arguments, "--format", "json")
    (result,) = done.json["results"]
    assert sorted(it["blocked"][0]["line"] for it in [result, *result["other_findings"]]) == [4, 5]
    assert call(*arguments).out.count("failure under qoq") == 2
    assert len(call(*arguments, "--format", "sarif").json["runs"][0]["results"]) == 2

    (tmp_path / "report.json").write_text(done.out)
    reruns = call("replay", tmp_path, tmp_path / "report.json", "--format", "json").json["reruns"]
    assert [rerun["outcome"] for rerun in reruns] == ["reproduced"] * 2


def test_z3_answers_the_saved_queries_as_we_did(tmp_path):
    z3 = shutil.which("z3", path=os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]))
    if z3 is None:
        pytest.skip("this z3-solver wheel has no z3 command")
    for name in "together_against_nested", "flag_excludes":
        call("check", CASES / name, "--engine", "smt", "--smt2", tmp_path / name)
    answers = set()
    for path in tmp_path.glob("*/*"):
        assert path.suffix == ".smt2"
        status = re.search(r"\(set-info :status (\w+)\)", path.read_text())[1]
        if status != "unknown":
            assert subprocess.run([z3, path], capture_output=True, text=True).stdout.split() == [status]
        answers.add(status)
    assert {"sat", "unsat"} <= answers


def test_a_folder_without_queries_is_explained(tmp_path):
    done = call("alias", EXAMPLES / "alias" / "list_walk.alias", "--smt2", tmp_path)
    assert (done.code, done.err) == (0, "scoopcheck: Z3 was asked nothing, so --smt2 wrote no file\n")


def test_a_file_that_cannot_be_finished_is_left_as_it_was(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    page = tmp_path / "page.html"
    page.write_text("old")
    monkeypatch.setattr(Path, "replace", fail)
    done = call("check", PHILOSOPHERS, "--html", page)
    assert done.code == 2
    assert done.out.startswith("deadlock")
    assert "No space left" in done.err
    assert (list(tmp_path.iterdir()), page.read_text()) == ([page], "old")


def test_run_keeps_standard_output_for_the_program():
    done = call("run", EXAMPLES / "buffer")
    assert (done.code, done.out) == (1, "consumed item 1\nconsumed item 2\nconsumed item 3\n")
    assert done.err.startswith("stall under qoq: ")
    assert call("run", EXAMPLES / "buffer", "--set", "APPLICATION.consumed=3") == (0, done.out, "")


def test_run_writes_a_page(tmp_path):
    assert call("run", EXAMPLES / "buffer", "--html", tmp_path / "page.html").code == 1
    assert "<title>scoopcheck: stall under qoq" in (tmp_path / "page.html").read_text("utf-8")


def test_run_passes_on_input_and_arguments(tmp_path):
    body = "create a; io.read_integer; print (io.last_integer + 1); print (a.argument (1) + a.argument (2))"
    done = call(
        "run", write_root(tmp_path, body, "a: ARGUMENTS"), "--seed", "5", "--", "--seed", "x", stdin="41\n"
    )
    assert done == (0, "42--seedx", "")


def test_run_ends_an_endless_program(tmp_path):
    done = call("run", write_root(tmp_path, "from until False loop do_nothing end"), "--max-steps", "1000")
    assert (done.code, done.out) == (3, "")
    assert "had not ended" in done.err


def test_parse_reports_each_bad_file(tmp_path):
    for name, text in ("a", "class A feature x := end"), ("b", "class B end"), ("c", "klass C end"):
        (tmp_path / f"{name}.e").write_text(text)
    done = call("parse", tmp_path)
    assert (done.code, done.out) == (2, "3 files and 3 lines read, 2 with errors\n")
    assert re.findall(r"(\w\.e):1:\d+: error: ", done.err) == ["a.e", "c.e"]
    assert len(call("parse", tmp_path, "--format", "json").json["errors"]) == 2
    assert call("parse", tmp_path / "b.e").code == 0


def test_a_root_with_parameters_that_its_class_lacks_is_refused(tmp_path):
    target = '<target name="t"><root class="APPLICATION [INTEGER]"/><cluster name="c" location="."/></target>'
    (tmp_path / "p.ecf").write_text(f'<system name="p">{target}</system>')
    done = call("check", write_root(tmp_path, "do_nothing"))
    assert done.code == 2
    assert "takes 0 generic parameters" in done.err
