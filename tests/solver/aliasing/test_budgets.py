"""Work is counted, open queries take turns, and an answer says which budget ran out."""

from pathlib import Path

import pytest

from scoopcheck import alias
from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.solver.budget import Budget, Limits
from support.aliases import answers, of_calculus, of_eiffel
from support.programs import application

HAND_OVER = Path(__file__).parents[3] / "examples" / "alias" / "hand_over"
WALK = "y := x loop y := y.a end"
NEVER, FAR = "y ~ x.b", "y ~ x" + ".a" * 20
BRANCHES = "y := x\n" + "then y := y.l else y := y.r end " * 6


class Fuse(Deadline):
    """A deadline that passes when it is told to."""

    has_passed = False

    def left(self):
        return 0 if self.has_passed else super().left()

    def check(self):
        if self.has_passed:
            raise OutOfTime


def prove_until(bound, queries):
    """Time runs out as soon as any search is about to unroll to `bound`."""
    deadline = Fuse()

    def watch(progress):
        deadline.has_passed |= (progress.bound or 0) >= bound

    return of_calculus(WALK, queries, engine="smt", prove=True, deadline=deadline, on_progress=watch)


@pytest.mark.parametrize("queries", [[NEVER, FAR], [FAR, NEVER]])
def test_a_query_without_an_end_does_not_keep_another_from_its_answer(queries):
    result = prove_until(128, queries)
    assert answers(result) == {NEVER: "maybe", FAR: "yes"}
    assert (result.timed_out, result.exhausted) == (True, ("time",))


def test_what_an_earlier_turn_settled_is_kept_when_time_runs_out():
    first, second = prove_until(32, [NEVER, FAR]).queries
    for row in first, second:
        assert "within bound 16 " in row.alias.explanation and "Time ran out" in row.alias.explanation
        assert (row.alias.answer, row.alias.exhausted) == ("maybe", ("time",))


def test_searches_that_are_out_of_work_get_more_until_they_are_decided(monkeypatch):
    def ask():
        stages = []
        result = alias(
            HAND_OVER, ["seen ~ draft", "seen ~ letter"], on_query=lambda name, _: stages.append(name)
        )
        return (
            [(row.alias.answer, row.same_region.answer) for row in result.queries],
            result.exhausted,
            stages,
        )

    *at_once, few = ask()
    monkeypatch.setattr(Budget, "z3", lambda self, events: 10 * self.factor if events else 2**60)
    *in_turns, many = ask()
    assert in_turns == at_once == [[("no", "no"), ("yes", "yes")], ()]
    assert len(many) > len(few)


def test_a_search_that_no_turn_can_finish_ends_and_says_why(monkeypatch):
    monkeypatch.setattr(Limits, "instructions", 3)
    result = of_calculus(WALK, [NEVER, FAR], engine="smt")
    assert set(answers(result).values()) == {"maybe"}
    assert (result.timed_out, result.exhausted) == (False, ("work",))
    assert all("--timeout" in row.alias.explanation for row in result.queries)


def test_the_memory_of_the_caller_limits_each_search():
    text = application(
        "from until i = 400 loop create x; i := i + 1 end",
        "i: INTEGER; x: separate CELL",
        classes="class CELL end",
    )
    (row,) = of_eiffel(text, ["x ~ x"], memory=1).queries
    assert (row.alias.answer, row.alias.exhausted) == ("maybe", ("memory",))
    assert "--memory" in row.alias.explanation
    assert answers(of_eiffel(text, ["x ~ x"])) == {"x ~ x": "yes"}


@pytest.mark.parametrize("allowance", ["alias_precise_steps", "alias_fixpoint_steps"])
def test_a_larger_timeout_buys_the_fixpoint_more_work(allowance, monkeypatch):
    for name in {"alias_precise_steps", allowance}:
        monkeypatch.setattr(Limits, name, lambda self, size: self._alias_steps(100))
    query = "y ~ x.l.l.r.l.r.r"
    short, long = (of_calculus(BRANCHES, [query], limits=Limits(seconds)) for seconds in (300, 3e12))
    assert (answers(short), short.exact, short.exhausted) == ({query: "maybe"}, False, ("work",))
    assert "--timeout" in (short.no_fixpoint or short.queries[0].alias.explanation)
    assert (answers(long), long.exact, long.exhausted) == ({query: "yes"}, True, ())


def test_a_short_timeout_takes_no_work_from_the_fixpoint():
    assert of_calculus(BRANCHES, limits=Limits(seconds=1e-9)) == of_calculus(BRANCHES)


def test_a_loss_of_precision_is_not_blamed_on_a_budget():
    result = of_calculus("u := x; v := x loop u := u.a; v := v.a.a end", ["u ~ v.a"])
    assert (answers(result), result.exhausted) == ({"u ~ v.a": "maybe"}, ())
