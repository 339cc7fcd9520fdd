"""The steps of the semantics, one function for each rule. The compiled code calls these.

Rule 8 needs none, as the front end leaves contracts out. Rule 9 is `operations.once`.
"""

from dataclasses import replace
from operator import attrgetter
from typing import Any

from scoopcheck.frontend.core import FAILED_LOGGED_CALL, Clause, Remedy
from scoopcheck.solver.budget import DEEPEST_STACK, MOST_ANCESTRY, MOST_TASKS
from scoopcheck.solver.interpreter.state import (
    Attempt,
    Catching,
    Code,
    Frame,
    History,
    Object,
    Raised,
    Region,
    Remembering,
    Reservation,
    Status,
    Task,
    Values,
    World,
)
from scoopcheck.solver.results import MOST_REGIONS, TOO_MANY_REGIONS, Runtime

_SHORT_ID = 64
_MOST_DROPPED = 100
_MOST_LOSSES = 100
"""An endless run keeps no more of either than this."""


def regions_to_take(task: Task, arguments: Values) -> tuple[Region, ...]:
    """Rule 1. On entry to a routine or an inline `separate` block, the task takes the regions of its
    separate arguments that are not Void and that it does not control.
    """
    regions: tuple[Region, ...] = ()
    for argument in arguments:
        if argument is not None and not argument.cls.expanded:
            region = argument.region
            if region not in regions and not task.controls(region):
                regions += (region,)
    return regions


def arrive(task: Task, regions: tuple[Region, ...], has_wait_condition: bool) -> None:
    """Rule 1, where the runtimes differ. Under `rq` the task takes its regions in one step. Under `qoq` it
    takes the passive ones first, one at a time in the order of their creation, and then all the others.
    """
    steps = [regions]
    if len(regions) > 1 and task.world.runtime is Runtime.QOQ:
        passive = [region for region in regions if region.passive]
        if len(passive) > 1:
            passive.sort(key=attrgetter("number"))
        active = tuple(region for region in regions if not region.passive)
        steps = [(region,) for region in passive] + ([active] if active else [])
    task.status, task.wanted, task.later = Status.RESERVING, steps[0], tuple(steps[1:])
    task.has_wait_condition = has_wait_condition
    task.world.arrived[task] = None


def obstacles(task: Task) -> list[Region]:
    """Rule 1. Under `rq` the task waits until all of the queues are empty. Under `qoq` it waits only for
    the queue of a passive region.
    """
    locking = task.world.runtime is Runtime.RQ
    return [region for region in task.wanted if region.queue and (locking or region.passive)]


def reserve(task: Task) -> None:
    """Rule 1. The task joins the queues of one step, atomically. It keeps them while it takes the next."""
    world = task.world
    world.arrived.pop(task, None)
    task.rouse()
    task.refused = None
    if task.is_asleep:
        _wake(task)
    if task.attempt and world.runtime is Runtime.QOQ:
        task.attempt.note_reserved(task.wanted)
    if task.has_wait_condition:
        own = (*task.wanted, *(region for step in task.later for region in step))
        task.attempt, task.has_wait_condition = Attempt(task.attempt, task.granted, own), False
    task.granted += 1
    for region in task.wanted:
        _join_queue(task, region)
    world.record(task, "reserve", task.wanted)
    if task.later:
        task.wanted, task.later = task.later[0], task.later[1:]
        world.arrived[task] = None
        return
    task.wanted = ()
    task.frame.pc += 1
    task.status = Status.RUNNABLE
    world.runnable.appendleft(task)


def release(task: Task, regions: tuple[Region, ...]) -> None:
    """Rule 2. Leaving the routine or block closes those reservations, and never waits."""
    for region in regions:
        reservation, queue = task.holds.pop(region), region.queue
        reservation.owner = None
        if reservation is queue[0]:
            _serve(region)
        elif not reservation.calls:
            # It will leave right after the one ahead. Kept, it would make the state grow with each attempt.
            place = queue.index(reservation)
            queue[place - 1].wakes_too |= reservation.wakes or reservation.wakes_too
            del queue[place]


def call_inside(task: Task, code: Code, values: Values, target: int) -> None:
    """Rule 3. A call into a region that the task is inside runs at once on the task's stack. This covers
    ordinary calls and separate callbacks.
    """
    caller = task.frame
    if caller.depth < DEEPEST_STACK:
        task.frame = Frame(code, values, caller, target, caller.depth + 1)
    else:
        give_up(task, f"calls are nested more than {DEEPEST_STACK:,} deep")


def call_separate(task: Task, code: Code, values: Values, target: int, feature: str) -> None:
    """Rules 4 and 5. A call on a held region is synchronous if it is a query, if the region is passive,
    or if an actual argument is a reference into a controlled region other than the target's.
    """
    region = values[0].region
    if region not in task.holds:
        give_up(task, f"the call of `{feature}` goes into {region.name}, which the task does not control")
    elif code.routine.result or region.passive or _passes_locks(task, code, values):
        call_synchronously(task, code, values, target, feature)
    else:
        call_asynchronously(task, code, values)


def _passes_locks(task: Task, code: Code, values: Values) -> bool:
    return any(
        isinstance(argument, Object)
        and not argument.cls.expanded
        and argument.region is not values[0].region
        and task.controls(argument.region)
        for argument in values[1 : 1 + len(code.routine.params)]
    )


def call_synchronously(task: Task, code: Code, values: Values, target: int, feature: str) -> None:
    """Rule 4. The task waits until its reservation is first and its logged calls have finished, then runs
    the call on its own stack. Lock passing is nothing more.
    """
    region = values[0].region
    if region.queue[0].owner is not task or region.running:
        task.status, task.wanted = Status.SYNCING, (region,)
        return
    reservation = region.queue[0]
    reservation.queried = True
    if mark := reservation.mark:
        # Rule 13. The call is not run, clears the mark, and raises in the caller.
        reservation.mark = None
        throw_again(task, Raised(FAILED_LOGGED_CALL, "", None, mark.history), (region,))
        return
    task.world.record(task, "sync", (region,), feature)
    call_inside(task, code, values, target)
    if task.status is Status.RUNNABLE:
        task.frame.entered = region
        task.inside.add(region)


def call_asynchronously(task: Task, code: Code, values: Values) -> None:
    """Rule 5. Any other command is logged, and the caller goes on. It starts as a new task, which holds
    nothing, when its reservation is first and the calls before it have finished.
    """
    world, region = task.world, values[0].region
    if len(world.tasks) >= MOST_TASKS:
        give_up(task, f"more than {MOST_TASKS:,} calls are unfinished")
        return
    if world.with_ids and len(task.id) > _SHORT_ID:
        world.ancestry += len(task.id)
        if world.ancestry > MOST_ANCESTRY:
            give_up(task, f"tasks start each other {len(task.id):,} deep")
            return
    call = _new_task(world, task, code, values)
    call.from_attempt = task.from_attempt or task.attempt is not None
    task.logged += 1
    if task.attempt:
        task.attempt.had_effect = True
    reservation = task.holds[region]
    reservation.calls.append(call)
    reservation.has_logged = True
    world.record(task, "log", (region,), call.name)
    task.frame.pc += 1
    _serve(region)


def create_region(task: Task, cls: str, passive: bool) -> Region:
    """Rule 6. The creator gets a new region's first reservation. It goes on to call the creation
    procedure by rule 4 or 5, and releases.
    """
    world = task.world
    world.regions_made += 1
    if world.regions_made == MOST_REGIONS and world.runtime is Runtime.QOQ:  # The root's is not counted.
        world.environment.note(TOO_MANY_REGIONS)
    region = Region(world, world.names.region(task.id, cls), passive, world.regions_made)
    _join_queue(task, region)
    if task.attempt:
        task.attempt.had_effect = True
    world.record(task, "create", (region,), "passive" if passive else "")
    return region


def start_root(root: Object, code: Code) -> None:
    """Rule 6. The root's creation procedure is the first call on the root region, which serves nobody
    else until that returns.
    """
    region = root.region
    reservation = Reservation(region, None)
    reservation.calls.append(_new_task(region.world, None, code, [root, *code.locals]))
    region.queue.append(reservation)
    _serve(region)


def is_wait_condition(called: Values, taken: tuple[Region, ...]) -> bool:
    """Rule 7. A wait condition is a precondition clause that makes a call on an argument whose region was
    reserved by this very entry. Any other clause is an ordinary contract.
    """
    return any(argument is not None and argument.region in taken for argument in called)


def retry(task: Task, clause: Clause, taken: tuple[Region, ...]) -> None:
    """Rule 7. If a wait condition is false the task releases, and may later try again from rule 1.

    Under `qoq` it is only sure to once it is woken, by a region that this entry reserved and queried.
    """
    task.world.record(task, "retry", taken, clause.text)
    attempt = task.refused = end_attempt(task)
    attempt.clause, attempt.place = clause, task.place()
    task.granted = attempt.granted
    if task.world.runtime is Runtime.QOQ:
        task.asleep_on = tuple(region for region in taken if task.holds[region].queried)
        for region in task.asleep_on:
            region.sleepers[task] = None
    for region in taken:
        task.holds[region].wakes = False
    release(task, taken)


def _wake(task: Task) -> None:
    for region in task.asleep_on or ():
        del region.sleepers[task]
    task.asleep_on = None


def end_attempt(task: Task) -> Attempt:
    attempt = task.attempt
    assert attempt is not None
    attempt.finish()
    task.attempt = attempt.outer
    return attempt


def end(task: Task) -> None:
    """The task's routine has returned, so its region serves the next call."""
    world = task.world
    world.record(task, "end", (task.home,))
    task.status = Status.ENDED
    del world.tasks[task]
    task.home.running = None
    _serve(task.home)
    if task.home.running:
        # That call goes first, or a client could log calls far faster than they are served.
        world.runnable.rotate(1)


def fail(task: Task, message: str, code: int, tag: str = "", raised: Object | None = None) -> None:
    """Raises a new exception."""
    throw(task, Raised(code, tag, raised, _begin_history(task, message)))


def fail_fatally(task: Task, message: str) -> None:
    """Raises an exception that nothing can catch."""
    _end_program(task, _begin_history(task, message))


def throw(task: Task, exception: Raised) -> None:
    """Rules 10, 11 and 14. The exception leaves each routine and block up to the nearest `rescue`. That
    closes their reservations, and a once routine keeps it for its later callers.
    """
    if task.is_root and not _has_handler(task.frame):
        _end_program(task, exception.history)
        return
    while True:
        frame = task.frame
        for scope in frame.code.scopes:
            if scope.start <= frame.pc < scope.end:
                held = frame.values[scope.slot]
                if isinstance(scope, Catching):
                    _count_exits(frame, scope.handler)
                    frame.pc = scope.handler
                    frame.values[scope.slot] = (
                        _noting(task, exception, "rescue") if scope.is_written else exception
                    )
                    return
                if isinstance(scope, Remembering):
                    write(task, held, scope.field, exception)
                    frame.values[scope.slot] = None
                elif held:
                    if task.attempt and task.attempt.regions[0] in held:
                        end_attempt(task)
                    frame.values[scope.slot] = ()
                    task.world.record(task, "release", held)
                    release(task, held)
        if frame.caller is None:
            break
        if frame.entered:
            task.inside.remove(frame.entered)
        task.frame = frame.caller
    # Rule 13. An asynchronous call that fails marks its reservation.
    task.home.queue[0].mark = _noting(task, exception, "mark", (task.home,))
    end(task)


def throw_again(task: Task, exception: Raised, regions: tuple[Region, ...] = ()) -> None:
    """Rules 11, 13 and 14: an exception goes on from a `rescue`, from a marked region, or from a once."""
    throw(task, _noting(task, exception, "raise", regions))


def _count_exits(frame: Frame, handler: int) -> None:
    """Notes the loops and the entries that an exception leaves on its way to `handler`."""
    places = [(loop.addresses, loop.test) for loop in frame.code.loops]
    places += ((entry.addresses, entry.addresses.start) for entry in frame.code.entries)
    for addresses, key in places:
        if frame.pc in addresses and handler not in addresses:
            frame.count_exit(key)


def _has_handler(innermost: Frame) -> bool:
    frame: Frame | None = innermost
    while frame:
        if any(isinstance(it, Catching) and it.start <= frame.pc < it.end for it in frame.code.scopes):
            return True
        frame = frame.caller
    return False


def _begin_history(task: Task, message: str) -> History:
    world = task.world
    world.exceptions_raised += 1
    entries = () if world.trace is None else (len(world.trace),)
    world.record(task, "fail", detail=message)
    return History(message, task.copy_as_failed(), entries)


def _noting(task: Task, exception: Raised, action: str, regions: tuple[Region, ...] = ()) -> Raised:
    """Records a step that the exception causes."""
    history, trace = exception.history, task.world.trace
    if trace is None:
        return exception
    task.world.record(task, action, regions, history.message)
    return exception._replace(history=replace(history, entries=(*history.entries, len(trace) - 1)))


def _end_program(task: Task, history: History) -> None:
    """Rule 15. An exception that leaves the root's creation procedure ends the program."""
    task.world.failures.append(history)
    _stop(task, Status.FAILED, history.message)


def exit_program(task: Task, status: int) -> None:
    """Rule 15. So does `die`, which is no finding."""
    if status:
        task.world.environment.note(f"the program ends with the exit code {status}")
    _stop(task, Status.EXITED, "it ends the program")


def exclude(task: Task, _status: int) -> None:
    """A false `assume` ends the execution as `die` does."""
    task.world.is_excluded = True
    _stop(task, Status.EXITED, "an `assume` is false, so this execution does not exist")


def write(task: Task, target: Object, name: str, value: Any) -> None:
    """Sets a field, and tells those who watch it."""
    if task.attempt:
        task.attempt.write(target, name)
    elif target.region.dormant:
        target.region.changed()
    else:
        target.region.version += 1
    target.fields[name] = value


def give_up(task: Task, reason: str, remedy: Remedy | None = None) -> None:
    """Something that is not modelled. The task stops where it is, and keeps what it holds."""
    task.remedy = remedy
    _stop(task, Status.UNSUPPORTED, reason)


def _stop(task: Task, status: Status, message: str) -> None:
    task.status, task.message = status, message
    task.world.stopped.append(task)


def _join_queue(task: Task, region: Region) -> None:
    reservation = task.holds[region] = Reservation(region, task, made_by=task.name, made_at=task.place())
    region.queue.append(reservation)


def _new_task(world: World, parent: Task | None, code: Code, values: Values) -> Task:
    region = values[0].region
    task_id = (*parent.id, parent.logged) if parent and world.with_ids else ()
    name = world.names.task(task_id, region.name, code.routine.name, region.calls_named)
    origin = parent.place() if parent else code.routine.position
    task = Task(world, task_id, name, region, Frame(code, values), origin, parent is None, {region})
    world.tasks[task] = None
    if world.trace is not None:
        world.by_id[task_id] = task
    return task


def _serve(region: Region) -> None:
    """Rules 2, 4 and 5, as the region sees them. The first reservation's calls run one by one. When they
    have all finished it leaves the queue if it is closed, and otherwise its owner may sync.
    """
    if region.running:
        return
    queue = region.queue
    while queue:
        first = queue[0]
        while first.mark and first.calls:
            first.mark = _drop(first.calls.popleft(), first.mark)
        if first.calls:
            call = region.running = first.calls.popleft()
            call.resume()
            return
        if owner := first.owner:
            if owner.status is Status.SYNCING and owner.wanted[0] is region:
                owner.wanted = ()
                owner.resume()
            return
        if first.mark and not _lose(first, first.mark):
            return
        queue.popleft()
        if region.sleepers and (first.wakes or first.wakes_too):
            for sleeper in list(region.sleepers):
                _wake(sleeper)
                if sleeper.status is Status.RESERVING:
                    region.world.arrived[sleeper] = None
    if region.parked:
        region.world.arrived.update(dict.fromkeys(region.parked))
        region.parked.clear()


def _drop(call: Task, mark: Raised) -> Raised:
    """Rule 13. The later asynchronous calls of a marked reservation are dropped."""
    call.status = Status.ENDED
    del call.world.tasks[call]
    mark = _noting(call, mark, "drop", (call.home,))
    history = mark.history
    dropped = (*history.dropped, call.name)[:_MOST_DROPPED]
    return mark._replace(history=replace(history, dropped=dropped, dropped_count=history.dropped_count + 1))


def _lose(reservation: Reservation, mark: Raised) -> bool:
    """Rule 13. If the reservation ends with its mark, the exception is lost. Whether it then leaves."""
    region, history = reservation.region, mark.history
    if history.lost_in is None:
        history = _noting(history.origin, mark, "lose", (region,)).history
        reservation.mark = mark._replace(history=replace(history, lost_in=reservation))
        if len(region.world.failures) < _MOST_LOSSES:
            region.world.failures.append(reservation.mark.history)
    return region.world.goes_on_after_loss
