"""The second check of an invariant, and what the user gets to see of both."""

import pytest
import z3

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.budget import Allowance
from scoopcheck.solver.invariants.candidates import Claim
from scoopcheck.solver.invariants.confirmation import is_confirmed
from scoopcheck.solver.invariants.extraction import extract
from scoopcheck.solver.invariants.formulas import Formulas
from scoopcheck.solver.invariants.linear import Atom, Linear, Role, at_most_zero
from scoopcheck.solver.invariants.search import Search
from scoopcheck.solver.invariants.system import counted
from scoopcheck.solver.results import TOO_MANY_REGIONS, InternalError
from scoopcheck.solver.settings import Settings
from support.checking import case, results
from support.command import call
from support.monitors import PROTOCOLS, protocol
from support.programs import load_text, write_classes


@pytest.mark.parametrize(
    ("relation", "bound", "check"), [(">=", 1, "initiation"), ("<=", 0, "consecution"), (">=", 0, "goal")]
)
def test_each_check_refuses_a_wrong_invariant(relation, bound, check):
    system = counted(extract(load_text(PROTOCOLS["savages"]), Allowance(), Deadline()))
    (servings,) = (each for each in system.variables if system.symbols[each].role is Role.SHARED)
    claim = Claim(None, (Atom(((servings, 1),), relation, bound),))
    formulas = Formulas(system)
    with pytest.raises(InternalError, match=check):
        is_confirmed(formulas, [claim], formulas.is_stalled(), Settings())


def test_a_claim_must_survive_the_step_of_another_task_at_the_same_place():
    lower = "separate a as m do mine := m.value; m.set (m.top.min (mine)) end"
    raise_ = "separate a as m do m.set (mine) end"
    fields = "top, value: INTEGER set (v: INTEGER) do top := v end"
    workers = [("n", f"{lower} {raise_}"), ("1", "change (a)")]
    program = load_text(protocol(fields, {"change": ("m.top < 9", "value := 5")}, workers, n=2))
    system = counted(extract(program, Allowance(), Deadline()))
    (station,) = (each for each in system.stations if each.slots)
    top = next(each for each in system.variables if system.symbols[each].key[1:] == ("top",))
    claim = Claim(station, (at_most_zero(Linear.of(top).minus(Linear.of(*station.slots))),))
    with pytest.raises(InternalError, match="consecution"):
        is_confirmed(Formulas(system), [claim], "false", Settings())


def test_a_search_that_errs_gives_no_proof(monkeypatch):
    monkeypatch.setattr(Search, "invariant", lambda self, goal: [])
    with pytest.raises(InternalError, match="goal"):
        results(case("producers_consumers"), engine="invariants")


def test_the_user_gets_the_invariant_and_its_queries(tmp_path):
    program, queries = write_classes(tmp_path, PROTOCOLS["two_phases"]), tmp_path / "queries"
    arguments = ["check", program, "--set", "SIZES.n=1.."]
    assert "Invariant" not in call(*arguments).out
    shown = call(*arguments, "--full", "--smt2", queries).out
    assert shown.startswith("safe under rq and qoq")
    lines = call(*arguments, "--format", "json").json["results"][0]["invariant"]
    assert all(f"    {line}\n" in shown for line in lines)
    assert any("MONITOR#1.count" in line and "#P" in line for line in lines)
    assert any(" is WORKER.job_0 at worker.e:" in line for line in lines)
    assert len(list(queries.iterdir())) == 3
    for path in queries.iterdir():
        solver = z3.Solver()
        solver.from_string(path.read_text())
        assert solver.check() == z3.unsat


def test_a_range_without_a_proof_says_what_is_in_the_way():
    text = PROTOCOLS["buffer"].replace("not m.queue.is_empty", "True")
    program = load_text(text, constants={"SIZES.n": "1.."})
    for result in results(program, engine="invariants"):
        assert result.verdict == "unknown"
        assert "ARRAYED_QUEUE.remove is broken (in MONITOR.take)" in result.reasons[0].text


@pytest.mark.parametrize(("workers", "is_noted"), [(1021, False), (1022, True)])
def test_more_regions_than_eiffelstudio_allows_are_noted(workers, is_noted):
    program = load_text(PROTOCOLS["transfers"], constants={"SIZES.n": str(workers)})
    rq, qoq = results(program, engine="invariants")
    assert (rq.notes, qoq.verdict, TOO_MANY_REGIONS in qoq.notes) == ((), "safe", is_noted)
