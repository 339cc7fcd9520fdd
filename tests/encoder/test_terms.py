"""Each operator is run symbolically and concretely, and the two are compared."""

import math
import random

import pytest

from scoopcheck.encoder.events import Mark
from scoopcheck.encoder.smtlib import script
from scoopcheck.encoder.terms import BOOL, INT, REAL, TEXT, Term, Terms, bounds, sort_of
from scoopcheck.encoder.unrolled import Unrolling
from scoopcheck.encoder.unrolling import sequences
from scoopcheck.encoder.unrolling.approximations import Approximations
from scoopcheck.encoder.unrolling.arithmetic import Arithmetic, fold
from scoopcheck.encoder.unrolling.values import count_of, merge
from scoopcheck.frontend.core import Op
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.operators import OPERATORS
from scoopcheck.frontend.source import Position, Source
from scoopcheck.solver.z3_backend import Query, ask


def status(*assertions):
    return ask(Query(script(assertions, (), Deadline()), work=10**9, megabytes=700)).status.value


class Bench:
    """Makes variables that are pinned to known values, and collects what must then be true."""

    def __init__(self):
        unrolling = Unrolling(Terms())
        self.terms, self.caveats, self.pins, self.claims = unrolling.terms, unrolling.caveats, [], []
        self.unrolling, self.wrapping = unrolling, set()
        here = Position(Source("", ""), 0), Mark(None, 0, True)
        approximations = Approximations(unrolling, lambda: here)
        self.arithmetic = Arithmetic(unrolling, approximations, lambda: here, self.wrapping)

    def hide(self, value, low=-math.inf, high=math.inf):
        variable = self.terms.variable("x", sort_of(value), low, high)
        self.pins.append(self.terms.eq(variable, value))
        return variable

    def claim(self, symbolic, concrete):
        if type(concrete) is int:
            assert bounds(symbolic)[0] <= concrete <= bounds(symbolic)[1]
        self.claims.append(self.terms.eq(symbolic, concrete))

    def verify(self):
        assert status(*self.pins) == "sat"
        assert status(*self.pins, self.terms.not_(self.terms.all(self.claims))) == "unsat"


@pytest.mark.parametrize("seed", range(4))
def test_integer_expressions_mean_what_the_interpreter_computes(seed):
    rng, bench = random.Random(seed), Bench()
    pool = [
        (bench.hide(n, n - rng.randrange(9), n + rng.randrange(9)), n) for n in rng.sample(range(-9, 9), 4)
    ]
    pool += [(n, n) for n in (-3, 0, 1, 2, 7)]
    for _ in range(150):
        (a, x), (b, y) = rng.choice(pool), rng.choice(pool)
        name = rng.choice(["add", "sub", "mul", "div", "mod", "lt", "le", "eq", "convert"])
        if (name in ("div", "mod") and y == 0) or not (isinstance(a, Term) or isinstance(b, Term)):
            continue
        op = Op(name, (), BOOL if name in ("lt", "le", "eq") else INT, (-4, 3) if name == "convert" else None)
        if name == "convert":
            if isinstance(a, Term):
                bench.claim(bench.arithmetic.apply(op, [a]), fold(op, [x]))
            continue
        symbolic, concrete = bench.arithmetic.apply(op, [a, b]), fold(op, [x, y])
        bench.claim(symbolic, concrete)
        if op.sort is BOOL:
            pool.append((bench.terms.ite(symbolic, 5, b), 5 if concrete else y))
        elif abs(concrete) < 500:
            pool.append((symbolic, concrete))
    bench.verify()


@pytest.mark.parametrize("value", [-129, -5, 0, 6, 200])
@pytest.mark.parametrize(("name", "operand"), [("shift_left", 3), ("shift_right", 2), ("bit_and", 15)])
def test_shifts_and_masks_by_constants_are_exact(name, operand, value):
    bench, op = Bench(), Op(name, (), INT, (-128, 127))
    bench.claim(
        bench.arithmetic.apply(op, [bench.hide(value % 256 - 128, -128, 127), operand]),
        fold(op, [value % 256 - 128, operand]),
    )
    bench.verify()


@pytest.mark.parametrize("limits", [(0, 255), (-128, 127), (0, 2**32 - 1)])
def test_narrow_integers_and_naturals_below_zero_wrap(limits):
    bench = Bench()
    for name in ("add", "sub", "mul") if limits[1] < 256 else ("sub",):
        for a, b in ((0, 1), (100, 100), (limits[0], 3), (limits[1], 2)):
            op = Op(name, (), INT, limits)
            bench.claim(bench.arithmetic.apply(op, [bench.hide(a), b]), fold(op, [a, b]))
    assert not bench.caveats
    bench.verify()


@pytest.mark.parametrize("limits", [(-(2**31), 2**31 - 1), (0, 2**32 - 1), (-(2**63), 2**63 - 1)])
@pytest.mark.parametrize(("name", "b"), [("add", 5), ("mul", 31), ("add", 2**31 - 1)])
def test_wide_arithmetic_records_an_overflow_until_it_is_told_to_wrap(limits, name, b):
    bench, op = Bench(), Op(name, (), INT, limits)
    bench.arithmetic.apply(op, [bench.hide(limits[1], *limits), b])
    [overflow] = bench.unrolling.overflows
    assert status(*bench.pins, overflow.mark.guard) == "sat"
    bench.wrapping.add(overflow.site)
    for a in (limits[0], 7, limits[1] - 1, limits[1]):
        bench.claim(bench.arithmetic.apply(op, [bench.hide(a, *limits), b]), fold(op, [a, b]))
    assert len(bench.unrolling.overflows) == 1
    bench.verify()


DOUBLES = [0.0, -0.0, 0.1, 0.2, -3.0, 1 / 3, 2.0**53, 1e308, -1e308, 5e-324, math.inf, -math.inf, math.nan]


@pytest.mark.parametrize("name", ["add", "sub", "mul", "real_div", "single"])
def test_real_arithmetic_allows_the_double_that_the_program_computes(name):
    rng, bench, op = random.Random(name), Bench(), Op(name, (), REAL)
    for a in DOUBLES:
        for b in rng.sample(DOUBLES, 3):
            others = [] if name == "single" else [b]
            limits = (a - abs(a) / 2, a) if math.isfinite(a - abs(a) / 2) and rng.random() < 0.5 else ()
            symbolic, concrete = (
                bench.arithmetic.apply(op, [bench.hide(a, *limits), *others]),
                fold(op, [a, *others]),
            )
            bench.claim(symbolic, concrete)
    assert status(*bench.pins, *bench.unrolling.facts.values(), *bench.claims) == "sat"


def test_real_arithmetic_is_exact_where_no_rounding_is_needed():
    bench = Bench()
    for name, a, b in [("add", 100.0, 0.25), ("sub", 3.5, 10.0), ("mul", -1.5, 4.0), ("real_div", 7.0, 2.0)]:
        op = Op(name, (), REAL)
        bench.claim(bench.arithmetic.apply(op, [bench.hide(a), b]), fold(op, [a, b]))
    for [define] in bench.unrolling.deferred.values():
        define()
    bench.pins += bench.unrolling.facts.values()
    bench.verify()


@pytest.mark.parametrize("name", ["eq", "lt", "le"])
def test_comparisons_of_reals_are_exact(name):
    bench, op = Bench(), Op(name, (), BOOL)
    for a in DOUBLES:
        hidden = bench.hide(a)
        bench.claim(bench.arithmetic.apply(op, [hidden, hidden]), fold(op, [a, a]))
        for b in DOUBLES:
            for args in ([hidden, b], [hidden, bench.hide(b)]):
                bench.claim(bench.arithmetic.apply(op, args), fold(op, [a, b]))
            bench.claim(bench.arithmetic.apply(op, [b, hidden]), fold(op, [b, a]))
    bench.pins += bench.unrolling.facts.values()
    bench.verify()


def test_text_operators_are_exact():
    bench = Bench()
    for name, sort, args in [
        ("concat", TEXT, ['a"\\u{41}|', "é\n"]),
        ("length", INT, ["abc"]),
        ("code_at", INT, ["abc", 2]),
        ("code_at", INT, ["abc", 4]),
        ("substring", TEXT, ["abcde", 2, 4]),
        ("substring", TEXT, ["abcde", 0, 9]),
        ("index_of", INT, ["abcabc", "c", 4]),
        ("lt", BOOL, ["ab", "b"]),
        ("int_text", TEXT, [-12]),
    ]:
        op = Op(name, (), sort)
        bench.claim(bench.arithmetic.apply(op, [bench.hide(args[0]), *args[1:]]), fold(op, args))
    assert not bench.caveats
    bench.verify()


def test_an_operator_without_a_rule_gives_any_value_and_says_so():
    bench = Bench()
    result = bench.arithmetic.apply(Op("bit_xor", (), INT, (0, 255)), [bench.hide(3), 5])
    assert status(*bench.pins, bench.terms.eq(result, 77)) == "sat"
    assert "bit_xor" in bench.caveats[result][0].text


@pytest.mark.parametrize("seed", range(6))
def test_sequence_edits_read_back_as_in_the_interpreter(seed):
    rng, bench = random.Random(seed), Bench()
    symbolic = concrete = (10, 20)
    for step in range(9):
        name = rng.choice(["insert", "insert", "resize"] + ["put", "remove"] * bool(concrete))
        index = rng.randint(1, len(concrete) + (name in ("insert", "resize")))
        item = [] if name == "remove" else [100 + step]
        edited = sequences.apply(
            bench.terms, name, [symbolic, rng.choice([index, bench.hide(index)]), *item], INT
        )
        taken = rng.random() < 0.7
        symbolic = merge(bench.terms, bench.hide(taken), edited, symbolic)
        concrete = OPERATORS[name](concrete, index, *item) if taken else concrete
    bench.claim(count_of(symbolic), len(concrete))
    for index, item in enumerate(concrete, 1):
        bench.claim(sequences.item_of(bench.terms, symbolic, index, INT), item)
        bench.claim(sequences.item_of(bench.terms, symbolic, bench.hide(index), INT), item)
    bench.verify()
