"""The shared cases, and the limits at which nothing is proved."""

import json
import shutil
from pathlib import Path

import pytest

from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.frontend.load import load
from scoopcheck.solver.abstraction.activations import LoopPolicy
from scoopcheck.solver.abstraction.limits import OutOfSteps, Steps
from scoopcheck.solver.abstraction.walker import summarise
from scoopcheck.solver.results import FINDINGS, Runtime, Verdict
from support.checking import proved
from support.nodes import nodes

CASES = Path(__file__).parents[2] / "cases"
NOTHING = dict.fromkeys(Runtime, frozenset())
EVERYTHING = dict.fromkeys(Runtime, frozenset(FINDINGS))


@pytest.mark.parametrize("case", sorted(CASES.iterdir()), ids=lambda case: case.name)
def test_no_expected_finding_is_proved_absent(case):
    for run in json.loads((case / "expected.json").read_text())["runs"]:
        constants = dict(arg.split("=") for arg in run["args"] if "=" in arg)
        for runtime, proofs in proved(load([case], constants=constants), Runtime).items():
            assert proofs.isdisjoint(run[runtime].split("|"))


@pytest.mark.parametrize("name", ["philosophers_ordered", "philosophers_together"])
def test_philosophers_who_never_stop(name, tmp_path):
    source = shutil.copytree(CASES / name, tmp_path / name) / "philosopher.e"
    text = source.read_text()
    assert "until i > rounds" in text
    source.write_text(text.replace("until i > rounds", "until False"))
    program = load([source.parent], constants={"APPLICATION.count": "100"})
    assert proved(program, Runtime) == EVERYTHING


def test_only_the_runtimes_asked_for():
    assert proved(nodes(""), [Runtime.QOQ]) == {Runtime.QOQ: frozenset(FINDINGS)}


def test_the_deadline_ends_a_summary():
    with pytest.raises(OutOfTime):
        summarise(nodes(""), LoopPolicy.NONE, Steps(1000, Deadline(0)))


def test_nothing_beyond_the_size_limit():
    with pytest.raises(OutOfSteps):
        summarise(nodes(""), LoopPolicy.NONE, Steps(5, Deadline()))


@pytest.mark.parametrize(("condition", "expected"), [("i = 50", NOTHING), ("k = 1", EVERYTHING)])
def test_nothing_if_what_is_not_modelled_may_be_reached(condition, expected):
    start = f"from until False loop i := i + 1; if {condition} then elsewhere.take (p) end end"
    assert proved(nodes(start, "elsewhere: ABSENT_CLASS"), Runtime) == expected


@pytest.mark.parametrize(("handler", "may_fail"), [("retry", False), ("n := 0", True)])
def test_an_exception_is_a_failure_unless_its_rescue_clause_retries(handler, may_fail):
    program = nodes("risk (0)", f"risk (v: INTEGER) do n := 1 // v rescue {handler} end")
    assert all((Verdict.FAILURE not in proofs) == may_fail for proofs in proved(program, Runtime).values())


def test_calls_nested_deeper_than_the_stack_allows():
    chain = "\n".join(f"f{i} do f{i + 1} end" for i in range(400))
    program = nodes("f0", chain + " f400 do n := 1 // n end")
    assert all(Verdict.FAILURE not in proofs for proofs in proved(program, Runtime).values())
