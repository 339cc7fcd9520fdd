"""The flags that `alias` shares with `check`."""

import pytest

from support.command import EXAMPLES, PHILOSOPHERS, ROOT, call, call_process, write_root

WALK = EXAMPLES / "alias" / "list_walk.alias"
HAND_OVER = EXAMPLES / "alias" / "hand_over"


def answers(done):
    return [query["answer"] for query in done.json["queries"]]


def test_prove_doubles_the_bound_until_there_is_a_witness():
    arguments = "alias", WALK, "--engine", "smt", "--query", "y ~ x" + ".next" * 7, "--format", "json"
    within, beyond = call(*arguments), call(*arguments, "--prove")
    assert (within.code, answers(within), within.json["bound"]) == (0, ["maybe"], 4)
    assert (beyond.code, answers(beyond), beyond.json["bound"]) == (0, ["yes"], 8)


def test_a_maybe_is_not_what_prove_asked_for():
    done = call("alias", WALK, "--cut", "1", "--engine", "fixpoint", "--query", "y ~ x.next", "--prove")
    assert (done.code, done.out.splitlines()[0]) == (3, "y ~ x.next: maybe (fixpoint)")


@pytest.mark.parametrize("engine", ["auto", "smt"])
def test_with_contracts_a_precondition_narrows_the_executions(engine, tmp_path):
    feature = "x: detachable ANY f (n: INTEGER; a: ANY) require n > 0 do if n < 0 then x := a end end"
    arguments = "alias", write_root(tmp_path, "do_nothing", features=feature), "--routine", "APPLICATION.f"
    arguments += "--query", "x ~ a", "--engine", engine, "--format", "json"
    assert answers(call(*arguments)) == ["yes"]
    assert answers(call(*arguments, "--contracts")) == ["no"]


def test_too_little_memory_leaves_a_maybe():
    arguments = "alias", PHILOSOPHERS, "--at", "philosopher.e:29", "--query", "left ~ right"
    arguments += "--set", "APPLICATION.count=20", "--runtime", "rq", "--format", "json"
    short = call(*arguments, "--memory", "1")
    assert (answers(short), answers(call(*arguments))) == (["maybe"], ["no"])
    assert "raise --memory" in short.json["queries"][0]["explanation"]


def test_an_alias_file_has_no_contracts():
    done = call("alias", WALK, "--contracts")
    assert done.code == 2
    assert "--contracts is for Eiffel" in done.err


def test_each_query_keeps_its_own_files_and_workers_answer_alike(tmp_path):
    arguments = "alias", HAND_OVER, "--runtime", "qoq", "--format", "json", "--query", "seen ~ letter"
    call(*arguments, "--smt2", tmp_path / "one")
    done = call_process(*arguments, "--query", "letter ~ seen", "--smt2", tmp_path / "two", "--jobs", "2")
    assert (done.code, done.err, answers(done)) == (0, "", ["yes", "yes"])
    one, two = ({path.name for path in (tmp_path / name).glob("*.smt2")} for name in ("one", "two"))
    assert set() < one < two


def test_the_text_leads_with_the_changes_where_the_relation_is_long():
    arguments = "alias", ROOT / "tests/conformance/aliases/rotation", "--routine", "PEG.lift"
    short, full = call(*arguments).out, call(*arguments, "--full").out
    assert short.startswith("6 fields may change") and short.count(" ~ ") == 12 < full.count(" ~ ")
    assert " ~ " not in call(*arguments, "--changes").out


def test_a_class_has_a_report_for_each_routine():
    arguments = "alias", EXAMPLES / "alias" / "linked_list", "--routine", "NODE", "--changes"
    routines = call(*arguments, "--format", "json").json["routines"]
    assert {each["routine"]: each["changes"] for each in routines} == {
        "NODE.last": [],
        "NODE.set_next": [{"field": "next", "becomes": ["n"]}],
    }
    assert "Nothing changes in: last" in call(*arguments).out
