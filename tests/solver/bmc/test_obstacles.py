"""One run lists all that is not modelled."""

from support.checking import sequential

LOCALS = "n: INTEGER; m: MUTEX; s: SEMAPHORE"
START = "create m.make; create s.make (1); io.read_integer; n := io.last_integer\n"


def obstacles(body):
    result = sequential(START + body, locals=LOCALS)
    assert result.verdict == "unknown"
    first = min(reason.location.line for reason in result.reasons)
    return sorted((each.location.line - first, "further on" in each.text) for each in result.reasons)


def test_obstacles_on_different_paths_are_all_listed():
    assert obstacles("if n = 1 then m.lock\nelseif n = 2 then s.wait end") == [(0, False), (1, False)]


def test_an_obstacle_behind_another_is_listed_as_such():
    assert obstacles("m.lock\ns.wait") == [(0, False), (1, True)]


def test_an_obstacle_that_no_execution_could_reach_is_not_listed():
    assert obstacles("m.lock\nif n * 2 = 7 and n > 0 and n < 9 then s.wait end") == [(0, False)]


def test_a_finding_on_a_modelled_path_is_the_verdict():
    assert sequential(START + "if n = 1 then m.lock end; n := 1 // n", locals=LOCALS).verdict == "failure"


def test_nothing_is_unrolled_past_a_catcall():
    body = (
        "create numbers.make_filled (0, 1, 1); any := numbers; any.put (1.5, 1); n := numbers [1].bit_and (3)"
    )
    result = sequential(body, locals="n: INTEGER; numbers: ARRAY [INTEGER]; any: ARRAY [ANY]")
    assert (result.verdict, len(result.reasons)) == ("unknown", 1)
