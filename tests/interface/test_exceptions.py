"""What the commands say about an exception."""

import json

import scoopcheck
from support.command import ROOT, call, write_root

LOST = ROOT / "tests/conformance/exceptions/exception_is_lost"


def words(text):
    return " ".join(text.split())


def test_the_text_names_the_dropped_call_and_the_reservation_that_could_have_caught_it():
    text = words(scoopcheck.check(LOST).to_text())
    assert "The exception is lost: nobody sees it, and the program goes on. It dropped METER#1.add." in text
    assert "leaves the reservation that it makes at application.e:9" in text


def test_the_json_has_the_way_of_the_exception_and_replays(tmp_path):
    saved = tmp_path / "report.json"
    saved.write_text(scoopcheck.check(LOST).to_json())
    result = json.loads(saved.read_text())["results"][0]
    way = result["exception"]
    assert (way["fate"], way["dropped"], way["lost_in"]["line"]) == ("lost", ["METER#1.add"], 9)
    assert [result["schedule"][time]["action"] for time in way["steps"]] == ["fail", "mark", "drop", "lose"]
    assert [rerun.outcome for rerun in scoopcheck.replay(LOST, saved).reruns] == ["reproduced"] * 2


def test_sarif_says_that_the_exception_is_lost():
    [result] = json.loads(scoopcheck.check(LOST).to_sarif())["runs"][0]["results"]
    assert "The exception is lost" in result["message"]["text"]


def test_a_run_goes_on_after_a_lost_exception():
    done = call("run", LOST)
    assert (done.code, done.out) == (1, "1\n")
    assert "failure" in done.err and "lost" in done.err


def test_all_dropped_calls_are_counted_though_not_all_are_named(tmp_path):
    calls = "separate m as x do x.crash; across 1 |..| 150 as c loop x.idle end end"
    root = f"class APPLICATION create make feature make local m: separate METER do create m; {calls} end end"
    (tmp_path / "application.e").write_text(root)
    (tmp_path / "meter.e").write_text("class METER feature crash do check False then end end idle do end end")
    report = scoopcheck.check(tmp_path)
    assert "and 146 more." in words(report.to_text())
    way = json.loads(report.to_json())["results"][0]["exception"]
    assert (len(way["dropped"]), way["dropped_count"]) == (100, 150)


def test_a_schedule_shows_only_the_rescue_clauses_of_the_source(tmp_path):
    body = "n := 1 // n\nrescue print ({EXCEPTION_MANAGER}.last_exception = Void)"
    [result] = scoopcheck.check(write_root(tmp_path, body, "n: INTEGER"), runtime="rq").results
    assert [step.action for step in result.findings[0].schedule] == ["start", "fail", "rescue", "raise"]
