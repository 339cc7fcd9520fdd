"""The flags that describe a program's surroundings, the class SCOOPCHECK, and the hints at them."""

import io
import os
import tomllib

import pytest

import scoopcheck
from scoopcheck.frontend.load import load
from scoopcheck.frontend.surroundings import Surroundings
from scoopcheck.solver.interpreter.search import search
from support.command import PHILOSOPHERS, ROOT, call, edited_copy, write_root
from support.projects import refusal, write_files

SYSTEMS = ROOT / "tests/conformance/systems"
SERVER = SYSTEMS / "idle_server"
TALLY = {"tally.e": "class TALLY feature total: INTEGER bump do total := total + 1 end end"}
AWAIT = "await (t: separate TALLY) require t.total > 0 do end\n"


def verdicts(folder, **keywords):
    """Each once, if both runtimes agree."""
    return "/".join(
        dict.fromkeys(result.verdict for result in scoopcheck.check(folder, timeout=20, **keywords).results)
    )


def printed(folder, **keywords):
    out = io.StringIO()
    assert scoopcheck.run(folder, stdout=out, **keywords).ended
    return out.getvalue()


def words(done):
    return " ".join(done.out.split())


# Idle routines


@pytest.mark.parametrize("engine", ["smt", "auto"])
@pytest.mark.parametrize(
    ("old", "new", "idle", "expected"),
    [
        ("", "", "CLERK.next", "safe"),
        ("", "", "clerk.SERVE", "safe"),
        ("", "", "APPLICATION.launch", "stall"),
        ("do c.serve end", "do c.serve; c.do_nothing end", "CLERK.next", "stall"),
        ("do c.serve end", "do c.serve; print (c.tray = Void) end", "CLERK.next", "stall"),
        (
            "t.add end",
            "t.add end await (t: separate TRAY) require t.letters > 1 do end",
            "CLERK.next",
            "stall",
        ),
    ],
    ids=[
        "its own wait",
        "a caller",
        "who logged it",
        "a call behind it",
        "a query behind it",
        "another wait",
    ],
)
def test_an_idle_task_counts_as_finished_and_no_other_does(tmp_path, engine, old, new, idle, expected):
    edited_copy(SERVER, tmp_path, "application.e", old, new)
    if "await" in new:
        edited_copy(tmp_path, tmp_path, "application.e", "drop (tray)", "drop (tray); await (tray)")
    assert verdicts(tmp_path, idle=idle, engine=engine) == expected
    assert scoopcheck.run(tmp_path, idle=idle).ended == (expected == "safe")
    program = load([tmp_path], surroundings=Surroundings(idle=(idle,)))
    for runtime in scoopcheck.Runtime:
        assert search(program, runtime, 10_000).findings == {expected} - {"safe"}


def test_a_task_that_is_blocked_in_an_idle_routine_counts_as_finished(tmp_path):
    edited_copy(SERVER, tmp_path, "application.e", "do c.serve end", "do c.serve; print (c.tray = Void) end")
    assert verdicts(tmp_path, idle=["CLERK.next", "APPLICATION.launch"]) == "safe"


def test_idle_hides_no_deadlock():
    assert verdicts(PHILOSOPHERS, idle="PHILOSOPHER.live", runtime="rq") == "deadlock"


def test_a_stall_in_a_loop_hints_at_idle_and_another_does_not(tmp_path):
    assert "say so with --idle CLERK.next." in words(call("check", SERVER))
    write_root(write_files(tmp_path, TALLY), "create t; await (t)", features=f"t: separate TALLY {AWAIT}")
    done = call("check", tmp_path)
    assert (done.code, "--idle" in done.out) == (1, False)


def test_a_finding_under_rq_alone_hints_at_qoq():
    assert 'put runtime = "qoq" in scoopcheck.toml' in words(call("check", PHILOSOPHERS))
    assert "scoopcheck.toml" not in call("check", PHILOSOPHERS, "--runtime", "rq").out


# Code with no source


def test_unknown_prints_the_lines_that_get_past_it(tmp_path):
    edited_copy(SYSTEMS / "harmless_external", tmp_path, "", "", "")
    done = call("check", tmp_path)
    assert (done.code, "give --harmless APPLICATION.where_is." in words(done)) == (3, True)
    lines = done.out.partition("In scoopcheck.toml\n")[2].partition("\n\n")[0]
    assert tomllib.loads(lines) == {"harmless": ["APPLICATION.where_is"]}
    [reason] = call("check", tmp_path, "--format", "json").json["results"][0]["reasons"]
    assert reason["remedies"] == ["--harmless APPLICATION.where_is", "--stubs DIR"]
    assert "--harmless APPLICATION.where_is" in call("run", tmp_path).err
    write_files(tmp_path, {"scoopcheck.toml": lines})
    assert verdicts(tmp_path) == "safe"


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [("LOGGER", "safe"), ("log*", "safe"), ("*.rec*", "safe"), ("LOGGER.flush", "unknown")],
)
def test_harmless_patterns(tmp_path, pattern, expected):
    features = f"t: separate TALLY; l: LOGGER {AWAIT}"
    write_root(
        write_files(tmp_path, TALLY), "create t; create l; l.record (Current); l.flush", features=features
    )
    [result] = scoopcheck.check(tmp_path, harmless=pattern, runtime="qoq").results
    assert result.verdict == expected
    assert (
        "Did you mean `LOGGER.record`?"
        in refusal(scoopcheck.check, tmp_path, harmless="LOGGER.recrod").message
    )


def test_each_obstacle_has_its_remedy(tmp_path):
    body = "create t; create l; l.record (Current); l.keep (Current)"
    write_root(write_files(tmp_path, TALLY), body, features=f"t: separate TALLY; l: LOGGER {AWAIT}")
    assert 'harmless = ["LOGGER.record", "LOGGER.keep"]' in call("check", tmp_path).out


def test_harmless_covers_the_calls_on_an_heir(tmp_path):
    heir = (
        f"class PANEL inherit WINDOW redefine on_show end feature on_show do create t; await (t) end {AWAIT}"
    )
    write_files(tmp_path, TALLY | {"panel.e": f"{heir} t: separate TALLY end"})
    write_root(tmp_path, "create p; p.show", features="p: PANEL")
    [result] = scoopcheck.check(tmp_path, runtime="qoq").results
    assert [reason.remedy.feature for reason in result.reasons] == ["WINDOW.show"]
    assert verdicts(tmp_path, harmless="WINDOW.show") == "safe"


# Stubs


def test_a_stub_is_a_class_that_has_no_source(tmp_path):
    write_root(tmp_path, "create s; print (6 // s.level)", features="s: SENSOR")
    stub = "class SENSOR feature level: INTEGER do Result := {SCOOPCHECK}.any_integer (1, 3) end end"
    assert verdicts(tmp_path) == "failure"
    write_files(tmp_path, {"stubs/sensor.e": stub})
    [result] = scoopcheck.check(tmp_path, stubs=tmp_path / "stubs", runtime="qoq").results
    assert (result.verdict, result.assumptions) == ("safe", ("the stub stubs/sensor.e stands in for SENSOR",))


def test_a_stub_replaces_the_features_that_it_declares_and_leaves_the_rest(tmp_path):
    gauge = "class GAUGE feature low, high: INTEGER do Result := 1 end "
    gauge += 'item alias "[]" (i: INTEGER): INTEGER do end end'
    stub = "class GAUGE feature high: INTEGER do Result := low + step end step: INTEGER = 4 "
    stub += 'item (i: INTEGER): INTEGER do Result := i end out: STRING do Result := "!" end end'
    write_files(tmp_path, {"gauge.e": gauge, "stubs/gauge.e": stub})
    write_root(
        tmp_path, "create g; print (g.low); print (g.high); print (g [7]); print (g)", features="g: GAUGE"
    )
    assert printed(tmp_path, stubs=[tmp_path / "stubs"]) == "157!"
    [result] = scoopcheck.check(tmp_path, stubs=tmp_path / "stubs", runtime="qoq").results
    assert "the stub stubs/gauge.e stands in for GAUGE.high" in result.assumptions


def test_a_stub_replaces_and_adds_features_of_a_built_in_class(tmp_path):
    stub = "class EXECUTION_ENVIRONMENT feature available_cpu_count: NATURAL_32 do Result := 8 end "
    stub += 'sleep (n: INTEGER_64) do print ("z") end mood: INTEGER external "C" end end'
    write_files(tmp_path, {"stubs/environment.e": stub})
    body = "create e; e.sleep (1); print (e.available_cpu_count); print (e.mood); print (e.return_code)"
    write_root(tmp_path, body, features="e: EXECUTION_ENVIRONMENT")
    assert printed(tmp_path, stubs=tmp_path / "stubs") == "z800"


@pytest.mark.parametrize(
    ("stub", "words"),
    [
        ("class TALLY feature\nbupm do end end", "no feature `bupm` to replace. Did you mean `bump`?"),
        ("class TALLY feature\nbump (n: INTEGER) do end end", "a command with 1 argument in this stub"),
        ("class TALLY feature bump do\ntotl := 1 end end", "totl"),
        ("class\nTALLY [G] end", "generic parameters"),
        ("class UNUSED feature f do\n:= end end", "xpected"),
        ("class STD_FILES feature put_new_line do\nprnt (1) end end", "prnt"),
    ],
)
def test_a_wrong_stub_gets_its_position(tmp_path, stub, words):
    write_files(tmp_path, TALLY | {"stubs/wrong.e": stub})
    write_root(tmp_path, "create t; t.bump; io.put_new_line", features="t: TALLY")
    error = refusal(scoopcheck.check, tmp_path, stubs=tmp_path / "stubs")
    assert (error.file, error.line) == (str(tmp_path / "stubs/wrong.e"), 2)
    assert words in error.message


def test_a_stub_that_is_not_used_is_noted(tmp_path):
    write_root(write_files(tmp_path, {"stubs/s.e": "class THERMOMETRE end"}), "print (1)")
    [result] = scoopcheck.check(tmp_path, stubs=tmp_path / "stubs", runtime="qoq").results
    assert result.notes == ("the stub stubs/s.e is not used: the program names no class THERMOMETRE",)


# SCOOPCHECK


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("n := {SCOOPCHECK}.any_integer (0, 3); print (6 // n)", "failure"),
        ("n := {SCOOPCHECK}.any_integer (0, 3); {SCOOPCHECK}.assume (n > 0); print (6 // n)", "safe"),
        ("n := 2; n := {SCOOPCHECK}.any_integer (n - 1, n); print (6 // n // (3 - n))", "safe"),
        ("n := 2; n := {SCOOPCHECK}.any_integer (n - 1, n); print (6 // (2 - n))", "failure"),
        ("n := {SCOOPCHECK}.any_integer (2, 1)", "failure"),
        ("if {SCOOPCHECK}.any_boolean then print (6 // n) end", "failure"),
    ],
)
def test_choices_and_assumptions(tmp_path, body, expected):
    assert verdicts(write_root(tmp_path, body, features="n: INTEGER")) == expected


def test_a_false_assume_leaves_no_stall_of_the_others(tmp_path):
    edited_copy(SERVER, tmp_path, "application.e", "drop (tray)", "{SCOOPCHECK}.assume (False)")
    assert verdicts(tmp_path) == "safe"
    done = call("run", tmp_path)
    assert (done.code, "an `assume` is false" in done.err) == (3, True)


# Arguments and input


def test_arguments_are_split_as_a_shell_would(tmp_path):
    body = 'create a; if a.argument_count /= 3 or else not a.argument (2).same_string ("b c") '
    body += "then print (1 // n) end"
    write_root(tmp_path, body, features="a: ARGUMENTS; n: INTEGER")
    for line, code in [("a 'b c' d", 0), ("a b c", 1), ("", 1), ("'", 2)]:
        assert call("check", tmp_path, "--arguments", line).code == code
        assert call("run", tmp_path, "--arguments", line).code == code
    assert call("run", tmp_path, "--arguments", "a", "--", "b").code == 2
    assert "give --arguments." in words(call("check", tmp_path))
    [result] = scoopcheck.check(tmp_path, arguments=["a", "b c", "d"], runtime="qoq").results
    assert result.assumptions == ("the command line is `a 'b c' d`",)


def test_alias_takes_the_surroundings(tmp_path):
    body = "create a; create x; create y; if a.argument_count > 0 then y := x end"
    write_root(tmp_path, body, features="a: ARGUMENTS; x, y: ANY")
    answers = [
        scoopcheck.alias(tmp_path, "x ~ y", arguments=line).queries[0].alias.answer for line in ("", "a")
    ]
    assert answers == ["no", "yes"]


def test_standard_input_is_read_as_the_console_does(tmp_path):
    body = """io.read_word; print (io.last_string); io.read_integer; print (io.last_integer)
        io.read_double; print (io.last_double); io.read_character; print (io.last_character)
        io.read_line; print ("[" + io.last_string + "]"); io.read_line; print (io.last_string.count)"""
    write_files(write_root(tmp_path, body), {"in.txt": " add -12 dropped\n\n2.5\nxy z\n"})
    assert printed(tmp_path, stdin=tmp_path / "in.txt") == "add-122.5x[y z]0"


def test_the_null_device_is_an_empty_input(tmp_path):
    write_root(tmp_path, "io.read_line; print (io.input.end_of_file)")
    assert printed(tmp_path, stdin=os.devnull) == "True"


def test_a_long_input_is_a_set_up(tmp_path):
    body = "from io.read_integer until io.last_integer = 0 loop n := n + 1; io.read_integer end"
    body += "; print (1 // (n - 199))"
    write_files(write_root(tmp_path, body, features="n: INTEGER"), {"in.txt": "7\n" * 200})
    assert verdicts(tmp_path, stdin=tmp_path / "in.txt", engine="smt", runtime="qoq") == "safe"


@pytest.mark.parametrize(
    ("text", "expected"), [("1\n2\n", "safe"), ("1\n0\n", "failure"), ("1\n", "failure")]
)
def test_regions_share_standard_input(tmp_path, text, expected):
    reader = "class READER feature go do io.read_integer; print (6 // io.last_integer) end end"
    write_files(tmp_path, {"reader.e": reader, "in.txt": text})
    features = "a, b: separate READER launch (r: separate READER) do r.go end"
    write_root(tmp_path, "create a; create b; launch (a); launch (b)", features=features)
    assert verdicts(tmp_path, stdin=tmp_path / "in.txt") == expected


@pytest.mark.parametrize(("text", "expected"), [("a\nb\n", "4 a|b||"), ("a\nb", "3 a|b|"), ("", "0 |")])
def test_a_fixed_file_is_read_to_its_end(tmp_path, text, expected):
    body = """create f.make_with_name ("data"); if f.exists then f.open_read; print (f.count.out + " ")
        from until f.end_of_file loop f.read_line; print (f.last_string + "|") end end"""
    write_files(write_root(tmp_path, body, features="f: PLAIN_TEXT_FILE"), {"in.txt": text})
    assert printed(tmp_path, files={"data": tmp_path / "in.txt"}) == expected
    assert verdicts(tmp_path, files={"data": tmp_path / "in.txt"}, bound=1, engine="smt") == "safe"


def test_each_opening_of_a_fixed_file_has_its_own_position(tmp_path):
    body = """create f.make_open_read ("data"); create g.make_open_read ("data")
        f.read_integer; f.read_integer; g.read_stream (4); print (f.last_integer.out + g.last_string)
        f.close; f.open_read; f.read_integer; print (f.last_integer)
        f.go (5); f.read_word; print (f.last_string)"""
    write_files(write_root(tmp_path, body, features="f, g: PLAIN_TEXT_FILE"), {"in.txt": "1 2\n34 5"})
    assert printed(tmp_path, files={"data": tmp_path / "in.txt"}) == "21 2\n14"


def test_other_files_may_still_hold_anything(tmp_path):
    body = 'create f.make_open_read ("other"); f.read_integer; print (6 // f.last_integer)'
    write_files(write_root(tmp_path, body, features="f: PLAIN_TEXT_FILE"), {"in.txt": "1"})
    assert "give --file." in words(call("check", tmp_path, "--file", f"data={tmp_path / 'in.txt'}"))
    assert call("check", tmp_path, "--file", f"other={tmp_path / 'in.txt'}").code == 0
