import pytest

from scoopcheck.frontend.project import open_project, parse_all
from support.projects import file_of, opened, refusal, write_files

ROOT = '<root class="main" feature="Start"/>'
HERE = '<cluster name="here" location="."/>'


def system(*targets, name="app", attributes=""):
    return (
        '<?xml version="1.0" encoding="ISO-8859-1"?>\n'
        '<system xmlns="http://www.eiffel.com/developers/xml/configuration-1-22-0"'
        f' name="{name}" {attributes}>\n' + "\n".join(targets) + "\n</system>"
    )


def target(*parts, name="app", attributes=""):
    return f'<target name="{name}" {attributes}>\n' + "\n".join(parts) + "\n</target>"


def library(name, *parts):
    tests = target(name="tests")
    return system(tests, target(HERE, *parts, name=name), name=name, attributes=f'library_target="{name}"')


def classes(*paths):
    return {path: f"class {path.rpartition('/')[2].removesuffix('.e')} end" for path in paths}


def configured(folder, *parts, files=None):
    return opened(folder, {"app.ecf": system(target(ROOT, *parts))} | classes("main.e") | (files or {}))


def test_root_and_clusters(tmp_path):
    project = configured(
        tmp_path,
        HERE,
        r'<cluster name="a" location=".\SRC\Core\">',
        r'<cluster name="b" location="$|sub\" recursive="true"/></cluster>',
        '<cluster name="again" location="src/core/sub"/>',
        files=classes("src/core/a.e", "src/core/other/no.e", "src/core/sub/b.e", "src/core/sub/deep/c.e"),
    )
    assert (project.root.class_name, project.root.procedure, project.root.position.line) == (
        "MAIN",
        "start",
        4,
    )
    assert project.user_class_names == ("MAIN", "A", "B", "C")
    assert file_of(project, "C") == "src/core/sub/deep/c.e"
    assert parse_all([tmp_path / "app.ecf"]).files == 4


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_an_ecf_as_saved(tmp_path, encoding):
    text = "\n" + system(target(ROOT, '<cluster name="a" location="é"/>'))
    project = opened(tmp_path, {"APP.ECF": text.replace("\n", "\r\n").encode(encoding)} | classes("é/main.e"))
    assert project.root.procedure == "start"


def test_file_rules(tmp_path):
    project = configured(
        tmp_path,
        r"<file_rule><exclude>/\old$</exclude></file_rule>",
        '<cluster name="a" location="." recursive="true">',
        r"<file_rule><exclude>^/t_.*\.e$</exclude><include>/t_kept</include></file_rule>",
        '<file_rule><exclude>/main</exclude><condition><dotnet value="true"/></condition></file_rule>',
        "</cluster>",
        files=classes("x/old/a.e", "t_gone.e", "t_kept.e", "x/t_below.e"),
    )
    assert project.user_class_names == ("MAIN", "T_KEPT", "T_BELOW")


def test_overrides_and_mappings(tmp_path):
    project = configured(
        tmp_path,
        HERE,
        '<override name="o" location="patch"/>',
        '<mapping old_name="STRING" new_name="STRING_32"/><mapping old_name="former" new_name="a"/>',
        files=classes("a.e") | {"patch/a.e": "class A feature end"},
    )
    assert (file_of(project, "A"), file_of(project, "FORMER")) == ("patch/a.e", "patch/a.e")
    assert (project.find("STRING").name, project.find_builtin("STRING").name) == ("STRING_32", "STRING_8")


def test_variables(tmp_path, monkeypatch):
    monkeypatch.setenv("FROM_OUTSIDE", str(tmp_path / "b"))
    monkeypatch.setenv("SHADOWED", "wrong")
    project = configured(
        tmp_path,
        '<variable name="shadowed" value="$(inner)"/><variable name="inner" value="a"/>',
        '<cluster name="here" location="$ECF_CONFIG_PATH"/>',
        '<cluster name="a" location="./${SHADOWED}${UNSET_PART}"/>',
        '<cluster name="b" location="$FROM_OUTSIDE"/>',
        '<cluster name="c" location="${UNSET_PART}c"/>',
        files=classes("a/a.e", "b/b.e", "c/c.e"),
    )
    assert project.user_class_names == ("MAIN", "A", "B")


@pytest.mark.parametrize(
    ("conditions", "applies"),
    [
        (['<concurrency value="thread scoop"/>'], True),
        (['<concurrency excluded_value="scoop"/>'], False),
        (['<platform value="vxworks"/>'], False),
        (['<platform value="vxworks"/>', '<multithreaded value="true"/>'], True),
        (['<concurrency value="scoop"/><dotnet value="true"/>'], False),
        (['<version type="compiler" max="6.8.0.0"/>'], False),
        (['<custom name="mode" value="fast"/>'], True),
        (['<custom name="mode" value="FAST" match="case-insensitive"/>'], True),
        (['<custom name="mode" value="f*" match="wildcard"/>'], True),
        (['<custom name="not_set_anywhere" excluded_value="^$" match="regexp"/>'], False),
    ],
)
def test_conditions(tmp_path, conditions, applies):
    written = "".join(f"<condition>{each}</condition>" for each in conditions)
    cluster = f'<cluster name="a" location="a">{written}</cluster>'
    project = configured(
        tmp_path, '<variable name="mode" value="fast"/>', HERE, cluster, files=classes("a/a.e")
    )
    assert ("A" in project.user_class_names) == applies


def test_targets_inherit_and_redefine(tmp_path):
    base = target(HERE, '<cluster name="x" location="x1"/>', name="base", attributes='abstract="true"')
    one = target(ROOT, name="one", attributes='extends="base"')
    two = target('<root class="B"/><cluster name="x" location="x2"/>', name="two", attributes='extends="one"')
    files = {"app.ecf": system(base, one, two)} | classes("main.e", "x1/a.e", "x2/b.e")
    assert opened(tmp_path, files, target="one").user_class_names == ("MAIN", "A")
    second = opened(tmp_path, files, target="TWO")
    assert (second.user_class_names, second.root.class_name, second.root.procedure) == (
        ("MAIN", "B"),
        "B",
        None,
    )
    assert "one, two. Choose one with --target" in refusal(opened, tmp_path, files).message
    assert "Did you mean `two`?" in refusal(opened, tmp_path, files, target="twoo").message


def test_the_target_named_after_the_system_is_the_default(tmp_path):
    ecf = system(target('<root class="T"/>', name="tests", attributes='extends="app"'), target(ROOT, HERE))
    assert opened(tmp_path, {"app.ecf": ecf} | classes("main.e", "t.e")).root.class_name == "MAIN"


def test_redirections_and_targets_of_other_files(tmp_path):
    files = {
        "app.ecf": '<redirection location="real/app.ecf"/>',
        "real/app.ecf": system(target(ROOT, attributes='extends="b" extends_location="../lib/b.ecf"')),
        "lib/b.ecf": library("b"),
    }
    assert file_of(opened(tmp_path, files | classes("lib/main.e")), "MAIN") == "lib/main.e"


def test_a_folder_with_several_configurations(tmp_path):
    files = {"a.ecf": system(target(ROOT, HERE)), "a-safe.ecf": system(target(ROOT, HERE))} | classes(
        "main.e", "t.e"
    )
    assert opened(tmp_path, files).root.procedure == "start"
    files["t.ecf"] = system(target('<root class="T"/>', HERE, name="tests"))
    assert "different roots" in refusal(opened, tmp_path, files).message
    assert opened(tmp_path, files, target="tests").root.class_name == "T"
    assert opened(tmp_path, files, root="T").root.class_name == "T"


def test_libraries_and_their_libraries(tmp_path):
    files = {
        "one/one.ecf": library("one", '<library name="two" location="../two/two.ecf"/>'),
        "two/two.ecf": library("two", '<library name="one" location="../one/one.ecf"/>'),
        "two/unlike.e": "class C end",
        "one/gone.ecf": '<redirection location="$NOT_SET_ANYWHERE/gone.ecf"/>',
    }
    project = configured(
        tmp_path,
        HERE,
        r'<library name="one" location="One\ONE.ecf"/><library name="gone" location="one/gone.ecf"/>',
        r'<library name="vision" location="$NOT_SET_ANYWHERE\vision.ecf"/>',
        files=files | classes("one/a.e", "one/cell.e", "two/b.e"),
    )
    found = [file_of(project, name) for name in ("A", "B", "C", "CELL", "D")]
    assert found == ["one/a.e", "two/b.e", "two/unlike.e", "one/cell.e", None]
    assert project.user_class_names == ("MAIN",)


def test_a_library_of_a_library_is_opened_only_for_a_missing_class(tmp_path):
    files = {"one/one.ecf": library("one", '<library name="two" location="bad.ecf"/>'), "one/bad.ecf": "<"}
    project = configured(tmp_path, HERE, '<library name="one" location="one/one.ecf"/>', files=files)
    assert project.find("ANY").position.source.builtin
    assert refusal(project.find, "MISSING").file.endswith("bad.ecf")


def test_a_class_of_a_distant_library_hides_a_built_in_one_from_its_clients_alone(tmp_path):
    files = {
        "one/one.ecf": library("one", '<library name="two" location="../two/two.ecf"/>'),
        "one/route.e": "class ROUTE inherit PATH end",
        "two/two.ecf": library("two"),
    } | classes("two/path.e")
    project = configured(tmp_path, HERE, '<library name="one" location="one/one.ecf"/>', files=files)
    parent = project.find("ROUTE").parents[0].type.name
    assert (parent, file_of(project, parent)) == ("TWO_PATH", "two/path.e")
    assert file_of(project, "PATH") == "<built-in>/path.e"


def test_the_made_up_name_of_such_a_class_is_not_one_of_the_user(tmp_path):
    files = {
        "one/one.ecf": library("one", '<library name="two" location="../two/two.ecf"/>'),
        "one/route.e": "class ROUTE inherit PATH end",
        "two/two.ecf": library("two"),
    } | classes("two/path.e", "two_path.e")
    project = configured(tmp_path, HERE, '<library name="one" location="one/one.ecf"/>', files=files)
    assert file_of(project, project.find("ROUTE").parents[0].type.name) == "two/path.e"
    assert file_of(project, "TWO_PATH") == "two_path.e"


def test_a_mutex_is_built_in_though_the_thread_library_has_its_source(tmp_path):
    files = {"t/t.ecf": library("thread")} | classes("t/mutex.e")
    project = configured(tmp_path, HERE, '<library name="thread" location="t/t.ecf"/>', files=files)
    assert file_of(project, "MUTEX") == "<built-in>/mutex.e"


def test_the_built_in_classes_stand_in_for_eiffelbase(tmp_path):
    files = {"b/b.ecf": library("base")} | classes("b/any.e", "b/exotic.e")
    project = configured(tmp_path, HERE, '<library name="kernel" location="b/b.ecf"/>', files=files)
    assert (file_of(project, "ANY"), file_of(project, "EXOTIC")) == ("<built-in>/any.e", None)


def test_a_library_keeps_its_own_class_when_the_user_has_one_of_that_name(tmp_path):
    files = {"l/l.ecf": library("l"), "l/heir.e": "class HEIR inherit A end"} | classes("a.e", "l/a.e")
    use = '<library name="l" location="l/l.ecf" prefix="L_">'
    use += '<renaming old_name="A" new_name="THEIRS"/></library>'
    project = configured(tmp_path, HERE, use, files=files)
    parent = project.find("L_HEIR").parents[0].type.name
    assert [file_of(project, name) for name in ("A", "THEIRS", parent)] == ["a.e", "l/a.e", "l/a.e"]
    assert project.find("THEIRS") is project.find(parent)


def test_two_libraries_with_one_class_name(tmp_path):
    files = {
        "k/k.ecf": library("k"),
        "l/l.ecf": library("l"),
        "k/a.e": "class A end",
        "l/a.e": "class A feature end",
    }
    uses = '<library name="k" location="k/k.ecf"/><library name="l" location="l/l.ecf"/>'
    assert (
        "in this library and in `k`"
        in refusal(configured(tmp_path, HERE, uses, files=files).find, "A").message
    )


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", 1, "not well-formed"),
        (system(target(ROOT, '<cluster name="a" location=".">')), 6, "the `cluster` at line 5 is not closed"),
        ("<project/>", 1, "not an Eiffel configuration"),
        (system(target(ROOT, '<cluster name="a"/>')), 5, "needs a `location`"),
        (
            system(target(ROOT, '<cluster name="a" location="nowhere"/>')),
            5,
            "`nowhere` of this cluster does not exist",
        ),
        (system(target('<root class="MAINE"/>', HERE)), 4, "Did you mean `MAIN`?"),
        (system(target(ROOT, attributes='extends="app"')), 3, "extends itself"),
        (system(target(ROOT, attributes='extends="base"')), 3, "has no target `base`"),
        (system(target(ROOT, "<file_rule><exclude>(</exclude></file_rule>")), 5, "regular expression"),
        (
            system(target('<variable name="a" value="$a$a"/><cluster name="a" location="$a"/>')),
            4,
            "in terms of itself",
        ),
        (system(target("<a>" * 500 + "</a>" * 500)), 4, "nested more than"),
        ('<redirection location="app.ecf"/>', 1, "leads back to itself"),
        ('<redirection location="other.ecf"/>', 1, "no file `other.ecf`"),
        (
            '<!DOCTYPE s [\n<!ENTITY e SYSTEM "main.e">]><system>&e;</system>',
            2,
            "cannot declare XML entities",
        ),
        (
            '<!DOCTYPE s [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><system name="&b;"/>',
            1,
            "cannot declare XML entities",
        ),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_faults_have_a_position(tmp_path, text, line, words):
    error = refusal(open_project, [write_files(tmp_path, {"app.ecf": text} | classes("main.e"))])
    assert words in error.message
    assert (error.file, error.line) == (str(tmp_path / "app.ecf"), line)
