"""A broken precondition is a failure, and what is not modelled is never passed over."""

import pytest

from scoopcheck.solver.interpreter.run import Ending

LOCALS = """i: INTEGER; s: STRING; a: ARRAY [INTEGER]; l: LINKED_LIST [INTEGER]; q: BOUNDED_QUEUE [INTEGER]
    t: HASH_TABLE [INTEGER, INTEGER]; r: RANDOM
    m: MUTEX; sem: SEMAPHORE; v: CONDITION_VARIABLE; w: WORKER_THREAD"""


@pytest.mark.parametrize(
    ("body", "tag"),
    [
        ("print (1 // i)", "division by zero"),
        ("print (1 \\\\ i)", "division by zero"),
        ("print ((i - 1).to_natural_32)", "item_non_negative"),
        ("print ({INTEGER_64}.max_value.to_integer_32)", "not_too_big"),
        ('s := "a"; print (s [2])', "valid_index"),
        ('s := "a"; print (s.to_integer)', "is_integer"),
        ("a := <<1>>; print (a [0])", "valid_index"),
        ("a := <<1>>; a [2] := 0", "valid_key"),
        ("create l.make; print (l.first)", "not_empty"),
        ("create l.make; l.extend (1); l.remove", "writable"),
        ("create l.make; l.start; l.forth", "not_after"),
        ("create q.make (1); print (q.item)", "readable"),
        ("create q.make (1); q.remove", "writable"),
        ("create q.make (1); q.put (1); q.put (2)", "extendible"),
        ("create t.make (1); t.extend (1, 1); t.extend (2, 1)", "not_present"),
        ("create r.set_seed (-1)", "non_negative"),
        ("{EXECUTION_ENVIRONMENT}.sleep (-1)", "non_negative_nanoseconds"),
        ('(create {EXCEPTIONS}).raise ("no")', "developer exception"),
        ("(create {DEVELOPER_EXCEPTION}).raise", "exception object"),
    ],
)
def test_failures(eiffel, body, tag):
    outcome, _, _ = eiffel.run(body, LOCALS)
    assert outcome.ending is Ending.FAILURE
    assert tag in outcome.finding.message


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("create m.make; m.lock", "MUTEX"),
        ("create sem.make (0); sem.wait", "SEMAPHORE"),
        ("create m.make; create v.make; v.wait (m)", "CONDITION_VARIABLE"),
        ("create w.make (agent do_nothing); w.launch", "THREAD"),
        ("(create {EXCEPTIONS}).ignore ({EXCEP_CONST}.precondition)", "ignoring"),
    ],
)
def test_what_is_not_modelled(eiffel, body, reason):
    outcome, _, _ = eiffel.run(body, LOCALS)
    assert outcome.ending is Ending.UNSUPPORTED
    assert reason in outcome.reason.text
