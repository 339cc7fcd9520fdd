"""Runs a program under one seeded schedule, as a user would see it run.

Sleeping takes virtual time and computing takes none, so a sleeper wakes when nothing else can move. As
that may never be, time also passes when the others have computed for very long.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from random import Random
from typing import TextIO

from scoopcheck.frontend.core import Program
from scoopcheck.frontend.deadline import Deadline, OutOfTime
from scoopcheck.solver.interpreter import findings
from scoopcheck.solver.interpreter.machine import Machine, Patience
from scoopcheck.solver.interpreter.scheduler import Scheduler
from scoopcheck.solver.interpreter.state import Status, TraceEntry
from scoopcheck.solver.interpreter.strategies import uniform
from scoopcheck.solver.interpreter.terminal import MILLISECOND, Terminal
from scoopcheck.solver.results import Finding, Remark, Runtime

_LONGEST_SCHEDULE = 20_000
_MOST_ANCESTRY = 500_000
_POLLING_INTERVAL = 10 * MILLISECOND
_BUSY_INTERVAL = 1000 * MILLISECOND


class Ending(StrEnum):
    """How a run ended."""

    ENDED = "ended"
    DEADLOCK = "deadlock"
    STALL = "stall"
    FAILURE = "failure"
    UNSUPPORTED = "unsupported"
    OUT_OF_STEPS = "out of steps"


@dataclass(frozen=True, slots=True)
class RunOutcome:
    """A deadlock, stall or failure has its `finding`, and what is not modelled its `reason`.

    `steps` counts instructions of the core language. So that memory stays bounded, a schedule that would
    be very long has only its first step. `notes` say what else happened in a run that failed.
    """

    ending: Ending
    steps: int
    finding: Finding | None = None
    reason: Remark | None = None
    notes: tuple[str, ...] = ()


def run(
    program: Program,
    runtime: Runtime,
    seed: int,
    max_steps: int | None,
    stdin: TextIO,
    stdout: TextIO,
    stderr: TextIO,
    arguments: Sequence[str] = (),
    deadline: Deadline | None = None,
) -> RunOutcome:
    """Stops at the first finding, but for a lost exception. May raise `OutOfTime`."""
    random = Random(seed)
    terminal = Terminal(random, stdin, stdout, stderr, arguments)
    for note in program.notes:
        terminal.note(note)
    machine = Machine(program, runtime, terminal, deadline or Deadline(), max_steps=max_steps)
    machine.world.goes_on_after_loss = True
    return _Run(machine, Scheduler(machine, uniform(random)), terminal).finish()


class _Run:
    def __init__(self, machine: Machine, scheduler: Scheduler, terminal: Terminal) -> None:
        self._machine = machine
        self._world = machine.world
        self._scheduler = scheduler
        self._terminal = terminal
        self._patience = Patience(2_000_000, 20_000)
        self._busy_since = 0
        self._first_step: list[TraceEntry] = []

    def finish(self) -> RunOutcome:
        """Reports the exception that ended the program, or else the first lost one, whatever followed it."""
        try:
            outcome = self._go()
        except OutOfTime:
            if not self._world.failures:
                raise
            outcome = RunOutcome(Ending.OUT_OF_STEPS, self._machine.steps)
        failures = self._world.failures
        if not failures:
            return outcome
        self._recall_first_step()
        reported = next((each for each in failures if not each.lost_in), failures[0])
        finding = findings.failure(self._world, reported)
        notes = []
        if other := next((each for each in failures if each.lost_in and each is not reported), None):
            notes.append(f"another exception was lost: {other.message}")
        if outcome.ending in (Ending.DEADLOCK, Ending.STALL):
            notes.append(f"the run went on to a {outcome.ending}")
        elif outcome.ending not in (Ending.ENDED, Ending.FAILURE):
            why = outcome.reason.text if outcome.reason else "a limit was reached"
            notes.append(f"the run did not get to its end: {why}")
        return RunOutcome(Ending.FAILURE, outcome.steps, finding, notes=tuple(notes))

    def _go(self) -> RunOutcome:
        machine, world = self._machine, self._world
        while not world.stopped:
            if not world.tasks:
                return RunOutcome(Ending.ENDED, machine.steps)
            if machine.steps >= machine.max_steps:
                return self._look(idle=False) or RunOutcome(Ending.OUT_OF_STEPS, machine.steps)
            is_busy = self._scheduler.advance()
            idle = not self._pass_time(is_busy) and not is_busy
            if (idle or self._scheduler.is_time_to_look()) and (outcome := self._look(idle)):
                return outcome
            self._bound_memory()
        task = world.stopped[0]
        if task.status is Status.UNSUPPORTED or (task.status is Status.EXITED and world.is_excluded):
            return RunOutcome(Ending.UNSUPPORTED, machine.steps, reason=findings.unmodelled(task))
        return RunOutcome(Ending.FAILURE if task.status is Status.FAILED else Ending.ENDED, machine.steps)

    def _pass_time(self, is_busy: bool) -> bool:
        """Whether there is a task for which the time matters."""
        terminal, scheduler = self._terminal, self._scheduler
        if is_busy and self._machine.steps < self._busy_since + self._patience.fuel:
            return False
        self._patience.note(enough=not is_busy)
        self._busy_since = self._machine.steps
        matters = terminal.has_sleepers or bool(scheduler.polling)
        if scheduler.polling and not is_busy:
            terminal.pass_time(_POLLING_INTERVAL)
        else:
            terminal.pass_time(None if terminal.has_sleepers else _BUSY_INTERVAL)
        scheduler.retry_polling()
        return matters

    def _look(self, idle: bool) -> RunOutcome | None:
        self._terminal.hurried = True
        cycle, stalled = self._scheduler.look(idle)
        self._terminal.hurried = False
        if not cycle and not stalled:
            return None
        if not cycle and self._world.is_idle:
            self._terminal.note("every task that is left waits in an idle routine, so the run ends here")
            return RunOutcome(Ending.ENDED, self._machine.steps)
        self._recall_first_step()
        if cycle:
            return RunOutcome(Ending.DEADLOCK, self._machine.steps, findings.deadlock(self._world, cycle))
        return RunOutcome(Ending.STALL, self._machine.steps, findings.stall(self._world))

    def _bound_memory(self) -> None:
        world = self._world
        if world.trace is not None and (
            len(world.trace) > _LONGEST_SCHEDULE or world.ancestry > _MOST_ANCESTRY
        ):
            self._first_step = world.trace[:1]
            world.trace, world.with_ids = None, False
            world.by_id.clear()

    def _recall_first_step(self) -> None:
        if self._world.trace is None:
            self._world.trace = self._first_step
