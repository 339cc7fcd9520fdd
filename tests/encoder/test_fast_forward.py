"""Long sequential loops, which are run directly. The verdict must be the one that unrolling gives."""

from textwrap import dedent

import pytest

from scoopcheck.encoder.unrolling import fast_forward, loops
from scoopcheck.solver.budget import Limits
from support.checking import CELL, application, load_text, results, sequential

LOCALS = (
    "i, n: INTEGER; a: ARRAY [INTEGER]; r: RANDOM; l: ARRAYED_LIST [STRING]; s, t: STRING; "
    "h: HASH_TABLE [INTEGER, STRING]; c: separate CELL"
)
START = (
    "create a.make_filled (0, 1, 300); create r.make; create l.make (0); create s.make_empty; "
    "create h.make (0); create c; "
)
FEATURES = """
need (b: BOOLEAN) do total := 1 // b.to_integer end
total: INTEGER
names: ARRAYED_LIST [STRING] once create Result.make (0) end
read (x: separate CELL): INTEGER do Result := x.value end
"""


@pytest.fixture(autouse=True)
def skip_early(monkeypatch):
    monkeypatch.setattr(loops, "WORK_BEFORE_SKIPPING", 1)


def checked(step, after, times=300, **settings):
    body = f"{START} from until i = {times} loop i := i + 1; {step} end; {after}"
    return sequential(body, FEATURES, LOCALS, **settings)


@pytest.mark.parametrize(
    ("step", "holds"),
    [
        ("total := total + i", "total = 45150"),
        ("n := n * 3 + 1", "n = -298970312"),
        ("a [i] := i * i", "a [300] = 90000"),
        ("l.extend (i.out)", 'l [299] ~ "299"'),
        ("t := i.out; l.extend (t)", "l.last = t"),
        ("names.extend (s)", "names.count = 300 and names [200] = s"),
        ("t := s.twin; s.append_integer (i)", "s.count = 792 and t.count = 789"),
        ("h.put (i, i.out)", 'h ["280"] = 280 and not h.has ("301")'),
        ("if i = 200 then n := read (c) + 1 end", "n = 1"),
        ("r.forth; a [i] := r.item \\\\ 5", "a [250] < 5"),
        ("if i > 290 then r.forth; if r.item > 9 then n := i end end", "n = 0 or n > 290"),
    ],
)
def test_a_skipped_loop_leaves_what_it_computes(step, holds):
    assert checked(step, f"need ({holds})").verdict == "safe"


def test_a_failure_late_in_the_loop_is_found():
    assert checked("n := 1 // (12_000 - i)", "", times=13_000).verdict == "failure"


def test_inputs_behind_the_loop_keep_their_place():
    result = checked("r.forth; a [i] := r.item", "io.read_integer; need (io.last_integer /= 7)")
    assert [step.value for step in result.findings[0].schedule if step.action == "input"][-1] == 7


def test_a_value_that_is_not_worked_out_is_named_as_the_doubt(monkeypatch):
    monkeypatch.setattr(fast_forward, "_AFFORDABLE", 0)
    result = checked("r.forth; a [i] := r.item \\\\ 5", "need (a [250] < 5)")
    assert result.verdict == "unknown"
    assert "a long loop" in result.reasons[0].text


def test_a_loop_is_run_again_when_a_later_pass_starts_it_differently():
    worker = "class SETTER feature set (x: separate CELL) do x.put (2) end end"
    body = (
        "create c; create w; separate w as it do it.set (c) end; n := read (c);"
        "from until i = 50 loop i := i + 1; if i > 40 then total := total + n end end; need (total = 0)"
    )
    program = load_text(application(body, FEATURES, LOCALS + "; w: separate SETTER", CELL + "\n" + worker))
    assert results(program)[0].verdict == "failure"


def test_a_loop_that_does_not_end_is_cut(monkeypatch):
    monkeypatch.setattr(Limits, "skipped_steps", 50_000)
    assert checked("", "", times=-1).verdict == "bounded"


def test_containers_whose_items_are_not_worked_out_are_not_taken_to_be_equal():
    body = """
        create a.make_filled (0, 1, 3); b := a.twin; create r.make
        from until i = 3 loop
            i := i + 1
            if i > 1 then r.forth; a [i] := r.item; r.forth; b [i] := r.item end
        end
        need (a.standard_is_equal (b))"""
    result = sequential(body, FEATURES, LOCALS + "; b: ARRAY [INTEGER]")
    assert result.verdict in ("failure", "unknown")


def test_an_object_keeps_its_region_when_a_later_pass_makes_more_of_them():
    classes = """
        class MAKER feature
            last: detachable CELL; cells: ARRAYED_LIST [CELL]
            fill: INTEGER local c: CELL do
                create cells.make (0)
                from until Result = 300 loop
                    Result := Result + 1; create c; c.put (Result); cells.extend (c); last := c
                end
            end
            last_value: INTEGER do if attached last as c then Result := c.value end end
            sum: INTEGER do across 1 |..| 300 is i loop Result := Result + cells [i].value end end
        end
        class READER feature look (m: separate MAKER) do print (1 // (m.last_value - 7)) end end"""
    body = """
        create a; create b; create w; separate w as it do it.look (b) end
        from until i = 2 loop i := i + 1; n := fill (if i = 1 then a else b end) end
        need (sum (a) = 45150)"""
    features = """
        fill (m: separate MAKER): INTEGER do Result := m.fill end
        sum (m: separate MAKER): INTEGER do Result := m.sum end"""
    locals_ = "i, n: INTEGER; a, b: separate MAKER; w: separate READER"
    program = load_text(application(body, FEATURES + features, locals_, CELL + dedent(classes)))
    assert results(program)[0].verdict == "safe"
