"""Which loops poll, and how long a task stays at a wait condition or in such a loop."""

import pytest

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.interpreter.polling import polling_loops
from scoopcheck.solver.interpreter.stays import has_stays, stay_of
from scoopcheck.solver.results import Runtime
from support.nodes import nodes
from support.programs import application, load_text

LOOPS = {
    "from until value (other) = 1 loop end": True,
    "from until b loop separate other as o do b := o.count > 0 end end": True,
    "from until b loop if value (other) > 0 then b := True end end": True,
    "from until has_seen loop look end": True,
    "from until has_noted loop if value (other) > 0 then note_it end end": True,
    "from until is_stopped loop end": True,
    "from until not jobs.is_empty loop end": True,
    "from until (agent: BOOLEAN do Result := is_stopped end).item ([]) loop end": True,
    "from until cell.item = 1 loop cell.put (0); separate other as o do o.fill (cell) end end": True,
    "from until False loop i := value (other) end": False,
    "from i := 1 until i > 3 loop k := value (other); i := i + 1 end": False,
    "from k := value (other) until i > k loop i := i + 1 end": False,
    "from until twice (i) > 3 loop k := twice (value (other)); i := i + 1 end": False,
    "from until count > limit loop separate other as o do o.step end; count := count + 1 end": False,
    "from until is_reset loop end": False,
    "across <<'a', 'b'>> as c loop k := value (other) end": False,
}
WORKER = """
class WORKER create make feature
    other: separate COUNTER; jobs: ARRAYED_LIST [INTEGER]; cell: CELL [INTEGER]
    count, limit: INTEGER; is_stopped, is_reset, has_seen, has_noted: BOOLEAN
    make do create other; create jobs.make (1); create cell.put (0); limit := 3 end
    stop do is_stopped := True; jobs.extend (1); across <<'c'>> as c loop end end
    look do has_seen := value (other) > 0 end
    note_it do has_noted := True end
    twice (n: INTEGER): INTEGER do Result := 2 * n end
    value (c: separate COUNTER): INTEGER do Result := c.count end
    live local b: BOOLEAN; i, k: INTEGER do is_reset := False
{loops}
    end
end
class COUNTER feature
    count: INTEGER
    step do count := count + 1 end
    fill (c: separate CELL [INTEGER]) do c.put (count) end
end
"""


def test_a_loop_polls_if_its_exit_depends_on_another_region():
    classes = WORKER.format(loops="\n".join(LOOPS))
    body = "create w.make; separate w as x do x.live; x.stop end"
    program = load_text(application(body, locals="w: separate WORKER", classes=classes))
    lines = classes.strip().splitlines()
    found = {lines[loop.position.line - 1] for loop in polling_loops(program)}
    assert found == {loop for loop, polls in LOOPS.items() if polls}


def test_a_program_without_wait_conditions_and_polling_has_no_stays():
    assert not has_stays(nodes("from until False loop separate p as x do k := x.n end end"))
    assert has_stays(nodes("from until k > 0 loop separate p as x do k := x.n end end"))
    assert has_stays(nodes("await (p)", "await (x: separate NODE) require x.n > 0 do end"))


FEATURES = """
    await (x: separate NODE) require x.n > 0 do end
    next (x: separate NODE): INTEGER do x.put (x.n + 1); Result := x.n end
    await_third (x: separate NODE) require next (x) \\\\ 3 = 0 and x.n > 0 do end
    risky do from until 6 // (next (a) \\\\ 3) = 0 loop end rescue retry end
"""


@pytest.mark.parametrize(
    ("start", "stays"),
    [
        ("await (p)", "++++++"),
        ("from until False loop await_third (p) end", "++-++-"),
        ("from until next (p) < 0 loop await_third (q) end", "++++++"),
        ("from until False loop from until next (p) \\\\ 3 = 0 loop end end", "++-++-"),
        ("a := p; risky", "++-++-"),
        ("from until False loop k := next (p) end", "      "),
    ],
)
def test_a_stay_goes_on_until_the_task_leaves_it(start, stays):
    machine = Machine(nodes(start, FEATURES), Runtime.RQ, {}, Deadline())
    seen = ""
    for _ in stays:
        assert machine.advance_to(())
        stay = stay_of(machine.world.by_id[()])
        machine.reserve(())
        machine.settle()
        seen += " " if stay is None else "+" if stay.goes_on() else "-"
    assert seen == stays


def test_a_call_from_outside_may_come_by_an_agent():
    features = """launch (a: separate PROCEDURE) do a.call (Void) end
    start (x: separate WORKER) do launch (agent x.live); launch (agent x.stop) end"""
    classes = WORKER.format(loops="from until is_stopped loop end")
    program = load_text(application("create w.make; start (w)", features, "w: separate WORKER", classes))
    assert [loop.exit_text for loop in polling_loops(program)] == ["is_stopped"]
