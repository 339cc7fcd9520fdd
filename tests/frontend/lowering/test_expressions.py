"""Operators, constants and control flow, run by the interpreter."""

import pytest

from support.programs import application, failure, shown
from support.remarks import notes, run_project

NUMBERS = "i: INTEGER; i8: INTEGER_8; n8: NATURAL_8; n: NATURAL; big: INTEGER_64; r: REAL; d: DOUBLE"
NOISY = "noisy (tag: STRING; value: BOOLEAN): BOOLEAN do show (tag); Result := value end"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (r"show (7 // 2); show (-7 // 2); show (-7 \\ 2); show (7 / 2); show (2 ^ 3)", "3 -3 -1 3.5 8"),
        ("i := 2147483647; show (i + 1); i8 := 127; show (i8 + 1)", "-2147483648 -128"),
        ("show (n8 - 1); show (n - 1); show (1 + n)", "255 4294967295 1"),
        ("i8 := 100; show (i8 + 1000); show (2 * i8)", "1100 200"),
        ("i := 2000000000; big := i; show (big * 4); show (i + big)", "8000000000 4000000000"),
        ("i := 5000; show ({INTEGER_64} 1_000_000 * i); show (10_000_000_000)", "5000000000 10000000000"),
        (
            "i := 3; d := i; r := 0.5; show (i * r); show (1 + d); show (r + d); show (i < 3.5)",
            "1.5 4 3.5 True",
        ),
        ("r := 0.1; d := 0.1; show (r = 0.1); show (r = d); show (i = 0.0)", "True False True"),
        ("i8 := 0xFF; i := 0xFFFFFFFF; show (i8); show (i); show ({INTEGER_16} 0x8000)", "-1 -1 -32768"),
        (
            "show ({INTEGER}.max_value); show ({NATURAL_8}.max_value); show (i.min_value)",
            "2147483647 255 -2147483648",
        ),
        (
            "i := 5000; show (i * {INTEGER_64} 1_000_000); show (i * (1000000).to_integer_64)",
            "5000000000 5000000000",
        ),
        ("show (i.twin); show (i = '%U')", "0 False"),
        ("n := 4; show (n + 2 * 3); show (2 * 3 - n)", "10 2"),
        ("show (6 & 3); show (1 |<< 4); show ((-5).abs); show ((3).max (4))", "2 16 5 4"),
        ("show ('a' < 'b'); show (('a').code); show (True xor True)", "True 97 False"),
        ("show (if i = 0 then 1 else 2.5 end); show (if i > 0 then 1 else Void end)", "1 Void"),
        ('show (if i = 1 then "a" elseif i = 0 then "b" else "c" end)', "b"),
        ('i := 4; show (inspect i when 1, 2 then "low" when 3 .. 5 then "mid" else "high" end)', "mid"),
    ],
)
def test_numbers(body, expected):
    assert shown(body, locals=NUMBERS) == expected


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ('noisy ("a", False) and then noisy ("b", True)', "a False"),
        ('noisy ("a", False) and noisy ("b", True)', "a False"),
        ('noisy ("a", True) or else noisy ("b", True)', "a True"),
        ('noisy ("a", False) or noisy ("b", True)', "a b True"),
        ('noisy ("a", False) implies noisy ("b", False)', "a True"),
        ('noisy ("a", True) xor noisy ("b", True)', "a b False"),
        ('noisy ("a", True) = noisy ("b", True)', "a b True"),
    ],
)
def test_order_of_evaluation(expression, expected):
    assert shown(f"show ({expression})", NOISY) == expected


def test_an_attribute_is_read_before_a_later_operand_changes_it():
    features = "count: INTEGER bump: INTEGER do count := count + 10; Result := 1 end"
    assert shown("show (count + bump); show (bump + count)", features) == "1 21"


def test_inspect():
    features = """
        red, green: INTEGER = unique
        limit: INTEGER = 9
        kind (i: INTEGER)
        do inspect i when 1, 3 then show ("odd") when 4 .. limit then show ("big") else end end
    """
    body = "kind (3); kind (9); kind (2); inspect 'k' when 'a' .. 'z' then show (green - red) end"
    assert shown(body, features) == "odd big 1"


def test_inspect_with_no_matching_branch_raises():
    assert "inspect" in failure("inspect 3 when 1 then end")
    assert "inspect" in failure("print (inspect 3 when 1 then 2 end)")


def test_hundreds_of_branches_and_operands():
    branches = " ".join(f"when {n} then show ({n * 2})" for n in range(600))
    total = " + ".join(["i"] * 400)
    body = f"i := 577; inspect i {branches} end; show ({total}); inspect -1 {branches} else show (0) end"
    assert shown(body, locals="i: INTEGER") == "1154 230800 0"


def test_division_by_zero_and_void_calls_are_failures():
    assert failure("print (1 // i)", locals="i: INTEGER") == "division by zero"
    assert "Void" in failure("print (s.count)", locals="s: detachable STRING")


def test_strings():
    features = (
        'title: STRING = "t" tagged: STRING do Result := once "o" end plain: STRING do Result := "p" end'
    )
    body = """
        show (title = title); show (tagged = tagged); show (plain = plain); show (plain ~ plain)
        show (plain /~ "q")
        wide := "w"; show (wide.generator); wide := plain; show (wide.generator)
        show (({STRING_32} "x").generator)
    """
    assert (
        shown(body, features, "wide: STRING_32") == "True True False True True STRING_32 STRING_32 STRING_32"
    )


def test_manifest_arrays():
    body = """
        wide := <<1, 2>>; show (wide.generating_type); show ((<<1, 2.5>>).generating_type)
        show ((<<1, "a">>) [2]); show (({ARRAY [STRING]} <<>>).count)
    """
    assert shown(body, locals="wide: ARRAY [INTEGER_64]") == "ARRAY [INTEGER_64] ARRAY [REAL_64] a 0"


def test_boxed_values_compare_by_value():
    body = """
        a := 5; b := 5; show (a = b); show (a = 5); show (6 = a); show (a ~ b); b := {INTEGER_64} 5
        show (a = b)
        a := "s"; b := "s"; show (a = b); show (a ~ b); c := 3; show (c < c); show (c.out)
    """
    assert shown(body, locals="a, b: ANY; c: COMPARABLE") == "True True False True False False True False 3"


def test_object_tests():
    features = """
        kind (a: detachable ANY) do
            if attached {INTEGER} a as x then show (x + 1)
            elseif attached {STRING} a as x and then x.count > 1 then show (x + "!")
            elseif attached {LIST [ANY]} a as x then show (x.count)
            elseif not attached a as x then show ("none")
            else show (x.generator) end
        end
    """
    body = """
        kind (1); kind ("ab"); kind ("a"); kind (create {LINKED_LIST [INTEGER]}.make); kind (Void)
        kind (1.5)
    """
    assert shown(body, features) == "2 ab! STRING_8 0 none REAL_64"


def test_an_object_test_local_keeps_its_value():
    assert shown('s := "a"; if attached s as t then s := "b"; show (t) end', locals="s: STRING") == "a"


def test_assignment_attempt():
    body = 'a := "x"; s ?= a; show (s); i := 7; i ?= a; show (i); a := 2; s ?= a; show (s); i ?= a; show (i)'
    assert shown(body, locals="a: ANY; s: STRING; i: INTEGER") == "x 7 Void 2"


def test_debug_and_check_are_skipped_but_check_then_is_not():
    assert shown('debug show (1) end; check False end; check attached "a" as s then show (s) end') == "a"
    assert failure("check never: False then end") == "check never of APPLICATION.make is broken"


def test_types_as_values():
    body = """
        show ({STRING} = {STRING}); show (generating_type.name); show (({INTEGER}).default)
        show (same_type (1))
    """
    assert shown(body + '; show (("a").conforms_to (create {ANY}))') == "True APPLICATION 0 False True"


def test_values_of_types_that_do_not_convert_to_each_other_differ():
    body = """
        n := 3; i := 3; small := 3
        show (n = i); show (i ~ n); show (n = 3); show (small = i); show ('%U' ~ default_pointer)
        inspect n when three then show ("three") end
    """
    locals = "n: NATURAL_32; i: INTEGER_32; small: NATURAL_8"
    assert shown(body, "three: INTEGER = 3", locals) == "False False True True False three"


def test_the_items_of_a_tuple_argument_may_stand_anywhere():
    feature = (
        "log (first: INTEGER; parts: TUPLE; last: INTEGER) do show (first + parts.count * 10 + last) end"
    )
    body = 'log (1, 100); log (1, "a", 100); log (1, "a", 2, 100); log (1, [1, 2, 3], 100)'
    assert shown(body, feature) == "101 111 121 131"


def test_a_call_with_no_object_may_be_assigned_to():
    classes = """
        class VOLUME feature
        level: INTEGER assign set_level do Result := store.item end
        set_level (n: INTEGER) do store.put (n) end
        store: CELL [INTEGER] once create Result.put (0) end
        end
    """
    assert shown("{VOLUME}.level := 7; show ({VOLUME}.level)", classes=classes) == "7"


@pytest.mark.parametrize("operator", ["#?", "@@", "@@@1"])
def test_free_operators_of_older_code(operator):
    feature = f'infix "{operator}" (n: INTEGER): INTEGER is do Result := n + 1 end'
    assert shown(f"show (Current {operator} 4)", feature) == "5"


def test_comparing_a_nan_is_noted_where_the_order_of_reals_is_not_known():
    assert shown("x := x / x; show (x = x); show (x < 1)", locals="x: REAL_64") == "False False"
    [note] = notes("x := x / x; print (x >= 1)", locals="x: REAL_64")
    assert "total_order_on_reals" in note
    assert notes("print (x < 1); print ((x / x).is_nan)", locals="x: REAL_64") == []


def test_the_default_text_of_an_object_is_noted():
    [note] = notes("print (Current)")
    assert "class name alone" in note
    assert notes('print (1); print ("a")') == []


@pytest.mark.parametrize(
    ("copying", "count"),
    [
        ("n := other.n + 1", 1),
        ('print ("x")', 1),
        ("n := other.n", 0),
        ("if other /= Current then standard_copy (other) end", 0),
    ],
)
def test_a_redefined_copy_is_noted_if_its_calls_can_be_counted(copying, count):
    classes = f"""
        expanded class MARK inherit ANY redefine copy end feature
        n: INTEGER
        copy (other: like Current) do {copying} end
        end
    """
    found = notes("a := b", locals="a, b: MARK", classes=classes)
    assert ["MARK.copy has effects" in note for note in found] == [True] * count


@pytest.mark.parametrize(
    ("total", "printed"),
    [("true", "True True False True 0 NaN"), ("false", "False False False False NaN NaN")],
)
def test_the_ecf_says_whether_reals_are_totally_ordered(total, printed):
    parts = ("nan = nan", "nan < x", "nan < nan", "x >= nan", "x.max (nan)", "x.min (nan)")
    body = "nan := x / x; " + '; print (" "); '.join(f"print ({part})" for part in parts)
    setting = f'<setting name="total_order_on_reals" value="{total}"/>'
    assert run_project(application(body, locals="x, nan: REAL_64"), setting) == printed
