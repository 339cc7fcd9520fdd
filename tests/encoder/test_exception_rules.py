"""For each part of rules 10, 12 and 13, a program whose verdict is wrong if the encoding leaves it out.

Only the solver is asked: no simulation finds what the encoding misses.
"""

from support.checking import verdicts, workers

FRAIL = """
class FRAIL feature
value: INTEGER
put (v: INTEGER) do value := v end
fail do value := 1 // (value - value) end
failing: INTEGER do fail end
end
"""

AWAIT = "await (x: separate FRAIL; v: INTEGER) require x.value = v do end"


def solved(*jobs, attempt="", then=""):
    """`attempt` is the body of `recover`, which holds nothing. After an exception it retries with `then`."""
    recover = f"""recover local failed: BOOLEAN; k: INTEGER do
        if failed then {then} else {attempt} end
        rescue if not failed then failed := True; retry end end"""
    return verdicts(workers(*jobs, features=f"{recover}\n{AWAIT}", shared=FRAIL), engine="smt")


def solved_while_holding(attempt, then):
    """The same within one reservation, of `x`."""
    recover = f"""recover (x: separate FRAIL) local failed: BOOLEAN; k: INTEGER do
        if failed then {then} else {attempt} end
        rescue if not failed then failed := True; retry end end"""
    return verdicts(workers("recover (a)", features=recover, shared=FRAIL), engine="smt")


def test_unwinding_releases():
    """Rule 10. The second reservation is only served if the first was closed."""
    attempt = "separate a as x do k := x.value; k := 1 // (k - k) end"
    assert solved("recover", attempt=attempt, then="await (a, 1)") == ("stall", "stall")
    assert solved("recover", attempt=attempt, then="await (a, 0)") == ("safe", "safe")


def test_calls_that_were_logged_before_unwinding_still_run():
    """Rule 10."""
    attempt = "separate a as x do x.put (1); k := 1 // (k - k) end"
    assert solved("recover", attempt=attempt, then="await (a, 0)") == ("stall", "stall")


def test_a_synchronous_call_raises_in_its_caller():
    """Rule 12."""
    assert solved("recover", attempt="separate a as x do k := x.failing end", then="await (a, 1)") == (
        "stall",
        "stall",
    )


def test_a_reservation_stays_usable_after_a_synchronous_call_fails():
    """Rule 12."""
    assert solved_while_holding("k := x.failing", "x.put (1); k := 1 // x.value") == ("safe", "safe")


def test_the_later_calls_of_a_marked_reservation_are_dropped():
    """Rule 13."""
    attempt = "separate a as x do x.fail; x.put (1); k := x.value end"
    assert solved("recover; await (a, 1)", attempt=attempt) == ("stall", "stall")


def test_the_next_synchronous_call_raises():
    """Rule 13."""
    attempt = "separate a as x do x.fail; k := x.value end"
    assert solved("recover", attempt=attempt, then="await (a, 1)") == ("stall", "stall")


def test_the_call_that_raises_clears_the_mark():
    """Rule 13."""
    assert solved_while_holding("x.fail; k := x.value", "x.put (1); k := 1 // x.value") == ("safe", "safe")


def test_a_reservation_that_ends_with_its_mark_loses_the_exception():
    """Rule 13. Only one input leads there, so a replay of the first exception does not come across it."""
    attempt = "separate a as x do x.fail; k := x.value end"
    then = "io.read_integer; if io.last_integer * 3 = 14133 then separate a as x do x.fail end end"
    assert solved("recover", attempt=attempt, then=then) == ("failure", "failure")
