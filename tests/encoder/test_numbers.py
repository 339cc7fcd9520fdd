"""Integers wrap as in Eiffel, and reals are doubles."""

import math

import pytest

from support.checking import results, sequential, verdicts, workers

READ = "io.read_integer; n := io.last_integer; "
READ_REAL = "io.read_double; r := io.last_double; "


def inputs(result):
    return [step.value for step in result.findings[0].schedule if step.action == "input"]


def on_reals(condition):
    return sequential(f"{READ_REAL} check {condition} then end", locals="r: REAL_64")


def test_an_overflow_is_found_although_the_comparison_would_fold():
    assert inputs(sequential(READ + "if n + 1 < n then i := 1 // i end")) == [2**31 - 1]


def test_arithmetic_that_a_test_keeps_in_range_is_not_wrapped():
    queries = {}
    body = READ + "if n > 0 and n < 1000 then check n * 1000 + 7 > n then end end"
    result = sequential(body, on_query=queries.__setitem__)
    assert (result.verdict, result.assumptions) == ("safe", ())
    assert any("overflow" in name for name in queries)
    assert not any("(mod " in text for text in queries.values())


def test_the_least_integer_divided_by_minus_one_wraps():
    assert inputs(sequential(READ + "i := -1; if n < 0 then check n // i > 0 then end end")) == [-(2**31)]


@pytest.mark.parametrize(("step", "verdict"), [(700_000_000, "safe"), (800_000_000, "failure")])
def test_a_shared_counter_wraps_only_if_its_steps_add_up(step, verdict):
    add, look = f"separate a as x do x.add ({step}) end", "separate a as x do check x.value >= 0 then end end"
    assert verdicts(workers(add, add, add, look)) == (verdict, verdict)


def test_an_overflow_in_a_wait_condition_counts_although_the_attempt_would_fail_without_it():
    features = "await (x: separate CELL) require x.value + 2_000_000_000 < 0 do check False then end end"
    jobs = "await (a)", "separate a as x do x.put (2_000_000_000) end"
    assert verdicts(workers(*jobs, features=features)) == ("failure", "failure")


def test_intervals_clear_a_small_counter_without_a_query():
    names, add = [], "separate a as x do x.add (1); check x.value < 9 then end end"
    assert all(
        it.verdict == "safe" for it in results(workers(add, add), on_query=lambda name, _: names.append(name))
    )
    assert names and not any("overflow" in name for name in names)


def test_a_real_input_may_be_no_number_or_infinite():
    assert math.isnan(*inputs(on_reals("not r.is_nan")))
    assert inputs(on_reals("not r.is_positive_infinity")) == [math.inf]


def test_a_real_model_survives_rounding():
    [value] = inputs(on_reals("r.is_nan or r <= 1.0e20 or r >= 1.0e21"))
    assert 1e20 < value < 1e21


@pytest.mark.parametrize(
    "condition", ["r.is_nan or r + 1.0 > r", "r < 0.0 or r > 1.0 or r.is_nan or (r + 1.0) - 1.0 = r"]
)
def test_rounding_is_not_assumed_away(condition):
    assert on_reals(condition).verdict in ("failure", "unknown")


def test_what_holds_despite_rounding_is_proved():
    assert on_reals("(r >= 0.0 and r <= 10.0) implies r * 0.1 + 1.0 < 2.5").verdict == "safe"


def test_a_random_fraction_scales_to_an_index():
    body = """
        create g.make; g.forth; n := (g.double_item * 10).truncated_to_integer
        check n >= 0 and n < 10 then end"""
    assert sequential(body, locals="g: RANDOM; n: INTEGER").verdict == "safe"


def test_shared_reals_that_need_no_rounding_are_exact():
    shared = "\nclass TILL feature total: REAL_64; add (v: REAL_64) do total := total + v end end"
    job = "separate a as x do x.add (2.5); check x.total = 2.5 or x.total = {} then end end"
    assert verdicts(workers(job.format(5.0), job.format(5.0), shared=shared)) == ("safe", "safe")
    assert verdicts(workers(job.format(5.5), job.format(5.5), shared=shared)) == ("failure", "failure")


def test_a_real_made_from_an_overflowing_integer_hides_nothing():
    body = f"""{READ} {READ_REAL} i := 1 // (n - 7)
        big := (n.to_integer_64 + 1442695040888963407) * 6364136223846793005
        if big.to_double < r then check r > 0.0 or r <= 0.0 then end end"""
    assert sequential(body, locals="i, n: INTEGER; r: REAL_64; big: INTEGER_64").verdict == "failure"


def test_a_product_with_zero_keeps_the_sign_of_the_zero():
    assert on_reals("(r > 1.0 and r < 2.0) implies 1.0 / (r * 0.0) = 1.0 / (r * -0.0)").verdict != "safe"


def test_the_range_of_one_item_says_nothing_of_another():
    shared = """
class PAIR inherit ANY redefine default_create end feature
items: ARRAY [INTEGER]
default_create do create items.make_filled (1, 1, 2) end
fill do items [2] := 2147483647 end
look local n: INTEGER do if items [1] = 1 then n := items [2]; check n + 1 > n then end end end
end"""
    jobs = "separate a as x do x.fill end", "separate a as x do x.look end"
    assert verdicts(workers(*jobs, shared=shared)) == ("failure", "failure")


INFINITE = "r.is_positive_infinity"


@pytest.mark.parametrize(
    ("given", "claim"),
    [
        (INFINITE, "(r + 1.0).is_positive_infinity"),
        (INFINITE, "(r - r).is_nan"),
        (INFINITE, "(r * -2.0).is_negative_infinity"),
        (INFINITE, "(r * 0.0).is_nan"),
        (INFINITE, "3.0 / r = 0.0"),
        ("r.is_nan", "(1.0 - r).is_nan"),
        ("r > 1.0 and r < 2.0", "(r / 0.0).is_positive_infinity"),
        ("r > 1.0 and r < 2.0", "1.0 / r < 1.5"),
        ("r = 0.0", "(r / r).is_nan"),
        ("r > 1.0e308 and not r.is_nan", "r * r > 1.0e308"),
    ],
)
def test_reals_that_are_not_finite_follow_ieee(given, claim):
    assert on_reals(f"({given}) implies {claim}").verdict == "safe"
    assert on_reals(f"({given}) implies not ({claim})").verdict == "failure"


def test_a_minus_sign_makes_a_literal_zero_negative():
    body = "check 1.0 / -0.0 < 0.0 and 1.0 / 0.0 > 0.0 and 1.0 / {REAL_64} -0.0 < 0.0 then end"
    assert sequential(body).verdict == "safe"


def test_a_small_addend_is_absorbed():
    assert on_reals("(r >= 0.0 and r < 7.0) implies r + 1.0e17 = 1.0e17").verdict == "safe"
    assert on_reals("(r >= 0.0 and r < 9.0) implies r + 1.0e17 = 1.0e17").verdict == "failure"


def test_a_zero_divisor_may_have_either_sign():
    assert on_reals("r = 0.0 implies (1.0 / r).is_positive_infinity").verdict != "safe"


def test_a_model_that_rounds_wrongly_is_corrected():
    shared = "\nclass TILL feature total: REAL_64; add (v: REAL_64) do total := total + v end end"

    def outcome(claim):
        jobs = [f"separate a as x do x.add ({v}); check {claim} then end end" for v in (0.1, 0.2)]
        return verdicts(workers(*jobs, shared=shared))

    assert outcome("x.total /= 0.3") == ("safe", "safe")
    assert outcome("x.total /= 0.30000000000000004") == ("failure", "failure")


def test_a_quotient_by_an_unknown_is_bounded_and_else_named_as_the_doubt():
    assert on_reals("(r > 2.0 and r < 4.0) implies 2.0 / r <= 1.5").verdict == "safe"
    result = on_reals("(r > 2.0 and r < 4.0) implies 1.0 / r < 0.6")
    assert result.verdict == "unknown"
    assert any("a division by a value" in reason.text for reason in result.reasons)
