"""Classic protocols, in which several kinds of worker take turns at monitors."""

from support.programs import application


def protocol(fields, steps, workers, setup="", features="", **constants):
    """The text of a program with two monitors, `a` and `b`, that have `fields` and are made by `setup`.

    `steps` gives routines of the workers as (wait condition, action); each takes a monitor `m`, and its
    action is the body of a command of the monitor. `workers` pairs a count with a routine's body, in which
    `mine`, `flag` and the constants are known.
    """
    known = "\n".join(f"{name}: INTEGER = {value}" for name, value in constants.items())
    commands = "\n".join(f"{name} do {action} end" for name, (_, action) in steps.items())
    routines = "\n".join(
        f"{name} (m: separate MONITOR) {'require ' + condition if condition else ''} do m.{name} end"
        for name, (condition, _) in steps.items()
    )
    jobs = "\n".join(f"job_{n} local k: INTEGER do {job} end" for n, (_, job) in enumerate(workers))
    launches = "\n".join(
        f"across 1 |..| ({count}) as i loop create w.make (a, b, i.item) separate w as x do x.job_{n} end end"
        for n, (count, _) in enumerate(workers)
    )
    classes = f"""
class SIZES feature
{known}
end
class MONITOR inherit SIZES create make feature
{fields}
make do {setup} end
{commands}
end
class WORKER inherit SIZES create make feature
a, b: separate MONITOR
id, mine: INTEGER
flag: BOOLEAN
make (x, y: separate MONITOR; n: INTEGER) do a := x; b := y; id := n end
{routines}
{jobs}
{features}
end
"""
    return application(
        f"create a.make create b.make\n{launches}",
        locals="a, b: separate MONITOR; w: separate WORKER",
        classes=classes,
        inherit="SIZES",
    )


def forever(body):
    return f"from until False loop {body} end"


def times(count, body):
    return f"from k := 1 until k > {count} loop {body} k := k + 1 end"


_NAP = 'print ("worker " + id.out + "%N") nap'
_NAPPING = """nap local r: RANDOM do
create r.set_seed (id.abs) r.forth; (create {EXECUTION_ENVIRONMENT}).sleep (r.item \\\\ 100) end"""
_BUFFER = {
    "put": ("m.queue.count < capacity", "queue.extend (7)"),
    "take": ("not m.queue.is_empty", "queue.remove"),
}
_QUEUE = {"fields": "queue: ARRAYED_QUEUE [INTEGER]", "setup": "create queue.make (1)"}

PROTOCOLS = {
    "semaphore": protocol(
        "free, inside: INTEGER",
        {"acquire": ("m.free > 0", "free := free - 1"), "release": ("", "free := free + 1")},
        [("n", forever(f"acquire (a) {_NAP} release (a)"))],
        "free := permits",
        _NAPPING.replace("id.abs", "1"),
        n=2,
        permits=2,
    ),
    "readers_writers": protocol(
        "readers: INTEGER; is_written: BOOLEAN",
        {
            "start_reading": ("not m.is_written", "readers := readers + 1"),
            "stop_reading": ("", "readers := readers - 1"),
            "start_writing": ("not m.is_written and m.readers = 0", "is_written := True"),
            "stop_writing": ("m.readers = 0", "is_written := False"),
        },
        [
            ("n", forever("start_reading (a) stop_reading (a)")),
            ("k2", forever("start_writing (a) stop_writing (a)")),
        ],
        n=2,
        k2=1,
    ),
    "writers_first": protocol(
        "readers, waiting: INTEGER; is_written: BOOLEAN",
        {
            "start_reading": ("not m.is_written and m.waiting = 0", "readers := readers + 1"),
            "stop_reading": ("", "readers := readers - 1"),
            "ask": ("", "waiting := waiting + 1"),
            "start_writing": (
                "not m.is_written and m.readers = 0",
                "is_written := True; waiting := waiting - 1",
            ),
            "stop_writing": ("", "is_written := False"),
        },
        [
            ("n", times("rounds", "start_reading (a) stop_reading (a)")),
            ("k2", times("rounds", "ask (a) start_writing (a) stop_writing (a)")),
        ],
        n=2,
        k2=1,
        rounds=2,
    ),
    "two_phases": protocol(
        "count: INTEGER; is_open: BOOLEAN",
        {
            "arrive": ("not m.is_open", "count := count + 1; if count = n then is_open := True end"),
            "depart": ("m.is_open", "count := count - 1; if count = 0 then is_open := False end"),
        },
        [("n", forever("arrive (a) depart (a)"))],
        n=2,
    ),
    "reversing_sense": protocol(
        "count: INTEGER; sense: BOOLEAN",
        {
            "arrive": ("", "count := count + 1; if count = n then count := 0; sense := not sense end"),
            "depart": ("m.sense = flag", ""),
        },
        [("n", forever("flag := not flag arrive (a) depart (a)"))],
        n=2,
    ),
    "generations": protocol(
        "count, generation: INTEGER",
        {
            "arrive": (
                "",
                "count := count + 1; if count = n then count := 0; generation := generation + 1 end",
            ),
            "depart": ("m.generation /= mine", ""),
        },
        [("n", forever("separate a as m do mine := m.generation; m.arrive end depart (a)"))],
        n=2,
    ),
    "buffer": protocol(
        steps=_BUFFER,
        workers=[("n", times("made", "put (a)")), ("k2", times("used", "take (a)"))],
        n=2,
        made=3,
        k2=3,
        used=2,
        capacity=2,
        **_QUEUE,
    ),
    "pipeline": protocol(
        steps=_BUFFER,
        workers=[
            ("n", times("items", "put (a)")),
            ("n", times("items", "take (a) put (b)")),
            ("n", times("items", "take (b)")),
        ],
        n=1,
        items=2,
        capacity=1,
        **_QUEUE,
    ),
    "savages": protocol(
        "servings: INTEGER",
        {
            "eat": ("m.servings > 0", "servings := servings - 1"),
            "cook": ("m.servings = 0", "servings := pot"),
        },
        [("n", forever("eat (a)")), ("1", forever("cook (a)"))],
        n=2,
        pot=2,
    ),
    "coaster": protocol(
        "seats, aboard: INTEGER; has_run: BOOLEAN",
        {
            "load": ("m.aboard = 0", "seats := size; has_run := False"),
            "run": ("m.aboard = size", "has_run := True"),
            "board": ("m.seats > 0", "seats := seats - 1; aboard := aboard + 1"),
            "alight": ("m.has_run", "aboard := aboard - 1"),
        },
        [("n", forever("board (a) alight (a)")), ("1", forever("load (a) run (a)"))],
        n=2,
        size=2,
    ),
    "transfers": protocol(
        "tokens: INTEGER",
        {},
        [("n", forever("move (a, b) move (b, a)"))],
        "tokens := 1",
        "move (x, y: separate MONITOR) require x.tokens > 0 do x.add (-1) y.add (1) end",
        n=2,
    ).replace("tokens: INTEGER", "tokens: INTEGER add (n2: INTEGER) do tokens := tokens + n2 end"),
}
