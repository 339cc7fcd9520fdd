"""The verdict on all values of some ranges, from proofs about the family and checks of single values."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import TypeAlias

from scoopcheck.frontend.core import Parameter
from scoopcheck.solver.evidence import Evidence, Exhausted, Undecided
from scoopcheck.solver.results import MOST_REGIONS, Remark, Result, Runtime, Verdict
from scoopcheck.solver.verdict import verdict_of

Values: TypeAlias = tuple[int, ...]
"""One value for each parameter."""

_MOST_COMBINATIONS = 20
_MAY_HAVE_MANY_REGIONS = (
    f"EiffelStudio blocks a creation while {MOST_REGIONS:,} regions are alive; if a value leads to so many, "
    "that is not modelled"
)


def number_of_values(parameters: Sequence[Parameter]) -> int:
    return math.prod(parameter.high - parameter.low + 1 for parameter in parameters)


def range_verdict(
    parameters: Sequence[Parameter],
    evidence: Evidence,
    results: Mapping[Values, Result],
    seconds: Mapping[str, float],
) -> Result:
    """A finding if a value has one. A clean verdict needs a proof for all, or a check of each value."""
    family = verdict_of(evidence, seconds)
    is_whole = len(results) == number_of_values(parameters)
    proved = tuple(
        kind
        for kind in evidence.aim.sought
        if kind in family.proved or (is_whole and all(kind in each.proved for each in results.values()))
    )
    if found := next((values for values, each in results.items() if each.findings), None):
        result = _finding(parameters, evidence, results, found, proved)
    elif family.verdict is Verdict.SAFE:
        is_large = evidence.runtime is Runtime.QOQ and any(each.high >= MOST_REGIONS for each in parameters)
        result = replace(family, notes=(*family.notes, *[_MAY_HAVE_MANY_REGIONS] * is_large))
    else:
        result = _joined(parameters, evidence, results, is_whole, proved)
    return replace(
        result,
        proved=proved,
        assumptions=tuple(dict.fromkeys((*family.assumptions, *result.assumptions))),
        seconds=seconds,
        ranges=tuple(parameters),
        checked=tuple((values, each.verdict) for values, each in results.items()),
    )


def _finding(
    parameters: Sequence[Parameter],
    evidence: Evidence,
    results: Mapping[Values, Result],
    values: Values,
    proved: Sequence[Verdict],
) -> Result:
    result, sought = results[values], evidence.aim.sought
    needs = tuple((parameter.name, value) for parameter, value in zip(parameters, values, strict=True))
    notes = [
        *result.notes,
        *_outcomes(parameters, {it: each for it, each in results.items() if it != values}),
    ]
    higher = [kind for kind in sought[: sought.index(result.verdict)] if kind not in proved]
    if higher and len(results) < number_of_values(parameters):
        notes.append(f"another value may have a {' or a '.join(higher)}, which would rank before this")
    findings = tuple(replace(finding, needs=needs) for finding in result.findings)
    return replace(result, findings=findings, notes=tuple(notes))


def _joined(
    parameters: Sequence[Parameter],
    evidence: Evidence,
    results: Mapping[Values, Result],
    is_whole: bool,
    proved: Sequence[Verdict],
) -> Result:
    """The weakest verdict of the values, or `unknown` if some were not checked."""
    each = list(results.values())
    notes = [note for result in each for note in result.notes]
    result = Result(
        evidence.runtime,
        Verdict.SAFE,
        min((it.bound for it in each), default=0),
        each[-1].engine if each else "smt",
        assumptions=tuple(text for it in each for text in it.assumptions),
        notes=tuple(dict.fromkeys(notes)),
    )
    may_livelock = any(it.may_livelock for it in each)
    if tuple(proved) == evidence.aim.sought:
        return replace(result, may_livelock=may_livelock)
    shortages = evidence.all(Exhausted)
    resources = [
        *(shortage.resource for shortage in shortages),
        *(it for one in each for it in one.exhausted),
    ]
    result = replace(result, exhausted=tuple(dict.fromkeys(resources)))
    outcomes = _outcomes(parameters, results)
    if is_whole and all(it.verdict is not Verdict.UNKNOWN for it in each):
        return replace(
            result,
            verdict=Verdict.BOUNDED,
            bound=min(it.bound for it in each if it.verdict is Verdict.BOUNDED),
            cut=tuple(dict.fromkeys(cut for it in each for cut in it.cut)),
            unreached=tuple(
                place for place in each[0].unreached if all(place in it.unreached for it in each)
            ),
            notes=(*outcomes, *result.notes),
            may_livelock=may_livelock,
        )
    reasons = [Remark(shortage.text) for shortage in shortages[-1:] if not is_whole]
    reasons += (reason for it in each for reason in it.reasons)
    obstacles = [*(it.text for it in shortages[:-1]), *(it.reason.text for it in evidence.all(Undecided))]
    others = [] if is_whole else [f"no {'other ' * bool(each)}value was checked"]
    return replace(
        result,
        verdict=Verdict.UNKNOWN,
        reasons=tuple(dict.fromkeys(reasons)),
        notes=("; ".join([*outcomes, *others]), *obstacles, *result.notes),
    )


def _outcomes(parameters: Sequence[Parameter], results: Mapping[Values, Result]) -> list[str]:
    """Which values got which verdict, in one sentence; or nothing."""
    parts = [
        f"{verdict} for {_listed(parameters, values)}"
        for verdict in Verdict
        if (values := sorted(it for it, result in results.items() if result.verdict is verdict))
    ]
    return ["; ".join(parts)] if parts else []


def _listed(parameters: Sequence[Parameter], values: Sequence[Values]) -> str:
    """Such as `A.n = 1..8, 16`, or `(A.n, A.m) = (1, 1..3), (2, 1)`."""
    runs = []
    for _, group in groupby(enumerate(values), lambda it: (it[1][:-1], it[1][-1] - it[0])):
        run = [each for _, each in group]
        last = f"{run[0][-1]}..{run[-1][-1]}" if len(run) > 1 else str(run[0][-1])
        runs.append(_tuple([*map(str, run[0][:-1]), last]))
    if len(runs) > _MOST_COMBINATIONS:
        runs[_MOST_COMBINATIONS:] = ["and more, which the JSON report lists"]
    return f"{_tuple([parameter.name for parameter in parameters])} = {', '.join(runs)}"


def _tuple(parts: Sequence[str]) -> str:
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"
