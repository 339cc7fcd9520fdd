"""Aliases in code that raises: rescue clauses, `retry`, failed onces, exits, and failures across regions."""

import pytest

from scoopcheck.solver.aliasing.analysis import analyse
from scoopcheck.solver.aliasing.results import AliasEngine, Iterations
from scoopcheck.solver.settings import Settings
from support.aliases import answers, eiffel_problem, of_eiffel
from support.programs import application

NODE = """
class NODE feature
    next: detachable NODE
    set_next (n: detachable NODE) do next := n end
    fail do check False then end end
end
"""
FEATURES = """
    a, b, c: NODE; x, y, z: detachable NODE
    flip: BOOLEAN external "C" end
    roll: INTEGER external "C" end
    fail do check False then end end
"""
ONE_RETRY = "if not failed then failed := True; retry end"
QUIT = "quit do do_nothing end"
ENGINES = pytest.mark.parametrize("engine", ["fixpoint", "smt"])


def program(body, features=""):
    body = f"create a; create b; create c\n{body}"
    return application(body, FEATURES + features, classes=NODE)


def tried(body, handler="", features=""):
    """A program that runs `body`, and `handler` if that raises. Either way it gets to its end."""
    guarded = f"try local failed: BOOLEAN do if not failed then {body} end rescue {handler}; {ONE_RETRY} end"
    return program("try", f"{guarded}\n{features}")


def ask(text, yes="", no="", maybe="", **options):
    groups = {"yes": yes, "no": no, "maybe": maybe}
    expected = {query: answer for answer, group in groups.items() for query in group.split(", ") if query}
    result = of_eiffel(text, expected, **options)
    assert answers(result) == expected
    return result


def with_exits(text, queries, engine="auto"):
    return list(
        answers(analyse(eiffel_problem(text, queries), AliasEngine(engine), None, Settings())).values()
    )


@ENGINES
@pytest.mark.parametrize("raising", ["fail", "z.set_next (a)", "a.fail", "needs (Void)"])
def test_the_handler_sees_the_heap_of_the_moment_of_the_exception(raising, engine):
    text = tried(
        f"x := a; {raising}; x := b", "y := x", "needs (n: detachable NODE) require n /= Void do end"
    )
    result = ask(text, "x ~ a, y ~ a", "x ~ b, y ~ b", engine=engine, contracts=True)
    assert result.exact == (engine == "fixpoint")


@ENGINES
def test_executions_that_raise_at_different_places_are_kept_apart(engine):
    text = tried("x := a; check flip then end; x := b; z := b; check flip then end; x := c", "y := x")
    ask(text, "y ~ a, y ~ b, x ~ c, y ~ z", "y ~ c, z ~ a", engine=engine)


@ENGINES
def test_an_exception_goes_on_from_a_handler_that_does_not_retry_or_that_raises(engine):
    inner = "inner do fail rescue x := a; if flip then fail end; x := b end"
    ask(tried("inner; x := c", "y := x", inner), "y ~ a, y ~ b", "x ~ c", engine=engine)


@ENGINES
def test_a_broken_precondition_raises_in_the_caller(engine):
    callee = "needs require False do rescue x := a end"
    ask(tried("needs", "y := a", callee), "y ~ a", "x ~ a", engine=engine, contracts=True)


@ENGINES
def test_a_point_in_a_handler_sees_the_locals_of_its_routine(engine):
    risky = "f local n: NODE do n := a; check flip then end; n := b rescue\nx := n -- here\nend"
    assert ask(program("f", risky), "n ~ a", "n ~ b, x ~ a", engine=engine).reached == "yes"


@ENGINES
def test_a_handler_that_nothing_reaches_is_reported(engine):
    assert (
        ask(program("f", "f do x := a rescue\nx := b -- here\nend"), no="a ~ a", engine=engine).reached
        == "no"
    )


@ENGINES
def test_retries_that_a_counter_bounds_are_exact(engine):
    handler = "z := y; y := x; x := a; n := n + 1; if n < 3 then retry end"
    text = program("x := b; f", f"f local n: INTEGER do check flip then end rescue {handler} end")
    ask(text, "x ~ b, y ~ b, z ~ b, x ~ y", "z ~ a, z ~ y", engine=engine)


def test_endless_retries_that_walk_a_cursor_are_solved_as_a_loop():
    text = program(
        "", "f do x := a; g end g do check flip then end; y := x rescue x := x.next.next; retry end"
    )
    far = "y ~ a" + ".next" * 40
    result = of_eiffel(
        text, ["y ~ a", far, far + ".next", "y ~ b"], routine="APPLICATION.f", engine="fixpoint"
    )
    found = list(answers(result).values())
    assert found[0] != "no" and found[1] != "no" and found[2:] == ["no", "no"]


def test_endless_retries_may_build_a_list():
    grow = (
        "f do check flip then end; z := c rescue create y; y.set_next (x); x := y; b.set_next (z); retry end"
    )
    text, far = program("x := a; f", grow), "x" + ".next" * 30 + " ~ a"
    ask(text, no="x ~ b, b.next ~ c", yes=far, engine="fixpoint")


@pytest.mark.parametrize("step", ["x := b", "create x"])
def test_an_exception_leaves_a_loop_from_any_iteration(step):
    text = tried(f"from until flip loop z := x; x := a; check flip then end; {step} end; x := c", "y := x")
    loose = answers(of_eiffel(text, ["y ~ a", "y ~ b", "y ~ c", "x ~ b", "z ~ a"], engine="fixpoint"))
    assert list(loose.values()) == ["yes", "no", "no", "no", "no"]


@pytest.mark.parametrize("step", ["", "create z"])
def test_an_exception_leaves_a_recursion_through_the_handlers_of_each_level(step):
    down = f"down (n: NODE) do {step} if flip then down (b); x := c else fail end rescue y := x; x := n end"
    loose = answers(of_eiffel(tried("down (a)", features=down), ["x ~ a", "y ~ b", "x ~ b", "x ~ c"]))
    assert [loose[query] for query in ("x ~ a", "y ~ b", "x ~ c")] == ["yes", "yes", "no"]
    assert step or loose["x ~ b"] == "no"


@ENGINES
def test_a_recursion_may_catch_its_own_exceptions(engine):
    body = "if failed then x := n elseif flip then down (b) elseif n = b then fail end"
    down = f"down (n: NODE) local failed: BOOLEAN do {body} rescue if n = a then {ONE_RETRY} end end"
    ask(program("down (a)", down), "x ~ a", "x ~ b" if engine == "fixpoint" else "", engine=engine)


@ENGINES
def test_a_failed_once_raises_at_each_later_call(engine):
    features = f"""
        shared: NODE once y := x; check flip then end; Result := c end
        get: NODE local failed: BOOLEAN do if failed then Result := b else Result := shared end
            rescue {ONE_RETRY} end
    """
    text = program("x := a; x := get; z := get; if x /= z then a.set_next (a) end", features)
    ask(text, "z ~ b, z ~ c, y ~ a", "a.next ~ a, y ~ b", engine=engine)


@ENGINES
def test_no_handler_runs_after_an_exit(engine):
    text = tried("if flip then x := a; quit else x := b end", "y := a", QUIT)
    assert with_exits(text, ["x ~ b", "x ~ a", "y ~ a"], engine) == ["yes", "no", "no"]


def test_an_exception_on_a_condition_that_is_not_decided_is_a_loss():
    text = tried("x := a; check roll > 0 then end; x := b", "y := x")
    assert ask(text, no="y ~ b", maybe="y ~ a", engine="fixpoint").losses
    ask(text, "y ~ a", "y ~ b")


def test_a_loop_does_not_end_for_sure_on_a_value_in_doubt():
    text = program("x := a; if roll * 0 > 0 then x := b end; y := c; from until y = b loop y := x end")
    assert ask(text, maybe="a ~ a", engine="fixpoint").reached == "maybe"


def test_a_witness_counts_the_iterations_of_a_loop_around_one_that_an_exception_left():
    inner = f"f local failed: BOOLEAN do from until failed loop fail end rescue {ONE_RETRY} end"
    text = program("x := a; y := b; z := c; from until x = c loop f; x := y; y := z end", inner)
    decisions = ask(text, "x ~ c", engine="smt").queries[0].alias.witness.decisions
    assert [each.count for each in decisions if isinstance(each, Iterations)] == [2, 1, 0, 1, 0]


WORKER = """
class WORKER feature
    item, other: detachable WORKER
    fill do create item; other := item end
    fail do check False then end end
    quit do do_nothing end
    look local mine: WORKER do mine := Current
        do_nothing POINT
    end
end
"""


def concurrent(body, features="", point=""):
    features = f"w, v: separate WORKER; x, y: detachable separate ANY\n{features}"
    classes = WORKER.replace("POINT", point)
    return application(f"create w; create v; {body}", features, classes=classes)


def test_a_probe_reads_past_the_mark_of_a_failed_call():
    text = concurrent("separate w as s do s.fill; s.fail\ndo_nothing -- here\nend")
    ask(text, "w.item ~ w.other")


def test_a_probe_does_not_send_the_program_into_its_handler():
    use = f"""use (s: separate WORKER) local failed: BOOLEAN do if not failed then s.fill; s.fail end
        do_nothing -- here
        rescue x := s.item; {ONE_RETRY} end"""
    assert answers(of_eiffel(concurrent("use (w)", use), ["x ~ w.item"])) != {"x ~ w.item": "yes"}


def test_an_alias_after_a_lost_exception_is_not_ruled_out():
    wait = "separate w as s do s.fail end; separate w as s do if s.item = Void then x := Current end end"
    assert answers(of_eiffel(concurrent(wait), ["x ~ Current"])) != {"x ~ Current": "no"}


def test_an_alias_in_the_handler_of_a_failed_logged_call():
    use = f"""use (s: separate WORKER) local failed: BOOLEAN
        do if not failed then s.fail; if s.item = Void then y := Current end end
        rescue x := Current; {ONE_RETRY} end"""
    result = ask(concurrent("use (w)", use), "x ~ Current", "y ~ Current")
    assert {"fail", "rescue"} <= {step.action for step in result.queries[0].alias.witness.schedule}


@pytest.mark.parametrize("ending", ["quit", "check False then end"])
def test_a_task_may_reach_the_point_before_the_root_ends_the_program(ending):
    text = concurrent(f"separate w as s do s.look end; {ending}", QUIT, point="-- here")
    assert with_exits(text, ["mine ~ Current"]) == ["yes"]


def test_a_probe_that_an_exit_could_cut_short_proves_nothing():
    assert with_exits(concurrent("separate w as s do s.fill; s.quit end"), ["w.item ~ w.other"]) == ["maybe"]
