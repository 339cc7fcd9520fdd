"""Wait conditions, and the contracts that `contracts=True` evaluates."""

import pytest

from support.programs import failure, shown
from support.remarks import notes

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
    assert shown("grow (Void)", features, contracts=True) == ""


@pytest.mark.parametrize(
    ("guard", "output"),
    [
        ("False implies", ""),
        ("off implies", ""),
        ("{APPLICATION}.off implies", ""),
        ("on implies", "1"),
        ("unset implies", "1"),
        ("True or else", "1"),
    ],
)
def test_old_is_dropped_only_where_a_false_constant_implies_it(guard, output):
    features = f"""
        off: BOOLEAN = False; on: BOOLEAN = True; unset: BOOLEAN
        noisy: BOOLEAN do show (1); Result := True end
        f do ensure {guard} old noisy end
    """
    assert shown("f", features, contracts=True) == output


def test_built_in_preconditions_are_always_checked():
    assert failure("print ((<<1>>) [2])") == "precondition valid_index of ARRAY.item is broken"


NAMED = """
deferred class NAMED feature
name: STRING require ready: is_ready deferred ensure filled: not Result.is_empty end
is_ready: BOOLEAN
end
"""


@pytest.mark.parametrize(
    ("start", "text", "broken"),
    [("", "ann", "ready"), ("is_ready := True", "", "filled"), ("is_ready := True", "a", "long")],
)
def test_the_contracts_of_an_attribute_hold_round_its_body(start, text, broken):
    feature = f'name: STRING attribute Result := "{text}" ensure then long: name.count > 1 end'
    parts = (f"{start}; print (name)", feature, "", NAMED, "NAMED")
    assert f" {broken} of APPLICATION.name" in failure(*parts, contracts=True)
    assert shown(*parts) == text


def test_the_contract_of_an_attribute_that_runs_no_body_is_noted():
    parts = ('name := ""; print (name)', "name: STRING", "", NAMED, "NAMED")
    [note] = notes(*parts, contracts=True)
    assert "the contract of APPLICATION.name is not evaluated" in note
    assert notes(*parts) == []


def test_invariants_are_checked_parents_first_in_the_order_of_the_inherit_clause():
    classes = """
        class BASE feature said (s: STRING): BOOLEAN do print (s); Result := True end invariant said ("a") end
        class LEFT inherit BASE invariant said ("b") end
        class RIGHT inherit BASE invariant said ("c") end
        class BOTH inherit LEFT RIGHT invariant said ("d") end
    """
    assert shown("create x", locals="x: BOTH", classes=classes, contracts=True) == "abcd"


def test_the_invariant_is_not_checked_after_the_root_procedure():
    parts = ("", "", "class STRICT feature touch do end invariant never: False end", "STRICT")
    assert shown("touch", *parts, contracts=True) == ""
    assert "never" in failure("Current.touch", *parts, contracts=True)


@pytest.mark.parametrize("body", ["create x; x.spoil", "create x.spoil"])
def test_an_invariant_that_is_broken_on_exit_reaches_the_rescue_clause(body):
    classes = """
        class GAUGE create default_create, spoil feature
        level: INTEGER
        spoil do level := level - 1 rescue print ("mended"); level := 1; retry end
        invariant level >= 0 end
    """
    assert shown(body, locals="x: GAUGE", classes=classes, contracts=True) == "mended"
