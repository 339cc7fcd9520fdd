"""The Python API: its names, and that it prints nothing and keeps no state."""

import dataclasses
import gc
import io
import pickle
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import scoopcheck
from scoopcheck.frontend.python_limits import room_for_engines
from scoopcheck.frontend.syntax.limits import room_to_nest
from support.command import EXAMPLES, PHILOSOPHERS, ROOT, call_process, write_root

# A name may join this list, but never leave it.
PUBLIC = [
    "AliasResult",
    "Answer",
    "Finding",
    "InputError",
    "InternalError",
    "ParseResult",
    "Progress",
    "Replay",
    "Report",
    "Result",
    "RunResult",
    "Runtime",
    "Verdict",
    "alias",
    "check",
    "parse",
    "replay",
    "run",
]


def verdicts(report):
    return [result.verdict for result in report.results]


def test_the_public_names_are_there_and_documented():
    assert scoopcheck.__all__ == PUBLIC
    reference = (ROOT / "docs" / "api.md").read_text()
    for name in PUBLIC:
        assert getattr(scoopcheck, name).__name__ == name
        assert f"`{name}" in reference
    assert set(PUBLIC) <= set(dir(scoopcheck))
    assert not hasattr(scoopcheck, "Machine")


def test_importing_loads_no_dependency():
    code = "import sys; from scoopcheck import *; print({'z3', 'pyparsing', 'click'} & set(sys.modules))"
    assert call_process(command=[sys.executable, "-c", code]).out.strip() == "set()"


def test_nothing_is_printed_or_changed(capfd):
    before = sys.getrecursionlimit(), signal.getsignal(signal.SIGINT)
    assert verdicts(scoopcheck.check(PHILOSOPHERS)) == ["deadlock", "safe"]
    assert not scoopcheck.run(EXAMPLES / "buffer").ended
    assert (
        scoopcheck.alias(ROOT / "tests/alias_cases/branches.alias", "x ~ y").queries[0].alias.answer == "yes"
    )
    assert scoopcheck.parse(EXAMPLES).errors == ()
    assert capfd.readouterr() == ("", "")
    assert (sys.getrecursionlimit(), signal.getsignal(signal.SIGINT)) == before


def test_one_call_leaves_nothing_for_the_next():
    first = scoopcheck.check(EXAMPLES / "buffer", constants={"APPLICATION.consumed": 3})
    assert verdicts(first) == ["safe", "safe"]
    assert verdicts(scoopcheck.check(EXAMPLES / "buffer")) == ["stall", "stall"]
    assert scoopcheck.check(EXAMPLES / "buffer", constants={"APPLICATION.consumed": "3"}) == first


def test_eight_threads_at_once_give_the_results_of_one():
    folders = [PHILOSOPHERS, EXAMPLES / "buffer", EXAMPLES / "transfer", EXAMPLES / "bank"]
    alone = [scoopcheck.check(folder) for folder in folders]
    assert [verdicts(report)[0] for report in alone] == ["deadlock", "stall", "deadlock", "safe"]
    before, start = (sys.getrecursionlimit(), gc.get_threshold()), threading.Barrier(8)

    def check(folder):
        start.wait()
        return scoopcheck.check(folder)

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(check, folders * 2)) == alone * 2
    assert (sys.getrecursionlimit(), gc.get_threshold()) == before


def test_a_thread_that_finishes_leaves_room_for_one_that_began_later():
    before, first, second = sys.getrecursionlimit(), room_to_nest(), room_for_engines()
    with ThreadPoolExecutor(1) as other:
        first.__enter__()
        other.submit(second.__enter__).result()
        needed = sys.getrecursionlimit()
        first.__exit__(None, None, None)
        during = sys.getrecursionlimit()
        other.submit(second.__exit__, None, None, None).result()
    assert (during, sys.getrecursionlimit()) == (needed, before)


def test_results_are_frozen_and_can_be_pickled():
    report = scoopcheck.check(sorted(PHILOSOPHERS.glob("*.e")), runtime=scoopcheck.Runtime.RQ)
    with pytest.raises(dataclasses.FrozenInstanceError):
        report.results[0].verdict = scoopcheck.Verdict.SAFE
    assert pickle.loads(pickle.dumps(report)) == report


def test_the_callers_executor_is_used_and_left_open():
    class Counting(ThreadPoolExecutor):
        submitted = 0

        def submit(self, *arguments, **keywords):
            self.submitted += 1
            return super().submit(*arguments, **keywords)

    stages = []
    with Counting(2) as pool:
        report = scoopcheck.check(
            EXAMPLES / "transfer", engine="smt", executor=pool, on_progress=stages.append
        )
        assert pool.submitted > 0
        assert pool.submit(int).result() == 0
    assert verdicts(report) == ["deadlock", "deadlock"]
    assert stages[0].stage == "reading"
    assert any(stage.bound for stage in stages)


def test_run_uses_the_streams_given():
    out = io.StringIO()
    assert scoopcheck.run(EXAMPLES / "buffer", constants={"APPLICATION.consumed": 1}, stdout=out).ended
    assert out.getvalue() == "consumed item 1\n"


def test_one_argument_of_a_program_is_not_taken_letter_by_letter(tmp_path):
    out = io.StringIO()
    scoopcheck.run(
        write_root(tmp_path, "create a; print (a.argument (1))", "a: ARGUMENTS"), "abc", stdout=out
    )
    assert out.getvalue() == "abc"


def test_bad_input_raises_with_its_position(tmp_path):
    (tmp_path / "application.e").write_text("class APPLICATION\nfeature x := end")
    with pytest.raises(scoopcheck.InputError) as raised:
        scoopcheck.check(tmp_path)
    assert (raised.value.line, raised.value.line_text) == (2, "feature x := end")


@pytest.mark.parametrize(
    "arguments",
    [
        {"bound": -1},
        {"runtime": "all"},
        {"engine": "z3"},
        {"timeout": float("nan")},
        {"max_findings": 0},
        {"memory": 0},
        {"memory": "2G"},
        {"paths": []},
        {"paths": ""},
        {"bound": 2.5},
        {"bound": "3"},
        {"timeout": "3"},
    ],
)
def test_a_bad_argument_is_a_value_error(arguments):
    with pytest.raises(ValueError, match=r"must|not a valid"):
        scoopcheck.check(**{"paths": PHILOSOPHERS} | arguments)
