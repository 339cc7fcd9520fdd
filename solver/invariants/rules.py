"""Calls, reservations and loops within one step: which run through, which end it, and which are forbidden.

The numbers of rules are those of docs/semantics.md. docs/invariants.md says why each case is sound.
"""

from collections.abc import Iterator, Sequence

from scoopcheck.frontend import core
from scoopcheck.solver.budget import DEEPEST_STEP, FORKING_ITERATIONS, PLAIN_ITERATIONS
from scoopcheck.solver.invariants.flat_code import Code
from scoopcheck.solver.invariants.layout import Layout, Revised
from scoopcheck.solver.invariants.memory import Memory
from scoopcheck.solver.invariants.paths import Forbidden
from scoopcheck.solver.invariants.values import (
    AnyRegion,
    Frame,
    Logged,
    Region,
    RegionName,
    Task,
    Value,
    new_frame,
    region_of,
    resolved,
)


class Rules:
    """`starting` has the regions on which the step has logged calls that run as a task."""

    def __init__(self, program: core.Program, layout: Layout, memory: Memory, task: Task) -> None:
        self._program = program
        self._layout = layout
        self._memory = memory
        self._task = task
        self._queried: set[AnyRegion] = set()
        self._nested: set[RegionName] = set()
        self.starting: list[Region] = []

    # Calls.

    def call(self, code: Code, actuals: list[Value], is_creation: bool = False) -> None:
        """Rules 3 to 5. A logged call runs in place, unless it reserves or may run for long."""
        task, region, callee = self._task, region_of(actuals[0]), new_frame(code, actuals)
        if region is None or not self._controls(region):
            raise Forbidden("a call goes into a region that the task does not control")
        if is_creation and self._own_frames()[0].is_helper:
            raise Forbidden("the creation of a shared region creates another")
        if not self._is_inside(region):
            others = (each for each in self._regions(actuals[1:]) if each != region)
            if code.routine.result or region.passive or any(map(self._controls, others)):
                self._synchronise(region)
            elif is_creation and code in self._layout.helpers and self._is_root():
                self._memory.share(task, region, actuals)
                callee.is_logged = callee.is_helper = True
            elif isinstance(region, Region) and (region.calls or code in self._layout.tasks):
                self.starting += [] if region.calls else [region]
                region.calls.append(Logged(code, tuple(actuals)))
                self._memory.share(task, region, actuals)
                task.frames[-1].address += 1
                return
            else:
                callee.is_logged = True
        if len(task.frames) >= DEEPEST_STEP:
            raise Forbidden("calls are nested too deeply")
        task.frames.append(callee)

    def leave(self) -> Frame:
        done = self._task.frames.pop()
        if done.is_helper:
            made = done.variables[core.CURRENT.name]
            self._memory.share(self._task, None, [made])
            self._layout.revise(self._layout.late, region_of(made))
        return done

    def _synchronise(self, region: AnyRegion) -> None:
        if isinstance(region, Region) and region.calls:
            raise Forbidden("a task waits for another to end")
        if any(each != region and each in self._layout.leaves for each in self._shared_held()):
            raise Forbidden("a task waits while it holds a region that is reserved within others")
        self._queried.add(region)

    def _make_task_of_logged_call(self) -> None:
        """If a logged call is running in place, it cannot go on there."""
        if logged := self._logged_frame():
            if logged.is_helper or not isinstance(region_of(logged.variables[core.CURRENT.name]), Region):
                raise Forbidden("a call that is logged on a shared region reserves, or runs for long")
            self._layout.tasks.add(logged.code)
            raise Revised

    # Reservations.

    def reserve(self, objects: Sequence[Value], has_called: bool, is_first: bool) -> bool:
        """Rule 1. False if the step ends here, since the next one starts with this reservation."""
        frame = self._task.frames[-1]
        regions = tuple(dict.fromkeys(each for each in self._regions(objects) if not self._controls(each)))
        shared = [region for region in regions if isinstance(region, RegionName)]
        logged = self._logged_frame()
        if regions and logged and logged.is_helper:
            # The regions are not taken, so any use of them is forbidden.
            if has_called or len(shared) < len(regions) or any(region.passive for region in regions):
                raise Forbidden("the creation of a shared region may wait")
            frame.taken.append(())
            return True
        # A call on a private region must not wait even for a leaf, whose holder may wait for that call.
        homes = [region_of(each.variables[core.CURRENT.name]) for each in self._task.frames if each.is_logged]
        is_in_shared = all(isinstance(home, RegionName) for home in homes)
        if regions and not (is_in_shared and len(shared) == len(regions)):
            self._make_task_of_logged_call()
        if shared and self._shared_held():
            self._nest(*shared)
        elif shared and not is_first:
            return False
        has_leaf = not self._layout.leaves.isdisjoint(shared)
        if has_leaf and len(shared) > 1 and any(region.passive for region in shared):
            raise Forbidden("a task may wait for a passive region while it holds one that is reserved within")
        for region in regions:
            if isinstance(region, Region) and region.calls:
                if any(self._held(self._task.frames)):
                    raise Forbidden("a task may wait for a logged call while it holds a region")
                region.calls[:] = [call._replace(awaited=True) for call in region.calls]
        frame.taken.append(regions)
        return True

    def _nest(self, leaf: RegionName, *others: RegionName) -> None:
        """A reservation within another is harmless if whoever holds its region never waits."""
        if others or leaf in self._layout.late or not self._layout.leaves.isdisjoint(self._shared_held()):
            raise Forbidden("reservations of shared regions are nested")
        self._layout.revise(self._layout.leaves, leaf)
        self._nested.add(leaf)

    def is_waited_on(self, called: Sequence[Value]) -> bool:
        """Rule 7: whether one of these is in a region that the innermost entry has reserved."""
        taken = list(map(resolved, self._task.frames[-1].taken[-1]))
        return any(value is not None and region_of(value) in taken for value in called)

    def fail_attempt(self, entry: int) -> None:
        """Rule 7. The task is back at its entry, and will be woken by any change to what it has read."""
        frame = self._task.frames[-1]
        if self._task.is_awaited:
            raise Forbidden("a call waits while its caller waits for it")
        if not self._memory.read <= self._queried:
            raise Forbidden("a wait condition reads a region that does not wake it")
        frame.taken.pop()
        frame.address = entry

    def check_reservations(self) -> None:
        """At the end of the step."""
        if any(isinstance(region, RegionName) or region.calls for region in self._held(self._task.frames)):
            raise Forbidden("a task may wait while it holds a region that another needs")
        if not self._nested.isdisjoint(self._memory.read | self._memory.changed):
            raise Forbidden("a reservation within another uses data that changes")

    # Loops.

    def stops_at_loop(self, loop: core.Loop, choices: int, is_first: bool) -> bool:
        """A loop is run through, unless it is long or the path forks in it. Then its head is a place."""
        frame = self._task.frames[-1]
        iterations, before = frame.loops.get(frame.address, (0, choices))
        frame.loops[frame.address] = iterations + 1, before
        is_long = iterations > PLAIN_ITERATIONS
        if self._shared_held():
            if is_long or (choices > before and iterations > FORKING_ITERATIONS):
                raise Forbidden("a loop runs for long while a shared region is held")
        elif loop in self._layout.cuts and not self._logged_frame():
            return not is_first
        elif is_long or choices > before:
            self._make_task_of_logged_call()
            self._layout.cuts.add(loop)
            raise Revised
        return False

    # What the running call controls.

    def _is_root(self) -> bool:
        return self._task.shared is not None and not self._logged_frame()

    def _logged_frame(self) -> Frame | None:
        return next((frame for frame in self._task.frames if frame.is_logged), None)

    def _own_frames(self) -> list[Frame]:
        frames = self._task.frames
        return frames[max((depth for depth, each in enumerate(frames) if each.is_logged), default=0) :]

    def _held(self, frames: Sequence[Frame]) -> Iterator[AnyRegion]:
        return (resolved(region) for frame in frames for taken in frame.taken for region in taken)

    def _shared_held(self) -> list[RegionName]:
        return [region for region in self._held(self._task.frames) if isinstance(region, RegionName)]

    def _is_inside(self, region: AnyRegion) -> bool:
        currents = (frame.variables[core.CURRENT.name] for frame in reversed(self._own_frames()))
        return region in map(region_of, currents)

    def _controls(self, region: AnyRegion) -> bool:
        return self._is_inside(region) or region in self._held(self._own_frames())

    def _regions(self, values: Sequence[Value]) -> Iterator[AnyRegion]:
        """Those of the references among `values` that are neither Void nor expanded."""
        for value in values:
            cls = self._program.classes.get(value.cls) if hasattr(value, "cls") else None
            if hasattr(value, "cls") and not (cls and cls.expanded):
                if (region := region_of(value)) is None:
                    raise Forbidden("the region of another task is used")
                yield region
