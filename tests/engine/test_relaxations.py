"""A relaxed query must allow every execution, and should rule out what it is there for."""

import pytest

from scoopcheck.encoder.formula import Precision
from scoopcheck.solver import inquiry
from support.checking import case, results, workers

TURNS = "turn (x: separate CELL; mine: INTEGER) require x.value = mine do x.put ((x.value + 1) \\\\ {}) end"


def answers(monkeypatch, precision, program):
    """What the queries on deadlock and stall say, at one precision alone."""
    said = set()
    monkeypatch.setattr(inquiry, "stages_for", lambda problem, goal: [precision])

    def note(name, text):
        if "deadlock" in name or "stall" in name:
            said.add(text.split(":status ")[1].split(")")[0])

    results(program, on_query=note)
    return said


def taking_turns(modulus):
    jobs = [f"turn (a, {mine}); turn (a, {mine})" for mine in range(3)]
    return workers(*jobs, features=TURNS.format(modulus))


@pytest.mark.parametrize("precision", list(Precision))
@pytest.mark.parametrize(
    "name", ["flag_races", "pot_emptied_between", "reference_handed_over", "nested_monitor"]
)
def test_no_precision_rules_out_a_real_finding(monkeypatch, precision, name):
    assert "sat" in answers(monkeypatch, precision, case(name))


def test_turn_by_turn_decides_a_protocol_that_the_coarse_query_cannot(monkeypatch):
    assert "sat" in answers(monkeypatch, Precision.COARSE, taking_turns(3))
    assert answers(monkeypatch, Precision.SEQUENCED, taking_turns(3)) == {"unsat"}
    assert "sat" in answers(monkeypatch, Precision.SEQUENCED, taking_turns(4))


@pytest.mark.parametrize("count", [3, 6, 7, 20])
def test_a_coarse_model_of_a_ring_can_be_followed(count):
    """The ring that runs the other way, each holding the fork that it reserved second, cannot form."""
    names = []
    for result in results(
        case("philosophers_in_turn_query", count=count), on_query=lambda n, _: names.append(n)
    ):
        assert len(result.findings[0].blocked) == count
    assert all("coarse" in name for name in names)
