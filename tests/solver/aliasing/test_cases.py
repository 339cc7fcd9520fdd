"""The programs of alias_cases/ and of examples/alias/."""

import json
from pathlib import Path

import pytest

from scoopcheck import alias
from support.aliases import answers

CASES = Path(__file__).parents[2] / "alias_cases"
EXAMPLES = Path(__file__).parents[3] / "examples" / "alias"
EXPECTED = json.loads((CASES / "expected.json").read_text())


def run(name, **options):
    case = EXPECTED[name]
    at = case["args"][1] if case["args"] else None
    return alias([CASES / f"{name}.alias"], at=at, queries=list(case["queries"]), **options)


@pytest.mark.parametrize("name", EXPECTED)
def test_each_case_gets_its_answers(name):
    result = run(name)
    assert result.exact == EXPECTED[name]["exact"] == (not result.losses)
    for query, answer in answers(result).items():
        assert answer in EXPECTED[name]["queries"][query].split("|"), query


@pytest.mark.parametrize("name", EXPECTED)
def test_the_solver_alone_never_contradicts_them(name):
    result = run(name, engine="smt", bound=3)
    for row in result.queries:
        assert row.alias.answer in [*EXPECTED[name]["queries"][row.query].split("|"), "maybe"], row.query
        assert (row.alias.witness is not None) == (row.alias.answer == "yes")
    assert result.queries[0].alias.answer == "yes" or name == "tree_walk"


@pytest.mark.parametrize(
    ("name", "at", "relation"),
    [
        ("branches", None, [("x", "y"), ("y", "z")]),
        ("list_walk", None, [("y", "x.next*")]),
        ("qualified_call", None, [("a", "a.y.y*")]),
        ("mutual_recursion", "3", [("x", "Current.x.(a.b)*"), ("x", "old x.(a.b)*")]),
    ],
)
def test_the_examples_of_the_paper_get_their_relations(name, at, relation):
    result = alias([EXAMPLES / f"{name}.alias"], at=at)
    assert (result.exact, list(result.relation), result.bound) == (True, relation, None)


def test_the_linked_list_is_the_same_in_eiffel():
    calculus, eiffel = (alias([EXAMPLES / name]) for name in ("five_nodes.alias", "linked_list"))
    assert eiffel.exact and eiffel.relation == calculus.relation
    assert ("x0", "x4.next.next.next.next") in eiffel.relation


def test_what_time_leaves_open_is_maybe():
    result = run("branches", timeout=0)
    assert result.timed_out and set(answers(result).values()) == {"maybe"}
