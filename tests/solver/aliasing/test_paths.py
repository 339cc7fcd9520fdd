"""What a path denotes in Eiffel: static types, renaming, tuples, expanded objects and unknown results."""

import pytest

from scoopcheck.frontend.source import InputError
from support.aliases import answers, of_calculus, of_eiffel
from support.programs import application

CLASSES = """
class BEAD feature
    link: detachable BEAD
    tie (b: detachable BEAD)
        do
            link := b
            do_nothing -- here
        end
end
class CLASP inherit BEAD rename link as hook end feature
    link, charm: detachable BEAD
    fasten (b: BEAD) do link := b; charm := b end
end
expanded class SPOT feature bead: detachable BEAD; set (b: BEAD) do bead := b end end
"""


def program(body, features="", locals=""):
    return application(
        f"create red; create blue; create clasp\n{body}",
        f"red, blue: BEAD; plain: detachable BEAD; clasp: CLASP; x, y: detachable ANY\n{features}",
        locals,
        CLASSES,
    )


def ask(text, expected, **options):
    result = of_eiffel(text, expected, **{"at": None} | options)
    assert answers(result) == expected
    return result


RENAMED = "plain := clasp; plain.tie (red); clasp.fasten (blue)"


@pytest.mark.parametrize("engine", ["fixpoint", "smt"])
def test_a_path_goes_by_the_names_of_its_static_types(engine):
    expected = {"plain.link ~ red": "yes", "plain.link ~ blue": "no", "clasp.link ~ blue": "yes"}
    ask(program(RENAMED), expected | {"clasp.hook ~ plain.link": "yes"}, engine=engine)


def test_inherited_text_goes_by_its_own_names():
    expected = {"link ~ b": "yes", "hook ~ b": "yes", "charm ~ b": "no"}
    assert answers(of_eiffel(program(f"blue.tie (Void); {RENAMED}"), expected)) == expected


def test_a_routine_of_an_heir_goes_by_the_heirs_names():
    ask(CLASSES, {"hook ~ b": "yes", "link ~ b": "no"}, routine="CLASP.tie")


@pytest.mark.parametrize(
    ("body", "features", "pair"),
    [
        (RENAMED, "", {"red", "plain.link"}),
        (
            "pair := [red, blue]; bare := pair",
            "pair: TUPLE [low, high: BEAD]; bare: TUPLE [BEAD]",
            {"blue", "pair.high"},
        ),
        ("create cell.put ([red]); x := cell", "cell: CELL [TUPLE [only: BEAD]]", {"red", "cell.item.only"}),
    ],
)
def test_each_printed_pair_can_be_asked(body, features, pair):
    text = program(body, features)
    result = of_eiffel(text, at=None)
    assert result.exact and pair in map(set, result.relation)
    ask(text, {f"{left} ~ {right}": "yes" for left, right in result.relation}, engine="fixpoint")


def test_an_attribute_of_the_object_but_not_of_its_static_type_is_no_path():
    with pytest.raises(InputError, match="BEAD has no attribute `charm`"):
        of_eiffel(program(RENAMED), ["plain.charm ~ blue"], at=None)


@pytest.mark.parametrize("engine", ["fixpoint", "smt"])
@pytest.mark.parametrize(
    ("body", "features", "expected"),
    [
        ("x := spot; y := x", "spot: SPOT", {"x ~ y": "no", "x ~ spot": "no", "x ~ x": "yes"}),
        ("x := spot; y := same (x)", "spot: SPOT; same (a: ANY): ANY do Result := a end", {"x ~ y": "no"}),
        ("x := 5; y := x", "", {"x ~ y": "no"}),
        ("a.tie (red); b := a", "a, b: expanded BEAD", {"a ~ b": "no", "b.link ~ red": "yes"}),
        (
            "a.tie (red); plain := a; blue := plain",
            "a: expanded BEAD",
            {"plain ~ a": "no", "blue ~ plain": "no"},
        ),
        ("pair := [spot, spot]", "spot: SPOT; pair: TUPLE [a, b: SPOT]", {"pair.a ~ pair.b": "no"}),
        ("create cell.put (spot); x := cell.item", "spot: SPOT; cell: CELL [ANY]", {"x ~ cell.item": "no"}),
    ],
)
def test_an_expanded_object_is_copied_however_it_is_declared(body, features, expected, engine):
    ask(program(body, features), expected, engine=engine)


@pytest.mark.parametrize("engine", ["fixpoint", "smt"])
def test_a_failed_object_test_binds_nothing(engine):
    body = "x := red; if attached {CLASP} x as c then y := c end; if attached {BEAD} x as b then y := b end"
    ask(program(body), {"c ~ red": "no", "b ~ red": "yes"}, engine=engine)


@pytest.mark.parametrize(
    "body",
    [
        "if red ~ blue then plain := red end",
        "if equal (red, blue) then plain := red end",
        "blue.tie (red); red.copy (blue); plain := red.link",
        "blue.tie (red); plain := blue.twin.link",
    ],
)
def test_comparing_and_copying_give_a_relation(body):
    assert ask(program(body), {"plain ~ red": "yes"}, engine="fixpoint").exact


@pytest.mark.parametrize(
    ("body", "features"),
    [
        ("create shelf; x := shelf.top; y := shelf.top", "shelf: VENDOR_SHELF"),
        (
            "create shelf; a := shelf.part; b := shelf.part; x := a; y := b",
            "shelf: VENDOR_SHELF; a, b: VENDOR_PART",
        ),
        ("x := fetch; y := red", 'fetch: BEAD external "C" end'),
    ],
)
def test_a_result_with_no_source_may_be_an_old_object(body, features):
    result = ask(program(body, features), {"x ~ y": "maybe", "red ~ blue": "no"})
    assert any("has no source" in note for note in result.notes)


@pytest.mark.parametrize(
    "body",
    [
        "create array.make_empty; x := array.area; y := array.area",
        "x := io; y := io",
        'x := ("a").area',
        "create array.make_empty; x := array.standard_twin",
    ],
)
def test_an_answer_says_where_eiffelbase_shares_an_object(body):
    result = of_eiffel(program(body, "array: ARRAY [BEAD]"), ["x ~ y"], at=None)
    assert any("EiffelBase" in note for note in result.notes)
    assert not of_eiffel(program("create array.make_empty; print (1)", "array: ARRAY [BEAD]"), at=None).notes


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("y ~ x.next*", "yes"),
        ("y.(a|next)?.b ~ x.next.next.next.next.(a.b)*", "yes"),
        ("old x.next* ~ y", "yes"),
        ("y.* ~ *", "maybe"),
        ("y.next* ~ z.(next|a)*", "no"),
        ("v.(next|w)* ~ z.a*", "maybe"),
        ("(z|u) ~ y.a?", "no"),
        ("y.(a.a)* ~ x.(next|a)*.a", "yes"),
    ],
)
def test_regular_expressions_are_aliased_if_some_of_their_paths_are(query, expected):
    text = f"v{'.next' * 8}.w := z.a y := x loop y := y.next.next end"
    assert answers(of_calculus(text, [query], engine="auto")) == {query: expected}


def test_a_star_leaves_out_what_the_types_do_not_allow():
    ask(program(RENAMED), {"clasp.(link|charm)* ~ blue": "yes", "plain.(link|charm)* ~ blue": "maybe"})
    with pytest.raises(InputError, match="Did you mean `link`"):
        of_eiffel(program(""), ["plain.lnik* ~ blue"], at=None)
