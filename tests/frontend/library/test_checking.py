"""The built-in classes under the solver: they must cause no cut, no sharing and no finding of their own."""

import pytest

from scoopcheck.solver.check import check
from scoopcheck.solver.evidence import Aim
from scoopcheck.solver.results import Runtime, Verdict
from scoopcheck.solver.settings import Settings

CLIENT = """class CLIENT create make feature
    shared: separate {kind}
    make (a: separate {kind}) do shared := a end
    give do put_into (shared) end
    take do take_from (shared) end
    put_into (d: separate {kind}) do d.extend (7) end
    take_from (d: separate {kind}) require {wait} do io.put_integer (14 // {item}); {remove} end
end"""
START = "start (a, b, c, d: separate CLIENT) do a.give; b.give; c.take; d.take end"


def verdicts(program, runtimes=(Runtime.RQ, Runtime.QOQ)):
    return [result.verdict for result in check(program, Settings(runtimes, Aim(2), "smt"))]


def shared_container(eiffel, kind, make, wait, item="d.item", remove="d.remove"):
    client = CLIENT.format(kind=f"{kind} [INTEGER]", wait=wait, item=item, remove=remove)
    clients = ", ".join(["create {separate CLIENT}.make (d)"] * 4)
    body = f"create d.{make}; start ({clients})"
    return eiffel.load(body, f"d: separate {kind} [INTEGER]", START, classes=[client])


@pytest.mark.parametrize(
    ("kind", "make", "item", "remove"),
    [
        ("LINKED_QUEUE", "make", "d.item", "d.remove"),
        ("ARRAYED_QUEUE", "make (1)", "d.item", "d.remove"),
        ("ARRAYED_STACK", "make (1)", "d.item", "d.remove"),
        ("LINKED_LIST", "make", "d.first", "d.start; d.remove"),
        ("ARRAYED_LIST", "make (1)", "d.last", "d.finish; d.remove"),
    ],
)
def test_a_shared_container_is_safe_if_takers_wait(eiffel, kind, make, item, remove):
    assert (
        verdicts(shared_container(eiffel, kind, make, "not d.is_empty", item, remove)) == [Verdict.SAFE] * 2
    )


def test_taking_without_waiting_fails(eiffel):
    assert verdicts(shared_container(eiffel, "LINKED_QUEUE", "make", "True")) == [Verdict.FAILURE] * 2


def test_a_bounded_queue_overflows_under_some_schedule(eiffel):
    program = shared_container(eiffel, "BOUNDED_QUEUE", "make (1)", "not d.is_empty")
    assert verdicts(program) == [Verdict.FAILURE] * 2


def test_searching_a_known_container_for_an_unknown_item_is_not_cut(eiffel):
    body = """
        io.read_integer; a := <<1, 2, 3, 4, 5, 6>>
        create t.make (6); across a as c loop t [c.item] := c.item end
        if a.has (io.last_integer) then print (1 // t [io.last_integer]) end"""
    program = eiffel.load(body, "a: ARRAY [INTEGER]; t: HASH_TABLE [INTEGER, INTEGER]")
    assert verdicts(program, (Runtime.QOQ,)) == [Verdict.SAFE]


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("t [line] /= 99", Verdict.SAFE),
        ("line ~ s implies t.has (line)", Verdict.FAILURE),
        ('line ~ "7" implies t [line] = 7', Verdict.SAFE),
        ("t [line] /= 7", Verdict.FAILURE),
    ],
)
def test_a_large_table_loses_a_changed_key_even_if_the_key_sought_is_not_known(eiffel, claim, verdict):
    body = f"""
        create t.make (0); across 1 |..| 16 is i loop t.put (i, i.out) end
        s := "k"; t.put (99, s); s.append ("!"); io.read_line; line := io.last_string
        print (1 // ({claim}).to_integer)"""
    program = eiffel.load(body, "s, line: STRING; t: HASH_TABLE [INTEGER, STRING]")
    assert verdicts(program, (Runtime.QOQ,)) == [verdict]


@pytest.mark.parametrize(
    ("index", "verdict"),
    [
        ("r.item \\\\ 3 + 1", Verdict.SAFE),
        ("(r.real_item * 3).floor + 1", Verdict.SAFE),
        ("(r.double_item * 3).truncated_to_integer + 1", Verdict.SAFE),
        ("r.item - r.item + 1", Verdict.SAFE),
        ("r.item \\\\ 4 + 1", Verdict.FAILURE),
        ("(r.real_item * 3).rounded + 1", Verdict.FAILURE),
    ],
)
def test_a_random_number_is_any_in_its_range(eiffel, index, verdict):
    body = f"""
        create r.set_seed ((create {{TIME}}.make_now).milli_second); r.forth
        a := <<1, 2, 3>>; print (a [{index}])"""
    assert verdicts(eiffel.load(body, "r: RANDOM; a: ARRAY [INTEGER]"), (Runtime.QOQ,)) == [verdict]


@pytest.mark.parametrize(
    ("guard", "verdict"), [("argument_count >= 2", Verdict.SAFE), ("True", Verdict.FAILURE)]
)
def test_an_argument_must_be_there(eiffel, guard, verdict):
    program = eiffel.load(f"if {guard} then print (argument (2)) end", inherit="ARGUMENTS")
    assert verdicts(program, (Runtime.QOQ,)) == [verdict]


def test_extending_a_list_reserves_a_separate_item(eiffel):
    """The worker adds the root object, whose region serves nobody while the root waits for the worker."""
    worker = """class WORKER feature
        done: BOOLEAN
        boss: separate APPLICATION
        meet (a: separate APPLICATION) do boss := a end
        work local l: LINKED_LIST [separate APPLICATION] do create l.make; l.extend (boss) end
    end"""
    features = "drive (w: separate WORKER) do w.meet (Current); w.work; print (w.done) end"
    program = eiffel.load("drive (create {separate WORKER})", "", features, classes=[worker])
    assert verdicts(program) == [Verdict.DEADLOCK, Verdict.SAFE]


def test_a_twin_of_a_linked_queue_reserves_its_separate_items(eiffel):
    """The worker copies a queue that holds the root object, whose region is waiting for the worker."""
    worker = """class WORKER feature
        done: BOOLEAN
        queue: KIND [separate APPLICATION]
        meet (a: separate APPLICATION) do create queue.make_from_iterable (<<a>>) end
        work do queue := queue.twin end
    end"""
    features = "drive (w: separate WORKER) do w.meet (Current); w.work; print (w.done) end"
    for kind, verdict in [("LINKED_QUEUE", Verdict.DEADLOCK), ("ARRAYED_STACK", Verdict.SAFE)]:
        classes = [worker.replace("KIND", kind)]
        program = eiffel.load("drive (create {separate WORKER})", "", features, classes=classes)
        assert verdicts(program, (Runtime.RQ,)) == [verdict]
