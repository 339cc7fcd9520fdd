"""Input, output, arguments, random numbers and the clock, as `run` gives them."""

import pytest


def test_output(eiffel):
    body = """
        io.put_string ("a"); io.put_integer (1); io.put_character ('c'); io.put_boolean (True)
        io.put_double (0.5); io.output.put_natural (2); io.put_new_line
        io.error.put_string ("oops"); print (Void)"""
    assert eiffel.run(body)[1:] == ("a1cTrue0.52\n", "oops")


def test_input(eiffel):
    body = """
        io.read_integer; io.input.read_line; say (io.last_integer); say (io.last_string)
        io.read_word; say (io.last_string); io.read_word; say (io.last_string)
        io.read_character; say (io.last_character); io.next_line; io.read_double; say (io.last_double)"""
    assert eiffel.output(body, stdin="12\na line\n one two\nyes\n0.5\n") == "12;a line;one;two;y;0.5;"


def test_a_file_touches_neither_the_disk_nor_the_streams(eiffel):
    body = f"""
        create f.make_open_read_write ("{eiffel.folder.as_posix()}/log")
        f.put_string ("x"); f.read_line; f.close
        io.read_line; print (io.last_string)"""
    assert eiffel.output(body, "f: PLAIN_TEXT_FILE", stdin="mine\n") == "mine"
    assert not (eiffel.folder / "log").exists()


@pytest.mark.parametrize("ancestor", ["ARGUMENTS", "ARGUMENTS_32"])
def test_arguments_can_be_read_in_any_order(eiffel, ancestor):
    body = """
        say (argument (2)); say (argument (1)); say (argument (3).to_integer + 1); say (argument_count)
        say (separate_word_option_value ("n")); say (index_of_word_option ("m"))"""
    assert eiffel.output(body, inherit=ancestor, arguments=["x", "-n", "7"]) == "-n;x;8;3;7;0;"


def test_a_random_number_stays_until_the_next_is_asked_for(eiffel):
    body = """
        create r.set_seed (1); r.start; n := r.item; say (n = r.item and n = r.i_th (1))
        r.forth; say (n = r.item)
        say (across 1 |..| 50 as i all 0 <= r.real_i_th (i.item) and r.real_i_th (i.item) < 1 end)"""
    assert eiffel.output(body, "r: RANDOM; n: INTEGER") == "True;False;True;"


def test_next_random_is_the_function_that_eiffelbase_has(eiffel):
    body = "create r.make; say (r.next_random (1)); say (r.next_random (282475249))"
    assert eiffel.output(body, "r: RANDOM") == "16807;1622650073;"


def test_the_clock_shows_the_time_that_was_slept(eiffel):
    body = """
        create before.make_now; {EXECUTION_ENVIRONMENT}.sleep (61_500_000_000); create now.make_now
        say (now.relative_duration (before).fine_seconds_count); say ((create {C_DATE}).minute_now)"""
    assert eiffel.output(body, "before, now: DATE_TIME") == "61.5;1;"


def test_dates_and_times(eiffel):
    expected = {
        "create {TIME}.make_fine (13, 5, 7.25)": "1:05:07.250 PM",
        "(create {TIME}.make_by_seconds (3661)).minute": "1",
        "create {TIME}.make (1, 0, 0) < create {TIME}.make (1, 0, 1)": "True",
        "create {DATE}.make (2024, 2, 29)": "02/29/2024",
        "(create {DATE}.make (1600, 1, 1)).days": "0",
        "(create {DATE}.make (2024, 3, 1)).days - (create {DATE}.make (2023, 2, 28)).days": "367",
    }
    assert eiffel.values(expected) == expected


def test_repeatable(eiffel):
    features = (
        "n: INTEGER; after: BOOLEAN do Result := n = 2 end; forth do n := n + 1 end; act do say (n) end"
    )
    assert eiffel.output("live", "", features, "REPEATABLE rename repeat as live redefine act end") == "0;1;"


def test_tuples_and_types(eiffel):
    expected = {
        '[1, "a"].count': "2",
        '[1, "a"].integer_item (1)': "1",
        "[1, 2] ~ [1, 2]": "True",
        '["a"] ~ ["a"]': "False",
        "generating_type.name": "APPLICATION",
        "({INTEGER}).default": "0",
        '({STRING} / "a") /= Void and ({STRING} / Current) = Void': "True",
        'equal ("a", "a") and equal (Void, Void) and not equal ("a", Void) and deep_equal ("a", "a")': "True",
    }
    assert eiffel.values(expected) == expected


def test_deep_twin_copies_all_that_it_reaches_and_keeps_sharing(eiffel):
    body = """
        create node.put ("a"); node.put_right (node); create a.make_filled (node, 1, 2); b := a.deep_twin
        b [1].item.append ("b"); say (node.item); say (b [2].item); say (b [1].right = b [2])
    """
    assert eiffel.output(body, "node: LINKABLE [STRING]; a, b: ARRAY [LINKABLE [STRING]]") == "a;ab;True;"


def test_deep_twin_does_not_enter_another_region(eiffel):
    outcome, _, _ = eiffel.run(
        "create c.put (create {separate ANY}); c := c.deep_twin", "c: CELL [separate ANY]"
    )
    assert "another region" in outcome.reason.text


def test_small_helper_classes(eiffel):
    expected = {
        "{BASIC_ROUTINES}.bottom_int_div (-7, 2)": "-4",
        "{BASIC_ROUTINES}.up_int_div (7, 2)": "4",
        "{PLATFORM}.is_scoop_capable": "True",
        "(agent say).open_count": "1",
        "(agent {STRING}.count).is_target_closed": "False",
        "across [1, Void] as c some c.item = Void end": "True",
        "(create {INTEGER_REF}).item": "0",
    }
    assert eiffel.values(expected) == expected


def test_the_duration_between_dates_is_in_months_and_days(eiffel):
    body = """
        create a.make (2020, 1, 31); create b.make (2021, 3, 5); d := b.relative_duration (a)
        say (d.year); say (d.month); say (d.day); say (d.days_count); say (a + d ~ b)"""
    assert eiffel.output(body, "a, b: DATE; d: DATE_DURATION") == "1;1;5;399;True;"
