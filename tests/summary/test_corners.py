"""Programs with a finding that the summary sees only through one particular precaution."""

import pytest

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.results import Runtime, Verdict
from scoopcheck.solver.summary.proof import proved
from support.nodes import nodes

ROUTINES = """
    part: NODE
    any: INTEGER do io.read_integer; Result := io.last_integer end
    look (x: separate NODE) do if x.n = 0 then end end
    never (v: INTEGER) do if n = v then n := 1 // (n - v) end end
    boss: separate NODE once ("PROCESS") create Result.make end
    report do look (boss) end
    as_boss (x: separate NODE) do x.act end
"""


def assert_found_and_not_proved(verdict, start, features):
    program = nodes(start, ROUTINES + features + ("" if " act " in features else " act do end"))
    proofs = proved(program, Runtime, Deadline())
    reached = [
        runtime for runtime in Runtime if verdict in search(program, runtime, 500, integers=(0, 2)).findings
    ]
    assert reached
    assert all(verdict not in proofs[runtime] for runtime in reached)


def repeated(body):
    return f"k := any; from until i >= k loop {body}; i := i + 1 end"


@pytest.mark.parametrize(
    ("start", "features"),
    [
        pytest.param(
            repeated("create s.make; separate s as u do u.act end"),
            " act local t: NODE do create t.make; part := t; t.put (1);"
            " if attached part as x then x.never (1) end; t.put (0) end",
            id="the newest object is read by its lasting name",
        ),
        pytest.param(
            repeated("create s.make; separate s as u do u.act end"),
            " act local t: NODE do create t.make; part := t;"
            " if attached part as x then x.put (1) end; t.never (1) end",
            id="the newest object is written by its lasting name",
        ),
        pytest.param(
            repeated("step"),
            "step local t: NODE do create t.make; "
            " if attached part as x then x.never (1) end; t.put (1); part := t end",
            id="an object of the iteration before",
        ),
        pytest.param(
            "choose",
            "choose local t, u, v: NODE do create t.make; create u.make;"
            " if any > 0 then v := t else v := u end; v.put (1); t.never (0) end",
            id="a write to one of two objects",
        ),
        pytest.param(
            "separate p as u do u.act; u.never (1) end",
            " act do if any > 0 then n := 1 end end",
            id="written on one path",
        ),
        pytest.param(
            "separate q as u do u.watch (p) end; separate p as u do k := u.mark end;"
            " from until False loop end",
            "mark: INTEGER do n := 1 end watch (x: separate NODE) do x.never (1) end",
            id="left behind by a task that never ends",
        ),
        pytest.param(
            "separate q as u do u.watch (p) end; p := shared; from until False loop end",
            'shared: separate NODE once ("PROCESS") create Result.make;'
            " separate Result as u do u.put (1) end end"
            " watch (x: separate NODE) do separate shared as u do u.never (1) end end",
            id="a once result from a task that never ends",
        ),
        pytest.param(
            "if any > 0 then p := Current end; separate p as u do u.put (1) end; never (1); n := 0",
            "",
            id="a command that may run at once",
        ),
        pytest.param(
            "choose",
            "choose local t, u: NODE; ok: BOOLEAN do if any > 0 then create t.make end;"
            " ok := t /= Void and then t.n = 0; t := u; if ok then t.put (1) end end",
            id="assigned after its test",
        ),
        pytest.param(
            "n := 1; down (1)",
            "down (k: INTEGER) do if k > 0 then down (k - 1) else never (1) end end",
            id="read in a recursion",
        ),
        pytest.param(
            "create <NONE> p.make; separate p as u do u.put (1) end;"
            " separate q as u do u.verify (p) end; look (q)",
            "verify (x: separate NODE) do x.never (1) end",
            id="left behind in a passive region",
        ),
    ],
)
def test_failure(start, features):
    assert_found_and_not_proved(Verdict.FAILURE, start, features)


@pytest.mark.parametrize(
    ("start", "features"),
    [
        pytest.param(
            "as_boss (boss)",
            " act local k: INTEGER do create a.make;"
            " separate a as u do k := u.n; down (u, 2); k := u.n end end"
            " down (x: separate NODE; k: INTEGER) do"
            " if k > 0 then down (x, k - 1) elseif k = 0 then x.report end end",
            id="logged in a recursion",
        ),
        pytest.param(
            "as_boss (boss)",
            " act do create a.make; separate a as u do look (u); u.report; down (u, 2) end end"
            " down (x: separate NODE; k: INTEGER) do if k > 0 then down (x, k - 1) else look (x) end end",
            id="logged before a recursion",
        ),
        pytest.param(
            "separate s as u do u.link (p, q) end; a := p; b := q; look (s);"
            " from until False loop backwards; separate s as u do u.act end end",
            " act do separate a as u do look (u); look (b) end end"
            " backwards do separate b as u do look (u); look (a) end end",
            id="started by the root in an earlier iteration",
        ),
        pytest.param(
            repeated("create r.make; a := b; separate r as u do b := u.own end")
            + "; if a /= Void then separate p as x, q as y do"
            " x.link (a, b); y.link (b, a); x.act; y.act end end",
            " act do separate a as u do look (u); look (b) end end"
            " own: separate NODE once create Result.make end",
            id="the once function of each of many regions",
        ),
        pytest.param(
            "as_boss (boss)",
            " act local w: separate NODE do create w.make; if any > 0 then a := w else create a.make end;"
            " separate w as u do look (u); separate a as v do v.report end; look (u) end end",
            id="logged through another reference",
        ),
        pytest.param(
            "as_boss (boss)",
            " act local w: separate NODE do create w.make; a := w; if any > 0 then create a.make end;"
            " separate w as u do u.report; look (a) end end",
            id="awaited through another reference",
        ),
    ],
)
def test_deadlock(start, features):
    assert_found_and_not_proved(Verdict.DEADLOCK, start, features)
