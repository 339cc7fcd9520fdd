"""Rules 10 to 15, in the encoding, the exhaustive search and the abstraction."""

import pytest

from scoopcheck.encoder.unroller import Unroller
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.budget import Limits
from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.results import Runtime
from support.checking import proved, results, sequential, workers

METER = """
class METER feature
value, runs: INTEGER
put (v: INTEGER) do value := v end
crash do value := 1; check False then end; value := 2 end
broken: INTEGER do crash end
first: INTEGER once runs := runs + 1; check value > 0 then end end
global: INTEGER once ("PROCESS") check value > 0 then end end
poke (other: separate METER) do other.crash end
copy_from (other: separate METER) do value := other.value end
end"""


def trying(body, handler="", arguments="", then=""):
    """The routine `try`, which runs `body`; and if that raises, `handler` and `then`."""
    return f"""try {arguments} local failed: BOOLEAN; k: INTEGER
        do if failed then {then} else {body} end
        rescue {handler} if not failed then failed := True; retry end end"""


def outcome(*jobs, features=""):
    """The verdict on which all engines agree, under each runtime."""
    program = workers(*jobs, features=features, shared=METER)
    found, proofs = results(program), proved(program, Runtime)
    for result in found:
        assert search(program, result.runtime, 5000).verdict == result.verdict
        reached = search(program, result.runtime, 5000, past_losses=True).findings
        assert reached.isdisjoint([*result.proved, *proofs[result.runtime]])
    [verdict] = {result.verdict for result in found}
    return verdict


ON_METER = "(x: separate METER)"
AWAIT = "await (x: separate METER; v: INTEGER) require x.value = v do end\n"


def test_rule_10_unwinding_releases():
    """The other worker can only see the value once the reservation is closed."""
    features = AWAIT + trying("separate a as x do x.put (5); k := 1 // k end")
    assert outcome("try", "await (a, 5); check False then end", features=features) == "failure"
    assert outcome("try", "await (a, 6)", features=features) == "stall"


def test_rule_10_calls_that_were_logged_still_run():
    features = AWAIT + trying("separate a as x do x.put (5); k := 1 // k; x.put (6) end")
    assert outcome("try", "await (a, 5)", features=features) == "safe"


def test_rule_11_a_rescue_clause_keeps_its_reservations():
    features = trying("k := x.broken", "separate b as y do k := y.value end", ON_METER)
    other = "separate b as y do k := y.value; separate a as x do k := x.value end end"
    assert outcome("try (a)", other, features=features) == "deadlock"


def test_rule_11_retry_does_not_evaluate_the_precondition_again():
    features = trying("k := x.broken", arguments=f"{ON_METER} require x.value = 0")
    assert outcome("try (a)", features=features) == "safe"


def test_rule_11_a_broken_precondition_raises_in_the_caller():
    inner = "inner (x: separate METER; n: INTEGER) require n > 0; x.value = 0 do rescue retry end\n"
    assert outcome("inner (a, 0)", features=inner) == "failure"
    assert outcome("try", features=inner + trying("inner (a, 0)")) == "safe"


def test_rule_11_retry_counts_towards_the_bound():
    risky = "risky do io.read_integer; check io.last_integer > 0 then end rescue retry end"
    result = sequential("risky", risky)
    assert (result.verdict, [cut.text for cut in result.cut]) == ("bounded", ["retry"])
    assert sequential("risky", risky, engine="smt").verdict == "safe"


def test_rule_11_without_retry_the_exception_goes_on():
    assert outcome("quit", features="quit local k: INTEGER do k := 1 // k rescue k := 1 end") == "failure"


def test_rule_12_a_query_that_fails_raises_in_its_caller():
    skipped = "k := x.broken; await (b, 7)"
    features = AWAIT + trying(skipped, arguments=ON_METER, then="check x.value = 1 then end")
    assert outcome("try (a)", features=features) == "safe"
    assert outcome("separate a as x do k := x.broken end") == "failure"


def test_rule_13_later_calls_are_dropped_and_the_next_query_raises_once():
    body = "x.crash; x.put (3); k := x.value; await (b, 7)"
    features = AWAIT + trying(body, arguments=ON_METER, then="check x.value = 1 then end")
    assert outcome("try (a)", features=features) == "safe"


def test_rule_13_no_other_reservation_sees_the_exception():
    features = trying("separate a as x do x.crash end; separate a as y do k := y.value end")
    assert outcome("try", features=features) == "failure"


def test_rule_13_a_hang_before_the_loss_is_a_hang_and_one_after_it_a_failure():
    assert outcome("separate a as x do x.crash; await (b, 7) end", features=AWAIT) == "stall"
    assert outcome("separate a as x do x.crash end; await (b, 7)", features=AWAIT) == "failure"


def test_rule_14_a_failed_once_raises_again_and_does_not_run_again():
    features = trying("k := x.first", arguments=ON_METER, then="check x.runs = 1 then end")
    assert outcome("try (a); separate a as z do z.put (1) end; try (a)", features=features) == "safe"
    assert outcome("try (a); separate a as z do z.put (1); k := z.first end", features=features) == "failure"


def test_rule_14_a_once_per_process_that_failed_raises_in_another_region():
    features = trying("k := x.global", arguments=ON_METER)
    other = "separate b as y do y.put (1); k := y.global end"
    assert outcome(other) == "safe"
    assert outcome("try (a)", other, features=features) == "failure"


@pytest.mark.parametrize("body", ["x.poke (y); k := y.value", "y.crash; x.copy_from (y)"])
def test_a_mark_goes_with_a_lock_that_is_passed(body):
    then = "check x.value = 0 and y.value = 1 then end"
    features = AWAIT + trying(body, arguments="(x, y: separate METER)", then=f"{then}; y.put (5)")
    assert outcome("try (a, b)", "await (b, 5)", features=features) == "safe"


def test_an_exception_in_a_wait_condition_releases_and_raises_in_the_caller():
    features = AWAIT + "enter (x: separate METER) require 7 // x.broken > 0 do end\n"
    assert outcome("try", "await (a, 1)", features=features + trying("enter (a)")) == "safe"
    assert outcome("try", features=features + trying("enter (a)", then="await (b, 7)")) == "stall"


@pytest.mark.parametrize("rounds", [3, 30])
def test_a_loop_that_an_exception_may_leave_is_still_a_set_up_loop(rounds):
    loop = f"io.read_integer; across 1 |..| {rounds} as c loop check c.item /= io.last_integer then end end"
    assert sequential("try", trying(loop)).verdict == "safe"


def test_a_program_that_raises_nothing_is_unrolled_once():
    stages = []
    job = "separate a as x do x.put (1); k := 1 // x.value end"
    program = workers(job, job, "try", features=trying(job), shared=METER)
    assert [result.verdict for result in results(program, on_progress=stages.append)] == ["safe", "safe"]
    assert [stage.stage for stage in stages].count("unrolling") == 1


def test_a_finding_says_where_its_exception_went():
    [finding] = results(workers("separate a as x do x.crash; x.put (3) end", shared=METER))[0].findings
    path = finding.exception
    assert [finding.schedule[index].action for index in path.steps] == ["fail", "mark", "drop", "lose"]
    assert (path.fate, path.dropped) == ("lost", ("METER#1.put",))
    assert (path.lost_in.task, path.lost_in.region) == ("WORKER#1.job_0", "METER#1")
    assert [task.task for task in finding.blocked] == ["METER#1.crash"]


def test_a_once_that_has_succeeded_is_not_unrolled_again_after_an_exception():
    def regions(calls):
        common = 'common: separate METER once ("PROCESS") create Result end\n'
        features = common + trying("k := 1 // k", then="separate common as c do c.put (1) end; " * calls)
        program = workers("try", "try", features=features, shared=METER)
        return Unroller(program, Limits()).unroll(1, Deadline())[0].most_regions

    assert regions(4) == regions(1) > 5
