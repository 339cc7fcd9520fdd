"""A whole program: a root that makes a few resources and workers, and sets the workers going."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

from support.generator import fixtures, statements
from support.generator.actions import action
from support.generator.draft import Draft, Reference, Scope, indent

_INPUTS = (-(2**63), 1, 2**63 - 1)
"""`small` makes 0, 1 and 2 of these, and the queries that look for an overflow find it at one end."""


@dataclass(frozen=True)
class Sample:
    """A program, and how to check it. Unless `may_exceed`, no execution goes beyond `bound`.

    It treats any integer that it reads as one of `inputs`, or as the nearest that the type has. `waits` has,
    by `CLASS.routine` and by tag, the clauses that call separate arguments, and the indexes of those.
    It has `deciding_effects` if a failed attempt may leave something behind that the rest can see.

    `idle` names the routines that may wait for ever. `twin`, if there is one, has the files of a program
    with the same findings and fewer states: it lacks counts that are only printed, and its inputs are narrow.
    """

    seed: int
    files: Mapping[str, str]
    themes: frozenset[str]
    bound: int
    may_exceed: bool
    root: str | None = None
    inputs: tuple[int, ...] = ()
    waits: Mapping[str, Mapping[str, frozenset[int]]] = field(default_factory=dict)
    deciding_effects: bool = False
    idle: tuple[str, ...] = ()
    twin: Mapping[str, str] | None = None

    @property
    def contracts(self):
        return "contracts" in self.themes

    def write(self, folder: Path):
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in self.files.items():
            (folder / name).write_text(text, encoding="utf-8")


def generate(seed):
    draft = Draft(Random(seed))
    root = _root(draft)
    files = {"application.e": root, **_nodes(draft, root)}
    if draft.has("numbers") or draft.has("reference lists"):
        draft.goes(3)
    bound = draft.pick((1, 2)) if draft.chance(0.25 if draft.deepest else 0.1) else 4
    words = fixtures.mentioned(files["node.e"])
    return Sample(
        seed,
        files,
        draft.themes,
        bound,
        may_exceed=draft.deepest > bound,
        root="APPLICATION.start",
        inputs=_INPUTS,
        waits=draft.waits,
        deciding_effects=not words.isdisjoint(fixtures.DECIDING_EFFECTS),
    )


def _root(draft):
    grouped = draft.has("passive groups")
    resources = [f"r{i}" for i in range(3 if grouped else draft.weighted((0.6, 1), (7, 2), (2, 3)))]
    workers = [f"w{i}" for i in range(draft.weighted((4, 2), (1, 3)))]
    lines = ["make"]
    for index, name in enumerate(resources):
        call = "make"
        if index and draft.chance(0.5 if draft.themes & {"remote", "nesting", "third regions"} else 0.1):
            call = f"make_with ({draft.pick(resources[:index])}, {draft.pick(resources[:index])})"
        lines.append(
            f"create {statements.region_and_type(draft, passive=0.75 if grouped else 0.6)}{name}.{call}"
        )
    lines.append(f"a := {resources[0]}; b := {resources[-1]}" + "; c := r1" * grouped)
    scope = Scope()
    if draft.chance(0.3) or draft.themes & {"references", "numbers", "reference lists", "parts"}:
        lines += _preparation(draft, scope)
    if draft.has("loops") and draft.chance(0.25):
        lines += _workers_in_a_loop(draft, scope, len(workers))
    else:
        lines += _workers(draft, resources, workers)
    if draft.chance(0.3):
        draft.reserves = draft.pick((1, 2)) if len(workers) == 2 else 1
        known = tuple(map(Reference, workers[:1] * draft.has("peers")))
        lines += statements.block(draft, Scope(locals=scope.locals, known=known), 1)
    lines += statements.signals(draft)
    declared = [f"{', '.join(resources + workers)}: separate NODE"]
    declared += [f"{name}: {kind}" for name, kind in scope.locals.items()]
    start = ["start", *indent(["local", *indent(declared), "do", *indent(lines), "end"])]
    return _text(["class APPLICATION", "inherit NODE", "create start", "feature", *indent(start), "end"])


def _preparation(draft, scope):
    """Data that is there before any worker starts."""
    name = Reference(draft.fresh("x"))
    draft.reserves = 1
    inner = Scope(locals=scope.locals, held=(name,))
    actions = [action(draft, inner) for _ in range(draft.pick((1, 2, 3)))]
    return [f"separate {draft.pick('ab')} as {name} do", *indent(actions), "end"]


def _workers(draft, resources, workers):
    lines, jobs = [], {}
    pairs = [draft.random.sample(resources, 2) if len(resources) > 1 else resources * 2 for _ in workers]
    if draft.chance(0.6):
        pairs[1] = pairs[0][::-1]
    for index, (name, links) in enumerate(zip(workers, pairs, strict=True)):
        if draft.has("peers") and draft.chance(0.6):
            links[draft.pick((0, 1))] = draft.pick([*workers[:index] * 3, "Current"])
        if draft.has("creation") and draft.chance(0.2):
            draft.reserves = 2
            call = statements.creation_procedure(draft, Scope(), [Reference(link) for link in links])
        else:
            if draft.has("passive groups"):
                links.append(next(each for each in resources if each not in links))
            call = f"make_with{'_three' * (len(links) == 3)} ({', '.join(links)})"
            jobs[name] = (
                draft.pick(jobs.values()) if jobs and draft.chance(0.3) else _job(draft, len(workers))
            )
        lines.append(f"create {statements.region_and_type(draft, passive=0.05)}{name}.{call}")
    if draft.has("peers") and draft.chance(0.6):
        lines.append(f"separate {workers[0]} as peer do peer.set_{draft.pick('ab')} ({workers[-1]}) end")
    starts = [(f"{name} as the_{name}", f"the_{name}.{job}") for name, job in jobs.items()]
    if starts and draft.chance(0.65):
        starts = [(", ".join(taken for taken, _ in starts), "; ".join(call for _, call in starts))]
    return lines + [f"separate {taken} do {calls} end" for taken, calls in starts]


def _workers_in_a_loop(draft, scope, count):
    """A set-up loop."""
    scope.locals["i"] = "INTEGER"
    draft.goes(count)
    body = [
        "if i \\\\ 2 = 0 then create w0.make_with (a, b) else create w0.make_with (b, a) end",
        f"separate w0 as worker do worker.{_job(draft, count + 1)} end",
    ]
    return [f"from i := 0 until i >= {count} loop i := i + 1", *indent(body), "end"]


def _job(draft, workers):
    name = draft.fresh("work")
    draft.reserves = draft.pick((3, 4, 4, 5, 6)) if workers == 2 else draft.pick((2, 2, 3))

    signals = statements.signals(draft) if draft.chance(0.6) else []
    draft.reserves -= len(signals)

    def body(scope):
        lines = statements.block(draft, scope)
        lines = draft.pick((signals + lines, lines + signals))
        while draft.reserves > 0 and draft.chance(0.7):
            lines += statements.block(draft, scope, 1)
        if draft.has("observers") and draft.chance(0.6):
            lines += statements.observation(draft)
        return lines + statements.endless(draft) if draft.has("endless") and draft.chance(0.6) else lines

    statements.routine(draft, Scope(), name, body=body)
    return name


def _nodes(draft, root):
    routines = [line for lines in draft.routines.values() for line in lines]
    redefined = draft.random.sample(sorted(fixtures.REDEFINITIONS), 2) if draft.has("heirs") else []
    redefinitions = {name: [fixtures.REDEFINITIONS[name]] for name in redefined} | draft.redefinitions
    heir = [line for lines in redefinitions.values() for line in lines]
    declarations = [line for lines in draft.declarations.values() for line in lines]
    words = fixtures.mentioned(
        " ".join([root, *routines, *heir, *declarations, *draft.creators, "a b n part"])
    )
    features = [text for name, text in fixtures.FEATURES.items() if name in words]
    making = [f"{name} := {value}" for name, value in fixtures.FIRST_VALUES.items() if name in words]
    for name, kinds in fixtures.CONTAINERS.items():
        if name in words:
            kind, call = draft.pick(kinds)
            features.append(f"{name}: {kind}")
            making.append(f"create {name}.{call}")
    features.append(f"make do {'; '.join(making)} end")
    features.append("make_with (x, y: separate NODE) do make; a := x; b := y end")
    creators = f"create {', '.join(draft.creators)}"
    invariant = ["invariant", "\tn <= 2"] if draft.has("contracts") and draft.chance(0.3) else []
    parents = [f"inherit {'; '.join(draft.declarations)}"] if draft.declarations else []
    files = {
        "node.e": [
            "class NODE",
            *parents,
            creators,
            "feature",
            *indent(features + routines),
            *invariant,
            "end",
        ]
    }
    for parent, lines in draft.declarations.items():
        files[f"{parent.lower()}.e"] = [f"deferred class {parent}", "feature", *indent(lines), "end"]
    if heir:
        inherit = f"inherit NODE redefine {', '.join(redefinitions)} end"
        files["heir.e"] = ["class HEIR", inherit, creators, "feature", *indent(heir), "end"]
    return {name: _text(lines) for name, lines in files.items()}


def _text(lines):
    return "\n".join(lines) + "\n"
