"""`proved` holds of the executions that go on after an exception, too."""

from support.checking import results, sequential, workers

HALF_DONE = """
class CELL feature
value, zero: INTEGER
flip do value := 1; zero := 1 // zero; value := 0 end
end"""


def test_a_stall_behind_a_call_that_fails_halfway_is_not_proved_absent():
    features = "await (x: separate CELL) require x.value = 0 do end"
    program = workers("separate a as x do x.flip end", "await (a)", features=features, shared=HALF_DONE)
    for result in results(program, engine="smt"):
        assert (result.verdict, result.proved) == ("failure", ("deadlock",))


def test_a_deadlock_behind_a_call_that_fails_halfway_is_not_proved_absent():
    cross = "separate {} as x do k := x.value; separate {} as y do k := y.value end end"
    late = f"separate a as z do k := z.value end; if k = 1 then {cross.format('a', 'b')} end"
    program = workers("separate a as x do x.flip end", late, cross.format("b", "a"), shared=HALF_DONE)
    for result in results(program, engine="smt"):
        assert (result.verdict, result.proved) == ("failure", ())


def test_an_exception_of_the_root_ends_the_program():
    assert sequential("i := 1 // n").proved == ("deadlock", "stall")
