"""What the caller of a check decides."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.budget import Limits
from scoopcheck.solver.evidence import Aim
from scoopcheck.solver.results import Runtime


@dataclass(frozen=True, slots=True)
class Progress:
    """A stage has begun. `size` is the number of events unrolled, where that is known."""

    stage: str
    runtime: Runtime | None = None
    bound: int | None = None
    size: int | None = None


@dataclass(frozen=True, slots=True)
class Settings:
    """The settings of one check. `engine` is a key of `check.ENGINES`.

    `on_query` gets a file name and the SMT-LIB text of each query, with our answer as its status.
    """

    runtimes: tuple[Runtime, ...] = tuple(Runtime)
    aim: Aim = field(default_factory=Aim)
    engine: str = "auto"
    limits: Limits = field(default_factory=Limits)
    deadline: Deadline = field(default_factory=Deadline)
    executor: Executor | None = None
    on_progress: Callable[[Progress], None] | None = None
    on_query: Callable[[str, str], None] | None = None
