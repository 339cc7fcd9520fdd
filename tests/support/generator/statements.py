"""Compound instructions, and the routines that they call. Each function gives lines of Eiffel.

A routine is written when its first call is, so routines call each other only where recursion is meant.
"""

from dataclasses import replace

from support.generator.actions import action
from support.generator.draft import Reference, Scope, indent
from support.generator.exceptions import raising
from support.generator.expressions import condition, integer, on_edge, reading, reference
from support.generator.preconditions import one_line, precondition

_DEEPEST = 5


def block(draft, scope, length=None):
    scope = replace(scope, depth=scope.depth + 1)
    length = length or draft.weighted((4, 1), (4, 2), (1, 3))
    return [line for _ in range(length) for line in _statement(draft, scope)]


def _statement(draft, scope):
    can_reserve, holding = draft.reserves >= scope.times, bool(scope.targets)
    if draft.has("rescue") and draft.chance((0.3 if holding else 0.06) if scope.rescued else 0.02):
        return raising(draft, scope)
    if scope.depth > _DEEPEST or not (can_reserve or holding):
        return [action(draft, scope)]
    nests = (13 if draft.has("nesting") else 0.7) if holding else 14
    effects, shallow = can_reserve and not scope.pure, scope.depth < 4
    calls_away = draft.has("remote") or draft.has("lock passing") or draft.has("callbacks")
    return draft.weighted(
        (7 if holding else 0.5, lambda draft, scope: [action(draft, scope)]),
        (nests * can_reserve, reservation),
        (5 * (holding and effects and calls_away), _separate_call),
        (2 * (draft.has("branches") and shallow), _branch),
        (3 * (draft.has("loops") and shallow and scope.times == 1), _loop),
        (3 * (draft.has("recursion") and effects and scope.times == 1), _recursion),
        (4 * (draft.has("creation") and effects), _creation),
        (4 * (draft.inputs > 0 and not scope.pure and shallow and scope.times == 1), _input),
        (2 * (draft.has("waiting") and effects and draft.reserves >= 2 * scope.times), _semaphore),
        (4 * (draft.has("branches") and effects and not holding), _test_then_act),
        (2 * (draft.has("reference lists") and effects and holding and scope.times == 1), _visit_nodes),
    )(draft, scope)


def reservation(draft, scope):
    """Rule 1, inline or by a call."""
    draft.reserves -= scope.times
    actuals = [reference(draft, scope, avoid=[name.text[0] for name in scope.held] + list(scope.outer))]
    if draft.has("joint") and draft.chance(0.45):
        actuals.append(reference(draft, scope, avoid=[actuals[0].text]))
        if draft.has("passive groups") and draft.chance(0.4):
            actuals.append(reference(draft, scope, avoid=[actual.text for actual in actuals]))
    if draft.chance(0.7 if draft.has("waiting") else 0.35):
        if scope.targets and draft.chance(0.3):
            actuals.insert(0, draft.pick(scope.targets))
        return [_call(draft, scope, "", actuals, query=draft.chance(0.25))]
    names = _names_for(draft, actuals)
    inner = replace(scope, held=scope.held + names)
    header = ", ".join(f"{actual} as {name}" for actual, name in zip(actuals, names, strict=True))
    return [f"separate {header} do", *indent(_while_holding(draft, inner, names)), "end"]


def _names_for(draft, actuals):
    """A name starts as the attribute that it stands for does, so that nested code can avoid that one."""
    careless = draft.has("failures") and draft.chance(0.5)
    return tuple(
        Reference(
            draft.fresh(actual.text if actual.text in ("a", "b", "c") else "x"),
            actual.may_be_void and not careless,
        )
        for actual in actuals
    )


def _while_holding(draft, scope, names):
    doubtful = [name for name in names if name.may_be_void]
    if doubtful:
        sure = tuple(Reference(name.text) if name in names else name for name in scope.held)
        test = " and ".join(f"{name} /= Void" for name in doubtful)
        body = _while_holding(draft, replace(scope, held=sure), [Reference(name.text) for name in names])
        return [f"if {test} then", *indent(body), "end"]
    # Under qoq it takes a query to make a reservation exclude others.
    queries = [f"k := {reading(draft, name)}" for name in names if draft.chance(0.62)]
    return queries + block(draft, scope)


def _separate_call(draft, scope):
    """Rules 3 to 5: the arguments decide whether the call is logged, passes locks, or can call back."""
    target = draft.pick(scope.targets)
    others = [name for name in scope.targets if name != target]
    argument = draft.weighted(
        (2, None),
        (3 * draft.has("remote"), reference(draft, scope, avoid=[target.text[0]])),
        (8 * (draft.has("lock passing") and bool(others)), draft.pick(others or [target])),
        (0.5, target),
        (8 * draft.has("callbacks") + draft.has("lock passing"), Reference("Current")),
    )
    draft.reserves -= scope.times * (argument is not None and argument.text in ("a", "b"))
    prefix = f"{target}.part." if draft.has("parts") and draft.chance(0.3) else f"{target}."
    return [_call(draft, scope, prefix, [argument] if argument else [], query=draft.chance(0.3))]


def _call(draft, scope, prefix, actuals, query):
    name = draft.fresh("query" if query else "act")
    number = [integer(draft, scope)] if draft.chance(0.25) else []
    outer = "" if prefix else scope.outer + "".join(name.text[0] for name in scope.held)
    routine(
        draft,
        replace(scope, outer=outer),
        name,
        _names_for(draft, actuals),
        has_number=bool(number),
        query=query,
    )
    arguments = ", ".join(map(str, actuals + number))
    return f"{'k := ' * query}{prefix}{name}" + (f" ({arguments})" if arguments else "")


def routine(draft, caller, name, formals=(), *, has_number=False, query=False, body=None):
    """Adds a routine to the draft. `body` writes its instructions, given their scope."""
    integers = ("k", "v") if has_number else ("k",)
    scope = replace(caller, locals=Scope().locals, held=formals, known=(), integers=integers)
    parameters = "; ".join([f"{formal}: separate NODE" for formal in formals] + ["v: INTEGER"] * has_number)
    heading = name + (f" ({parameters})" if parameters else "") + ": INTEGER" * query
    entry = replace(scope, integers=integers[1:])
    required = precondition(draft, entry, name, heading, lambda: _look(draft, entry))
    write = body or (lambda inner: _while_holding(draft, inner, formals))
    has_rescue = draft.has("rescue") and draft.chance(0.3 if scope.rescued else 0.85)
    lines, rescue = _with_rescue(draft, scope, write) if has_rescue else (write(scope), [])
    if query:
        lines.append(f"Result := {integer(draft, scope) if draft.chance(0.5) else 'k'}")
    draft.routines[name] = [
        heading,
        *indent(required),
        *indent(["local", *indent(f"{local}: {kind}" for local, kind in scope.locals.items())]),
        *indent(["do", *indent(lines), *_postcondition(draft, scope), *rescue, "end"]),
    ]


def _with_rescue(draft, scope, write):
    """Rule 11: a body, and its `rescue` clause. A retry runs the same instructions again, or others."""
    if draft.chance(0.6 if scope.rescued else 0.1):
        return write(scope), ["rescue", *indent(_handler(draft, scope))]
    scope.locals["tries"] = "INTEGER"
    retries = draft.weighted((5, 1), (1, 2))
    draft.goes(retries)
    repeats = draft.reserves >= (retries + 1) * scope.times and draft.chance(0.35)
    inner = replace(scope, rescued=True, times=scope.times * (retries + 1 if repeats else 1))
    lines = write(inner)
    if draft.chance(0.85):
        lines += raising(draft, inner)
    if not repeats:
        instead = ["else", *indent(block(draft, scope, 1))] if draft.chance(0.35) else []
        lines = ["if tries = 0 then", *indent(lines), *instead, "end"]
    handler = _handler(draft, replace(inner, rescued=scope.rescued))
    wanted = f" and ({condition(draft, scope)})" if draft.chance(0.1) else ""
    retry = f"tries := tries + 1; if tries <= {retries}{wanted} then retry end"
    return lines, ["rescue", *indent([*handler, retry] if draft.chance(0.9) else [retry, *handler])]


def _handler(draft, scope):
    """It does nothing, or anything. It may give back the flag of `_semaphore`, or forget to."""
    if draft.chance(0.35):
        return []
    if "acquire" in draft.routines and not scope.pure and draft.chance(0.6):
        name = draft.fresh("x")
        return [f"separate {draft.pick('ab')} as {name} do {name}.set_flag (False) end"]
    if scope.times == 1 and draft.chance(0.25):
        draft.reserves = max(draft.reserves, 1)
    return block(draft, scope, 1)


def _look(draft, scope):
    """Now and then, the name of a new query that changes nothing, but makes a reservation of its own."""
    if (
        draft.reserves < scope.times
        or scope.depth >= 4
        or not draft.chance(0.15 * draft.has("nesting") + 0.05)
    ):
        return None
    name = draft.fresh("look")
    routine(draft, replace(scope, pure=True), name, query=True, body=lambda s: reservation(draft, _deeper(s)))
    return name


def _postcondition(draft, scope):
    if not (draft.has("contracts") and scope.targets and not scope.pure and draft.chance(0.4)):
        return []
    target = draft.pick(scope.targets)
    return ["ensure", f"\t{target}.n {draft.pick(('>=', '>=', '=', '<= 1 +'))} old {target}.n"]


def _deeper(scope):
    return replace(scope, depth=scope.depth + 1)


def _branch(draft, scope):
    if draft.chance(0.12):
        arms = [line for value in "01" for line in (f"when {value} then", *indent(block(draft, scope, 1)))]
        exhaustive = not (draft.has("failures") and draft.chance(0.5))
        return [f"inspect {integer(draft, scope)}", *arms, *["else"] * exhaustive, "end"]
    return _either(draft, scope, condition(draft, scope))


def _either(draft, scope, test):
    """Only one arm is taken, so both may spend the same reserve steps."""
    before = draft.reserves
    lines = [f"if {test} then", *indent(block(draft, scope))]
    if draft.chance(0.45):
        after, draft.reserves = draft.reserves, before
        lines += ["else", *indent(block(draft, scope, 1))]
        draft.reserves = min(after, draft.reserves)
    return [*lines, "end"]


def _test_then_act(draft, scope):
    """What was seen in one reservation decides what is done after it."""
    draft.reserves -= scope.times
    name = draft.fresh("x")
    seen = draft.pick(
        (f"k := {reading(draft, name)}", f"k := {name}.ticket", f"k := {name}.n; {name}.put (1)")
    )
    return [
        f"separate {draft.pick('ab')} as {name} do {seen} end",
        *_either(draft, scope, f"k {draft.pick('=>')} 0"),
    ]


def _input(draft, scope):
    draft.inputs -= 1
    if draft.has("overflow") and draft.chance(0.8):
        tests = ("at_top", "at_bottom", "too_wide", "small + 2147483646 < 0", "small * 1073741824 < 0")
        if scope.targets and draft.chance(0.4):
            return [f"{draft.pick(scope.targets)}.enlarge (small)"]
        return _either(draft, scope, draft.pick(tests))
    if draft.has("reals") and draft.chance(0.8):
        tests = ("small * 0.1 + 0.1 > 0.3", "(small.to_double / 0.0).is_nan", "1.0 / small > 5.0")
        return _either(draft, scope, draft.pick(tests))
    if scope.targets and draft.chance(0.4):
        return [f"{draft.pick(scope.targets)}.put (small)"]
    return ["k := small", *_either(draft, scope, f"k {draft.pick(('=', '>', '/='))} {draft.pick('01')}")]


def _loop(draft, scope):
    counter, rounds = draft.fresh("i"), draft.weighted((1, 1), (6, 2), (2, 3), (0.5, 4))
    scope.locals[counter] = "INTEGER"
    until = f"{counter} >= {rounds}"
    if draft.chance(0.4):
        early = condition(draft, scope) if draft.chance(0.5) else f"{counter} >= {integer(draft, scope)}"
        until += f" or ({early})"
    draft.goes(rounds)
    body = block(draft, replace(scope, times=rounds, integers=(*scope.integers, counter)))
    return [f"from {counter} := 0 until {until} loop {counter} := {counter} + 1", *indent(body), "end"]


def _recursion(draft, scope):
    """Through calls on the task's own stack, or through the tasks that it starts."""
    name, levels = draft.fresh("descend"), draft.pick((2, 2, 3))
    draft.goes(levels)
    draft.reserves -= levels
    formal = Reference(draft.fresh("x"))

    def body(inner):
        again = draft.pick(
            (
                f"{name} ({draft.pick(('a', 'b', formal, f'{formal}.a'))}, v - 1)",
                f"{formal}.{name} ({draft.pick(('a', 'b', formal, 'Current'))}, v - 1)",
            )
        )
        parts = [block(draft, inner, 1), [f"if v > 1 then {again} end"]]
        draft.random.shuffle(parts)
        return parts[0] + parts[1]

    routine(draft, replace(scope, times=levels), name, (formal,), has_number=True, body=body)
    depth = f"({reading(draft, scope.targets[-1])} + 1).min ({levels})" if scope.targets else levels
    return [f"{name} ({draft.pick('ab')}, {depth})"]


def _creation(draft, scope):
    """Rule 6, and then something to do with the new region."""
    made = Reference(draft.fresh("made"))
    scope.locals[made.text] = "separate NODE"
    call = draft.weighted(
        (2, lambda: "make"),
        (2, lambda: f"make_with ({_attached(draft, scope)}, {_attached(draft, scope)})"),
        (3, lambda: creation_procedure(draft, scope, [_attached(draft, scope)])),
    )()
    draft.reserves -= scope.times * (call != "make")
    lines = [f"create {region_and_type(draft)}{made}.{call}"]
    if scope.targets and draft.chance(0.6):
        setter = "enlist" if draft.has("reference lists") else draft.pick(("set_link", "set_a", "set_b"))
        return [*lines, f"{draft.pick(scope.targets)}.{setter} ({made})"]
    return lines + block(draft, replace(scope, known=(*scope.known, made)), 1)


def region_and_type(draft, passive=0.4):
    """What stands between `create` and its target."""
    region = "<NONE> " if draft.has("passive") and draft.chance(passive) else ""
    return region + ("{separate HEIR} " if draft.has("heirs") and draft.chance(0.5) else "")


def _attached(draft, scope):
    return draft.weighted(
        (4, Reference(draft.pick("ab"))),
        (3 * bool(scope.targets), draft.pick(scope.targets or [None])),
        (0.5 + 2 * draft.has("callbacks"), Reference("Current")),
    )


def creation_procedure(draft, scope, actuals):
    """The call of a new creation procedure, which links the object to its arguments and then gets to work."""
    name, formals = draft.fresh("make"), _names_for(draft, actuals)
    draft.creators.append(name)
    linking = f"make; a := {formals[0]}; b := {formals[-1]}"
    routine(draft, scope, name, formals, body=lambda inner: [linking, *block(draft, inner)])
    return f"{name} ({', '.join(map(str, actuals))})"


def _semaphore(draft, scope):
    """A flag as a lock, which is not always given back."""
    draft.reserves -= 2 * scope.times
    one_line(draft, "acquire", "x", "not x.flag", "x.set_flag (True)")
    lock, name = draft.pick("ab"), draft.fresh("x")
    release = f"separate {lock} as {name} do {name}.set_flag (False) end"
    inside = block(draft, scope, 1)
    return [f"acquire ({lock})", *inside, release if draft.chance(0.85) else f"if k = 0 then {release} end"]


def _visit_nodes(draft, scope):
    draft.reserves -= 2
    target, counter, name = draft.pick(scope.targets), draft.fresh("i"), Reference(draft.fresh("x"))
    scope.locals[counter] = "INTEGER"
    draft.goes(3)
    until = f"{counter} >= {target}.nodes.count or {counter} >= 3"
    visit = action(draft, replace(scope, held=(name,), times=3))
    return [
        f"from {counter} := 0 until {until} loop {counter} := {counter} + 1",
        f"\tseparate {target}.nodes.i_th ({counter}) as {name} do {visit} end",
        "end",
    ]


def signals(draft):
    """Tries to make true what other tasks wait for, so that whether they stall depends on the schedule."""
    lines = []
    while draft.awaited:
        remedy = draft.awaited.pop()
        if len(lines) < 2 and draft.chance(0.85):
            x, y = draft.fresh("x"), draft.fresh("x")
            calls = [f"{name}.{remedy.format(name)}" for name in (x, y)]
            both = f"separate a as {x}, b as {y} do {'; '.join(calls)} end"
            in_turn = f"separate a as {x} do {calls[0]} end; separate b as {y} do {calls[1]} end"
            lines.append(draft.pick((both, in_turn)))
    return lines


def observation(draft):
    """Makes the verdict depend on whether some schedule gives a certain value."""
    name, resource = Reference(draft.fresh("x")), draft.pick("ab")
    seen, value = reading(draft, name), draft.pick((-1, 1, 2, 2, 3, 3, 4))
    on_the_edge = (draft.has("overflow") or draft.has("reals")) and draft.chance(0.7)
    if draft.chance(0.35) and not on_the_edge:
        return [f"separate {resource} as {name} do k := 1 // ({seen} - {max(value, 0)}) end"]
    observer = draft.fresh("observe")
    one_line(draft, observer, name, on_edge(draft, name) if on_the_edge else f"{seen} /= {value}")
    return [f"{observer} ({resource})"]


def endless(draft):
    """A loop that need not end, but has few states: it adds to nothing, and waits for what it logs."""
    draft.goes()
    one, other = draft.pick(("ab", "ba"))
    x, y = draft.fresh("x"), draft.fresh("x")
    change = draft.pick(("", f"{x}.toggle; ", f"{x}.put (1); ", f"{x}.set_flag (False); "))
    body = draft.weighted(
        (1, "m := 1 - m"),
        (4, f"separate {one} as {x} do {change}k := {x}.n end"),
        (2, f"separate {one} as {x} do {change}k := {x}.n; separate {other} as {y} do k := {y}.n end end"),
    )
    return [f"from k := 0 until {draft.pick(('False', 'k > 0'))} loop {body} end"]
