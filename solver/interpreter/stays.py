"""The places at which a livelock can hold a task: wait conditions and polling loops."""

from dataclasses import dataclass

from scoopcheck.frontend import core, traversal
from scoopcheck.frontend.source import Position
from scoopcheck.solver.interpreter import rules
from scoopcheck.solver.interpreter.polling import has_polling_loop
from scoopcheck.solver.interpreter.state import CompiledLoop, Entry, Frame, Region, Status, Task

_OVER = (Status.ENDED, Status.FAILED, Status.EXITED, Status.UNSUPPORTED)


@dataclass(frozen=True, slots=True)
class Stay:
    """One visit of a task to a wait condition or a polling loop. `exits` counts its frame's earlier ones."""

    task: Task
    frame: Frame
    place: Entry | CompiledLoop
    exits: int

    def goes_on(self) -> bool:
        """Whether the task has been there ever since, and is not idle. A failed attempt does not leave."""
        return not self.has_ended() and not self.task.is_idle

    def has_ended(self) -> bool:
        return (
            self.task.status in _OVER
            or self.frame not in self.task.frames()
            or _exits(self.frame, self.place) != self.exits
        )

    @property
    def address(self) -> int:
        return _address(self.place)

    @property
    def home(self) -> Region:
        """The region in which its routine runs."""
        region: Region = self.frame.values[0].region
        return region

    @property
    def text(self) -> str:
        """What the task waits to see. It is empty for an `across` loop with no exit condition."""
        source = self.place.source
        if isinstance(source, core.Loop):
            return source.exit_text
        return " and ".join(clause.text for clause in source.clauses if clause.on)

    @property
    def position(self) -> Position:
        source = self.place.source
        if isinstance(source, core.Loop):
            return source.exit_position or source.position
        return next(clause.position for clause in source.clauses if clause.on)


def stay_of(task: Task) -> Stay | None:
    """The outermost stay of a task. One that is idle has none."""
    if not task.started or task.status in _OVER or task.is_idle:
        return None
    for frame in reversed(list(task.frames())):
        code, pc, values = frame.code, frame.pc, frame.values
        places: list[Entry | CompiledLoop] = [
            loop for loop in code.loops if pc in loop.addresses and loop.source in code.polling_loops()
        ]
        for entry in code.entries:
            taken = values[entry.slot] if pc in entry.addresses else ()
            if taken and rules.is_wait_condition(entry.called(values), taken):
                places.append(entry)
        if places:
            place = max(places, key=lambda place: len(place.addresses))
            return Stay(task, frame, place, _exits(frame, place))
    return None


def has_stays(program: core.Program) -> bool:
    """Whether the program has a wait condition or a polling loop. Without either it has no livelock."""
    return any(
        isinstance(it, core.Reserve) and it.precondition.called
        for routine in program.routines.values()
        for it in traversal.instructions(routine.body)
    ) or has_polling_loop(program)


def _address(place: Entry | CompiledLoop) -> int:
    return place.test if isinstance(place, CompiledLoop) else place.addresses.start


def _exits(frame: Frame, place: Entry | CompiledLoop) -> int:
    return frame.exits.get(_address(place), 0) if frame.exits else 0
