"""Writes a step as Eiffel: a wait condition or a polling loop, joint or nested, here or in the store."""

import re

from support.generator.draft import indent
from support.protocols.draft import Step, add, either, words


def written(draft, parts):
    """The lines for steps and lines. The routines that they call are added to the draft."""
    return [_instruction(draft, part) if isinstance(part, Step) else part for part in parts]


def asked(draft, condition):
    """An expression for a condition, which reserves the stores that it reads."""
    stores = draft.stores_in(condition)
    if not stores:
        return condition
    return _call(draft, "holds", stores, [f"Result := {_targeted(condition, stores)}"], result=": BOOLEAN")


def _instruction(draft, step):
    stores = draft.stores_in(step.guard, *step.body)
    guard, body = _guard(draft, step.guard), _body(draft, step.body)
    if step.guard:
        text = _waiting(draft, step, stores, guard, body)
    elif stores:
        text = _reserving(draft, stores, body)
    else:
        text = "; ".join(body)
    if stores and draft.has("nesting") and draft.chance(0.2):
        text = (
            f"separate {draft.another_store(stores[0]).name} as outer do {_touch(draft, 'outer')}{text} end"
        )
    return f"if {step.when} then {text} end" if step.when else text


def _touch(draft, name):
    """Under `qoq` only a query makes a task wait for a region that it has reserved."""
    return f"{name}.is_there.do_nothing; " if draft.chance(0.6) else ""


def _reserving(draft, stores, body):
    if len(stores) > 1 and draft.has("nesting") and draft.chance(0.7):
        outer, *inner = draft.random.sample(stores, len(stores)) if draft.chance(0.4) else stores
        return _call(draft, "hold", [outer], _block(inner, [_touch(draft, _held(outer)), *body]))
    return (
        " ".join(map(str.strip, _block(stores, _ended(body))))
        if draft.chance(0.3)
        else _call(draft, "step", stores, body)
    )


def _ended(lines):
    return [line if re.search(r"\b(then|else)$", line) else f"{line};" for line in lines]


def _block(stores, body):
    taken = ", ".join(f"{store.name} as {_held(store)}" for store in stores)
    return [f"separate {taken} do", *indent(body), "end"]


def _waiting(draft, step, stores, guard, body):
    if step.idle:
        call = _call(draft, "await", stores, body, guard)
        draft.idle.append(f"PARTY.{call.split()[0]}")
        return call
    if draft.has("polling") and draft.chance(0.6):
        return _polling(draft, stores, guard, body)
    if draft.has("third regions") and draft.chance(0.5):
        # What wakes the task is not what it waits for.
        gate = draft.another_store(stores[0])
        condition = f"{_held(gate)}.is_there and then {asked(draft, step.guard)}"
        others = [store for store in stores if store is not gate]
        return _call(draft, "await", [gate], _block(others, body) if others and body else body, condition)
    if draft.has("effects") and draft.chance(0.6):
        guard = f"{_effect(draft, stores[0], body)} and then ({guard})"
    if body and draft.mutant(False, False, True):
        return f"{_call(draft, 'await', draft.stores_in(step.guard), [], _guard(draft, step.guard))}; " + (
            _call(draft, "step", stores, body)
        )
    return _call(draft, "await", stores, body, guard)


def _polling(draft, stores, guard, body):
    draft.loops = True
    trying = [f"if {guard} then", *indent([*body, "Result := True"]), "end"]
    attempt = _call(draft, "try", stores, trying, result=": BOOLEAN")
    tries = draft.attribute("tries")
    first, until, between = draft.weighted(
        (3, ("", "", "")),
        (3, ("", "", either(f"{add(tries)}; print ({tries})"))),
        (1, ("", "", either(f"{add(tries)}; {{EXECUTION_ENVIRONMENT}}.sleep (1000)"))),
        (1, (f"{tries} := 0", f"{tries} = 2 or else ", add(tries))),
    )
    return f"from {first} until {until}{attempt} loop {between} end"


def _effect(draft, store, body):
    """A query that is true, and leaves a trace of each attempt. The body may come to mind that."""
    on_store = draft.chance(0.6)
    tries = draft.counter(store, "tries", values=()) if on_store else draft.attribute("tries")
    change, decides = draft.weighted(
        (2, (either(add(tries)), False)),
        (1, (f"print ({tries})", False)),
        (1, (f"{tries} := 1", False)),
        (1, (f"{tries} := 1 - {tries}", True)),
        (3, (f"{tries} := ({tries} + 1).min (3)", True)),
    )
    if decides and draft.chance(0.6):
        body.append(_targeted(f"check {tries} /= {draft.pick((0, 2, 3, 3))} then end", [store]))
    text = f": BOOLEAN do {change}; Result := True end"
    return (
        f"{_held(store)}.{draft.member(store, 'noted', text)}" if on_store else draft.feature("noted", text)
    )


def _call(draft, stem, stores, body, guard="", result=""):
    formals = "; ".join(f"{_held(store)}: separate @{store.name}" for store in stores)
    parts = [*(["require", f"\t{guard}"] if guard else []), "do", *indent(_ended(body)), "end"]
    name = draft.feature(stem, "\n".join([f" ({formals}){result}", *indent(parts)]))
    return f"{name} ({', '.join(store.name for store in stores)})"


def _held(store):
    return f"the_{store.name}"


def _guard(draft, guard):
    if store := _sole_store(draft, [guard]):
        return _delegated(draft, store, "admits", ": BOOLEAN", [f"Result := {guard}"])
    return _targeted(guard, draft.stores)


def _body(draft, lines):
    if store := _sole_store(draft, lines):
        return [_delegated(draft, store, "apply", "", lines)]
    return [_targeted(_with_setter(draft, line), draft.stores) for line in lines]


def _sole_store(draft, lines):
    """The store that is to have these lines as a routine of its own, if there is one."""
    stores, mentioned = draft.stores_in(*lines), words(*lines)
    needs_task = not mentioned.isdisjoint({"Current", *draft.features} - draft.own)
    writes_task = any(line.partition(" := ")[0] in draft.own for line in lines)
    return stores[0] if len(stores) == 1 and not (needs_task or writes_task) and draft.chance(0.6) else None


def _delegated(draft, store, stem, result, lines):
    arguments = ", ".join(sorted(words(*lines) & draft.own))
    formals, actuals = (f" ({arguments}: INTEGER)", f" ({arguments})") if arguments else ("", "")
    text = "\n".join([formals + result, *indent(["do", *indent(_ended(lines)), "end"])])
    return f"{_held(store)}.{draft.member(store, stem, text)}{actuals}"


def _with_setter(draft, line):
    name, _, value = line.partition(" := ")
    store = next((store for store in draft.stores if name in store.features), None)
    if not (store and value):
        return line
    store.features[f"set_{name}"] = f"set_{name} (v: INTEGER) do {name} := v end"
    return f"set_{name} ({value})"


def _targeted(text, stores):
    targets = {name: f"{_held(store)}.{name}" for store in stores for name in store.features}
    return re.sub(r"(?<![.\w])\w+", lambda word: targets.get(word[0], word[0]), text)
