"""What the grammar needs of the private interface of pyparsing. Run this before allowing a newer version."""

import pyparsing as pp
import pytest

CHANGED = f"pyparsing {pp.__version__} has changed what frontend/syntax/pyparsing_adapter.py relies on"
NUMBER = pp.Word(pp.nums).set_parse_action(lambda values: int(values[0]))


@pytest.fixture
def parse_at():
    assert hasattr(pp.ParserElement, "_parseNoCache"), CHANGED
    from scoopcheck.frontend.syntax.pyparsing_adapter import parse_at

    return parse_at


@pytest.mark.parametrize(("run_actions", "value"), [(True, 12), (False, "12")])
def test_a_parse_starts_at_the_location_and_gives_the_next_with_the_values(parse_at, run_actions, value):
    after, values = parse_at(NUMBER, "a 12 b", 2, run_actions, False)
    assert (after, list(values)) == (4, [value]), CHANGED


def test_space_is_skipped_only_if_asked(parse_at):
    assert parse_at(NUMBER, " 7", 0, True, True)[0] == 2, CHANGED
    with pytest.raises(pp.ParseException):
        parse_at(NUMBER, " 7", 0, True, False)


def test_an_element_gets_the_very_text_that_was_passed(parse_at):
    """The text carries the state of the parse."""

    class Text(str):
        pass

    class Itself(pp.Token):
        def parseImpl(self, instring, loc, do_actions=True):
            return loc, [instring]

    text = Text("a\tb")
    assert parse_at(Itself() + Itself(), text, 0, True, False)[1][1] is text, CHANGED
