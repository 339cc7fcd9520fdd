"""Every limit on the work and the memory of a check.

Work is counted, never timed, so a verdict does not depend on the machine or its load. Z3 counts it in the
units of its `rlimit`, the interpreter and the abstraction in steps of about one instruction. The timeout
that the user gave scales the limits, but no clock is read here.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

DEFAULT_SECONDS = 300
DEFAULT_MEGABYTES = 2048

GROWTH = 4
"""Each round has this many times the budget of the one before."""

GLANCE = -1
"""The round before the first."""

FEW_STEPS_TO_SIMULATE = 60_000

_Z3_PER_SECOND = 8_000_000
"""About what Z3 counts in a second. It only makes the figures below easier to read."""

# How many pairs of reservations in unknown order the exact formula may have, for it to be written...
PAIRS_ON_REQUEST = 200
"""...only because the user asked for the queries."""
PAIRS_TO_START_EXACT = 800
"""...as the first query about the places that executions reach."""
PAIRS_TO_SURVEY = 5_000
"""...about those places at all."""

LONG_SET_UP = 50_000
"""More instructions of sequential code than this are not unrolled in the first round."""

TERMS_IN_FIRST_ROUND = 20_000
"""Nor is a program that makes more terms than this."""

EVENTS_TO_SKIP_BOUNDS = 5_000
"""An unrolling this large that needed no query is not repeated at each bound on the way."""

UNROLLINGS_FOR_SINGLE_EXCEPTIONS = 4
"""So often a bound is unrolled again for one more place that raises. After that, for all such places."""

EDGES_TO_TEST = 200
"""Z3 is asked about the edges of a wait graph's cycles one by one, if there are no more than this."""

CORRECTIONS_OF_ROUNDING = 24
"""So often a goal is asked again because its model rounded a real wrongly."""

# Ranges of `--set`. Their work is counted in values: one that turns out `safe` costs 1.
COST_OF_OPEN_VALUE = 8
"""What any other costs, since it has used all its rounds."""
ROUNDS_FOR_VALUE = 2
VALUES_IN_FIRST_TURN = 4
"""Each later turn has twice the work of the one before."""
ROUNDS_TO_PROVE_RANGE = 3
OFFSETS_IN_ENDLESS_RANGE = (*range(12), 15, 19, 31, 63, 127)
"""The values that are tried, counted from the lowest."""

# What one execution in the interpreter may use.
STEPS_TO_WAIT = 10_000_000
"""The steps that are spent on waiting for something before it is taken never to come."""
STEPS_TO_FOLLOW_LEAD = 50_000
"""...if only a model that may be spurious says that it will come. To these are added..."""
STEPS_PER_UNROLLED_INSTRUCTION = 8
"""...so many for each instruction of its unrolling, as tasks that never end take their turns too."""
STEPS_TO_FOLLOW_EXCEPTION = 50_000
"""The steps that are spent on seeing whether an exception that was raised comes to be a failure."""
STEPS_TO_SET_UP = 20_000_000
"""The steps of sequential code that a check runs to get past it. A replay allows for them."""
STEPS_TO_REACH_STAY = (20_000, 1_000_000)
"""The steps after the way into a livelock, if a task computes for ever: at first, and on a second try."""
TURNS_TO_CONFIRM_LIVELOCK = 1_000
"""The reserve steps, each after a few others, for which a task must stay after the cycle of a livelock."""
TURNS_TO_CONFIRM_SAVED_LIVELOCK = 10_000
"""...if the program may have changed since a search showed that it stays for ever."""
DEEPEST_STACK = 200_000
MOST_TASKS = 300_000
MOST_ANCESTRY = 10_000_000

# What the counter system of a program may have, for invariants.
MOST_SHARED_REGIONS = 12
MOST_SHARED_OBJECTS = 200
"""In one region."""
MOST_PLACES = 80
VALUES_IN_PLACES = (5, 2)
"""A variable with more values gets a slot. The second is tried if the first makes too many places."""
MOST_PATHS = 600
"""Through one step."""
DEEPEST_STEP = 40
PLAIN_ITERATIONS = 128
"""A loop that runs more often within one step is cut."""
FORKING_ITERATIONS = 6
"""So often a loop whose path forks may run while a shared region is held."""
SAMPLED_STEPS = 1_200
STEPS_AFTER_COUNTEREXAMPLE = 40
VARIABLES_FOR_RICH_GUESSES = 60
MOST_CLAUSES = 50_000
"""So many are tried against the samples, to exclude one state."""
Z3_FOR_ONE_GUESS = _Z3_PER_SECOND
Z3_PER_QUESTION = 50_000
"""A question counts once more for each time that it uses this much."""


class StatesWork(NamedTuple):
    """What a search of states may have used in all. One that has met identical tasks at a wait condition
    gets `crowded`: the bounded engine is at its worst there, and this one at its best.
    """

    plain: float
    crowded: float

    def of(self, is_crowded: bool) -> float:
        return self.crowded if is_crowded else self.plain

    def within(self, cap: "StatesWork") -> "StatesWork":
        return StatesWork(min(self.plain, cap.plain), min(self.crowded, cap.crowded))


UNCAPPED = StatesWork(math.inf, math.inf)


@dataclass(frozen=True, slots=True)
class Limits:
    """What a whole check may use, given its timeout and its memory. `rounds` caps the number of rounds."""

    seconds: float = DEFAULT_SECONDS
    megabytes: int = DEFAULT_MEGABYTES
    rounds: int | None = None

    def _work(self, by_default: float) -> int:
        """Grows with the root of the timeout: a generous one should not make every check slow."""
        seconds = self.seconds if math.isfinite(self.seconds) else DEFAULT_SECONDS
        return int(by_default * math.sqrt(seconds / DEFAULT_SECONDS))

    def _size(self, by_default: int) -> int:
        return by_default * self.megabytes // DEFAULT_MEGABYTES

    # The unrolling and the formula. A thousand philosophers who eat four times need a tenth of these.

    @property
    def events(self) -> int:
        return self._size(300_000)

    @property
    def reservations(self) -> int:
        return self._size(80_000)

    @property
    def terms(self) -> int:
        return self._size(1_500_000)

    @property
    def formula_terms(self) -> int:
        return self._size(900_000)

    @property
    def pairs(self) -> int:
        return self._size(60_000)

    @property
    def instructions(self) -> int:
        """Over all the passes at one bound. Under a short timeout the clock comes first."""
        return max(5_000_000, self._work(5_000_000))

    @property
    def skipped_steps(self) -> int:
        """For the loops that one pass runs directly. A finding behind them must still replay."""
        return STEPS_TO_SET_UP

    def patience_after_finding(self, is_first: bool) -> tuple[float, float]:
        """As `Budget.patience`, once there is a finding. It is less if nothing has been unrolled yet."""
        factor = 1 if is_first else 5
        return self._work(300_000 * factor), self._work(35_000 * factor)

    # Z3. A question that decides the verdict has no limit but the timeout.

    @property
    def z3_megabytes(self) -> int:
        return max(1, self._size(700))

    @property
    def z3_after_finding(self) -> int:
        """For a finding of higher rank, or further ones, once there is one to report."""
        return self._work(30 * _Z3_PER_SECOND)

    @property
    def z3_for_cuts(self) -> int:
        """To show that no execution reaches a cut, at one bound."""
        return self._work(12 * _Z3_PER_SECOND)

    @property
    def z3_for_hints(self) -> int:
        """To find a model that replays, after one that rests on an approximation did not."""
        return self._work(8 * _Z3_PER_SECOND)

    @property
    def z3_for_edges(self) -> int:
        """For one query about the edges of a wait graph."""
        return self._work(_Z3_PER_SECOND)

    @property
    def z3_for_details(self) -> int:
        """To list the routines that are never reached, or to spare an operation from being wrapped."""
        return self._work(2 * _Z3_PER_SECOND)

    # The interpreter and the abstraction.

    @property
    def steering_steps(self) -> int:
        return self._work(20_000_000)

    def simulated_steps(self, events: float, findings: int) -> int:
        """For one runtime. A larger program gets more, and so does a check that asks for several findings."""
        return self._work(min(max(15_000 * events, 4_000_000), 15_000_000)) * (3 if findings > 1 else 1)

    @property
    def abstraction_steps(self) -> int:
        """For one summary, while a deadlock is not ruled out."""
        return max(200_000, self._work(200_000))

    @property
    def abstraction_steps_for_regions(self) -> int:
        """What may be added to those in a program with many regions."""
        return max(1_300_000, self._work(1_300_000))

    @property
    def abstraction_steps_after_deadlock(self) -> int:
        return max(30_000, self._work(30_000))

    # The search of states. Its unit of work is about one instruction.

    @property
    def states_megabytes(self) -> int:
        return self._size(700)

    def states_in_round(self, budget: "Budget") -> StatesWork:
        """Under a short timeout the search leaves time for a bound to be settled."""
        share = 120_000 * max(1, self.seconds) * budget.factor
        return budget.states.within(StatesWork(share, share))

    @property
    def states_beyond_bound(self) -> StatesWork:
        """For one runtime, once the bound is settled or no clean verdict is left but a proof."""
        return StatesWork(self._work(4_000_000), self._work(16_000_000))

    @property
    def states_after_finding(self) -> StatesWork:
        return StatesWork(self._work(1_000_000), self._work(1_000_000))

    @property
    def values_of_endless_range(self) -> int:
        """After this much work, no more values are tried. Under a short timeout the clock comes first."""
        return max(32, self._work(32))

    # Invariants. The engine gets more if it `is_alone`, as it is for a range of values.

    def invariant_steps(self, is_alone: bool) -> int:
        """The instructions that are executed symbolically."""
        return 2_000_000 if is_alone else 100_000

    def invariant_questions(self, is_alone: bool) -> int:
        return max(500, self._work(4_000 if is_alone else 500))

    # Aliasing. The fixpoint counts operations on guards and paths. `size` is the number of instructions.

    def _alias_steps(self, by_default: int) -> int:
        """Under a short timeout the clock comes first."""
        return max(by_default, self._work(by_default))

    def alias_precise_steps(self, size: int) -> int:
        """After these the fixpoint merges cases early, and so loses precision."""
        return self._alias_steps(400_000 + 80 * size)

    def alias_fixpoint_steps(self, size: int) -> int:
        """After these it gives up."""
        return self._alias_steps(2_000_000 + 110 * size)

    @property
    def alias_widening_steps(self) -> int:
        """After these the widening of one loop or recursion merges cases early."""
        return self._alias_steps(25_000)

    def alias_relation_steps(self, size: int) -> int:
        """To write the relation down."""
        return self._alias_steps(600_000 + 35 * size)

    @property
    def alias_listing_states(self) -> int:
        """The states that are searched for the short aliases of concurrent code, under one runtime."""
        return self._alias_steps(5_000)

    @property
    def alias_query_steps(self) -> int:
        """To look one query up in the fixpoint."""
        return self._alias_steps(1_000_000)

    def alias_turns(self) -> Iterator["Limits"]:
        """The limits under which alias queries take turns at the bounded engine.

        Each turn has one more round. Once one query to Z3 could fill the timeout, the last has no cap.
        """
        seconds = self.seconds if math.isfinite(self.seconds) else DEFAULT_SECONDS
        # A check may leave some work to its second round, however easy that work is.
        for rounds in count(2):
            yield replace(self, rounds=rounds)
            if Budget(rounds).z3(0) >= seconds * _Z3_PER_SECOND:
                break
        yield self

    def for_side_question(self) -> "Limits":
        """For what only adds to an answer: a way to an alias point, or the obstacles behind the first."""
        return _SideLimits(self.seconds, self.megabytes, rounds=2)


class _SideLimits(Limits):
    """Limits under which a check ends in seconds, because it unrolls little and soon leaves the cuts open."""

    @property
    def instructions(self) -> int:
        return self._alias_steps(200_000)

    @property
    def z3_for_cuts(self) -> int:
        return self._work(2 * _Z3_PER_SECOND)


@dataclass(frozen=True, slots=True)
class Budget:
    """What one step of an engine may use in a round. The first full round is 0.

    Where several engines compete, a `GLANCE` comes before it: each tries only what takes next to no time.
    """

    round: int

    @property
    def is_early(self) -> bool:
        """Whether some engine may still be waiting for its first full turn."""
        return self.round <= 0

    @property
    def seed(self) -> int:
        """For Z3, so that each try differs."""
        return max(0, self.round)

    @property
    def patience(self) -> tuple[float, float]:
        """The sequential instructions and the terms beyond which an unrolling waits for the other engines."""
        return (LONG_SET_UP, TERMS_IN_FIRST_ROUND) if self.is_early else (math.inf, math.inf)

    @property
    def factor(self) -> int:
        return int(GROWTH ** max(0, self.round))

    def z3(self, events: int) -> int:
        """For one query. A large unrolling gets more."""
        # A large formula takes too long to write for a mere glance at it.
        seconds = 0.2 if self.round == GLANCE and events <= 1000 else 2
        return int(seconds * _Z3_PER_SECOND * max(1, events / 1000)) * self.factor

    @property
    def states(self) -> StatesWork:
        if self.round == GLANCE:
            return StatesWork(120_000, 120_000)
        return StatesWork(1_500_000 * self.factor, 10_000_000 * self.factor)

    @property
    def pairs(self) -> int:
        """A formula with more takes so long to write that a looser query has its turn again first."""
        return 200 if self.round == GLANCE else 2_000 * self.factor


def growing_budgets(limits: Limits, first: int = 0) -> Iterator[Budget]:
    return map(Budget, count(first) if limits.rounds is None else range(first, limits.rounds))


class Allowance:
    """Work that several steps draw on, until it is used up."""

    def __init__(self, work: float = math.inf) -> None:
        self.left = work

    def spend(self, work: int) -> None:
        self.left = max(0, self.left - work)
