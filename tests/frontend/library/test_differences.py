"""Where a built-in class differs from EiffelBase or makes a value up, `run` says so, and only there."""

import pytest

LOCALS = """
    t: HASH_TABLE [INTEGER, INTEGER]; names: HASH_TABLE [INTEGER, STRING]; caseless: STRING_TABLE [INTEGER]
    l: LINKED_LIST [INTEGER]; q: LINKED_QUEUE [INTEGER]; s: STRING; saved: CURSOR; point: POINT
    points: SPECIAL [POINT]; numbers: SPECIAL [INTEGER]; texts: SPECIAL [STRING]
"""
POINT = "expanded class POINT feature x: INTEGER move do x := x + 1 end end"
TELL = "tell (n: INTEGER; list: LIST [INTEGER]) do say (list.index) end"
FILL = """
    create t.make (4); create l.make; create q.make; create names.make (1); s := "a"
    across 1 |..| 4 is n loop t.put (n * 10, n); l.extend (n); q.put (n) end
"""


def ran(eiffel, body):
    outcome, text, errors = eiffel.run(FILL + body, LOCALS, TELL, classes=[POINT])
    assert outcome.ending == "ended", outcome
    return text, errors.splitlines()


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ('names.put (1, s); s.append ("b"); say (names.has (s))', "its hash code"),
        ("t.remove (2); t.put (0, 9); show (t)", "order of insertion"),
        ("across t as c loop t.remove (c.key); t.remove (4) end", "several entries"),
        ("saved := t.cursor; t.remove (1); t.go_to (saved)", "`go_to`"),
        ("l.go_i_th (2); saved := l.cursor; l.put_front (0); l.go_to (saved)", "`go_to`"),
        ("across q is n loop if n = 4 then q.put (5) end end", "changes meanwhile"),
        ("across q is n loop q.remove; q.put (n) end", "changes meanwhile"),
        ("say (l.for_all (agent l.valid_index))", "cursor of the linked"),
        ("create points.make_filled (point, 2); points [0].move", "gives a copy"),
        ('say ((create {EXECUTION_ENVIRONMENT}).item ("HOME"))', "environment is made up"),
        ("say ((create {EXECUTION_ENVIRONMENT}).available_cpu_count)", "environment is made up"),
        ("say (io.input.end_of_file)", "made up"),
        ('say ((create {RAW_FILE}.make_with_name ("a")).exists)', "made up"),
        ("say ((create {RANDOM}.make).item)", "not those of its seed"),
        ("say ((create {DATE}.make_now).year)", "clock"),
        ('say ((create {TIME}.make (1, 2, 3)).formatted_out ("hh"))', "ignores its format"),
        ("say ((create {MEMORY}).collecting)", "garbage collector"),
        ("io.set_error_default", "standard output"),
    ],
)
def test_a_difference_is_noted(eiffel, body, said):
    [note] = ran(eiffel, body)[1]
    assert note.startswith("note: ")
    assert said in note
    assert "no source" not in note


@pytest.mark.parametrize(
    ("body", "printed"),
    [
        ('names.put (1, s); names.put (2, "b"); names.remove ("a"); say (names ["b"])', "2;"),
        ('create caseless.make_caseless (1); caseless.put (1, "A"); say (caseless ["a"])', "1;"),
        ("t.remove (2); show (t); t.wipe_out; t.put (7, 7); show (t)", "[10 30 40][7]"),
        ("across t as c loop say (c.item); t.force (0, 3) end", "10;20;0;40;"),
        ("across t as c loop say (c.key); t.put (0, 5) end", "1;2;3;4;5;"),
        ("across t as c loop t.remove (c.key); say (c.key) end; say (t.count)", "1;2;3;4;0;"),
        ("across t as c loop say (c.key); t.remove (3) end", "1;2;4;"),
        ("across t as c loop say (c.key); if c.key = 3 then t.remove (1) end end", "1;2;3;4;"),
        ("across t.new_cursor.reversed as c loop say (c.key); t.remove (c.key) end", "4;3;2;1;"),
        ("show (t.new_cursor.with_step (2)); say (t.iteration_item (t.iteration_upper))", "[10 30]40;"),
        ("l.go_i_th (2); saved := l.cursor; l.extend (5); l.start; l.go_to (saved); say (l.item)", "2;"),
        ("l.go_i_th (5); saved := l.cursor; l.start; l.remove; l.go_to (saved); say (l.after)", "True;"),
        ("l.go_i_th (2); l.do_all (agent tell (?, l)); say (l.index)", "1;2;3;4;2;"),
        ("create numbers.make_filled (7, 2); show (numbers)", "[7 7]"),
        ("show (q); show (q.twin)", "[4 3 2 1][4 3 2 1]"),
        ("create texts.make_filled (s, 1); say (texts [0])", "a;"),
        ("say ({STRING} ~ {STRING}); say ({STRING} ~ {ANY})", "True;False;"),
        ('io.output.put_string ("a"); say ((create {TIME}.make (1, 2, 3)).hour)', "a1;"),
    ],
)
def test_what_is_modelled_has_no_note(eiffel, body, printed):
    assert ran(eiffel, body) == (printed, [])


JOB = """class JOB inherit COMPARABLE redefine out end create make feature
    rank: INTEGER; out: STRING
    make (a_rank: INTEGER; name: STRING) do rank := a_rank; out := name end
    is_less alias "<" (other: like Current): BOOLEAN do Result := rank < other.rank end
end"""


def test_a_heap_gives_equal_items_in_the_order_of_a_binary_heap(eiffel):
    puts = (
        f'h.force (create {{JOB}}.make ({rank}, "{name}"))'
        for rank, name in zip("11121", "abcde", strict=True)
    )
    body = f"create h.make (1); {'; '.join(puts)}; show (h); show (h.linear_representation)"
    assert eiffel.output(body, "h: HEAP_PRIORITY_QUEUE [JOB]", classes=[JOB]) == "[d a c b e][d e b c a]"


def test_cells_of_numbers_compute(eiffel):
    body = (
        "a := {INTEGER_8} 100; r := 1.5; say (a + a); say (-a // a); say (r * r); say (-a = {INTEGER_8} -100)"
    )
    assert eiffel.output(body, "a: INTEGER_8_REF; r: REAL_64_REF") == "-56;-1;2.25;True;"


def test_a_finalizer_is_noted(eiffel):
    handle = "class HANDLE inherit DISPOSABLE feature dispose do end end"
    [note] = eiffel.load("create h", "h: HANDLE", classes=[handle]).notes
    assert "HANDLE.dispose" in note
    assert eiffel.load("create m", "m: MEMORY").notes == ()


@pytest.mark.parametrize(
    "test",
    [
        "a := 1; say (attached {INTEGER_REF} a)",
        "say (attached {BOOLEAN_REF} True)",
        "a := 'a'; say ({CHARACTER_REF} / a)",
        "a := q; say (attached {LIST [INTEGER]} a)",
        'a := "s"; say (attached {CONTAINER [ANY]} a)',
    ],
)
def test_an_object_test_that_holds_only_in_eiffelbase_is_not_decided(eiffel, test):
    outcome, _, _ = eiffel.run(f"create q.make; {test}", "a: ANY; q: LINKED_QUEUE [INTEGER]")
    assert "in EiffelBase but not here" in outcome.reason.text


def test_other_object_tests_for_those_classes_are_decided(eiffel):
    body = """
        a := 1; say (attached {REAL_64_REF} a); a := "s"; say (attached {LIST [ANY]} a)
        create q.make; a := q; say (attached {CONTAINER [STRING]} a); say (attached {ARRAY [INTEGER]} a)
        a := create {INTEGER_REF}; say (attached {INTEGER_REF} a)
    """
    assert eiffel.output(body, "a: ANY; q: LINKED_QUEUE [INTEGER]") == "False;False;False;False;True;"
