"""Rescue clauses, and what they can see of an exception."""

import pytest

from scoopcheck.frontend import core, traversal
from support.checking import verdicts
from support.programs import application, load_text, run_text, shown
from support.remarks import notes

LAST = "exception_manager.last_exception"
SUPPLIER = """
class SUPPLIER inherit EXCEPTIONS create default_create, crash feature
    level: INTEGER
    crash do raise ("crash") end
    broken: INTEGER do crash end
    positive (n: INTEGER) require above_zero: n > 0 do rescue print ("own ") end
    promise do ensure kept: False end
    spoil do level := -1 end
    mend do level := 0 end
invariant
    sound: level >= 0
end
class JAM inherit DEVELOPER_EXCEPTION end
"""
LOCALS = "failed: BOOLEAN; k: INTEGER; x: SUPPLIER; far: separate SUPPLIER; jam: JAM"


def trying(body, handler, features=""):
    """The parts of an application whose `try` runs `body`, and if that raises, `handler`."""
    routine = (
        f"try local {LOCALS} do if not failed then {body} end rescue {handler}; failed := True; retry end"
    )
    return "try", f"{routine}\n{features}", "", SUPPLIER, "EXCEPTIONS"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("x.mend", "VOID_TARGET 1 mend"),
        ("create x; x.positive (0)", "PRECONDITION_VIOLATION 3 above_zero"),
        ("print ((<<1>>) [2])", "PRECONDITION_VIOLATION 3 valid_index"),
        ("create x; x.promise", "POSTCONDITION_VIOLATION 4 kept"),
        ("k := 1 // k", "FLOATING_POINT_FAILURE 5"),
        ("create x; x.spoil", "INVARIANT_VIOLATION 6 sound"),
        ("check never: False end", "CHECK_VIOLATION 7 never"),
        ("inspect k when 1 then end", "BAD_INSPECT_VALUE 9"),
        ("from until False loop variant falls: 1 end", "VARIANT_VIOLATION 10 falls"),
        ("from invariant holds: False until True loop end", "LOOP_INVARIANT_VIOLATION 11 holds"),
        ('raise ("mine")', "DEVELOPER_EXCEPTION 24 mine"),
        ('create jam; jam.set_description ("paper"); jam.raise', "JAM 24 paper"),
        ("create jam; exception_manager.raise (jam)", "JAM 24 Void"),
    ],
)
def test_each_exception_has_its_class_code_and_tag(body, expected):
    handler = f"show ({LAST}.generator); show (exception); show (tag_name)"
    assert shown(*trying(body, handler), contracts=True) == expected


def test_a_wait_condition_that_cannot_wait_has_its_tag():
    features = "need (s: separate SUPPLIER) require full: s.level > 0 do end"
    assert shown(*trying("create x; need (x)", "show (tag_name)", features), contracts=True) == "full"


def test_of_several_preconditions_the_clause_that_fails_last_gives_the_tag():
    *parts, classes, inherit = trying("(create {LENIENT}).positive (-2)", "show (tag_name)")
    classes += """class LENIENT inherit SUPPLIER redefine positive end feature
        positive (n: INTEGER) require else small: n < 0; odd: n = -1 do end end"""
    assert shown(*parts, classes, inherit, contracts=True) == "odd"


def test_an_exception_in_an_old_expression_that_is_not_used_is_no_failure():
    features = "f (s: detachable STRING) do ensure s /= Void implies s.count = old s.count end"
    assert verdicts(load_text(application("f (Void)", features), contracts=True)) == ("safe", "safe")


def test_a_broken_built_in_precondition_of_a_logged_call_reaches_the_next_query():
    *parts, classes, inherit = trying(
        "separate create {separate READER} as r do r.read; k := r.n end", "k := 1"
    )
    classes += "class READER feature n: INTEGER read do n := (<<1>>) [2] end end"
    assert verdicts(load_text(application(*parts, classes, inherit))) == ("safe", "safe")


def test_retry_keeps_locals_result_and_old_values():
    features = """n: INTEGER
        f: INTEGER local k: INTEGER do k := k + 1; n := n + 1; Result := Result + k
        ensure n = old n + 3 rescue retry; print ("never") end"""
    assert shown("show (f); show (n)", features, contracts=True) == "6 3"


def test_a_rescue_clause_that_does_not_retry_fails_the_routine():
    features = 'inner do raise ("first") rescue end'
    handler = f"show (exception); show (recipient_name); show ({LAST}.original.description)"
    assert shown(*trying("inner", handler, features)) == "8 try first"


def test_an_exception_in_a_rescue_clause_has_the_handled_one_as_its_cause():
    features = 'inner do raise ("first") rescue check second: False then end end'
    handler = "show (tag_name); show (original_tag_name); show (recipient_name)"
    assert shown(*trying("inner", handler, features)) == "second first inner"


@pytest.mark.parametrize(
    ("body", "expected"),
    [("x.positive (0)", "try APPLICATION"), ("x.promise", "promise SUPPLIER"), ("x.spoil", "spoil SUPPLIER")],
)
def test_the_recipient_is_the_routine_that_is_to_blame(body, expected):
    parts = trying(f"create x; {body}", "show (recipient_name); show (class_name)")
    assert shown(*parts, contracts=True) == expected


def test_a_routine_that_succeeds_puts_the_last_exception_back():
    _, *parts = trying('raise ("a")', "show (exception)")
    assert shown("show (exception); try; show (exception)", *parts) == "0 24 0"


def test_a_failed_once_raises_the_same_object_again():
    features = 'seen: detachable EXCEPTION setup once print ("run "); check False then end end'
    _, *parts = trying("setup", f"show (seen = {LAST}); seen := {LAST}", features)
    assert shown("try; try", *parts) == "run False True"


def test_a_once_that_breaks_the_invariant_has_failed():
    *parts, classes, inherit = trying("(create {SPOILER}).spoil_once", "show (tag_name)")
    classes += "class SPOILER inherit SUPPLIER feature spoil_once once spoil end end"
    assert shown("try; try", *parts[1:], classes, inherit, contracts=True) == "sound sound"


@pytest.mark.parametrize(
    ("body", "cause"), [("check False then end", "CHECK_VIOLATION"), ('raise ("a")', "ROUTINE_FAILURE")]
)
def test_only_an_exception_of_the_runtime_is_its_own_cause(body, cause):
    assert shown(*trying("inner", f"show ({LAST}.cause.generator)", f"inner do {body} rescue end")) == cause


def test_an_exception_in_old_is_raised_where_the_value_is_used():
    features = 'f (s: detachable STRING) do print ("body ") ensure old s.count = 0 end'
    handler = f"show ({LAST}.generator); show ({LAST}.original.generator)"
    assert shown(*trying("f (Void)", handler, features), contracts=True) == "body OLD_VIOLATION VOID_TARGET"


def test_default_rescue_stands_in_for_a_missing_clause():
    classes = """
        class BASE feature inherited do check False then end end end
        class TIDY inherit BASE redefine default_rescue end feature
            default_rescue do print ("tidied ") end
            own do inherited end
        end"""
    outcome, printed = run_text(application("create t; t.own", locals="t: TIDY", classes=classes))
    assert (outcome.ending, printed) == ("failure", "tidied ")


def test_inline_agents_and_attribute_bodies_have_rescue_clauses():
    routine = "local k: INTEGER {} Result := (6 // k).out rescue k := 2; retry end"
    body = f"show (a); show ((agent: STRING {routine.format('do')}).item ([]))"
    assert shown(body, f"a: STRING {routine.format('attribute')}") == "3 3"


@pytest.mark.parametrize("target", ["x", "far"])
def test_a_failed_creation_leaves_its_target_alone(target):
    body = "create x.crash" if target == "x" else "create <NONE> far.crash"
    assert shown(*trying(body, f"show ({target} = Void)")) == "True"


@pytest.mark.parametrize("calls", ["k := s.broken", "s.crash; k := s.level", "k := s.level.one // s.level"])
def test_only_an_exception_of_the_own_region_has_an_object(calls):
    parts = trying(f"create far; separate far as s do {calls} end", "print (exception)")
    is_own = "//" in calls
    assert shown(*parts) == ("5" if is_own else "0")
    assert any("another region" in note for note in notes(*parts)) != is_own


@pytest.mark.parametrize(
    ("index", "contracts", "printed", "is_assumed"),
    [(2, False, "rescued", True), (2, True, "rescued", False), (1, False, "7", False)],
)
def test_rescuing_a_built_in_precondition_assumes_that_it_is_checked(index, contracts, printed, is_assumed):
    parts = trying(f"print ((<<7>>) [{index}])", 'print ("rescued")')
    assert shown(*parts, contracts=contracts) == printed
    assert any("assertions are on" in note for note in notes(*parts, contracts=contracts)) == is_assumed


def test_an_ignored_developer_exception_is_not_raised():
    body = """create jam; exception_manager.ignore ({JAM}); jam.raise; show (1)
        exception_manager.catch ({JAM}); jam.raise"""
    assert shown(*trying(body, "show (2)")) == "1 2"


def test_die_ends_the_program_without_rescue():
    assert shown(*trying("show (1); die (0); show (2)", "show (3)")) == "1"


@pytest.mark.parametrize(("name", "verdict"), [("mine", "safe"), ("other", "failure")])
def test_the_encoding_sees_the_description(name, verdict):
    handler = 'check is_developer_exception_of_name ("mine") then end'
    program = load_text(application(*trying(f'raise ("{name}")', handler)))
    assert verdicts(program) == (verdict, verdict)


def test_a_program_that_never_looks_makes_no_exception_object():
    program = load_text(application(*trying('raise ("mine")', "k := 1")))
    code = [it for routine in program.routines.values() for it in traversal.instructions(routine.body)]
    assert sum(isinstance(it, core.Rescue) for it in code) == 1
    assert not any("EXCEPTION" in key for key in program.classes)
