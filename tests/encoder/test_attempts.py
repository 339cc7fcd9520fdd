"""What failed attempts at wait conditions leave behind, and who tries again."""

import pytest

from support.checking import CELL, results, verdicts, workers
from support.programs import application, run_text


def test_a_wait_condition_with_side_effects_is_not_called_safe():
    counter = "\nclass COUNTER feature n: INTEGER; next: INTEGER do n := n + 1; Result := n end end"
    program = workers(
        "await (a)", features="await (x: separate COUNTER) require x.next > 2 do end", shared=counter
    )
    for result in results(program):
        assert result.verdict == "unknown"
        assert "side effects" in result.reasons[0].text


POLLED = """
class POLLED feature
cursor, polls, n: INTEGER
up do n := n + 1 end
seek: BOOLEAN do cursor := 0; cursor := cursor + n; Result := cursor > 1 end
poll: BOOLEAN do polls := polls + 1; Result := n > 0 end
end"""


def test_a_wait_condition_may_move_a_cursor_that_decides_nothing_else():
    up, await_ = "separate a as x do x.up end", "await (x: separate POLLED) require x.seek do end"
    assert verdicts(workers("await (a)", up, up, features=await_, shared=POLLED)) == ("safe", "safe")
    assert verdicts(workers("await (a)", up, features=await_, shared=POLLED)) == ("stall", "stall")


def test_a_side_effect_that_another_task_can_see_is_not_called_safe():
    watch = "separate a as x do k := 1 // (2 - x.polls); x.up end"
    program = workers(
        "await (a)", watch, features="await (x: separate POLLED) require x.poll do end", shared=POLLED
    )
    assert verdicts(program) == ("unknown", "unknown")


def test_a_once_in_a_wait_condition_is_a_side_effect_only_if_it_reads_shared_data():
    gauge = "\nclass GAUGE feature n: INTEGER; up do n := n + 1 end; mark: INTEGER once Result := {} end end"
    jobs, await_ = (
        ("await (a)", "separate a as x do x.up end"),
        "await (x: separate GAUGE) require x.n >= x.mark do end",
    )
    assert verdicts(workers(*jobs, features=await_, shared=gauge.format("1"))) == ("safe", "safe")
    assert verdicts(workers(*jobs, features=await_, shared=gauge.format("n + 1"))) == ("unknown", "unknown")


def test_a_once_in_a_wait_condition_may_create_a_region():
    features = """
        common: separate CELL once ("PROCESS") create Result end
        await (x: separate CELL) require x.value = 1 and common /= x do end"""
    assert verdicts(workers("await (a)", "await (a)", features=features)) == ("stall", "stall")


def test_a_once_in_a_wait_condition_is_a_side_effect_if_it_matters_who_runs_it():
    """The first worker's failed attempt can fix the divisor at 0, though it goes on only after the second."""
    features = """
        own: INTEGER
        divisor: INTEGER once ("PROCESS") Result := own end
        await (x: separate CELL) require divisor >= 0 and x.value = 1 do end"""
    second = "own := 1; k := 1 // divisor; separate a as x do x.put (1) end"
    assert "safe" not in verdicts(workers("await (a)", second, features=features))


UP = "separate a as x do x.put (1) end"
MARKED = """
    waits: INTEGER
    note_wait: BOOLEAN do waits := waits + 1 end
    await (x: separate CELL) require x.value > 0 or else note_wait do end"""


def test_an_attribute_of_the_waiting_task_may_count_attempts_if_that_decides_nothing():
    assert verdicts(workers("await (a); print (waits)", UP, features=MARKED)) == ("safe", "safe")
    assert verdicts(workers("await (a); k := 1 // (1 - waits)", UP, features=MARKED)) == (
        "unknown",
        "unknown",
    )


def test_an_effect_that_a_later_clause_undoes_is_seen_by_others():
    shared = """
class DOOR feature
value: INTEGER; is_tried: BOOLEAN
put (v: INTEGER) do value := v end
begin: BOOLEAN do is_tried := True; Result := value > 0 end
finish: BOOLEAN do is_tried := False; Result := True end
end"""
    features = "await (x: separate DOOR) require x.begin; x.finish do end"
    watch = "separate a as x do check not x.is_tried then end; x.put (1) end"
    assert "safe" not in verdicts(workers("await (a)", watch, features=features, shared=shared))


def test_a_once_that_only_a_failed_attempt_runs_is_a_side_effect():
    features = """
        own: INTEGER
        first: INTEGER once Result := own end
        await (x: separate CELL) require x.value > 0 or else first > 5 do end"""
    assert "safe" not in verdicts(workers("await (a); own := 1; k := 1 // first", UP, features=features))


def test_an_object_that_a_once_made_in_a_failed_attempt_keeps_its_changes():
    features = """
        tally: CELL once create Result end
        counted: BOOLEAN do tally.add (1); Result := True end
        await (x: separate CELL) require counted and x.value > 0 do end"""
    job = "await (a); k := 1 // (2 - tally.value)"
    assert "safe" not in verdicts(workers(job, UP, features=features))


THIRD_REGION = """
    is_set: BOOLEAN do separate b as y do Result := y.value > 0 end end
    await (x: separate CELL) require {} do end"""
SET = "separate b as y do y.put (1) end"


@pytest.mark.parametrize(
    ("clause", "other", "under_qoq"),
    [
        ("x.value = 0 and is_set", SET, "stall"),
        ("x.value = 0 and is_set", f"{SET}; separate a as x do end", "safe"),
        ("x.value = 0 and is_set", f"separate a as x do end; {SET}", "stall"),
        ("is_set and x.value = 0", f"{SET}; separate a as x do end", "stall"),
    ],
)
def test_only_a_later_reservation_of_a_queried_region_wakes(clause, other, under_qoq):
    rq, qoq = results(workers("await (a)", other, features=THIRD_REGION.format(clause)))
    assert (rq.verdict, qoq.verdict) == ("safe", under_qoq)
    for finding in qoq.findings:
        [task] = finding.blocked
        assert task.lost_wake_up.changed == ("CELL#2",)
        assert task.lost_wake_up.woken_by == (("CELL#1",) if clause.startswith("x") else ())


def test_a_failed_attempt_wakes_nobody():
    features = (
        THIRD_REGION.format("x.value = 0 and is_set")
        + "\nfollow (x: separate CELL) require x.value = 1 do end"
    )
    program = workers(f"await (a); {UP}", f"{SET}; follow (a)", features=features)
    assert verdicts(program) == ("safe", "stall")


def test_run_loses_the_wake_up_as_the_runtime_does():
    setter = """
class SETTER feature
later do {EXECUTION_ENVIRONMENT}.sleep (1000); separate cell as y do y.put (1) end end
cell: separate CELL attribute create Result end
end"""
    body = "create a; create s; separate s as t do b := t.cell; t.later end; await (a)"
    features = "a, b: separate CELL" + THIRD_REGION.format("x.value = 0 and is_set")
    outcome, _ = run_text(application(body, features, "s: separate SETTER", CELL + setter))
    assert outcome.finding.blocked[0].lost_wake_up.woken_by == ("CELL#1",)


@pytest.mark.parametrize(
    "once",
    [
        "first (x: separate CELL): INTEGER once Result := x.value end\n"
        "seen (x: separate CELL): INTEGER do Result := first (x) end",
        "first (n: INTEGER): INTEGER once Result := n end\n"
        "seen (x: separate CELL): INTEGER do Result := first (x.value) end",
    ],
)
def test_a_once_of_the_waiting_region_may_keep_what_a_failed_attempt_saw(once):
    features = f"{once}\nawait (x: separate CELL) require seen (x) = x.value and x.value = 1 do end"
    assert set(verdicts(workers("await (a)", UP, features=features))) <= {"stall", "unknown"}


def test_any_number_of_failed_attempts_may_add_up_to_an_overflow():
    shared = """
class METER feature
value, spent: INTEGER
put (v: INTEGER) do value := v end
is_up: BOOLEAN do spent := spent + 700_000_000; Result := value > 0 end
end"""
    features = """await (x: separate METER) require x.is_up
        local n: INTEGER do n := x.spent; check n + 700_000_000 > n then end end"""
    assert "safe" not in verdicts(workers("await (a)", UP, features=features, shared=shared))
