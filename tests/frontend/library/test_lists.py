"""Lists and sets, with their cursors."""

import pytest

KINDS = {"LINKED_LIST": "make", "ARRAYED_LIST": "make (0)"}

# From the list 1 2 3, with the cursor before it: the items, and then the index.
EDITS = {
    "l.start; l.put_right (9)": "[1 9 2 3]1",
    "l.start; l.put_left (9)": "[9 1 2 3]2",
    "l.put_right (9)": "[9 1 2 3]0",
    "l.finish; l.forth; l.put_left (9)": "[1 2 3 9]5",
    "l.go_i_th (2); l.put_front (9)": "[9 1 2 3]3",
    "l.go_i_th (2); l.remove": "[1 3]2",
    "l.finish; l.remove": "[1 2]3",
    "l.go_i_th (2); l.remove_left": "[2 3]1",
    "l.go_i_th (2); l.remove_right": "[1 2]2",
    "l.start; l.put (8); l.forth; l.replace (9); l [3] := 7": "[8 9 7]2",
    "l.start; l.swap (3)": "[3 2 1]1",
    "l.move (9)": "[1 2 3]4",
    "l.finish; l.move (-9)": "[1 2 3]0",
    "l.search (2)": "[1 2 3]2",
    "l.finish; l.search (2)": "[1 2 3]4",
    "l.prune (2)": "[1 3]2",
    "l.finish; l.prune (2)": "[1 2 3]4",
    "l.extend (1); l.prune_all (1)": "[2 3]3",
    "l.append (l)": "[1 2 3 1 2 3]0",
    "l.start; l.merge_right (l.twin)": "[1 1 2 3 2 3]1",
    "l.finish; l.merge_left (l.twin)": "[1 2 1 2 3 3]6",
    "l.fill (<<4, 5>>)": "[1 2 3 4 5]0",
    "l.finish; l.wipe_out": "[]0",
    "l.start; c := l.cursor; l.finish; l.go_to (c)": "[1 2 3]1",
    "l.go_i_th (2); l := l.duplicate (5)": "[2 3]0",
    "l.twin.wipe_out": "[1 2 3]0",
    "l.do_all (agent (i: INTEGER) do end); b := l.has (3) and l.occurrences (1) = 1": "[1 2 3]0",
}


@pytest.mark.parametrize("kind", KINDS)
def test_edits_and_where_they_leave_the_cursor(eiffel, kind):
    fresh = f"create l.{KINDS[kind]}; l.extend (1); l.force (2); l.extend (3)"
    body = "\n".join(f"{fresh}; {edit}; show (l); say (l.index)" for edit in EDITS)
    printed = eiffel.output(body, f"l: {kind} [INTEGER]; c: CURSOR; b: BOOLEAN")
    assert dict(zip(EDITS, printed.split(";"), strict=False)) == EDITS


@pytest.mark.parametrize(
    ("kind", "expected"), [("LINKED_LIST", "0;True;0;2;"), ("ARRAYED_LIST", "1;False;1;1;")]
)
def test_linked_and_arrayed_cursors_differ_at_the_ends(eiffel, kind, expected):
    body = f"""
        create {{{kind} [INTEGER]}} l.{KINDS[kind]}
        l.search (1); say (l.index)
        l.start; l.extend (1); say (l.after)
        l.go_i_th (0); l.put_front (2); say (l.index)
        say (l.twin.index)"""
    assert eiffel.output(body, "l: DYNAMIC_LIST [INTEGER]") == expected


def test_queries(eiffel):
    body = """
        create {ARRAYED_LIST [INTEGER]} l.make_from_iterable (<<5, 6, 5>>)
        say (l.first); say (l.last); say (l @ 2); say (l.index_of (5, 2)); say (l.index_of (6, 2))
        say (l.off); l.start; say (l.isfirst); say (l.islast)
        say (l.there_exists (agent (i: INTEGER): BOOLEAN do Result := i = 6 end))
        say (l.for_all (agent (i: INTEGER): BOOLEAN do Result := i = 5 end))
        l.do_if (agent say, agent (i: INTEGER): BOOLEAN do Result := i = 5 end)
        show (l.new_cursor.reversed.with_step (2)); say (l ~ l.twin)"""
    assert eiffel.output(body, "l: LIST [INTEGER]") == "5;5;6;3;0;True;True;False;True;False;5;5;[5 5]True;"


def test_references_are_compared_until_objects_are_asked_for(eiffel):
    body = 'create l.make; l.extend ("a"); say (l.has ("a")); l.compare_objects; say (l.has ("a"))'
    assert eiffel.output(body, "l: LINKED_LIST [STRING]") == "False;True;"


def test_a_walk_along_links_meets_new_items(eiffel):
    body = """
        create l.make; l.extend (1)
        across l as c loop say (c.item); if c.item < 3 then l.extend (c.item + 1) end end"""
    assert eiffel.output(body, "l: LINKED_LIST [INTEGER]") == "1;2;3;"


def test_capacity_grows_as_in_eiffelbase(eiffel):
    body = "create l.make (1); say (l.full); l.extend (1); say (l.full); l.extend (2); say (l.capacity)"
    assert eiffel.output(body, "l: ARRAYED_LIST [INTEGER]") == "False;True;7;"


def test_an_heir_renames_and_redefines(eiffel):
    heir = """class TALLY
        inherit ARRAYED_LIST [INTEGER] rename make as list_make, count as size redefine extend end
        create make
        feature
            total: INTEGER
            make do list_make (2) end
            extend (v: INTEGER) do Precursor (v); total := total + v end
        end"""
    body = (
        "create t.make; l := t; l.extend (2); l.fill (<<3, 4>>); say (t.total); say (t.size); say (l.count)"
    )
    assert eiffel.output(body, "t: TALLY; l: LIST [INTEGER]", classes=[heir]) == "9;3;3;"


def test_a_user_class_does_not_displace_an_ancestor_of_the_same_name(eiffel):
    classes = [f"class {name} feature seats: INTEGER end" for name in ("CONTAINER", "BOX", "BAG")]
    body = "create box; create l.make; l.extend (box); say (l.first.seats); say (l.is_empty)"
    assert eiffel.output(body, "box: BOX; l: LINKED_LIST [BOX]", classes=classes) == "0;False;"


def test_a_sorted_list_inserts_in_order(eiffel):
    body = "create l.make; l.extend (2); l.extend (3); l.extend (1); show (l); say (l.max); say (l.sorted)"
    assert eiffel.output(body, "l: SORTED_TWO_WAY_LIST [INTEGER]") == "[1 2 3]3;True;"


@pytest.mark.parametrize(("kind", "make"), [("LINKED_SET", "make"), ("ARRAYED_SET", "make (0)")])
def test_sets(eiffel, kind, make):
    body = f"""
        create a.{make}; a.put (1); a.extend (2); a.put (1); show (a)
        create b.{make}; b.put (2); b.put (3)
        say (a.is_subset (b)); say (a.disjoint (b))
        c := a.twin; c.merge (b); show (c); say (c.is_superset (a))
        c := a.twin; c.intersect (b); show (c)
        c := a.twin; c.subtract (b); show (c)
        c := a.twin; c.symdif (b); show (c)
        s := a; a.finish; s.prune (1); show (s)"""
    printed = eiffel.output(body, f"a, b, c: {kind} [INTEGER]; s: SET [INTEGER]")
    assert printed == "[1 2]False;False;[1 2 3]True;[2][1][1 3][2]"


def test_an_action_sequence_calls_its_actions_unless_blocked(eiffel):
    body = "create s; s.extend (agent say); s.extend (agent say); s.call ([1]); s.block; s.call ([2])"
    assert eiffel.output(body, "s: ACTION_SEQUENCE [TUPLE [INTEGER]]") == "1;1;"


@pytest.mark.parametrize(
    "creation", ["{LINKED_CIRCULAR [INTEGER]} l.make", "{ARRAYED_CIRCULAR [INTEGER]} l.make (1)"]
)
def test_the_cursor_of_a_ring_goes_round(eiffel, creation):
    body = f"""
        create {creation}; l.extend (1); l.extend (2); l.extend (3)
        from l.start until l.exhausted loop say (l.item); l.forth end
        say (l.item); l.back; say (l.item); l.move (5); say (l.item)
        l.finish; l.remove; say (l.item); l.remove_right; l.put_front (7); say (l.item); show (l)
    """
    assert eiffel.output(body, "l: CIRCULAR [INTEGER]") == "1;2;3;1;3;2;2;2;[7 2]"


def test_a_fixed_list_does_not_grow(eiffel):
    outcome, text, _ = eiffel.run(
        "create l.make (1); l.extend (1); show (l); l.extend (2)", "l: FIXED_LIST [INTEGER]"
    )
    assert text == "[1]"
    assert "extendible" in outcome.finding.message


def test_a_sorted_set_keeps_each_item_once_and_in_order(eiffel):
    body = "create s.make; s.extend (3); s.put (1); s.extend (3); s.extend (2); s.prune (1); show (s)"
    assert eiffel.output(body, "s: TWO_WAY_SORTED_SET [INTEGER]") == "[2 3]"


def test_an_arrayed_list_takes_the_items_of_a_list_of_heirs(eiffel):
    body = 'create all_items.make (1); create texts.make (1); texts.extend ("a"); all_items.append (texts)'
    local = "all_items: ARRAYED_LIST [COMPARABLE]; texts: ARRAYED_LIST [STRING]"
    assert eiffel.output(f"{body}; show (all_items)", local) == "[a]"


def test_an_action_sequence_buffers_while_paused_and_drops_a_kamikaze(eiffel):
    body = """
        create s; s.extend_kamikaze (agent say); s.extend (agent (n: INTEGER) do say (-n) end)
        s.call ([1]); s.pause; s.call ([2]); say (0); s.resume
        s.put_front (agent (t: ACTION_SEQUENCE [TUPLE [INTEGER]]; n: INTEGER) do t.abort end (s, ?))
        s.call ([3]); s.start; s.remove; s.call ([4])"""
    assert eiffel.output(body, "s: ACTION_SEQUENCE [TUPLE [INTEGER]]") == "1;-1;0;-2;-4;"
