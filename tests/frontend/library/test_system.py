"""Files, paths, raw memory, reflection and sockets."""

import pytest

from scoopcheck.frontend.load import load
from support.checking import sequential, verdicts

FAIL = "check False then end"


def path(text):
    return f'(create {{PATH}}.make_from_string ("{text}"))'


def test_values(eiffel):
    utf = "{UTF_CONVERTER}"
    expected = {
        f"{path('a//b/')}.name": "a/b",
        f"{path('/a/b.txt')}.parent.name": "/a",
        f"{path('/a')}.parent.name": "/",
        f"{path('a.d/b.txt')}.extension": "txt",
        f'{path("a")}.extended ("b").appended_with_extension ("e").name': "a/b.e",
        f"{path('/a/./b/../c')}.canonical_path.name": "/a/c",
        f"{path('/a/b')}.components.count": "3",
        "(agent (n: INTEGER): INTEGER do Result := n + 1 end).flexible_item ([2])": "3",
        '(create {C_STRING}.make ("abc")).substring (2, 3)': "bc",
        '(create {NATIVE_STRING}.make ({STRING_32} "%/8364/")).bytes_count': "3",
        f'{utf}.utf_8_string_8_to_string_32 ("%/226/%/130/%/172/").code (1)': "8364",
        f'{utf}.is_valid_utf_8_string_8 ("%/226/a")': "False",
        "(create {DATE_TIME}.make_from_epoch (951827696)).date.out": "02/29/2000",
        "(create {DATE_TIME}.make_from_epoch (951827696)).time.seconds": "45296",
        "(create {DATE}.make (2000, 2, 29)).day_of_the_week": "3",
        "{ISE_RUNTIME}.dynamic_type (Current) = generating_type.type_id": "True",
        '{ISE_RUNTIME}.dynamic_type (Current) = {ISE_RUNTIME}.dynamic_type ("")': "False",
        "{REFLECTOR}.new_instance_of (generating_type.type_id).generator": "APPLICATION",
    }
    assert eiffel.values(expected) == expected


def test_bytes_are_kept_in_their_order(eiffel):
    body = """
        create p.make (6); p.put_integer_32_be (-2, 1)
        say (p.read_natural_8 (4)); say (p.read_integer_32_be (1)); say (p.read_natural_16_le (4))
    """
    assert eiffel.output(body, "p: MANAGED_POINTER") == "254;-2;254;"


def test_a_file_name_is_a_string(eiffel):
    body = 'create n.make_from_string ("a"); n.extend ("b"); n.add_extension ("e"); say (n); say (n.count)'
    assert eiffel.output(body, "n: FILE_NAME") == "a/b.e;5;"


def test_a_write_to_the_area_of_a_string_changes_it(eiffel):
    assert eiffel.output("s := \"abc\"; s.area.put ('x', 1); say (s)", "s: STRING") == "axc;"


def test_a_file_knows_whether_it_is_open_and_is_empty_in_a_run(eiffel):
    body = """
        create f.make_with_name ("f"); say (f.is_closed); f.open_read; say (f.is_open_read)
        say (f.is_open_write); say (f.end_of_file); f.close; say (f.is_closed)
    """
    assert eiffel.output(body, "f: RAW_FILE") == "True;True;False;True;True;"


def test_a_console_shares_what_io_has_read(eiffel):
    body = "f := io.input; io.read_integer; say (f.last_integer); f.read_stream (2); say (io.last_string)"
    assert eiffel.output(body, "f: FILE", stdin="7\nabc\n") == "7;ab;"


@pytest.mark.parametrize(
    ("body", "verdict"),
    [
        (f"if not s.is_bound then {FAIL} end", "failure"),
        (f"if s.is_bound and s.port /= 80 then {FAIL} end", "safe"),
        (f"s.accept; if s.is_bound and s.accepted = Void then {FAIL} end", "failure"),
        (f"s.accept; if attached s.accepted as a and then not a.readable then {FAIL} end", "safe"),
        (f"s.read_line; if s.was_error then {FAIL} end", "failure"),
        (
            f'create s.make_client_by_port (80, "h"); s.connect; if not s.is_connected then {FAIL} end',
            "failure",
        ),
    ],
)
def test_what_a_socket_tries_can_fail(body, verdict):
    result = sequential(f"create s.make_server_by_port (80); {body}", "", "s: NETWORK_STREAM_SOCKET")
    assert result.verdict == verdict


def test_the_built_in_sockets_win_over_the_source_of_eiffelnet(tmp_path):
    files = {
        "net/net.ecf": '<system name="net" library_target="n"><target name="n">'
        '<cluster name="c" location="."/></target></system>',
        "net/network_stream_socket.e": "class NETWORK_STREAM_SOCKET end",
        "net/email.e": "class EMAIL feature size: INTEGER = 3 end",
        "app/app.ecf": '<system name="a"><target name="a"><root class="A" feature="make"/>'
        '<library name="net" location="../net/net.ecf"/><cluster name="c" location="."/></target></system>',
        "app/a.e": "class A create make feature make local s: NETWORK_STREAM_SOCKET do create s.make; "
        "check s.exists and {EMAIL}.size = 3 then end end end",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    assert verdicts(load([tmp_path / "app/app.ecf"]))[0] == "safe"


def test_a_report_names_a_string_and_not_its_field():
    body = "create s.make_empty; wait (s)"
    feature = "wait (s: separate STRING) require s.count > 3 do end"
    result = sequential(body, feature, "s: separate STRING")
    assert result.verdict == "stall"
    assert "text_value" not in repr(result)
