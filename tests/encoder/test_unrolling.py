"""The bound, shared references, and the limits of the unroller."""

import pytest

from scoopcheck.solver.budget import Limits
from support.checking import CELL, case, results, sequential, verdicts, workers


def test_a_set_up_loop_is_not_held_to_the_bound():
    for result in results(case("philosophers_in_turn_query", count=9), bound=1):
        assert len(result.findings[0].blocked) == 9


def test_a_loop_that_reserves_one_region_twice_is_held_to_the_bound():
    assert verdicts(case("philosophers_together", rounds=5)) == ("bounded", "bounded")
    assert verdicts(case("philosophers_together", rounds=5), bound=5) == ("safe", "safe")


@pytest.mark.parametrize(("iterations", "verdict"), [(10_000, "safe"), (10_001, "bounded")])
def test_a_set_up_loop_that_cannot_be_run_directly_has_at_most_ten_thousand_iterations(iterations, verdict):
    body = f"from until i = {iterations} loop i := i + 1; {{EXECUTION_ENVIRONMENT}}.sleep (1) end"
    assert sequential(body).verdict == verdict


def test_an_endless_loop_that_starts_tasks_is_cut():
    body = "from until False loop create c; separate c as x do x.put (1) end end"
    assert sequential(body, locals="c: separate CELL").verdict == "bounded"


def test_an_endless_loop_of_constants_is_followed_past_the_bound():
    assert sequential("from until False loop i := i + 1; n := 1 // (500 - i) end").verdict == "failure"


@pytest.mark.parametrize(("bound", "verdict"), [(2, "bounded"), (3, "safe")])
def test_recursion_nests_as_deep_as_the_bound(bound, verdict):
    result = sequential("down (3)", "down (n: INTEGER) do if n > 0 then down (n - 1) end end", bound=bound)
    assert result.verdict == verdict
    assert [cut.text for cut in result.cut] == ["recursion of APPLICATION.down"] * (verdict == "bounded")


SLOT = """
class SLOT feature
text: detachable STRING
next: detachable separate SLOT
append (n: INTEGER) do if attached text as t then text := t + n.out else text := n.out end end
length: INTEGER do if attached text as t then Result := t.count end end
set_next (s: separate SLOT) do next := s end
heir: separate SLOT do create Result end
end
"""


def test_a_shared_reference_to_an_object_made_from_its_last_value():
    append = (
        "separate a as x do x.append (1) end; separate a as x do x.append (2); k := 1 // ({} - x.length) end"
    )
    assert verdicts(workers(*[append.format(7)] * 3, shared=SLOT)) == ("safe", "safe")
    assert verdicts(workers(*[append.format(6)] * 3, shared=SLOT)) == ("failure", "failure")


def test_a_shared_reference_to_a_region_made_by_its_last_value():
    job = """
        separate a as x do separate x.next as y do b := y.heir end end
        separate a as x do x.set_next (b) end"""
    program = workers(job, job, shared=SLOT, setup="separate a as x do x.set_next (b) end")
    assert verdicts(program) == ("safe", "safe")


def test_an_object_is_read_by_a_task_that_is_unrolled_before_its_creation():
    box = "class BOX feature item: CELL; fill do create item; item.put (7) end end"
    take = (
        "take (x: separate BOX) require x.item /= Void local k: INTEGER do k := 1 // (x.item.value - {}) end"
    )
    for divisor, verdict in ((0, "safe"), (7, "failure")):
        program = workers(
            "take (a)",
            "separate a as x do x.fill end",
            features=take.format(divisor),
            shared=f"\n{box}{CELL}",
        )
        assert verdicts(program) == (verdict, verdict)


class FewInstructions(Limits):
    instructions = 200


@pytest.mark.parametrize(
    ("limits", "text", "resource"),
    [
        (Limits(megabytes=1), "39 reservations; raise --memory", "memory"),
        (FewInstructions(), "200 instr", "work"),
    ],
)
def test_passing_a_limit_gives_unknown_with_advice(limits, text, resource):
    for result in results(case("philosophers_together", count=50), limits=limits):
        assert (result.verdict, result.exhausted) == ("unknown", (resource,))
        assert text in result.reasons[0].text
        assert "--set" in result.reasons[0].text
