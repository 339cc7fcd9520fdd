"""`replay`, after the source has changed and on reports that are damaged."""

import copy
import json
import shutil
from pathlib import Path

import pytest

import scoopcheck
from support.command import EXAMPLES, call, edited_copy

# Written by release 0.1.0, with the sources beside it. Every later release must open it: never regenerate it.
SAVED = Path(__file__).parent / "format_1"
REPORT = SAVED / "report.json"


def replay_edited(tmp_path, edit):
    report = json.loads(REPORT.read_text())
    edit(report)
    (tmp_path / "report.json").write_text(json.dumps(report))
    return call("replay", SAVED, tmp_path / "report.json")


def first_schedule(report):
    return report["results"][0]["schedule"]


def first_step(report, action):
    return next(step for step in first_schedule(report) if step["action"] == action)


def test_a_report_of_format_1_still_replays():
    replay = scoopcheck.replay(SAVED, REPORT)
    assert [(rerun.runtime, rerun.verdict, rerun.outcome) for rerun in replay.reruns] == [
        ("rq", "deadlock", "reproduced"),
        ("qoq", "deadlock", "reproduced"),
    ]
    assert replay.changed == ()


def test_a_saved_step_that_takes_several_passive_regions_at_once_still_replays():
    saved = SAVED.with_name("format_1_passive")
    steps = json.loads((saved / "report.json").read_text())["results"][1]["schedule"]
    assert any(step["action"] == "reserve" and len(step["regions"]) == 3 for step in steps)
    assert [rerun.outcome for rerun in scoopcheck.replay(saved, saved / "report.json").reruns] == [
        "reproduced"
    ] * 2


def test_saved_failures_that_stop_at_the_raise_still_replay():
    saved = SAVED.with_name("format_1_failure")
    reruns = scoopcheck.replay(saved, saved / "report.json").reruns
    assert [rerun.outcome for rerun in reruns] == ["reproduced"] * 6
    assert [rerun.finding.exception.fate for rerun in reruns[:3]] == ["ends the program"] * 2 + ["lost"]


def test_moved_lines_still_reproduce_and_are_shown_where_they_are_now(tmp_path):
    done = call(
        "replay",
        edited_copy(SAVED, tmp_path, "teller.e", "class TELLER", "\n" * 100 + "class TELLER"),
        REPORT,
    )
    assert done.code == 1
    assert done.out.startswith("reproduced: the deadlock under rq\n")
    assert "Changed: teller.e\n" in done.out
    assert "teller.e:123" in done.out


def test_a_fix_says_where_the_schedule_stops_applying(tmp_path):
    fixed = edited_copy(SAVED, tmp_path, "teller.e", "source as s do", "source as s, target as both do")
    done = call("replay", fixed, REPORT)
    assert done.code == 0
    assert done.out.startswith("no longer reproduces: the deadlock under rq\n")
    steps = first_schedule(json.loads(REPORT.read_text()))
    number = next(
        n for n, it in enumerate(steps, 1) if it["action"] == "reserve" and "transfer" in it["task"]
    )
    assert (
        f"stops applying at step {number} of {len(steps)}: {steps[number - 1]['task']} reserves" in done.out
    )


def test_the_schedule_itself_is_what_is_replayed(tmp_path):
    def other_input(report):
        del report["results"][1]
        first_step(report, "input")["value"] = 5

    done = replay_edited(tmp_path, other_input)
    assert done.code == 0
    assert "no class has changed, so this is no fix" in done.out


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"constants": {"TELLER.fee": "1"}}, "TELLER has no feature `fee`."),
        ({"constants": {"TELLER.transfer": "1"}}, "TELLER.transfer is not a constant."),
        ({"constants": {"XYZZY.fee": "1"}}, "there is no class XYZZY."),
        ({"target": "all"}, "but there is none here."),
    ],
)
def test_a_flag_that_no_longer_applies_is_traced_to_the_report(options, complaint, tmp_path):
    done = replay_edited(tmp_path, lambda it: it["options"].update(options))
    assert done.code == 2
    assert f"{complaint} (The report records that flag.)" in done.err


def test_what_is_reproduced_can_be_had_as_sarif():
    done = call("replay", SAVED, REPORT, "--format", "sarif")
    assert done.code == 1
    assert {result["ruleId"] for result in done.json["runs"][0]["results"]} == {"deadlock"}


def test_the_options_of_the_report_are_used():
    report = scoopcheck.check(EXAMPLES / "bank", contracts=True, runtime="qoq")
    assert scoopcheck.replay(EXAMPLES / "bank", report).reruns[0].outcome == "reproduced"


def test_a_report_without_a_finding(tmp_path):
    (tmp_path / "report.json").write_text(call("check", EXAMPLES / "bank", "--format", "json").out)
    done = call("replay", EXAMPLES / "bank", tmp_path / "report.json")
    assert (done.code, done.out) == (0, "nothing to replay: the report has no finding\n")


def test_running_out_of_time_is_not_a_fix():
    done = call("replay", SAVED, REPORT, "--timeout", "0")
    assert done.code == 3
    assert done.out.startswith("unknown")


def test_reaching_what_is_not_modelled_is_not_a_fix(tmp_path):
    edited = edited_copy(SAVED, tmp_path, "teller.e", "separate source", "amount.foo; separate source")
    done = call("replay", edited, REPORT)
    assert done.code == 3
    assert done.out.startswith("unknown: the deadlock under rq\n  not modelled: `foo`")
    assert "teller.e:21" in done.out


def test_unknown_keys_and_utf_16_are_no_damage(tmp_path):
    report = json.loads(REPORT.read_text()) | {"added_later": [1]}
    (tmp_path / "report.json").write_text(json.dumps(report), "utf-16")
    assert call("replay", SAVED, tmp_path / "report.json").code == 1


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        (lambda it: it.update(format=2), "needs a newer scoopcheck"),
        (lambda it: it.update(format=True), "format must be a whole number"),
        (lambda it: it.pop("options"), 'it has no "options"'),
        (lambda it: it.update(results=[]), "results is empty"),
        (lambda it: it["results"][1].update(runtime="both"), "results[1].runtime must be rq or qoq"),
        (lambda it: it["results"][0].update(verdict="safe"), "its verdict is not a finding"),
        (lambda it: first_schedule(it).clear(), "results[0].schedule is empty"),
        (lambda it: first_schedule(it).reverse(), "does not begin with the start of the root"),
        (lambda it: it["results"][0].update(schedule=first_schedule(it)[:9]), "has no step of TELLER#"),
        (lambda it: it["results"][0]["blocked"][0].update(holds=["X#1"]), "lacks the step in which"),
        (lambda it: it.update(relation=[]), "not a report that `check --format json` wrote"),
        (lambda it: first_step(it, "start").update(action="leap"), "results[0].schedule[0].action must be"),
        (lambda it: first_step(it, "reserve").update(task_id=[-1]), "task_id[0] must be at least 0"),
        (lambda it: first_step(it, "reserve").update(regions=[]), "regions is empty"),
        (lambda it: first_step(it, "input").update(value=[1]), "value must be a number"),
    ],
)
def test_a_damaged_report_is_bad_input(edit, complaint, tmp_path):
    done = replay_edited(tmp_path, edit)
    assert (done.code, done.out) == (2, "")
    assert "report.json:1:1: error: " in done.err
    assert complaint in done.err


@pytest.mark.parametrize(
    "data",
    [b"", b"deadlock under rq", b"[]", b"\xff\x00\xfe", b"[" * 100_000, b"1" * 5000, None],
    ids=range(7),
)
def test_a_file_that_is_no_report_is_bad_input(data, tmp_path):
    if data is not None:
        (tmp_path / "report.json").write_bytes(data)
    done = call("replay", SAVED, tmp_path / "report.json")
    assert (done.code, done.out) == (2, "")
    assert "report.json:1:" in done.err


def test_no_wrong_value_in_any_field_is_an_internal_error(tmp_path):
    original = json.loads(REPORT.read_text())
    del original["results"][1]
    places = [lambda it: it, lambda it: it["options"], lambda it: it["results"][0]]
    places += [lambda it, action=action: first_step(it, action) for action in ("reserve", "input")]
    codes = set()
    for place in places:
        for key in place(original):
            for value in "\x1b", [[]]:
                report = copy.deepcopy(original)
                place(report)[key] = value
                (tmp_path / "report.json").write_text(json.dumps(report))
                done = call("replay", SAVED, tmp_path / "report.json")
                assert done.code != 4, (key, value, done.err)
                assert "\x1b" not in done.out + done.err
                codes.add(done.code)
    assert codes == {0, 1, 2}


def test_a_file_that_only_has_another_name_has_not_changed(tmp_path):
    folder = shutil.copytree(SAVED, tmp_path / "copy")
    (folder / "teller.e").rename(folder / "clerk.e")
    assert scoopcheck.replay(folder, REPORT).changed == ()
