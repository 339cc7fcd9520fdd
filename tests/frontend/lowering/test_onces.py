"""Which calls share the result of a once routine, and what they see while it runs."""

import pytest

from scoopcheck.frontend import core, traversal
from support.checking import verdicts
from support.programs import application, load_text, shown, unmodelled


@pytest.mark.parametrize(
    ("note", "printed"),
    [
        ("note once_status: global", "ran"),
        ('indexing once_status: "global"', "ran"),
        ('is indexing Once_Status: "GLOBAL";', "ran"),
        ('note description: "x", 1; once_status: stable, global', "ran"),
        ("note once_status: thread", "ranran"),
        ("note scope: global", "ranran"),
    ],
)
def test_a_note_may_make_a_once_global(note, printed):
    shared = f'class SHARED feature start {note} once print ("ran") end end'
    body = "start; create far; separate far as x do x.start end"
    assert shown(body, locals="far: separate SHARED", classes=shared, inherit="SHARED") == printed


def settings(step):
    return f"""
        class SETTINGS feature
        limit: INTEGER local far: separate SETTINGS once ("PROCESS") Result := 10; {step} end
        doubled: INTEGER do Result := limit * 2 end
        end
    """


def test_a_running_process_once_that_another_region_calls_is_not_modelled():
    classes = settings("create far; separate far as x do Result := x.doubled end")
    assert "SETTINGS.limit from another region" in unmodelled("print (limit)", "", "", classes, "SETTINGS")
    program = load_text(application("print (limit)", "", "", classes, "SETTINGS"))
    assert verdicts(program) == ("unknown", "unknown")


def test_it_may_call_itself_in_its_region_and_be_called_from_another_later():
    body = "show (limit); create far; separate far as x do show (x.limit) end"
    parts = (body, "", "far: separate SETTINGS", settings("Result := doubled"), "SETTINGS")
    assert shown(*parts) == "20 20"


def test_one_that_cannot_call_itself_keeps_no_field_for_that():
    program = load_text(application("print (doubled)", "", "", settings(""), "SETTINGS"))
    [limit] = [routine for routine in program.routines.values() if routine.name == "limit"]
    assert not any(isinstance(each, core.Load | core.Store) for each in traversal.instructions(limit.body))


def test_a_non_conforming_heir_has_a_result_of_its_own_which_its_heirs_share():
    classes = """
        class DESK feature token: ANY once create Result end end
        class GUEST inherit {NONE} DESK end
        class CHILD inherit GUEST end
    """
    body = "create guest; create child; show (token = guest.token); show (child.token = guest.token)"
    assert shown(body, "", "guest: GUEST; child: CHILD", classes, "DESK") == "False True"


def test_result_is_attached_only_when_its_creation_procedure_has_returned():
    classes = """
        class REGISTRY create make feature
        was_first: BOOLEAN
        make do was_first := sole = Void end
        sole: REGISTRY once create Result.make end
        end
    """
    assert shown("show ({REGISTRY}.sole.was_first)", classes=classes) == "True"
