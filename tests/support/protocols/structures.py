"""Protocols with queues, references and rings, and some with no design at all."""

from support.protocols.counters import shares
from support.protocols.draft import ENDLESS, Step, add, insist


def _queue(draft, store, item):
    """The names of a new queue's `put`, `first`, `remove` and `count`."""
    cls, making, put, first, remove = draft.pick(
        (
            ("ARRAYED_QUEUE", "make (2)", "extend (v)", "item", "remove"),
            ("LINKED_QUEUE", "make", "extend (v)", "item", "remove"),
            ("ARRAYED_LIST", "make (2)", "extend (v)", "first", "start; {}.remove"),
        )
    )
    queue = draft.member(store, "queue", f": {cls} [{item}]")
    store.making.append(f"create {queue}.{making}")
    return (
        draft.member(store, "put", f" (v: {item}) do {queue}.{put} end"),
        draft.member(store, "first", f": {item} do Result := {queue}.{first} end"),
        draft.member(store, "remove", f" do {queue}.{remove.format(queue)} end"),
        draft.member(store, "count", f": INTEGER do Result := {queue}.count end"),
    )


def items(draft):
    """A bounded queue. The items are only printed, or the taker minds their values or their order."""
    put, first, remove, count = _queue(draft, draft.store(), "INTEGER")
    (makers, made), (takers, taken) = shares(draft)
    size, item, got, last = draft.pick((1, 2, 2)), *map(draft.attribute, ("item", "got", "last"))
    following = f"{item} := {item} \\\\ 2 + 1" if made == ENDLESS else add(item)
    making = [Step([f"{put} ({item})"], f"{count} < {size}"), following]
    draft.role(makers, making, made, values={item: draft.pick(("1", "{i}"))}, spread=1.2)
    use = draft.pick(
        (
            [f"print ({got})"],
            [f"print ({got})"],
            [insist(f"{got} >= {last}"), f"{last} := {got}"],
            [insist(f"{got} /= {last}"), f"{last} := {got}"],
            [insist(f"{got} <= {draft.pick((2, 3, 4))}")],
        )
    )
    take = Step(
        [f"{got} := {first}", remove], draft.mutant(f"{count} > 0", f"{count} >= 0", f"{count} = {size}")
    )
    take.idle = draft.has("idle")
    draft.role(takers, [take, *use], ENDLESS if take.idle else taken, spread=1.4)
    draft.at_end.append(f"{count} = 0")


def jobs(draft):
    """Workers take jobs until they get a zero, of which there is one for each."""
    store, workers, job = draft.store(), 2, draft.attribute("job")
    put, first, remove, count = _queue(draft, store, "INTEGER")
    done = draft.counter(draft.store(), "done")
    work, stops = draft.pick(([1], [2], [1, 2])), [0] * draft.mutant(workers, workers - 1)
    order = draft.mutant(work + stops, stops + work)
    draft.role(1, [Step([f"{put} ({each})"], f"{count} < 2") for each in order])
    steps = [Step([f"{job} := {first}", remove], f"{count} > 0", idle=draft.has("idle"))]
    steps.append(Step([f"{done} := {done} + {job}"], when=f"{job} > 0"))
    draft.role(workers, steps, ENDLESS, values={job: "1"}, until=Step([], f"{job} = 0"), spread=0.8)
    draft.at_end.append(f"{done} = {sum(work)}")


def line(draft):
    """A lock at which the tasks themselves queue up."""
    store = draft.store()
    put, first, remove, count = _queue(draft, store, "separate PARTY")
    inside = draft.counter(store, "inside")
    turn = draft.mutant(f"{first} = Current", f"{first} /= Current", f"{count} = 1", f"{count} > 0")
    steps = [Step([f"{put} (Current)"]), Step([add(inside), insist(f"{inside} = 1")], turn)]
    steps.append(Step([add(inside, -1), *draft.mutant([remove], [])]))
    draft.role(draft.tasks(3), steps, draft.rounds() if not draft.is_mutated else 1, spread=1.1)
    draft.at_end.append(f"{count} = 0")


def dispatcher(draft):
    """Tasks queue up and end. Another takes each from the queue, and gives it a call."""
    store, tasks = draft.store(), draft.tasks(3)
    put, first, remove, count = _queue(draft, store, "separate PARTY")
    number, place = draft.attribute("number"), draft.attribute("place")
    client = draft.feature("client", ": detachable separate PARTY")
    minds = draft.pick(
        ("v > 0", f"v <= {tasks}", f"v /= {tasks} or {number} /= 1", f"v /= 1 or {number} /= 2")
    )
    serve = draft.feature("serve", f" (v: INTEGER) do {insist(minds)} end")
    draft.role(tasks, [Step([f"{put} (Current)"])], values={number: "{i}"}, spread=1.2)
    call = f"if attached {client} as one then separate one as it do it.{serve} ({place}) end end"
    steps = [Step([f"{client} := {first}", remove], f"{count} > 0", idle=draft.has("idle")), add(place), call]
    draft.role(1, steps, tasks + 1 if draft.has("idle") else draft.mutant(tasks, tasks + 1), spread=0.6)


def election(draft):
    """The first task to come leaves a reference to itself, and only it opens the way for all."""
    store, leads = draft.store(), draft.attribute("leads")
    leader = draft.member(store, "leader", ": detachable separate PARTY")
    vote = draft.member(store, "vote", f" (v: separate PARTY) do {leader} := v end")
    opened = draft.counter(draft.store(), "opened")
    stand = draft.mutant([f"if {leader} = Void then", f"{vote} (Current)", "end"], [f"{vote} (Current)"])
    steps = [Step(stand), Step([f"{leads} := ({leader} = Current).to_integer"])]
    steps += [Step([add(opened)], when=f"{leads} = 1"), Step([], f"{opened} = 1")]
    draft.role(draft.tasks(3), steps, spread=0.8)
    draft.at_end.append(f"{opened} = 1")


def ring(draft):
    """Each task uses two neighbouring stores, so the tasks are alike only if the stores are turned too."""
    while len(draft.stores) < draft.tasks(3):
        draft.new_store()
    draft.give_stores_one_class()
    left, right = (draft.counter(store, "uses") for store in draft.stores[:2])
    use = Step([f"{left} := 1 - {left}", f"{right} := {left}"])
    draft.role(len(draft.stores), [use], draft.rounds(), ring=True, spread=1.3)


def medley(draft):
    """Random steps on small fields, so that the verdict hangs on exactly which states are reached."""
    fields = [
        draft.counter(draft.store(), "cell", draft.pick((0, 0, 1))) for _ in range(draft.pick((1, 2, 2)))
    ]
    mine = draft.attribute("mine")

    def step():
        target, other, value = draft.pick(fields), draft.pick([*fields, mine]), draft.pick((0, 1, 2))
        change = draft.pick(
            (
                f"{target} := ({target} + 1) \\\\ {draft.pick((2, 3))}",
                f"{target} := ({target} + {other}) \\\\ 3",
                f"{target} := {value}",
                f"{target} := {mine}",
                f"{mine} := {target}",
            )
        )
        asked = f"{draft.pick(fields)} {draft.pick(('/=', '/=', '<=', '>=', '='))} {draft.pick((1, 2, mine))}"
        return Step([change], asked if draft.chance(0.3) else "")

    for count in draft.pick(([draft.tasks()], [draft.tasks()], draft.two_roles())):
        values = {mine: draft.pick(("0", "1", "{i} \\\\ 2", "{i} // 2"))}
        draft.role(
            count, [step() for _ in range(draft.pick((1, 2, 2)))], draft.rounds(), values=values, spread=1.5
        )


STRUCTURES = {items: 8, jobs: 2, line: 3, dispatcher: 3, election: 2, ring: 3, medley: 10}
"""Each protocol, and its weight."""
