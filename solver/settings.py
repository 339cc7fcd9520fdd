"""What the caller of a check decides."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field

from scoopcheck.frontend.deadline import Deadline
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
    """`on_query` gets a file name and the SMT-LIB text of each query, with our answer as its status."""

    runtimes: tuple[Runtime, ...] = tuple(Runtime)
    bound: int = 4
    prove: bool = False
    simulate: bool = True
    max_findings: int = 1
    deadline: Deadline = field(default_factory=Deadline)
    executor: Executor | None = None
    on_progress: Callable[[Progress], None] | None = None
    on_query: Callable[[str, str], None] | None = None
