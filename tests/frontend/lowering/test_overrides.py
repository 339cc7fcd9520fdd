"""Constants that `--set` gives a range."""

import pytest

from scoopcheck.frontend import traversal
from scoopcheck.frontend.core import Const, Op, Parameter, Sort
from scoopcheck.frontend.source import InputError
from support.programs import application, load_text

TEXT = application(
    "if n > 2 and small > 0 then print (name) end",
    'n: INTEGER = 1; small: NATURAL_8 = 1; share: REAL = 0.5; name: STRING = "a"',
)


def test_a_constant_with_a_range_is_a_parameter():
    constants = {"APPLICATION.n": "-1 .. 0x10", "APPLICATION.small": "1..", "APPLICATION.name": "1..2"}
    program = load_text(TEXT, constants=constants)
    assert program.parameters == (
        Parameter("APPLICATION.n", -1, 16),
        Parameter("APPLICATION.small", 1, 255, is_endless=True),
    )
    code = (it for routine in program.routines.values() for it in traversal.instructions(routine.body))
    parts = set(traversal.subexpressions(each for it in code for each in traversal.operands(it)))
    assert Op("parameter", (Const("APPLICATION.n"), Const(-1), Const(16)), Sort.INT) in parts
    assert Const("1..2") in parts


@pytest.mark.parametrize(
    ("name", "written", "options", "message"),
    [
        ("n", "3..2", {}, "the range `3..2`, which is empty"),
        ("n", "..2", {}, "no lower end"),
        ("n", "1..x", {}, "and `x` is not"),
        ("n", "1...3", {}, "and `.3` is not"),
        ("small", "1..256", {}, "and `256` does not fit"),
        ("share", "1..2", {}, "only an integer can have a range"),
        ("n", "1..2", {"ranges": False}, "Only `check` takes a range"),
        ("n", "1..2", {"points": True}, "Only `check` takes a range"),
    ],
)
def test_a_bad_range_is_refused(name, written, options, message):
    with pytest.raises(InputError) as error:
        load_text(TEXT, constants={f"APPLICATION.{name}": written}, **options)
    assert message in error.value.message
