"""For each reduction, a program with a finding that would be lost if the reduction went too far.

The plain search shows that the finding is real. The engine gets no samples, so that Z3 alone must refuse.
"""

from dataclasses import replace

import pytest

from scoopcheck.frontend import core
from scoopcheck.frontend.surroundings import Surroundings
from scoopcheck.frontend.traversal import map_blocks
from scoopcheck.solver.interpreter.search import search
from scoopcheck.solver.invariants import proof
from scoopcheck.solver.invariants.relevance import Relevance
from scoopcheck.solver.results import FINDINGS, Runtime, Verdict
from scoopcheck.solver.settings import Settings
from support.programs import application, load_text

DEADLOCK, STALL, FAILURE = Verdict.DEADLOCK, Verdict.STALL, Verdict.FAILURE

CLASSES = """
class BOX feature
value: INTEGER
small: INTEGER_8
inner, other: detachable BOX
peer: detachable separate BOX
put (v: INTEGER) do value := v end
add (v: INTEGER) do value := value + v end
refuse (v: INTEGER) do print (1 // (value - v)) end
{box}
end
class WORKER create make {creators} feature
a, b: separate BOX
mine: INTEGER
make (x, y: separate BOX) do a := x; b := y end
await (x: separate BOX; v: INTEGER) require x.value = v do end
put (x: separate BOX; v: INTEGER) do x.put (v) end
add (x: separate BOX; v: INTEGER) do x.add (v) end
refuse (x: separate BOX; v: INTEGER) do x.refuse (v) end
get (x: separate BOX): INTEGER do Result := x.value end
{worker}
end
"""


def program(*jobs, box="", worker="", creators="", before="", after="", root="", classes="", **options):
    """The root makes the boxes `a` and `b`, and starts a worker for each job."""
    worker += "".join(f"\njob_{n} local k: INTEGER do {job} end" for n, job in enumerate(jobs))
    launches = "".join(f"create w.make (a, b) separate w as x do x.job_{n} end\n" for n in range(len(jobs)))
    text = application(
        f"create a create b {before}\n{launches}{after}",
        root,
        "a, b: separate BOX; w: separate WORKER",
        CLASSES.format(box=box, worker=worker, creators=creators) + classes,
    )
    return lambda: load_text(text, **options)


def nested(first, second):
    return f"separate {first} as x do separate {second} as y do y.put (x.value) end end"


HEIR = "class HEIR inherit BOX end"
NESTED_BOXES = """
fill do create {HEIR} other end
build do create inner; if attached inner as i then i.fill end end
build_half do create inner end
use do if attached inner as i and then i.other = Void then refuse (0) end end
"""

WRONG = {
    "a reservation within another": (DEADLOCK, program(nested("a", "b"), nested("b", "a"))),
    "a reservation within another uses data": (
        FAILURE,
        program(
            "separate a as x do put (b, 1) put (b, 0) end",
            "refuse (b, 1)",
        ),
    ),
    "a reservation within another puts the old value back": (
        FAILURE,
        program(
            "separate a as x do put (b, 1) put (b, 0) end",
            "refuse (b, 1)",
            before="separate b as y do y.put (0) end",
        ),
    ),
    "a reservation within another writes to what has just been shared": (
        FAILURE,
        program(
            worker="work do refuse (b, 0) end",
            after="separate a as y do create w.make (a, b) separate w as x do x.work end "
            "separate b as z do z.put (1) end end",
        ),
    ),
    "the holder of a leaf waits for a private region that needs it": (
        DEADLOCK,
        program(
            "separate a as x do x.spawn; kid := x.child end "
            "separate b as y do if attached kid as c then separate c as z do end end end",
            worker="kid: detachable separate KID",
            box="child: detachable separate KID link (p: separate BOX) do peer := p end "
            "spawn do if attached peer as p then create child.make (p) end end",
            before="separate a as x, b as y do x.link (y) end",
            classes="class KID create make feature make (p: separate BOX) do end end",
        ),
    ),
    "a region is reserved within another, and together with it": (
        DEADLOCK,
        program(
            "separate a as x do x.refuse (1); k := x.value; separate b as y do print (y.small) end end",
            "separate a as x, b as y do print (x.small) end",
        ),
    ),
    "passive regions are taken one by one": (
        DEADLOCK,
        program(
            "separate b as y do separate a as x do end end",
            "separate a as x, b as y do end",
            before="create <NONE> a create <NONE> b",
        ),
    ),
    "a task waits within an inner reservation": (
        DEADLOCK,
        program(
            "separate a as x do x.visit; separate b as y do print (x.small) end end",
            box="visit do if attached peer as p then separate p as y do end end end "
            "link (p: separate BOX) do peer := p end",
            before="separate a as x, b as y do x.link (y) end",
        ),
    ),
    "a helper's creation uses a shared region": (
        FAILURE,
        program(
            "refuse (a, 0)",
            worker="help (x: separate BOX) do a := x; b := x; x.put (1) end "
            "meet (h: separate WORKER) do create a create b end",
            creators=", help, meet",
            before="create w.help (a) create w.meet (w)",
        ),
    ),
    "a helper's creation waits": (
        STALL,
        program(
            worker="help (x: separate BOX) require x.value = 1 do a := x; b := x end "
            "meet (h: separate WORKER) do create a create b end",
            creators=", help, meet",
            before="create w.help (a) create w.meet (w)",
        ),
    ),
    "a helper is reserved within what its creation needs": (
        DEADLOCK,
        program(
            worker="help (x: separate BOX) do a := x; b := x end "
            "meet (h: separate WORKER) do create a create b end",
            creators=", help, meet",
            root="keep (h: separate WORKER) do end other: detachable separate WORKER",
            before="create w.help (a) create other.meet (w) separate a as x do keep (w) end",
        ),
    ),
    "a helper's creation passes its locks on": (
        FAILURE,
        program(
            worker="help (x: separate BOX) local w: separate WORKER do a := x; b := x; create w.risk (x) end "
            "risk (x: separate BOX) require x.value = 1 do a := x; b := x; x.refuse (0) end "
            "meet (h: separate WORKER) do create a create b end",
            creators=", help, risk, meet",
            before="separate b as y do y.put (1) end create w.risk (b) create w.help (a) create w.meet (w)",
        ),
    ),
    "empty reservations within each other": (
        DEADLOCK,
        program(
            "separate a as x do separate b as y do end end", "separate b as x do separate a as y do end end"
        ),
    ),
    "a wait condition reads another region": (
        STALL,
        program("try (a)", "put (b, 1)", worker="try (x: separate BOX) require x.value + get (b) = 1 do end"),
    ),
    "two reservations are two steps": (FAILURE, program("put (a, 1) put (a, 0)", "refuse (a, 1)")),
    "a call logged on a shared region reserves": (
        DEADLOCK,
        program(
            "separate a as x do x.visit end",
            "separate b as x do x.visit end",
            box="visit do if attached peer as p then separate p as y do y.put (1) end end end "
            "link (p: separate BOX) do peer := p end",
            before="separate a as x, b as y do x.link (y) y.link (x) end",
        ),
    ),
    "a logged call that reserves is a task": (FAILURE, program("refuse (a, 1)", "put (a, 1)")),
    "a region is shared as soon as a task can reach it": (
        FAILURE,
        program("refuse (a, 0)", after="separate a as y do y.put (1) end"),
    ),
    "the root waits for a creation procedure that waits": (
        STALL,
        program(
            worker="patient (x: separate BOX) require x.value = 1 do a := x; b := x end rest do end "
            "opener (x: separate BOX) do a := x; b := x; x.put (1) end",
            creators=", patient, opener",
            after="create w.patient (a) separate w as x do x.rest end create w.opener (a)",
        ),
    ),
    "the root waits for a call while it holds what that needs": (
        DEADLOCK,
        program(
            worker="rest do end touch do put (a, 1) end",
            after="separate a as y do create w.make (a, b) "
            "separate w as x do x.touch end separate w as x do x.rest end end",
        ),
    ),
    "the root queries a worker that still runs": (
        FAILURE,
        program(
            worker="work do mine := get (a) + 1 end",
            after="create w.make (a, b) separate w as x do x.work; print (1 // (x.mine - 1)) end",
        ),
    ),
    "a worker uses the root's region": (
        STALL,
        program(
            worker="meet (r: separate APPLICATION; x: separate BOX) do boss := r; a := x; b := x end "
            "boss: detachable separate APPLICATION "
            "work do if attached boss as r then separate r as y do end end put (a, 1) end",
            creators=", meet",
            root="await (x: separate BOX) require x.value = 1 do end",
            after="create w.meet (Current, a) separate w as x do x.work end await (a)",
        ),
    ),
    "a failed attempt writes": (
        FAILURE,
        program(
            "try (a)",
            "refuse (a, 1) put (a, 9)",
            box="is_ready: BOOLEAN do Result := value = 9; if value = 0 then value := 1 end end",
            worker="try (x: separate BOX) require x.is_ready do end",
        ),
    ),
    "a failed attempt counts": (
        FAILURE,
        program(
            "try (a) print (1 // (mine - 1))",
            "put (a, 1)",
            worker="try (x: separate BOX) require note_failure (x.value = 1) do end "
            "note_failure (ok: BOOLEAN): BOOLEAN do Result := ok; if not ok then mine := 1 end end",
        ),
    ),
    "a wait on a private region": (
        STALL,
        program("create b await (b, 1)"),
    ),
    "a field is written late": (FAILURE, program("refuse (a, 1)", "await (b, 1) put (a, 1)", "put (b, 1)")),
    "a sum wraps": (
        FAILURE,
        program(
            "separate a as x do x.grow end separate a as x do x.grow end",
            box="grow do small := small + 100; if small < 0 then print (1 // value) end end",
        ),
    ),
    "two values are equal after wrapping": (
        FAILURE,
        program(
            "separate a as x do x.grow end separate a as x do x.grow end",
            box="tiny: INTEGER_8 "
            "grow do small := small + 64; tiny := tiny - 64; if small = tiny then print (1 // value) end end",
        ),
    ),
    "a product grows beyond every real": (
        FAILURE,
        program(
            "separate a as x do x.stir end print (1 // (get (a) \\\\ 2))",
            box="stir do across 1 |..| 50 as i loop value := value * 1103515245 + 12345 end end",
        ),
    ),
    "a remainder is negative": (
        FAILURE,
        program("print (1 // (get (a) \\\\ 3 + 1))", "add (a, -4)"),
    ),
    "a quotient rounds towards zero": (
        FAILURE,
        program("print (1 // (get (a) // 10 + 1))", "add (a, -15)"),
    ),
    "another task's step breaks a claim about this one": (
        FAILURE,
        program("mine := get (a); print (1 // (get (a) - mine - 1))", "add (a, 1)"),
    ),
    "a task at the same place breaks it": (
        FAILURE,
        program(
            worker="work do mine := get (a); "
            "separate a as x do print (1 // (x.value - mine - 1)); x.add (1) end end",
            after="across 1 |..| 2 as i loop create w.make (a, b) separate w as x do x.work end end",
        ),
    ),
    "a local lives across a step": (FAILURE, program("k := 1; put (a, 0); print (1 // (k - 1))")),
    "two references to a blurred object": (
        FAILURE,
        program(
            "separate a as x do x.build end separate a as x do x.spoil end",
            box="build do create inner; other := inner end "
            "spoil do if attached inner as i and attached other as o then i.put (1); o.refuse (1) end end",
        ),
    ),
    "a field of a blurred object is not set": (
        FAILURE,
        program(
            "separate a as x do x.build; x.build_half end separate a as x do x.use end",
            box=NESTED_BOXES,
            classes=HEIR,
        ),
    ),
    "two blurred objects differ": (
        FAILURE,
        program(
            "separate a as x do x.build end separate a as x do x.spoil end",
            box="build do create inner; create other end spoil do if inner /= other then refuse (0) end end",
        ),
    ),
    "a once routine runs once": (
        FAILURE,
        program(
            "separate a as x do x.start end separate a as x do x.start; x.refuse (1) end",
            box="start once add (1) end",
        ),
    ),
    "heirs share the result of a once function": (
        FAILURE,
        program(
            after="print ((create {BOX}).limit) print (1 // ((create {HEIR}).limit - 5))",
            box="limit: INTEGER once Result := 5 end",
            classes=HEIR,
        ),
    ),
    "a loop runs long in a reservation": (
        FAILURE,
        program("separate a as x do from until k = 200 loop k := k + 1 end x.refuse (0) end"),
    ),
    "a long loop ends": (
        FAILURE,
        program("from until k = 8 loop add (a, 1); k := k + 1 end refuse (a, 8)"),
    ),
    "a handler runs": (
        STALL,
        program("risk", worker="risk do if mine = 0 then print (1 // get (a)) end rescue await (a, 1) end"),
    ),
    "an item is taken from an empty queue": (
        FAILURE,
        program(
            "separate a as x do x.take end",
            "separate a as x do x.give end",
            box="queue: detachable ARRAYED_QUEUE [INTEGER] prepare do create queue.make (1) end "
            "give do if attached queue as q then q.extend (1) end end "
            "take do if attached queue as q then q.remove end end",
            before="separate a as x do x.prepare end",
        ),
    ),
    "a call is logged behind an idle one": (
        STALL,
        program(
            after="create w.make (a, b) separate w as x do x.serve; x.rest end",
            worker="serve do await (a, 1) end rest do end",
            surroundings=Surroundings(idle=("WORKER.serve",)),
        ),
    ),
}


def proved(loaded):
    return set(proof.prove(loaded, Settings()).proved)


@pytest.mark.parametrize("name", WRONG)
def test_a_real_finding_is_not_ruled_out(name, monkeypatch):
    finding, load = WRONG[name]
    loaded = load()
    assert any(finding in search(loaded, runtime, 2_000).findings for runtime in Runtime)
    monkeypatch.setattr(proof, "SAMPLED_STEPS", 0)
    assert finding not in proved(loaded)


def test_a_logger_and_a_helper_do_not_stand_in_the_way():
    logging = "separate a as x do x.add (1); separate b as y do print (y.small) end end await (a, 2)"
    assert proved(program(logging, logging)()) == set(FINDINGS)
    helped = program(
        worker="help (x: separate BOX) do a := x; b := x end "
        "meet (h: separate WORKER) do a := h.a; b := a end",
        creators=", help, meet",
        before="create w.help (a) create w.meet (w)",
    )
    assert proved(helped()) == set(FINDINGS)


def test_a_blurred_object_keeps_its_references():
    built = program(
        "separate a as x do x.build end separate a as x do x.use end", box=NESTED_BOXES, classes=HEIR
    )
    assert proved(built()) == set(FINDINGS)


def test_a_field_that_is_read_without_a_query_wakes_nobody():
    def direct(block):
        return tuple(
            core.Load(it.position, it.target, it.receiver, core.Field("value", core.Sort.INT))
            if isinstance(it, core.Call) and it.feature == "value"
            else map_blocks(it, direct)
            for it in block
        )

    queried = program("await (a, 1)", "put (a, 1)", before="create <NONE> a")()
    assert proved(queried) == set(FINDINGS)
    routines = {key: replace(it, body=direct(it.body)) for key, it in queried.routines.items()}
    unqueried = replace(queried, routines=routines)
    assert STALL in search(unqueried, Runtime.QOQ, 2_000).findings
    assert STALL not in proved(unqueried)


def test_an_idle_task_is_no_stall():
    idle = Surroundings(idle=("WORKER.job_0",))
    assert proved(program("await (a, 1)", surroundings=idle)()) == set(FINDINGS)
    assert proved(program("await (a, 1)")()) == {DEADLOCK, FAILURE}


def test_what_is_wrongly_left_out_only_loses_the_proof(monkeypatch):
    right, wrong = program("put (a, 1) refuse (a, 0)")(), program("put (a, 1) refuse (a, 1)")()
    assert proved(right) == set(FINDINGS)
    monkeypatch.setattr(Relevance, "has_field", lambda self, field: field.name != "value")
    assert proved(right) == proved(wrong) == set()
