"""The options and capabilities of an ECF, as a program shows them."""

import io

import pytest

from scoopcheck.frontend.load import load
from scoopcheck.frontend.project.ecf_options import options_of
from scoopcheck.solver.interpreter.run import run
from scoopcheck.solver.results import Runtime
from support.projects import opened, refusal, write_files

HERE = '<cluster name="here" location="." recursive="true"/>'
ROOT = '<root class="MAIN" feature="make"/>'
CURSORS, ITEMS = (f'<option is_obsolete_iteration="{value}"/>' for value in ("true", "false"))


def ecf(version, *targets, attributes=""):
    namespace = version and f'xmlns="http://www.eiffel.com/developers/xml/configuration-1-{version}-0"'
    return f'<system {namespace} name="app" {attributes}>\n{"".join(targets)}</system>'


def target(*parts, name="app", attributes=""):
    return f'<target name="{name}" {attributes}>{"".join(parts)}</target>'


def main(body="", head="MAIN"):
    return f"class {head} create make feature make do {body} end end"


def project(folder, version, *parts, body="", files=None):
    given = {"app.ecf": ecf(version, target(ROOT, HERE, *parts)), "main.e": main(body)}
    return write_files(folder, given | (files or {}))


def ran(folder):
    out, errors = io.StringIO(), io.StringIO()
    outcome = run(load([folder]), Runtime.QOQ, 0, 100_000, io.StringIO(), out, errors)
    assert outcome.ending == "ended", outcome
    return out.getvalue(), errors.getvalue()


def options(opened_project, name):
    return options_of(opened_project.find(name).position.source)


@pytest.mark.parametrize(
    ("version", "option", "is_cursor"),
    [(5, "", True), (21, "", True), (22, "", False), (23, CURSORS, True), (23, ITEMS, False)],
)
def test_the_name_in_across_means_what_the_ecf_says(tmp_path, version, option, is_cursor):
    body = """
        across <<create {CELL [detachable ANY]}.put (Void)>> as c loop print (c.item /= Void) end
        across 1 |..| 1 as i loop print (not attached {INTEGER} i) end
        across <<"a">> as s loop print (not attached {STRING} s) end
        across <<"a">> is s loop print (s) end
    """
    out, errors = ran(project(tmp_path, version, option, body=body))
    assert (out, "across" in errors) == (str(is_cursor) * 3 + "a", False)


@pytest.mark.parametrize(
    ("option", "body", "meaning"),
    [
        (ITEMS, 'across <<"ab">> as c loop print (c.item.count) end', "cursor"),
        (CURSORS, 'across <<"ab">> as c loop print (c.count) end', "item"),
        (CURSORS, "across 2 |..| 2 as c loop io.put_integer (c) end", "item"),
    ],
)
def test_a_loop_that_is_valid_only_in_the_other_form_is_read_so_and_listed(tmp_path, option, body, meaning):
    out, errors = ran(project(tmp_path, 23, option, body=body))
    assert out == "2"
    assert f"`c` in the `across` at main.e:1 is the {meaning}" in errors


def test_options_pass_from_target_to_heir_to_cluster_to_class(tmp_path):
    inner = """
        <cluster name="sub" location="sub"><option is_obsolete_iteration="false"/>
            <class_option class="b" is_obsolete_iteration="true"/>
            <cluster name="deep" location="$|deep"/>
        </cluster>
    """
    parent = target(CURSORS, HERE, name="parent")
    files = {f"{path}.e": f"class {path[-1]} end" for path in ("sub/a", "sub/b", "sub/deep/c")}
    files |= {
        "main.e": main(),
        "app.ecf": ecf(23, parent, target(ROOT, inner, attributes='extends="parent"')),
    }
    found = opened(tmp_path, files)
    meanings = [options(found, name).obsolete_iteration for name in ("MAIN", "A", "B", "C")]
    assert meanings == [True, False, True, False]


def test_a_library_keeps_the_form_of_its_own_ecf(tmp_path):
    use = f'<library name="old" location="../old/old.ecf">{ITEMS}</library>'
    write_files(tmp_path, {"old/old.ecf": ecf(18, target(HERE)), "old/tool.e": "class TOOL end"})
    found = opened(project(tmp_path / "app", 23, use), {})
    assert [options(found, name).obsolete_iteration for name in ("MAIN", "TOOL")] == [False, True]


def capability(attributes):
    return f"<capability><concurrency {attributes}/></capability>"


@pytest.mark.parametrize(
    ("version", "part", "concurrency"),
    [
        (15, "", "none"),
        (16, "", "scoop"),
        ("", "", "scoop"),
        (15, '<setting name="concurrency" value="SCOOP"/>', "scoop"),
        (10, '<setting name="concurrency" value="thread"/>', "thread"),
        (5, '<setting name="multithreaded" value="true"/>', "thread"),
        (22, capability('support="thread"'), "thread"),
        (22, capability('support="scoop" use="none"'), "none"),
        (22, capability('use="scoop"'), "scoop"),
    ],
)
def test_a_concurrency_other_than_scoop_is_noted(tmp_path, version, part, concurrency):
    notes = load([project(tmp_path, version, part)]).notes
    assert [f"is `{concurrency}`, not SCOOP" in note for note in notes] == [True] * (concurrency != "scoop")


@pytest.mark.parametrize(("own", "concurrency"), [("", "none"), (capability('use="scoop"'), "scoop")])
def test_concurrency_is_inherited(tmp_path, own, concurrency):
    targets = target(capability('use="none"'), HERE, name="a"), target(ROOT, own, attributes='extends="a"')
    assert (
        opened(tmp_path, {"app.ecf": ecf(22, *targets), "main.e": main()}).target.concurrency == concurrency
    )


def test_only_a_target_with_scoop_refuses_an_uncontrolled_call(tmp_path):
    body = 'if attached ([4, "four"]).item (2) as word then print (word.out) end'
    assert ran(project(tmp_path, 15, body=body))[0] == "four"
    assert "not controlled" in refusal(load, [project(tmp_path, 16, body=body)]).message


@pytest.mark.parametrize(
    ("part", "kinds"),
    [
        (
            '<option><assertions check="true" precondition="true" loop="false"/></option>',
            "precondition, check",
        ),
        ('<option><assertions check="false"/></option>', ""),
        (
            '<cluster name="here" location="."><class_option class="MAIN">'
            '<assertions invariant="true"/></class_option></cluster>',
            "invariant",
        ),
    ],
)
def test_assertions_are_noted_unless_contracts_are_evaluated(tmp_path, part, kinds):
    folder = project(tmp_path, 22, part)
    assert [f"assertions on ({kinds})" in note for note in load([folder]).notes] == [True] * bool(kinds)
    assert load([folder], contracts=True).notes == ()


@pytest.mark.parametrize(
    ("version", "part", "is_safe"),
    [
        (10, "", False),
        (11, "", True),
        (10, '<option void_safety="all"/>', True),
        (22, '<capability><void_safety support="none"/></capability>', False),
    ],
)
def test_void_safety(tmp_path, version, part, is_safe):
    assert options(opened(project(tmp_path, version, part), {}), "MAIN").void_safe == is_safe


@pytest.mark.parametrize(
    ("version", "part", "is_attached"),
    [(8, "", False), (9, "", True), (8, '<option is_attached_by_default="true"/>', True)],
)
def test_attached_by_default(tmp_path, version, part, is_attached):
    assert options(opened(project(tmp_path, version, part), {}), "MAIN").attached_by_default == is_attached


def test_a_root_with_actual_generic_parameters(tmp_path):
    def rooted(type_):
        root = f'<root class="{type_}" feature="make"/>'
        text = main("print (generating_type)", "MAIN [G, H]")
        return write_files(tmp_path, {"app.ecf": ecf(22, target(root, HERE)), "main.e": text})

    assert ran(rooted("main[INTEGER, LIST [BOOLEAN]]"))[0] == "MAIN [INTEGER_32, !LIST [BOOLEAN]]"
    for type_, message in [("MAIN [INTEGER", "is not a type"), ("MAIN [ANY]", "takes 2 generic parameters")]:
        error = refusal(load, [rooted(type_)])
        assert (message in error.message, error.line) == (True, 2)
