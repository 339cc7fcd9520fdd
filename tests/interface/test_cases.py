"""Every program with a known answer, through the command: the verdicts, the exit code, and the replay.

The `expected.json` of a case lists `runs`, each with `args`. In a value, `a|b` allows either.

| `command` | Keys |
|---|---|
| `check`, the default | `rq`, `qoq`, `engine` (default `smt`), and `unproved`, which `proved` must lack |
| `run` | `prints`, `exit` |
| `alias` | `queries`, `pairs` that the relation must hold, and the fields of `changes` |

`mentions` is a pattern that the report must hold; for `run`, standard error. The results are model-labelled.
"""

import json
import re
import shlex

import pytest

from support.command import CASES, EXAMPLES, ROOT, call

FINDINGS = {"deadlock", "stall", "failure", "livelock"}
ALIAS_CASES = ROOT / "tests" / "alias_cases"


def runs():
    for path in sorted([*CASES.glob("*/expected.json"), *ROOT.glob("tests/conformance/*/*/expected.json")]):
        for run in json.loads(path.read_text())["runs"]:
            yield path.parent, run
    for row in (EXAMPLES / "README.md").read_text().splitlines():
        if row.startswith("| `"):
            folder, flags, rq, qoq = (cell.strip(" `") for cell in row.split("|")[1:5])
            yield EXAMPLES / folder, {"args": shlex.split(flags), "engine": "auto", "rq": rq, "qoq": qoq}


def of_command(command):
    return pytest.mark.parametrize(
        ("folder", "run"),
        [
            pytest.param(folder, run, id=" ".join([folder.relative_to(ROOT).as_posix(), *run["args"]]))
            for folder, run in runs()
            if run.get("command", "check") == command
        ],
    )


def assert_mentions(run, text):
    assert re.search(run.get("mentions", ""), text, re.IGNORECASE), text


@of_command("check")
def test_check(folder, run, tmp_path, monkeypatch):
    monkeypatch.chdir(folder)
    runtimes = [runtime for runtime in ("rq", "qoq") if runtime in run]
    flags = ["--engine", run.get("engine", "smt"), "--runtime", runtimes[0] if len(runtimes) == 1 else "both"]
    done = call("check", ".", "--format", "json", *flags, *run["args"])
    results = done.json["results"]
    assert [result["runtime"] for result in results] == runtimes
    for result in results:
        assert result["verdict"] in run[result["runtime"]].split("|")
        assert set(run.get("unproved", ())).isdisjoint(result["proved"])
    assert_mentions(
        run, json.dumps([it[key] for it in results for key in ("assumptions", "notes", "reasons")])
    )
    found = [result for result in results if result["verdict"] in FINDINGS]
    assert done.code == (1 if found else 3 if any(it["verdict"] == "unknown" for it in results) else 0)
    assert all(result["schedule"] and result["blocked"] for result in found)

    (tmp_path / "report.json").write_text(done.out)
    again = call("replay", ".", tmp_path / "report.json", "--format", "json")
    assert [(rerun["runtime"], rerun["outcome"]) for rerun in again.json["reruns"]] == [
        (result["runtime"], "reproduced") for result in found
    ]
    assert again.code == bool(found)


@of_command("run")
def test_run(folder, run, monkeypatch):
    monkeypatch.chdir(folder)
    done = call("run", ".", *run["args"])
    assert str(done.code) in run["exit"].split("|"), done.err
    assert done.out == run.get("prints", done.out)
    assert_mentions(run, done.err)


@of_command("alias")
def test_alias_in_eiffel(folder, run):
    expected = run.get("queries", {})
    queries = [word for query in expected for word in ("--query", query)]
    done = call("alias", folder, "--format", "json", *run["args"], *queries)
    assert done.code == 0
    for answer, row in zip(expected.values(), done.json["queries"], strict=True):
        assert row["answer"] in answer.split("|"), row
    assert all(set(pair) in map(set, done.json["relation"]) for pair in run.get("pairs", ()))
    if "changes" in run:
        assert {change["field"] for change in done.json["changes"]} == set(run["changes"])
    assert_mentions(run, done.out)


ALIASES = json.loads((ALIAS_CASES / "expected.json").read_text())


@pytest.mark.parametrize("name", ALIASES)
def test_alias(name):
    case = ALIASES[name]
    queries = [word for query in case["queries"] for word in ("--query", query)]
    done = call("alias", ALIAS_CASES / f"{name}.alias", "--format", "json", *case["args"], *queries)
    assert done.code == 0
    for (query, expected), row in zip(case["queries"].items(), done.json["queries"], strict=True):
        assert row["answer"] in expected.split("|"), query
    assert done.json["exact"] or not case["exact"]
