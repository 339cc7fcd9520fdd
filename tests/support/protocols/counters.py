"""Protocols whose shared data are a few counters. Each is right, unless `mutant` gives it a mistake."""

from support.protocols.draft import ENDLESS, Step, add, insist


def semaphore(draft):
    store, size = draft.store(), draft.pick((1, 1, 2))
    permits = draft.counter(store, "permits", draft.mutant(size, size + 1))
    inside = draft.counter(store, "inside")
    take = Step(
        [add(permits, -1), add(inside), insist(f"{inside} <= {size}")],
        draft.mutant(f"{permits} > 0", f"{permits} >= 0", f"{permits} > 1", f"{permits} = 1"),
    )
    back = draft.mutant([add(permits)], [add(permits, 2)], [f"{permits} := 1"], [], [f"{permits} := {size}"])
    draft.role(draft.tasks(), [take, Step([add(inside, -1), *back])], draft.rounds())
    draft.at_end.append(f"{permits} = {size}")


def shares(draft):
    """How many tasks make and take items, and how many each, so that the totals match."""
    makers, takers = draft.two_roles()
    if draft.has("endless"):
        return (makers, draft.mutant(ENDLESS, 2)), (takers, ENDLESS)
    total = max(makers, takers) * draft.pick((1, 1, 2) if makers + takers > 2 else (2, 3, 4, 6))
    made, taken = total // makers, total // takers
    return (makers, draft.mutant(made, made + 1)), (takers, draft.mutant(taken, taken + 1))


def buffer(draft):
    (makers, made), (takers, taken) = shares(draft)
    batch = draft.pick((1, 1, 1, 2))
    size = draft.pick((1, 2)) * batch
    items = draft.counter(draft.store(), "items", values=range(size + 1))
    room = draft.mutant(f"{items} + {batch} <= {size}", f"{items} <= {size}", f"{items} + {batch} < {size}")
    some = draft.mutant(f"{items} >= {batch}", f"{items} > {batch}", f"{items} = {size}", f"{items} >= 0")
    draft.role(makers, [Step([add(items, batch), insist(f"{items} <= {size}")], room)], made)
    take = Step([add(items, -batch), insist(f"{items} >= 0")], some, idle=draft.has("idle"))
    draft.role(takers, [take], ENDLESS if take.idle else taken)
    draft.at_end.append(f"{items} = 0")


def pipeline(draft):
    first = draft.store()
    source, sink = draft.counter(first, "raw"), draft.counter(draft.store(first), "cooked")
    size, movers = draft.pick((1, 2)), draft.tasks(3) - 1
    total = ENDLESS if draft.has("endless") else 2
    take, give = Step([add(source, -1)], f"{source} > 0"), Step([add(sink)], f"{sink} < {size}")
    at_once = Step(take.body + give.body, f"{take.guard} and {give.guard}")
    each = total if total == ENDLESS else total // movers
    draft.role(1, [Step([add(source)], draft.mutant(f"{source} < {size}", f"{source} < {size - 1}"))], total)
    draft.role(movers, draft.pick(([take, give], [at_once])), draft.mutant(each, 1, 3))
    last = Step([add(sink, -1)], draft.mutant(f"{sink} > 0", f"{sink} > 1"), idle=draft.has("idle"))
    draft.role(1, [last], ENDLESS if last.idle else total)
    draft.at_end.append(f"{source} = 0")


def readers_and_writers(draft):
    store = draft.store()
    readers, writers = draft.counter(store, "readers"), draft.counter(store, "writers", values=(0, 1))
    may_read = draft.mutant(f"{writers} = 0", f"{writers} <= {readers}", f"{writers} <= 1")
    may_write = draft.mutant(
        f"{readers} + {writers} = 0", f"{readers} = 0", f"{readers} <= 1 and {writers} = 0"
    )
    stop_reading = draft.mutant(add(readers, -1), f"{readers} := 0")
    counts = draft.two_roles()
    reading = [Step([add(readers)], may_read), Step([insist(f"{writers} = 0"), stop_reading])]
    alone = insist(f"{readers} = 0 and {writers} = 1")
    draft.role(counts[0], reading, draft.rounds())
    draft.role(counts[1], [Step([add(writers)], may_write), Step([alone, add(writers, -1)])], draft.rounds())
    draft.at_end.append(f"{readers} = 0")


def barrier(draft):
    """Each task remembers the generation in which it came."""
    store, tasks, seen = draft.store(), draft.tasks(), draft.attribute("seen")
    arrived, generation = draft.counter(store, "arrived"), draft.counter(store, "generation", values=(0, 1))
    turn = f"{generation} := 1 - {generation}" if draft.has("endless") else add(generation)
    full = draft.mutant(tasks, tasks - 1, tasks + 1)
    arrive = [f"{seen} := {generation}", add(arrived), f"if {arrived} = {full} then"]
    arrive += [f"{arrived} := {draft.mutant(0, 1)}", turn, "end"]
    passing = Step([], draft.mutant(f"{generation} /= {seen}", f"{arrived} = 0"))
    draft.role(tasks, [Step(arrive), passing], draft.rounds())
    draft.at_end.append(f"{arrived} = 0")


def turnstile(draft):
    """A barrier in two phases, at which nobody remembers anything."""
    store, tasks = draft.store(), draft.tasks()
    group = tasks if tasks < 4 else draft.pick((2, 4))
    inside, is_open = draft.counter(store, "inside"), draft.counter(store, "open", values=(0, 1))
    enter = [add(inside), f"if {inside} = {group} then", f"{is_open} := 1", "end"]
    leave = [add(inside, -1), f"if {inside} = {draft.mutant(0, 1)} then", f"{is_open} := 0", "end"]
    steps = [
        Step(enter, draft.mutant(f"{is_open} = 0", f"{inside} < {group}")),
        Step(leave, f"{is_open} = 1"),
    ]
    draft.role(tasks, steps, draft.rounds())
    draft.at_end.append(f"{inside} = 0")


def transfers(draft):
    """Money goes to and fro between two stores, and the sum stays."""
    first, total = draft.store(), draft.pick((1, 2))
    here, there = draft.counter(first, "here", total), draft.counter(draft.store(first), "there")

    def move(source, sink):
        guard = draft.mutant(f"{source} > 0", f"{source} > 1", f"{sink} = 0")
        out, into = [add(source, -1), insist(f"{source} >= 0")], [add(sink)]
        return draft.mutant([Step(out + into, guard)], [Step(out, guard), Step(into)])

    if draft.chance(0.5):
        draft.role(draft.tasks(3), move(here, there) + move(there, here), draft.rounds())
    else:
        (senders, sent), (returners, returned) = shares(draft)
        draft.role(senders, move(here, there), sent)
        draft.role(returners, move(there, here), returned)
    if draft.chance(0.5):
        draft.role(1, [Step([insist(f"{here} + {there} = {total}")])])
    draft.at_end.append(f"{here} = {total}")


def latch(draft):
    """Tasks wait for a signal to start, and another waits until they have all counted down."""
    store, tasks, rounds = draft.store(), draft.tasks(3), draft.pick((1, 1, 2))
    total = tasks * rounds
    left = draft.counter(store, "left", draft.mutant(total, total - 1, total + 1))
    go = draft.counter(draft.store(), "go", values=(0, 1))
    signal = draft.mutant([f"{go} := 1"], [])
    draft.role(tasks, [Step([add(left, -1)])], rounds, before=[Step([], f"{go} = 1")] * draft.chance(0.6))
    draft.role(
        1, [Step(signal), Step([f"{go} := 0"], draft.mutant(f"{left} = 0", f"{left} = 1", f"{left} <= 1"))]
    )
    draft.at_end.append(f"{left} = 0")


def one_lane(draft):
    """Tasks share the lane only with those that go the same way."""
    store, way, size = draft.store(), draft.attribute("way"), draft.pick((1, 2, 2))
    load, direction = draft.counter(store, "load"), draft.counter(store, "direction")
    same = draft.mutant(
        f"{direction} = {way} and {load} < {size}", f"{load} < {size}", f"{direction} = {way}"
    )
    enter = Step([add(load), f"{direction} := {way}"], f"{direction} = 0 or ({same})")
    leave = [insist(f"{direction} = {way} and {load} <= {size}"), add(load, -1)]
    leave += [f"if {load} {draft.mutant('= 0', '<= 1', '= 1')} then", f"{direction} := 0", "end"]
    steps = [enter, Step(leave), *[f"{way} := 3 - {way}"] * draft.chance(0.5)]
    draft.role(draft.tasks(), steps, draft.rounds(), values={way: "1 + {i} \\\\ 2"})
    draft.at_end.append(f"{direction} = 0")


def tickets(draft):
    store, tasks, mine = draft.store(), draft.tasks(3), draft.attribute("ticket")
    issued, served = draft.counter(store, "issued"), draft.counter(store, "served")
    wrap = f" \\\\ {draft.mutant(tasks, tasks - 1)}" if draft.has("endless") or draft.chance(0.3) else ""
    look, count = f"{mine} := {issued}", f"{issued} := ({issued} + 1){wrap}"
    draw = draft.mutant([Step([look, count])], [Step([look]), Step([count])])
    serve = Step([f"{served} := ({served} + {draft.mutant(1, 2)}){wrap}"], f"{served} = {mine}")
    draft.role(tasks, [*draw, serve], draft.rounds(), spread=1.4)
    draft.at_end.append(f"{issued} = {served}")


def turns(draft):
    """The tasks differ only in their numbers, and those decide."""
    tasks, number = draft.tasks(), draft.attribute("number")
    turn = draft.counter(draft.store(), "turn")
    step = Step(
        [f"{turn} := ({turn} + 1) \\\\ {draft.mutant(tasks, tasks + 1, tasks - 1)}"], f"{turn} = {number}"
    )
    value = draft.mutant("{i} - 1", "{i}", "({i} - 1) \\\\ 2")
    draft.role(tasks, [step], draft.rounds(), values={number: value})
    draft.at_end.append(f"{turn} = 0")


def two_resources(draft):
    """Each task takes a unit of two pools, one after the other."""
    pools = [draft.counter(draft.store(), "units", draft.pick((1, 1, 2))) for _ in range(2)]

    def use(order):
        return [
            *(Step([add(pool, -1)], f"{pool} > 0") for pool in order),
            Step([add(pool) for pool in order]),
        ]

    draft.role(draft.tasks(3) - 1, use(pools), draft.rounds())
    draft.role(1, use(draft.mutant(pools, pools[::-1])), draft.rounds())
    draft.at_end.append(f"{pools[0]} > 0")


COUNTERS = {
    semaphore: 3,
    buffer: 4,
    pipeline: 1.5,
    readers_and_writers: 2,
    barrier: 1.5,
    turnstile: 2,
    transfers: 2,
    latch: 2,
    one_lane: 1.5,
    tickets: 1,
    turns: 1,
    two_resources: 1,
}
"""Each protocol, and its weight."""
