"""Regular expressions and automata, against lists of words."""

import random

import pytest

from scoopcheck.solver.aliasing.fixpoint.automata import derivations, tidy
from scoopcheck.solver.aliasing.fixpoint.regex import concat, includes, quotient, render, star, union, words
from scoopcheck.solver.graphs import components


def random_regex(rng, depth=3):
    if not depth or rng.random() < 0.2:
        return rng.choice(["a", "b", ()])
    first, second = random_regex(rng, depth - 1), random_regex(rng, depth - 1)
    return rng.choice([concat(first, second), union((first, second)), star(first)])


def up_to(length, regex):
    return set(words(regex, length, 10_000))


@pytest.mark.parametrize("seed", range(40))
def test_operations_on_languages_agree_with_their_words(seed):
    rng = random.Random(seed)
    a, b = random_regex(rng), random_regex(rng)
    assert up_to(6, tidy(a)) == up_to(6, a)
    assert includes(a, b) == (up_to(7, b) <= up_to(7, a))
    prefixes = up_to(5, a)
    rests = {word[cut:] for word in up_to(7, b) for cut in range(len(word) + 1) if word[:cut] in prefixes}
    assert up_to(2, quotient(a, b)) == {rest for rest in rests if len(rest) <= 2}


def test_a_grammar_is_solved_exactly_if_it_is_linear_on_one_side():
    rules = {1: [(), (1, "a", "b")], 2: [("c", 2), (1,)], 3: [(), ("a", 3, "b")], 4: [(3, "c")]}
    languages, loose = derivations(rules, 50)
    assert (render(languages[1]), loose) == ("(a.b)*", {3, 4})
    assert up_to(3, languages[2]) == {(), ("c",), ("c",) * 2, ("c",) * 3, ("a", "b"), ("c", "a", "b")}
    assert ("a", "a", "b", "b") in up_to(4, languages[3])


def test_components_come_after_those_that_they_lead_to():
    graph = {1: [2], 2: [3, 4], 3: [2, 5], 4: [1], 5: [6], 6: [5], 7: [5, 1]}
    assert [sorted(each) for each in components(graph)] == [[5, 6], [1, 2, 3, 4], [7]]
