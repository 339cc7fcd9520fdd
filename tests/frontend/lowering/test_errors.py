"""Invalid programs get an error that says where, and why."""

import pytest

from scoopcheck.frontend.source import InputError
from support.programs import application, load_text

CLASSES = """
    class FORK create make feature
        uses: INTEGER
        other: separate FORK
        make do end
        use (times: INTEGER) do end
        name (s: STRING) do end
    end
    deferred class TOOL end
"""
LOCALS = "near: FORK; far: separate FORK; count: INTEGER; tool: TOOL"
FEATURES = "limit: INTEGER = 3 take (f: FORK) do end"


def error_in(text, **options):
    with pytest.raises(InputError) as raised:
        load_text(text, **options)
    return raised.value


@pytest.mark.parametrize(
    ("body", "at", "message"),
    [
        (
            "print (cuont)",
            "cuont",
            "`cuont` is not a feature of APPLICATION, an argument or a local. Did you mean `count`?",
        ),
        ("cont := 1", "cont", "Did you mean `count`?"),
        ("near.usee (1)", "usee", "Class FORK has no feature `usee`. Did you mean `use"),
        ('io.put_strng ("a")', "put_strng", "Did you mean `put_string`?"),
        ("near.use", "use", "`use` of FORK takes 1 argument, but none is given."),
        ("print (near.uses (1, 2))", "uses", "`uses` of FORK takes no arguments, but 2 are given."),
        (
            'near.use ("a")',
            '"a"',
            "Argument `times` of `use` is of type INTEGER_32, but this is of type STRING_8.",
        ),
        ("count := Void", "Void", "`count` is of type INTEGER_32, but this is Void."),
        ("count := 1.5", "1.5", "but this is of type REAL_64."),
        ("if count then end", "count", "A condition is of type BOOLEAN"),
        ("print (near + 1)", "+", "A value of type FORK cannot be used with the operator `+`."),
        ("far.use (1)", "use", "`use` is called on a separate target that is not controlled."),
        ("separate far as f do f.other.use (1) end", "use", "not controlled"),
        (
            "near := far",
            "far",
            "`near` is not separate, so it cannot be given a value of type separate FORK.",
        ),
        ("take (far)", "far", "Argument `f` of `take` is not separate"),
        ('separate far as f do f.name ("a") end', '"a"', "Argument `s` of `name` must be separate"),
        ("near.uses", "uses", "`uses` has a value, so it is not an instruction."),
        ("count := near.make", "make", "`make` is a command, so it has no value."),
        ("near.uses := 1", "uses", "has no assigner"),
        ("limit := 1", "limit", "`limit` is a constant"),
        ("Result := 1", "Result", "`Result` belongs in a feature that has a result type."),
        ("create near", "create", "Creating a FORK needs one of its creation procedures: `make`."),
        ("create near.use (1)", "use", "`use` is not a creation procedure of FORK."),
        ("create tool", "create", "Class TOOL is deferred"),
        ("create {FROK} near.make", "FROK", "There is no class FROK. Did you mean `FORK`?"),
        ("print ({APLIKATION})", "APLIKATION", "Did you mean `APPLICATION`?"),
        ("print ({ARRAY})", "ARRAY", "Class ARRAY takes 1 generic parameter, not 0."),
        ("print ({FORK}.uses)", "uses", "needs an object"),
        ("across near as c loop end", "near", "`across` needs an ITERABLE"),
        ("print (old count)", "old", "`old` belongs in a postcondition."),
        ("Precursor", "Precursor", "no inherited version"),
        ("print (-9999999999999999999)", "-9999", "too large"),
    ],
)
def test_instructions(body, at, message):
    error = error_in(application(body, FEATURES, LOCALS, CLASSES))
    assert message in error.message
    assert (error.line, error.column) == (3, body.index(at) + 1)


@pytest.mark.parametrize(
    ("features", "inherit", "classes", "message"),
    [
        ("unused do nonsense end", "", "", "`nonsense` is not a feature"),
        ("unused do (agent do nonsense end).call end", "", "", "`nonsense` is not a feature"),
        ("f do ensure nonsense end", "", "", "`nonsense` is not a feature"),
        ("invariant nonsense", "", "", "`nonsense` is not a feature"),
        ("f (n: INTEGER) do n := 1 end", "", "", "`n` is read-only"),
        ("f (n: INTEGER) local n: INTEGER do end", "", "", "declared twice"),
        ("f do end f do end", "", "", "declares `f` twice"),
        ("a: like b b: like a", "", "", "in terms of itself"),
        ("a: like nothing", "", "", "no query `nothing`"),
        ("small: NATURAL_8 = 300", "", "", "not a value of type NATURAL_8"),
        ("item: G", "", "", "no class or generic parameter G"),
        ("", "A", "class A inherit APPLICATION end", "inherits from itself"),
        (
            "",
            "A B",
            "class A feature f do end end\nclass B feature f do end end",
            "inherits two features named `f`",
        ),
        ("out do end", "ANY redefine out end", "", "but a query with no arguments in ANY"),
        ("", "A redefine stpe end", "class A feature step do end end", "Did you mean `step`?"),
    ],
)
def test_declarations_and_code_that_is_never_run(features, inherit, classes, message):
    assert message in error_in(application("", features, "", classes, inherit)).message


@pytest.mark.parametrize(
    ("text", "root", "message"),
    [
        ("class A create make feature make do end end", "A.mak", "no procedure `mak`. Did you mean `make`?"),
        ("class A create one, two feature one, two do end end", "A", "several creation procedures"),
        ("class A create make feature make (n: INTEGER) do end end", "A", "cannot be the root procedure"),
        ("deferred class A end", "A", "cannot be the root"),
    ],
)
def test_roots(text, root, message):
    assert message in error_in(text, root=root).message


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("limit", "1", "CLASS.name"),
        ("APLICATION.limit", "1", "Did you mean `APPLICATION`?"),
        ("APPLICATION.limt", "1", "Did you mean `limit`?"),
        ("APPLICATION.take", "1", "is not a constant"),
        ("APPLICATION.limit", "9999999999", "`9999999999` does not fit"),
        ("APPLICATION.limit", "many", "is of type INTEGER_32, and `many` is not"),
        ("APPLICATION.limit", "3000000000", "is of type INTEGER_32"),
        ("APPLICATION.limit", "", "is of type INTEGER_32"),
    ],
)
def test_overridden_constants(name, value, message):
    assert message in error_in(application("", FEATURES, "", CLASSES), constants={name: value}).message
