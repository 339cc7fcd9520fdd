"""The text report: what it shows, what it leaves out, and when it gives advice."""

import functools
import json
import re
from dataclasses import replace
from itertools import groupby

import pytest

import scoopcheck
from scoopcheck import Report, Result, Runtime, Verdict
from scoopcheck._report.advice import difference, hint
from scoopcheck._report.alias_text import alias_text
from scoopcheck._report.causes import key_steps
from scoopcheck._report.terminal import Style
from scoopcheck._report.timeline import reservation_spans
from scoopcheck._report.to_json import alias_json
from scoopcheck.solver.results import Location, Remark, Resource
from support.command import CASES, EXAMPLES, PHILOSOPHERS, ROOT, call, edited_copy, write_root


@functools.cache
def report_of(folder):
    return scoopcheck.check(folder, engine="smt")


def findings_of(folder):
    return [finding for result in report_of(folder).results for finding in result.findings]


def test_a_deadlock_has_its_stacks_and_where_each_region_was_reserved():
    text = report_of(PHILOSOPHERS).to_text()
    assert text.startswith("deadlock under rq: 2 tasks wait for each other\n\n")
    assert (
        "  PHILOSOPHER#1.live holds FORK#1 and waits for FORK#2\n"
        "    philosopher.e:29   pick_two (f, right)\n"
        "    philosopher.e:21   pick_in_turn (left)   FORK#1 reserved here\n"
    ) in text
    assert "\nsafe under qoq: no deadlock, stall or failure in any execution\n" in text


def test_a_stall_has_its_clause_and_values():
    text = report_of(EXAMPLES / "buffer").to_text()
    assert "CONSUMER#1.consume waits until `b.count > 0`\n    false, with BUFFER#1.count = 0\n" in text


def test_a_stall_says_that_there_is_no_deadlock_behind_it():
    assert "\n  Proved: no deadlock at any bound.\n" in report_of(EXAMPLES / "buffer").to_text()


def test_a_step_that_is_repeated_has_one_row():
    constants = {"APPLICATION.consumed": 4, "APPLICATION.produced": 2}
    report = scoopcheck.check(EXAMPLES / "buffer", constants=constants, runtime="rq")
    (finding,) = report.results[0].findings
    rows = re.findall(r"(?m)^ +\d+  .*logs (?:put|remove)(?: \((\d) times\))?$", report.to_text())
    assert sum(int(times or 1) for times in rows) == 4
    tasks = [key.step.task for key in key_steps(finding)][:4]
    assert len(rows) == len(list(groupby(tasks)))


def test_a_failure_that_needs_no_schedule_shows_none(tmp_path):
    text = scoopcheck.check(write_root(tmp_path, "n := 1 // n", "n: INTEGER")).to_text()
    assert text.startswith("failure under rq and qoq: ")
    assert "Schedule" not in text


def test_results_that_differ_only_in_their_bound_share_a_block():
    cut = (Remark("loop", Location("a.e", 3, 1)),)
    late = Result(
        Runtime.QOQ, Verdict.BOUNDED, 2, cut=cut, notes=("time ran out",), exhausted=(Resource.TIME,)
    )
    lines = Report((Result(Runtime.RQ, Verdict.BOUNDED, 4, cut=cut), late)).to_text().splitlines()
    assert [re.sub(":.* within|;.*", "", line) for line in lines[:2]] == [
        "bounded under rq bound 4",
        "bounded under qoq bound 2",
    ]
    assert lines[2:] == ["", "  Cut at the bound", "    a.e:3   loop", "", "  Note (qoq): time ran out"]


def test_a_failure_in_an_asynchronous_call_shows_the_caller():
    text = report_of(EXAMPLES / "jobs").to_text()
    assert re.search(
        r"jobs.remove\n  WORKER#\d.work had logged that call\n    worker.e:25   b.finish_job", text
    )


def test_the_inputs_are_listed():
    text = report_of(CASES / "input_decides").to_text()
    assert re.search(
        r"  Inputs\n.*application.e:\d+ +APPLICATION#1.make gets 4242 from standard input\n", text
    )


def test_a_finding_comes_before_a_safe_runtime():
    assert report_of(CASES / "together_against_nested").to_text().startswith("deadlock under qoq")


@pytest.mark.parametrize(
    ("folder", "headline"),
    [
        (ROOT / "tests/conformance/verdicts/overflow", "failure under rq and qoq"),
        (CASES / "pot_emptied_between", "stall under rq and qoq"),
        (EXAMPLES / "philosophers/right", "safe under rq and qoq"),
    ],
)
def test_what_holds_under_both_runtimes_prints_once(folder, headline):
    assert re.findall(r"(?m)^(\w.*?):", report_of(folder).to_text()) == [headline]


def test_the_same_cycle_on_other_lines_shows_only_those_lines():
    report = report_of(EXAMPLES / "transfer")
    assert report.to_text().partition("deadlock under qoq")[2].splitlines()[2:4] == [
        "  As under rq, but the waiting is done here (--full shows all)",
        "    teller.e:24   t.set_balance (t.balance + amount)",
    ]
    assert report.to_text(full=True).count("TELLER#1.transfer holds") == 2


def test_a_ring_of_200_fits_a_screen_unless_everything_is_asked_for():
    report = scoopcheck.check(PHILOSOPHERS, runtime="rq", constants={"APPLICATION.count": 200})
    lines = report.to_text().splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 100
    assert "  ... 197 more tasks, waiting at philosopher.e:29 (--full shows them)" in lines
    full = report.to_text(full=True)
    assert full.count("and waits for") == 200
    assert len(re.findall(r"(?m)^ +\d+  \w+\.e:\d+ ", full)) == len(report.results[0].findings[0].schedule)


def test_the_odd_task_of_a_large_ring_is_shown():
    report = scoopcheck.check(PHILOSOPHERS, runtime="rq", constants={"APPLICATION.count": 9})
    finding = report.results[0].findings[0]
    tasks = list(finding.blocked)
    tasks[5] = replace(tasks[5], location=Location("philosopher.e", 35, 1))
    result = replace(report.results[0], findings=(replace(finding, blocked=tuple(tasks)),))
    assert f"{tasks[5].task} holds" in replace(report, results=(result,)).to_text()


def test_a_deep_stack_is_shortened(tmp_path):
    calls = "\n".join(f"f{i} do f{i + 1} end" for i in range(30))
    write_root(tmp_path, "f0", features=f"{calls}\nf30 local n: INTEGER do n := 1 // n end")
    assert "... 25 more calls" in call("check", tmp_path).out
    assert "f15 do f16 end" in call("check", tmp_path, "--full").out


def test_colour_changes_nothing_else():
    report = report_of(EXAMPLES / "transfer")
    colored = report.to_text(color=True)
    assert colored.startswith("\x1b[1;31mdeadlock\x1b[0m")
    assert re.sub(r"\x1b\[[\d;]+m", "", colored) == report.to_text()


def test_bounded_says_what_was_cut_and_what_was_proved():
    result = Result(
        Runtime.RQ,
        Verdict.BOUNDED,
        2,
        proved=(Verdict.DEADLOCK,),
        cut=(Remark("loop", Location("philosopher.e", 20, 4)),),
        unreached=(Remark("PHILOSOPHER.pick_two", Location("philosopher.e", 32, 2)),),
        assumptions=("clocks tick",),
    )
    assert replace(report_of(PHILOSOPHERS), results=(result,)).to_text().split("\n\n") == [
        "bounded under rq: no deadlock, stall or failure within bound 2; executions may go beyond it",
        "  Proved: no deadlock at any bound.",
        "  Cut at the bound\n    philosopher.e:20   loop: from i := 1 until i > rounds loop",
        "  Never reached\n    philosopher.e:32   PHILOSOPHER.pick_two",
        "  Assumptions\n    clocks tick",
        "  Hint: a larger --bound covers more, and --prove keeps doubling it.\n",
    ]


@pytest.mark.parametrize("resource", Resource)
def test_a_larger_bound_is_not_suggested_once_time_or_memory_ran_out(resource):
    result = Result(Runtime.RQ, Verdict.BOUNDED, 4, cut=(Remark("loop"),), exhausted=(resource,))
    assert ("a larger --bound" in Report((result,)).to_text()) == (resource is Resource.WORK)


def test_unknown_says_why_and_where(tmp_path):
    done = call("check", write_root(tmp_path, "create m.make; m.lock", "m: MUTEX"))
    assert done.code == 3
    assert re.match(r"unknown under rq and qoq: .*\n\n  application.e:3   create m.make; m.lock\n", done.out)


def test_the_schedule_keeps_the_race_and_drops_the_set_up():
    for finding in findings_of(EXAMPLES / "jobs"):
        assert [key.text.partition(":")[0] for key in key_steps(finding)][:5] == [
            *["reserves BOARD#1, calls has_job"] * 2,
            *["reserves BOARD#1, logs finish_job"] * 2,
            "fails",
        ]


def test_the_schedule_drops_tasks_that_have_no_part_in_the_finding(tmp_path):
    bystanders = "create first; create philosopher.make (first, first); launch (philosopher)\n" * 2
    folder = edited_copy(
        PHILOSOPHERS, tmp_path, "application.e", "create first\n", f"{bystanders}create first\n"
    )
    finding = scoopcheck.check(folder, runtime="rq").results[0].findings[0]
    assert sorted(key.step.task for key in key_steps(finding)) == ["PHILOSOPHER#3.live", "PHILOSOPHER#4.live"]


@pytest.mark.parametrize("name", ["gate_unqueried", "mutual_query", "nested_monitor", "root_still_busy"])
def test_the_queues_rebuilt_from_a_schedule_agree_with_the_interpreter(name):
    assert findings_of(CASES / name)
    for finding in findings_of(CASES / name):
        turns = reservation_spans(finding.schedule)
        for task in finding.blocked:
            still_open = [turn for turn in turns if turn.task == task.task and turn.closed is None]
            assert sorted(turn.region for turn in still_open) == sorted(task.holds)
            if task.state == "sync":  # It is behind another reservation, or behind a call of its own.
                turn = next(turn for turn in still_open if turn.region in task.waits)
                assert turn.served is None or turn.calls


@pytest.mark.parametrize(
    ("folder", "advice"),
    [
        (PHILOSOPHERS, "Reserve both in one call"),
        (CASES / "together_against_nested", "WORKER#2.run_nested takes CELL#2 at worker.e:26"),
        (ROOT / "tests/conformance/verdicts/passive_pair", "passive regions are taken one at a time"),
        (ROOT / "tests/conformance/verdicts/lost_wake_up", "Make SENSOR#1 an argument"),
        (CASES / "root_still_busy", "APPLICATION#1 serves nobody until APPLICATION#1.make returns"),
        (CASES / "nested_monitor", "WORKER#1.wait_inside keeps CELL#1"),
        (EXAMPLES / "buffer", None),
        (EXAMPLES / "jobs", "A query on BOARD#1"),
    ],
)
def test_a_hint_is_given_only_where_it_applies(folder, advice):
    assert findings_of(folder)
    for finding in findings_of(folder):
        assert advice in hint(finding) if advice else hint(finding) is None


def test_the_hint_names_the_regions_in_the_order_in_which_they_were_taken():
    """A task may as well wait on its outer reservation, and withhold the inner one."""
    finding = findings_of(EXAMPLES / "transfer")[1]
    flipped = tuple(replace(task, waits=task.holds[:1]) for task in finding.blocked)
    for tasks in finding.blocked, flipped:
        assert " at teller.e:21, and " in hint(replace(finding, blocked=tasks))


def test_why_verdicts_differ():
    deadlock, safe = report_of(PHILOSOPHERS).results
    assert "under rq a reservation (philosopher.e:29) waits" in difference([deadlock, safe])
    assert "under qoq a task joins the queues" in difference(
        report_of(CASES / "together_against_nested").results
    )
    assert difference([deadlock]) is None

    unknown = Result(Runtime.QOQ, Verdict.UNKNOWN, 0)
    bounded = Result(Runtime.QOQ, Verdict.BOUNDED, 4)
    assert "was not completed" in difference([deadlock, unknown])
    assert "may lie beyond bound 4" in difference([replace(deadlock, engine="simulation"), bounded])
    assert "Only under rq" in difference([replace(safe, runtime=Runtime.RQ), bounded])


def test_alias_prints_the_relation_or_the_answers():
    path = ROOT / "tests/alias_cases/every_second.alias"
    assert re.match(r"exact: 1 pair at .*\n\n  .*\(next\.next\)\*", call("alias", path).out)
    answers = call("alias", path, "--query", "y ~ x", "--query", "y ~ x.next").out
    assert re.findall(r"(?m)^(.*): (yes|no|maybe)\b", answers) == [("y ~ x", "yes"), ("y ~ x.next", "no")]


def test_alias_prints_the_witness_of_the_solver(tmp_path):
    (tmp_path / "walk.alias").write_text("then y := z else y := x end\nloop y := y.next end")
    arguments = "alias", tmp_path / "walk.alias", "--engine", "smt", "--query", "y ~ x.next.next"
    assert "  walk.alias:1   takes `else`\n  walk.alias:2   loops 2 times\n" in call(*arguments).out
    decisions = call(*arguments, "--format", "json").json["queries"][0]["witness"]["decisions"]
    assert (decisions[0]["taken"], decisions[1]["iterations"]) == ("else", 2)


def test_alias_says_when_there_is_no_relation_or_no_execution(tmp_path):
    concurrent = call("alias", PHILOSOPHERS).out
    assert concurrent.startswith("no relation: ")
    assert "The fixpoint was not used: " in concurrent
    write_root(tmp_path, "if False then\na := Current\nend", "a: ANY")
    assert call("alias", tmp_path, "--at", "application.e:4", "--query", "a ~ Current").out.startswith(
        "never reached"
    )


def test_alias_explains_its_abbreviations():
    relation, names = (("y", "x.<1>*"),), (("<1>", "a.b"),)
    result = scoopcheck.AliasResult(
        "the end", scoopcheck.Answer.YES, False, True, relation, abbreviations=names
    )
    assert alias_text(result, Style()).endswith("  y ~ x.<1>*\n\n  where <1> = a.b\n")
    assert json.loads(alias_json(result))["abbreviations"] == [["<1>", "a.b"]]


def test_lost_precision_is_shown_only_where_it_matters(tmp_path):
    body = "create a; create b; io.read_integer; if io.last_integer = 7 then a := b end"
    write_root(tmp_path, body, "a, b: ANY")
    assert "Precision was lost" in call("alias", tmp_path).out
    assert "Precision was lost" in call("alias", tmp_path, "--query", "a ~ b", "--engine", "fixpoint").out
    settled = call("alias", tmp_path, "--query", "a ~ b").out
    assert re.search(r"  Inputs\n.* gets 7 from standard input\n$", settled)


def test_a_stall_of_many_tasks_ends_with_what_made_the_condition_false(tmp_path):
    (tmp_path / "token.e").write_text(
        "class TOKEN feature is_taken: BOOLEAN take do is_taken := True end end"
    )
    taker = "class TAKER feature token: detachable separate TOKEN\n"
    taker += "meet (t: separate TOKEN) do token := t end\n"
    taker += "live do if attached token as t then grab (t) end end\n"
    taker += "grab (t: separate TOKEN) require not t.is_taken do t.take end end"
    (tmp_path / "taker.e").write_text(taker)
    body = "create t; across 1 |..| 20 as i loop create w; separate w as x do x.meet (t); x.live end end"
    text = call("run", write_root(tmp_path, body, "t: separate TOKEN; w: separate TAKER")).err
    assert text.startswith("stall under qoq: 19 tasks wait")
    assert re.search(r"reserves TOKEN#1, calls is_taken, logs take\n", text)
    assert "finds" not in text


def test_a_stall_names_the_condition_before_the_tasks_that_it_holds_up():
    report = report_of(CASES / "nested_monitor")
    result = report.results[0]
    turned = replace(result.findings[0], blocked=result.findings[0].blocked[::-1])
    assert [task.state for task in turned.blocked] == ["reserve", "condition"]
    text = replace(report, results=(replace(result, findings=(turned,)),)).to_text()
    assert text.splitlines()[2].startswith("  WORKER#1.wait_inside holds CELL#1 and waits until")
