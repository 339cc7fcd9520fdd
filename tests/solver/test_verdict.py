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
from scoopcheck.solver.results import FINDINGS, Blocked, Finding, Location, Remark, Resource, Runtime, Verdict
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


def test_no_more_findings_are_reported_than_were_asked_for():
    def failure_of(task):
        blocked = Blocked(task, "failed", Location("a.e", 1, 1), (), (), (), ())
        return Found(Finding(FAILURE, (blocked,), ()), "smt")

    assert result(failure_of("A"), failure_of("B")).findings == (failure_of("A").finding,)


def test_a_search_for_further_findings_says_what_ended_it():
    short = verdict_of(Evidence(Runtime.RQ, Aim(max_findings=2), (found(DEADLOCK), LATE)), {})
    assert short.notes == ("there may be more findings than these: time ran out",)
    assert result(found(DEADLOCK), LATE).notes == ()


def test_unknown_names_each_shortage_once():
    assert (result(LATE).reasons, result(LATE).notes) == ((Remark("time ran out"),), ())
    assert (result(DOUBT, LATE).reasons, result(DOUBT, LATE).notes) == ((DOUBT.reason,), ("time ran out",))
