"""What the search of states decides, and how it shares a check with the other engines."""

import pickle
from concurrent.futures import Executor, Future

import pytest

from scoopcheck.frontend.load import load
from scoopcheck.solver.budget import GLANCE, Budget, Limits
from scoopcheck.solver.check import gather_evidence
from scoopcheck.solver.evidence import Aim, Evidence, Searched
from scoopcheck.solver.results import ALL_FINDINGS, Resource, Runtime, Verdict
from scoopcheck.solver.settings import Settings
from scoopcheck.solver.states.engine import SearchOfStates
from scoopcheck.solver.stopwatch import Stopwatch
from support.checking import case, results, verdicts, workers
from support.command import CASES

FAIL = "k := 1 // (k - k)"
SAFE = ("safe", "safe")


def protocol(name, **constants):
    folder = CASES.parent / "conformance" / "protocols" / name
    return load([folder], constants={f"APPLICATION.{key}": str(value) for key, value in constants.items()})


def states_of(program):
    gathered = gather_evidence(program, Settings(engine="states"), Stopwatch(None))
    return [evidence.last(Searched).states for evidence in gathered]


def test_identical_tasks_are_counted_under_both_runtimes():
    """Unreduced, twelve workers would have 4,096 states in the first round alone."""
    rq, qoq = states_of(protocol("barrier", workers=12))
    assert rq == qoq < 300


def test_what_is_only_printed_or_counted_is_no_part_of_a_state():
    endless = "from until False loop k := k + 1 print (k.out) separate a as x do x.add (k) end end"
    assert max(states_of(workers(endless, endless))) < 20


def test_objects_that_other_regions_no_longer_refer_to_are_garbage():
    box = """class BOX feature item: detachable separate STRING
        put (s: detachable separate STRING) do item := s end end"""
    features = """give (x: separate BOX) require x.item = Void do x.put ("new") end
        take (x: separate BOX) require x.item /= Void do x.put (Void) end"""
    loops = [f"from until False loop {step} (a) end" for step in ("give", "take")]
    assert verdicts(workers(*loops, features=features, shared=box), engine="states") == SAFE


@pytest.mark.parametrize(
    ("test", "verdict"),
    [
        ("draw \\\\ 100 = 100", "safe"),
        ("draw \\\\ 100 = 99", "failure"),
        ("(draw \\\\ 100000) * 1000 < 0", "safe"),
        ("draw // 1000 = 77777", "failure"),
        ("draw / 4 < 0.0", "safe"),
        ("5 - draw > 5", "safe"),
        ("5 - draw >= 5", "failure"),
    ],
)
def test_a_wide_input_takes_one_value_for_each_outcome(test, verdict):
    draw = "draw: INTEGER do Result := {SCOOPCHECK}.any_integer (0, 2000000000) end"
    assert verdicts(workers(f"if {test} then {FAIL} end", features=draw), engine="states") == (verdict,) * 2


def test_a_sampled_input_proves_nothing():
    draw = "draw: INTEGER do Result := {SCOOPCHECK}.any_integer (0, 1000000) end"
    program = workers(f"k := draw if k * k = k + 1482306 then {FAIL} end", features=draw)
    for result in results(program, engine="states"):
        assert (result.verdict, result.proved) == (Verdict.UNKNOWN, ())
        assert "only some values" in result.reasons[0].text


def test_endless_states_end_at_the_memory_limit():
    growing = (
        "from until False loop separate a as x do x.add (1) if x.value = 100000000 then FAIL end end end"
    )
    program = workers(growing.replace("FAIL", FAIL))
    (result,) = results(program, engine="states", runtimes=(Runtime.RQ,), limits=Limits(megabytes=6))
    assert (result.verdict, result.exhausted) == (Verdict.UNKNOWN, (Resource.MEMORY,))


def test_a_program_that_always_ends_is_not_said_to_be_open_to_livelocks():
    assert [result.may_livelock for result in results(protocol("barrier"), engine="states")] == [False] * 2


@pytest.mark.parametrize(("step", "verdict"), [("x.put (1 - x.value)", "safe"), ("x.put (0)", "livelock")])
def test_a_task_that_keeps_coming_back_to_its_wait_condition_is_no_livelock(step, verdict):
    wait = "wait (x: separate CELL) require x.value = 1 do end"
    waiting = "from until False loop wait (a) end"
    program = workers(
        waiting, waiting, f"from until False loop separate a as x do {step} end end", features=wait
    )
    assert verdicts(program, engine="states", aim=Aim(sought=ALL_FINDINGS)) == (verdict,) * 2


def test_a_failure_leaves_the_other_findings_unproved():
    program = workers(f"separate a as x do x.put (1) end {FAIL}")
    assert [(str(it.verdict), it.proved) for it in results(program, engine="states")] == [("failure", ())] * 2


def test_an_agent_makes_an_object_in_a_region_that_it_does_not_reserve():
    box = """class BOX feature inner: detachable STRING
        fill do inner := "" end use do if attached inner as it then it.append ("") end end end"""
    job = """separate a as x do x.fill kept := x.inner end separate b as x do x.fill end
        action := agent a.use separate b as x do x.fill end
        separate action as x, kept as y do if attached x then x.call (Void) end
            if attached y then k := y.count end end"""
    features = "kept: detachable separate STRING; action: detachable separate PROCEDURE"
    assert verdicts(workers(job, features=features, shared=box), engine="states") == SAFE


def test_what_is_not_modelled_beyond_the_bound_gives_unknown():
    loop = "from until k = 9 loop separate a as x do x.put (1) end k := k + 1 end"
    features = """call_back (action: PROCEDURE) external "C" end
        reserve do separate a as x do x.put (2) end end"""
    for result in results(
        workers(f"{loop} call_back (agent reserve)", features=features), engine="auto", bound=1
    ):
        assert result.verdict is Verdict.UNKNOWN
        assert [reason.remedy.feature for reason in result.reasons] == ["WORKER.call_back"]


def test_an_exit_code_is_no_assumption():
    (result, _) = results(workers("{EXCEPTIONS}.die (3)"), engine="states")
    assert (result.verdict, result.assumptions) == (Verdict.SAFE, ())


class Pickling(Executor):
    """Runs each job at once, on copies, as another process would."""

    def __init__(self):
        self.jobs = []

    def submit(self, function, *args):
        self.jobs.append(function.__name__)
        future = Future()
        future.set_result(pickle.loads(pickle.dumps(function(*pickle.loads(pickle.dumps(args))))))
        return future


def test_an_executor_searches_ahead_and_changes_no_result():
    program, executor = case("philosophers_in_turn", count=6, rounds=1), Pickling()
    alone = results(program, engine="auto", runtimes=(Runtime.QOQ,), aim=Aim(bound=0))
    assert (
        results(program, engine="auto", runtimes=(Runtime.QOQ,), aim=Aim(bound=0), executor=executor) == alone
    )
    assert "search_afresh" in executor.jobs


def test_the_search_goes_on_after_a_finding_that_the_executor_has_made():
    job = "from until k = 300 loop separate a as x do x.add (1) end k := k + 1 end wait (a)"
    program = workers(job, features="wait (x: separate CELL) require x.value < 0 do end")
    settings = Settings(runtimes=(Runtime.RQ,), executor=Pickling())
    engine, evidence = SearchOfStates(program, settings, Stopwatch(None)), Evidence(Runtime.RQ, Aim())
    for budget in Budget(GLANCE), Budget(0):
        while not evidence.is_final and (facts := engine.advance(evidence, budget)):
            evidence |= facts
    assert settings.executor.jobs == ["search_afresh"]
    assert evidence.findings(Verdict.STALL) and evidence.is_proved(Verdict.DEADLOCK)
