"""Which clauses are wait conditions, and what happens to the others beside them."""

import pytest

from scoopcheck.frontend import core, traversal
from support.programs import application, load_text, run_text

BUFFER = """
class BUFFER feature
count: INTEGER
inner: detachable BUFFER
plus alias "+" (n: INTEGER): INTEGER do Result := count + n end
negated alias "-": INTEGER do Result := -count end
item alias "[]" (n: INTEGER): INTEGER do Result := n end
apply alias "()" (n: INTEGER): INTEGER do Result := n end
end
"""
HELPER = "is_ready (x: separate BUFFER): BOOLEAN do Result := x.count > 0 end"


def program(features, classes="", inherit="", call="f (b, b, 1)"):
    classes = f"{BUFFER}\n{classes.strip()}"
    return application(f"create b; {call}", f"{features}\n{HELPER}", "b: separate BUFFER", classes, inherit)


def requiring(precondition):
    return program(f"f (a, c: separate BUFFER; n: INTEGER) require {precondition} do end")


def entry(text, **options):
    [routine] = (routine for routine in load_text(text, **options).routines.values() if routine.name == "f")
    [reserve] = routine.body
    return reserve


def called(text):
    return [[var.name for var in clause.on] for clause in entry(text).precondition.clauses]


@pytest.mark.parametrize(
    "clause",
    [
        "a.count > 0",
        "((a)).count > 0",
        "a.count \\\\ 2 = n",
        "a.count // n > 0",
        "n // (a.count + 1) > 5",
        "a.count.out.count > 1",
        "attached a.inner as x and then x.count > 0",
        "a + 1 > 1",
        "-a > 0",
        "a [0] > 0",
        "a (0) > 0",
        "across 1 |..| 2 is i all a.count > i end",
        "(if n > 0 then a.count else 0 end) > 0",
    ],
)
def test_a_call_on_the_argument_as_written_waits(clause):
    assert called(requiring(clause)) == [["a"]]
    assert run_text(requiring(clause))[0].ending == "stall"


@pytest.mark.parametrize(
    ("clause", "why"),
    [
        ("is_ready (a)", "hands on"),
        ("attached a as x and then x.count > 0", "object test"),
        ("attached a as x; x.count > 0", "object test"),
        ("(if n > 0 then a else c end).count > 0", "conditional expression"),
        ("a /~ c", "hands on"),
    ],
)
def test_any_other_use_of_the_argument_is_noted_and_does_not_wait(clause, why):
    reserve = entry(requiring(clause))
    assert not reserve.precondition.clauses
    [note] = (it.text for it in traversal.instructions(reserve.body) if isinstance(it, core.Assumption))
    assert "is not a wait condition" in note and why in note
    assert run_text(requiring(clause))[0].ending == "ended"
    assert run_text(requiring(clause), contracts=True)[0].ending == "failure"


def test_ordinary_clauses_keep_their_place_beside_a_wait_condition():
    assert called(requiring("a /= Void; a.count > n; a.count = c.count")) == [[], ["a"], ["a", "c"]]
    assert run_text(requiring("n > 1; a.count > 0"))[0].ending == "failure"
    assert run_text(requiring("a.count > 0; n > 1"))[0].ending == "stall"
    assert run_text(requiring("a.count = 0; n > 1"))[0].ending == "failure"


def test_no_clause_is_evaluated_if_the_caller_controls_the_region():
    features = "f (a: separate BUFFER) require False; a.count > 0 do end"
    assert run_text(program(features, call="separate b as x do f (x) end"))[0].ending == "ended"


def parent(name, precondition, body):
    require = f"require {precondition}" if precondition else ""
    signature = "f (x, y: separate BUFFER; m: INTEGER)"
    return f"deferred class {name} feature {signature} {require} {body} end end\n"


@pytest.mark.parametrize(
    ("inherited", "own", "ending"),
    [
        ("x.count > 0", "", "stall"),
        ("x.count > 0", "require else n > 5", "stall"),
        ("x.count > 0", "require else n = 1", "ended"),
        ("m > 5", "require else a.count > 0", "stall"),
        ("m > 5; x.count > 0", "require else n > 5", "failure"),
        ("x.count = 0; m > 5", "require else n > 5", "failure"),
        ("x.count = 0; m > 5", "require else c.count > 0", "stall"),
    ],
)
def test_inherited_preconditions_are_alternatives(inherited, own, ending):
    features = f"f (a, c: separate BUFFER; n: INTEGER) {own} do end"
    assert run_text(program(features, parent("BASE", inherited, "deferred"), "BASE"))[0].ending == ending


@pytest.mark.parametrize("inherit", ["DONE OPEN", "OPEN DONE"])
@pytest.mark.parametrize(
    ("effective", "deferred", "ending"),
    [
        ("x.count > 0", "x.count = 0", "ended"),
        ("x.count = 0", "x.count > 0", "ended"),
        ("", "x.count > 0", "ended"),
        ("x.count > 0", "", "ended"),
        ("x.count > 0", "y.count > 1", "stall"),
    ],
)
def test_joined_preconditions_are_alternatives(inherit, effective, deferred, ending):
    classes = parent("DONE", effective, "do") + parent("OPEN", deferred, "deferred")
    assert run_text(program("", classes, inherit))[0].ending == ending


@pytest.mark.parametrize("inherit", ["DONE BOTH", "BOTH DONE"])
def test_a_joined_precondition_is_kept_in_a_diamond(inherit):
    classes = parent("DONE", "x.count > 0", "do") + parent("OPEN", "x.count = 0", "deferred")
    classes += "deferred class BOTH inherit DONE OPEN end"
    assert run_text(program("", classes, inherit))[0].ending == "ended"
