"""What code with no source may call back, and what a verdict then says that it rests on."""

import pytest

import scoopcheck
from support.command import write_root
from support.projects import write_files

RESERVE = "local it: separate ANY do create it; separate it as held do end end"
GIVE = 'give (a: ANY) external "C" end '
CLASSES = {
    "runner.e": f"class RUNNER inherit JOB redefine run end feature run {RESERVE} end",
    "volunteer.e": f"class VOLUNTEER inherit RUNNER feature {GIVE} enlist do give (Current) end end",
    "job.e": "class JOB feature run do end end",
    "server.e": f"class SERVER inherit WEB_SERVICE feature respond {RESERVE} end",
    "app.e": f"class APP inherit SHARED_LOGGER; WEB_SERVICE feature respond {RESERVE} end",
    "forks.e": "class FORKS inherit ARRAYED_LIST [separate JOB] create make end",
    "pair.e": "expanded class PAIR feature n: INTEGER end",
}


def checked(folder, body, locals_="", features="", files=None, **keywords):
    write_root(folder, body, locals_, GIVE + features)
    write_files(folder, CLASSES | (files or {}))
    return scoopcheck.check(folder, runtime="qoq", **keywords).results[0]


def with_handler(folder, features, stubs=None):
    files = {"handler.e": f"class HANDLER feature {GIVE} busy: BOOLEAN {features} end"} | (stubs or {})
    return checked(folder, "give (create {HANDLER})", files=files, stubs=[folder / "stubs"] if stubs else [])


@pytest.mark.parametrize(
    ("body", "verdict"),
    [
        ("create actions; actions.extend (agent visit); give (actions)", "unknown"),
        ("create actions; actions.extend (agent rest); give (actions)", "safe"),
        ("give (create {FORKS}.make (1))", "unknown"),
    ],
)
def test_the_items_of_a_container_are_handed_over_with_it(tmp_path, body, verdict):
    features = f"visit {RESERVE} rest do end"
    assert checked(tmp_path, body, "actions: ACTION_SEQUENCE [TUPLE]", features).verdict == verdict


@pytest.mark.parametrize(
    ("features", "verdict"),
    [
        ("on_event do give (create {RUNNER}) end", "unknown"),
        ("on_event local s: SERVER do create s; s.launch end", "unknown"),
        ("on_event local m: MUTEX do create m.make; if busy then m.lock end end", "unknown"),
        ("on_event do if busy then io.frobnicate end end", "unknown"),
        ("on_event once io.frobnicate end", "unknown"),
        ("job: JOB fire do job.run end arm do create {RUNNER} job end", "unknown"),
        ("on_event do (create {VOLUNTEER}).enlist end", "unknown"),
        ("tag: ANY arm do create {RUNNER} tag end", "unknown"),
        ("job: JOB fire do job.run end arm do create job end", "safe"),
        (
            'on_event local db: DATABASE do create db; if busy then db.put ("a" + busy.out, db.id) end end',
            "safe",
        ),
        ("on_event local a: ARRAY [INTEGER] do a := <<1>>; if busy then print (a.twin ~ a) end end", "safe"),
    ],
)
def test_all_that_a_callback_does_counts(tmp_path, features, verdict):
    assert with_handler(tmp_path, features).verdict == verdict


def test_a_stub_that_only_a_callback_reaches_is_listed(tmp_path):
    stubs = {"stubs/quiet.e": "class RUNNER feature run do end end"}
    result = with_handler(tmp_path, "on_event do (create {RUNNER}).run end", stubs)
    assert result.verdict == "safe"
    assert "stands in for RUNNER.run" in " ".join(result.assumptions)


@pytest.mark.parametrize(
    ("harmless", "verdict"),
    [
        (["SHARED_LOGGER"], "unknown"),
        (["SHARED_LOGGER", "WEB_SERVICE"], "safe"),
        (["WEB_SERVICE.launch"], "safe"),
        (["APP.launch"], "safe"),
    ],
)
def test_any_absent_ancestor_may_have_an_inherited_feature(tmp_path, harmless, verdict):
    assert checked(tmp_path, "create a; a.launch", "a: APP", harmless=harmless).verdict == verdict


@pytest.mark.parametrize(
    ("stub", "verdict"),
    [
        ("do if p /= default_pointer then print (1) end end", "safe"),
        ("do c_install (p) end", "unknown"),
        ('external "C" end', "unknown"),
    ],
)
def test_a_stub_that_passes_an_address_on_hands_it_over(tmp_path, stub, verdict):
    features = (
        f'install (p: POINTER) external "C" end c_install (p: POINTER) external "C" end visit {RESERVE}'
    )
    files = {"stubs/application.e": f"class APPLICATION feature install (p: POINTER) {stub} end"}
    result = checked(tmp_path, "install ($visit)", "", features, files, stubs=[tmp_path / "stubs"])
    assert result.verdict == verdict


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("create a.make_filled (0, 1); p := a.base_address; p.memory_set (1, 1)", "a later write"),
        ("p := $x", "attributes of a PAIR"),
        ("create f; f.server.launch (Current)", "what FACTORY returns is harmless too"),
        ("io.read_character", "the rest of a line"),
    ],
)
def test_what_is_left_out_is_listed(tmp_path, body, words):
    locals_ = "a: SPECIAL [NATURAL_8]; p: POINTER; x: PAIR; f: FACTORY"
    result = checked(tmp_path, body, locals_, harmless="FACTORY", stdin=tmp_path / "job.e")
    assert words in " ".join(result.assumptions)


@pytest.mark.parametrize(
    "features",
    [
        "new_job: JOB do create {RUNNER} Result end",
        'on_event local r: RUNNER do create r; keep ($r) end keep (p: POINTER) external "C" end',
    ],
)
def test_an_object_that_a_callback_returns_or_gives_the_address_of_is_handed_over(tmp_path, features):
    assert with_handler(tmp_path, features).verdict == "unknown"


@pytest.mark.parametrize(
    ("site", "verdict"),
    [
        ("inherit FRAMEWORK [SERVER]", "unknown"),
        ("inherit FRAMEWORK feature handler: SERVER do create Result end", "unknown"),
        ("inherit FRAMEWORK [RUNNER] feature job: RUNNER", "safe"),
        ("inherit FRAMEWORK redefine launch end feature launch do port := 80; Precursor end", "safe"),
        ("inherit SERVER redefine launch end feature launch do Precursor end", "unknown"),
        ("inherit FRAMEWORK feature launch do listener := create {RUNNER} end", "unknown"),
    ],
)
def test_an_absent_ancestor_may_call_the_heirs_that_it_can_get_at(tmp_path, site, verdict):
    files = {"site.e": f"class SITE {site} end"}
    assert checked(tmp_path, "create s; s.launch", "s: SITE", files=files).verdict == verdict


@pytest.mark.parametrize(("more", "verdict"), [("", "safe"), ("pages.extend (s)", "unknown")])
def test_an_heir_of_an_absent_class_is_held_only_where_it_is_put(tmp_path, more, verdict):
    body = f"create s; create pages.make (1); {more}; give (pages)"
    assert checked(tmp_path, body, "s: SERVER; pages: ARRAYED_LIST [PAGE]").verdict == verdict


@pytest.mark.parametrize(
    ("type_", "rare"),
    [
        ("LIST [STRING]", 'x.count = 2 and then x.last ~ "b"'),
        ("ARRAY [INTEGER]", "x.count > 0 and then x [1] = 7"),
        ("HASH_TABLE [INTEGER, INTEGER]", "x [3] = 7"),
        ("PATH", "x.is_empty"),
    ],
)
def test_a_built_in_object_with_no_source_may_be_in_any_state(tmp_path, type_, rare):
    body = f"create db; x := db.fetch; if {rare} then n := 1 // n end"
    assert checked(tmp_path, body, f"db: DATABASE; x: {type_}; n: INTEGER").verdict == "failure"


def test_an_object_with_no_source_may_be_of_any_type_with_none(tmp_path):
    body = "create v; if attached {JSON_ARRAY} v as a and then a.count > 0 then n := 1 // n end"
    assert checked(tmp_path, body, "v: JSON_VALUE; n: INTEGER").verdict == "failure"


def test_every_obstacle_names_a_routine_that_a_stub_could_replace(tmp_path):
    body = "create db; create m.make; m.lock; job := db.job"
    result = checked(tmp_path, body, "db: DATABASE; m: MUTEX; job: JOB")
    assert [reason.remedy.feature for reason in result.reasons] == ["MUTEX.lock", "APPLICATION.make"]


@pytest.mark.parametrize(("passed", "verdict"), [("create {JOB}", "safe"), ("create {RUNNER}", "unknown")])
def test_an_agent_with_no_source_is_handed_its_operands(tmp_path, passed, verdict):
    body = f"create log; p := agent log.write; p.call ([{passed}])"
    assert checked(tmp_path, body, "log: LOGGER; p: PROCEDURE [JOB]").verdict == verdict


def test_a_call_with_no_source_is_not_taken_for_one_on_an_heir_that_is_never_its_target(tmp_path):
    files = {"handler.e": "class HANDLER feature on_event local db: DATABASE do create db; db.open end end"}
    assert checked(tmp_path, "create s; give (create {HANDLER})", "s: SERVER", files=files).verdict == "safe"
