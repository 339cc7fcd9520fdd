"""What every engine offers to `check.py`."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeAlias

from scoopcheck.frontend.core import Program
from scoopcheck.solver.budget import Budget
from scoopcheck.solver.evidence import Evidence, Fact
from scoopcheck.solver.settings import Settings
from scoopcheck.solver.stopwatch import Stopwatch


class Engine(Protocol):
    """A way to learn facts about a program. It knows of other engines only what the evidence says."""

    def advance(self, evidence: Evidence, budget: Budget) -> Sequence[Fact]:
        """Takes one step on the open questions, and gives what it learnt. May raise `OutOfTime`.

        No facts mean that it has nothing more to do in this round. If a larger budget would let it do
        more, it has said so with a `Postponed`.
        """


EngineFactory: TypeAlias = Callable[[Program, Settings, Stopwatch], Engine]
