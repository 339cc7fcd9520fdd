"""A relaxed query must allow every execution, and should rule out what it is there for."""

from collections import defaultdict

import pytest

from scoopcheck.encoder.formula import Precision
from scoopcheck.solver.bmc import refinement
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.results import Runtime
from support.checking import case, results, workers

TURNS = "turn (x: separate CELL; mine: INTEGER) require x.value = mine do x.put ((x.value + 1) \\\\ {}) end"


def queries(program):
    """The results, and the answers in order, by runtime, topic and precision."""
    said = defaultdict(list)

    def note(name, text):
        runtime, _, _, *topic, precision = name.removesuffix(".smt2").split("-")
        said[runtime, "-".join(topic), precision].append(text.split(":status ")[1].split(")")[0])

    return results(program, on_query=note), dict(said)


def last_answers(monkeypatch, precision, program, topic):
    """Under rq and under qoq, at one precision alone. A smaller bound, asked before, may be too small."""
    monkeypatch.setattr(refinement, "stages_for", lambda instance, goal: [precision])
    _, said = queries(program)
    return [said[runtime, topic, precision.name.lower()][-1] for runtime in Runtime]


def taking_turns(modulus):
    jobs = [f"turn (a, {mine}); turn (a, {mine})" for mine in range(3)]
    return workers(*jobs, features=TURNS.format(modulus))


@pytest.mark.parametrize("precision", list(Precision))
@pytest.mark.parametrize(
    ("name", "finding"),
    [
        ("flag_races", "deadlock"),
        ("pot_emptied_between", "stall"),
        ("reference_handed_over", "deadlock"),
        ("nested_monitor", "stall"),
    ],
)
def test_no_precision_rules_out_a_real_finding(monkeypatch, precision, name, finding):
    assert last_answers(monkeypatch, precision, case(name), finding) == ["sat", "sat"]


@pytest.mark.parametrize(
    ("precision", "modulus", "answer"),
    [(Precision.COARSE, 3, "sat"), (Precision.SEQUENCED, 3, "unsat"), (Precision.SEQUENCED, 4, "sat")],
)
def test_turn_by_turn_decides_a_protocol_that_the_coarse_query_cannot(
    monkeypatch, precision, modulus, answer
):
    assert last_answers(monkeypatch, precision, taking_turns(modulus), "stall") == [answer, answer]


@pytest.mark.parametrize("count", [3, 6, 7, 20])
def test_a_coarse_model_of_a_ring_can_be_followed(count):
    """The ring that runs the other way, each holding the fork that it reserved second, cannot form."""
    found, said = queries(case("philosophers_in_turn_query", count=count))
    assert [len(result.findings[0].blocked) for result in found] == [count, count]
    assert said == {(runtime, "deadlock", "coarse"): ["sat"] for runtime in Runtime}


def test_a_spurious_model_costs_few_steps_beside_a_task_that_never_ends(monkeypatch):
    machines, take_turn = set(), Machine.take_turn
    monkeypatch.setattr(Machine, "take_turn", lambda it, fuel: (machines.add(it), take_turn(it, fuel)))
    spin = "from until k > 1 loop k := 1 - k end"
    first = "separate a as x do k := x.value end; separate b as y do y.put (1) end; check k = 0 then end"
    second = "separate b as y do k := y.value end; separate a as x do x.put (k) end"
    found, said = queries(workers(spin, first, second))
    assert [result.verdict for result in found] == ["bounded", "bounded"]
    spurious = sum(said[runtime, "exception", "coarse"].count("sat") for runtime in Runtime)
    assert 0 < sum(machine.steps for machine in machines) < spurious * 300_000
