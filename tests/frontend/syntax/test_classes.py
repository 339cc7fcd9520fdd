import pytest

from scoopcheck.frontend.syntax import tree
from support.syntax import bracketed, parsed_body, parsed_class, parsed_definition


def names(nodes):
    return [node.name for node in nodes]


def test_header_and_inheritance():
    found = parsed_class("""
        note description: "a class"; keys: a, 1, -2.5, True
        deferred class Table [G -> {A rename f as g end, B} create make end, frozen H]
        obsolete "gone"
        inherit
            P [G] rename a as b alias "+" export {NONE} all; {ANY} c undefine d redefine e, f select g end
            Q end
        inherit {NONE} R
        create make create {NONE} other
        convert make ({A, B}), out: {C}
        invariant True
        note copyright: "[
            class B end
        ]"
        end
    """)
    assert (found.name, found.marks, names(found.creators)) == ("TABLE", {"deferred"}, ["make", "other"])
    first, second = found.generics
    assert ([each.type.name for each in first.constraints], names(first.creators)) == (["A", "B"], ["make"])
    assert (first.constraints[0].renames[0].new.name, second.name) == ("g", "H")
    assert [(each.type.name, each.conforming) for each in found.parents] == [
        ("P", True),
        ("Q", True),
        ("R", False),
    ]
    parent = found.parents[0]
    assert (parent.renames[0].old, parent.renames[0].new.aliases) == ("a", ("+",))
    assert list(map(names, (parent.undefines, parent.redefines, parent.selects))) == [
        ["d"],
        ["e", "f"],
        ["g"],
    ]
    assert [(each.name, each.inward) for each in found.converters] == [("make", True), ("out", False)]


def test_an_empty_create_clause_differs_from_none():
    assert parsed_class("class A inherit B end").creators is None
    assert parsed_class("once class A create end").creators == ()


def test_features():
    found = parsed_class("""class A
        feature {B, c}
            frozen a alias "≤" alias "<=" alias "⊆" convert, b (x: T): T assign put deferred end
            c: T
            d: T note option: stable attribute end
        feature
            e: INTEGER = -1
            f obsolete "old" external "C" alias "puts" end
            g: T
        note
            closing: notes
        end""")
    assert [each.kind for each in found.features] == [
        *("deferred", "attribute", "attribute", "constant", "routine", "attribute")
    ]
    first = found.features[0]
    assert repr(first.names) == "(FeatureName('a', ('<=', '⊆')), FeatureName('b', ()))"
    assert first.definition.assigner.name == "put"
    assert found.features[4].definition.routine.external_name == "puts"


def test_contracts_keep_their_tags_and_text():
    routine = parsed_definition("""f
        require else
            comment_only: -- nothing to evaluate
            open: a.is_open -- the first half
                and   then "x  y" /= b
            c; d
        local i, j: T; k: U
        once ("process")
        ensure then
            instance_free: class
            e = old e
            only a, b
        rescue retry
        end""").routine
    assert [(each.tag, each.text, each.position.line) for each in routine.precondition] == [
        ("open", 'a.is_open and then "x  y" /= b', 4),
        (None, "c", 6),
        (None, "d", 6),
    ]
    assert routine.require_else
    assert (routine.kind, routine.once_keys, names(routine.locals)) == ("once", ("PROCESS",), ["i", "j", "k"])
    assert (len(routine.postcondition), len(routine.rescue), routine.end.line) == (1, 1, 14)


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("a := b a.c := d a [1] := e x ?= y", "Assignment " * 4),
        ("f (1)\n(a).g", "CallInstruction " * 2),
        ("x := f (1)\n(a).g", "Assignment CallInstruction"),
        ("x := y\n@ c.forth", "Assignment CallInstruction"),
        ("{T}.f Precursor (create {T}).g", "CallInstruction " * 2),
        ("create x create {T} Result.make (1) !!x !T!x.make", "Creation " * 4),
        ("if a then elseif b then else end inspect a when 1 then else end", "Conditional Inspect"),
        ("from until a loop end across s as c loop end ⟳ x: s ¦ f ⟲", "Loop " * 3),
        ('check a end check b then f end debug ("k") f end debug end', "Check Check Debug Debug"),
        (";; separate a as x, b.c as y do end;", "Separate"),
    ],
)
def test_instructions(text, kinds):
    assert [type(each).__name__ for each in parsed_body(text)] == kinds.split()


def test_a_parenthesis_after_a_name_holds_its_arguments_on_any_line():
    (instruction,) = parsed_body("f\n(a).g")
    assert bracketed(instruction.call) == "f(a).g"


def test_once_followed_by_a_parenthesis_that_holds_no_keys():
    routine = parsed_definition('f once ("a").do_nothing end').routine
    assert (routine.once_keys, len(routine.body)) == ((), 1)


def test_all_parts_of_a_loop():
    (loop,) = parsed_body("across s is c from a invariant b until d loop e variant v: f end")
    assert (loop.iteration.form, loop.invariant[0].text, loop.exit.name, loop.variant.tag) == (
        "is",
        "b",
        "d",
        "v",
    )
    assert (loop.initialization[0].call.name, loop.body[0].call.name) == ("a", "e")


def test_missing_and_empty_branches_differ():
    without, empty, bare, guarded = parsed_body(
        "inspect a end inspect a else end check a end check a then end"
    )
    assert (without.otherwise, empty.otherwise, bare.body, guarded.body) == (None, (), None, ())


CURRENT = """
    note author: "me"
    class A [G] inherit B redefine f end create make feature
        k: INTEGER = 1
        make (x: detachable T) local y: T do
            create y create {T} y.make (1)
            if attached {T} x as z then from until a loop b variant c end end
        end
    invariant k > 0 end"""
OLDER = """
    indexing author: "me"
    class A [reference G] inherit B redefine f end creation make feature
        k: INTEGER is 1
        make (x: ?T) is local y: T do
            !!y !T!y.make (1)
            if {z: T} x then from variant c until a loop b end end
        end
    invariant k > 0 end"""
SEMICOLONS = """
    ; note author: "me";
    class A [G]; inherit; B; redefine f; end; create; make; feature;
        k: INTEGER = 1;;
        make (x: detachable T;); local; y: T; do;
            create y; create {T} y.make (1);
            if attached {T} x as z; then; from; until a; loop; b; variant c; end; end;
        end;
    invariant; k > 0; end;"""


@pytest.mark.parametrize(
    "text", [OLDER, SEMICOLONS, CURRENT.replace("\n", "\N{NO-BREAK SPACE}\f\n") + "\x1a"]
)
def test_other_spellings_give_the_same_tree(text):
    assert repr(parsed_class(text)) == repr(parsed_class(CURRENT))


@pytest.mark.parametrize("change", [str.upper, str.lower, str.title, str.swapcase])
def test_letter_case_matters_only_in_the_text_of_clauses(change):
    assert repr(parsed_class(change(CURRENT))).replace("K > 0", "k > 0").replace("'C'", "'c'") == repr(
        parsed_class(CURRENT)
    )


def test_operator_names_unique_and_strip():
    found = parsed_class("""class A inherit B rename infix "+" as plus redefine prefix "-" end feature
        infix "AND THEN" (b: A): A is do x := strip (y) end
        red, green: INTEGER is unique
        blue: INTEGER is unique
        end""")
    assert (found.parents[0].renames[0].old, names(found.parents[0].redefines)) == (
        'infix "+"',
        ['prefix "-"'],
    )
    operator, two, one = found.features
    assert operator.names[0].aliases == ("and then",)
    assert isinstance(operator.definition.routine.body[0].source, tree.Strip)
    assert (two.definition.constant.first, one.definition.constant.first) == (1, 3)


@pytest.mark.parametrize(
    "word",
    [
        *(
            "across",
            "agent",
            "assign",
            "attached",
            "attribute",
            "convert",
            "detachable",
            "note",
            "only",
            "some",
        ),
        *("is", "indexing", "creation", "infix", "prefix", "strip", "unique", "reference"),
    ],
)
def test_words_that_are_keywords_in_another_generation_can_be_names(word):
    found = parsed_class(f"class A feature {word} (x: T): T do y := {word} (x).{word} end end")
    (assignment,) = found.features[0].definition.routine.body
    assert bracketed(assignment.source) == f"{word}(x).{word}"


def test_several_such_words_at_once():
    found = parsed_class("indexing a: b class A feature note, some: T f is do attached := note end end")
    assert names(found.features[0].names) == ["note", "some"]
