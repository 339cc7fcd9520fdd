"""Classes and routines that have no source."""

import pytest

from scoopcheck.frontend import core, traversal
from support.checking import results, sequential, verdicts
from support.programs import application, load_text, run_text, unmodelled


def emitted(kind, *parts):
    program = load_text(application(*parts))
    blocks = (routine.body for routine in program.routines.values())
    return [found for block in blocks for found in traversal.instructions(block) if isinstance(found, kind)]


def test_a_call_is_assumed_and_its_result_takes_the_type_of_its_context():
    body = """
        create db.open ("x"); n := db.rows.count; if db.is_ready and db.size > 2.5 then s := db.name end
        print (db.id)
    """
    parts = (body, "", "db: DATABASE; n: NATURAL_8; s: STRING")
    texts = [assumption.text for assumption in emitted(core.Assumption, *parts)]
    assumed = [text.partition(" ")[0] for text in texts if "has no source" in text]
    assert assumed[:3] == ["DATABASE.open", "DATABASE.rows", "{DATABASE}.rows.count"]
    inputs = [(found.target.sort.value, found.high) for found in emitted(core.Input, *parts)]
    assert inputs[:4] == [("int", 255), ("bool", None), ("real", None), ("text", None)]
    assert run_text(application(*parts))[0].ending == "ended"


def test_a_detachable_result_may_be_void():
    inputs = emitted(core.Input, "s := {SETTINGS}.title", "", "s: detachable STRING")
    assert [found.target.sort for found in inputs[:2]] == [core.Sort.TEXT, core.Sort.BOOL]


FAIL = "check False then end"
NOT_VOID = "is not Void, unless"


@pytest.mark.parametrize(
    "body",
    [
        f"s := {{SETTINGS}}.title; if s = Void then {FAIL} end",
        f"a := {{SETTINGS}}.title; if not attached a then {FAIL} end",
        f"s := title; if Void = s then {FAIL} end",
        f"if title = Void then {FAIL} end",
    ],
)
def test_a_result_that_the_class_tests_may_be_void(body):
    assert sequential(body, 'title: STRING external "C" end', "s: STRING; a: ANY").verdict == "failure"


@pytest.mark.parametrize(
    ("body", "is_listed"),
    [
        ("s := {SETTINGS}.title; n := s.count", True),
        ("n := {SETTINGS}.title.count", True),
        ("n := title.count", True),
        ("n := {SETTINGS}.size", False),
        ("if attached {STRING} {SETTINGS}.title as t then n := t.count end", False),
    ],
)
def test_that_any_other_result_is_not_void_is_listed(body, is_listed):
    result = sequential(body, 'title: STRING external "C" end', "s: STRING; n: INTEGER")
    assert (result.verdict, NOT_VOID in " ".join(result.assumptions)) == ("safe", is_listed)


@pytest.mark.parametrize(
    ("body", "verdict"),
    [
        (f'db.put (s); t := db.item; t.append ("!"); if s.count = 2 then {FAIL} end', "failure"),
        (f"db.put (c); db.put (s); a := db.item; if a = c then {FAIL} end", "failure"),
        (f"if same (s) = s then {FAIL} end", "failure"),
        (f"t := db.item; db.put (s); if t = s then {FAIL} end", "safe"),
        ("db.put (c); t := db.item; t.wipe_out", "safe"),
    ],
)
def test_a_result_may_be_an_object_that_was_given_before(body, verdict):
    features = 'same (it: STRING): STRING external "C" end'
    locals_ = "db: DATABASE; s, t: STRING; c: CELL; a: ANY"
    assert sequential(f'create db; create c; s := "s"; {body}', features, locals_).verdict == verdict


@pytest.mark.parametrize("given", ["mine", "row"])
def test_a_result_of_a_class_with_no_source_may_be_an_heir_that_was_given_before(given):
    heir = "class MINE inherit ROW redefine bump end feature n: INTEGER bump do n := 1 end end"
    body = f"create db; create mine; row := mine; db.put ({given}); row := db.item; row.bump"
    text = application(body, "", "db: DATABASE; mine: MINE; row: ROW", heir)
    [reason] = results(load_text(text))[0].reasons
    assert "may call MINE.bump" in reason.text


def test_that_only_the_items_of_a_container_vary_is_listed():
    result = sequential("a := {SETTINGS}.sizes; print (1 // a.lower)", "", "a: ARRAY [INTEGER]")
    assert any("an ARRAY starts at 1" in each for each in result.assumptions)


RESERVING = (
    "use (it: separate ANY) do end visit local it: separate ANY do create it; use (it) end quiet do end"
)


@pytest.mark.parametrize(
    "argument", ["agent visit", "far", "Current", "<<far>>", "[Current]", "$visit", "$Current"]
)
def test_an_argument_that_could_call_back_is_not_modelled(argument):
    reason = unmodelled(f"create db; db.register ({argument})", RESERVING, "db: DATABASE; far: separate ANY")
    assert "could reserve" in reason


def test_an_agent_that_never_reserves_may_be_handed_over():
    result = sequential("create db; db.register (agent quiet)", RESERVING, "db: DATABASE")
    assert result.verdict == "safe"
    assert "DATABASE.register is taken not to call the agent" in " ".join(result.assumptions)


def test_an_agent_that_locks_a_mutex_may_not():
    feature = "guard local m: MUTEX do create m.make; m.lock end"
    assert "agent" in unmodelled("create db; db.register (agent guard)", feature, "db: DATABASE")


@pytest.mark.parametrize(
    ("body", "verdict"),
    [
        ("fill ($n); if n = 7 then {} end", "failure"),
        ("fill ($size); if size = 7 then {} end", "failure"),
        ("fill ($n); if size = 7 then {} end", "safe"),
        ("if $n = default_pointer then {} end", "safe"),
        ("s := \"ab\"; a := s.to_c; fill ($a); if s [1] = 'x' then {} end", "failure"),
        ("s := \"ab\"; fill (s.area.base_address); if s [1] = 'x' then {} end", "failure"),
    ],
)
def test_any_value_may_be_written_at_an_address(body, verdict):
    features = 'size: INTEGER fill (p: POINTER) external "C" end'
    assert sequential(body.format(FAIL), features, "n: INTEGER; s: STRING; a: ANY").verdict == verdict


HANDED = """
class RECORD feature tag: detachable ANY set_tag (it: ANY) do tag := it end end
class CLERK inherit HANDLER feature handle local helper: HELPER do create helper; helper.use (Void) end end
class IDLER inherit HANDLER feature handle local helper: HELPER do create helper end end
class HELPER feature use (far: detachable separate RECORD) do end end
"""


def test_an_object_that_cannot_lead_to_a_reservation_may_be_handed_over():
    body = 'create db; create r; r.set_tag ("x"); db.store (r); a := r; db.store (a); db.store (<<r>>)'
    body += "; db.store (create {IDLER})"
    assert run_text(application(body, "", "db: DATABASE; r: RECORD; a: ANY", HANDED))[0].ending == "ended"


@pytest.mark.parametrize(
    "body", ["create {CLERK} h; db.store (h)", "create r; r.set_tag (agent visit); db.store (r)"]
)
def test_what_an_argument_is_and_holds_counts_rather_than_its_declared_type(body):
    assert "could reserve" in unmodelled(
        f"create db; {body}", RESERVING, "db: DATABASE; h: HANDLER; r: RECORD", HANDED
    )


@pytest.mark.parametrize(
    ("index", "verdict"), [("below (3) + 1", "safe"), ("below (3)", "failure"), ("below (4) + 1", "failure")]
)
def test_an_external_result_keeps_the_bounds_of_its_postcondition(index, verdict):
    feature = 'below (m: INTEGER): INTEGER external "C" ensure 0 <= Result and Result < m end'
    assert sequential(f"print ((<<1, 2, 3>>) [{index}])", feature).verdict == verdict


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
    assert run_text(application("launch", "execute do end", "", "", "WORKER_BASE"))[0].ending == "ended"
    step = "step local it: separate ANY do create it; separate it as held do end end"
    assert "APPLICATION.step" in unmodelled("step; launch", step, inherit="WORKER_BASE")


def test_redefining_ones_own_routine_gives_an_absent_ancestor_nothing_to_call():
    classes = "class BASE inherit CHECKSUMS feature step do end end"
    text = application("step; reset", "step do Precursor end", "", classes, "BASE redefine step end")
    assert run_text(text)[0].ending == "ended"


def test_external_routines():
    features = 'ticks (n: INTEGER): INTEGER external "C" end spawn (p: PROCEDURE) external "C" end'
    [assumption] = emitted(core.Assumption, "io.put_integer (ticks (1))", features)
    assert assumption.text.startswith("APPLICATION.ticks has no source")
    assert "agent" in unmodelled("spawn (agent visit)", f"{features} {RESERVING}")


@pytest.mark.parametrize("target", ["io", '("s")', "(3)"])
def test_a_query_that_a_built_in_class_lacks_gives_any_value(target):
    assert sequential(f"if {target}.frobnication = 3 then {FAIL} end").verdict == "failure"
    result = sequential(f"n := {target}.frobnication", "", "n: INTEGER")
    assert (result.verdict, "frobnication has no source" in " ".join(result.assumptions)) == ("safe", True)


def test_a_lacking_query_that_could_reserve_is_not_modelled():
    assert "could reserve" in unmodelled("print ((agent visit).frobnication)", RESERVING)


def test_a_command_that_a_built_in_class_lacks_matters_only_if_reached():
    assert "frobnicate" in unmodelled("io.frobnicate")
    assert run_text(application("if False then io.frobnicate end"))[0].ending == "ended"


@pytest.mark.parametrize("name", ["TIMER", "STOCK", "DATA"])
def test_a_word_that_is_near_a_short_built_in_name_is_no_slip(name):
    assert run_text(application("create it; it.go", "", f"it: {name}"))[0].ending == "ended"


def test_a_result_that_only_an_anchored_creation_reaches_may_be_an_object_given_before():
    classes = """
        class PROBE create make feature
        make (s: detachable STRING) local t: STRING do
            t := {STORE}.item; if s = t then check False then end end
        end
        end
    """
    body = 's := "s"; {STORE}.put (s); probe (Void, s)'
    feature = "probe (a: detachable PROBE; s: STRING) local p: like a do create p.make (s) end"
    program = load_text(application(body, feature, "s: STRING", classes))
    assert verdicts(program)[0] == "failure"
