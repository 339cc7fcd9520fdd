"""Agents and tuples, run by the interpreter."""

import pytest

from support.programs import failure, shown

FEATURES = """
    both (n: INTEGER; s: STRING) do show (s + n.out) end
    sum (a, b: INTEGER): INTEGER do Result := a + b end
    seven: INTEGER = 7
    hello do show ("hello") end
"""


@pytest.mark.parametrize(
    "type_", ["INTEGER, STRING", "TUPLE [INTEGER, STRING]", "ANY, TUPLE [INTEGER, STRING]"]
)
def test_every_way_to_declare_and_call_a_procedure(type_):
    body = 'p := agent both; p.call ([1, "a"]); p.call (2, "b"); p (3, "c"); t := [4, "d", 0]; p.call (t)'
    assert shown(body, FEATURES, f"p: PROCEDURE [{type_}]; t: TUPLE [INTEGER, STRING]") == "a1 b2 c3 d4"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("p := agent hello; p.call; p.call (Void); p.call ([]); p.apply", "hello hello hello hello"),
        ('i := 1; p := agent both (i, "x"); i := 2; p.call', "x1"),
        (
            "f := agent sum (10, ?); show (f (1)); show (f.item ([2])); f.call (3); show (f.last_result)",
            "11 12 13",
        ),
        ("f := agent sum (?, 1); f.set_operands ([5]); f.apply; show (f.last_result)", "6"),
        ("show ((agent seven).item (Void)); show ((agent Current.sum).item (1, 2))", "7 3"),
        ('show ((agent {STRING}.count).item ("abc")); show ((agent ("ab").count).item ([]))', "3 2"),
        ("f := agent {INTEGER}.abs; show (f (-2)); i := 3; f := agent i.plus; show (f (1))", "2 4"),
        ("f := agent (a, b: INTEGER): INTEGER do Result := a * b + seven end (?, 2); show (f (4))", "15"),
        ("(agent do (agent hello).call end).call", "hello"),
        ("any := agent sum (1, 2); show (any.item (Void))", "3"),
        (
            "(<<1, 2>>).do_all (agent show); "
            "show ((<<1, 2>>).for_all (agent (n: INTEGER): BOOLEAN do Result := n > 1 end))",
            "1 2 False",
        ),
    ],
)
def test_operands(body, expected):
    locals_ = "p: PROCEDURE; f: FUNCTION [INTEGER, INTEGER]; any: FUNCTION [ANY]; i: INTEGER"
    assert shown(body, FEATURES, locals_) == expected


def test_an_agent_in_an_attribute_is_called_with_parentheses():
    assert (
        shown(
            "f := agent sum; show (f (1, 2)); show (Current.f (3, 4))",
            FEATURES + "f: FUNCTION [INTEGER, INTEGER, INTEGER]",
        )
        == "3 7"
    )


def test_a_generic_operand_that_is_a_tuple_is_one_operand():
    body = "create l.make; l.extend ([1, 2]); l.do_all (agent (t: TUPLE [a, b: INTEGER]) do show (t.b) end)"
    assert shown(body, locals="l: LINKED_LIST [TUPLE [INTEGER, INTEGER]]") == "2"


def test_the_target_of_an_agent_is_checked_when_it_is_made():
    assert "Void" in failure("p := agent s.wipe_out", locals="p: PROCEDURE; s: detachable STRING")


def test_an_agent_on_a_separate_target_lives_in_its_region():
    classes = "class COUNTER feature value: INTEGER add (n: INTEGER) do value := value + n end end"
    body = """
        create c; separate c as s do p := agent s.add (2); q := agent s.add end
        show (attached {PROCEDURE} p)
        separate p as a, q as b do a.call; b.call (5) end
        separate c as s do show (s.value) end
    """
    locals_ = "c: separate COUNTER; p: separate PROCEDURE; q: separate PROCEDURE [INTEGER]"
    assert shown(body, "", locals_, classes) == "False 7"


def test_tuples():
    body = """
        t := [1, "a"]; show (t.n + 1); t.s := "b"; show (t.s); show (t.count); print (t [1]); t [1] := 5
        show (t.n)
        short := t; show (short.first); wide := [1, Void]; wide.s := "c"; show (wide.n.generator)
        show (wide.s)
        show ([1, 2] ~ [1, 2]); show (attached {TUPLE [INTEGER, STRING]} short); show (t.twin.s)
    """
    locals_ = """
        t: TUPLE [n: INTEGER; s: STRING]; short: TUPLE [first: ANY]; wide: TUPLE [n: INTEGER_64
        s: detachable STRING]
    """
    assert shown(body, locals=locals_) == "2 b 2 15 5 INTEGER_64 c True True b"
