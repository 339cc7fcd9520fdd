"""The notation of `.alias` files and of queries, and its errors."""

import random
from pathlib import Path

import pytest

from scoopcheck.frontend.calculus.grammar import parse_program, parse_queries
from scoopcheck.frontend.calculus.lowering import lower
from scoopcheck.frontend.source import InputError, Source
from support.aliases import answers, of_calculus

CASES = Path(__file__).parents[2] / "alias_cases"


@pytest.mark.parametrize(
    ("text", "query"),
    [
        ("x\t:=\n y . a -- x := z\n;", "x~y.a"),
        ("ending := looped; old := ending", "old ~ looped"),
        ("Current.x := y.Current.a", "x ~ Current.y.a"),
        ("routine f (x) do x := x.a; y := x end call f (z)", "y ~ z.a"),
        ("routine f (x) do Current.x := x end a.b . call f (z)", "a.b.x ~ z"),
        ("routine f do call g end routine g do X := x end call f", "X ~ x"),
        ("", "x ~ old x"),
    ],
)
def test_programs_mean_what_the_notation_says(text, query):
    assert answers(of_calculus(text, [query])) == {query: "yes"}


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("x := ", 1, 5, "Expected a path after `:=`, but the file ends here."),
        ("x := y\nloop x := end", 2, 11, "Expected a path after `:=`, but found `end`."),
        ("x = y", 1, 1, "Write `x := ...`"),
        ("creat x", 1, 1, "Did you mean `create`?"),
        ("then x := y end", 1, 13, "the `else` of the branch, but found `end`"),
        ("loop\n  x := y\n", 2, 9, "the `end` of the loop"),
        ("x := y.", 1, 8, "a name after the dot"),
        ("x := y end", 1, 8, "Expected an instruction, but found `end`."),
        ("x := y\nroutine f do end", 2, 1, "before the main block"),
        ("routine f (a b) do end", 1, 14, "`,` or `)`"),
        ("routine f do end routine f do end", 1, 26, "already a routine `f`"),
        ("routine f (a, a) do end", 1, 15, "already a formal argument `a`"),
        ("routine f (Current) do end", 1, 12, "cannot be a formal"),
        ("routine walk do end call wakl", 1, 26, "Did you mean `walk`?"),
        ("routine f (a) do end x.call f", 1, 29, "`f` takes 1 argument, but gets 0."),
        ("create Current", 1, 8, "cannot be given another object"),
        ("loop " * 101, 1, 501, "nested more than 100"),
    ],
)
def test_a_bad_program_gets_its_position_and_a_sentence(text, line, column, words):
    with pytest.raises(InputError) as error:
        of_calculus(text)
    assert (error.value.line, error.value.column) == (line, column)
    assert words in error.value.message


@pytest.mark.parametrize(
    ("query", "column", "words"),
    [
        ("x", 2, "Expected `~`"),
        ("x = y", 3, "found `=`"),
        ("x ~", 4, "a path such as"),
        ("x ~ y.(a*", 10, "`|` or `)`"),
        ("x ~ y.?", 7, "a name after the dot"),
        ("x ~ y ~ z", 7, "the end of the query"),
        ("", 1, "a path such as"),
    ],
)
def test_a_bad_query_gets_its_position_and_a_sentence(query, column, words):
    with pytest.raises(InputError) as error:
        parse_queries([query])
    assert (error.value.file, error.value.column, error.value.line_text) == ("<query>", column, query)
    assert words in error.value.message


def test_damaged_programs_are_read_or_refused():
    rng, texts, refused = random.Random(1), [path.read_text() for path in sorted(CASES.glob("*.alias"))], 0
    for _ in range(150):
        text = rng.choice(texts)
        start = rng.randrange(len(text))
        text = (
            text[:start] + rng.choice(["", "(", ".", " end ", "é", ":="]) + text[start + rng.randrange(6) :]
        )
        try:
            lower(parse_program(Source("damaged.alias", text)))
        except InputError as error:
            refused += 1
            assert 1 <= error.line <= text.count("\n") + 1
    assert 30 < refused < 150
