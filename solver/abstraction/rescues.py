"""Rule 11: a body, the handler of its exceptions, and any number of retries."""

from collections.abc import Callable

from scoopcheck.frontend.core import Block, Rescue
from scoopcheck.solver.abstraction.heap import PUBLISHED
from scoopcheck.solver.abstraction.paths import AbstractFrame, Catcher, PathState, Piece
from scoopcheck.solver.abstraction.values import UNKNOWN


def rescue(
    state: PathState, frame: AbstractFrame, it: Rescue, block: Callable[[AbstractFrame, Block], bool]
) -> bool:
    """The body ends at once; or it fails one or more times, is retried each time, and then ends."""

    def walk_body() -> tuple[Piece, Catcher]:
        catcher = Catcher(frame, dict(state.holds.turns))
        state.catchers.append(catcher)
        ends = state.aside(frame, lambda: block(frame, it.body))
        state.catchers.pop()
        return ends, catcher

    def recovers(catcher: Catcher) -> bool:
        """The handler knows of the heap only what all tasks do: the raise has let them see all of it."""
        if catcher.variables is None:
            return False
        state.view.publish()
        for each in catcher.objects:
            state.view.put(each, PUBLISHED)
        caught = zip((var.name for var in it.caught), (UNKNOWN, UNKNOWN, state.thrown()), strict=True)
        frame.variables, state.holds.turns = catcher.variables | dict(caught), catcher.turns
        if not block(frame, it.handler):
            return False
        if state.evaluator.value(it.retries, frame.variables) is not True:
            state.note_thrown(state.evaluator.ref(it.rethrown.object, frame.variables))
        return state.check(frame, it.retries)

    def ends_after_retries() -> bool:
        if not recovers(first):
            return False
        state.repeat(frame, it, lambda: recovers(walk_body()[1]))
        context, frame.context = frame.context, frame.context.child((it, "last"))
        passed = walk_body()[0]()
        frame.context = context
        return passed

    ends_at_once, first = walk_body()
    return (
        ends_at_once() if first.variables is None else state.either(frame, [ends_at_once, ends_after_retries])
    )
