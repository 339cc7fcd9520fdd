import sys

import pytest

from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.frontend.source import Source
from scoopcheck.frontend.syntax.limits import MAX_DEPTH, MAX_NESTING, MAX_TOKENS
from scoopcheck.frontend.syntax.parser import parse_class
from support.syntax import parsed_body, syntax_error

CLASS = """\
class APP
inherit
    ANY
        redefine out end
create
    make
feature
    make (a: INTEGER; b: separate LIST [STRING])
        require
            positive: a > 0
        local
            i: INTEGER
        do
            from
                i := 1
            until
                i > 10
            loop
                if i = 2 then
                    print ("two")
                elseif i = 3 then
                    show (1, 2)
                end -- if
                i := i + 1
            end -- loop
        ensure
            done: True
        end -- make

    show (p, q: INTEGER)
        do
            print (p)
        end -- show

    size: INTEGER
end -- class
"""


@pytest.mark.parametrize(
    ("right", "wrong", "place", "words"),
    [
        ("class", "clas", (1, 1), "Did you mean `class`?"),
        ("inherit", "inherits", (2, 1), "Did you mean `inherit`?"),
        ("redefine", "redefin", (4, 9), "Did you mean `redefine`?"),
        ("create", "craete", (5, 1), "Did you mean `create`?"),
        ("feature", "featur", (7, 1), "Did you mean `feature`?"),
        ("separate", "seperate", (8, 26), "Did you mean `separate`?"),
        ("require", "requires", (9, 9), "Did you mean `require`?"),
        ("from", "form", (14, 13), "Did you mean `from`?"),
        ("then", "than", (19, 26), "Did you mean `then`?"),
        ("elseif", "elif", (21, 17), "Did you mean `elseif`?"),
        ("elseif", "else if", (21, 17), "Did you mean `elseif`?"),
        ("end -- if", "edn", (23, 17), "Did you mean `end`?"),
        ("end -- if", "", (19, 17), "This `if` has no `end`"),
        ("end -- loop", "", (14, 13), "This loop has no `end`"),
        ("end -- make", "", (13, 9), "This routine has no `end` before line 30"),
        ("end -- show", "", (31, 9), "This routine has no `end` before line 35"),
        ("out end", "out", (4, 9), "This inheritance clause has no `end`"),
        ("end -- class", "", (35, 18), "The class has no `end`"),
        ("end -- if", "end\n                end", (24, 17), "This `end` has nothing to close"),
        ("end -- class", "end class B end", (36, 5), "A file holds one class"),
        ("feature\n", "\n", (8, 5), "`feature` is missing"),
        (" then", "", (19, 25), "Expected `then` after `2`"),
        ("i := 1", "i :=", (15, 21), "Expected an expression after `:=`"),
        ("i := 1", "i = 1", (15, 17), "An assignment is written with `:=`"),
        ("i := 1", "1 := i", (15, 17), "can be assigned to"),
        ("i := 1", "i += 1", (15, 19), "`i := i + 1`"),
        ("i := 1", "j: INTEGER", (15, 17), "Locals are declared under `local`"),
        ("i := 1", "// set up", (15, 17), "A comment starts with `--`"),
        ("i := 1", "create <B> b", (15, 25), "`<NONE>`"),
        ("i = 2", "i == 2", (19, 22), "Eiffel compares with `=`"),
        ("i = 2", "i != 2", (19, 22), "`/=`"),
        ("i = 2", "i := 2", (19, 22), "To compare, write `=`"),
        ("until\n                i > 10", "", (14, 13), "needs an exit condition"),
        ('"two"', '"two', (20, 28), "not closed on its line"),
        ('"two"', '"[\n', (20, 28), "verbatim string is never closed"),
        ('"two"', "'two'", (20, 28), "A string takes double quotes"),
        ('"two"', "“two”", (20, 28), "typographic quote"),
        ('"two"', '"50% off"', (20, 31), "A percent sign is `%%`"),
        ('"two"', '"%/9999999/"', (20, 29), "no character with the code"),
        ('"two")', '"two"', (20, 33), "Expected `)`"),
        ("(1, 2)", "(1, 2))", (22, 32), "`)` is not expected here, in the `if` that starts at line 19"),
        ("(1, 2)", "(2nd)", (22, 27), "is not a number"),
        ("(1, 2)", f"({'9' * 5000})", (22, 27), "does not fit in 64 bits"),
        ("(1, 2)", "(1.0e999999999)", (22, 27), "out of range"),
        ("i: INTEGER", "loop: INTEGER", (12, 13), "`loop` is a keyword"),
        ("INTEGER;", "INTEGER,", (8, 21), "separated by `;`"),
        ("[STRING]", "<STRING>", (8, 40), "brackets"),
        ("size: INTEGER", "größe: INTEGER", (35, 7), "ASCII letters"),
        ("size: INTEGER", "size attribute end", (35, 10), "needs a type"),
        ("i := 1", "f (agent deferred end)", (15, 26), "agent cannot be `deferred`"),
        ("size: INTEGER", "size", (35, 5), "`size` needs a body"),
        ("size: INTEGER", "size: INTEGER inherit B", (35, 19), "in the order inherit, create"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_error_names_its_cause_and_place(right, wrong, place, words):
    error = syntax_error(CLASS.replace(right, wrong, 1))
    assert words in error.message
    assert (error.line, error.column) == place


@pytest.mark.parametrize("text", ["", "-- only a comment\n", "hello, world"])
def test_a_file_without_a_class(text):
    error = syntax_error(text)
    assert (error.line, error.column) == (1, 1)
    assert "Expected a class" in error.message


def test_every_truncation_is_one_short_message():
    for length in range(0, CLASS.index("end -- class"), 7):
        error = syntax_error(CLASS[:length])
        assert len(error.message) < 200
        assert error.line <= CLASS[:length].count("\n") + 1


NESTINGS = [
    ("x := ", "(", "1", ")"),
    ("x := ", "f (", "1", ")"),
    ("x := ", "<<", "1", ">>"),
    ("x := ", "not ", "a", ""),
    ("x := ", "attached ", "a", ""),
    ("x := ", "∀ a: b ¦ ", "a", ""),
    ("", "if a then ", "", " end"),
    ("", "f (agent do ", "", " end)"),
    ("x := {", "L [", "G", "]"),
    ("x := {", "like {", "G", "}.a"),
]


def nested(shape, depth):
    start, opener, core, closer = shape
    return start + opener * depth + core + closer * depth + "}" * start.count("{")


@pytest.mark.parametrize("shape", NESTINGS, ids=lambda shape: shape[1])
def test_nesting_is_limited(shape):
    limit = sys.getrecursionlimit()
    assert len(parsed_body(nested(shape, 30))) == 1
    assert "nested more than" in syntax_error(f"class A feature f do {nested(shape, 1000)} end end").message
    assert sys.getrecursionlimit() == limit


@pytest.mark.parametrize("opener", ["(", "if a then "])
def test_nesting_just_within_the_limit(opener):
    shape = next(each for each in NESTINGS if each[1] == opener)
    assert len(parsed_body(nested(shape, MAX_NESTING - 3))) == 1


@pytest.mark.parametrize("link", [" + a", ".a", " [1]", " ^ a", " or a = b"])
@pytest.mark.parametrize("excess", [2, 12])
def test_chains_are_limited(link, excess):
    assert len(parsed_body("x := a" + link * (MAX_DEPTH - 10))) == 1
    assert "chain" in syntax_error(f"class A feature f do x := a{link * MAX_DEPTH * excess} end end").message


@pytest.mark.parametrize("frame", ["class A feature f do x := {} end end", "class A invariant {} end"])
def test_chains_within_chains_are_limited(frame):
    half = " + a" * (MAX_DEPTH // 2 + 10)
    assert "chain" in syntax_error(frame.format(f"(a{half}){half}")).message


def test_the_length_of_a_class_is_limited():
    assert "1,000,000 words and symbols" in syntax_error("(" * 2 * MAX_TOKENS).message


def test_the_deadline_is_observed():
    with pytest.raises(OutOfTime):
        parse_class(Source("a.e", CLASS), Deadline(0))
