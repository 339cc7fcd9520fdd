"""The check of a program whose constants have ranges: which value is next, and when to stop.

Single values are checked as ordinary programs, small ones first, and give the findings. They take turns with
the engines that can prove the whole family at once.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import TypeAlias

from scoopcheck.frontend.core import Parameter, Program
from scoopcheck.frontend.deadline import OutOfTime
from scoopcheck.frontend.python_limits import room_for_engines
from scoopcheck.solver import budget
from scoopcheck.solver.budget import Allowance, Budget
from scoopcheck.solver.check import ENGINES, check
from scoopcheck.solver.engine import EngineFactory
from scoopcheck.solver.evidence import Evidence, Exhausted
from scoopcheck.solver.invariants.engine import InductiveInvariants
from scoopcheck.solver.range_verdict import Values, number_of_values, range_verdict
from scoopcheck.solver.results import Resource, Result, Runtime, Verdict
from scoopcheck.solver.settings import Settings
from scoopcheck.solver.stopwatch import Stopwatch

Member: TypeAlias = Callable[[Mapping[str, int]], Program]
"""Gives the program for one value of each constant. May raise `OutOfTime`."""

_PROVERS: Sequence[EngineFactory] = (InductiveInvariants,)
"""The engines that take a program with parameters."""

_OUT_OF_TIME = Exhausted(Resource.TIME, "time ran out; raise --timeout, or give a smaller range", halts=True)
_OUT_OF_WORK = Exhausted(
    Resource.WORK, "no proof for every value was found; a range with an upper end is checked value by value"
)


def check_ranges(family: Program, member: Member, settings: Settings) -> tuple[Result, ...]:
    """One result for each runtime, about every value of the `parameters` of `family`."""
    return _Ranges(family, member, settings).check()


class _Ranges:
    def __init__(self, family: Program, member: Member, settings: Settings) -> None:
        self._parameters, self._member, self._settings = family.parameters, member, settings
        self._stopwatch = Stopwatch(settings.on_progress)
        self._provers = [
            engine(family, settings, self._stopwatch)
            for engine in ENGINES[settings.engine]
            if engine in _PROVERS
        ]
        self._evidence = {runtime: Evidence(runtime, settings.aim) for runtime in settings.runtimes}
        self._results: dict[Runtime, dict[Values, Result]] = {runtime: {} for runtime in settings.runtimes}
        self._decided: set[Runtime] = set()
        self._is_endless = any(parameter.is_endless for parameter in family.parameters)
        self._allowance = (
            Allowance(settings.limits.values_of_endless_range) if self._is_endless else Allowance()
        )

    def check(self) -> tuple[Result, ...]:
        shortages = [_OUT_OF_WORK] * self._is_endless
        try:
            self._take_turns()
            if not self._is_endless:
                self._finish_values()
        except OutOfTime:
            shortages = [_OUT_OF_TIME]
        seconds = self._stopwatch.seconds()
        return tuple(
            range_verdict(self._parameters, evidence | shortages, self._results[runtime], seconds)
            for runtime, evidence in self._evidence.items()
        )

    @property
    def _open(self) -> list[Runtime]:
        return [it for it, known in self._evidence.items() if not known.is_final and it not in self._decided]

    def _take_turns(self) -> None:
        values, may_prove = _small_first(self._parameters), True
        for turn in count():
            may_prove = may_prove and turn < budget.ROUNDS_TO_PROVE_RANGE and self._prove(Budget(turn))
            has_more = self._try_values(values, budget.VALUES_IN_FIRST_TURN * 2**turn)
            if not self._open or not (has_more or may_prove):
                return

    def _try_values(self, values: Iterator[Values], work: int) -> bool:
        """Whether values may be left for a later turn. One that stays open has cost more than a safe one."""
        while work > 0 and self._open:
            if not self._allowance.left or (chosen := next(values, None)) is None:
                return False
            results = self._check(chosen, self._open, budget.ROUNDS_FOR_VALUE)
            if unfinished := [it.runtime for it in results if it.findings and it.exhausted]:
                self._check(chosen, unfinished, None)
            cost = 1 if all(it.verdict is Verdict.SAFE for it in results) else budget.COST_OF_OPEN_VALUE
            self._allowance.spend(cost)
            work -= cost
        return True

    def _finish_values(self) -> None:
        """Gives each value that was cut short the check that it would get by itself."""
        for values in dict.fromkeys(values for results in self._results.values() for values in results):
            if runtimes := [it for it in self._open if Resource.WORK in self._results[it][values].exhausted]:
                self._check(values, runtimes, None)

    def _check(self, values: Values, runtimes: Sequence[Runtime], rounds: int | None) -> Sequence[Result]:
        named = {parameter.name: value for parameter, value in zip(self._parameters, values, strict=True)}
        whole, on_query = self._settings, self._settings.on_query
        prefix = "".join(f"{name}={value}-" for name, value in named.items())
        settings = replace(
            whole,
            runtimes=tuple(runtimes),
            limits=replace(whole.limits, rounds=rounds),
            on_query=None if on_query is None else lambda name, text: on_query(prefix + name, text),
        )
        results = check(self._member(named), settings)
        for stage, seconds in results[0].seconds.items():
            self._stopwatch.add(stage, seconds)
        for result in results:
            known = self._results[result.runtime]
            # A second check that the clock stops may know less than the first.
            if values not in known or result.findings or Resource.TIME not in result.exhausted:
                known[values] = result
            is_whole = len(known) == number_of_values(self._parameters)
            if result.findings or (is_whole and all(it.verdict is Verdict.SAFE for it in known.values())):
                self._decided.add(result.runtime)
        whole.deadline.check()
        return results

    def _prove(self, turn: Budget) -> bool:
        """Whether a larger budget would let an engine do more."""
        evidence = self._evidence
        with room_for_engines():
            for engine in self._provers:
                for runtime in self._open:
                    while not evidence[runtime].is_final and (
                        facts := engine.advance(evidence[runtime], turn)
                    ):
                        evidence[runtime] |= facts
        return any(evidence[runtime].needs_more_than(turn) for runtime in self._open)


def _small_first(parameters: Sequence[Parameter]) -> Iterator[Values]:
    """Each combination of the candidates once, by the sum of their ranks."""
    candidates = [_candidates(parameter) for parameter in parameters]
    # `len` refuses a range of more than 2^63 values.
    lasts = [each.index(each[-1]) for each in candidates]

    def with_sum(first: int, total: int) -> Iterator[Values]:
        if first == len(candidates):
            yield ()
            return
        for rank in range(max(0, total - sum(lasts[first + 1 :])), min(total, lasts[first]) + 1):
            yield from ((candidates[first][rank], *rest) for rest in with_sum(first + 1, total - rank))

    for total in range(sum(lasts) + 1):
        yield from with_sum(0, total)


def _candidates(parameter: Parameter) -> Sequence[int]:
    """All values, or of an endless range the first few and then ever sparser ones."""
    low, high = parameter.low, parameter.high
    if not parameter.is_endless:
        return range(low, high + 1)
    return [low + offset for offset in budget.OFFSETS_IN_ENDLESS_RANGE if low + offset <= high]
