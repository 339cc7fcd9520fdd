"""A whole program: the stores, a class for each role, and a root that sets the tasks going."""

import math
import re
from random import Random

from support.generator import Sample
from support.generator.draft import indent
from support.protocols import steps
from support.protocols.counters import COUNTERS
from support.protocols.draft import CROWDS, ENDLESS, Draft, Step, insist, versions, words
from support.protocols.structures import STRUCTURES
from support.protocols.twists import TWISTS, observer

PLAIN_SHARE = 0.36
"""The share of programs that are a protocol of counters, with wait conditions and nothing else."""

_FOR_ALL = {"mistake": 0.5, "endless": 0.3, "joining": 0.25, "observer": TWISTS[observer]}
_FOR_MIXED = {
    "polling": 0.25,
    "effects": 0.14,
    "third regions": 0.1,
    "nesting": 0.25,
    "passive": 0.18,
    "idle": 0.15,
    "root takes part": 0.12,
    **{twist.__name__: share for twist, share in TWISTS.items()},
}
_PROTOCOLS = COUNTERS | STRUCTURES
THEMES = frozenset(
    {"plain", *CROWDS, *_FOR_ALL, *_FOR_MIXED, *(protocol.__name__ for protocol in _PROTOCOLS)}
)

_BOUND = 4
_TRIES = 10
_SIZE = 280
_COSTS = {
    "polling": 1.3,
    "effects": 1.6,
    "third regions": 1.4,
    "nesting": 1.4,
    "joining": 1.8,
    "heartbeat": 1.5,
}
"""By how much a theme multiplies the states, beyond what the roles show."""

_HELPER = {
    "value": "value: INTEGER",
    "put": "put (v: INTEGER) do value := v end",
    "meet": "target: separate {cls}\nmeet (v: separate {cls}) do target := v end",
    "forward": "forward do separate target as it do it.mark end end",
}


def generate(seed):
    draft = _small_draft(Random(seed))
    classes = {f"WORKER_{number}": role for number, role in enumerate(draft.roles, 1)}
    workers = {name: _life(draft, role) for name, role in classes.items()}
    root = _root(draft, classes, workers)
    texts = {name: _worker(draft, name, classes[name], life) for name, life in workers.items()}
    texts = {"APPLICATION": root, **texts, "PARTY": _party(draft), **_stores(draft)}
    if "HELPER" in words(*texts.values()):
        texts["HELPER"] = _helper(draft)
    types = {store.name: store.cls for store in draft.stores}
    both = {
        f"{name.lower()}.e": versions(re.sub(r"@(\w+)", lambda store: types[store[1]], text))
        for name, text in texts.items()
    }
    files, twin = ({name: pair[index] for name, pair in both.items()} for index in (0, 1))
    return Sample(
        seed,
        files,
        draft.themes,
        _BOUND,
        may_exceed=draft.loops or any(role.rounds > _BOUND for role in draft.roles),
        root="APPLICATION.start",
        idle=tuple(draft.idle),
        twin=None if twin == files else twin,
    )


def _small_draft(random):
    """The themes are drawn once, so that those which make many states are no rarer for it. The roles are
    drawn until they are small enough, with fewer tasks if need be.
    """
    is_plain = random.random() < PLAIN_SHARE
    shares, protocols = (_FOR_ALL, COUNTERS) if is_plain else (_FOR_ALL | _FOR_MIXED, _PROTOCOLS)
    (protocol,) = random.choices(list(protocols), list(protocols.values()))
    themes = {theme for theme, share in shares.items() if random.random() < share}
    twists = [twist for twist in TWISTS if twist.__name__ in themes]
    while len(twists) > 2:
        themes.remove(twists.pop(random.randrange(len(twists))).__name__)
    themes |= {protocol.__name__, *["plain"] * is_plain, *["endless"] * ("stoppable" in themes)}
    size = _SIZE / math.prod(cost for theme, cost in _COSTS.items() if theme in themes)
    crowds = list(CROWDS)[: random.choice((1, 2, 2, 3))]
    tries = 0
    while True:
        crowd = crowds[max(0, len(crowds) - 1 - tries // _TRIES)]
        draft = Draft(random, frozenset({*themes, crowd}))
        for part in (protocol, *twists):
            part(draft)
        if len(draft.stores) == 1 and themes & {"third regions", "nesting"}:
            draft.new_store()
        allowed = size * (2.2 if crowd == "quartet" else 1) * 1.06 ** max(0, tries - _TRIES * len(crowds))
        if math.prod(role.size for role in draft.roles) * (1 + len(draft.root_after)) <= allowed:
            return draft
        tries += 1


def _life(draft, role):
    """The body of a role's routine."""
    before, body, after = (steps.written(draft, part) for part in (role.before, role.steps, role.after))
    body = [f"{line};" for line in body if line]
    if role.rounds == ENDLESS:
        until = steps.asked(draft, role.until.guard) if role.until else "False"
        body = [f"from until {until} loop", *indent(body), "end"]
    elif role.rounds != 1 or draft.chance(0.2):
        head, step = draft.pick(
            (
                (f"across 1 |..| {role.rounds} as round loop", []),
                (f"from k := 0 until k >= {role.rounds} loop", ["k := k + 1"]),
                (f"from k := {role.rounds} until k = 0 loop", ["k := k - 1"]),
            )
        )
        body = [head, *indent(body + step), "end"]
    return [*(f"{line};" for line in before), *body, *(f"{line};" for line in after)]


def _worker(draft, name, role, life):
    known = [store.name for store in draft.stores] + list(role.values)
    kinds = [f"separate {store.cls}" for store in draft.stores]
    kinds += [draft.features[each].partition(": ")[2] for each in role.values]
    formals = "; ".join(f"a_{each}: {kind}" for each, kind in zip(known, kinds, strict=True))
    make = f"make ({formals}) do {'; '.join(f'{each} := a_{each}' for each in known)} end"
    live = _routine("live", ["k: INTEGER"], [*life, *["is_done := True"] * draft.has("joining")])
    return _class(f"{name} inherit PARTY create make", [make, live])


def _root(draft, classes, lives):
    declared, starting, started = ["i, k: INTEGER"], [], []
    own = draft.pick(classes) if draft.has("root takes part") else None
    for name, role in classes.items():
        starting += _start(draft, name, role, role.count - (name == own), declared, started)
    lines = [*draft.root_before, *starting]
    if own:
        role = classes[own]
        lines += [f"{name} := {value.format(i=f'({role.count})')}" for name, value in role.values.items()]
    lines += [f"{line};" for line in steps.written(draft, draft.root_after)]
    lines += lives.get(own, [])
    if draft.has("joining"):
        lines += _joining(draft, started)
    making = [
        f"create {'<NONE> ' * (draft.has('passive') and draft.chance(0.7))}{store.name}.make"
        for store in draft.stores
    ]
    launches = [f"launch_{name.lower()} (w: separate {name}) do w.live end" for name in classes]
    return _class(
        "APPLICATION inherit PARTY create start", [_routine("start", declared, making + lines), *launches]
    )


def _start(draft, cls, role, tasks, declared, started):
    """Lines that make and launch the tasks of a role. `started` gets those that can be joined."""
    stem = cls.lower()

    def creation(name, number, shift=0):
        stores = [store.name for store in draft.stores]
        values = [value.format(i=number) for value in role.values.values()]
        return f"create {name}.make ({', '.join(stores[shift:] + stores[:shift] + values)})"

    if tasks > 1 and not role.ring and not draft.has("joining") and draft.chance(0.6):
        declared.append(f"{stem}: separate {cls}")
        launch = f"launch_{stem} ({stem})"
        if draft.chance(0.5):
            return [f"across 1 |..| {tasks} as n loop {creation(stem, 'n.item')}; {launch} end"]
        return [f"from i := 1 until i > {tasks} loop {creation(stem, 'i')}; {launch}; i := i + 1 end"]
    names = [f"{stem}_{number}" for number in range(1, tasks + 1)]
    declared += [f"{name}: separate {cls}" for name in names]
    if role.rounds != ENDLESS or role.until or draft.chance(0.1):
        started += names
    creations = [creation(name, f"({n})", n * role.ring) for n, name in enumerate(names, 1)]
    if tasks > 1 and draft.chance(0.5):
        taken = ", ".join(f"{name} as the_{name}" for name in names)
        return [*creations, f"separate {taken} do {'; '.join(f'the_{name}.live' for name in names)} end"]
    return [f"{made}; launch_{stem} ({name})" for made, name in zip(creations, names, strict=True)]


def _joining(draft, started):
    """The root waits for the tasks that end, and then looks at the stores."""
    text = draft.pick(("require w.is_done do end", f"do {insist('w.is_done')} end"))
    join = draft.feature("join", f" (w: separate PARTY) {text}")
    all_end = len(started) == sum(role.count for role in draft.roles) - draft.has("root takes part")
    looks = [Step([insist(condition)]) for condition in draft.at_end if all_end]
    return [f"{join} ({name})" for name in started] + steps.written(draft, looks)


def _party(draft):
    stores = [f"{store.name}: separate {store.cls}" for store in draft.stores]
    return _class("PARTY", [*stores, *["is_done: BOOLEAN"] * draft.has("joining"), *draft.features.values()])


def _stores(draft):
    texts = {}
    for cls in dict.fromkeys(store.cls for store in draft.stores):
        alike = [store for store in draft.stores if store.cls == cls]
        make = f"make do {'; '.join(line for store in alike for line in store.making)} end"
        features = [text for store in alike for text in store.features.values()]
        texts[cls] = _class(
            f"{cls} create make", [make, "is_there: BOOLEAN do Result := True end", *features]
        )
    return texts


def _helper(draft):
    marked = next((store for store in draft.stores if "mark" in store.features), None)
    if not marked:
        return _class("HELPER", [_HELPER["value"], _HELPER["put"]])
    return _class("HELPER", [text.format(cls=marked.cls) for text in _HELPER.values()])


def _routine(name, declared, body):
    return "\n".join([name, *indent(["local", *indent(declared), "do", *indent(body), "end"])])


def _class(head, features):
    lines = [line for feature in features for line in feature.split("\n")]
    return "\n".join([f"class {head}", "feature", *indent(lines), "end", ""])
