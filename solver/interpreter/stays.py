"""The places at which a livelock can hold a task: wait conditions and polling loops."""

from dataclasses import dataclass

from scoopcheck.frontend import core, traversal
from scoopcheck.solver.interpreter import rules
from scoopcheck.solver.interpreter.polling import has_polling_loop
from scoopcheck.solver.interpreter.state import CompiledLoop, Entry, Frame, Status, Task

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


def _exits(frame: Frame, place: Entry | CompiledLoop) -> int:
    key = place.test if isinstance(place, CompiledLoop) else place.addresses.start
    return frame.exits.get(key, 0) if frame.exits else 0
