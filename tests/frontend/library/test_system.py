"""Files, paths, raw memory, reflection and sockets."""

import math
import random
import struct

import pytest

from scoopcheck.frontend.load import load
from support.checking import results, sequential, verdicts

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


@pytest.mark.parametrize(("size", "real", "natural"), [(32, "f", "I"), (64, "d", "Q")])
def test_a_real_has_the_bytes_of_ieee_754(eiffel, size, real, natural):
    def bits(x):
        return struct.unpack(natural, struct.pack(real, x))[0]

    draw, infinity = random.Random(1), bits(math.inf)
    least_normal = infinity & -infinity
    patterns = [0, 1, least_normal - 1, least_normal, bits(1) - 1, bits(1), bits(8), infinity - 1, infinity]
    patterns += [draw.randrange(infinity) for _ in range(8)]
    patterns += [each + 2 ** (size - 1) for each in patterns]
    features = f"""
        round_trip (n: NATURAL_{size}) local p: MANAGED_POINTER; x: REAL_{size} do
            create p.make (8); p.put_natural_{size} (n, 0); x := p.read_real_{size} (0); say (x.to_double)
            p.put_real_{size}_be (x, 0); say (p.read_natural_{size}_be (0))
        end
    """
    said = eiffel.output("; ".join(f"round_trip ({n})" for n in patterns), features=features).split(";")
    assert [bits(float(text)) for text in said[:-1:2]] == patterns
    assert [int(text) for text in said[1::2]] == patterns


def test_the_sign_of_a_nan_in_memory_is_made_up(eiffel):
    body = "create p.make (8); p.put_real_64 ({REAL_64}.nan, 0); check p.read_real_64 (0).is_nan then end"
    _, _, notes = eiffel.run(body, "p: MANAGED_POINTER")
    assert "payload of a NaN" in notes


CRATE = "class CRATE [G] feature load: detachable G end"
PAIR = "class PAIR feature left: INTEGER; right: BOOLEAN end"


def test_reflection_knows_the_types_of_the_program(eiffel):
    def type_of(expression):
        return f"r.dynamic_type ({expression})"

    crate = type_of("create {CRATE [REAL_64]}")
    references, numbers = (type_of(f"create {{SPECIAL [{it}]}}.make_empty (1)") for it in ("PAIR", "INTEGER"))
    expected = {
        f"r.type_name_of_type ({crate})": "CRATE [REAL_64]",
        f"r.class_name_of_type ({crate})": "CRATE",
        f'r.dynamic_type_from_string ("CRATE [REAL_64]") = {crate}': "True",
        'r.is_valid_type_string ("PAIR")': "True",
        f"r.generic_count_of_type ({crate})": "1",
        f"r.generic_dynamic_type_of_type ({crate}, 1) = ({{REAL_64}}).type_id": "True",
        f"r.field_name_of_type (1, {crate})": "load",
        f"r.type_name_of_type (r.field_static_type_of_type (1, {crate}))": "REAL_64",
        "r.field_count (create {PAIR})": "2",
        "r.field_name (2, create {PAIR})": "right",
        f"r.is_tuple_type ({type_of('[1]')})": "True",
        f"r.is_tuple_type ({crate})": "False",
        f"r.is_special_type ({numbers})": "True",
        f"r.is_special_any_type ({numbers})": "False",
        f"r.is_special_any_type ({references})": "True",
    }
    features = "r: INTERNAL do create Result end"
    assert eiffel.values(expected, features=features, classes=[CRATE, PAIR]) == expected


@pytest.mark.parametrize(
    ("condition", "verdict", "assumed"),
    [
        ("r.field_count (create {PAIR}) = 2", "safe", ""),
        ('r.field_name (1, create {PAIR}).same_string ("left")', "failure", "the order in which"),
        ('r.field_count ("") = 0', "failure", "what reflection says"),
        ('r.dynamic_type_from_string ("ELSEWHERE") = -1', "failure", "what reflection says"),
    ],
)
def test_what_reflection_does_not_know_may_be_anything(eiffel, condition, verdict, assumed):
    result = results(eiffel.load(f"create r; check {condition} then end", "r: INTERNAL", classes=[PAIR]))[0]
    assert result.verdict == verdict
    assert assumed in repr(result.assumptions) if assumed else not result.assumptions


def test_a_console_that_is_open_for_writing_cannot_be_read(eiffel):
    features = """
        read (f: FILE) local failed: BOOLEAN do if not failed then f.read_line; say (f.last_string) end
        rescue say (attached {IO_FAILURE} {EXCEPTION_MANAGER}.last_exception); failed := True; retry end
    """
    assert eiffel.output("read (io.error); read (io.input)", features=features, stdin="a\n") == "True;a;"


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
