"""Sequential Eiffel: conditions, Void, dynamic binding, containers, `--at` and `--routine`."""

import pytest

from scoopcheck.frontend.source import InputError
from scoopcheck.solver.aliasing.results import Branch, Iterations
from support.aliases import answers, of_eiffel
from support.programs import application

NODE = """
class NODE feature
    next: detachable NODE
    count: INTEGER
    set_next (n: detachable NODE) do next := n end
    pick (a, b: NODE): NODE do Result := a end
    put_after (n: NODE) do n.set_next (next); next := n end
    last: NODE
        do
            from Result := Current until not attached Result.next as n loop
                Result := n
            end
        end
    if_counted (n: NODE): NODE do if count = 7 then Result := n end end
    second_or (n: NODE): NODE
        do
            if attached next as following then Result := following else Result := n end
        end
end
"""
READ = "io.read_integer; i := io.last_integer"


def program(body, features="", locals="", classes=""):
    return application(
        f"create a; create b\n{body}",
        f"a, b: NODE; x, y: detachable NODE; i: INTEGER\n{features}",
        locals,
        NODE + classes,
    )


def ask(text, expected, **options):
    result = of_eiffel(text, expected, **options)
    assert answers(result) == expected
    return result


@pytest.mark.parametrize("engine", ["fixpoint", "smt"])
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("x := a; a.set_next (b)", {"x.next ~ b": "yes", "X.NEXT ~ current.b": "yes", "x ~ b": "no"}),
        ("", {"x ~ y": "no", "x ~ x": "no", "a.next ~ b.next": "no", "a ~ old a": "no", "a ~ a": "yes"}),
        ("if a = b then x := a else x := b end", {"x ~ a": "no", "x ~ b": "yes"}),
        ("from until i = 3 loop y := x; x := a.pick (b, a); i := i + 1 end", {"y ~ b": "yes", "y ~ a": "no"}),
        ("a.set_next (b); x := a.last", {"x ~ b": "yes", "x ~ a": "no", "Current ~ old Current": "yes"}),
        ("a.set_next (b); x := a.twin", {"x ~ a": "no", "x.next ~ b": "yes"}),
    ],
)
def test_both_engines_decide_code_without_inputs(body, expected, engine):
    ask(program(body), expected, engine=engine)


def test_a_condition_on_an_input_is_left_to_the_solver():
    text = program(f"{READ}; if i > 0 then x := a end; if i < 0 then y := a end")
    assert not ask(text, {"x ~ a": "maybe", "x ~ y": "maybe", "x ~ b": "no"}, engine="fixpoint").exact
    result = ask(text, {"x ~ a": "yes", "x ~ y": "no", "x ~ b": "no"})
    assert [row.alias.engine for row in result.queries] == ["smt", "smt", "fixpoint"]
    witness = result.queries[0].alias.witness
    assert [branch.taken for branch in witness.decisions if isinstance(branch, Branch)] == ["then", "else"]
    assert [step.value > 0 for step in witness.schedule] == [True]


def test_a_witness_counts_iterations_and_the_bound_limits_them():
    grow = f"{READ}; x := a; from until i <= 0 loop create y; y.set_next (x); x := y; i := i - 1 end"
    expected = {
        "x.next.next ~ a": "yes",
        "x.next.next.next ~ a": "maybe",
        "x.next ~ b": "no",
        "x ~ x.next": "no",
    }
    (loop,) = ask(program(grow), expected, bound=2).queries[0].alias.witness.decisions
    assert isinstance(loop, Iterations) and loop.count == 2


def test_a_call_is_bound_by_the_class_of_each_candidate():
    heir = "class OTHER inherit NODE redefine pick end feature pick (a, b: NODE): NODE do Result := b end end"
    body = f"{READ}; if i > 0 then create {{OTHER}} y else create y end; x := y.pick (a, b)"
    ask(program(body, classes=heir), {"x ~ a": "yes", "x ~ b": "yes", "x ~ y": "no"})


@pytest.mark.parametrize("container", ["ARRAYED_LIST [NODE]", "LINKED_LIST [NODE]"])
def test_what_a_container_holds_comes_out_again(container):
    make = "create list.make" + " (1)" * container.startswith("ARRAYED")
    text = program(
        f"{make}; create y; list.extend (a); list.extend (b); x := list.last", locals=f"list: {container}"
    )
    loose = answers(of_eiffel(text, ["x ~ b", "x ~ y"], engine="fixpoint"))
    assert loose["x ~ b"] != "no" and loose["x ~ y"] == "no"
    ask(text, {"x ~ b": "yes", "x ~ a": "no"})


def test_a_once_function_gives_one_object():
    text = program("x := shared; y := shared", "shared: NODE once create Result end")
    assert ask(text, {"x ~ y": "yes", "x ~ a": "no"}, engine="fixpoint").exact


def test_an_agent_keeps_its_operands():
    text = program("p := agent a.set_next; p.call ([b])", locals="p: PROCEDURE [NODE]")
    ask(text, {"a.next ~ b": "yes", "b.next ~ a": "no"})


def test_what_is_not_modelled_keeps_the_fixpoint_from_saying_no():
    result = ask(program("if a.is_deep_equal (b) then x := b end"), {"x ~ a": "maybe"})
    assert "not modelled" in result.no_fixpoint


def test_a_point_is_any_time_that_its_line_is_reached():
    text = program("keep (a); keep (b)", "keep (n: NODE) do\nx := n -- here\nend")
    ask(
        text,
        {"n ~ a": "yes", "n ~ b": "yes", "x ~ a": "yes", "x ~ b": "no", "x ~ n": "no"},
        engine="fixpoint",
    )


@pytest.mark.parametrize("engine", ["fixpoint", "smt"])
@pytest.mark.parametrize(
    "text",
    [
        program("if a = b then\nx := a -- here\nend"),
        program("", "unused do\nx := a -- here\nend"),
        program("", classes="class UNUSED feature a: UNUSED\nf do\na := a -- here\nend end"),
    ],
)
def test_a_point_that_is_never_reached_is_reported(text, engine):
    assert ask(text, {"a ~ a": "no"}, engine=engine).reached == "no"


@pytest.mark.parametrize("file", ["node.e", "NODE", "node", "elsewhere/node.e"])
def test_the_file_of_a_point_may_be_named_by_its_class(file):
    assert ask(program("a.set_next (b)"), {"n ~ n": "yes"}, at=f"{file}:4").reached == "yes"


def test_one_routine_starts_from_a_heap_in_which_all_paths_differ():
    expected = {
        "next ~ n": "yes",
        "n.next ~ old next": "yes",
        "n.next ~ old n.next": "no",
        "n ~ Current": "no",
    }
    assert ask(NODE, expected, routine="NODE.put_after", engine="fixpoint").exact
    ask(NODE, expected, routine="NODE.put_after", engine="smt")


@pytest.mark.parametrize("engine", ["auto", "smt"])
def test_the_lists_of_that_heap_may_end(engine):
    expected = {"Result ~ n": "yes", "Result ~ next": "yes", "Result ~ next.next": "no"}
    ask(NODE, expected, routine="NODE.second_or", engine=engine)
    ask(NODE, {"Result ~ next.next": "yes"}, routine="NODE.last", engine=engine)


@pytest.mark.parametrize("engine", ["auto", "smt"])
def test_the_numbers_of_that_heap_have_any_value(engine):
    result = ask(NODE, {"Result ~ n": "yes", "Result ~ next": "no"}, routine="NODE.if_counted", engine=engine)
    assert [step.value for step in result.queries[0].alias.witness.schedule] == [7]


@pytest.mark.parametrize(
    ("query", "column", "words"),
    [
        ("x.nxet ~ a", 3, "NODE has no attribute `nxet`. Did you mean `next`?"),
        ("a ~ zebra", 5, "APPLICATION has no attribute `zebra`"),
        ("a.count ~ b", 3, "not a reference"),
    ],
)
def test_a_bad_name_in_a_query_is_an_error(query, column, words):
    with pytest.raises(InputError) as error:
        of_eiffel(program(""), [query])
    assert words in error.value.message and (error.value.line_text, error.value.column) == (query, column)


@pytest.mark.parametrize(
    ("at", "words"),
    [
        ("node.e:2", "No instruction starts on this line. The nearest is on line 4."),
        ("node.e:999", "no line 999"),
        ("nodes.e:4", "Did you mean `node.e`?"),
        ("4", "Say in which file"),
        ("node.e", "LINE or FILE:LINE"),
    ],
)
def test_a_bad_point_is_an_error(at, words):
    with pytest.raises(InputError) as error:
        of_eiffel(program(""), at=at)
    assert words in error.value.message


def test_a_pair_is_printed_if_one_name_is_two_fields_of_an_object():
    text = """class APPLICATION create make feature
        a: TUPLE [low, high: ANY]; b: TUPLE [high, far: ANY]
        make local x: ANY do create x; a := [x, x]; b := a end
    end"""
    assert {"a.high", "b.high"} in map(set, of_eiffel(text).relation)
