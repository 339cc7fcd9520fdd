"""A quick run of the comparison with concrete execution."""

from dataclasses import replace

import pytest

from scoopcheck import alias
from support import alias_exceptions, alias_lists
from support.alias_compare import compare
from support.alias_routines import comparison


def test_random_programs_agree_with_running_every_branch():
    tally = compare(range(100, 140), pairs_each=60, solver_every=3)
    assert tally.faults == []
    assert tally.precision >= 0.9
    assert all(
        tally.counts[kind] for kind in ("real, answered yes", "real, answered maybe", "solver answered yes")
    )


def test_random_programs_that_raise_agree_with_the_interpreter():
    tally = alias_exceptions.compare(range(1, 13), solver_every=6)
    assert tally.faults == []
    assert tally.precision >= 0.8
    assert all(
        tally.counts[kind] for kind in ("programs that raise", "real, answered yes", "solver answered yes")
    )


def test_long_paths_through_built_lists_agree_with_running_every_depth():
    tally = alias_lists.compare(range(12))
    assert tally.faults == []
    assert tally.counts["programs with an exact relation"] and tally.counts["real, answered yes"]


@pytest.mark.parametrize("seed", [3, 33, 39, 96, 2457])
def test_a_generated_routine_agrees_with_its_runs(seed):
    tally = comparison.compare(seed)
    assert tally.faults == []
    assert tally.counts["distinct: not seen, answered no"] and tally.counts["any heap: analyses"]


def test_the_comparison_of_routines_notices_a_wrong_report(monkeypatch):
    def spoilt(*arguments, **options):
        result = alias(*arguments, **options)
        rows = [replace(row, alias=replace(row.alias, answer="no")) for row in result.queries[:1]]
        return replace(result, queries=(*rows, *result.queries[1:]), changes=(), relation=())

    monkeypatch.setattr(comparison, "alias", spoilt)
    faults = " ".join(comparison.compare(2).faults)
    assert all(kind in faults for kind in ("gets no", "is missing", "relation misses"))
