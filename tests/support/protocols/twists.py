"""What is added to a protocol to tempt a reduction: each twist looks harmless, and sometimes is not."""

from support.protocols.draft import ENDLESS, Step, add, either, insist


def _some_role(draft):
    """One with several tasks, if there is any."""
    return draft.pick([role for role in draft.roles if role.count > 1] or draft.roles)


def _some_step(draft, role):
    return draft.pick([step for step in role.steps if isinstance(step, Step)])


def _insert(draft, role, *parts):
    """Puts the parts among the steps of a round, in their order."""
    places = sorted(draft.random.randint(0, len(role.steps)) for _ in parts)
    for place, part in reversed(list(zip(places, parts, strict=True))):
        role.steps.insert(place, part)


def _end_of(role):
    return role.steps if role.rounds == ENDLESS else role.after


def _some_state(draft):
    """A condition on the stores that may or may not ever hold."""
    if not draft.counters:
        draft.counter(draft.store(), "unused")
    names = draft.random.sample(list(draft.counters), min(len(draft.counters), draft.pick((1, 2))))
    return " and ".join(f"{name} = {draft.pick(draft.counters[name])}" for name in names)


def _trap(draft, condition):
    """A step that fails or hangs if the condition holds. Nothing reads the values that it computes."""
    spare, number = draft.attribute("spare"), f"({condition}).to_integer"
    if draft.chance(0.25):
        never = draft.counter(draft.pick(draft.stores_in(condition) or draft.stores), "never", values=())
        return Step([], f"{never} = 1 or not ({condition})")
    ways = (
        (4, insist(f"not ({condition})")),
        (2, f"{spare} := 6 // (1 - {number})"),
        (1, f"inspect {number} when 0 then end"),
        (1, f"print (6 \\\\ (1 - {number}))"),
        (0.5, f"if {condition} then (create {{DEVELOPER_EXCEPTION}}).raise end"),
    )
    return Step([draft.weighted(*ways)])


def observer(draft):
    """Somebody minds one state of the stores."""
    trap = _trap(draft, _some_state(draft))
    place = draft.pick(("task", "root", "within", "within"))
    if place == "task":
        draft.role(1, [trap])
    elif place == "root":
        draft.root_after.append(trap)
    elif trap.guard:
        _insert(draft, _some_role(draft), trap)
    else:
        _some_step(draft, _some_role(draft)).body += trap.body


def odd_one(draft):
    """One task of a role has another value, which decides late, and only if that task comes at one place."""
    role, luck, echo = _some_role(draft), draft.attribute("luck"), draft.attribute("echo")
    role.values[luck] = f"({{i}} = {draft.random.randint(1, role.count + draft.chance(0.2))}).to_integer"
    store = draft.store()
    way = draft.pick(("place", "place", "handed on", "handed on", "skips", "state"))
    copy = draft.pick(
        (f"{echo} := {luck}", f"if {luck} > 0 then {echo} := 1 end", f"{echo} := {luck} * {luck}")
    )
    _insert(draft, role, copy)
    if way == "skips":
        step = _some_step(draft, role)
        step.when = step.when or f"{echo} = 0"
    elif way == "state":
        _end_of(role).append(_trap(draft, f"{echo} = 1 and {_some_state(draft)}"))
    elif way == "place":
        passed = draft.counter(store, "passed")
        _some_step(draft, role).body.append(f"{passed} := ({passed} + 1).min (3)")
        _end_of(role).append(_trap(draft, f"{echo} = 1 and {passed} = {draft.pick((0, 1, 1, 2))}"))
    else:
        latest = draft.counter(store, "latest", values=(0, 1))
        _some_step(draft, role).body.append(f"{latest} := {luck}")
        _end_of(draft.pick(draft.roles)).append(_trap(draft, f"{latest} = 1 and {_some_state(draft)}"))
    role.spread *= 1.15


def chatter(draft):
    """Numbers and counts that are only printed."""
    role, number = _some_role(draft), draft.attribute("id")
    role.values[number] = "{i}"
    _insert(draft, role, draft.pick((f"print ({number})", f'print ("task " + {number}.out + "%N")')))
    if draft.chance(0.5):
        laps = draft.attribute("laps")
        _insert(draft, role, either(f"{add(laps)}; print ({laps})"))
    if draft.chance(0.5):
        step = _some_step(draft, role)
        store = draft.pick(draft.stores_in(step.guard, *step.body) or draft.stores)
        total = draft.counter(store, "visits", values=())
        noting = either(f"{total} := {total} + v; print ({total})")
        step.body.append(f"{draft.member(store, 'note', f' (v: INTEGER) do {noting} end')} ({number})")


def helper(draft):
    """A region that only one task knows, unless it leaks. Its owner puts a value in, and expects it back."""
    role, mine = draft.pick(draft.roles), draft.feature("helper", ": separate HELPER")
    passive = "<NONE> " * draft.chance(0.2)
    put = f"separate {mine} as it do it.put (1) end"
    expect = f"separate {mine} as it do {insist('it.value = 1')} end"
    if draft.chance(0.3):
        expect = f"{draft.feature('expect', ' (it: separate HELPER) require it.value = 1 do end')} ({mine})"
    spoil = "separate {} as it do it.put (" + draft.pick("122") + ") end"
    way = draft.pick(("private", "private", "lent", "lent", "lent late", "root's", "forwards", "forwards"))
    if way == "root's":
        role.values[mine] = mine
        draft.root_before.append(f"create {passive}{mine}")
        draft.root_after += [spoil.format(mine)] * draft.chance(0.6)
    else:
        role.before.append(f"create {passive}{mine}")
    if way == "forwards":
        # The helper is private, but the call that it is given goes to a store.
        store = draft.store()
        marks = draft.counter(store, "marks", values=(0, 1))
        store.features["mark"] = f"mark do {marks} := 1 - {marks} end"
        role.before.append(f"separate {mine} as it, {store.name} as there do it.meet (there) end")
        put = f"separate {mine} as it do it.put (1); it.forward end"
        _end_of(draft.pick(draft.roles)).append(_trap(draft, f"{marks} = 1 and {_some_state(draft)}"))
    _insert(draft, role, put, expect)
    if way.startswith("lent"):
        store, borrowed = draft.store(), draft.feature("borrowed", ": detachable separate HELPER")
        lent = draft.member(store, "lent", ": detachable separate HELPER")
        lend = draft.member(store, "lend", f" (v: separate HELPER) do {lent} := v end")
        (role.before if way == "lent" else _end_of(role)).append(Step([f"{lend} ({mine})"]))
        use = f"if attached {borrowed} as one then {spoil.format('one')} end"
        draft.role(1, [Step([f"{borrowed} := {lent}"]), use])


def _draw(draft, role, choice):
    """A line that reads an input, how many classes of values it has, and conditions that tell them apart."""
    any_integer = "{SCOOPCHECK}.any_integer"
    kind = draft.pick(("boolean", "small", "remainder", "remainder", "compared", "compared", "signed"))
    if kind == "boolean":
        return f"{choice} := {{SCOOPCHECK}}.any_boolean.to_integer", 2, ["= 0", "= 1"]
    if kind == "small":
        return f"{choice} := {any_integer} (0, 2)", 3, ["= 0", "= 2", "> 0", "> 2"]
    if kind == "signed":
        wide = either(f"{any_integer} (-70000, 70000) \\\\ 2", f"{any_integer} (-1, 1)")
        return f"{choice} := {wide}", 3, ["= -1", "= 1", "< 0", "= 2"]
    if kind == "compared" and draft.chance(0.5):
        wide = f"io.read_integer; {choice} := io.last_integer"
    else:
        random = draft.feature("random", either(": RANDOM", ": INTEGER"))
        role.before.append(either(f"create {random}.make"))
        wide = f"{random}.forth; {choice} := {random}.item"
    if kind == "remainder":
        return either(f"{wide} \\\\ 3", f"{choice} := {any_integer} (0, 2)"), 3, ["= 0", "= 2", "> 0", "= 3"]
    conditions = ["> 700", "= 700", "< 700", "- 1 = 699", ">= 700"]
    return either(wide, f"{choice} := {any_integer} (699, 701)"), 3, conditions


def inputs(draft):
    role, choice = draft.pick(draft.roles), draft.attribute("choice")
    draw, classes, conditions = _draw(draft, role, choice)
    one, other = (f"{choice} {draft.pick(conditions)}" for _ in range(2))
    way = draft.pick(("nothing", "early or late", "early or late", "skips", "trap", "handed on"))
    step = _some_step(draft, role)
    if way == "nothing":
        _insert(draft, role, draft.pick((f"print ({choice})", f"if {one} then print (1) end")))
    elif way == "early or late" and not step.when:
        # Exactly one of the two is taken, which only shows if the value is the same at both.
        step.when = one
        late = Step(list(step.body), step.guard, f"not ({draft.mutant(one, other)})", step.idle)
        role.steps.insert(role.steps.index(step) + 1, late)
    elif way == "skips":
        step.when = step.when or one
    elif way == "handed on":
        given = draft.counter(draft.store(), "given", values=())
        step.body.append(f"{given} := {choice}")
        asked = f"{given} /= 0 and {given} {draft.pick(conditions)} and {_some_state(draft)}"
        _end_of(draft.pick(draft.roles)).append(_trap(draft, asked))
    else:
        role.steps.append(_trap(draft, f"{one} and {other} and {_some_state(draft)}"))
    if draft.chance(0.5):
        role.before.append(draw)
    else:
        role.steps.insert(0, draw)
    role.spread *= classes * 0.8


def heartbeat(draft):
    """A task that runs for ever: on its own, at a store, where it wakes others, or at a region of its own."""
    way = draft.pick(("alone", "reads", "reads", "writes", "private"))
    beat = draft.counter(draft.store(), "beat", values=(0, 1))
    if way == "alone":
        draft.role(1, [draft.pick(("", either('print ("tick%N")')))], ENDLESS, spread=2)
    elif way == "private":
        mine = draft.feature("helper", ": separate HELPER")
        draft.role(1, [f"separate {mine} as it do print (it.value) end"], ENDLESS, before=[f"create {mine}"])
    else:
        step = Step([f"print ({beat})" if way == "reads" else f"{beat} := 1 - {beat}"])
        draft.role(1, [step], ENDLESS, spread=0.7 if way == "reads" else 1.3)


def stoppable(draft):
    """The endless loops end when a flag is set, if it is, and if it stays so."""
    stopped = draft.counter(draft.store(), "stopped", values=(0, 1))
    for role in draft.roles:
        if role.rounds == ENDLESS and not role.until:
            role.until = Step([], f"{stopped} = 1")
    stop, resume = Step([f"{stopped} := 1"]), Step([f"{stopped} := 0"])
    perhaps = Step([f"if {_some_state(draft)} then", f"{stopped} := 1", "end"])
    draft.root_after += draft.weighted((5, [stop]), (1, [stop, resume]), (1, [perhaps]), (1, []))


def recovery(draft):
    """A call into a store fails in some state. The task tries once more, or goes on, or nobody is told."""
    role, store = _some_role(draft), draft.store()
    calls = draft.counter(store, "calls")
    body = f"{calls} := ({calls} + 1) \\\\ 3; {insist(f'{calls} /= {draft.pick((0, 1, 2))}')}"
    if draft.chance(0.5):
        call = f"print (it.{draft.member(store, 'risky', f': INTEGER do {body} end')})"
    else:
        call = f"it.{draft.member(store, 'risky', f' do {body} end')}"
        call += draft.weighted((3, f"; print (it.{calls})"), (1, ""))
    attempt = f"separate {store.name} as it do {call} end"
    rescue = "rescue failures := failures + 1; if failures = 1 then retry end"
    text = draft.pick((attempt, f"if failures = 0 then {attempt} end"))
    name = draft.feature("dare", f" local failures: INTEGER do {text} {rescue} end")
    _insert(draft, role, name)
    role.spread *= 1.6


def onces(draft):
    """Something that happens once for each task, each store or the program."""
    role, store = _some_role(draft), draft.store()
    firsts = draft.counter(store, "firsts")
    count = draft.member(store, "count_first", f" do {add(firsts)} end")
    key = draft.pick(("", ' ("OBJECT")', ' ("PROCESS")'))
    if draft.chance(0.5):
        _some_step(draft, role).body.append(draft.member(store, "prepare", f" once{key} {count} end"))
    else:
        _insert(
            draft,
            role,
            draft.feature("prepare", f" once{key} separate {store.name} as it do it.{count} end end"),
        )
        role.spread *= 1.3
    _end_of(role).append(_trap(draft, f"{firsts} = {draft.pick((0, 2, role.count + 1))}"))


TWISTS = {
    odd_one: 0.3,
    observer: 0.28,
    chatter: 0.3,
    helper: 0.2,
    inputs: 0.22,
    recovery: 0.1,
    onces: 0.08,
    stoppable: 0.12,
    heartbeat: 0.15,
}
"""Each twist, in the order in which they are added, and the share of the mixed programs that draw it."""
