"""Concurrent code: aliases that depend on the schedule, mutual exclusion, and regions."""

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
