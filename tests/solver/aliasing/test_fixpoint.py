"""When the relation is exact, what it then is, and what is still known when it is not."""

import pytest

from scoopcheck.frontend.source import InputError
from support.aliases import answers, of_calculus


def ask(text, expected, **options):
    result = of_calculus(text, expected, **options)
    assert answers(result) == expected
    return result


@pytest.mark.parametrize(
    ("text", "relation"),
    [
        ("y := x loop y := y.next.next end", "y ~ x.(next.next)*"),
        ("c := x loop p := c; c := c.next end", "c ~ p.next; c ~ x.next*; p ~ x.next*"),
        ("u := x; v := y loop u := u.next; v := v.next end", "u ~ x.next*; v ~ y.next*"),
        ("y := x loop y := y.a; loop y := y.b end end", "y ~ x.(a.(a|b)*)?"),
        (
            "y := x loop y := y.a; z := y; loop z := z.b end end",
            "y ~ x.a*; y ~ z; z ~ x.a.a*.b*; z ~ y.b*",
        ),
        ("y := x loop y := y.a end x.a.b := z", "y ~ x.a*; z ~ x.a.b; z ~ y.a.b; z ~ y.b"),
        (
            "routine f (n) do then r := n else then call f (n.a) else call f (n.b) end end end call f (x)",
            "r ~ x.(a|b)*",
        ),
        ("routine f (v) do then v.r := Current else a.call f (v) end end x.call f (y)", "y.r ~ x.a*"),
        ("routine f do then else call f; y := y.a end end y := x call f", "y ~ x.a*"),
        (
            "routine f (n) do then r := n else call g (n.a) end end "
            "routine g (n) do call f (n.b) end call f (x)",
            "r ~ x.(a.b)*",
        ),
        ("routine f (a) do r := a end call f (x); p := r; call f (y)", "p ~ x; r ~ y"),
        ("create a; create b; a.n := b; b.p := a", "a ~ (b|a.n).(p.n)*.p; b ~ (a|b.p).(n.p)*.n"),
    ],
)
def test_exact_relations(text, relation):
    result = of_calculus(text)
    assert result.exact
    assert "; ".join(f"{a} ~ {b}" for a, b in result.relation) == relation


def test_a_cursor_walks_through_written_links_and_on():
    text = "create a; create b; a.next := b; b.next := x; y := a; loop y := y.next.next end"
    assert ask(text, {"y ~ a": "yes", "y ~ b": "no", "y ~ x.next.next": "yes", "y ~ x.next": "no"}).exact


def test_what_one_branch_does_stays_together():
    text = "".join(f"then x{n} := a; y{n} := b else x{n} := b; y{n} := a end\n" for n in range(40))
    assert ask(text, {"x7 ~ y7": "no", "x7 ~ y8": "yes", "x0 ~ x39": "yes"}).exact


def test_a_tangled_heap_is_written_exactly_with_abbreviations():
    text = "".join(f"n{n}.next := n{n + 1}; n{n + 1}.prev := n{n}\n" for n in range(8))
    result = ask(text, {"n0 ~ n3.next.prev.prev.prev.prev": "yes", "n0 ~ n3.prev": "no"})
    assert result.exact and "<1>" in dict(result.abbreviations)


@pytest.mark.parametrize(
    ("text", "expected", "loss"),
    [
        (
            "u := x; v := x\nloop u := u.a; v := v.a.a end",
            {"v ~ x.a.a.a.a": "yes", "v ~ x.a": "no", "u ~ v.a": "maybe"},
            "moves two cursors",
        ),
        (
            "y := x\nloop y := y.a; y.b := z end",
            {"y ~ x.a.a.a.a.a.a": "yes", "y ~ x.b": "no", "x.b ~ z": "no", "x.a.a.a.a.b ~ z": "maybe"},
            "writes through a cursor",
        ),
        (
            "create h; t := h\nloop create n; then t.a := n else t.c := n end; t := n end",
            {"t ~ h.a.a": "maybe", "h ~ h.a": "no", "t ~ t.a": "no", "t ~ h.b": "no"},
            "loop does more than walk cursors",
        ),
        (
            "\nroutine f do then else y := y.a; call f; y := y.b end end y := x call f",
            {"y ~ x.a.a.b.b": "maybe", "y ~ x.b.a": "no"},
            "not regular",
        ),
        (
            "\nroutine f do then create l; create r; l.call f; r.call f else end end t.call f",
            {"t.l ~ t.r": "no", "t.l.l ~ t.l.r": "no", "t ~ t.l.r": "no"},
            "recursion does more than walk cursors",
        ),
        (
            "y := x\n" + "then y := y.l else y := y.r end " * 12,
            {"y ~ x.l": "maybe", "y ~ x.item": "no"},
            "too many branches",
        ),
    ],
)
def test_an_inexact_relation_says_where_it_lost_precision(text, expected, loss):
    result = ask(text, expected)
    assert not result.exact
    assert any(loss in remark.text and remark.location.line == 2 for remark in result.losses)


def test_old_is_listed_for_a_path_that_only_may_have_changed():
    assert ("z", "old y") in of_calculus("z := y loop create y end").relation


def test_a_loss_that_is_overwritten_is_no_loss():
    assert ask("loop create n; n.a := x; x := n end create n; x := y", {"x ~ y": "yes"}).exact


def test_the_deepest_nesting_that_is_allowed_is_exact():
    assert ask("then " * 100 + "x := y" + " else end" * 100, {"x ~ y": "yes", "x ~ z": "no"}).exact


def test_calls_that_multiply_are_merged_in_the_end():
    routines = "".join(f"routine f{n + 1} do call f{n} call f{n} end\n" for n in range(40))
    result = ask(
        f"routine f0 do y := y.a end {routines} y := x call f40", {"y ~ x.b": "no", "y ~ x.a": "maybe"}
    )
    assert not result.exact


@pytest.mark.parametrize("engine", ["fixpoint", "auto"])
def test_nothing_is_aliased_after_a_call_that_never_returns(engine):
    result = ask("routine f do x := x.a; call f end y := z; call f", {"y ~ z": "no"}, engine=engine)
    assert (result.reached, result.relation) == ("no", ())


def test_a_cut_lists_short_paths_and_aliases_long_ones_to_everything():
    expected = {"y ~ x.a": "no", "y ~ x.a.a": "yes", "y ~ x.a.a.a": "maybe"}
    result = ask("y := x loop y := y.a.a end", expected, cut=3)
    assert (result.exact, result.relation) == (False, (("y", "x"), ("y", "x.a.a")))


@pytest.mark.parametrize(("walk", "cut"), [("then y := y.l else y := y.r end", 40), ("y := y.l", 100_000)])
def test_a_cut_that_would_list_too_much_is_refused(walk, cut):
    with pytest.raises(InputError, match="smaller `--cut`"):
        of_calculus(f"y := x loop {walk} end", cut=cut)


def test_the_solver_claims_nothing_about_the_paths_of_an_expression_that_it_has_not_tried():
    text = "loop create n; n.next := x; x := n end\ncreate m\nm.f := z"
    (row,) = of_calculus(text, ["z ~ m.*"], engine="auto", cut=1).queries
    assert row.alias.answer == "maybe"
    assert "only the shortest two paths" in row.alias.explanation
    assert "No execution" not in row.alias.explanation
