"""The loop over engines and rounds: when it stops, and that only the timeout depends on the machine."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest
import z3

import scoopcheck
from scoopcheck.encoder.smtlib import script
from scoopcheck.encoder.terms import INT, Terms
from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.solver import z3_backend
from scoopcheck.solver.bmc import refinement
from scoopcheck.solver.budget import Budget, Limits
from scoopcheck.solver.check import ENGINES, check
from scoopcheck.solver.evidence import Postponed, Settled
from scoopcheck.solver.interpreter.engine import Simulation
from scoopcheck.solver.interpreter.replay import replay_steps
from scoopcheck.solver.results import Remark, Runtime
from scoopcheck.solver.settings import Settings
from scoopcheck.solver.z3_backend import Query, SolverStatus, ask
from support.aliases import of_calculus
from support.checking import case, results, sequential, verdicts, workers
from support.command import CASES as CASES_FOLDER
from support.programs import load_text

CASES = ["gate_unqueried", "flag_races", "nested_monitor", "producers_consumers", "late_round", "callback"]
DRAIN = "from k := 1 until k = 0 loop separate a as x do k := x.value; x.put (0) end end"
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
    assert stages[-1].stage == "summarising"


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
    assert short.simulated_steps(10, 1) < long.simulated_steps(10, 1)


def test_the_report_says_that_the_work_for_the_cuts_ran_out():
    program = workers(DRAIN, "separate a as x do x.put (1) end")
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


def test_simulation_goes_on_where_the_unrolling_gives_up():
    counter = "\nclass COUNTER feature n: INTEGER; next: INTEGER do n := n + 1; Result := n end end"
    features = "await (x: separate COUNTER) require x.next > 2 do end"
    program = workers(
        "await (a); separate a as x do k := 1 // (x.n - 3) end", features=features, shared=counter
    )
    rq = {"runtimes": (Runtime.RQ,)}
    assert verdicts(program, engine="smt", **rq) == ("unknown",)
    assert verdicts(program, engine="auto", **rq) == ("failure",)


class Scripted:
    """An engine that settles `rq` at once, and is still at work on `qoq` when time runs out."""

    def __init__(self, *_):
        pass

    def advance(self, evidence, budget):
        if budget.round and evidence.runtime is Runtime.QOQ:
            raise OutOfTime
        if evidence.facts:
            return []
        return [Settled(4, (Remark("loop"),), ()), *[Postponed(0)] * (evidence.runtime is Runtime.QOQ)]


def test_time_runs_out_only_under_a_runtime_that_has_work_left(monkeypatch):
    monkeypatch.setitem(ENGINES, "bmc", [Scripted])
    rq, qoq = results(None)
    assert (rq.verdict, rq.exhausted, rq.notes) == ("bounded", (), ())
    assert (qoq.verdict, qoq.exhausted) == ("bounded", ("time",))


def test_time_that_runs_out_while_reading_is_reported_as_exhausted():
    report = scoopcheck.check(CASES_FOLDER / "callback", timeout=0)
    assert {(result.verdict, result.exhausted) for result in report.results} == {("unknown", ("time",))}


def test_the_report_says_that_the_memory_for_the_cuts_ran_out(monkeypatch):
    monkeypatch.setattr(Limits, "pairs", 0)
    for result in results(workers(DRAIN, "separate a as x do x.put (1) end")):
        assert (result.verdict, result.exhausted) == ("bounded", ("memory",))
        assert "reaches a cut" in result.notes[0]


def test_the_report_says_that_the_work_for_the_routines_ran_out(monkeypatch):
    monkeypatch.setattr(Limits, "z3_for_details", 0)
    program = workers("from until False loop poke (a) end", features="poke (x: separate CELL) do end")
    for result in results(program):
        assert (result.verdict, result.exhausted) == ("bounded", ("work",))
        assert "which routines are reached" in result.notes[0]


def test_an_alias_search_is_not_repeated_when_an_allowance_ran_out(monkeypatch):
    monkeypatch.setattr(Limits, "instructions", 3)
    stages = []
    result = of_calculus("y := x loop y := y.a end", ["y ~ x.b"], engine="smt", on_progress=stages.append)
    assert result.exhausted == ("work",)
    assert [stage.bound for stage in stages if stage.stage == "probing y ~ x.b"] == [1]


def test_no_query_is_sent_ahead_under_a_runtime_that_has_its_verdict():
    stages = []
    with ThreadPoolExecutor(1) as pool:
        rq, _ = results(case("philosophers_in_turn"), executor=pool, on_progress=stages.append)
    assert rq.verdict == "deadlock"
    assert [stage.stage for stage in stages if stage.runtime is Runtime.RQ][-1] == "replaying"


def test_z3_does_not_start_on_a_query_that_was_given_up_while_it_was_read(monkeypatch):
    has_returned, workers_seen, searches = threading.Event(), [], []

    def read_slowly(self, text):
        workers_seen.append(threading.current_thread())
        has_returned.wait()

    monkeypatch.setattr(z3.Solver, "from_string", read_slowly)
    monkeypatch.setattr(z3.Solver, "check", lambda self: searches.append(self))
    assert ask(Query(pigeons(7), work=10**9, megabytes=100), 0).status is SolverStatus.OUT_OF_TIME
    has_returned.set()
    for worker in workers_seen:
        worker.join()
    assert searches == []


def test_a_query_in_a_process_of_its_own_ends_with_its_parent():
    assert z3_backend._WhileParentLives(60, os.getppid()).left() > 0
    assert z3_backend._WhileParentLives(60, os.getpid()).left() == 0


def test_the_report_says_that_the_work_to_make_a_finding_replay_ran_out(monkeypatch):
    body = 'io.read_line; if io.last_string.as_upper.is_equal ("a") then n := 1 // n end'
    assert (sequential(body).verdict, sequential(body).exhausted) == ("unknown", ())
    monkeypatch.setattr(refinement, "GROWTH", 0)
    monkeypatch.setattr(Limits, "z3_for_hints", 0)
    result = sequential(body)
    assert (result.verdict, result.exhausted) == ("unknown", ("work",))
    assert "a finding that replays" in result.notes[-1]


LONG_SET_UP = """
class APPLICATION create make feature
make local dice: RANDOM; a, b: separate TALLY do
    create dice.make; create table.make_filled (0, 1, 300); create names.make (1)
    across 1 |..| 300 as i loop dice.forth; table [i.item] := dice.item end
    names.extend (shared_name); create a; create b
    check names.first = shared_name and table.count = 300 then end
    await (a)
end
table: ARRAY [INTEGER]; names: ARRAYED_LIST [STRING]
shared_name: STRING once Result := "kept" end
await (t: separate TALLY) require t.total = 2 do end
end
class TALLY feature total: INTEGER end"""


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr("scoopcheck.solver.budget.LONG_SET_UP", 1000)


def test_schedules_are_tried_before_a_long_set_up_is_unrolled(impatient, monkeypatch):
    monkeypatch.setitem(ENGINES, "auto", (*ENGINES["smt"], Simulation))
    program = load_text(LONG_SET_UP)
    for result in check(program, Settings()):
        assert (result.verdict, result.engine, result.proved) == ("stall", "simulation", ("deadlock",))
        schedule = result.findings[0].schedule
        assert (
            replay_steps(program, result.runtime, schedule, result.verdict, Deadline()).schedule == schedule
        )


def test_a_long_set_up_is_unrolled_in_the_end(impatient):
    program = load_text(LONG_SET_UP.replace("total = 2", "total = 0"))
    assert [result.verdict for result in check(program, Settings())] == ["safe", "safe"]
