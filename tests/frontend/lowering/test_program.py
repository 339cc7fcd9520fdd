"""The shape of core programs: what the engines rely on."""

import pickle
from pathlib import Path

import pytest

from scoopcheck.frontend import core, traversal
from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.frontend.load import load
from support.programs import application, load_text, run_text, shown

CASES = sorted((Path(__file__).parents[2] / "cases").iterdir())


def kinds(body, features="", locals="a, b: INTEGER", classes=""):
    program = load_text(application(body, features, locals, classes))
    return [
        type(found).__name__ for found in traversal.instructions(program.routines[program.root_routine].body)
    ]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("a := (a + b * 2) // 2 - b.abs.max (limit)", ["Assign", "Assign"]),
        ("a := a // b", ["Check", "Assign"]),
        ("a := count", ["Load"]),
        ("count := count + limit", ["Load", "Store"]),
        ("if a > b and not (a = 1 or b >= 2) then a := 0 end", ["If", "Assign"]),
        ("across 1 |..| 3 as c loop a := c.item end", ["Assign", "Loop", "Assign", "Assign"]),
    ],
)
def test_code_is_flat(body, expected):
    assert kinds(body, "count: INTEGER limit: INTEGER = 3") == expected


def test_a_check_of_an_inlined_feature_is_at_the_users_position():
    program = load_text(application("a := a // a", locals="a: INTEGER"))
    position = program.routines[program.root_routine].body[0].position
    assert (position.source.name, position.line, position.column) == ("application.e", 3, 8)


@pytest.mark.parametrize("contracts", [False, True])
def test_programs_are_closed_and_fully_modelled(contracts):
    for case in CASES:
        program = pickle.loads(pickle.dumps(load([case], contracts=contracts)))
        assert {
            key for cls in program.classes.values() for key in cls.methods.values()
        } <= program.routines.keys()
        for routine in program.routines.values():
            for found in traversal.instructions(routine.body):
                assert not isinstance(found, core.Unsupported), (case.name, found.reason)
                if isinstance(found, core.Call) and not found.dynamic:
                    assert len(program.routines[found.name].params) == len(found.args)


def test_every_kind_of_routine_with_a_separate_argument_reserves():
    classes = "class HOLDER [G] create make feature make (g: G) do end end"
    body = "create s; create h.make (s); create plain.make (1); (agent (x: separate ANY) do end).call (s)"
    program = load_text(
        application(body, "", "s: separate ANY; h: HOLDER [separate ANY]; plain: HOLDER [INTEGER]", classes)
    )
    reserving = {
        key
        for key, routine in program.routines.items()
        if any(isinstance(i, core.Reserve) for i in routine.body)
    }
    assert "HOLDER [separate ANY].make" in reserving
    assert "HOLDER [INTEGER_32].make" not in reserving
    assert any("agent@" in key for key in reserving)


def test_reserving_lists_routines_that_are_never_called():
    program = load_text(application("", "unused (x: separate ANY) do end plain (x: ANY) do end"))
    assert {name: position.line for name, position in program.reserving.items()} == {"APPLICATION.unused": 5}
    assert list(program.routines) == ["APPLICATION.make"]


def test_constants_can_be_overridden():
    features = "n: INTEGER = 1 r: REAL = 1.0 b: BOOLEAN = False c: CHARACTER = 'a' s, t: STRING = \"s\""
    constants = {
        "application.N": "-5",
        "APPLICATION.r": "2",
        "APPLICATION.b": "true",
        "APPLICATION.c": "z",
        "APPLICATION.s": "a b",
    }
    body = "show (n); show (r); show (b); show (c); show (s); show (t)"
    assert shown(body, features, constants=constants) == "-5 2 True z a b s"


def test_a_root_procedure_may_take_the_command_line():
    text = "class APPLICATION create make feature make (words: ARRAY [STRING]) do print (words.lower) end end"
    assert run_text(text)[1] == "0"


def test_the_deadline_is_observed():
    with pytest.raises(OutOfTime):
        load([CASES[0]], deadline=Deadline(0))


LIST = """
    class CHAIN_OF [G] feature
        first: detachable LINK [G]
        splice (other: LINK [G]; n: INTEGER)
            local
                fresh: LINK [G]
            do
                create fresh
                if False then
                    first := other
                end
            end
    end
    class LINK [G] feature next: detachable LINK [G]; item: G; rank: INTEGER end
"""


def test_points_and_static_types_for_alias_queries():
    program = load_text(LIST, routine="chain_of.SPLICE", points=True)
    splice = program.routines["CHAIN_OF [ANY].splice"]
    assert [i.position.line for i in traversal.instructions(splice.body) if isinstance(i, core.Point)] == [
        7,
        8,
        9,
    ]
    fields = program.static_types[splice.params[0].type]
    assert {name: field.type for name, field in fields.items()} == {
        "next": "LINK [ANY]",
        "item": "ANY",
        "rank": "",
    }


def test_one_routine_starts_from_a_heap_in_which_all_paths_differ():
    program = load_text(LIST, routine="CHAIN_OF.splice", points=True)
    link = program.classes[program.classes[program.root_class].links["CHAIN_OF.first"]]
    assert link.links == {"LINK.next": link.key, "LINK.item": "ANY (given)"}
    assert not program.classes["LINK [ANY]"].links
    driver = program.routines[program.root_routine].body
    assert [type(found) for found in driver] == [core.Create, core.Input, core.Call]
