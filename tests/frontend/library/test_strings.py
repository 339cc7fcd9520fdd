"""Strings of both sizes, mutable and not."""

import pytest

QUERIES = {
    '"ab" + "cd"': "abcd",
    '("abc").count': "3",
    '("abc") [2]': "b",
    '("abc").code (1)': "97",
    '("abcd").substring (2, 3)': "bc",
    '("abcd").substring (2, 9)': "",
    '("abcd").substring (0, 2)': "",
    '("abcd").head (9) + ("abcd").tail (1) + ("abcd").tail (9)': "abcddabcd",
    "(\"abab\").index_of ('b', 3)": "4",
    "(\"abab\").last_index_of ('a', 2)": "1",
    "(\"abab\").occurrences ('a')": "2",
    '("abab").substring_index ("ba", 1)': "2",
    '("abc").starts_with ("ab") and ("abc").ends_with ("bc") and ("abc").has_substring ("")': "True",
    '("abc").ends_with ("xabc")': "False",
    '"abc" < "abd" and "b" > "abc" and "a" ~ "a" and "a" /= "a"': "True",
    '("aB").is_case_insensitive_equal ("Ab")': "True",
    '("aB").as_upper + ("aB").as_lower + ("aB").mirrored': "ABabBa",
    '("ab").hash_code = ("a" + "b").hash_code': "True",
    '("-12").to_integer + 1': "-11",
    '("2147483648").is_integer': "False",
    '("18446744073709551615").to_natural_64': "18446744073709551615",
    '("-1").is_natural': "False",
    '("1.5").to_double': "1.5",
    '("TRUE").to_boolean': "True",
    "(\"a,,b\").split (',').count": "3",
    "(\"a,b\").split (',').last": "b",
    '(" %T").is_whitespace': "True",
    '({STRING_32} "a").same_string ("a")': "True",
    '({STRING_32} "%/955/").is_valid_as_string_8': "False",
    '("a").as_string_32.generator': "STRING_32",
}

COMMANDS = {
    "s.append (\"!\"); s.append_integer (-1); s.append_character ('c')": "hello!-1c",
    "s.append_boolean (True); s.append_real (0.5)": "helloTrue0.5",
    "s.prepend (\">\"); s.precede ('c'); s.prepend_integer (1)": "1c>hello",
    "s [1] := 'j'; s.put ('y', 5)": "jelly",
    "s.insert_string (\"--\", 6); s.insert_character ('.', 1)": ".hello--",
    's.replace_substring ("ipp", 2, 4); s.replace_substring_all ("p", "pa")': "hipapao",
    "s.remove (1); s.remove_substring (2, 3)": "eo",
    "s.remove_head (1); s.remove_tail (2)": "el",
    "s.keep_tail (4); s.keep_head (2); s.multiply (2)": "elel",
    "s.remove_head (9)": "",
    "s.prune ('l'); s.prune_all ('h'); s.to_upper": "ELO",
    's := " %Ta b%N"; s.adjust': "a b",
    "s.twin.wipe_out; s.deep_twin.wipe_out; s.out.wipe_out": "hello",
    's.as_string_8.append ("!")': "hello!",
    's.copy ("x")': "x",
    "create s.make_filled ('x', 3)": "xxx",
}


def test_queries(eiffel):
    assert eiffel.values(QUERIES) == QUERIES


def test_commands(eiffel):
    body = "\n".join(f's := "hello"; {command}; say (s)' for command in COMMANDS)
    assert dict(zip(COMMANDS, eiffel.output(body, "s: STRING").split(";"), strict=False)) == COMMANDS


@pytest.mark.parametrize("kind", ["STRING_8", "STRING_32", "IMMUTABLE_STRING_8", "IMMUTABLE_STRING_32"])
def test_every_kind_is_made_from_a_manifest_string_and_iterates(eiffel, kind):
    body = (
        's := "ab"; say (s.generator); say (s + "c"); say (s.new_cursor.item.code); g := s; say (g [2].code)'
    )
    assert eiffel.output(body, f"s: {kind}; g: READABLE_STRING_GENERAL") == f"{kind};abc;97;98;"


def test_a_string_is_imported_from_another_region(eiffel):
    body = "create far.make_filled ('x', 2); create near.make_from_separate (far); print (near + \"y\")"
    assert eiffel.output(body, "far: separate STRING; near: STRING") == "xxy"


def test_an_heir_of_string_keeps_its_own_type(eiffel):
    heir = """class NAME inherit STRING create make_from_string
        feature initial: CHARACTER do Result := item (1) end end"""
    body = 'create n.make_from_string ("ann"); print (n.as_upper.initial)'
    assert eiffel.output(body, "n: NAME", classes=[heir]) == "A"


def test_a_string_that_grows_leaves_its_copies_alone(eiffel):
    body = """
        s := "a"; across 1 |..| 40 is i loop t := s.twin; s.append_integer (i \\\\ 10) end
        s.append (s); say (s.count); say (t.count)"""
    assert eiffel.output(body, "s, t: STRING") == "82;40;"
