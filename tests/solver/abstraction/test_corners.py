"""Programs with a finding that the summary sees only through one particular precaution."""

import pytest

from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.results import Runtime, Verdict
from support.checking import proved
from support.nodes import nodes

ROUTINES = """
    part: NODE
    any: INTEGER do io.read_integer; Result := io.last_integer end
    look (x: separate NODE) do if x.n = 0 then end end
    fail do n := 1 // (n - n) end
    never (v: INTEGER) do if n = v then fail end end
    boss: separate NODE once ("PROCESS") create Result.make end
    deputy: separate NODE once ("PROCESS") create Result.make end
    report do look (boss) end
    downwards do separate boss as u do look (u); look (deputy) end end
    upwards do separate deputy as u do look (u); look (boss) end end
    forwards do separate a as u do look (u); look (b) end end
    act local t, v, w: NODE; o: separate NODE; i, k: INTEGER; z: REAL_64; ok: BOOLEAN do {} end
"""
"""`downwards` in one task and `upwards` in another can deadlock. `act` has the body that a test gives it."""

CROSSWISE = "separate p as x, q as y do x.link (a, b); y.link (b, a); x.forwards; y.forwards end"
AGAINST_DOWNWARDS = "separate r as x, s as y do x.downwards; y.act end"
AS_BOSS = "separate boss as u do u.act end"


def repeated(body):
    return f"k := any; from until i >= k loop {body}; i := i + 1 end"


IN_MANY_REGIONS = repeated("create s.make; separate s as u do u.act end")


def guarded_before(assignment):
    return f"if any > 0 then create t.make end; ok := t /= Void; {assignment}; if ok then t.put (1) end"


def case(name, act, features="", start="act", creators=""):
    return pytest.param(start, ROUTINES.format(act) + features, creators, id=name)


FAILURES = [
    case(
        "the newest object is read by its lasting name",
        "create t.make; part := t; t.put (1); if attached part as x then x.never (1) end; t.put (0)",
        start=IN_MANY_REGIONS,
    ),
    case(
        "the newest object is written by its lasting name",
        "create t.make; part := t; if attached part as x then x.put (1) end; t.never (1)",
        start=IN_MANY_REGIONS,
    ),
    case(
        "an object of the iteration before",
        "create t.make; if attached part as x then x.never (1) end; t.put (1); part := t",
        start=repeated("act"),
    ),
    case(
        "a write to one of two objects",
        "create t.make; create w.make; if any > 0 then v := t else v := w end; v.put (1); t.never (0)",
    ),
    case(
        "written on one path", "if any > 0 then n := 1 end", start="separate p as u do u.act; u.never (1) end"
    ),
    case(
        "left behind by a task that never ends",
        "",
        "mark: INTEGER do n := 1 end watch (x: separate NODE) do x.never (1) end",
        start="separate q as u do u.watch (p) end; separate p as u do k := u.mark end;"
        " from until False loop end",
    ),
    case(
        "a once result from a task that never ends",
        "",
        'shared: separate NODE once ("PROCESS") create Result.make; separate Result as u do u.put (1) end end'
        " watch (x: separate NODE) do separate shared as u do u.never (1) end end",
        start="separate q as u do u.watch (p) end; p := shared; from until False loop end",
    ),
    case(
        "a command that may run at once",
        "create o.make; if any > 0 then o := Current end;"
        " separate o as u do u.put (1) end; never (1); n := 0",
    ),
    case(
        "assigned after its test",
        "if any > 0 then create t.make end; ok := t /= Void and then t.n = 0;"
        " t := v; if ok then t.put (1) end",
    ),
    case(
        "read in a recursion",
        "n := 1; down (1)",
        "down (k: INTEGER) do if k > 0 then down (k - 1) else never (1) end end",
    ),
    case(
        "left behind in a passive region",
        "",
        "verify (x: separate NODE) do x.never (1) end",
        start="create <NONE> p.make; separate p as u do u.put (1) end;"
        " separate q as u do u.verify (p) end; look (q)",
    ),
    case("an integer wraps", "n := 2147483647; n := n + 1; if n < 0 then fail end"),
    case(
        "the two zeros are joined",
        "if any > 0 then z := 0.0 else z := -1.0; z := z * 0.0 end; if 1.0 / z < 0.0 then fail end",
    ),
    case(
        "equal to zero may be minus zero",
        "z := any.to_double * -1.0; if z = 0.0 then if 1.0 / z < 0.0 then fail end end",
    ),
    case("a variable is set in the first branch alone", "if any > 0 then k := 1 end; n := 1 // k"),
    case("a variable is set in the second branch alone", "if any > 0 then else k := 1 end; n := 1 // k"),
    case(
        "two objects of one name differ",
        repeated("v := w; create w.make") + "; if v /= Void and w /= Void then if v /= w then fail end end",
    ),
    case(
        "a write to one of many objects",
        repeated("v := w; create w.make") + "; if v /= Void and w /= Void then v.put (1); w.never (0) end",
    ),
    case(
        "the newest object equals itself by its lasting name",
        "create t.make; part := t; if part = t then fail end",
        start=IN_MANY_REGIONS,
    ),
    case(
        "a variable has the object of the iteration before",
        repeated("create t.make; if v /= Void then v.never (1) end; t.put (1); v := t"),
    ),
    case(
        "a field has the object of the task before",
        "create t.make; v := part; if v /= Void then if v /= t then fail end end; part := t",
        start=repeated("separate p as u do u.act end"),
    ),
    case(
        "two results of a recursion",
        "t := fresh (2); v := fresh (2); if t /= v then fail end",
        "fresh (k: INTEGER): NODE do"
        " if k = 2 then Result := fresh (0) elseif k = 0 then create Result.make end end",
    ),
    case(
        "an object is passed down a recursion",
        "down (2, Void)",
        "down (k: INTEGER; older: NODE) local t: NODE do if k < 2 then create t.make end;"
        " if t /= Void and older /= Void then if t /= older then fail end end;"
        " if k > 0 then down (k - 1, t) end end",
    ),
    case(
        "assigned in the branch that tested it",
        "if any > 0 then create t.make end;"
        " if t /= Void then t := v; ok := True else ok := False end; if ok then t.put (1) end",
    ),
    case(
        "assigned in a loop after its test",
        guarded_before(repeated("t := v")),
    ),
    case(
        "assigned in a block after its test",
        guarded_before("separate boss as u do t := v end"),
    ),
    case(
        "assigned by a call after its test",
        guarded_before("t := nothing"),
        "nothing: NODE do end",
    ),
    case(
        "a creation procedure may be synchronous",
        "if any > 0 then o := Current else o := boss end; create a.visit (o); never (1); n := 0",
        "visit (x: separate NODE) do x.put (1) end",
        creators="visit",
    ),
    case(
        "a command may be synchronous",
        "if any > 0 then o := Current else o := boss end;"
        " separate deputy as u do u.visit (o) end; never (1); n := 0",
        "visit (x: separate NODE) do x.put (1) end",
    ),
    case(
        "left by a creation procedure in a task that never ends",
        "create <NONE> o.one; create a.watch (o); from until False loop end",
        "one do n := 1 end watch (x: separate NODE) do x.never (1) end",
        creators="one, watch",
    ),
    case(
        "an earlier task has changed a once result",
        "box.never (1)",
        "box: NODE once create Result.make end fill do box.put (1) end",
        start="separate p as u do u.fill; u.act end",
    ),
    case(
        "a once function calls itself",
        "k := again",
        "again: INTEGER once Result := 1; if again = 1 then fail end; Result := 2 end",
    ),
    case(
        "a once function calls itself through a recursion",
        "down (2, False); k := again",
        "again: INTEGER once Result := 1; down (2, True); Result := 2 end"
        " down (k: INTEGER; asks: BOOLEAN) do"
        " if k > 0 then down (k - 1, asks) elseif asks and then again = 1 then fail end end",
    ),
    case(
        "a clause on a Void argument is no wait condition",
        "if any > 0 then o := deputy end; need (boss, o)",
        "need (x, y: separate NODE) require x.n = 0; y /= Void and then y.n = 0 do end",
    ),
    case(
        "an ordinary clause beside what may be a wait condition",
        "if any > 0 then o := Current else o := boss end; need (o, 0)",
        "need (x: separate NODE; v: INTEGER) require x.n = 0; v > 0 do end",
    ),
    case(
        "a failed attempt leaves what it wrote",
        "need (boss)",
        "tried: BOOLEAN do Result := n = 1; n := 1 end"
        " need (x: separate NODE) require x.n = 0 and tried do fail end",
    ),
]

STALLS = [
    case(
        "a Void argument holds nothing",
        "if any > 0 then o := boss end; separate o as u do need (boss) end",
        "need (x: separate NODE) require x.n = 1 do end",
    ),
]

DEADLOCKS = [
    case(
        "logged in a recursion",
        "create a.make; separate a as u do k := u.n; down (u, 2); k := u.n end",
        "down (x: separate NODE; k: INTEGER) do"
        " if k > 0 then down (x, k - 1) elseif k = 0 then x.report end end",
        start=AS_BOSS,
    ),
    case(
        "logged before a recursion",
        "create a.make; separate a as u do look (u); u.report; down (u, 2) end",
        "down (x: separate NODE; k: INTEGER) do if k > 0 then down (x, k - 1) else look (x) end end",
        start=AS_BOSS,
    ),
    case(
        "started by the root in an earlier iteration",
        "separate b as u do look (u); look (a) end",
        start="separate s as u do u.link (p, q) end; a := p; b := q; look (s);"
        " from until False loop act; separate s as u do u.forwards end end",
    ),
    case(
        "the once function of each of many regions",
        repeated("create o.make; a := b; separate o as u do b := u.own end"),
        "own: separate NODE once create Result.make end",
        start=f"act; if a /= Void then {CROSSWISE} end",
    ),
    case(
        "logged through another reference",
        "create o.make; if any > 0 then a := o else create a.make end;"
        " separate o as u do look (u); separate a as x do x.report end; look (u) end",
        start=AS_BOSS,
    ),
    case(
        "awaited through another reference",
        "create o.make; a := o; if any > 0 then create a.make end; separate o as u do u.report; look (a) end",
        start=AS_BOSS,
    ),
    case(
        "a Void argument reserves nothing for a later one",
        "if any > 0 then o := boss end; separate o as u do upwards end",
        start=AGAINST_DOWNWARDS,
    ),
    case(
        "a Void argument is no gate",
        "if any > 0 then o := a end; separate o as u do if n = 0 then upwards else downwards end end",
        start="separate r as x, s as y do x.link (p, p); y.link (p, p); y.put (1); x.act; y.act end",
    ),
    case(
        "served on one path",
        "separate boss as u do if any > 0 then look (u) end;"
        " separate deputy as x do look (x); look (u) end end",
        start=AGAINST_DOWNWARDS,
    ),
    case(
        "logged on the second path",
        "create a.make; separate a as u do look (u); if any > 0 then else u.report end; look (u) end",
        start=AS_BOSS,
    ),
    case(
        "a false precondition may not be evaluated",
        "if any > 0 then o := Current else create o.make end; need (o)",
        "need (x: separate NODE) require x.n = 1 do upwards end",
        start=AGAINST_DOWNWARDS,
    ),
    case(
        "a creation procedure may be asynchronous",
        "if any > 0 then o := Current else create o.make end; create a.visit (o); downwards",
        "visit (x: separate NODE) do upwards end",
        creators="visit",
    ),
    case(
        "a Void argument passes no locks",
        "if any > 0 then o := Current end; create a.make; separate a as u do u.visit (o) end; downwards",
        "visit (x: separate NODE) do upwards end",
    ),
    case(
        "an argument in the target's region passes no locks",
        "create a.make; if any > 0 then b := a else create b.make end;"
        " separate a as x, b as y do y.visit (x) end; downwards",
        "visit (x: separate NODE) do upwards end",
    ),
    case(
        "the regions that a recursion creates",
        "down (3)",
        "down (k: INTEGER) do if k < 3 then b := a; create a.make end; if k > 1 then down (k - 1) end end",
        start=f"act; {CROSSWISE}",
    ),
    case(
        "the tasks that start each other",
        "spawn (3)",
        "spawn (k: INTEGER) do if k > 0 then create a.make; separate a as u do u.spawn (k - 1) end end;"
        " if k = 0 then upwards elseif k = 1 then downwards end end",
        start="separate p as u do u.spawn (3) end",
    ),
    case(
        "the once function of either of two objects",
        "create v.make; create w.make; if any > 0 then t := v; v := w; w := t end; a := v.own; b := w.own",
        'own: separate NODE once ("OBJECT") create Result.make end',
        start=f"act; {CROSSWISE}",
    ),
    case(
        "another region is held across the second call of a recursion",
        "separate boss as u do look (u); down (2) end; separate deputy as u do look (u); down (2) end",
        "down (k: INTEGER) do if k > 0 then down (k - 1) else report end end",
        start=AGAINST_DOWNWARDS,
    ),
    case(
        "logged before the second call of a recursion",
        "create a.make; separate a as u do look (u); down (u, 2); u.report; down (u, 2) end",
        "down (x: separate NODE; k: INTEGER) do if k > 0 then down (x, k - 1) else look (x) end end",
        start=AS_BOSS,
    ),
    case(
        "logged in a recursion within a recursion",
        "create a.make; separate a as u do look (u); down (u, 2); look (u) end",
        "down (x: separate NODE; k: INTEGER) do if k > 0 then down (x, k - 1) else deeper (x, 2) end end"
        " deeper (x: separate NODE; k: INTEGER) do if k > 0 then deeper (x, k - 1) else x.report end end",
        start=AS_BOSS,
    ),
]


def assert_found_and_not_proved(verdict, start, features, creators):
    program = nodes(start, features, creators)
    proofs = proved(program, Runtime)
    reached = [
        runtime for runtime in Runtime if verdict in search(program, runtime, 500, integers=(0, 2)).findings
    ]
    assert reached
    assert all(verdict not in proofs[runtime] for runtime in reached)


@pytest.mark.parametrize(("start", "features", "creators"), FAILURES)
def test_failure(start, features, creators):
    assert_found_and_not_proved(Verdict.FAILURE, start, features, creators)


@pytest.mark.parametrize(("start", "features", "creators"), STALLS)
def test_stall(start, features, creators):
    assert_found_and_not_proved(Verdict.STALL, start, features, creators)


@pytest.mark.parametrize(("start", "features", "creators"), DEADLOCKS)
def test_deadlock(start, features, creators):
    assert_found_and_not_proved(Verdict.DEADLOCK, start, features, creators)
