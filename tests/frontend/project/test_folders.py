import os
import sys

import pytest

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.project import open_project, parse_all
from support.projects import file_of, opened, refusal, write_files

APPLICATION = "class APPLICATION create make feature make do end end"


def test_classes_are_found_by_their_text_not_by_their_file_name(tmp_path):
    files = {
        "main (1).E": APPLICATION,
        "sub dir.e/é.e": 'note a: "class X"; b: "[\nclass Y\n]" -- class Z\ndeferred CLASS\n-- c\nhelper end',
    }
    project = opened(tmp_path, files)
    assert project.user_class_names == ("APPLICATION", "HELPER")
    assert file_of(project, "HELPER") == "sub dir.e/é.e"
    assert project.find("X") is None


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names that are not UTF-8")
def test_a_file_name_in_a_legacy_encoding_can_be_printed(tmp_path):
    project = opened(tmp_path, {os.fsdecode(b"caf\xe9.e"): APPLICATION})
    assert file_of(project, "APPLICATION") == "caf\ufffd.e"


def test_generated_and_hidden_files_are_left_out(tmp_path):
    stale = "class APPLICATION end"
    files = {
        "a.e": APPLICATION,
        "EIFGENs/t/a.e": stale,
        "x/eifgens/a.e": stale,
        ".git/a.e": stale,
        "._a.e": b"\0\5",
    }
    assert file_of(opened(tmp_path, files), "APPLICATION") == "a.e"
    assert parse_all([tmp_path]).files == 1


def test_links_are_followed_once(tmp_path):
    write_files(tmp_path, {"p/a.e": APPLICATION, "elsewhere/b.e": "class B end"})
    (tmp_path / "p/loop").symlink_to(tmp_path / "p")
    (tmp_path / "p/more").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "p/same.e").symlink_to(tmp_path / "p/a.e")
    (tmp_path / "p/broken.e").symlink_to(tmp_path / "p/broken.e")
    project = open_project([tmp_path / "p"])
    assert (file_of(project, "APPLICATION"), file_of(project, "B")) == ("a.e", "more/b.e")
    assert "cannot be read" in refusal(project.find, "BROKEN").message


def test_a_fault_shows_only_when_its_class_is_asked_for(tmp_path):
    files = {"a.e": APPLICATION, "b.e": "class B feature ( end", "c.e": "clas C end"}
    project = opened(tmp_path, files | {"d.e": "class D end", "old/d.e": "class D feature end"})
    assert [source.name for source in project.sources] == ["a.e"]
    assert refusal(project.find, "B").file == str(tmp_path / "b.e")
    assert "Did you mean `class`?" in refusal(project.find, "C").message
    assert f"also declared in {tmp_path / 'd.e'}" in refusal(project.find, "D").message


def test_an_exact_copy_is_no_second_class(tmp_path):
    project = opened(tmp_path, {"a copy.e": APPLICATION, "application.e": APPLICATION})
    assert file_of(project, "APPLICATION") == "application.e"


def test_single_files_are_named_from_their_common_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(
        write_files(tmp_path, {"p/x/a.e": APPLICATION, "p/b.e": "class B end", "p/c.e": "class C end"})
    )
    project = open_project(["p/x/a.e", "p/b.e", "p/b.e"])
    assert project.user_class_names == ("APPLICATION", "B")
    assert (project.sources[0].name, project.sources[0].path) == ("x/a.e", os.path.join("p", "x", "a.e"))


@pytest.mark.parametrize(
    ("files", "root", "expected"),
    [
        ({"a.e": APPLICATION, "b.e": "class B end"}, "b.START", ("B", "start")),
        ({"a.e": APPLICATION, "b.e": "class B end"}, None, ("APPLICATION", None)),
        ({"a.e": "class A feature x: A end"}, None, ("A", None)),
        (
            {"a.e": "class A feature b: A f do create {C} x end end", "c.e": "class C feature a: ANY end"},
            None,
            ("A", None),
        ),
    ],
)
def test_the_root(tmp_path, files, root, expected):
    found = opened(tmp_path, files, root=root).root
    assert (found.class_name, found.procedure) == expected


@pytest.mark.parametrize(
    ("files", "options", "words"),
    [
        ({"a.e": "class A end", "b.e": "class B end"}, {}, "could be any of A, B"),
        (
            {"a.e": "class A feature b: B end", "b.e": "class B inherit A end"},
            {},
            "each class is named by another",
        ),
        ({"a.e": APPLICATION}, {"root": "APLICATION"}, "Did you mean `APPLICATION`?"),
        ({"a.e": APPLICATION}, {"root": "A.b.c"}, "CLASS.procedure"),
        ({"a.e": APPLICATION}, {"target": "t"}, "there is none here"),
        ({"notes.txt": ""}, {}, "no Eiffel classes"),
    ],
)
def test_no_root(tmp_path, files, options, words):
    assert words in refusal(opened, tmp_path, files, **options).message


def test_a_library_needs_no_root(tmp_path):
    assert opened(tmp_path, {"a.e": "class A end", "b.e": "class B end"}, need_root=False).root is None


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (["aplication.e"], "Did you mean `application.e`?"),
        (["a.txt"], "Expected a folder"),
        (["a.ecf", "."], "no other path"),
    ],
)
def test_bad_paths(tmp_path, names, words):
    write_files(tmp_path, {"application.e": APPLICATION, "a.txt": "", "a.ecf": ""})
    assert words in refusal(open_project, [tmp_path / name for name in names]).message


def test_aliases_denote_the_sized_classes(tmp_path):
    project = opened(tmp_path, {"a.e": APPLICATION})
    assert project.find("INTEGER") is project.find("INTEGER_32")
    assert (project.find("DOUBLE").name, file_of(project, "STRING")) == ("REAL_64", "<built-in>/string_8.e")
    assert {"APPLICATION", "INTEGER", "LINKED_LIST"} <= set(project.class_names())


def test_a_class_of_the_user_hides_a_built_in_one_from_the_user_only(tmp_path):
    files = {"a.e": APPLICATION, "b.e": "class COMPARABLE end", "c.e": "class CHARACTER end"}
    project = opened(tmp_path, files)
    assert (file_of(project, "COMPARABLE"), file_of(project, "CHARACTER")) == ("b.e", "c.e")
    assert project.find_builtin("CHARACTER").name == "CHARACTER_8"
    hidden = project.find_builtin("COMPARABLE")
    assert hidden.position.source.builtin
    ancestors = [project.find("INTEGER")]
    for ancestor in ancestors:
        ancestors += [project.find(parent.type.name) for parent in ancestor.parents]
    assert hidden in ancestors
    assert project.find("COMPARABLE") not in ancestors


def test_the_built_in_kernel_stands_in_for_a_copy_among_the_files(tmp_path):
    files = {f"{name}.e": f"class {name} end" for name in ("any", "integer_32", "array", "linked_list")}
    project = opened(tmp_path, files)
    assert project.user_class_names == ("LINKED_LIST",)
    assert (file_of(project, "INTEGER"), file_of(project, "ANY")) == (
        "<built-in>/integer_32.e",
        "<built-in>/any.e",
    )


def test_parse_all_reports_the_first_error_of_every_file(tmp_path):
    write_files(
        tmp_path, {"a.e": "class A\nend\n", "b.e": "class B\n(\n)", "x/c.e": "class", "x/a.e": "class A end"}
    )
    report = parse_all([tmp_path])
    assert (report.files, report.lines, report.timed_out) == (4, 7, False)
    assert [(os.path.basename(error.file), error.line) for error in report.errors] == [("b.e", 2), ("c.e", 1)]
    assert parse_all([tmp_path], Deadline(0)).timed_out
    assert parse_all([tmp_path / "a.e"], Deadline(0)).timed_out
