"""The quick run of rewrites that keep the meaning, and the tool that makes it."""

from dataclasses import replace
from functools import cache
from random import Random

import pytest

from scoopcheck.frontend.syntax import tree
from scoopcheck.solver.results import Verdict
from support import metamorphic
from support.generator import Sample
from support.metamorphic import HAND_WRITTEN, Original, compare, hand_written, keeps, original_for
from support.rewriting import REWRITES, System, rewritten
from support.rewriting.traversal import in_routines

APPLICATION = """class APPLICATION create make feature
make local game: separate GAME; one, other: separate PLAYER do
    create game; create one.make (game); create other.make (game)
    separate one as x do x.play (0, 1) end
    separate other as x do x.play (1, 2) end
end
end"""

GAME = """class GAME feature
moves, turn: INTEGER
is_open: BOOLEAN do Result := moves < 6 end
move (seat: INTEGER) do
    moves := moves + 1 // (1 - (turn - seat).abs)
    if seat = 0 then turn := 1 else turn := 0 end
end
end"""

PLAYER = """class PLAYER create make feature
game: separate GAME
make (g: separate GAME) do game := g end
play (seat, rounds: INTEGER) local i: INTEGER do
    from i := 1 until i > rounds loop move (game, seat); i := i + 1 end
end
move (g: separate GAME; seat: INTEGER) require g.is_open; g.turn - seat = 0 and seat >= 0 do g.move (seat) end
end"""


@cache
def game():
    """Two players take turns. A move out of turn would fail, and the last turn never comes."""
    files = {"application.e": APPLICATION, "game.e": GAME, "player.e": PLAYER}
    return Original("the game", Sample(0, files, frozenset(), 4, may_exceed=False))


RECOVERING = """class APPLICATION create make feature
make local gate: separate GATE do create gate; open (gate); pass (gate) end
open (g: separate GATE) local tries, k: INTEGER do
    if tries = 0 then g.jam; g.open; k := g.openings end
rescue
    tries := tries + 1
    if tries = 1 then retry end
end
pass (g: separate GATE) require g.openings > 0 do end
end"""

GATE = """class GATE feature
openings: INTEGER
open do openings := openings + 1 end
jam do (create {EXCEPTIONS}).raise ("jammed") end
end"""

ON_EXCEPTIONS = ("check_for_raise", "rescue_added", "body_extracted")


def gate(application=RECOVERING, gate=GATE):
    """The call that would open the gate is dropped, and the retry leaves it out."""
    files = {"application.e": application, "gate.e": gate}
    return Original("the gate", Sample(0, files, frozenset(), 4, may_exceed=False))


def applies(name, original):
    return any(rewritten(original.system, Random(seed), [name], 1)[1] for seed in range(20))


def after(names, seed):
    return rewritten(game().system, Random(seed), names, 1)[0]


def wait_conditions(files):
    return files["player.e"].partition("require")[2].partition("\tdo\n")[0]


@pytest.mark.parametrize("name", [*ON_EXCEPTIONS, "branches_swapped", "features_inherited"])
def test_rewrites_keep_a_stall_that_follows_a_recovery(name):
    original = gate()
    seed = next(seed for seed in range(20) if rewritten(original.system, Random(seed), [name], 1)[1])
    _, comparison = compare(original, seed, [name])
    assert (comparison.fault, comparison.verdict, comparison.searched) == ("", Verdict.STALL, True)


@pytest.mark.parametrize(
    ("old", "new"), [("k := g.openings", "k := k + g.openings"), ("if tries = 1", "if tries = k + 1")]
)
def test_a_body_stays_if_a_local_that_it_sets_is_read_after_an_exception(old, new):
    assert not applies("body_extracted", gate(RECOVERING.replace(old, new)))


@pytest.mark.parametrize("name", ["check_for_raise", "rescue_added"])
def test_exceptions_stay_as_they_are_where_the_program_may_look_at_them(name):
    assert not applies(name, gate(RECOVERING.replace("create make", "inherit EXCEPTIONS create make")))


@pytest.mark.parametrize("name", [name for name in REWRITES if name not in ON_EXCEPTIONS])
def test_each_rewrite_keeps_the_verdict_of_the_game(name):
    seed = next(seed for seed in range(20) if after([name], seed) != after([], seed))
    _, comparison = compare(game(), seed, [name])
    assert (comparison.fault, comparison.verdict, comparison.searched) == ("", Verdict.STALL, True)


@pytest.mark.parametrize(
    ("name", "trace"),
    [
        ("operator_for_call", "g.turn.minus (seat)"),
        ("neutral_operation", "g.turn // 1"),
        ("neutral_operation", "(2 \\\\ 2)"),
        ("opposite_negated", "/= 0"),
        ("query_extracted", "extracted"),
        ("query_moved_to_supplier", "g.moved"),
        ("query_inlined", "g.moves < 6"),
    ],
)
def test_rewrites_of_a_wait_condition_keep_it_one(name, trace):
    assert trace not in wait_conditions(after([], 0))
    seed = next(seed for seed in range(40) if trace in wait_conditions(after([name], seed)))
    _, comparison = compare(game(), seed, [name])
    assert (comparison.fault, comparison.verdict) == ("", Verdict.STALL)


@pytest.mark.parametrize("seed", [0, 1, 17, 20, 28, 29, 36, 37, 44, 45])
def test_rewritten_programs_keep_their_verdicts(seed):
    _, comparison = compare(original_for(seed), seed)
    assert comparison.rewrites
    assert comparison.searched
    assert not comparison.fault, str(comparison)


def test_a_rewrite_that_changes_the_meaning_is_a_disagreement(monkeypatch):
    def never_waits(node, place, random):
        return (
            replace(node, condition=tree.BooleanConstant(None, True))
            if isinstance(node, tree.Clause)
            else None
        )

    monkeypatch.setitem(REWRITES, "never_waits", in_routines(never_waits))
    seed = next(
        seed for seed in range(0, 20, 2) if "g.turn" not in wait_conditions(after(["never_waits"], seed))
    )
    _, comparison = compare(game(), seed, ["never_waits"])
    assert comparison.fault == "under rq the search reached stall, and now reaches failure"
    monkeypatch.setattr(metamorphic, "MAX_STATES", 1)
    _, comparison = compare(Original("the game", game().sample), seed, ["never_waits"])
    assert comparison.fault == "under rq check says failure: it was stall"


@pytest.mark.parametrize(
    ("before", "after", "may_exceed", "rewrite", "is_kept"),
    [
        ("safe", "safe", False, "", True),
        ("safe", "bounded", False, "other_loop_form", False),
        ("safe", "bounded", True, "", True),
        ("stall", "safe", True, "other_loop_form", False),
        ("stall", "bounded", True, "", False),
        ("stall", "bounded", True, "other_loop_form", True),
        ("safe", "unknown", True, "", False),
    ],
)
def test_what_counts_as_the_same_verdict(before, after, may_exceed, rewrite, is_kept):
    sample = replace(game().sample, may_exceed=may_exceed)
    assert keeps(Verdict(before), Verdict(after), sample, [rewrite]) == is_kept


def test_the_hand_written_programs_can_be_printed_and_read_again():
    assert len(HAND_WRITTEN) >= 25
    for folder in HAND_WRITTEN[::4]:
        files, _ = rewritten(hand_written(folder).system, Random(0), [], 0)
        assert rewritten(System(files.values()), Random(0), [], 0)[0] == files
