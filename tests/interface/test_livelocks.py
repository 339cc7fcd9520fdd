"""A livelock in each format, its replay, and what the other verdicts say of livelocks."""

import json
from importlib.resources import files

import jsonschema
import pytest

import scoopcheck
from support.command import EXAMPLES, ROOT, call, edited_copy, write_root

CASES = ROOT / "tests" / "conformance" / "livelock"
MISSED = CASES / "missed_value"


@pytest.fixture(scope="module")
def report():
    return scoopcheck.check(MISSED, livelock=True, engine="states", runtime="qoq")


def test_the_text_shows_the_way_in_the_cycle_and_what_the_task_waits_to_see(report):
    text = report.to_text()
    assert text.startswith("livelock under qoq: a task polls for ever")
    assert "APPLICATION#1.make polls until `value (c) = 1`\n    false, with COUNTER#1.value = 2\n" in text
    way_in, cycle = text.partition("The way in")[2].split("The cycle")
    assert "WORKER#1.work reserves COUNTER#1, logs step" in way_in
    assert "APPLICATION#1.make reserves COUNTER#1, calls value" in cycle
    assert "WORKER" not in cycle


def test_json_and_sarif_have_the_cycle(report):
    saved = json.loads(report.to_json())
    jsonschema.validate(saved, json.loads(files("scoopcheck").joinpath("report.schema.json").read_text()))
    [result] = saved["results"]
    assert saved["options"]["livelock"] is True
    assert [it["task"] for it in result["cycle"]["running"]] == ["APPLICATION#1.make"]
    assert {step["task"] for step in result["schedule"][result["cycle"]["start"] :]} == {"APPLICATION#1.make"}
    [finding] = json.loads(report.to_sarif())["runs"][0]["results"]
    assert finding["ruleId"] == "livelock"
    assert f"From step {result['cycle']['start'] + 1} on" in finding["message"]["text"]
    assert "COUNTER#1.value = 2" in finding["message"]["text"]


def test_it_no_longer_replays_once_the_program_is_mended(report, tmp_path):
    mended = edited_copy(MISSED, tmp_path, "application.e", "value (c) = 1", "value (c) >= 1")
    assert [rerun.outcome for rerun in scoopcheck.replay(mended, report).reruns] == ["diverged"]


def test_a_cycle_beyond_the_schedule_is_damage(report, tmp_path):
    saved = json.loads(report.to_json())
    saved["results"][0]["cycle"]["start"] = 1000
    (tmp_path / "report.json").write_text(json.dumps(saved))
    done = call("replay", MISSED, tmp_path / "report.json")
    assert (done.code, "cycle.start lies beyond the schedule" in done.err) == (2, True)


def test_without_a_proof_against_livelocks_the_verdict_is_not_safe(tmp_path):
    (edited_copy(MISSED, tmp_path, "", "", "") / "scoopcheck.toml").write_text("livelock = true")
    [result] = scoopcheck.check(tmp_path, engine="smt", runtime="rq", bound=1).results
    assert (result.verdict, result.proved) == ("bounded", ("deadlock", "stall", "failure"))
    assert result.notes[0].startswith("a livelock was neither found nor ruled out")
    [result] = scoopcheck.check(tmp_path, engine="smt", runtime="rq", bound=1, livelock=False).results
    assert (result.verdict, "--livelock" in result.notes[0]) == ("safe", True)


@pytest.mark.parametrize("livelock", [False, True])
def test_a_program_that_ends_or_has_no_stay_has_no_livelock(livelock, tmp_path):
    ending = {
        "paths": EXAMPLES / "buffer",
        "constants": {"APPLICATION.produced": 1, "APPLICATION.consumed": 1},
    }
    for program in ending, {"paths": write_root(tmp_path, "from until False loop end")}:
        [result] = scoopcheck.check(**program, engine="smt", runtime="rq", livelock=livelock).results
        assert (result.verdict, "livelock" in result.proved, result.notes) == ("safe", livelock, ())


def test_code_that_is_not_modelled_may_hide_a_stay(tmp_path):
    write_root(tmp_path, "create t; t.no_such_feature_in_base", "t: ANY_THING", "")
    (tmp_path / "any_thing.e").write_text("class ANY_THING inherit EXECUTION_ENVIRONMENT end")
    [result] = scoopcheck.check(tmp_path, engine="smt", runtime="rq", livelock=True).results
    assert (result.verdict, result.proved) == ("unknown", ())
