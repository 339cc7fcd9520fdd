"""Sums of conditional steps, in a form that lets the solver count instead of trying subsets.

Each task's share of a sum is one variable with bounds. Its value is tied to the task's steps by Booleans
alone, so what the solver learns about a share, such as that the task has given back all it took, holds
whichever steps those were.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from scoopcheck.encoder.constraints.state import ModelState
from scoopcheck.encoder.events import Task
from scoopcheck.encoder.shared_fields import Visit
from scoopcheck.encoder.terms import INT, Formula, Number, Term, bounds, leaves

_MOST_VALUES = 12


def sum_of(state: ModelState, steps: Mapping[Visit, Number], taken: Mapping[Visit, Formula]) -> Number:
    """The sum of the steps of those visits in `taken` whose condition holds."""
    terms, shares = state.terms, []
    by_task: dict[Task | None, dict[int, Formula]] = defaultdict(lambda: {0: True})
    for visit, condition in taken.items():
        step, task = terms.ite(condition, steps[visit], 0), visit.reservation.task
        if not isinstance(step, Term):
            shares.append(step)
        elif 0 < leaves(step) <= _MOST_VALUES:
            by_task[task] = _after_step(state, by_task[task], step)
            if len(by_task[task]) >= _MOST_VALUES:
                shares.append(_share(state, by_task.pop(task)))
        else:
            shares.append(_share(state, {0: terms.not_(condition), steps[visit]: condition}))
    return terms.sum([*shares, *(_share(state, values) for values in by_task.values())])


def _outcomes(state: ModelState, step: Number, when: Formula) -> Iterator[tuple[int, Formula]]:
    if isinstance(step, Term):
        condition, then, otherwise = step.args
        yield from _outcomes(state, then, state.terms.and_(when, condition))
        yield from _outcomes(state, otherwise, state.terms.and_(when, state.terms.not_(condition)))
    else:
        yield step, when


def _after_step(state: ModelState, values: dict[int, Formula], step: Number) -> dict[int, Formula]:
    ways: dict[int, list[Formula]] = defaultdict(list)
    for change, condition in _outcomes(state, step, True):
        for value, so_far in values.items():
            ways[value + change].append(state.terms.and_(so_far, condition))
    return {value: state.terms.any(conditions) for value, conditions in ways.items()}


def _share(state: ModelState, values: Mapping[int, Formula] | Mapping[Number, Formula]) -> Number:
    """A variable that has each of `values` under its condition."""
    low, high = min(bounds(value)[0] for value in values), max(bounds(value)[1] for value in values)
    variable = state.terms.variable("share", INT, low, high)
    for value, condition in values.items():
        state.require(state.terms.between(value, variable, value), when=condition)
    return variable
