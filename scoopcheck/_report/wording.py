"""The sentences that every format shares, in the words of the semantics."""

import json
from collections.abc import Sequence

from scoopcheck.solver.results import (
    ALL_FINDINGS,
    FINDINGS,
    Blocked,
    ExceptionPath,
    Fate,
    Finding,
    Location,
    Result,
    Step,
    Verdict,
)

_FEW_DROPPED = 4


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def series(items: Sequence[str], conjunction: str = "and", limit: int | None = None) -> str:
    """A list in words: "a, b and c", or with a `limit`, "a, b and 7 more"."""
    if limit is not None and len(items) > limit + 1:
        items = [*items[:limit], f"{len(items) - limit:,} more"]
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}" if len(items) > 1 else "".join(items)


def place(location: Location) -> str:
    return f"{location.file}:{location.line}"


def finding_summary(finding: Finding) -> str:
    """What follows the verdict on a finding's first line."""
    needs = series([f"{name} = {value}" for name, value in finding.needs])
    return (f"with {needs}, " if needs else "") + _what_happens(finding)


def _what_happens(finding: Finding) -> str:
    tasks = len(finding.blocked)
    match finding.verdict:
        case Verdict.DEADLOCK if tasks == 1:
            return "a task waits for itself"
        case Verdict.DEADLOCK:
            return f"{tasks:,} tasks wait for each other"
        case Verdict.STALL:
            waiting = sum(task.state == "condition" for task in finding.blocked)
            subject = "1 task waits" if waiting == 1 else f"{waiting:,} tasks wait"
            others = f", holding up {tasks - waiting:,} more" if tasks > waiting else ""
            is_lost = any(task.lost_wake_up for task in finding.blocked)
            what = "a wake-up that never comes" if is_lost else "a condition that stays false"
            return f"{subject} for {what}{others}"
        case Verdict.LIVELOCK if finding.blocked[0].state == "polling":
            return "a task polls for ever"
        case Verdict.LIVELOCK:
            return "a task waits for ever, while the program runs on"
    return finding.message


def describe_cycle(finding: Finding) -> str | None:
    """What goes on for ever in a livelock, in a sentence or two."""
    if finding.cycle is None:
        return None
    names = [task for task, _ in finding.cycle.running]
    running = f"{series(names, limit=3)} {'keeps' if len(names) == 1 else 'keep'} running"
    first, last = finding.cycle.start + 1, len(finding.schedule)
    if first > last:
        return f"After the last step, {running}."
    return f"From step {first:,} on, the schedule is one round of a cycle, in which {running}."


def describe_fate(path: ExceptionPath) -> str:
    """What became of a failure's exception, and of the calls that it dropped, in a sentence or two."""
    names = list(path.dropped)
    if path.dropped_count > _FEW_DROPPED + 1:
        names[_FEW_DROPPED:] = [f"{path.dropped_count - _FEW_DROPPED:,} more"]
    dropped = f" It dropped {series(names)}." if names else ""
    match path.fate:
        case Fate.LOST:
            return f"The exception is lost: nobody sees it, and the program goes on.{dropped}"
        case Fate.PENDING:
            return f"The exception waits in a reservation that is still open.{dropped}"
    return f"The exception ends the program.{dropped}"


def result_summary(result: Result) -> str:
    """What follows the verdict on the first line of a result that has no finding."""
    kinds = series(ALL_FINDINGS if Verdict.LIVELOCK in result.proved else FINDINGS, "or")
    ranges = series(
        [f"{it.name} from {it.low} {'on' if it.is_endless else f'to {it.high}'}" for it in result.ranges]
    )
    scope = f", for every {ranges}" if ranges else ""
    match result.verdict:
        case Verdict.SAFE:
            return f"no {kinds} in any execution{scope}"
        case Verdict.BOUNDED:
            return f"no {kinds} within bound {result.bound}{scope}; executions may go beyond it"
    return result.reasons[0].text if len(result.reasons) == 1 else "the check could not be completed"


def describe_blocked(task: Blocked, limit: int | None = None) -> str:
    """What a task of a finding holds and waits for, to follow its name."""
    # Under qoq a task also holds the reservation that it waits to have served; that is no news.
    held = [region for region in task.holds if region not in task.waits]
    holds = f"holds {series(held, limit=limit)} and " if held else ""
    regions = series(task.waits, limit=limit)
    match task.state:
        case "failed":
            return f"{holds}raises the exception"
        case "condition":
            return f"{holds}waits until `{task.clause}`"
        case "polling":
            return f"{holds}polls until " + (f"`{task.clause}`" if task.clause else "its iteration ends")
    return f"{holds}waits for {regions}" + (f", and never gets to see `{task.clause}`" if task.clause else "")


def describe_step(step: Step) -> str:
    """What the task of a step does, to follow its name."""
    regions = series(step.regions)
    match step.action:
        case "start":
            return f"starts in {regions}"
        case "create":
            return f"creates {regions}" + (", a passive region" if step.detail else "")
        case "reserve":
            return f"reserves {regions}"
        case "log":
            return f"logs {step.detail}"
        case "sync":
            return f"calls {step.detail} on {regions}"
        case "release":
            return f"releases {regions}"
        case "retry":
            return f"finds `{step.detail}` false and releases {regions}"
        case "input":
            return f"gets {json.dumps(step.value, ensure_ascii=False)} {origin_of(step.detail)}"
        case "fail":
            return f"fails: {step.detail}"
        case "rescue":
            return "enters its rescue clause"
        case "recover":
            return "retries"
        case "raise":
            return f"gets the exception from {regions}" if regions else "raises the exception again"
        case "mark":
            return f"ends with the exception, which marks its reservation of {regions}"
        case "drop":
            return "is dropped"
        case "lose":
            return f"loses the exception, as the reservation of {regions} ends"
    return "ends"


def origin_of(origin: str) -> str:
    return {
        "stdin": "from standard input",
        "argument": "as a command-line argument",
        "argument_count": "as the number of command-line arguments",
        "random": "as a random number",
        "clock": "from the clock",
        "choice": "as a choice",
        "file": "from a file",
        "socket": "from a socket",
        "environment": "from the environment",
        "external": "from a routine with no source",
    }.get(origin, f"from {origin}")
