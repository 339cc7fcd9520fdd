"""The quick comparison of the checker with exhaustive search, and the tool that makes it."""

from dataclasses import replace
from functools import cache
from itertools import count, islice

import pytest

from scoopcheck.encoder.events import SIDE_EFFECTS
from scoopcheck.solver.interpreter.search import SearchOutcome
from scoopcheck.solver.results import Remark, Result, Runtime, Verdict
from support.checking import workers
from support.compare import compare, fault_of, fault_past_losses, program_of, searched, shrink, wrong_waits
from support.generator import generate
from support.generator.draft import THEMES

SEEDS = range(30)


@cache
def compared(seed):
    return compare(generate(seed))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_checker_agrees_with_exhaustive_search(seed):
    for comparison in compared(seed):
        assert not comparison.fault, str(comparison)


def test_nearly_all_of_the_programs_are_searched_to_the_end():
    assert sum(any(each.searched == "too large" for each in compared(seed)) for seed in SEEDS) <= 3


def test_a_third_of_the_programs_recover_from_an_exception():
    assert sum(any(each.recovers for each in compared(seed)) for seed in SEEDS) >= len(SEEDS) / 3


@pytest.mark.parametrize(("divisor", "recovers"), [(0, True), (1, False)])
def test_only_a_retry_that_runs_counts_as_recovery(divisor, recovers):
    divide = "divide (v: INTEGER) local k: INTEGER do k := 1 // (k + v) rescue k := 1; retry end"
    program = workers(f"divide ({divisor})", features=divide)
    assert searched(generate(0), program, Runtime.RQ)[1] == recovers


def test_what_is_proved_must_hold_after_a_lost_exception():
    features = "await (x: separate CELL) require x.value = 1 do end"
    cell = "class CELL feature value: INTEGER fail do value := 1 // value end end"
    program = workers("separate a as x do x.fail end; await (a)", features=features, shared=cell)
    sample = generate(0)
    outcome, _ = searched(sample, program, Runtime.RQ)
    wrong, right = (
        Result(Runtime.RQ, Verdict.FAILURE, 4, proved=(each,)) for each in (Verdict.STALL, Verdict.DEADLOCK)
    )
    assert not fault_of(wrong, outcome, sample)
    assert "stall is listed as proved" in fault_past_losses(wrong, outcome, sample, program)
    assert not fault_past_losses(right, outcome, sample, program)


@pytest.mark.parametrize(("verdict", "agrees"), [("safe", False), ("deadlock", True), ("bounded", True)])
def test_a_search_that_gave_up_still_refutes_safe(verdict, agrees):
    outcome = SearchOutcome(frozenset([Verdict.STALL]), frozenset(), complete=False, states=1)
    assert (fault_of(Result(Runtime.RQ, Verdict(verdict), 4), outcome, generate(0)) == "") == agrees


def test_the_generator_is_seeded_and_varied():
    samples = [generate(seed) for seed in range(100)]
    assert samples == [generate(seed) for seed in range(100)]
    assert len({sample.files["node.e"] for sample in samples}) == 100
    assert frozenset().union(*(sample.themes for sample in samples)) == THEMES.keys()


@pytest.mark.parametrize(
    ("reachable", "verdict", "proved", "may_exceed", "agrees"),
    [
        ("", "safe", "deadlock stall failure", False, True),
        ("stall failure", "stall", "deadlock", False, True),
        ("stall failure", "failure", "", False, False),
        ("stall failure", "failure", "", True, True),
        ("stall", "deadlock", "", True, False),
        ("stall", "safe", "", True, False),
        ("stall", "bounded", "", True, True),
        ("stall", "bounded", "stall", True, False),
        ("", "bounded", "", False, False),
        ("", "unknown", "", True, False),
    ],
)
def test_what_counts_as_agreement(reachable, verdict, proved, may_exceed, agrees):
    outcome = SearchOutcome(frozenset(map(Verdict, reachable.split())), frozenset(), complete=True, states=1)
    result = Result(Runtime.RQ, Verdict(verdict), 4, proved=tuple(map(Verdict, proved.split())))
    sample = replace(generate(0), may_exceed=may_exceed, deciding_effects=False)
    assert (fault_of(result, outcome, sample) == "") == agrees


@pytest.mark.parametrize(
    ("reasons", "deciding_effects", "agrees"),
    [
        ([SIDE_EFFECTS], True, True),
        ([SIDE_EFFECTS], False, False),
        ([SIDE_EFFECTS, "time ran out"], True, False),
        ([], True, False),
    ],
)
def test_only_an_effect_that_may_decide_excuses_unknown(reasons, deciding_effects, agrees):
    outcome = SearchOutcome(frozenset(), frozenset(), complete=True, states=1)
    result = Result(Runtime.RQ, Verdict.UNKNOWN, 4, reasons=tuple(map(Remark, reasons)))
    sample = replace(generate(0), deciding_effects=deciding_effects)
    assert (fault_of(result, outcome, sample) == "") == agrees


@pytest.mark.parametrize("theme", ["operators", "ordinary clauses", "look-alikes", "inherited conditions"])
def test_the_lowering_waits_where_the_generator_meant_it_to(theme):
    samples = (sample for sample in map(generate, count(1_000)) if {theme, "waiting"} <= sample.themes)
    for sample in islice((sample for sample in samples if sample.waits), 4):
        assert not wrong_waits(sample, program_of(sample)), f"seed {sample.seed}"


def test_a_wait_that_is_lost_or_made_up_is_a_disagreement():
    sample = next(sample for sample in map(generate, count()) if any(sample.waits.values()))
    program = program_of(sample)
    more = {name: {**clauses, "extra": frozenset([0])} for name, clauses in sample.waits.items()}
    assert "is lowered to wait on []" in wrong_waits(replace(sample, waits=more), program)
    assert "calls the arguments []" in wrong_waits(replace(sample, waits={}), program)


def test_shrinking_drops_whole_instructions_and_routines():
    needed = "class A\n\tf\n\t\tdo\n\t\t\tif x then\n\t\t\t\tbad\n\t\t\telse\n\t\t\tend\n\t\tend\nend\n"
    padded = needed.replace("\tf\n", "\tg\n\t\tdo\n\t\tend\n\tf\n").replace("else\n", "else\n\t\t\t\tother\n")
    sample = replace(generate(0), files={"a.e": padded})
    assert shrink(sample, lambda smaller: "bad" in smaller.files["a.e"]).files == {"a.e": needed}
