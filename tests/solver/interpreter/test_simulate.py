from pathlib import Path

import pytest

from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.frontend.load import load
from scoopcheck.solver.interpreter.replay import replay_steps
from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.interpreter.simulate import Simulator, simulate, simulated_findings
from scoopcheck.solver.results import Runtime, Verdict
from support.compare import program_of
from support.generator import generate
from support.nodes import nodes, two_workers

CASES = Path(__file__).parents[2] / "cases"


def first_finding(*arguments, **options):
    return next(simulated_findings(*arguments, **options), None)


@pytest.mark.parametrize("runtime", Runtime)
def test_lock_step_closes_a_large_ring(runtime):
    program = load([CASES / "philosophers_in_turn_query"], constants={"APPLICATION.count": "300"})
    ring = simulate(program, runtime, 0, Deadline(), 1_000_000).blocked
    assert len(ring) == 300
    assert all(
        after.task in before.waits_for for before, after in zip(ring, ring[1:] + ring[:1], strict=True)
    )


def test_a_deadlock_thousands_of_steps_deep_is_found():
    rounds = "from until i = 2000 loop i := i + 1; separate a as x do k := x.n end end;"
    nested = "separate {} as x do k := x.n; separate {} as y do k := y.n end end"
    program = two_workers(rounds + nested.format("a", "b"), rounds + nested.format("b", "a"))
    assert first_finding(program, Runtime.QOQ, Deadline()).verdict is Verdict.DEADLOCK


def test_inputs_include_the_constants_of_the_program():
    finding = first_finding(load([CASES / "input_decides"]), Runtime.RQ, Deadline())
    assert [step.value for step in finding.schedule if step.action == "input"] == [4242]


def test_a_trial_says_whether_it_ended_and_had_any_choice():
    def trial(program):
        outcome = Simulator(program, Runtime.RQ).trial(1, Deadline(), 10_000)
        return outcome.ended, outcome.choices > 0

    assert trial(nodes("separate p as x do x.put (1) end")) == (True, False)
    assert trial(two_workers("", "")) == (True, True)
    assert trial(nodes("from until False loop end")) == (False, False)


def test_a_hunt_passes_over_what_is_not_wanted():
    program = nodes("k := 1 // k")
    assert first_finding(program, Runtime.RQ, Deadline()).verdict is Verdict.FAILURE
    assert first_finding(program, Runtime.RQ, Deadline(), wanted=[Verdict.DEADLOCK]) is None


def test_the_deadline_ends_a_simulation():
    with pytest.raises(OutOfTime):
        first_finding(nodes("k := 1 // k"), Runtime.RQ, Deadline(0))


@pytest.mark.parametrize("seed", range(25))
def test_what_is_simulated_is_reachable_and_replays_under_the_same_names(seed):
    sample = generate(seed)
    program = program_of(sample)
    for runtime in Runtime:
        outcome = search(program, runtime, 20_000, integers=sample.inputs)
        finding = first_finding(program, runtime, Deadline(), max_trials=14, max_steps=100_000)
        assert outcome.complete
        if finding:
            assert finding.verdict in outcome.findings
            again = replay_steps(program, runtime, finding.schedule, finding.verdict, Deadline())
            assert set(again.blocked) == set(finding.blocked)
            started = [step.task for step in finding.schedule if step.action == "start"]
            logged = [step.detail for step in finding.schedule if step.action == "log"]
            assert len(set(logged)) == len(logged)
            assert set(started[1:]) <= set(logged)


def test_a_trial_gives_up_on_an_endless_line_of_tasks():
    program = nodes("create p.spawn", "spawn do create a.spawn end", "spawn")
    trial = Simulator(program, Runtime.RQ).trial(0, Deadline(), 10_000_000)
    assert (trial.finding, trial.steps < 100_000) == (None, True)


def test_findings_at_different_places_are_each_given_once():
    program = nodes(
        "io.read_integer; k := io.last_integer\nif k > 0 then k := k // 0\nelse k := 1 // (k - k) end"
    )
    lines = [
        each.blocked[0].location.line
        for each in simulated_findings(program, Runtime.RQ, Deadline(), max_trials=40)
    ]
    assert len(lines) == len(set(lines)) == 2
