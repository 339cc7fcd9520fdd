import gc
import tracemalloc
from io import StringIO

import pytest

from scoopcheck.solver.interpreter.run import Ending, run
from scoopcheck.solver.results import Runtime
from support.nodes import nodes, two_workers

AWAIT = "await (x: separate NODE) require x.n > 0 do end\n"
SPIN = "from until False loop k := 1 - k end"


def ran(program, seed=0, max_steps=500_000, stdin="", arguments=(), runtime=Runtime.QOQ):
    stdout = StringIO()
    outcome = run(program, runtime, seed, max_steps, StringIO(stdin), stdout, StringIO(), arguments)
    return outcome, stdout.getvalue()


def test_the_caller_goes_on_before_the_call_that_it_logged():
    outcome, output = ran(
        nodes('separate p as x do x.say; print ("1"); k := x.n; print ("3") end', 'say do print ("2") end')
    )
    assert (outcome.ending, output) == (Ending.ENDED, "123")


def test_sleepers_wake_in_order_of_time_and_after_all_computing():
    program = two_workers(
        'nap (30); print ("d")',
        'from until i = 20000 loop i := i + 1 end; print ("a"); nap (10); print ("b"); nap (10); print ("c")',
    )
    assert ran(program)[1] == "abcd"


def test_the_seed_decides_the_order_of_reservations():
    program = two_workers(
        'separate a as x do k := x.n; print ("1") end', 'separate a as x do k := x.n; print ("2") end'
    )
    outputs = [ran(program, seed)[1] for seed in range(12)]
    assert set(outputs) == {"12", "21"}
    assert outputs == [ran(program, seed)[1] for seed in range(12)]


def test_standard_input_is_read_by_lines():
    reading = "io.read_integer; print (io.last_integer + 1); io.read_line; print (io.last_string);"
    assert ran(nodes(reading * 2), stdin="41\r\n word\nnothing\n")[1] == "42 word1"


@pytest.mark.parametrize("runtime", Runtime)
def test_a_waiting_task_costs_nothing_until_its_condition_may_have_changed(runtime):
    program = two_workers(
        'await (a); print ("done")', "nap (60_000); separate a as x do x.put (1) end", AWAIT
    )
    outcome, output = ran(program, runtime=runtime)
    assert (outcome.ending, output) == (Ending.ENDED, "done")
    assert outcome.steps < 1000


ONLY_RQ_TRIES_AGAIN = pytest.mark.parametrize(
    ("runtime", "ending"), [(Runtime.RQ, Ending.ENDED), (Runtime.QOQ, Ending.STALL)]
)


@ONLY_RQ_TRIES_AGAIN
def test_a_wait_condition_that_reads_an_input(runtime, ending):
    features = """await (x: separate NODE) require x.typed = 3 do end
        typed: INTEGER do io.read_integer; Result := io.last_integer end"""
    assert ran(nodes("await (p)", features), stdin="1\n2\n3\n", runtime=runtime)[0].ending is ending


@pytest.mark.parametrize(
    "query", ["", "n := n + 1; n := n - 1", "separate b as y do y.put (0); Result := y.n > 0 end"]
)
def test_a_stall_ends_the_run(query):
    program = nodes(
        "separate p as x do x.link (q, q) end; separate r as y do y.await (p) end; await (p)",
        f"await (x: separate NODE) require x.is_ready do end\nis_ready: BOOLEAN do {query} end",
    )
    outcome, _ = ran(program)
    assert outcome.ending is Ending.STALL
    assert [blocked.state for blocked in outcome.finding.blocked] == ["condition", "condition"]


def test_an_endless_computation_starves_nobody():
    outcome, output = ran(
        two_workers(SPIN, 'separate a as x do k := x.n end; nap (1); print ("awake")'), max_steps=2_100_000
    )
    assert (outcome.ending, outcome.steps, output) == (Ending.OUT_OF_STEPS, 2_100_000, "awake")


def test_a_deadlock_ends_the_run_while_others_compute():
    work = "work do separate a as x do n := x.n; nap (1); separate b as y do n := y.n end end end"
    start = "separate r as x, s as y do x.link (p, q); y.link (q, p); x.work; y.work end; nap (5); " + SPIN
    outcome, _ = ran(nodes(start, work))
    assert [blocked.task for blocked in outcome.finding.blocked] == ["NODE#4.work", "NODE#5.work"]


def test_a_failure_ends_the_run():
    outcome, _ = ran(two_workers(SPIN, "a := Void; separate a as x do k := x.n end"))
    assert (outcome.ending, outcome.finding.message) == (Ending.FAILURE, "call of `n` on Void")


def test_recursion_may_be_deep_but_not_endless():
    depth = "depth (v: INTEGER): INTEGER do if v /= 0 then Result := depth (v - 1) + 1 end end"
    assert ran(nodes("print (depth (30_000))", depth))[1] == "30000"
    outcome, _ = ran(nodes("print (depth (-1))", depth), max_steps=None)
    assert (outcome.ending, outcome.reason.text) == (
        Ending.UNSUPPORTED,
        "calls are nested more than 200,000 deep",
    )


def test_memory_stays_bounded_when_tasks_and_regions_come_and_go(monkeypatch):
    monkeypatch.setattr("scoopcheck.solver.interpreter.run._LONGEST_SCHEDULE", 100)
    program = nodes(
        "from until False loop create q.make; separate p as x, q as y do x.put (1); y.put (1) end end"
    )

    def peak(steps):
        gc.collect()  # So that the collector runs at the same moments, whatever ran before.
        tracemalloc.start()
        try:
            ran(program, max_steps=steps)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(20_000) < 1.5 * peak(5_000)


def test_a_region_keeps_up_with_a_client_that_only_logs(monkeypatch):
    monkeypatch.setattr("scoopcheck.solver.interpreter.rules.MOST_TASKS", 2000)
    program = nodes("separate p as x do from until i = 10_000 loop i := i + 1; x.put (i) end end")
    assert ran(program)[0].ending is Ending.ENDED


def test_calls_that_pile_up_without_end_are_not_modelled(monkeypatch):
    monkeypatch.setattr("scoopcheck.solver.interpreter.rules.MOST_TASKS", 2000)
    outcome, _ = ran(nodes("separate p as x do from x.nap (1) until False loop x.put (i) end end"))
    assert outcome.reason.text == "more than 2,000 calls are unfinished"


def test_tasks_may_start_each_other_for_ever():
    program = nodes("create p.spawn", "spawn do create a.spawn end", "spawn")
    assert ran(program, max_steps=50_000)[0].ending is Ending.OUT_OF_STEPS


def test_each_region_sees_all_the_arguments():
    features = "say do print ((create {ARGUMENTS}).argument (1) + (create {ARGUMENTS}).argument (2)) end"
    assert ran(nodes("say; separate p as x do x.say end", features), arguments=["x", "y"])[1] == "xyxy"


@ONLY_RQ_TRIES_AGAIN
def test_waiting_for_the_clock(runtime, ending):
    features = """await (x: separate NODE) require x.second >= 2 do end
        second: INTEGER do Result := (create {TIME}.make_now).second end"""
    assert ran(nodes("await (p)", features), runtime=runtime)[0].ending is ending


CRASH = "crash do check n > 0 then end end\n"


@pytest.mark.parametrize("waiting", ["", "separate p as x do k := x.n end;"])
def test_the_exception_that_ends_the_program_is_reported_whenever_another_is_lost(waiting):
    outcome, _ = ran(nodes(f"separate p as x do x.crash end; {waiting} k := 1 // k", CRASH))
    assert (outcome.finding.message, outcome.finding.exception.fate) == (
        "division by zero",
        "ends the program",
    )
    assert outcome.notes == ("another exception was lost: check `n > 0` of NODE.crash is broken",)


def test_a_hang_after_a_lost_exception_is_a_note_on_that_failure():
    outcome, _ = ran(nodes("separate p as x do x.crash; x.put (1) end; await (p)", CRASH + AWAIT))
    assert (outcome.ending, outcome.finding.exception.fate) == (Ending.FAILURE, "lost")
    assert outcome.notes == ("the run went on to a stall",)
