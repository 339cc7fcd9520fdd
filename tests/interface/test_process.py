"""What only a real process shows: signals, pipes, terminals, workers and start-up."""

import os
import re
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from scoopcheck._cli.progress import log_pause
from support.command import COMMAND, PHILOSOPHERS, call_process, without_progress, write_root

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and terminals")

# The command, with an engine that stays in one Z3 query for good, and keeps a worker just as busy.
STUCK = """
import os, time, z3
from scoopcheck import Progress, Runtime
from scoopcheck._cli import main
from scoopcheck.solver import check as checking

def check(program, settings):
    if settings.executor:
        print(settings.executor.submit(os.getpid).result(), flush=True)
        settings.executor.submit(time.sleep, 1000)
    settings.on_progress(Progress("solving", Runtime.RQ, 4, 12345))
    pigeons = [z3.BitVec(f"p{i}", 6) for i in range(50)]
    solver = z3.Solver()
    solver.add(z3.Distinct(pigeons), *(z3.ULT(pigeon, 49) for pigeon in pigeons))
    solver.check()
    time.sleep(1000)

checking.check = check
main()
"""


def start(command, *arguments, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A test run in the background of a shell has SIGINT ignored, and would pass that on.
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    return subprocess.Popen([*command, *map(str, arguments)], preexec_fn=restore, **pipes | options)


@pytest.mark.parametrize(("sent", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_progress_shows_during_one_long_query_and_a_signal_leaves_nothing_behind(sent, code):
    process = start([sys.executable, "-c", STUCK], "check", PHILOSOPHERS, "--jobs", "2")
    try:
        assert int(process.stdout.readline()) != process.pid
        line = next(line for line in process.stderr if "reading" not in line)
        assert re.fullmatch(r"scoopcheck: solving under rq, bound 4, 12,345 events, \d+ s\n", line)
        process.send_signal(sent)
        # Workers share the pipes, which therefore close only when all of them are gone.
        out, err = process.communicate(timeout=60)
    finally:
        process.kill()
    assert (process.returncode, out, without_progress(err)) == (code, "", "")


def test_parse_gives_the_same_errors_with_workers(tmp_path):
    for number in range(6):
        (tmp_path / f"c{number}.e").write_text(f"class C{number} {'feature x := ' * (number % 2)}end")
    done = call_process("parse", tmp_path, "--jobs", "2")
    assert done == call_process("parse", tmp_path)
    assert (done.code, done.out) == (2, "6 files and 6 lines read, 3 with errors\n")


def test_a_log_gets_few_lines_of_progress():
    times = [1.0]
    while times[-1] < 300:
        times.append(times[-1] + log_pause(times[-1]))
    assert times[:3] == [1, 2, 4]
    assert len(times) <= 15


def test_jobs_give_the_same_verdicts_and_no_noise():
    done = call_process("check", PHILOSOPHERS, "--jobs", "2", "--format", "json")
    assert [result["verdict"] for result in done.json["results"]] == ["deadlock", "safe"]
    assert (done.code, done.err) == (1, "")


@pytest.mark.parametrize(("command", "code"), [("check", 1), ("run", 141)])
def test_a_closed_pipe_gives_no_traceback(command, code, tmp_path):
    path = (
        PHILOSOPHERS
        if command == "check"
        else write_root(tmp_path, 'from until False loop print ("y%N") end')
    )
    process = start(COMMAND, command, path)
    process.stdout.close()
    assert (without_progress(process.stderr.read()), process.wait(60)) == ("", code)


@pytest.mark.parametrize(
    ("variables", "colored"), [({}, True), ({"NO_COLOR": "1"}, False), ({"TERM": "dumb"}, False)]
)
def test_colour_on_a_terminal(variables, colored):
    ours, theirs = os.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | variables
    process = start(COMMAND, "check", PHILOSOPHERS, "--timeout", "0", stdout=theirs, env=environment)
    os.close(theirs)
    text = b""
    with suppress(OSError):  # How Linux says that the other end is closed.
        while chunk := os.read(ours, 4096):
            text += chunk
    os.close(ours)
    process.communicate(timeout=60)
    assert b"unknown" in text
    assert (b"\x1b[" in text) == colored


@pytest.mark.parametrize("command", [COMMAND, [sys.executable, "-m", "scoopcheck"]])
def test_run_does_not_wait_for_input_beyond_the_timeout(command, tmp_path):
    with start(
        command, "run", write_root(tmp_path, "io.read_line"), "--timeout", "2", stdin=subprocess.PIPE
    ) as process:
        assert process.wait(60) == 3
        assert re.fullmatch(r"unknown under qoq: time ran out .*\n", process.stderr.read())


def test_output_survives_an_ascii_locale(tmp_path):
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = call_process("check", write_root(tmp_path, "lunch -- caf\u00e9"), env=environment)
    assert done.code == 2
    assert "lunch -- caf\\xe9" in done.err


def modules_loaded_by(*arguments):
    done = call_process(*arguments, command=[sys.executable, "-X", "importtime", "-m", "scoopcheck"])
    assert done.code == 0
    return {line.rpartition("|")[2].strip() for line in done.err.splitlines()}


def test_help_loads_no_engine():
    loaded = modules_loaded_by("--help")
    assert "click" in loaded
    assert not loaded & {"z3", "pyparsing", "scoopcheck._api", "multiprocessing"}
    assert {name for name in loaded if name.startswith("scoopcheck.solver.")} == {"scoopcheck.solver.budget"}


def test_parse_loads_no_engine():
    loaded = modules_loaded_by("parse", PHILOSOPHERS)
    assert "pyparsing" in loaded
    engines = "solver.bmc", "solver.abstraction", "solver.interpreter", "solver.aliasing.analysis", "encoder"
    assert not loaded & {"z3", *(f"scoopcheck.{name}" for name in engines)}
