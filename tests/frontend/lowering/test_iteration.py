"""Loops and quantifiers, run by the interpreter."""

import pytest

from scoopcheck.frontend import core, traversal
from support.programs import application, load_text, shown


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("across <<4, 5>> as c loop show (c.item) end", "4 5"),
        ("across <<4, 5>> as x loop show (x + 1) end", "5 6"),
        ("across <<4>> as c from any := c loop show (c.cursor_index) end", "1"),
        ("across <<4, 5>> is x loop show (x) end", "4 5"),
        ("across <<4, 5>> as x loop show (x.out) end", "4 5"),
        ("across <<4, 5>> as c loop show (c.cursor_index) end", "1 2"),
        ("across <<4, 5>> as x loop show (@ x.cursor_index * x) end", "4 10"),
        ('across <<"ab">> as s loop show (s.count); show (s.item (2)) end', "2 b"),
        ('across <<"ab">> as c loop show (c.item.count) end', "2"),
        ("⟳ x: <<4, 5>> ¦ show (x) ⟲", "4 5"),
        ("across <<4, 5, 6>> as x from i := 9 until x > 5 loop show (x + i) end", "13 14"),
        ("i := 2; across 1 |..| i as c loop i := 9; show (c.item) end", "1 2"),
        (
            "across 2 |..| 1 as x loop show (x) end; across 7 |..| 8 as x loop show (@ x.cursor_index) end",
            "1 2",
        ),
        ("across 2147483647 |..| 2147483647 as x loop show (x) end", "2147483647"),
        ("across (1 |..| 2).new_cursor.reversed as c loop show (c.item) end", "2 1"),
        ("across 1 |..| 2 as a loop across 1 |..| a as b loop show (a * 10 + b) end end", "11 21 22"),
        (
            "show (across <<1, 2>> as c all c.item > 1 end); show (across <<1, 2>> as x some x > 1 end)",
            "False True",
        ),
        ("show (∀ x: 1 |..| 0 ¦ False); show (∃ x: 1 |..| 3 ¦ x * x = 4)", "True True"),
        ("from i := 3 until i = 0 loop show (i); i := i - 1 variant i end", "3 2 1"),
    ],
)
def test_forms(body, expected):
    assert shown(body, locals="i: INTEGER; any: ANY") == expected


def test_a_quantifier_stops_once_it_is_decided():
    features = "noisy (n: INTEGER): BOOLEAN do show (n); Result := n = 2 end"
    assert shown("show (across 1 |..| 5 as n some noisy (n) end)", features) == "1 2 True"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("across cells as c loop show (c.item.item) end", "3"),
        ("across cells as c loop show (c.item) end; across <<1>> as x loop show (x) end", "3 1"),
    ],
)
def test_items_that_have_an_item_follow_the_other_loops_of_the_class(body, expected):
    assert (
        shown(
            f"cells := <<create {{CELL [INTEGER]}}.put (3)>>; {body}", locals="cells: ARRAY [CELL [INTEGER]]"
        )
        == expected
    )


def test_the_users_iterable():
    classes = """
        class DOWN inherit ITERABLE [INTEGER] feature new_cursor: STEP do create Result end end
        class STEP inherit ITERATION_CURSOR [INTEGER] rename forth as advance end feature
            item: INTEGER
            after: BOOLEAN do Result := item < -1 end
            advance do item := item - 1 end
        end
    """
    assert shown("across create {DOWN} as n loop show (n) end", classes=classes) == "0 -1"


def test_a_separate_iterable_whether_controlled_or_not():
    body = """
        create l.make
        separate l as s do s.extend (1); s.extend (2); across s as c loop show (c.item) end end
        across l as x loop show (x) end
    """
    assert shown(body, locals="l: separate LINKED_LIST [INTEGER]") == "1 2 1 2"


def test_where_items_have_an_item_too_the_form_that_is_valid_holds():
    body = "across <<create {CELL [INTEGER]}.put (4)>> as c loop show (c.item + 1) end"
    assert shown(body) == "5"
    assert (
        shown('across <<"ab">> as a loop show (a) end; across <<"cd">> as b loop show (b.item.count) end')
        == "ab 2"
    )


@pytest.mark.parametrize(
    ("body", "meaning"),
    [
        ("across cells as c loop print (c.item = Void) end", "the cursor"),
        ("across cells as c loop print (attached {CELL [ANY]} c) end", "the item"),
        ("across 1 |..| 2 as c loop any := c end", "the item"),
        ("across cells as c loop print (c.item.item.count) end", None),
        ("across cells as c loop c.put (Void) end", None),
        ("across cells is c loop print (c.item = Void) end", None),
        ("across 1 |..| 2 as c loop io.put_integer (c) end", None),
        ("across <<1, 2>> as c loop print (c.item) end", None),
        ("across cells as c loop print (c) end", None),
    ],
)
def test_with_no_ecf_a_guess_is_listed_if_both_readings_are_valid(body, meaning):
    program = load_text(application(body, locals="cells: ARRAY [CELL [LIST [ANY]]]; any: ANY"))
    code = traversal.instructions(program.routines[program.root_routine].body)
    listed = [step.text.partition(",")[0] for step in code if isinstance(step, core.Assumption)]
    assert listed == [f"`c` in the `across` at application.e:3 is {meaning}"] * bool(meaning)
