"""Hints and explanations. Each is given only where the finding itself shows that it applies."""

from collections.abc import Sequence
from itertools import combinations

from scoopcheck._report.wording import place, series
from scoopcheck.solver.results import Blocked, Finding, Location, MadeReservation, Result, Runtime, Verdict


def hint(finding: Finding) -> str | None:
    match finding.verdict:
        case Verdict.DEADLOCK:
            cycle = finding.blocked
            return _busy_region(cycle) or _half_taken_entry(finding) or _nested_reservations(cycle)
        case Verdict.STALL:
            return _wake_up(finding.blocked) or _nested_monitor(finding.blocked)
        case Verdict.LIVELOCK:
            return _wake_up(finding.blocked) or _never_served(finding)
    if finding.exception and (turn := finding.exception.lost_in):
        return _unqueried(finding, turn)
    return None


def _unqueried(finding: Finding, turn: MadeReservation) -> str:
    """Applies to a lost exception. It names the reservation in which a query would have caught it."""
    opening = [it for it in finding.schedule if it.task == turn.task and turn.region in it.regions]
    if any(step.action == "create" and step.location == turn.location for step in opening):
        return (
            f"{turn.task} creates {turn.region} at {place(turn.location)}, and that reservation ends with "
            "the creation procedure, so no query can catch its exception. Give the procedure a rescue "
            "clause, or move what may fail into a later call and follow that with a query."
        )
    return (
        f"A query on {turn.region}, before {turn.task} leaves the reservation that it makes at "
        f"{place(turn.location)}, would raise the exception in {turn.task}. Or give the call a rescue clause."
    )


def _never_served(finding: Finding) -> str | None:
    """Applies to a livelock in which a task that runs for ever keeps a region from serving others."""
    assert finding.cycle is not None
    [held], running = finding.blocked, [task for task, _ in finding.cycle.running]
    homes = {step.task: step.regions[0] for step in finding.schedule if step.action == "start"}
    for task in running:
        if task in held.waits_for and homes.get(task) in held.waits:
            return (
                f"{homes[task]} serves nobody until {task} returns, which it never does. Keep what other "
                "tasks need in a region of its own."
            )
    if held.state == "polling" and (kept := [region for region in held.waits if region in held.holds]):
        return (
            f"{held.task} holds {series(kept)} while it polls, so no other task can change what it reads. "
            "Make the exit condition a wait condition, or reserve anew in each round."
        )
    if held.state == "polling" and not held.waits:
        return (
            f"Only a call from another region could end this loop, but {held.runs_in} serves nobody until "
            f"{held.task} returns. Keep what the loop tests in another region, and query it there."
        )
    return None


def _links(cycle: Sequence[Blocked]) -> list[tuple[Blocked, Blocked]]:
    """The edges of a cycle, as pairs of a task and the task that it waits for."""
    return [(cycle[index - 1], task) for index, task in enumerate(cycle)]


def _reserved_at(task: Blocked, region: str) -> Location | None:
    return next((at for frame in task.stack for name, at in frame.reserved if name == region), None)


def _busy_region(cycle: Sequence[Blocked]) -> str | None:
    for waiter, task in _links(cycle):
        if task.runs_in in waiter.waits and task.runs_in not in task.holds:
            return (
                f"{task.runs_in} serves nobody until {task.task} returns, and that waits at "
                f"{place(task.location)}. Let it return first: move the part that waits into a call of "
                "another region, or hand it the values that it needs."
            )
    return None


def _half_taken_entry(finding: Finding) -> str | None:
    """The hint for a task that holds some regions of an entry, and waits for the next."""
    for task in finding.blocked:
        last = next((step for step in reversed(finding.schedule) if step.task == task.task), None)
        if task.state == "reserve" and last and last.action == "reserve" and last.location == task.location:
            return (
                "Under qoq, passive regions are taken one at a time, in the order of their creation: "
                f"{task.task} keeps {series(last.regions)} while it waits for {series(task.waits)}. Nest "
                "the reservations of every other task in that order too."
            )
    return None


def _nested_reservations(cycle: Sequence[Blocked]) -> str | None:
    """The hint for a task that reserved the region it holds and the one it awaits in separate steps."""
    for waiter, task in _links(cycle):
        # Outermost first, and last what it is trying to reserve now.
        taken = [
            (region, (depth, at))
            for depth, frame in enumerate(reversed(task.stack))
            for region, at in sorted(frame.reserved, key=lambda it: (it[1].line, it[1].column))
        ]
        if task.state == "reserve":
            taken += [(region, (len(task.stack), task.location)) for region in task.waits]
        for (outer, first), (inner, second) in combinations(taken, 2):
            is_link = outer in waiter.waits and inner in task.waits
            is_link = is_link or (outer in task.waits and inner in waiter.waits)
            if is_link and first != second:
                return (
                    f"{task.task} takes {outer} at {place(first[1])}, and {inner} only later. "
                    "Reserve both in one call: routines that do so cannot cross each other. "
                    "Or nest the reservations in the same order in every task."
                )
    return None


def _wake_up(tasks: Sequence[Blocked]) -> str | None:
    lost = next(filter(None, (task.lost_wake_up for task in tasks)), None)
    if lost is None:
        return None
    if elsewhere := [region for region in lost.changed if region not in lost.woken_by]:
        return f"Make {series(elsewhere)} an argument of the routine that waits, and query it there."
    if lost.inputs:
        return "Let another task watch the outside world, and record what it sees in the region waited on."
    return "Keep the queries of wait conditions free of side effects."


def _nested_monitor(tasks: Sequence[Blocked]) -> str | None:
    holders = {region: task for task in tasks if task.state == "condition" for region in task.holds}
    for waiter in tasks:
        for region in waiter.waits:
            holder = holders.get(region)
            if holder and holder is not waiter and (outer := _reserved_at(holder, region)):
                return (
                    f"A false wait condition releases only what its own call reserved. {holder.task} keeps "
                    f"{region}, from {place(outer)}, and {waiter.task} needs it. Wait before that "
                    "reservation, or reserve it in the call that has the wait condition."
                )
    return None


def difference(results: Sequence[Result]) -> str | None:
    """Why the two runtimes got different verdicts, if they did."""
    by_runtime = {result.runtime: result for result in results}
    if len({result.verdict for result in results}) < 2:
        return None
    rq, qoq = by_runtime[Runtime.RQ], by_runtime[Runtime.QOQ]
    first, second = sorted(results, key=lambda result: list(Verdict).index(result.verdict))
    if second.verdict == Verdict.UNKNOWN:
        return f"The check under {second.runtime} was not completed, so the runtimes need not differ."
    if not first.findings:
        return f"Only under {first.runtime} was it shown that no execution goes beyond the bound."
    if first.verdict not in second.proved and (first.engine != "smt" or first.bound > second.bound):
        return (
            f"The {first.verdict} under {first.runtime} may lie beyond bound {second.bound}, where the check "
            f"under {second.runtime} stopped, so the runtimes need not differ."
        )
    if first is qoq and any(task.lost_wake_up for task in qoq.findings[0].blocked):
        return "The verdicts differ because under rq a task keeps trying; under qoq it sleeps until woken."
    if first is qoq:
        return (
            "The verdicts differ because under qoq a task joins the queues and goes on while others are "
            "still ahead of it; under rq it waits, taking nothing, until all of its regions are free."
        )
    reserving = [task for task in rq.findings[0].blocked if task.state == "reserve"]
    where = series(list(dict.fromkeys(place(task.location) for task in reserving)), limit=2)
    return (
        f"The verdicts differ because under rq a reservation{f' ({where})' if where else ''} waits until its "
        "regions are free; under qoq it joins their queues and the task goes on, up to a synchronous call."
    )
