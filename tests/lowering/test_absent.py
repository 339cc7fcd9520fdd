"""Classes and routines that have no source."""

import pytest

from scoopcheck.frontend import core
from support.programs import application, load_text, run_text, unmodelled


def emitted(kind, *parts):
    program = load_text(application(*parts))
    blocks = (routine.body for routine in program.routines.values())
    return [found for block in blocks for found in core.instructions(block) if isinstance(found, kind)]


def test_a_call_is_assumed_and_its_result_takes_the_type_of_its_context():
    body = """
        create db.open ("x"); n := db.rows.count; if db.is_ready and db.size > 2.5 then s := db.name end
        print (db.id)
    """
    parts = (body, "", "db: DATABASE; n: NATURAL_8; s: STRING")
    assumed = [assumption.text.partition(" ")[0] for assumption in emitted(core.Assumption, *parts)]
    assert assumed[:3] == ["DATABASE.open", "DATABASE.rows", "{DATABASE}.rows.count"]
    inputs = [(found.target.sort.value, found.high) for found in emitted(core.Input, *parts)]
    assert inputs[:4] == [("int", 255), ("bool", None), ("real", None), ("text", None)]
    assert run_text(application(*parts))[0].ending == "ended"


def test_a_detachable_result_may_be_void():
    inputs = emitted(core.Input, "s := {SETTINGS}.title", "", "s: detachable STRING")
    assert [found.target.sort for found in inputs] == [core.Sort.TEXT, core.Sort.BOOL]


@pytest.mark.parametrize("argument", ["agent make", "far", "Current", "<<far>>", "[Current]"])
def test_an_argument_that_could_call_back_is_not_modelled(argument):
    reason = unmodelled(f"create db; db.register ({argument})", "", "db: DATABASE; far: separate ANY")
    assert "DATABASE.register" in reason


def test_a_result_of_the_users_class_is_not_modelled():
    assert "APPLICATION" in unmodelled("create db; other := db.owner", "", "db: DATABASE; other: APPLICATION")


def test_the_type_of_such_an_object_cannot_be_tested():
    assert "type" in unmodelled("create {DATABASE} a; print (attached {STRING} a)", "", "a: ANY")


def test_a_separate_one_is_reserved_like_any_other():
    text = application(
        "create db.open; separate db as d do d.store (1); n := d.size end",
        "",
        "db: separate DATABASE; n: INTEGER",
    )
    assert run_text(text)[0].ending == "ended"


def test_an_absent_parent_is_assumed_unless_it_may_call_its_heir():
    assert run_text(application("n := checksum (3)", "", "n: INTEGER", "", "CHECKSUMS"))[0].ending == "ended"
    assert "APPLICATION.execute" in unmodelled("launch", "execute do end", inherit="WORKER_BASE")
    assert "APPLICATION.step" in unmodelled(
        "step; launch", "step do end", inherit="WORKER_BASE redefine step end"
    )


def test_external_routines():
    features = 'ticks (n: INTEGER): INTEGER external "C" end spawn (p: PROCEDURE) external "C" end'
    [assumption] = emitted(core.Assumption, "print (ticks (1))", features)
    assert assumption.text.startswith("APPLICATION.ticks has no source")
    assert "agent" in unmodelled("spawn (agent make)", features)


def test_a_feature_that_a_built_in_class_lacks_matters_only_if_reached():
    assert "frobnicate" in unmodelled("io.frobnicate")
    assert run_text(application("if False then io.frobnicate end"))[0].ending == "ended"
