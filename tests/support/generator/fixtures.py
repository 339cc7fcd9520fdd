"""The features that every NODE can have. A program gets those that it mentions."""

import re

_DEFINITIONS = """
n: INTEGER
m: INTEGER
flag: BOOLEAN
a: separate NODE
b: separate NODE
c: separate NODE
link: separate NODE
part: NODE
limit: INTEGER = 2
put (v: INTEGER) do n := v end
add (v: INTEGER) do n := n + v end
note_down (v: INTEGER) do m := v end
set_flag (v: BOOLEAN) do flag := v end
toggle do flag := not flag end
total: INTEGER do Result := n + m end
is_zero: BOOLEAN do Result := n = 0 end
ticket: INTEGER do Result := n; n := n + 1 end
set_a (x: separate NODE) do a := x end
set_b (x: separate NODE) do b := x end
set_link (x: separate NODE) do link := x end
unlink do link := Void end
link_to_new do create link.make end
grow do create part.make end
measure (s: separate STRING) do m := s.count end
take require n > 0 do n := n - 1 ensure n = old n - 1 end
push (v: INTEGER) do if numbers.count < 3 then numbers.extend (v) end end
sum: INTEGER do across numbers as each loop Result := Result + each.item end end
rewind do numbers.start end
step_on do if not numbers.after then numbers.forth end end
at_cursor: INTEGER do if not numbers.off then Result := numbers.item end end
drop_at_cursor do if not numbers.off then numbers.remove end end
enqueue (v: INTEGER) do if queue.count < 3 then queue.put (v) end end
dequeue: INTEGER do Result := queue.item; queue.remove end
enlist (x: separate NODE) do if nodes.count < 3 then nodes.extend (x) end end
first_node: separate NODE do if not nodes.is_empty then Result := nodes.first end end
last_node: separate NODE do if not nodes.is_empty then Result := nodes.last end end
drop_node do if not nodes.is_empty then nodes.start; nodes.remove end end
per_region: INTEGER once n := n + 1; Result := n end
per_object: INTEGER once ("OBJECT") n := n + 1; Result := n end
per_program: INTEGER once ("PROCESS") Result := n + 1 end
set_up once flag := not flag end
regional: NODE once create Result.make end
common: separate NODE once ("PROCESS") create Result.make end
small: INTEGER do io.read_integer; Result := io.last_integer.max (0).min (2) end
make_with_three (x, y, z: separate NODE) do make; a := x; b := y; c := z end
far: INTEGER do separate a as x do Result := x.n end end
n_of (x: separate NODE): INTEGER do Result := x.n end
polls: INTEGER
polled: INTEGER do polls := 1; Result := n end
counted: INTEGER do polls := (polls + 1).min (2); Result := n end
restored: INTEGER do n := n + 1; Result := n - 1; n := n - 1 end
printed: INTEGER do print ("."); Result := n end
boxed: INTEGER local box: CELL [INTEGER] do create box.put (n); Result := box.item end
bumped: INTEGER do Result := n; n := (n + 1).min (2) end
flagged: INTEGER do flag := True; Result := n end
noted: INTEGER do m := 1; Result := n end
relayed: INTEGER do separate a as x do x.put (1) end; Result := m end
big: INTEGER
wide: INTEGER_64
overflow do big := big + 2; wide := wide + 2 end
enlarge (v: INTEGER) do big := big + v; wide := wide + v end
double do big := big * 2; wide := wide * 2 end
at_top: BOOLEAN do io.read_integer; Result := io.last_integer + 1 < io.last_integer end
at_bottom: BOOLEAN do io.read_integer; Result := io.last_integer.abs < 0 end
too_wide: BOOLEAN do io.read_integer_64; Result := io.last_integer_64 > 0 and io.last_integer_64 * 2 < 0 end
level: REAL_64
pour (v: REAL_64) do level := level + v end
share do level := level / n end
drain do level := level - level end
fail do (create {EXCEPTIONS}).raise ("failed") end
fail_at_zero do check n /= 0 then end end
fail_at_one do if n = 1 then fail end end
spoil do n := n + 1; fail; n := n - 1 end
spoilt: INTEGER do spoil end
refused: INTEGER do fail end
call_on_void local nothing: detachable NODE do nothing.put (1) end
inverse: INTEGER do Result := 2 // n end
unless_one: INTEGER do Result := 1 // (1 - n) end
coped: INTEGER local failed: BOOLEAN
    do if not failed then Result := inverse end rescue failed := True; retry end
inverse_of (x: separate NODE): INTEGER do Result := x.inverse end
fail_in (x: separate NODE) do x.fail_at_zero; x.add (1) end
clear (x: separate NODE) local tries, k: INTEGER
    do k := x.n rescue tries := tries + 1; if tries = 1 then retry end end
make_badly (x: detachable separate NODE) do make; fail end
frail_per_region: INTEGER once n := n + 1; Result := unless_one end
frail_per_object: INTEGER once ("OBJECT") Result := inverse end
frail_per_program: INTEGER once ("PROCESS") Result := inverse end
frail_set_up once toggle; fail_at_zero end
mended_once: INTEGER local failed: BOOLEAN
    once if not failed then spoil end rescue failed := True; retry end
second_call: INTEGER local again: BOOLEAN
    do Result := frail_per_region rescue if not again then again := True; retry end end
"""

IDLE_EFFECTS = ("polled", "counted", "restored", "printed", "boxed")
"""Queries with an effect on which nothing depends."""

DECIDING_EFFECTS = ("bumped", "flagged", "noted", "relayed")
"""Queries with an effect that the rest of a program may see."""

RAISING = ("inverse", "unless_one", "unless_one", "coped")
"""Queries without an effect, in which an exception is raised for some values."""

FIRST_VALUES = {
    "a": "Current",
    "b": "Current",
    "c": "Current",
    "part": "Current",
    "big": "2147483646",
    "wide": "9223372036854775806",
    "level": "0.1",
}

FEATURES = {
    re.match(r"\w+", line)[0]: line for line in _DEFINITIONS.strip().replace("\n    ", " ").splitlines()
}

CONTAINERS = {
    "numbers": (("ARRAYED_LIST [INTEGER]", "make (2)"), ("LINKED_LIST [INTEGER]", "make")),
    "queue": (("ARRAYED_QUEUE [INTEGER]", "make (2)"), ("LINKED_QUEUE [INTEGER]", "make")),
    "nodes": (("ARRAYED_LIST [separate NODE]", "make (2)"), ("LINKED_LIST [separate NODE]", "make")),
}
"""For each attribute, its possible types, with their creation calls."""

REDEFINITIONS = {
    "put": "put (v: INTEGER) do Precursor (v + 1) end",
    "add": "add (v: INTEGER) do separate a as x do x.note_down (v) end; Precursor (v) end",
    "total": "total: INTEGER do separate b as x do Result := x.n end end",
    "toggle": "toggle do flag := True end",
}


def mentioned(text):
    """The words of `text`, and of the features that it needs."""
    words = set(re.findall(r"\w+", text))
    more = set(re.findall(r"\w+", " ".join(FEATURES[word] for word in words & FEATURES.keys())))
    return words if more <= words else mentioned(" ".join(words | more))
