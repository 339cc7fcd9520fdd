"""Looks for an execution that ends in the state of a relaxed model.

Such a model says how many reservations each task makes and which are still in their queues, but not in
which order. Here the interpreter takes them greedily, each after those that must be ahead of it. The
result is only a guess, and counts if it replays.
"""

from collections import Counter, defaultdict

from scoopcheck.frontend.core import Program
from scoopcheck.solver.bmc.counterexample import Model, Move, Standing
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.interpreter.plans import Plan, TaskId
from scoopcheck.solver.results import Runtime
from scoopcheck.solver.settings import Settings


def steer(program: Program, runtime: Runtime, model: Model, settings: Settings, patience: int) -> Plan:
    """`patience` is the most steps that are spent on waiting for one thing."""
    inputs = model.inputs()
    machine = Machine(program, runtime, inputs, settings.deadline, patience=patience)
    moves: dict[TaskId, list[Move]] = defaultdict(list)
    for move in model.moves():
        moves[move.task].append(move)
    to_come = Counter(pair for own in moves.values() for move in own for pair in move.standings.items())
    taken: Counter[TaskId] = Counter()
    order: list[TaskId] = []

    def in_turn(move: Move) -> bool:
        return not any(
            to_come[region, earlier]
            for region, standing in move.standings.items()
            for earlier in Standing
            if earlier < standing
        )

    def advance(task: TaskId, patient: bool) -> bool:
        """Takes the task's next moves, and says whether one of them lasted."""
        start, own = taken[task], moves.get(task, [])
        while (
            taken[task] < len(own) and (not patient or in_turn(own[taken[task]])) and machine.advance_to(task)
        ):
            machine.reserve(task)
            machine.settle()
            order.append(task)
            granted = min(machine.granted(task), len(own))
            if granted <= taken[task]:
                break
            for move in own[taken[task] : granted]:
                to_come.subtract(move.standings.items())
            taken[task] = granted
            if not patient:
                break
        return taken[task] > start

    while machine.steps < settings.limits.steering_steps:
        unfinished = [task for task, own in moves.items() if taken[task] < len(own)]
        moved = False
        for task in unfinished:
            if advance(task, patient=True):
                # Its parent often waits for just this, and then logs the next task in the list.
                advance(task[:-1], patient=True)
                moved = True
        if not moved and not any(advance(task, patient=False) for task in unfinished):
            break
    return Plan(tuple(order), inputs)
