"""Loops and recursions that build lists."""

import pytest

from support.aliases import answers, of_calculus, of_eiffel

PREPEND = "create n; n.a := p; p := n"


@pytest.mark.parametrize(
    ("text", "relation"),
    [
        (f"create s; p := s loop {PREPEND} end forget n", "s ~ p.a*"),
        ("create h; t := h loop create n; t.a := n; t := n end forget n", "t ~ h.a*"),
        (f"create s; p := s loop then {PREPEND} else end end forget n", "s ~ p.a*"),
        (f"create s; p := s loop {PREPEND}; {PREPEND} end forget n", "s ~ p.(a.a)*"),
        ("create s; p := s loop create n; n.a := p; create p; p.b := n end forget n", "s ~ p.(b.a)*"),
        (f"routine f do then {PREPEND}; call f else end end create s; p := s; call f; forget n", "s ~ p.a*"),
        (f"routine f do then call f; {PREPEND} else end end create s; p := s; call f; forget n", "s ~ p.a*"),
        (
            "routine f (r) do then create a; a.call f (r) else r.t := Current end end h.call f (Current)",
            "t ~ h.a*",
        ),
    ],
)
def test_a_list_that_grows_is_exact(text, relation):
    result = of_calculus(text)
    assert result.exact
    assert "; ".join(f"{a} ~ {b}" for a, b in result.relation) == relation


def test_nodes_that_share_an_item_are_exact():
    far = "h" + ".a" * 9
    expected = {f"{far}.item ~ h.a.item": "yes", f"{far}.item ~ x": "yes", f"{far} ~ {far}.a": "no"}
    result = of_calculus("create h; t := h loop create n; n.item := x; t.a := n; t := n end", expected)
    assert result.exact and answers(result) == expected


def test_a_doubly_linked_list_has_exact_answers_though_no_pairs_describe_it():
    far = "h" + ".a" * 8
    expected = {f"{far} ~ t{'.b' * 8}": "yes", f"{far}.a.b ~ {far}": "yes", f"{far}.a ~ {far}": "no"}
    result = of_calculus("create h; t := h loop create n; n.b := t; t.a := n; t := n end", expected)
    assert answers(result) == expected
    assert "length of this loop's list" in result.losses[0].text


@pytest.mark.parametrize(
    ("later", "answer"),
    [
        ("y := p.a.a.a; y.a := z", "yes"),
        ("y := p.a.a.a; y := y.a.a.a.a.a.a; y.a := z", "maybe"),
        ("y := p loop y := y.a end y.a := z", "maybe"),
    ],
)
def test_code_that_reaches_into_the_list_is_not_missed(later, answer):
    query = "z ~ p" + ".a" * (4 if answer == "yes" else 10)
    assert answers(of_calculus(f"create s; p := s loop {PREPEND} end {later}", [query])) == {query: answer}


NODE = """
class NODE create make, default_create feature
    back: detachable NODE
    make (b: detachable NODE) do back := b end
end
"""


def eiffel(body, more=""):
    text = f"""class APPLICATION create make feature
        start, tip: NODE
        make local i: INTEGER; stop: BOOLEAN do create start; tip := start; {body} end
        {more}
    end"""
    queries = ["tip.back ~ tip.back.back", "start ~ tip" + ".back" * 20, "start ~ start.back"]
    return of_eiffel(text + NODE, queries, engine="fixpoint")


@pytest.mark.parametrize(
    ("body", "more"),
    [
        ("from until {SCOOPCHECK}.any_boolean loop create tip.make (tip); i := i + 1 end", ""),
        ("from until stop loop create tip.make (tip); stop := {SCOOPCHECK}.any_boolean end", ""),
        (
            "tip := built",
            "built: NODE do if {SCOOPCHECK}.any_boolean then Result := start "
            "else create Result.make (built) end end",
        ),
    ],
)
def test_the_same_in_eiffel(body, more):
    result = eiffel(body, more)
    assert result.exact and list(answers(result).values()) == ["no", "yes", "no"]
    assert [set(pair) for pair in result.relation] in (
        [{"start", "tip.back*"}],
        [{"start", "tip.back.back*"}],
    )


def test_a_loop_that_counts_has_no_cycle():
    result = eiffel("from until i > 100 loop create tip.make (tip); i := i + 1 end")
    assert answers(result)["tip.back ~ tip.back.back"] == "no" and not result.exact
    assert result.relation == (("start", "tip" + ".back" * 17 + ".back*"),)


@pytest.mark.parametrize("length", [2, 4, 5, 9])
def test_a_recursion_that_copies_a_short_list_ends_with_it(length):
    copy = (
        "copied (n: NODE): NODE do if attached n.back as b then create Result.make (copied (b)) "
        "else Result := start end end"
    )
    result = eiffel("create tip.make (tip);" * length + "tip := copied (tip)", copy)
    assert answers(result)["start ~ tip" + ".back" * 20] == ("no" if length < 6 else "maybe")
    assert result.relation == (("start", "tip" + ".back" * length),) or length > 5
