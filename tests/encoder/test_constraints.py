"""One program per family of constraints, whose verdict is wrong without that family.

Each is checked with the exact formula alone too, so that no relaxed query can answer in its place.
"""

import pytest

from scoopcheck.encoder.formula import Precision
from scoopcheck.solver.bmc import refinement
from support.checking import case, results, verdicts, workers


@pytest.fixture(autouse=True, params=["staged", "exact"])
def stages(request, monkeypatch):
    if request.param == "exact":
        monkeypatch.setattr(refinement, "stages_for", lambda instance, goal: [Precision.EXACT])


def test_queue_order_keeps_joint_reservations_in_step():
    """Both queues have the two workers in the same order, so the second never sees half an update."""
    program = workers(
        "separate a as x, b as y do x.put (1); y.put (1) end",
        "separate a as x, b as y do k := 1 // (1 + x.value - y.value); k := 1 // (1 + y.value - x.value) end",
    )
    assert verdicts(program) == ("safe", "safe")


def test_queue_order_lets_a_waiting_reservation_keep_its_place():
    assert verdicts(case("together_against_nested")) == ("safe", "deadlock")


def test_call_order_makes_a_query_wait_for_logged_calls():
    relay = """
class RELAY feature
value: INTEGER
put (v: INTEGER) do value := v end
other: separate RELAY
link (r: separate RELAY) do other := r end
forward do separate other as o do o.put (1) end end
end
"""
    program = workers(
        "separate a as x do x.forward; k := x.value end; separate b as y do k := 1 // y.value end",
        "separate b as y do y.put (2) end",
        setup="separate a as x do x.link (b) end",
        shared=relay,
    )
    assert verdicts(program) == ("safe", "safe")


def test_a_blocking_reserve_excludes_under_rq_only():
    assert verdicts(case("gate_unqueried")) == ("safe", "deadlock")


def test_shared_data_rules_out_a_false_alarm():
    assert verdicts(case("flag_excludes")) == ("safe", "safe")


def test_shared_data_finds_the_one_schedule_that_loses_an_update():
    done = "separate b as y do y.add (1) end"
    lose = f"separate a as x do k := x.value end; separate a as x do x.put (k + 1) end; {done}"
    features = "await (x, y: separate CELL) require y.value = 2; x.value = 2 do end"
    assert verdicts(workers(lose, lose, "await (a, b)", features=features)) == ("stall", "stall")
    keep = f"separate a as x do x.put (x.value + 1) end; {done}"
    assert verdicts(workers(keep, keep, "await (a, b)", features=features)) == ("safe", "safe")


def test_a_wait_condition_that_is_false_only_for_a_while_is_no_stall():
    await_ = "await (x: separate CELL) require x.value > 0 do share := 1 // x.value end share: INTEGER"
    assert verdicts(workers("await (a)", "separate a as x do x.put (1) end", features=await_)) == (
        "safe",
        "safe",
    )


def test_no_task_gets_past_a_false_wait_condition():
    """Were it passed, the first worker would go on to make it true."""
    jobs = ["await (a); separate a as x do x.put (1) end", "separate a as x do x.put (2) end"]
    await_ = "await (x: separate CELL) require x.value = 1 do end"
    assert verdicts(workers(*jobs, features=await_)) == ("stall", "stall")


def test_a_stall_needs_the_attempts_to_fail_last():
    """The first worker can fail while the value is 0, but it is 1 in the end."""
    jobs = [
        "await (a)",
        "separate a as x do x.put (0) end; separate b as y do y.put (1) end",
        "after (b); separate a as x do x.put (1) end",
    ]
    features = """
await (x: separate CELL) require x.value = 1 do end
after (y: separate CELL) require y.value = 1 do end
"""
    assert verdicts(workers(*jobs, features=features)) == ("safe", "safe")


def test_a_cut_that_can_be_reached_keeps_the_verdict_from_safe():
    for result in results(case("late_round"), bound=2):
        assert result.verdict == "bounded"
        assert [(cut.text, cut.location.file) for cut in result.cut] == [("loop", "worker.e")]


def test_a_cut_that_the_data_rules_out_does_not():
    drain = "from k := 1 until k = 0 loop separate a as x do k := x.value; x.put (0) end end"
    assert verdicts(workers(drain, "separate a as x do x.put (1) end")) == ("safe", "safe")


def test_no_task_gets_past_a_cut():
    """Were the cut passed, `k` could be less than the input, and the division would fail."""
    job = """
        io.read_integer
        from until k >= io.last_integer loop k := k + 1 end
        if k < io.last_integer then k := 1 // (k - k) end"""
    assert verdicts(workers(job), bound=2) == ("bounded", "bounded")
