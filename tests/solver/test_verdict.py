"""The verdict as a function of the evidence."""

import pytest

from scoopcheck.solver.evidence import (
    Aim,
    Cleared,
    Doubt,
    Evidence,
    Exhausted,
    Found,
    Proved,
    Settled,
    Unrolled,
)
from scoopcheck.solver.results import FINDINGS, Finding, Remark, Resource, Runtime, Verdict
from scoopcheck.solver.verdict import verdict_of

DEADLOCK, STALL, FAILURE = FINDINGS
DOUBT = Doubt(Remark("not modelled"))
LATE = Exhausted(Resource.TIME, "time ran out", halts=True)
PROOFS = [Proved(verdict, "abstraction") for verdict in FINDINGS]


def settled(bound):
    return Settled(bound, (Remark("loop"),), ())


def found(verdict):
    return Found(Finding(verdict, (), ()), "smt")


def evidence(*facts):
    return Evidence(Runtime.RQ, Aim(), facts)


def result(*facts):
    return verdict_of(evidence(*facts), {})


@pytest.mark.parametrize(
    ("facts", "verdict"),
    [
        ([LATE], "unknown"),
        ([settled(4)], "bounded"),
        ([settled(4), *PROOFS[:2]], "bounded"),
        ([settled(4), *PROOFS], "safe"),
        ([settled(2), DOUBT], "unknown"),
        ([settled(2), DOUBT, found(FAILURE)], "failure"),
        ([found(FAILURE), found(STALL)], "stall"),
        ([Cleared(verdict, float("inf")) for verdict in FINDINGS], "unknown"),
    ],
)
def test_the_verdict_does_not_depend_on_the_order_of_the_facts(facts, verdict):
    assert result(*facts).verdict == result(*reversed(facts)).verdict == verdict


def test_a_smaller_bound_is_reported_with_what_ran_out():
    late = result(Unrolled(2, 0, 0), settled(2), Unrolled(4, 0, 0), LATE)
    assert (late.verdict, late.bound, late.exhausted) == ("bounded", 2, ("time",))
    assert late.notes == ("bound 2 is the largest that was settled: time ran out",)


def test_a_finding_says_which_of_higher_rank_were_not_ruled_out():
    [note] = result(found(FAILURE), Cleared(DEADLOCK, 4), Cleared(STALL, 2), LATE).notes
    assert note.startswith("a stall, which would rank before this") and note.endswith("time ran out")


def test_a_question_is_open_while_its_answer_could_change_the_report():
    assert evidence().open_questions == list(FINDINGS)
    assert evidence(found(STALL)).open_questions == [Verdict.DEADLOCK]
    assert evidence(found(STALL), PROOFS[0]).is_final
