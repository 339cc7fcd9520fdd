"""What crosses from one region to another."""

import pytest

from support.checking import verdicts
from support.programs import application, load_text, shown

NAMED = """
class NAMED create make feature
name: STRING
make do name := "ann" end
end
"""


@pytest.mark.parametrize(("wanted", "verdict"), [(2, "safe"), (3, "stall")])
def test_a_wait_condition_may_iterate_over_its_argument(wanted, verdict):
    body = "create q.make; separate q as x do x.extend (1); x.extend (2) end; await (q)"
    feature = f"await (q: separate LIST [INTEGER]) require across q as c some c.item = {wanted} end do end"
    program = load_text(application(body, feature, "q: separate LINKED_LIST [INTEGER]"))
    assert verdicts(program) == (verdict, verdict)


def test_built_in_routines_read_strings_of_either_region():
    body = """
        create far.make
        separate far as x do io.put_string ("it is " + x.name + " "); show (x.name.same_string ("ann")) end
    """
    assert shown(body, locals="far: separate NAMED", classes=NAMED) == "it is ann True"


def test_a_reference_may_be_passed_for_a_formal_generic_parameter():
    classes = "class EVENT [D -> TUPLE] feature publish (data: D) do print (data.count) end end"
    body = "create far; separate far as x do x.publish ([1, 2]) end"
    assert shown(body, locals="far: separate EVENT [TUPLE]", classes=classes) == "2"


def test_a_choice_among_controlled_targets_is_controlled():
    body = """
        create a.make; create b.make
        separate a as x, b as y do show ((if x = y then x else y end).name.count) end
    """
    assert shown(body, locals="a, b: separate NAMED", classes=NAMED) == "3"


def test_a_passive_creation_of_what_is_not_separate_is_an_ordinary_one():
    assert shown("create <NONE> near.make; show (near.name)", locals="near: NAMED", classes=NAMED) == "ann"


def test_a_basic_value_from_another_region_is_not_separate():
    body = "create far.put (2); separate far as x do show (attached {ANY} x.item) end"
    assert shown(body, locals="far: separate CELL [ANY]") == "True"


def test_like_current_is_separate_on_a_separate_target():
    classes = """
        class BEAD feature
        weight: INTEGER
        beats (other: like Current): BOOLEAN do Result := weight >= other.weight end
        end
    """
    body = "create a; create b; separate a as x, b as y do show (x.beats (x)); show (x.beats (y)) end"
    assert shown(body, locals="a, b: separate BEAD", classes=classes) == "True True"
