"""Arrays, intervals and hash tables."""

# From the array 1 2 3: the items, and then the lower bound.
ARRAY_EDITS = {
    "a [2] := 9; a.put (8, 1)": "[8 9 3]1",
    "a.force (9, 4)": "[1 2 3 9]1",
    "a.force (9, 5)": "[1 2 3 0 9]1",
    "a.force (9, -1)": "[9 0 1 2 3]-1",
    "a.force_and_fill (9, 5)": "[1 2 3 9 9]1",
    "a.conservative_resize_with_default (7, 0, 4)": "[7 1 2 3 7]0",
    "a.conservative_resize_with_default (7, 2, 2)": "[1 2 3]1",
    "a.grow (4)": "[1 2 3 0]1",
    "a.keep_head (2)": "[1 2]1",
    "a.keep_tail (2)": "[2 3]2",
    "a.remove_tail (9)": "[]1",
    "a.subcopy (a, 1, 2, 2)": "[1 1 2]1",
    "a := a.subarray (2, 3)": "[2 3]2",
    "a.rebase (0); a [0] := 9": "[9 2 3]0",
    "a.clear_all": "[0 0 0]1",
    "a.twin [1] := 9": "[1 2 3]1",
    "create a.make_filled (7, -1, 0)": "[7 7]-1",
    "create a.make_empty; a.force (9, 2)": "[0 9]1",
}


def test_array_edits(eiffel):
    body = "\n".join(f"a := <<1, 2, 3>>; {edit}; show (a); say (a.lower)" for edit in ARRAY_EDITS)
    printed = eiffel.output(body, "a: ARRAY [INTEGER]")
    assert dict(zip(ARRAY_EDITS, printed.split(";"), strict=False)) == ARRAY_EDITS


def test_array_queries(eiffel):
    body = """
        a := <<4, 5>>; say (a.upper); say (a.has (5)); say (a.valid_index (0))
        say (a ~ <<4, 5>>); say (a.all_default)
        a.do_all_with_index (agent (v, i: INTEGER) do say (v * i) end)"""
    assert eiffel.output(body, "a: ARRAY [INTEGER]") == "2;True;False;True;False;4;10;"


def test_array2_keeps_its_cells_when_it_grows(eiffel):
    body = "create a.make_filled (1, 2, 2); a [2, 1] := 5; a.force (7, 3, 3); show (a); say (a.item (2, 1))"
    assert eiffel.output(body, "a: ARRAY2 [INTEGER]") == "[1 1 0 5 1 0 0 0 7]5;"


def test_special_counts_from_zero(eiffel):
    body = """
        create s.make_empty (4); s.extend (1); s.force (2, 1); s.fill_with (3, 2, 3); s [0] := 9; show (s)
        s.move_data (0, 1, 2); show (s); say (s.index_of (2, 0)); show (s.resized_area_with_default (0, 5))"""
    assert eiffel.output(body, "s: SPECIAL [INTEGER]") == "[9 2 3 3][9 9 2 3]2;[9 9 2 3 0]"


def test_intervals(eiffel):
    body = """
        show (2 |..| 4); show (4 |..| 2); show ((2 |..| 4).new_cursor.reversed); say ((4 |..| 2).count)
        say ((1 |..| 3).has (3))
        say ((1 |..| 4).hold_count (agent (i: INTEGER): BOOLEAN do Result := i > 1 end))
        (1 |..| 2).do_all (agent say); show ((0 |..| 1).as_array)"""
    assert eiffel.output(body) == "[2 3 4][][4 3 2]0;True;3;1;2;[0 1]"


def test_a_hash_table_reports_what_each_change_did(eiffel):
    body = """
        create t.make (1)
        t.put (1, "a"); say (t.inserted); t.put (2, "a"); say (t.conflict); say (t ["a"])
        t ["b"] := 3; t.force (4, "a"); t.extend (5, "c"); show (t); show (t.current_keys)
        t.replace (6, "z"); say (t.replaced); t.replace_key ("d", "c"); say (t.has ("d"))
        say (t.has_key ("b")); say (t.found_item); say (t ["z"]); say (t.has_item (5))
        t.remove ("a"); say (t.removed); t.remove ("a"); say (t.removed); say (t.count); say (t ~ t.twin)"""
    expected = "True;True;1;[4 3 5][a b c]False;True;True;3;0;True;True;False;2;True;"
    assert eiffel.output(body, "t: HASH_TABLE [INTEGER, STRING]") == expected


def test_a_hash_table_is_pruned_from_its_cursor(eiffel):
    body = """
        create t.make (3); t [1] := 7; t [2] := 7; t [3] := 8
        t.start; t.forth; t.prune (7); show (t.current_keys); say (t.key_for_iteration)"""
    assert eiffel.output(body, "t: HASH_TABLE [INTEGER, INTEGER]") == "[1 3]3;"


def test_removing_the_current_entry_moves_the_cursor_to_the_next(eiffel):
    body = """
        create t.make (3); t [1] := "a"; t [2] := "b"; t [3] := "c"
        from t.start until t.after loop
            if t.key_for_iteration = 2 then t.remove (2); t.remove (1)
            else say (t.item_for_iteration); t.forth end
        end
        across t as c loop say (c.key) end"""
    assert eiffel.output(body, "t: HASH_TABLE [STRING, INTEGER]") == "a;c;3;"


def test_a_string_table_takes_keys_of_any_size_and_may_ignore_case(eiffel):
    body = """
        create t.make (1); t ["a"] := 1; say (t.has ({STRING_32} "a")); say (t.has ("A"))
        create t.make_caseless (1); t ["a"] := 1; say (t.has ("A"))"""
    assert eiffel.output(body, "t: STRING_TABLE [INTEGER]") == "True;False;True;"


def test_a_key_is_asked_for_its_hash_code(eiffel):
    key = 'class KEY inherit HASHABLE feature hash_code: INTEGER do print ("asked") end end'
    body = "create t.make (1); say (t.has (create {KEY}))"
    assert eiffel.output(body, "t: HASH_TABLE [INTEGER, KEY]", classes=[key]) == "askedFalse;"


def test_a_large_table_is_not_searched_from_end_to_end(eiffel):
    # A search of every key would take several times the steps that a run is given here.
    body = """
        create t.make_caseless (1); across 1 |..| 1500 is i loop t.put (i, "Key" + i.out) end
        t.remove ("KEY7"); say (t.count); say (t ["key8"]); say (t.has ("Key7")); say (t ["KEY1500"])"""
    assert eiffel.output(body, "t: STRING_TABLE [INTEGER]") == "1499;8;False;1500;"
