"""Concurrent code: aliases that depend on the schedule, mutual exclusion, and regions."""

from itertools import combinations
from pathlib import Path

import pytest

from scoopcheck import alias
from scoopcheck.solver.results import Runtime
from support.aliases import answers, of_eiffel
from support.programs import application

HAND_OVER = Path(__file__).parents[3] / "examples" / "alias" / "hand_over"

CLASSES = """
class CELL feature
    inner: detachable CELL
    ready: BOOLEAN
    fill do create inner end
end
class WORKER feature
    wait (cell: separate CELL) require cell.ready do end
    block (mine: separate CELL) do if mine.ready then end; wait (create {separate CELL}) end
end
"""


@pytest.mark.parametrize("runtime", list(Runtime))
def test_an_alias_that_only_one_schedule_produces(runtime):
    result = alias([HAND_OVER], queries=["seen ~ letter"], runtime=runtime)
    witness = result.queries[0].alias.witness
    reservers = [s.task for s in witness.schedule if s.action == "reserve" and "BOX#1" in s.regions]
    assert (witness.runtime, reservers) == (runtime, ["WRITER#1.post", "APPLICATION#1.make"])
    assert result.concurrent and "concurrent" in result.no_fixpoint and not result.exact


def test_mutual_exclusion_rules_an_alias_out():
    expected = {"seen ~ draft": "no", "box.item ~ draft": "no", "box.item ~ letter": "yes"}
    assert answers(alias([HAND_OVER], queries=list(expected))) == expected


def test_without_mutual_exclusion_the_same_alias_is_found(tmp_path):
    for file in HAND_OVER.iterdir():
        (tmp_path / file.name).write_text(file.read_text())
    (tmp_path / "writer.e").write_text(
        """class WRITER feature
            post (box: separate BOX; draft, letter: separate LETTER)
                do target := box; first := draft; second := letter end
            target: detachable separate BOX; first, second: detachable separate LETTER
            run do
                if attached target as t and attached first as f and attached second as s then
                    put (t, f); put (t, s)
                end
            end
            put (box: separate BOX; letter: separate LETTER) do box.put (letter) end
        end"""
    )
    root = tmp_path / "application.e"
    root.write_text(
        root.read_text().replace("w.post (box, draft, letter)", "w.post (box, draft, letter); w.run")
    )
    assert answers(alias([tmp_path], queries=["seen ~ draft"])) == {"seen ~ draft": "yes"}


def test_two_objects_may_share_a_region():
    body = "create a; create b; separate a as s do s.fill; c := s.inner end"
    text = application(body, "a, b: separate CELL; c: detachable separate CELL", classes=CLASSES)
    result = of_eiffel(text, ["a ~ c", "a ~ b", "a.inner ~ c", "old Current ~ a"])
    found = [(row.alias.answer, row.same_region.answer) for row in result.queries]
    assert found == [("no", "yes"), ("no", "no"), ("yes", "yes"), ("no", "no")]


def test_a_probe_that_could_wait_for_ever_proves_nothing():
    body = "create a; create b; create w; create own; own.fill; separate w as s do s.block (a) end"
    text = application(body, "a, b: separate CELL; w: separate WORKER; own: CELL", classes=CLASSES)
    result = of_eiffel(text, ["a.inner ~ b", "own.inner ~ b"])
    assert answers(result) == {"a.inner ~ b": "maybe", "own.inner ~ b": "no"}
    assert "stall" in result.queries[0].alias.explanation


def test_the_fixpoint_is_not_used_even_if_it_is_asked_for():
    result = alias([HAND_OVER], queries=["seen ~ letter"], engine="fixpoint")
    assert result.queries[0].alias.engine == "smt" and "concurrent" in result.no_fixpoint


def test_a_cut_lists_what_the_queries_answer():
    result = alias([HAND_OVER], cut=2)
    paths = ["draft", "letter", "seen", "box.item"]
    asked = answers(alias([HAND_OVER], queries=[f"{a} ~ {b}" for a, b in combinations(paths, 2)]))
    found = {frozenset(pair) for pair in result.relation if set(pair) <= set(paths)}
    assert found == {frozenset(query.split(" ~ ")) for query, answer in asked.items() if answer == "yes"}
    assert (result.extent, result.exact, len(found)) == ("proved", False, 3)


def test_a_cut_reads_two_paths_through_several_regions():
    holder = (
        "class HOLDER feature cell: detachable separate CELL; set (c: separate CELL) do cell := c end end"
    )
    body = "create a; create g; create h; separate a as s, g as t, h as u do s.fill; t.set (s); u.set (s) end"
    features = "a: separate CELL; g, h: separate HOLDER; c: detachable separate CELL"
    text = application(f"{body}; separate a as v do c := v.inner end", features, classes=f"{CLASSES}{holder}")
    assert {("g.cell", "h.cell"), ("c", "h.cell.inner")} <= set(of_eiffel(text, cut=3).relation)
    assert ("c", "h.cell.inner") not in of_eiffel(text, cut=2).relation


def test_the_solver_adds_the_pair_that_one_value_of_a_wide_input_gives():
    body = (
        "create a; separate a as s do s.fill end; io.read_integer; n := io.last_integer;"
        "if n > 0 and n < 9000 and n + n + n = 12345 then separate a as t do c := t.inner end end"
    )
    result = of_eiffel(
        application(body, "a: separate CELL; c: detachable separate CELL; n: INTEGER", classes=CLASSES), cut=2
    )
    assert ("c", "a.inner") in result.relation
    assert (result.extent, result.bound) == ("bounded", 4) and "too many values" in result.notes[0]


def test_a_list_is_not_proved_if_a_read_may_never_end():
    body = "create a; create w; separate w as s do s.block (a) end"
    result = of_eiffel(application(body, "a: separate CELL; w: separate WORKER", classes=CLASSES), cut=2)
    assert result.extent == "open" and "may never end" in result.notes[0]
