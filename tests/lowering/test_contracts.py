"""Wait conditions, and the contracts that `contracts=True` evaluates."""

import pytest

from scoopcheck.frontend import core
from support.programs import application, failure, load_text, run_text, shown, unmodelled

ACCOUNT = """
    class ACCOUNT create make, make_broken feature
        balance: INTEGER
        make do end
        make_broken do balance := -1 end
        add (n: INTEGER) require positive: n > 0 do balance := balance + n
        ensure added: balance = old balance + n end
        take (n: INTEGER) do balance := balance - n end
        dip do take (5); balance := 0 end
    invariant
        solvent: balance >= 0
    end
    class SLOPPY inherit ACCOUNT redefine add end create make feature
        add (sum: INTEGER) require else sum = -1 do balance := balance + sum.abs end
    end
"""


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("create a.make; a.add (0)", "precondition positive of ACCOUNT.add is broken"),
        ("create a.make; a.take (1)", "invariant solvent of ACCOUNT is broken"),
        ("create a.make_broken", "invariant solvent of ACCOUNT is broken"),
        ("create {SLOPPY} a.make; a.add (0)", "precondition positive of SLOPPY.add is broken"),
        ("create {SLOPPY} a.make; a.add (-1)", "postcondition added of SLOPPY.add is broken"),
        ("create {SLOPPY} a.make; a.take (1)", "invariant solvent of ACCOUNT is broken"),
        ("check i > 0 end", "check `i > 0` of APPLICATION.make is broken"),
        (
            "from invariant small: i < 2 until i = 2 loop i := i + 1 end",
            "loop invariant small of APPLICATION.make is broken",
        ),
        (
            "from until i = 2 loop i := i + 1 variant i end",
            "loop variant `i` is negative or does not decrease",
        ),
        (
            "from until i = 2 loop i := i + 1 variant 1 - i end",
            "loop variant `1 - i` is negative or does not decrease",
        ),
    ],
)
def test_a_broken_contract_fails_only_when_contracts_are_on(body, message):
    assert failure(body, "", "a: ACCOUNT; i: INTEGER", ACCOUNT, contracts=True) == message
    assert shown(body, "", "a: ACCOUNT; i: INTEGER", ACCOUNT) == ""


def test_an_unqualified_call_does_not_check_the_invariant():
    assert (
        shown("create a.make; a.dip; a.add (2); show (a.balance)", "", "a: ACCOUNT", ACCOUNT, contracts=True)
        == "2"
    )


def test_contracts_are_not_checked_within_a_contract():
    features = "f require g do end g: BOOLEAN require False do Result := True ensure g end"
    assert shown("f; show (1)", features, contracts=True) == "1"


def test_old_under_a_guard_raises_no_false_alarm():
    features = "grow (s: detachable STRING) do ensure s /= Void implies s.count = old s.count end"
    assert shown('grow ("a")', features, contracts=True) == ""
    assert unmodelled("grow (Void)", features, contracts=True)


def test_built_in_preconditions_are_always_checked():
    assert failure("print ((<<1>>) [2])") == "precondition valid_index of ARRAY.item is broken"


BUFFER = "class BUFFER feature count: INTEGER inner: BUFFER put do count := count + 1 end end"


def clauses(features, classes="", inherit="", **options):
    text = application(
        "create b; f (b, b, 1)", features, "b: separate BUFFER", f"{BUFFER}\n{classes.strip()}", inherit
    )
    program = load_text(text, **options)
    [routine] = (routine for routine in program.routines.values() if routine.name == "f")
    [reserve] = routine.body
    assert isinstance(reserve, core.Reserve)
    assert reserve.position == routine.position
    return [(clause.text, [var.name for var in clause.on], clause.checked) for clause in reserve.clauses]


MIXED = """
    f (a, c: separate BUFFER; n: INTEGER) require a /= Void; full: a.count > n; a.inner.count = c.count do end
"""


def test_only_clauses_that_call_a_separate_argument_can_wait():
    assert clauses(MIXED) == [
        ("full: a.count > n", ["a"], False),
        ("a.inner.count = c.count", ["a", "c"], False),
    ]


def test_ordinary_clauses_keep_their_place_when_checked():
    assert [(on, checked) for _, on, checked in clauses(MIXED, contracts=True)] == [
        ([], True),
        (["a"], True),
        (["a", "c"], True),
    ]


def test_a_call_through_an_object_test_is_a_call_on_the_argument():
    features = "f (a, c: separate BUFFER; n: INTEGER) require attached c as x; x.count > 0 do end"
    assert clauses(features) == [("(attached c as x) and then (x.count > 0)", ["c"], False)]


@pytest.mark.parametrize(
    ("own", "text"), [("", "x.count > 0"), ("require else n > 5", "(x.count > 0) or else (n > 5)")]
)
def test_wait_conditions_are_inherited(own, text):
    parent = """
        deferred class BASE feature f (x, y: separate BUFFER; m: INTEGER) require x.count > 0
        deferred end end
    """
    features = f"f (a, c: separate BUFFER; n: INTEGER) {own} do end"
    assert clauses(features, parent, "BASE") == [(text, ["a"], False)]


def test_a_wait_condition_that_never_holds_stalls():
    text = application(
        "create b; f (b)", "f (a: separate BUFFER) require a.count > 0 do end", "b: separate BUFFER", BUFFER
    )
    assert run_text(text)[0].ending == "stall"


def test_a_clause_that_only_hands_on_a_separate_argument_is_noted():
    features = """
        f (a: separate BUFFER) require is_ready (a) do end
        is_ready (a: separate BUFFER): BOOLEAN do Result := a.count > 0 end
    """
    program = load_text(application("create b; f (b)", features, "b: separate BUFFER", BUFFER))
    [reserve] = program.routines["APPLICATION.f"].body
    assert not reserve.clauses
    assert "`is_ready (a)` is not a wait condition" in reserve.body[0].text
