"""Booleans, integers, reals and characters give what EiffelBase gives."""

import pytest

from support.programs import shown
from support.remarks import notes

VALUES = {
    "booleans": {
        "True xor True": "False",
        "False implies False": "True",
        "(True).to_integer": "1",
        "(False).negated": "True",
    },
    "integer arithmetic": {
        "(-7) // 2": "-3",
        "(-7) \\\\ 2": "-1",
        "7 / 2": "3.5",
        "2 ^ 10": "1024",
        "(3).min (4)": "3",
        "(3).max (4)": "4",
        "(-3).abs": "3",
        "(-3).sign": "-1",
        "(3).three_way_comparison (2)": "1",
        "3 >= 3 and not (3 > 3)": "True",
    },
    "sizes": {
        "{INTEGER}.max_value + 1": "-2147483648",
        "{INTEGER_64}.min_value": "-9223372036854775808",
        "{NATURAL_64}.max_value": "18446744073709551615",
        "{NATURAL_8}.max_value + {NATURAL_8} 2": "1",
        "{INTEGER}.max_value + {INTEGER_64} 1": "2147483648",
        "(300).as_natural_8": "44",
        "(200).as_integer_8": "-56",
        "(-1).as_natural_32": "4294967295",
        "(255).to_natural_8": "255",
        "({NATURAL} 7).to_integer_32 - 8": "-1",
    },
    "bits": {
        "12 & 10": "8",
        "12 | 10": "14",
        "(12).bit_xor (10)": "6",
        "(0).bit_not": "-1",
        "({NATURAL_8} 1).bit_not": "254",
        "1 |<< 31": "-2147483648",
        "(-8) |>> 1": "-4",
        "(8).bit_shift (-1)": "16",
        "(5).bit_test (2)": "True",
        "(5).set_bit (False, 0)": "4",
        "(-2).to_hex_string": "FFFFFFFE",
        "({NATURAL_8} 10).to_hex_string": "0A",
        "(-1).hash_code": "2147483647",
    },
    "reals": {
        "0.1": "0.10000000000000001",
        "{REAL_32} 0.1": "0.1",
        "1 + 0.5": "1.5",
        "(-2.5).floor": "-3",
        "(-2.5).ceiling": "-2",
        "(-2.5).rounded": "-3",
        "(2.5).rounded_real_64": "3",
        "(-2.9).truncated_to_integer": "-2",
        "({REAL_32} 1.5).to_double": "1.5",
        "(16777217).to_real.truncated_to_integer": "16777216",
        "(1.0).nan.is_nan": "True",
        "{REAL_64}.positive_infinity > {REAL_64}.max_value": "True",
        "{DOUBLE_MATH}.sqrt (16)": "4",
        "{DOUBLE_MATH}.log_2 (8)": "3",
        "{DOUBLE_MATH}.ceiling (1.2)": "2",
        "{SINGLE_MATH}.cosine (0)": "1",
    },
    "characters": {
        "('a').code": "97",
        "'a' + 2": "c",
        "'c' |-| 'a'": "2",
        "('a').as_upper": "A",
        "('1').as_upper": "1",
        "('b').previous": "a",
        "('7').is_digit and ('%T').is_space and ('!').is_punctuation": "True",
        "('7').is_alpha": "False",
        "(65).to_character_8": "A",
        "('A').to_character_32": "U+00000041",
    },
}


@pytest.mark.parametrize("group", VALUES)
def test_values(eiffel, group):
    assert eiffel.values(VALUES[group]) == VALUES[group]


def test_a_basic_value_is_comparable_hashable_and_numeric(eiffel):
    body = """
        a := 3
        say (attached {COMPARABLE} a and attached {NUMERIC} a)
        if attached {HASHABLE} a as h then say (h.hash_code) end
        say (a.twin); say (a.generator); say (a ~ 3)"""
    assert eiffel.output(body, "a: ANY") == "True;3;3;INTEGER_32;True;"


@pytest.mark.parametrize(
    ("expression", "printed"),
    [
        ("i / i", "NaN"),
        ("1 / i", "Infinity"),
        ("-1.0 / x", "-Infinity"),
        ("-x", "-0"),
        ("(-x).abs", "0"),
        ("(-x) ^ -1", "-Infinity"),
        ("(x - 1) ^ 0.5", "NaN"),
        ("(x - 10) ^ 401", "-Infinity"),
        ("x.min (x.nan).out + x.nan.min (x).out + x.max (x.nan).out + x.nan.max (x).out", "NaN" * 4),
        ("default_pointer", "0x0"),
        ("([1, Void, True, 1]).hash_code", "14"),
        ('("abcd").hash_code', "1633837924"),
        ('({STRING_32} "%/223/a").as_upper.count', "2"),
        ('("%/201/A").as_lower ~ "%/201/a"', "True"),
        ('("%/255/").as_upper.code (1)', "255"),
        ('({STRING_32} "%/201/").as_lower.code (1)', "233"),
        ('("%/201/").is_case_insensitive_equal ("%/233/")', "False"),
    ],
)
def test_values_at_the_edges(expression, printed):
    assert shown(f"show ({expression})", locals="i: INTEGER; x: REAL_64") == printed


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ("({CHARACTER_32} '%/937/').is_upper", "beyond ASCII"),
        ('({STRING_32} " %/8195/").is_whitespace', "beyond ASCII"),
        ('("a").capacity', "`capacity` of a string"),
        ("({STRING}).type_id", "made up"),
        ("(agent make).hash_code", "made up"),
        ("(<<{REAL_64}.nan>>).has ({REAL_64}.nan)", "unordered"),
    ],
)
def test_a_result_that_is_made_up_is_noted(expression, words):
    [note] = notes(f"print ({expression})")
    assert words in note
