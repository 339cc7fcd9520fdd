"""Results as JSON, format 1. Keys may be added here, but none may be renamed or removed."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, TypeAlias

from scoopcheck._report.data import ReportData
from scoopcheck._report.description_advice import remedy_flags
from scoopcheck.frontend.surroundings import UNDESCRIBED, Surroundings
from scoopcheck.solver.aliasing.results import AliasResult, Branch, Judgement, Witness
from scoopcheck.solver.results import (
    Blocked,
    Cycle,
    ExceptionPath,
    Finding,
    Location,
    Remark,
    Result,
    StackEntry,
    Step,
)

FORMAT = 1

JsonObject: TypeAlias = dict[str, Any]


def dump(value: Any) -> str:
    """JSON text in ASCII, with a line for each record, so that a long schedule can be compared."""
    return _lay_out(value, "") + "\n"


def _lay_out(value: Any, margin: str) -> str:
    inner = margin + "  "
    if isinstance(value, dict) and (not margin or any(map(_is_tall, value.values()))):
        entries = [f"{inner}{json.dumps(key)}: {_lay_out(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(entries) + f"\n{margin}}}"
    if isinstance(value, list | tuple) and _is_tall(value):
        return "[\n" + ",\n".join(inner + _lay_out(item, inner) for item in value) + f"\n{margin}]"
    return json.dumps(value)


def _is_tall(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return any(isinstance(item, dict | list | tuple) for item in value)
    return isinstance(value, dict) and bool(value)


def check_json(report: ReportData) -> str:
    options = report.options
    return dump(
        {
            "format": FORMAT,
            "results": [_result(result) for result in report.results],
            "options": {
                "root": options.root,
                "target": options.target,
                "constants": dict(options.constants),
                "contracts": options.contracts,
                **_surroundings(options.surroundings),
                **({"livelock": True} if options.livelock else {}),
            },
            "sources": [
                {"file": name, "digest": source.digest}
                for name, source in report.sources.items()
                if source.path
            ],
        }
    )


def _surroundings(given: Surroundings) -> JsonObject:
    """Only what the user has described."""
    return {key: value for key, value in asdict(given).items() if value != getattr(UNDESCRIBED, key)}


def _result(result: Result) -> JsonObject:
    first = result.findings[0] if result.findings else Finding(result.verdict, (), ())
    return {
        "runtime": result.runtime,
        "verdict": result.verdict,
        "bound": result.bound,
        "engine": result.engine,
        "proved": result.proved,
        "cut": _remarks(result.cut),
        "unreached": _remarks(result.unreached),
        "reasons": _remarks(result.reasons),
        "assumptions": result.assumptions,
        "notes": result.notes,
        "exhausted": result.exhausted,
        **({"invariant": result.invariant} if result.invariant else {}),
        **({"checked": _checked(result)} if result.ranges else {}),
        **finding_json(first),
        "other_findings": [
            {"verdict": other.verdict, **finding_json(other)} for other in result.findings[1:]
        ],
        "seconds": {stage: round(seconds, 3) for stage, seconds in result.seconds.items()},
    }


def _checked(result: Result) -> list[JsonObject]:
    names = [parameter.name for parameter in result.ranges]
    return [
        {"values": dict(zip(names, values, strict=True)), "verdict": verdict}
        for values, verdict in result.checked
    ]


def finding_json(finding: Finding) -> JsonObject:
    return {
        "message": finding.message,
        "blocked": [_blocked(task) for task in finding.blocked],
        "schedule": [_step(step) for step in finding.schedule],
        **({"exception": _exception(finding.exception)} if finding.exception else {}),
        **({"cycle": _cycle(finding.cycle)} if finding.cycle else {}),
        **({"needs": dict(finding.needs)} if finding.needs else {}),
    }


def _cycle(cycle: Cycle) -> JsonObject:
    return {"start": cycle.start, "running": [{"task": task, **_location(at)} for task, at in cycle.running]}


def _exception(path: ExceptionPath) -> JsonObject:
    turn = path.lost_in
    lost_in = turn and {"task": turn.task, "region": turn.region, **_location(turn.location)}
    return {
        "fate": path.fate,
        "steps": path.steps,
        "dropped": path.dropped,
        "dropped_count": path.dropped_count,
        "lost_in": lost_in,
    }


def _blocked(task: Blocked) -> JsonObject:
    return (
        {
            "task": task.task,
            **_location(task.location),
            "holds": task.holds,
            "waits": task.waits,
            "waits_for": task.waits_for,
            "state": task.state,
            "runs_in": task.runs_in,
            "clause": task.clause,
            "values": [{"name": name, "value": value} for name, value in task.values],
            "stack": [_frame(frame) for frame in task.stack],
        }
        | ({"lost_wake_up": asdict(task.lost_wake_up)} if task.lost_wake_up else {})
        | ({"is_idle": True} if task.is_idle else {})
    )


def _frame(frame: StackEntry) -> JsonObject:
    reserved = [{"region": region, **_location(location)} for region, location in frame.reserved]
    return {"routine": frame.routine, **_location(frame.location), "reserved": reserved}


def _step(step: Step) -> JsonObject:
    record = {"task": step.task, "action": step.action, "regions": step.regions, **_location(step.location)}
    record["task_id"] = step.task_id
    if step.detail:
        record["detail"] = step.detail
    if step.value is not None:
        is_json = not isinstance(step.value, float) or math.isfinite(step.value)
        record["value"] = step.value if is_json else json.dumps(step.value)
    return record


def _remarks(remarks: Sequence[Remark]) -> list[JsonObject]:
    return [
        {"text": it.text, **(_location(it.location) if it.location else {})}
        | ({"remedies": remedy_flags(it)} if it.remedy else {})
        for it in remarks
    ]


def _location(location: Location) -> JsonObject:
    return {"file": location.file, "line": location.line, "column": location.column}


def alias_json(result: AliasResult) -> str:
    routines = [{"routine": each.routine, **_aliases(each)} for each in result.routines]
    return dump({"format": FORMAT, **_aliases(result)} | ({"routines": routines} if routines else {}))


def _aliases(result: AliasResult) -> JsonObject:
    return {
        "exact": result.exact,
        "relation": result.relation,
        "abbreviations": result.abbreviations,
        "queries": [
            {
                "query": query.query,
                **_judgement(query.alias),
                "same_region": _judgement(query.same_region) if query.same_region else None,
            }
            for query in result.queries
        ],
        "changes": result.changes and [asdict(change) for change in result.changes],
        "changed_values": result.changed_values,
        "never_entered": _remarks(result.never_entered),
        "point": result.point,
        "reached": result.reached,
        "concurrent": result.concurrent,
        "losses": _remarks(result.losses),
        "no_fixpoint": result.no_fixpoint,
        "cut": result.cut,
        "extent": result.extent,
        "bound": result.bound,
        "notes": result.notes,
        "timed_out": result.timed_out,
        "exhausted": result.exhausted,
    }


def _judgement(judgement: Judgement) -> JsonObject:
    return {
        "answer": judgement.answer,
        "engine": judgement.engine,
        "explanation": judgement.explanation,
        "exhausted": judgement.exhausted,
        "witness": _witness(judgement.witness) if judgement.witness else None,
    }


def _witness(witness: Witness) -> JsonObject:
    decisions = [
        {"task": decision.task, **_location(decision.location)}
        | ({"taken": decision.taken} if isinstance(decision, Branch) else {"iterations": decision.count})
        for decision in witness.decisions
    ]
    return {
        "runtime": witness.runtime,
        "decisions": decisions,
        "schedule": list(map(_step, witness.schedule)),
    }
