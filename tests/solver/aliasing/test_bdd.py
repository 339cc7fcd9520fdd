"""Binary decision diagrams, against truth tables."""

import random
from itertools import product

import pytest

from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, NEVER, Bdd


@pytest.mark.parametrize("seed", range(10))
def test_guards_agree_with_truth_tables(seed):
    rng, bdd, rows = random.Random(seed), Bdd(), frozenset(product((False, True), repeat=4))
    tables = {NEVER: frozenset(), ALWAYS: rows}
    tables |= {bdd.choice(): frozenset(row for row in rows if row[index]) for index in range(4)}
    for _ in range(150):
        a, b = rng.choices(list(tables), k=2)
        kept = {row[:2] for row in tables[a]}
        for guard, table in [
            (bdd.both(a, b), tables[a] & tables[b]),
            (bdd.either(a, b), tables[a] | tables[b]),
            (bdd.without(a, b), tables[a] - tables[b]),
            (bdd.forget(a, 2), frozenset(row for row in rows if row[:2] in kept)),
        ]:
            assert tables.setdefault(guard, table) == table
        assert bdd.both(bdd.simplify(a, b), b) == bdd.both(a, b)
    assert len(set(tables.values())) == len(tables)
