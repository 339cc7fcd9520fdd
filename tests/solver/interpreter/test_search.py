import json
from pathlib import Path

import pytest

from scoopcheck.frontend.load import load
from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.results import Runtime, Verdict
from support.nodes import nodes, two_workers

CASES = Path(__file__).parents[2] / "cases"


def runs():
    for expected in sorted(CASES.glob("*/expected.json")):
        for index, run in enumerate(json.loads(expected.read_text())["runs"]):
            yield pytest.param(expected.parent, run, id=f"{expected.parent.name}-{index}")


@pytest.mark.parametrize(("folder", "run"), list(runs()))
def test_search_gives_the_expected_verdict(folder, run):
    options = zip(run["args"][::2], run["args"][1::2], strict=True)
    program = load([folder], constants=dict(value.split("=") for flag, value in options if flag == "--set"))
    for runtime in Runtime:
        assert search(program, runtime, 50_000).verdict in run[runtime].split("|")


def test_a_search_that_runs_out_of_states_is_not_complete():
    counting = "from until False loop separate a as x do x.put (x.n + 1) end end"
    outcome = search(two_workers(counting, ""), Runtime.RQ, 100)
    assert (outcome.complete, outcome.verdict) == (False, Verdict.UNKNOWN)


def test_an_endless_program_with_few_states_is_searched_whole():
    churning = (
        "from until False loop create b.make; separate a as x, b as y do x.put (1 - x.n); y.put (1) end end"
    )
    assert search(two_workers(churning, churning), Runtime.QOQ, 1000).verdict is Verdict.SAFE


def test_a_wide_input_is_only_sampled():
    program = nodes("io.read_integer; k := io.last_integer")
    assert not search(program, Runtime.RQ, 1000).complete
    assert search(program, Runtime.RQ, 1000, integers=(0, 1)).complete


def test_a_task_that_reads_for_ever_does_not_hide_the_others():
    program = two_workers("from until False loop io.read_integer end", "separate a as x do k := 1 // x.n end")
    assert search(program, Runtime.RQ, 1000, integers=(0, 1)).verdict is Verdict.FAILURE


POLL = "from until value (a) = 1 loop end"
AWAIT = "await (a)"
FOR_EVER = "from until False loop {} end"
PULSE = "separate a as x do x.put (1) end; separate a as x do x.put (0) end"
WAITING = """
    value (x: separate NODE): INTEGER do Result := x.n end
    await (x: separate NODE) require x.n = 1 do end
    await_flipping (x: separate NODE) require x.flip = 2 do end
    flip: INTEGER do n := 1 - n; Result := n end
    await_b (x: separate NODE) require x.n + value (b) = 1 do end
"""


@pytest.mark.parametrize(
    ("one", "other", "rq", "qoq"),
    [
        (POLL, "", "livelock", "livelock"),
        (POLL, "separate a as x do x.put (1) end", "safe", "safe"),
        (POLL, PULSE, "livelock", "livelock"),
        (POLL, FOR_EVER.format(PULSE), "safe", "safe"),
        (FOR_EVER.format(AWAIT), "separate a as x do x.put (1) end", "safe", "safe"),
        (AWAIT, "", "stall", "stall"),
        (AWAIT, FOR_EVER.format(""), "livelock", "livelock"),
        (AWAIT, FOR_EVER.format("k := value (a)"), "livelock", "livelock"),
        (AWAIT, FOR_EVER.format(PULSE), "safe", "safe"),
        (FOR_EVER.format(""), FOR_EVER.format("k := value (a)"), "safe", "safe"),
        ("await_b (a)", "separate b as x do x.put (1) end; " + FOR_EVER.format(""), "safe", "livelock"),
        ("await_flipping (a)", "", "stall", "stall"),
        ("from until value (a) = 1 or {SCOOPCHECK}.any_boolean loop end", "", "safe", "safe"),
        (POLL, "k := 1 // k", "failure", "failure"),
    ],
)
def test_a_livelock_is_a_stay_that_no_sure_steps_end(one, other, rq, qoq):
    program = two_workers(one, other, WAITING)
    outcomes = [search(program, runtime, 1000, livelocks=True) for runtime in Runtime]
    assert [(outcome.findings, outcome.complete) for outcome in outcomes] == [
        ({rq} - {"safe"}, True),
        ({qoq} - {"safe"}, True),
    ]


def test_livelocks_are_only_sought_on_request():
    assert search(two_workers(POLL, "", WAITING), Runtime.RQ, 1000).verdict is Verdict.SAFE


def test_a_search_that_is_cut_short_sees_no_livelock_at_its_edge():
    program = two_workers(
        "from until value (a) = 500 loop separate a as x do x.put (x.n + 1) end end", "", WAITING
    )
    assert not search(program, Runtime.RQ, 100, livelocks=True).findings


def test_a_way_out_that_no_sample_takes_is_no_livelock():
    program = two_workers(
        "from until value (a) = 1 or k * k = 144 loop io.read_integer; k := io.last_integer end", "", WAITING
    )
    assert not search(program, Runtime.RQ, 1000, livelocks=True).findings
