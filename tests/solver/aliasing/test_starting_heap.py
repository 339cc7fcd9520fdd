"""`--routine` with `--given`, `--any-heap` and `--changes`, and for a whole class."""

import pytest

from scoopcheck.frontend.source import InputError
from support.aliases import answers, of_eiffel

CLASSES = """
class BEAD feature
    link: detachable BEAD
    tie (b: detachable BEAD) do link := b end
    touch (tray: TRAY) do end
    greet (tray: TRAY) do touch (tray) end
end
class CLASP inherit BEAD rename link as hook redefine touch end feature
    touch (tray: TRAY) do tray.keep (Current) end
end
class LABEL feature owner: detachable BEAD end
expanded class SPOT feature bead: detachable BEAD end
class TRAY feature
    one, two, kept: detachable BEAD
    clasp: detachable CLASP
    label: detachable LABEL
    pair: TUPLE [low, high: detachable BEAD]
    spot: SPOT
    count: INTEGER
    is_full: BOOLEAN
    keep (b: detachable BEAD) do kept := b end
    through (a, b: BEAD) do a.tie (Void); b.tie (one); kept := a.link end
    cleared (a, b: BEAD) do a.tie (Void); kept := a.link end
    if_same do
        if one = two then
            kept := one
        end
        if False then
            kept := two
        end
    end
    poke (b: BEAD) do b.touch (Current) end
    narrow (a: ANY) do if attached {CLASP} a as c then kept := c.hook end end
    swap do kept := pair.low; pair.low := pair.high; pair.high := kept end
    restore local b: detachable BEAD do b := one; one := two; one := b; kept := kept end
    fresh do create one; count := count + 1; two := Void end
    flagged do if is_full then kept := one end; if not is_full then two := kept end end
    cut_all local b: detachable BEAD do
        from b := one until b = Void loop kept := b; b := b.link; kept.tie (Void) end
    end
    anchor: BEAD once create Result end
    register (b: BEAD) do anchor.tie (b) end
    sorted (a, b: BEAD) require a = one and count = 0; b.link = a do kept := b.link end
    visit (action: PROCEDURE [BEAD]) do action.call ([one]); kept := one end
end
"""


def ask(routine, expected, **options):
    result = of_eiffel(CLASSES, expected, routine=f"TRAY.{routine}", **options)
    assert answers(result) == expected
    return result


def changes(routine, **options):
    result = of_eiffel(CLASSES, routine=f"TRAY.{routine}", changes=True, **options)
    return {change.field: set(change.becomes) for change in result.changes}


@pytest.mark.parametrize("engine", ["fixpoint", "smt"])
def test_given_paths_start_as_one_object(engine):
    ask("through", {"kept ~ one": "no"}, engine=engine)
    ask("through", {"kept ~ one": "yes", "old a.link ~ old b.link": "yes"}, given="a ~ b", engine=engine)


def test_what_hangs_from_given_paths_is_one_object_too():
    given = ["one.link ~ kept", "two.link ~ b", "one ~ two", "clasp ~ one"]
    ask("poke", {"old kept ~ b": "yes", "clasp.hook ~ b": "yes", "one ~ b": "no"}, given=given)


def test_a_given_object_is_of_the_narrower_class():
    ask("poke", {"kept ~ b": "no"})
    ask("poke", {"kept ~ b": "yes"}, given="b ~ clasp")


def test_the_relation_names_a_given_object_by_each_of_its_old_paths():
    relation = of_eiffel(CLASSES, routine="TRAY.fresh", given=["one ~ two", "two ~ kept"]).relation
    assert set(relation) == {("kept", "old one"), ("kept", "old two"), ("kept", "old kept")}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"given": "one ~ label"}, "these paths differ"),
        ({"given": "one ~ twoo"}, "Did you mean `two`"),
        ({"given": "count ~ one"}, "is a value"),
        ({"given": "old one ~ two"}, "no `old`"),
        ({"given": "one ~ two", "routine": None}, "needs --routine"),
        ({"any_heap": True, "routine": None}, "needs --routine"),
        ({"routine": "TRAY", "at": "tray.e:3"}, "for one routine"),
        ({"routine": "LABEL"}, "no routine with a body"),
    ],
)
def test_a_bad_description_of_the_heap_is_an_error(options, words):
    with pytest.raises(InputError, match=words):
        of_eiffel(CLASSES, **{"routine": "TRAY.fresh"} | options)


def test_with_contracts_the_precondition_gives_equations():
    assert ask("sorted", {"kept ~ one": "yes"}, contracts=True).reached == "yes"
    ask("sorted", {"kept ~ one": "no"})


def test_only_the_branches_that_another_heap_opens_are_named():
    (branch,) = of_eiffel(CLASSES, routine="TRAY.narrow").never_entered
    assert branch.location.file == "tray.e"
    assert not of_eiffel(CLASSES, routine="TRAY.if_same", given="one ~ two").never_entered


@pytest.mark.parametrize(
    ("routine", "expected"),
    [
        ("through", {"kept ~ one": "yes", "kept ~ label": "no"}),
        ("cleared", {"kept ~ one": "no", "one ~ two": "yes", "clasp ~ one": "yes"}),
        ("fresh", {"one ~ kept": "no", "old one ~ kept": "yes"}),
    ],
)
def test_any_heap_may_share_what_the_types_allow(routine, expected):
    ask(routine, expected, any_heap=True)


@pytest.mark.parametrize(
    ("routine", "expected"),
    [
        ("through", {"kept": {"one", "Void"}, "a.link": {"one", "Void"}, "b.link": {"one", "Void"}}),
        ("poke", {"kept": {"b"}}),
        ("narrow", {"kept": {"a.link", "Void"}}),
        ("register", {"{TRAY}.anchor.link": {"b"}}),
    ],
)
def test_the_changes_in_any_heap_cover_sharing_heirs_and_onces(routine, expected):
    assert changes(routine, any_heap=True) == expected


@pytest.mark.parametrize(
    ("routine", "expected"),
    [
        ("keep", {"kept": {"b", "Void"}}),
        (
            "swap",
            {
                "kept": {"pair.low", "Void"},
                "pair.low": {"pair.high", "Void"},
                "pair.high": {"pair.low", "Void"},
            },
        ),
        ("restore", {}),
        ("fresh", {"one": {"new"}, "two": {"Void"}}),
        ("register", {}),
        ("cut_all", {"kept": {"one.link*", "Void"}, "one.link.link*": {"Void"}}),
    ],
)
def test_the_changes_name_each_field_by_its_path_at_the_start(routine, expected):
    assert changes(routine) == expected


def test_a_changed_value_is_listed_apart():
    assert of_eiffel(CLASSES, routine="TRAY.fresh", changes=True).changed_values == ("count",)


def test_a_boolean_attribute_keeps_its_value_and_an_expanded_one_is_never_void():
    assert ask(
        "flagged", {"two ~ one": "no", "two ~ kept": "yes", "spot ~ spot": "yes"}, engine="fixpoint"
    ).exact


def test_an_agent_of_the_starting_heap_is_an_assumption():
    assert any("agent" in note for note in ask("visit", {"kept ~ one": "yes"}).notes)


def test_a_class_stands_for_each_of_its_routines():
    result = of_eiffel(CLASSES, routine="clasp", changes=True)
    found = {each.routine: [change.field for change in each.changes] for each in result.routines}
    assert found == {"CLASP.greet": ["tray.kept"], "CLASP.tie": ["hook"], "CLASP.touch": ["tray.kept"]}


def test_in_any_heap_current_may_be_of_an_heir_that_keeps_the_routine():
    def frame(routine):
        result = of_eiffel(CLASSES, routine=routine, any_heap=True, changes=True, engine="fixpoint")
        return [(change.field, change.becomes) for change in result.changes]

    assert frame("BEAD.greet") == [("tray.kept", ("Current",))]
    assert frame("BEAD.touch") == []


def test_an_item_of_the_starting_heap_may_be_a_container_of_another_derivation():
    text = """class SHELF feature
        rows: ARRAY [ARRAY [ANY]]; numbers: ARRAY [INTEGER]; found: detachable ANY
        pick do found := rows [1].twin.item (1); rows [1].make_from_array (rows [2]) end
    end"""
    result = of_eiffel(text, routine="SHELF.pick", changes=True)
    assert result.no_fixpoint is None and "found" in [change.field for change in result.changes]


def test_an_heir_that_narrows_an_argument_does_not_end_the_analysis():
    text = """
    class CELL_OF feature next: detachable CELL_OF; put (c: like Current) do next := c end end
    class TWO_WAY inherit CELL_OF redefine put end feature
        back: detachable TWO_WAY
        put (c: like Current) do Precursor (c); c.put_back (Current) end
        put_back (c: like Current) do back := c end
    end
    class ROW feature last: CELL_OF; extend do last.put (create {CELL_OF}) end end"""
    result = of_eiffel(text, routine="ROW.extend", any_heap=True)
    assert [change.field for change in result.changes] == ["last.next"]
    assert any("catcall" in note for note in result.notes)


BOX = "class BOX [G] feature item: G; put (x: G) do item := x end end\n"


@pytest.mark.parametrize("arguments", ["i: BOX [INTEGER]; r: BOX [ANY]", "r: BOX [ANY]; i: BOX [INTEGER]"])
def test_one_field_may_hold_a_value_in_one_derivation_and_a_reference_in_another(arguments):
    text = BOX + f"class T feature f ({arguments}; n: T; k: INTEGER) do i.put (k); r.put (n) end end"
    result = of_eiffel(text, routine="T.f", changes=True)
    assert result.exact and result.relation == (("n", "r.item"),)
    assert [(change.field, change.becomes) for change in result.changes] == [("r.item", ("n",))]
    assert result.changed_values == ("i.item",)


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        ("BOX [A]", "BOX [B]", "maybe"),
        ("BOX [BOX [A]]", "BOX [BOX [B]]", "maybe"),
        ("TUPLE [A]", "TUPLE [B, T]", "maybe"),
        ("TUPLE [ANY, A]", "TUPLE [T, ANY]", "maybe"),
        ("BOX [A]", "BOX [T]", "no"),
    ],
)
def test_two_derivations_may_be_one_object_if_a_third_conforms_to_both(left, right, expected):
    heirs = "class A end\nclass B end\nclass C inherit A B end\n"
    text = BOX + heirs + f"class T feature f (a: {left}; b: {right}) do end end"
    result = of_eiffel(text, ["a ~ b"], routine="T.f", any_heap=True, engine="fixpoint")
    assert answers(result) == {"a ~ b": expected}


@pytest.mark.parametrize(
    ("more", "expected"), [("", ["x"]), ("-- Nothing is detachable.", ["x"]), ("z: detachable T", [])]
)
def test_neither_a_comment_nor_an_object_test_makes_a_class_void_safe(more, expected):
    text = f"class T feature x, y: T; f (a: T) do if not attached a then x := y end end {more}\nend"
    result = of_eiffel(text, routine="T.f", any_heap=True, changes=True)
    assert [change.field for change in result.changes] == expected


@pytest.mark.parametrize("container", ["LIST", "STACK", "QUEUE", "SET"])
def test_in_any_heap_a_deferred_container_may_be_an_effective_one(container):
    text = f"class T feature items: {container} [T]; f do items.extend (Current) end end"
    result = of_eiffel(text, routine="T.f", any_heap=True, changes=True)
    assert "items[]" in result.changed_values


def test_the_length_of_a_tuple_in_any_heap_is_an_assumption():
    text = "class T feature x: T; f (a: TUPLE) do if a.count > 0 then x := Current end end end"
    result = of_eiffel(text, routine="T.f", any_heap=True, changes=True)
    assert any("no more items" in note for note in result.notes)
