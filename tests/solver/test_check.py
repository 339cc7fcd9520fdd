"""The loop over engines and rounds: when it stops, and that only the timeout depends on the machine."""

from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest
import z3

from scoopcheck.encoder.smtlib import script
from scoopcheck.encoder.terms import INT, Terms
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver import z3_backend
from scoopcheck.solver.budget import Budget, Limits
from scoopcheck.solver.z3_backend import Query, SolverStatus, ask
from support.checking import case, results, verdicts, workers

CASES = ["gate_unqueried", "flag_races", "nested_monitor", "producers_consumers", "late_round", "callback"]
TURNS = "turn (x: separate CELL; mine: INTEGER) require x.value = mine do x.put ((x.value + 1) \\\\ 3) end"


def test_the_check_ends_as_safe_once_every_finding_is_proved_absent():
    stages = []
    program = case("philosophers_together", rounds=100_000)
    for result in results(program, prove=True, engine="auto", on_progress=stages.append):
        assert (result.verdict, result.engine, result.cut, result.exhausted) == (
            "safe",
            "abstraction",
            (),
            (),
        )
    assert max(stage.bound or 0 for stage in stages) == 4
    assert "simulating" not in [stage.stage for stage in stages]


def test_a_query_that_is_out_of_work_is_asked_again_with_more(monkeypatch):
    program = workers(*(f"turn (a, {mine}); turn (a, {mine})" for mine in range(3)), features=TURNS)
    monkeypatch.setattr(Budget, "z3", lambda self, events: 10 * self.factor)
    for result in results(program, limits=Limits(rounds=2)):
        assert (result.verdict, result.exhausted) == ("unknown", ("work",))
    assert verdicts(program) == ("safe", "safe")


def test_a_larger_timeout_buys_more_work():
    short, long = Limits(seconds=300), Limits(seconds=3000)
    for name in ("instructions", "z3_after_finding", "z3_for_cuts", "z3_for_details", "abstraction_steps"):
        assert getattr(short, name) < getattr(long, name)
    assert short.simulated_steps(10) < long.simulated_steps(10)


def test_the_report_says_that_the_work_for_the_cuts_ran_out():
    drain = "from k := 1 until k = 0 loop separate a as x do k := x.value; x.put (0) end end"
    program = workers(drain, "separate a as x do x.put (1) end")
    assert verdicts(program) == ("safe", "safe")
    for result in results(program, limits=Limits(seconds=1e-15)):
        assert (result.verdict, result.exhausted) == ("bounded", ("work",))
        assert "reaches a cut" in result.notes[0]


def test_threads_and_executors_change_no_result():
    programs = [case(name) for name in CASES]
    alone = [results(program, engine="smt") for program in programs]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda program: results(program, engine="smt"), programs * 2)) == alone * 2
        assert [results(program, engine="smt", executor=pool) for program in programs] == alone


def pigeons(count):
    terms = Terms()
    holes = [terms.variable("hole", INT, 1, count - 1) for _ in range(count)]
    return script([terms.not_(terms.eq(a, b)) for a, b in combinations(holes, 2)], (), Deadline())


def test_work_is_counted_the_same_each_time():
    first, second = (ask(Query(pigeons(12), work=50_000, megabytes=100)) for _ in range(2))
    assert first.status is second.status is SolverStatus.OUT_OF_WORK
    assert first.work == second.work


@pytest.mark.parametrize("is_idle", [True, False])
def test_memory_that_others_hold_does_not_count(monkeypatch, is_idle):
    real, looks = z3.Z3_get_estimated_alloc_size, iter([2**40 * is_idle])
    monkeypatch.setattr(z3, "Z3_get_estimated_alloc_size", lambda: real() + next(looks, 2**40))
    monkeypatch.setattr(z3_backend, "_SECONDS_BETWEEN_LOOKS", 0.001)
    assert ask(Query(pigeons(7), work=10**9, megabytes=100)).status is SolverStatus.UNSAT


def test_a_query_that_needs_too_much_memory_is_stopped():
    assert ask(Query(pigeons(150), work=10**9, megabytes=1), 60).status is SolverStatus.OUT_OF_MEMORY
