"""Long sequences, against Python's lists."""

from random import Random

import pytest

from scoopcheck.frontend import sequences


def edited(random, items, model, growth):
    value, roll = random.random(), random.random()
    index = random.choice([1, len(model), random.randint(1, max(1, len(model)))])
    if not model or roll < growth:
        index = random.choice([index or 1, len(model) + 1])
        model.insert(index - 1, value)
        return sequences.insert(items, index, value)
    if roll < 0.9:
        del model[index - 1]
        return sequences.remove(items, index)
    if roll < 0.99:
        model[index - 1] = value
        return sequences.put(items, index, value)
    count = max(0, len(model) + random.choice([-70, -2, 0, 3, 70]))
    model[:] = (model + [value] * 70)[:count]
    return sequences.resize(items, count, value)


@pytest.mark.parametrize(("start", "growth"), [(0, 0.7), (900, 0.2), (255, 0.45), (4000, 0.8), (4200, 0.1)])
def test_edits_agree_with_a_list_and_leave_the_old_sequence_alone(start, growth):
    random, items, model = Random(start), sequences.resize((), start, 0), [0] * start
    first = items
    for turn in range(1500):
        items = edited(random, items, model, growth)
        assert len(items) == len(model)
        assert isinstance(items, tuple) == (len(model) <= 256)
        if model:
            index = random.randint(1, len(model))
            assert sequences.item(items, index) == model[index - 1]
        if turn % 100 == 0:
            assert list(items) == model
    assert list(first) == [0] * start


def test_equality_does_not_depend_on_how_a_sequence_was_made():
    filled, grown = sequences.resize((), 600, 7), ()
    for _ in range(600):
        grown = sequences.insert(grown, 1, 7)
    assert filled == grown != sequences.put(grown, 300, 8)
    assert list(sequences.pairwise(filled, sequences.put(grown, 2, 1), min))[:3] == [7, 1, 7]


def test_only_the_items_that_differ_are_combined():
    items, seen = sequences.resize((), 100_000, 0), []
    both = sequences.pairwise(items, sequences.put(items, 70_000, 5), lambda *pair: seen.append(pair) or 9)
    assert (seen, sequences.item(both, 70_000), sum(both)) == ([(0, 5)], 9, 9)


@pytest.mark.parametrize("start", [0, 250, 600])
def test_seeking_passes_over_other_integers_alone_in_every_version(start):
    random = Random(start)
    versions = [sequences.of(tuple(random.randrange(40) for _ in range(start)))]
    for _ in range(300):
        items = random.choice(versions[-3:])
        place = len(items) + 1 if random.random() < 0.9 else 1
        versions.append(sequences.insert(items, place, random.choice([*range(40), "not known"])))
        value, first = random.randrange(40), random.randint(1, len(items) + 1)
        rest = enumerate([*items, value][first - 1 :], first)
        assert sequences.seek(items, first, value) == next(i for i, it in rest if it in (value, "not known"))
