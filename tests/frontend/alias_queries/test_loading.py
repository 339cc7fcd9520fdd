"""The point and the options of an `.alias` file."""

from pathlib import Path

import pytest

from scoopcheck import alias
from scoopcheck.frontend.source import InputError
from support.aliases import answers, of_calculus

CASES = Path(__file__).parents[2] / "alias_cases"


def test_a_point_is_before_the_first_instruction_of_its_line():
    text = "x := y\n-- nothing here\nu := x; x := z"
    assert answers(of_calculus(text, ["x ~ y", "u ~ y"], at="test.alias:3")) == {
        "x ~ y": "yes",
        "u ~ y": "no",
    }
    with pytest.raises(InputError, match="The nearest is on line 3"):
        of_calculus(text, at="2")


@pytest.mark.parametrize("options", [{"routine": "A.f"}, {"root": "A"}, {"constants": {"A.n": "1"}}])
def test_options_for_eiffel_are_refused(options):
    with pytest.raises(InputError, match="is for Eiffel"):
        alias([CASES / "branches.alias"], **options)
