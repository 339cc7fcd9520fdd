"""What a result claims, and what it says of its own limits."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.solver.bmc import refinement
from scoopcheck.solver.check import ENGINES
from scoopcheck.solver.interpreter.engine import Simulation
from scoopcheck.solver.interpreter.replay import Divergence
from scoopcheck.solver.results import InternalError, Runtime
from support.checking import case, results, sequential, verdicts, workers

READ = "io.read_integer; n := io.last_integer; "


def inputs(result):
    return [step.value for step in result.findings[0].schedule if step.action == "input"]


def test_a_deadlock_at_a_larger_bound_outranks_an_early_failure():
    cross = "separate {} as x do k := x.value; separate {} as y do k := y.value end end"
    first = cross.format("a", "b")
    late = f"across 1 |..| 3 as c loop separate a as z do end; if c.item = 3 then {first} end end"
    assert verdicts(workers(late, cross.format("b", "a"), "k := 1 // k")) == ("deadlock", "deadlock")


def test_a_finding_comes_with_the_input_that_it_needs():
    assert inputs(sequential(READ + "i := 1 // (n * 3 - 1236)")) == [412]


def test_inputs_stay_in_order_when_shared_data_decides_which_are_read():
    job = """
        separate a as x do k := x.value end
        if k = 1 then io.read_line end
        io.read_integer; k := 1 // (io.last_integer - 5)"""
    for result in results(workers(job, "separate a as x do x.put (1) end")):
        assert inputs(result)[-1] == 5


def test_text_input_is_solved_for():
    body = """
        io.read_line
        if io.last_string.is_integer and then io.last_string.to_integer = 42 then i := 1 // n end"""
    assert inputs(sequential(body)) == ["42"]


def test_a_model_that_rests_on_a_guess_and_does_not_replay_gives_unknown():
    result = sequential(READ + "if n.bit_xor (n) = 5 then i := 1 // i end")
    assert result.verdict == "unknown"
    assert "bit_xor" in result.reasons[0].text
    assert result.reasons[0].location.line == 3


def test_any_other_model_that_does_not_replay_is_an_internal_error(monkeypatch):
    monkeypatch.setattr(refinement, "replay", lambda *_: Divergence(0, "sabotaged"))
    with pytest.raises(InternalError, match="sabotaged"):
        results(case("mutual_query"))


@pytest.mark.parametrize(("condition", "verdict"), [("n = 3", "bounded"), ("n = 3 and n = 4", "safe")])
def test_an_endless_retry_is_cut_only_if_its_exception_can_be_raised(condition, verdict):
    risky = "risky local i: INTEGER do i := 1 // i rescue retry end"
    assert sequential(READ + f"if {condition} then risky end", risky).verdict == verdict


def test_bounded_lists_the_routines_that_no_execution_reached():
    job = """across 1 |..| 9 as c loop
        separate a as x do k := x.value end
        if k = 7 then rare (b) end; usual (b) end"""
    features = "\n".join(f"{name} (x: separate CELL) do end" for name in ("rare", "usual", "unused"))
    for result in results(workers(job, "separate a as x do x.put (1) end", features=features)):
        assert result.verdict == "bounded"
        assert sorted(routine.text for routine in result.unreached) == ["WORKER.rare", "WORKER.unused"]


def test_prove_doubles_the_bound_until_nothing_is_cut():
    for result in results(case("philosophers_together", rounds=11), prove=True):
        assert (result.verdict, result.bound) == ("safe", 16)


class Fuse(Deadline):
    """Runs out when it is told to."""

    blown = False

    def left(self):
        return 0.0 if self.blown else super().left()

    def check(self):
        if self.blown:
            raise OutOfTime


@pytest.mark.parametrize(("last_bound", "verdict"), [(1, "unknown"), (4, "bounded")])
def test_when_time_runs_out_the_last_settled_bound_is_reported(last_bound, verdict):
    fuse = Fuse()

    def blow(progress):
        fuse.blown = fuse.blown or progress.bound == last_bound

    (result,) = results(
        case("philosophers_together", rounds=9), runtimes=(Runtime.RQ,), deadline=fuse, on_progress=blow
    )
    assert result.verdict == verdict
    assert "time ran out" in (result.reasons[0].text if result.reasons else result.notes[0])
    assert verdict == "unknown" or result.bound == 2


def test_several_findings_differ_in_where_tasks_block():
    cross = "separate {} as x do k := x.value; separate {} as y do k := y.value end end"
    program = workers(cross.format("a", "b"), cross.format("b", "a"), cross.format("b", "a"))
    for result in results(program, max_findings=5):
        cycles = [sorted(blocked.task for blocked in finding.blocked) for finding in result.findings]
        assert ["WORKER#1.job_0", "WORKER#2.job_1"] in cycles
        assert ["WORKER#1.job_0", "WORKER#3.job_2"] in cycles
        assert len(set(map(tuple, cycles))) == len(cycles)


def test_findings_in_one_routine_differ_by_where_it_was_called():
    features = "ask (x: separate CELL) do seen := x.value end seen: INTEGER"
    twice = "separate a as x do k := x.value; ask (b)\nask (b) end"
    program = workers(twice, "separate b as y do k := y.value; ask (a) end", features=features)
    (result,) = results(program, max_findings=5, runtimes=(Runtime.RQ,))
    assert len(result.findings) == 2


def test_an_executor_is_given_the_queries_and_changes_no_verdict():
    class Counting(ThreadPoolExecutor):
        submitted = 0

        def submit(self, *args):
            self.submitted += 1
            return super().submit(*args)

    with Counting(2) as executor:
        assert verdicts(case("gate_unqueried"), executor=executor) == ("safe", "deadlock")
    assert executor.submitted >= 2


def test_simulation_reaches_a_deadlock_beyond_the_bound(monkeypatch):
    monkeypatch.setitem(ENGINES, "auto", (*ENGINES["bmc"], Simulation))
    for result in results(case("late_round"), bound=2, engine="auto"):
        assert (result.verdict, result.engine) == ("deadlock", "simulation")


def test_the_wait_graph_alone_clears_forks_that_are_reserved_together():
    for result in results(case("philosophers_together", count=30)):
        assert result.verdict == "safe"
        assert "solving" not in result.seconds


def test_whoever_asks_for_the_queries_gets_one_for_a_small_safe_program():
    queries = {}
    assert verdicts(case("philosophers_together"), on_query=queries.__setitem__) == ("safe", "safe")
    assert {name.split("-")[0] for name, text in queries.items() if ":status unsat" in text} == {"rq", "qoq"}


def test_counting_clears_a_large_buffer_without_the_exact_formula():
    names = []
    program = case("producers_consumers", producers=10, consumers=10, items=3, capacity=2)
    assert verdicts(program, on_query=lambda name, _: names.append(name)) == ("safe", "safe")
    assert names
    assert all("coarse" in name for name in names)
