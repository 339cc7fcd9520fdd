"""`scoopcheck.toml`: what it sets, how flags combine with it, and its errors."""

import shutil

import pytest

import scoopcheck
from support.command import ROOT, call, write_root
from support.projects import write_files

SERVER = ROOT / "tests/conformance/systems/idle_server"
ECF = """<system name="s"><target name="s"><root class="APPLICATION" feature="make"/>
<library name="base" location="$ISE_LIBRARY/library/base/base.ecf"/>
<library name="gadgets" location="{}"/><cluster name="c" location="."/></target></system>"""
GADGETS = {
    "vendor/gadgets.ecf": '<system name="g" library_target="g"><target name="g">'
    '<cluster name="c" location="."/></target></system>',
    "vendor/gadget.e": "class GADGET feature size: INTEGER = 2 end",
}


def server(folder, text):
    shutil.copytree(SERVER, folder, dirs_exist_ok=True)
    return write_files(folder, {"scoopcheck.toml": text})


def verdicts(*arguments):
    results = call("check", *arguments, "--format", "json").json["results"]
    return {result["runtime"]: result["verdict"] for result in results}


def test_it_is_found_in_the_folder_and_a_flag_overrides_a_value(tmp_path):
    server(tmp_path, 'runtime = "qoq"\nidle = ["CLERK.next"]\n')
    assert verdicts(tmp_path) == {"qoq": "safe"}
    assert verdicts(tmp_path, "--runtime", "both") == {"rq": "safe", "qoq": "safe"}
    assert [result.verdict for result in scoopcheck.check(tmp_path).results] == ["safe"]


def test_a_flag_adds_to_a_list_and_the_report_records_all(tmp_path):
    server(tmp_path, 'idle = ["CLERK.next"]\ncontracts = true\nbound = 2\narguments = []\n')
    report = call("check", tmp_path, "--idle", "TRAY.take", "--no-contracts", "--format", "json").json
    assert report["options"]["idle"] == ["CLERK.next", "TRAY.take"]
    assert (report["options"]["contracts"], report["options"]["arguments"]) == (False, [])
    assert report["results"][0]["bound"] == 2


@pytest.mark.parametrize("key", ['"APPLICATION.count"', "APPLICATION.count"])
def test_constants_are_assumptions_unless_a_flag_overrides_them(tmp_path, key):
    write_root(tmp_path, "print (6 // count)", features="count: INTEGER = 0")
    write_files(tmp_path, {"scoopcheck.toml": f"[constants]\n{key} = 3\n"})
    assert scoopcheck.check(tmp_path, runtime="qoq").results[0].assumptions == ("APPLICATION.count is 3",)
    assert call("run", tmp_path).out == "2"
    [result] = scoopcheck.check(tmp_path, runtime="qoq", constants={"application.COUNT": 0}).results
    assert (result.verdict, result.assumptions) == ("failure", ())


def test_its_paths_are_relative_to_it_and_a_report_replays_from_anywhere(tmp_path, monkeypatch):
    (tmp_path / "app").mkdir()
    write_root(tmp_path / "app", "io.read_integer; print (6 // io.last_integer)")
    write_files(tmp_path, {"ci/zero.txt": "0\n", "ci/check.toml": 'stdin = "zero.txt"\n'})
    monkeypatch.chdir(tmp_path)
    done = call("check", "app", "--config", "ci/check.toml", "--format", "json")
    assert (done.code, done.json["options"]["stdin"]) == (1, "../ci/zero.txt")
    assert "../ci/zero.txt" in [source["file"] for source in done.json["sources"]]
    (tmp_path / "report.json").write_text(done.out)
    monkeypatch.chdir(tmp_path / "app")
    assert call("replay", ".", "../report.json").code == 1
    (tmp_path / "ci/zero.txt").write_text("2\n")
    assert call("replay", ".", "../report.json").code == 0


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ('# idel = 1\nidel = ["CLERK.next"]', "2:1", "no key `idel`. Did you mean `idle`?"),
        ("bound = 1\n[constant]\n", "2:2", "Did you mean `constants`?"),
        ('bound = "4"', "1:1", "`bound` must be a whole number"),
        ("bound = true", "1:1", "`bound` must be a whole number"),
        ("timeout = nan", "1:1", "number of seconds"),
        pytest.param("timeout = " + "9" * 400, "1:1", "number of seconds", id="long timeout"),
        pytest.param(f'stubs = ["{"a" * 300}"]', "1:10", "is not a folder", id="long folder"),
        pytest.param("[constants]\nA.b = 0x" + "f" * 4000, "2:1", "too large", id="long number"),
        ('idle = "CLERK.next"', "1:1", "a list of strings"),
        ('runtime = "qqo"', "1:1", "both, rq or qoq"),
        ("bound = 1\nroot = APPLICATION", "2:8", "not valid TOML"),
        ('idle = [\n  "CLERK.next",\n  "CLERK.nxet",\n]', "3:3", "no feature `nxet`. Did you mean `next`?"),
        ('idle = ["CLREK.next"]', "1:9", "Did you mean `CLERK`?"),
        ('idle = ["TRAY.letters"]', "1:9", "is not a routine"),
        ('harmless = ["CLERK.next"]', "1:13", "matches no code that has no source"),
        ('root = "APLICATION"', "1:8", "Did you mean `APPLICATION`?"),
        ('root = "APPLICATION.mkae"', "1:8", "Did you mean `make`?"),
        ('target = "t"', "1:10", "there is none here"),
        ('stubs = ["nowhere"]', "1:10", "is not a folder"),
        ('stdin = "nothing.txt"', "1:9", "cannot be read"),
        ('stdin = "\\u0000"', "1:1", "zero byte"),
        ('[files]\n"a.txt" = "nothing.txt"', "2:1", "cannot be read"),
        ("[files]\na.txt = 1", "2:1", "must be a string"),
        ("[constants]\nTRAY.leters = 1", "2:1", "Did you mean `letters`?"),
        ("[constants]\nbound = 1", "2:1", "Move it above the first table"),
        ('[variables]\nLIB = "x"', "2:1", "No ECF of the project has the variable LIB"),
    ],
)
def test_an_error_has_its_position(tmp_path, text, place, words):
    done = call("check", server(tmp_path, text))
    assert done.code == 2
    assert done.err.startswith(f"{tmp_path / 'scoopcheck.toml'}:{place}: error: ")
    assert words in done.err


def with_library(folder, location):
    write_files(folder, GADGETS | {"app/s.ecf": ECF.format(location)})
    return write_root(folder / "app", "create g; print (6 // g.size)", features="g: GADGET")


def test_an_unset_variable_is_named_and_the_file_can_set_it(tmp_path, monkeypatch):
    monkeypatch.delenv("GADGETS", raising=False)
    app = with_library(tmp_path, "$GADGETS/gadgets.ecf")
    [result] = scoopcheck.check(app, runtime="qoq").results
    assert result.verdict == "failure"
    assert [note.partition(";")[0] for note in result.notes if "source" in note] == [
        "the library `gadgets` had no source: $GADGETS is not set"
    ]
    write_files(app, {"scoopcheck.toml": '[variables]\nGADGETS = "../vendor"\n'})
    [result] = scoopcheck.check(app / "s.ecf", runtime="qoq").results
    assert (result.verdict, result.assumptions) == ("safe", ("$GADGETS is ../vendor",))


def test_a_report_with_a_folder_variable_replays_in_another_checkout(tmp_path):
    (tmp_path / "old").mkdir()
    app = with_library(tmp_path / "old", "$GADGETS/gadgets.ecf")
    write_root(app, "create g; print (6 // (g.size - 2))", features="g: GADGET")
    write_files(app, {"scoopcheck.toml": '[variables]\nGADGETS = "../vendor"\n'})
    done = call("check", app, "--runtime", "qoq", "--format", "json")
    assert done.json["options"]["variables"] == {"GADGETS": "../vendor"}
    (tmp_path / "report.json").write_text(done.out)
    (tmp_path / "old").rename(tmp_path / "new")
    assert call("replay", tmp_path / "new/app", tmp_path / "report.json").code == 1


def test_a_key_of_very_many_parts_is_refused(tmp_path):
    assert call("check", server(tmp_path, "[constants]\n" + "a." * 2000 + "b = 1")).code == 2


def test_a_path_with_a_zero_byte_is_refused():
    with pytest.raises(scoopcheck.InputError, match="zero byte"):
        scoopcheck.check(SERVER, stdin="a\0")


def test_an_iron_location_is_said_not_to_be_read(tmp_path):
    [result] = scoopcheck.check(with_library(tmp_path, "iron:gadgets:gadgets.ecf"), runtime="qoq").results
    assert any("`iron:` locations are not read" in note for note in result.notes)
