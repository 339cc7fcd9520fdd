"""Wait conditions, and the contracts that `contracts=True` evaluates."""

import pytest

from support.programs import failure, shown, unmodelled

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
