"""Ways to order reservations. Each makes a `Strategy` from a source of random numbers.

Where a rank is `now` plus a delay, it is a time: each task comes up about once in a unit of it.
"""

from collections.abc import Callable
from functools import cache
from itertools import count
from random import Random

from scoopcheck.solver.interpreter.plans import TaskId
from scoopcheck.solver.interpreter.scheduler import Strategy
from scoopcheck.solver.interpreter.state import Code, Task

_GENERATION = 1e7
"""Puts a task before the tasks that it starts, so that all are there before any gets far."""


def uniform(random: Random) -> Strategy:
    """Each task is as likely as any other to be next."""
    return lambda task, now: now + random.expovariate(1)


def lock_step(random: Random) -> Strategy:
    """Every task makes its n-th reservation before any makes its next: the way into a ring deadlock.

    Among equals the last to arrive goes first, as that is most often one that its creator is waiting for.
    """
    arrivals = count(1)
    return lambda task, now: len(task.id) * _GENERATION + task.granted - next(arrivals) / _GENERATION


def shuffled_lock_step(random: Random) -> Strategy:
    """Lock step, with each round in an order of its own."""
    return lambda task, now: len(task.id) * _GENERATION + task.granted + random.random()


def holders_last(random: Random) -> Strategy:
    """A task that holds regions waits while others can take some, so that nested reservations cross."""
    arrivals = count()
    return lambda task, now: (len(task.id) * 1000 + len(task.holds)) * _GENERATION + next(arrivals)


def run_to_completion(random: Random) -> Strategy:
    """The task that arrived last goes on."""
    arrivals = count()
    return lambda task, now: -next(arrivals)


def starving(random: Random) -> Strategy:
    """Holds back one task, or a share of them, for long stretches."""
    share, stretch = random.choice((0.0, 0.1, 0.3, 0.6)), _stretch(random)
    the_one, seen = int(2 ** random.uniform(0, 7)), count()
    often = random.choice((1.0, 0.3, 0.03))

    @cache
    def is_victim(task: TaskId) -> bool:
        return next(seen) == the_one or random.random() < share

    def rank(task: Task, now: float) -> float:
        is_held_back = is_victim(task.id) and random.random() < often
        return now + random.expovariate(1) + (stretch if is_held_back else 0)

    return rank


def delaying_at_sites(random: Random) -> Strategy:
    """Holds tasks back at some places in the code, which pulls apart a test and the act that follows it."""
    often, stretch = random.choice((1.0, 1.0, 0.5, 0.1)), _stretch(random)

    @cache
    def is_chosen(code: Code, pc: int) -> bool:
        return random.random() < 0.4

    def rank(task: Task, now: float) -> float:
        is_held_back = is_chosen(task.frame.code, task.frame.pc) and random.random() < often
        return now + random.expovariate(1) + (stretch if is_held_back else 0)

    return rank


def priorities(random: Random) -> Strategy:
    """As in probabilistic concurrency testing: fixed priorities, and now and then a task drops to last."""
    chance, drops = 10 ** random.uniform(-3, -0.5), count(1)
    ranks: dict[TaskId, float] = {}

    def rank(task: Task, now: float) -> float:
        if task.id not in ranks:
            ranks[task.id] = random.random()
        if random.random() < chance:
            ranks[task.id] = next(drops)
        return ranks[task.id]

    return rank


def marked_first(task: Task, now: float) -> float:
    """In order of arrival, but first the tasks that hold a reservation with an exception in it."""
    return now + (not any(reservation.mark for reservation in task.holds.values()))


def _stretch(random: Random) -> float:
    return float(10 ** random.uniform(0.5, 5))


STRATEGIES: tuple[Callable[[Random], Strategy], ...] = (
    lock_step,
    uniform,
    holders_last,
    delaying_at_sites,
    starving,
    shuffled_lock_step,
    priorities,
    run_to_completion,
)
