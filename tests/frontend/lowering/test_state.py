"""Once routines, self-initializing attributes and expanded types, run by the interpreter."""

import pytest

from support.programs import shown


@pytest.mark.parametrize(
    ("key", "expected"), [("", "1 1 1 3"), ('("OBJECT")', "1 1 2 3"), ('("PROCESS")', "1 1 1 1")]
)
def test_the_scopes_of_once(key, expected):
    classes = f"""
        class BASE [G] feature first (n: INTEGER): INTEGER once {key} Result := n end end
        class HEIR inherit BASE [STRING] end
    """
    body = """
        create a; create b; create c
        show (a.first (1)); show (a.first (5)); show (b.first (2)); separate c as s do show (s.first (3)) end
    """
    assert shown(body, "", "a: BASE [INTEGER]; b: HEIR; c: separate HEIR", classes) == expected


def test_a_recursive_once_sees_its_result_so_far():
    features = "f: INTEGER once Result := 1; Result := f + 10 end g once show (0) end"
    assert shown("show (f); show (f); g; g", features) == "11 11 0"


def test_self_initializing_attributes():
    features = """
        name: STRING attribute show ("made"); Result := "n" end
        other: STRING attribute Result := "never" end
        maybe: detachable STRING attribute Result := "never" end
    """
    body = 'show (name); show (Current.name); other := "set"; show (other); show (maybe)'
    assert shown(body, features) == "made n n set Void"


PAIR = """
    expanded class PAIR inherit ANY redefine default_create end feature
        x: INTEGER
        default_create do x := 1 end
        set (n: INTEGER) do x := n end
    end
    expanded class OUTER feature inner: PAIR end
    class KEEPER feature
        pair: PAIR
        keep (p: PAIR) do p.set (p.x + 1); pair := p end
    end
"""


def test_expanded_objects_exist_by_default_and_are_copied():
    body = """
        show (a.x); a.set (2); b := a; show (a = b); b.set (3); show (a.x); show (a = b)
        create k; show (k.pair.x); k.keep (a); show (a.x); k.pair.set (7); show (k.pair.x)
        o.inner.set (4); p := o; o.inner.set (5); show (p.inner.x)
    """
    assert shown(body, "", "a, b: PAIR; k: KEEPER; o, p: OUTER", PAIR) == "1 True 2 False 1 2 7 4"


def test_expanded_objects_in_references_and_containers():
    body = """
        a.set (2); any := a; a.set (3); if attached {PAIR} any as p then show (p.x) end; show (any = a)
        create list.make (1); list.extend (a); a.set (4); show (list.first.x); b.set (3); show (list.has (b))
    """
    assert shown(body, "", "a, b: PAIR; any: ANY; list: ARRAYED_LIST [PAIR]", PAIR) == "2 False 3 True"


def test_expanded_objects_cross_regions_by_value():
    body = """
        create k; a.set (5); separate k as s do s.keep (a); a.set (0); a := s.pair; show (s.pair.x) end
        show (a.x)
    """
    assert shown(body, "", "a: PAIR; k: separate KEEPER", PAIR) == "6 6"


def test_attachment_calls_a_redefined_copy():
    classes = """
        expanded class COUNTED inherit ANY redefine copy end feature
            copies: INTEGER
            copy (other: like Current) do copies := other.copies + same_type (other).to_integer end
        end
    """
    assert shown("b := a; a := b; show (a.copies)", "", "a, b: COUNTED", classes) == "2"


def test_twin_calls_copy_on_a_blank_object():
    classes = """
        class BAG inherit ANY redefine copy end create make feature
            name, note_: detachable STRING
            make do name := "n"; note_ := "x" end
            copy (other: like Current) do name := other.name end
        invariant
            name /= Void
        end
    """
    body = "create a.make; b := a.twin; show (b.name); show (b.note_)"
    assert shown(body, "", "a, b: BAG", classes, contracts=True) == "n Void"


def test_a_once_class_has_one_object_for_each_creation_procedure():
    classes = "once class SIDE create up, down feature n: INTEGER up once n := 1 end down once n := 2 end end"
    body = """
        create s.down; show (s = {SIDE}.down); show (s = create {SIDE}.up)
        inspect s when {SIDE}.up then show (0) when {SIDE}.down then show (s.n) end
    """
    assert shown(body, "", "s: SIDE", classes) == "True False 2"


def test_a_basic_value_is_boxed_in_the_region_that_receives_it():
    classes = "class LOG feature size: INTEGER add (a: separate ANY) do size := a.out.count end end"
    body = "create log; separate log as s do s.add (123); show (s.size) end"
    assert shown(body, "", "log: separate LOG", classes) == "3"


def test_an_expanded_object_is_copied_also_when_a_reference_to_it_is_attached():
    classes = """
        class COUNTER feature n: INTEGER up do n := n + 1 end end
        expanded class OWN_COUNTER inherit COUNTER end
    """
    body = "p := e; q := p; p.up; bump (p); show (p.n); show (q.n); create p; q := p; bump (p); show (q.n)"
    assert shown(body, "bump (c: COUNTER) do c.up end", "e: OWN_COUNTER; p, q: COUNTER", classes) == "1 0 1"
