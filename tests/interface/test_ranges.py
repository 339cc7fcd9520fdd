"""`--set` with a range of values."""

import json
from importlib.resources import files

import jsonschema
import pytest

import scoopcheck
from support.command import call, write_root

CONSTANTS = "n: INTEGER = 1; m: INTEGER = 1"
# A power is beyond the invariants, so only the checks of single values can settle it.
FAILS_AT = "print (1 // (((n + m) ^ 2).truncated_to_integer - {}))"


def check(folder, body, *ranges, flags=()):
    write_root(folder, body, "i: INTEGER", CONSTANTS)
    settings = [word for each in ranges for word in ("--set", f"APPLICATION.{each}")]
    done = call("check", folder, "--runtime", "rq", "--format", "json", *settings, *flags)
    jsonschema.validate(done.json, json.loads(files("scoopcheck").joinpath("report.schema.json").read_text()))
    return done, done.json["results"][0]


def checked(result):
    return [(*row["values"].values(), row["verdict"]) for row in result["checked"]]


def test_a_finding_says_which_value_it_needs_and_replays(tmp_path):
    done, result = check(tmp_path, FAILS_AT.format(16), "n=1..")
    assert (done.code, result["verdict"], result["needs"]) == (1, "failure", {"APPLICATION.n": 3})
    assert checked(result) == [(1, "safe"), (2, "safe"), (3, "failure")]
    assert "safe for APPLICATION.n = 1..2" in result["notes"]
    assert done.json["options"]["constants"] == {"APPLICATION.n": "1.."}
    (tmp_path / "report.json").write_text(done.out)
    again = call("replay", tmp_path, tmp_path / "report.json")
    assert again.code == 1
    assert "failure under rq: with APPLICATION.n = 3, " in again.out
    assert "Changed" not in again.out


def test_several_ranges_mean_every_combination(tmp_path):
    done, result = check(tmp_path, FAILS_AT.format(36), "n=1..2", "m=-1..1")
    assert (done.code, result["verdict"]) == (0, "safe")
    assert sorted(checked(result)) == [(n, m, "safe") for n in (1, 2) for m in (-1, 0, 1)]
    _, result = check(tmp_path, FAILS_AT.format(25), "n=1..2", "m=1..3")
    assert result["needs"] == {"APPLICATION.n": 2, "APPLICATION.m": 3}
    assert "safe for (APPLICATION.n, APPLICATION.m) = (1, 1..3), (2, 1..2)" in result["notes"]


def test_an_endless_range_without_a_proof_stops_and_is_not_safe(tmp_path):
    done, result = check(tmp_path, FAILS_AT.format(1_000_000), "n=1..")
    assert (done.code, result["verdict"], result["exhausted"]) == (3, "unknown", ["work"])
    assert "failure" not in result["proved"]
    assert (
        result["notes"][0]
        == "safe for APPLICATION.n = 1..12, 16, 20, 32, 64, 128; no other value was checked"
    )
    (tmp_path / "report.json").write_text(done.out)
    assert call("replay", tmp_path, tmp_path / "report.json").out.startswith("nothing to replay")


def test_one_value_that_is_only_bounded_makes_the_range_bounded(tmp_path):
    body = "if n = 2 then from until False loop i := 1 - i * i; print (1 // ((i ^ 2).floor - 2)) end end"
    done, result = check(tmp_path, body, "n=1..3", flags=["--engine", "smt", "--bound", "1"])
    assert (done.code, result["verdict"], len(result["cut"])) == (0, "bounded", 1)
    assert result["notes"][0] == "safe for APPLICATION.n = 1, 3; bounded for APPLICATION.n = 2"


def test_the_project_file_and_the_api_take_a_range(tmp_path):
    write_root(tmp_path, FAILS_AT.format(36), features=CONSTANTS)
    (tmp_path / "scoopcheck.toml").write_text('[constants]\n"APPLICATION.n" = "1..2"')
    text = scoopcheck.check(tmp_path).to_text()
    assert text.startswith(
        "safe under rq and qoq: no deadlock, stall or failure in any execution, for every "
    )
    assert "APPLICATION.n from 1 to 2\n" in text
    [result] = scoopcheck.check(tmp_path, constants={"APPLICATION.n": "5..9"}, runtime="qoq").results
    assert result.findings[0].needs == (("APPLICATION.n", 5),)


@pytest.mark.parametrize("command", ["run", "alias"])
def test_only_check_takes_a_range(command, tmp_path):
    done = call(command, write_root(tmp_path, "", features=CONSTANTS), "--set", "APPLICATION.n=1..")
    assert done.code == 2
    assert "Only `check` takes a range" in done.err
