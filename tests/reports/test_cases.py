"""Every program with a known answer, through the command: the verdicts, the exit code, and the replay."""

import json
import shlex

import pytest

from support.command import CASES, EXAMPLES, ROOT, call

FINDINGS = {"deadlock", "stall", "failure"}
ALIAS_CASES = ROOT / "tests" / "alias_cases"


def runs():
    for path in sorted(CASES.glob("*/expected.json")):
        for run in json.loads(path.read_text())["runs"]:
            yield path.parent, ["--engine", "smt", *run["args"]], run["rq"], run["qoq"]
    for row in (EXAMPLES / "README.md").read_text().splitlines():
        if row.startswith("| `"):
            folder, flags, rq, qoq = (cell.strip(" `") for cell in row.split("|")[1:5])
            yield EXAMPLES / folder, shlex.split(flags), rq, qoq


@pytest.mark.parametrize(
    ("folder", "flags", "rq", "qoq"),
    [pytest.param(*run, id=" ".join([run[0].relative_to(ROOT).as_posix(), *run[1]])) for run in runs()],
)
def test_check(folder, flags, rq, qoq, tmp_path):
    done = call("check", folder, "--format", "json", *flags)
    results = {result["runtime"]: result for result in done.json["results"]}
    assert results["rq"]["verdict"] in rq.split("|")
    assert results["qoq"]["verdict"] in qoq.split("|")
    found = [result for result in results.values() if result["verdict"] in FINDINGS]
    assert done.code == bool(found)
    assert all(result["schedule"] and result["blocked"] for result in found)

    (tmp_path / "report.json").write_text(done.out)
    again = call("replay", folder, tmp_path / "report.json", "--format", "json")
    assert [(rerun["runtime"], rerun["outcome"]) for rerun in again.json["reruns"]] == [
        (result["runtime"], "reproduced") for result in found
    ]
    assert again.code == done.code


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
