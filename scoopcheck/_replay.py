"""Runs the schedules of a saved report on the interpreter, and says what became of each."""

from collections.abc import Mapping
from dataclasses import replace

from scoopcheck._notes import with_notes
from scoopcheck._report.data import SourceFile
from scoopcheck._report.from_json import SavedFinding, SavedReport
from scoopcheck._report.wording import describe_step, place
from scoopcheck._results import Replay, Report, Rerun
from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.solver.interpreter.livelocks import replay_saved_livelock
from scoopcheck.solver.interpreter.replay import replay_steps
from scoopcheck.solver.results import Finding, Needs, Result, Runtime


def rerun_all(
    saved: SavedReport,
    programs: Mapping[Needs, Program | None],
    sources: Mapping[str, SourceFile],
    deadline: Deadline,
) -> Replay:
    """Replays every saved finding. A program is None if time ran out while it was being read."""
    reruns = tuple(_rerun(finding, programs[finding.needs], deadline) for finding in saved.findings)
    results = []
    for runtime in Runtime:
        if findings := tuple(it.finding for it in reruns if it.finding and it.runtime == runtime):
            results.append(with_notes(Result(runtime, findings[0].verdict, 0, "replay", findings)))
    digests = {name: source.digest for name, source in sources.items() if source.path}
    # A file that only has another name, such as a library installed elsewhere, has not changed.
    kept = set(digests.values()) & set(saved.digests.values())
    files = [*digests.items(), *saved.digests.items()] if sources else []
    changed = {name for name, digest in files if digest not in kept}
    return Replay(reruns, tuple(sorted(changed)), Report(tuple(results), saved.options, sources))


def _rerun(saved: SavedFinding, program: Program | None, deadline: Deadline) -> Rerun:
    rerun = Rerun(saved.runtime, saved.verdict, "unknown", len(saved.schedule), reason="time ran out")
    if program is None:
        return rerun
    try:
        if saved.livelock:
            outcome = replay_saved_livelock(program, saved.runtime, saved.schedule, *saved.livelock, deadline)
        else:
            outcome = replay_steps(program, saved.runtime, saved.schedule, saved.verdict, deadline)
    except OutOfTime:
        return rerun
    if isinstance(outcome, Finding):
        return replace(rerun, outcome="reproduced", finding=replace(outcome, needs=saved.needs), reason="")
    if obstacle := outcome.unmodelled:
        where = f", at {place(obstacle.location)}" if obstacle.location else ""
        return replace(rerun, reason=f"not modelled: {obstacle.text}{where}")
    rerun = replace(rerun, outcome="diverged", reason=outcome.reason)
    if outcome.step >= len(saved.schedule):
        return rerun
    step = saved.schedule[outcome.step]
    return replace(
        rerun,
        step=outcome.step + 1,
        saved_step=f"{step.task} {describe_step(step)} at {place(step.location)}",
    )
