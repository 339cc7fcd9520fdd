"""Invariants prove the classic protocols for long runs and any number of tasks, and none that is broken."""

import pytest

from scoopcheck.solver.invariants.proof import prove
from scoopcheck.solver.results import FINDINGS, Verdict
from scoopcheck.solver.settings import Settings
from support.checking import case, results
from support.monitors import PROTOCOLS
from support.programs import application, load_text


def proved(name, **constants):
    program = load_text(PROTOCOLS[name], constants={f"SIZES.{key}": str(it) for key, it in constants.items()})
    return set(prove(program, Settings()).proved)


@pytest.mark.parametrize(
    ("name", "constants"),
    [
        ("semaphore", {"n": "1..", "permits": "1.."}),
        ("readers_writers", {"n": "1..", "k2": "1.."}),
        ("writers_first", {"n": "1..", "k2": "1..", "rounds": 100_000}),
        ("two_phases", {"n": "1.."}),
        ("reversing_sense", {"n": "1.."}),
        ("generations", {"n": "1.."}),
        ("buffer", {"made": 900, "used": 600}),
        ("pipeline", {"n": 3, "items": "1..1000000"}),
        ("savages", {"n": "1..", "pot": "1.."}),
        ("coaster", {"n": "2.."}),
        ("transfers", {"n": "1.."}),
    ],
)
def test_a_protocol_is_proved(name, constants):
    assert proved(name, **constants) == set(FINDINGS)


@pytest.mark.parametrize(
    ("name", "constants"),
    [
        ("semaphore", {"n": "1..", "permits": "0.."}),
        ("buffer", {"made": 90_000, "used": 60_001}),
        ("buffer", {"made": 90_000, "used": 59_999, "capacity": 2}),
        ("coaster", {"n": "1000..", "size": 1001}),
    ],
)
def test_a_stall_that_is_far_away_is_not_ruled_out(name, constants):
    assert proved(name, **constants) == {Verdict.DEADLOCK, Verdict.FAILURE}


def test_the_engine_gives_safe_under_both_runtimes():
    program = case("producers_consumers", producers=20, consumers=20, items=900)
    answers = [(each.verdict, each.engine) for each in results(program, engine="invariants")]
    assert answers == [("safe", "invariants")] * 2


@pytest.mark.parametrize(("values", "is_safe"), [("1..4", True), ("1..5", False)])
def test_a_range_converts_to_a_type_that_holds_all_its_values(values, is_safe):
    body = "u := 2; print (n + u); small := n; print (1 // (small - 5))"
    text = application(body, "n: INTEGER = 3", "u: NATURAL_32; small: INTEGER_8")
    program = load_text(text, constants={"APPLICATION.n": values})
    assert (Verdict.FAILURE in prove(program, Settings()).proved) is is_safe
