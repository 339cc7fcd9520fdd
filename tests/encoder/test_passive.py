"""Under qoq an entry takes its passive regions one at a time, in the order of their creation."""

import pytest

from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.results import Runtime, Verdict
from support.checking import proved, results, verdicts, workers

BOTH = "both (x, y: separate CELL) do x.add (1); y.add (1); seen := y.value end; seen: INTEGER"
PASSIVE = "create <NONE> a; create <NONE> b"


def nested(outer, inner):
    return f"separate {outer} as x do k := x.value; separate {inner} as y do k := y.value end end"


@pytest.mark.parametrize(
    ("setup", "jobs", "under_qoq"),
    [
        (PASSIVE, ["both (a, b)", nested("b", "a")], "deadlock"),
        (PASSIVE, ["both (b, a)", nested("b", "a")], "deadlock"),
        (PASSIVE, ["both (b, a)", nested("a", "b")], "safe"),
        (PASSIVE, ["both (a, b)", "both (b, a)"], "safe"),
        ("create <NONE> b; create <NONE> a", ["both (a, b)", nested("a", "b")], "deadlock"),
        ("create <NONE> a", ["both (a, b)", nested("a", "b")], "safe"),
        ("create <NONE> a", ["both (a, b)", nested("b", "a")], "deadlock"),
    ],
)
def test_every_engine_takes_them_in_order(setup, jobs, under_qoq):
    program = workers(*jobs, features=BOTH, setup=setup)
    assert verdicts(program) == ("safe", under_qoq)
    assert search(program, Runtime.QOQ, 10_000).verdict == under_qoq
    proofs = proved(program, list(Runtime))
    assert Verdict.DEADLOCK in proofs[Runtime.RQ]
    assert under_qoq == "safe" or Verdict.DEADLOCK not in proofs[Runtime.QOQ]


def test_the_report_shows_what_is_held_halfway_through_an_entry():
    _, qoq = results(workers("both (a, b)", nested("b", "a"), features=BOTH, setup=PASSIVE))
    halfway = next(task for task in qoq.findings[0].blocked if task.runs_in == "WORKER#1")
    assert (halfway.holds, halfway.waits) == (("CELL#3",), ("CELL#4",))
    assert [region for frame in halfway.stack for region, _ in frame.reserved] == ["CELL#3"]


def test_regions_of_two_creators_may_be_in_either_order():
    shared = """
class CELL feature
value: INTEGER; add (v: INTEGER) do value := value + v end
part: detachable separate CELL
grow do create <NONE> part end
end"""
    grow = "separate a as p, b as q do p.grow; q.grow end"
    features = (
        BOTH + "\nfetch do separate a as p, b as q do u := p.part; v := q.part end end; u, v: separate CELL"
    )
    for other in nested("u", "v"), nested("v", "u"):
        program = workers(
            "fetch; both (u, v)", f"fetch; {other}", features=features, setup=grow, shared=shared
        )
        assert verdicts(program)[1] in ("deadlock", "unknown")
    program = workers(
        "fetch; both (u, v)", "fetch; both (v, u)", features=features, setup=grow, shared=shared
    )
    assert verdicts(program) == ("safe", "safe")
