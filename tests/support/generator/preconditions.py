"""Preconditions, each clause with the separate arguments that it calls in the sense of rule 7.

The generator knows those from how it wrote the clause, so they are a check on the front end.
"""

import re
from dataclasses import dataclass, replace

from support.generator import fixtures
from support.generator.draft import indent
from support.generator.expressions import calculation, condition, condition_on, on_edge, reading

_REMEDIES = (
    (r"\w+\.flag", "set_flag (True)"),
    (r"\w+\.link /= Void", "set_link ({})"),
    (r"not \w+\.queue\.is_empty|\w+\.queue\.count (>|= 1|/= 0).*", "enqueue (1)"),
    (r"not \w+\.nodes\.is_empty|\w+\.nodes\.count (>|= 1|/= 0).*", "enlist ({})"),
    (r"\w+\.(numbers\.count|sum) (> 0|= 1|/= 0)", "push (1)"),
    (r"\w+\.m (> 0|= 1|/= 0)", "note_down (1)"),
    (r".*\.(n|total) >= 2", "add (2)"),
    (r".*\.(big|wide) < 0", "overflow"),
    (r".*\.level >.*", "pour (0.2)"),
    (r".* (> 0|= 1|/= 0)", "add (1)"),
)
"""For a wait condition that is false at the start, a call that may make it true."""


@dataclass(frozen=True)
class Clause:
    """`on` are the formal arguments that it calls."""

    tag: str
    text: str
    on: frozenset[str]

    def __str__(self):
        return f"{self.tag}: {self.text}"


def plain(draft, text, formals):
    """A clause in which each call on an argument `x` is written `x.feature`."""
    called = frozenset(str(formal) for formal in formals if f"{formal}." in re.findall(r"\w+\.", text))
    return Clause(draft.fresh("ready"), text, called)


def one_line(draft, name, formal, text, body=""):
    """Adds a routine with one argument and one clause."""
    clause = plain(draft, text, [formal])
    draft.routines[name] = [f"{name} ({formal}: separate NODE) require {clause} do {body} end"]
    _note_waits(draft, "NODE", name, [formal], [clause])


def demanding(draft):
    """The name of a routine that waits for nothing, but whose precondition is broken if `v` is 0."""
    clauses = [plain(draft, "x.n = x.n", ["x"]), Clause(draft.fresh("given"), "v /= 0", frozenset())]
    draft.random.shuffle(clauses)
    name, required = draft.fresh("demand"), "; ".join(map(str, clauses))
    draft.routines[name] = [f"{name} (x: separate NODE; v: INTEGER) require {required} do x.add (v) end"]
    _note_waits(draft, "NODE", name, ["x"], clauses)
    return name


def precondition(draft, scope, name, heading, looking):
    """The lines before the locals of a routine of NODE. On a controlled region, a clause is a contract.

    `heading` is its signature. `looking` writes a query that reserves further regions, if one may be written.
    """
    if not scope.targets or not draft.chance(0.6 if draft.has("waiting") else 0.3 * draft.has("contracts")):
        return []
    if draft.has("inherited conditions") and draft.chance(0.7):
        return _inherited(draft, scope, name, heading)
    clauses = [_waiting(draft, scope, looking) for _ in range(draft.weighted((4, 1), (1, 2)))]
    clauses = _among_others(draft, scope, clauses)
    _note_waits(draft, "NODE", name, scope.held, clauses)
    return ["require", *indent(map(str, clauses))]


def _note_waits(draft, owner, name, formals, clauses):
    names = [str(formal) for formal in formals]
    draft.waits[f"{owner}.{name}"] = {
        clause.tag: frozenset(map(names.index, clause.on)) for clause in clauses if clause.on
    }


def _waiting(draft, scope, looking):
    target = draft.pick(scope.targets)
    if look := looking():
        text = f"{target}.{look} {draft.pick(('= 0', '< 2', '> 0', '>= 0'))}"
    else:
        text = draft.weighted(
            (4, lambda: _on_arguments(draft, scope, target)),
            (8 * draft.has("third regions"), lambda: _on_third_region(draft, target)),
            (8 * draft.has("raising conditions"), lambda: _on_query(draft, target, fixtures.RAISING)),
            (8 * draft.has("idle effects"), lambda: _on_query(draft, target, fixtures.IDLE_EFFECTS)),
            (
                8 * draft.has("deciding effects"),
                lambda: _on_query(draft, target, fixtures.DECIDING_EFFECTS),
            ),
        )()
        _await(draft, text)
    if draft.chance(0.15):
        text += f" {draft.pick(('or', 'and', 'or else', 'and then'))} {condition(draft, scope)}"
    clause = plain(draft, text, scope.held)
    if draft.chance(0.06):
        return replace(clause, text=text.replace(f"{target}.", f"({target})."))
    return clause


def _await(draft, text):
    if remedy := next((call for pattern, call in _REMEDIES if re.fullmatch(pattern, text)), None):
        draft.awaited.append(remedy)


def _comparison(draft):
    return draft.pick(("= 0", "= 0", "< 2", ">= 0", "> 0", "> 0", "= 1"))


def _on_arguments(draft, scope, target):
    return draft.weighted(
        (2, lambda: condition_on(draft, scope, target)),
        (6 * draft.has("operators"), lambda: f"{calculation(draft, scope, target)} {_comparison(draft)}"),
        (4 * (draft.has("overflow") or draft.has("reals")), lambda: on_edge(draft, target)),
    )()


def _on_third_region(draft, target):
    """Under qoq, a change there wakes nobody."""
    return (
        draft.weighted(
            (2, f"{target}.far"),
            (3, f"{target}.m + n_of ({draft.pick('ab')})"),
            (1, f"n_of ({target}.b)"),
        )
        + f" {_comparison(draft)}"
    )


def _on_query(draft, target, queries):
    return f"{target}.{draft.pick(queries)} {_comparison(draft)}"


def _among_others(draft, scope, clauses):
    """Adds clauses that are no wait conditions. One of those may be all that is left."""
    if draft.has("ordinary clauses") and draft.chance(0.8):
        clauses.insert(draft.random.randint(0, len(clauses)), _ordinary(draft, scope))
    if draft.has("look-alikes") and draft.chance(0.8):
        clauses.insert(draft.random.randint(0, len(clauses)), _look_alike(draft, scope))
        if draft.chance(0.5):
            return [clause for clause in clauses if not clause.on]
    return clauses


def _ordinary(draft, scope):
    number, first, last = draft.pick([*scope.integers * 3, "n"]), scope.held[0], scope.held[-1]
    text = draft.weighted(
        (4, f"{number} {draft.pick(('>= 0', '< 2', '= 0', '/= 1'))}"),
        (1, f"{number} \\\\ 2 = 0"),
        (1, "not flag"),
        (2, f"{last} /= Void"),
        (2 * (first != last), f"{first} /= {last}"),
    )
    return Clause(draft.fresh("given"), text, frozenset())


def _look_alike(draft, scope):
    """It reaches the region of an argument, but not by a call on the argument itself."""
    target, other, local = draft.pick(scope.targets), draft.pick(scope.targets), draft.fresh("t")
    text = draft.weighted(
        (2, f"attached {target} as {local} and then {reading(draft, local)}"),
        (2, f"n_of ({target})"),
        (1, f"(if flag then {target} else {other} end).n"),
    )
    return Clause(draft.fresh("seeming"), f"{text} {_comparison(draft)}", frozenset())


def _inherited(draft, scope, name, heading):
    """Alternatives: from one or two deferred parents, from NODE, and from a redefinition in HEIR."""
    parents = draft.pick((["FIRST"], ["FIRST"], ["FIRST", "SECOND"]))
    inherited = [_alternative(draft, scope) for _ in parents]
    own = _alternative(draft, scope) if draft.chance(0.5) else []
    if len(parents) + bool(own) > 1 and draft.chance(0.1):
        inherited[0] = []
    for parent, clauses in zip(parents, inherited, strict=True):
        required = ["require", *indent(map(str, clauses))] if clauses else []
        draft.declarations[parent] += [heading, *indent([*required, "deferred", "end"])]
    # A version with no precondition is an alternative that always holds.
    alternatives = [*inherited, own] if all(inherited) else []
    _note_waits(draft, "NODE", name, scope.held, [clause for each in alternatives for clause in each])
    if draft.has("heirs") and name not in draft.creators:
        extra = _alternative(draft, scope)
        arguments = ", ".join(map(str, (*scope.held, *scope.integers)))
        call = f"{'Result := ' * heading.endswith('INTEGER')}Precursor ({arguments})"
        draft.redefinitions[name] = [
            heading,
            *indent(["require else", *indent(map(str, extra)), f"do {call} end"]),
        ]
        weakened = [clause for each in (*alternatives, extra) for clause in each] if alternatives else []
        _note_waits(draft, "HEIR", name, scope.held, weakened)
    return ["require else", *indent(map(str, own))] if own else []


def _alternative(draft, scope):
    """Clauses that name nothing but the arguments, which is all that a parent of NODE has."""

    def attempt():
        if draft.chance(0.25):
            return _ordinary(draft, scope)
        return plain(draft, _on_arguments(draft, scope, draft.pick(scope.targets)), scope.held)

    clauses, length = [], draft.weighted((3, 1), (1, 2))
    while len(clauses) < length:
        clause = attempt()
        if fixtures.FEATURES.keys().isdisjoint(re.findall(r"(?<![.\w])\w+", clause.text)):
            clauses.append(clause)
            if clause.on:
                _await(draft, clause.text)
    return clauses
