"""The verdict that some evidence supports: a pure function of frozen data."""

from collections.abc import Mapping
from dataclasses import replace

from scoopcheck.solver.evidence import (
    Assumed,
    Doubt,
    Evidence,
    Exhausted,
    Found,
    Invariant,
    Proved,
    Searched,
    Settled,
    Undecided,
    Unrolled,
)
from scoopcheck.solver.results import (
    MOST_REGIONS,
    TOO_MANY_REGIONS,
    Remark,
    Result,
    Runtime,
    Verdict,
)

_LIVELOCK_IS_OPEN = "a livelock was neither found nor ruled out"


def verdict_of(evidence: Evidence, seconds: Mapping[str, float]) -> Result:
    """A finding if there is one; else `safe` if all are proved absent; else `bounded` or `unknown`."""
    aim, unrolled, settled = evidence.aim, evidence.last(Unrolled), evidence.last(Settled)
    shortages = [] if evidence.is_final else list(dict.fromkeys(evidence.all(Exhausted)))
    result = Result(
        evidence.runtime,
        Verdict.UNKNOWN,
        unrolled.bound if unrolled else 0,
        proved=tuple(filter(evidence.is_proved, aim.sought)),
        assumptions=tuple(dict.fromkeys(text for fact in evidence.all(Assumed) for text in fact.texts)),
        exhausted=tuple(dict.fromkeys(shortage.resource for shortage in shortages)),
        seconds=seconds,
        invariant=tuple(line for fact in evidence.all(Invariant) for line in fact.lines),
    )
    if evidence.all(Found):
        result = _finding(result, evidence, shortages)
    elif result.proved == aim.sought:
        engine = evidence.all(Proved)[-1].engine
        result = replace(result, verdict=Verdict.SAFE, engine=engine, bound=max(result.bound, aim.bound))
    elif settled and not evidence.all(Doubt):
        result = _bounded(result, evidence, settled, shortages)
    else:
        result = _unknown(result, evidence, settled, shortages)
    if result.verdict in (Verdict.SAFE, Verdict.BOUNDED) and Verdict.LIVELOCK not in aim.sought:
        result = replace(result, may_livelock=not evidence.is_proved(Verdict.LIVELOCK))
    if evidence.runtime is Runtime.QOQ and _most_regions(evidence) > MOST_REGIONS:
        return replace(result, notes=(*result.notes, TOO_MANY_REGIONS))
    return result


def _finding(result: Result, evidence: Evidence, shortages: list[Exhausted]) -> Result:
    aim = evidence.aim
    first = min(evidence.all(Found), key=lambda fact: aim.sought.index(fact.finding.verdict))
    verdict = first.finding.verdict
    before = replace(evidence, facts=evidence.facts[: evidence.facts.index(first)]).last(Unrolled)
    cause = next((f": {shortage.text}" for shortage in shortages if shortage.halts), "")
    notes = [
        f"a {other}, which would rank before this, was not ruled out up to bound {aim.bound}{cause}"
        for other in aim.sought[: aim.sought.index(verdict)]
        if not evidence.is_proved(other) and evidence.cleared_up_to(other) < aim.bound
    ]
    findings = evidence.findings(verdict)[: aim.max_findings]
    if cause and len(findings) < aim.max_findings:
        notes.append(f"there may be more findings than these{cause}")
    return replace(
        result,
        verdict=verdict,
        bound=before.bound if before else 0,
        engine=first.engine,
        findings=tuple(findings),
        notes=tuple(notes),
    )


def _bounded(result: Result, evidence: Evidence, settled: Settled, shortages: list[Exhausted]) -> Result:
    notes = [shortage.text for shortage in shortages if not shortage.halts]
    halt = next((shortage for shortage in shortages if shortage.halts), None)
    if halt and (settled.bound < evidence.aim.bound or evidence.aim.prove):
        notes.insert(0, f"bound {settled.bound} is the largest that was settled: {halt.text}")
    elif halt:
        notes.insert(0, halt.text)
    if Verdict.LIVELOCK in evidence.open_questions:
        causes = "".join(f": {fact.reason.text}" for fact in evidence.all(Undecided)[-1:])
        notes.insert(0, f"{_LIVELOCK_IS_OPEN}, and no bound covers one{causes}")
    return replace(
        result,
        verdict=Verdict.BOUNDED,
        bound=settled.bound,
        cut=settled.cut,
        unreached=settled.unreached,
        notes=tuple(notes),
    )


def _unknown(
    result: Result, evidence: Evidence, settled: Settled | None, shortages: list[Exhausted]
) -> Result:
    reasons = [doubt.reason for doubt in evidence.all(Doubt)]
    reasons = reasons or [Remark(shortage.text) for shortage in shortages if shortage.halts][:1]
    reasons = reasons or [fact.reason for fact in evidence.all(Undecided)]
    reasons = reasons or [Remark(shortage.text) for shortage in shortages]
    if not reasons and evidence.open_questions == [Verdict.LIVELOCK]:
        reasons = [Remark(_LIVELOCK_IS_OPEN)]
    notes = [f"nothing was found up to bound {settled.bound}"] if settled else []
    notes += [shortage.text for shortage in shortages if Remark(shortage.text) not in reasons]
    return replace(result, reasons=tuple(dict.fromkeys(reasons)), notes=tuple(notes))


def _most_regions(evidence: Evidence) -> int:
    unrolled = [it.regions for it in evidence.facts if isinstance(it, Unrolled | Searched | Invariant)]
    schedules = [fact.finding.schedule for fact in evidence.all(Found)]
    return max([0, *unrolled, *(1 + sum(step.action == "create" for step in each) for each in schedules)])
