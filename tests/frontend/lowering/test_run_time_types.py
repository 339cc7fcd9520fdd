"""The types that objects have at run time: marks, anchors and types of types."""

import pytest

from support.programs import application, shown, unmodelled
from support.remarks import notes, run_project

MARKED = """
    create {ARRAYED_LIST [detachable STRING]} loose.make (1); create {ARRAYED_LIST [STRING]} firm.make (1)
    print ((attached {LIST [STRING]} loose).out + " " + (attached {LIST [detachable STRING]} firm).out + " ")
    print (loose.same_type (firm).out + " " + firm.generating_type.name + " " + ({STRING}).has_default.out)
"""


@pytest.mark.parametrize(
    ("option", "printed"),
    [
        ('void_safety="all"', "False True False ARRAYED_LIST [!STRING_8] False"),
        ('void_safety="all" is_attached_by_default="false"', "True True True ARRAYED_LIST [STRING_8] True"),
        ('void_safety="none"', "True True True ARRAYED_LIST [STRING_8] True"),
    ],
)
def test_the_ecf_says_whether_attachment_marks_count(option, printed):
    assert run_project(application(MARKED, locals="loose, firm: ANY"), f"<option {option}/>") == printed


def test_without_an_ecf_marks_count_but_are_not_printed():
    assert shown(MARKED, locals="loose, firm: ANY") == "False True False ARRAYED_LIST [STRING_8] True"


def test_an_item_of_a_manifest_tuple_that_is_not_void_counts_as_attached():
    body = 's := "a"; show (attached {TUPLE [STRING]} [s]); show (attached {TUPLE [STRING]} [Void])'
    assert shown(body, locals="s: detachable STRING") == "True False"


TALLY = """
class TALLY feature
count: INTEGER
bump do count := count + 1 end
itself: TALLY do Result := Current end
end
"""


def test_the_expanded_mark_makes_a_type_whose_objects_are_copied():
    body = """
        a.bump; b := a; b.bump; a.itself.bump; inner.bump
        show (a.count); show (b.count); show (inner.count); show (a.generating_type)
    """
    assert shown(body, "inner: expanded TALLY", "a, b: expanded TALLY", TALLY) == "1 2 1 expanded TALLY"


def test_a_reference_is_not_taken_for_an_expanded_object():
    assert "expanded TALLY" in unmodelled("create r; e := r", "", "r: TALLY; e: expanded TALLY", TALLY)


ANIMALS = """
class ANIMAL create make feature name: STRING make (n: INTEGER) do name := "animal" + n.out end end
class PUPPY inherit ANIMAL rename make as wake redefine wake end create wake
feature wake (n: INTEGER) do name := "puppy" + n.out end end
"""


def test_a_creation_like_an_argument_follows_its_object():
    features = """
        young (parent: detachable ANIMAL): like parent do create Result.make (2) end
        litter (parent: ANIMAL): ANY local one: like parent; many: CELL [like one]
        do create many.put (parent); Result := many.generating_type end
    """
    body = """
        create p.wake (1); show (young (p).name); show (young (create {ANIMAL}.make (1)).name)
        show (young (Void).name); show (litter (p))
    """
    assert shown(body, features, "p: PUPPY", ANIMALS) == "puppy2 animal2 animal2 CELL [PUPPY]"


def test_types_that_anchored_creations_make_do_not_multiply():
    feature = "nest (a: ANY): ANY do create {CELL [like a]} Result.put (a) end"
    assert shown('show (nest ("a").generating_type)', feature) == "CELL [STRING_8]"
    assert "`like a`" in unmodelled('show_it (nest (nest ("a")))', f"{feature} show_it (a: ANY) do end")


@pytest.mark.parametrize(("made", "count"), [("{PUPPY}.wake", 1), ("{ANIMAL}.make", 0)])
def test_another_use_of_such_an_anchor_is_noted_where_it_matters(made, count):
    feature = "probe (a: ANIMAL) do print (attached {like a} Current) end"
    found = notes(f"probe (create {made} (1))", feature, classes=ANIMALS)
    assert ["`like a` is taken as ANIMAL" in note for note in found] == [True] * count


def test_the_type_of_a_type():
    assert shown("show (({INTEGER}).generating_type)") == "TYPE [INTEGER_32]"
    assert "type of a type" in unmodelled("print (({INTEGER}).generating_type.generating_type)")


def test_a_typed_pointer_is_a_pointer():
    assert shown("show (p.generator); show (p + 255)", locals="p: TYPED_POINTER [ANY]") == "POINTER 0xFF"


def test_copying_an_expanded_object_does_not_run_its_creation_procedure():
    classes = """
        class LOUD inherit ANY redefine default_create end
        feature default_create do print ("made ") end end
    """
    assert shown("create {expanded LOUD} x; x := x.twin", locals="x: LOUD", classes=classes) == "made"
