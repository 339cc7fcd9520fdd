"""Seeded random routines `HOST.f`, as nested tuples and as Eiffel, with the classes that they use.

A field is known by its *seed*, which no renaming changes. `Routine.types` has the names that each static type
gives them. Every call has a target that an object test has bound, so the code is void-safe.
"""

import random
from dataclasses import dataclass
from itertools import count

ATTRIBUTES = {"head": "BEAD", "clasp": "CLASP", "pair": "PAIR", "case": "CASE"}
ARGUMENTS = {"p": "BEAD", "q": "BEAD", "r": "CLASP", "other": "HOST"}
LOCALS = {"x": "BEAD", "y": "BEAD", "c": "CLASP", "t": "DUO", "k": "CASE", "h": "HOST", "box": "ANY"}
VARIABLES = ARGUMENTS | LOCALS | {"Result": "BEAD"}
ENTITIES = ATTRIBUTES | VARIABLES
NEVER_VOID = ("q", "k", "case")
SEEDS = {
    "BEAD": {"link": "BEAD", "mate": "BEAD"},
    "CLASP": {"link": "BEAD", "mate": "BEAD", "extra": "CLASP"},
    "TUPLE": {"1": "BEAD", "2": "BEAD"},
    "CASE": {"item": "BEAD"},
    "HOST": ATTRIBUTES,
}
"""For each class of object, the static type of each field."""

_RENAMINGS = [("link", "mate"), ("catch", "mate"), ("mate", "link"), ("catch", "link")]
_DECLARED = {
    "PAIR": "detachable TUPLE [low, high: detachable BEAD]",
    "DUO": "detachable TUPLE [high, far: detachable BEAD]",
    "CASE": "CASE",
}
_CLASSES = """\
class BEAD feature
    link, mate: detachable BEAD
    set_link (b: detachable BEAD) do link := b end
    set_mate (b: detachable BEAD) do mate := b end
    hook (b: detachable BEAD) do link := b end
end
class CLASP inherit BEAD {renaming} redefine hook end feature
    extra: detachable CLASP
    set_extra (b: detachable CLASP) do extra := b end
    hook (b: detachable BEAD) do {mate} := b end
end
expanded class CASE feature
    item: detachable BEAD
    set_item (b: detachable BEAD) do item := b end
end
class HOST feature
    {attributes}
    set_head (b: detachable BEAD) do head := b end
    set_clasp (b: detachable CLASP) do clasp := b end
    shared: BEAD once create Result end
    own: BEAD once ("OBJECT") create Result end
    swapped (a: CASE; b: detachable BEAD): detachable BEAD do Result := a.item; a.set_item (b) end
    f (p: detachable BEAD; q: BEAD; r: detachable CLASP; other: detachable HOST;
        flag: BOOLEAN): detachable BEAD
        local {locals}
        do
{body}
        end
end
"""


def conforms(small, large):
    return (
        small == large
        or large == "ANY"
        or (small, large) in (("CLASP", "BEAD"), ("PAIR", "DUO"), ("DUO", "PAIR"))
    )


@dataclass(frozen=True)
class Routine:
    """`renamed` are the names that CLASP gives to `link` and `mate`."""

    body: tuple
    renamed: tuple

    @property
    def types(self):
        """For each static type, the seed and the type of each name."""
        plain = {cls: {seed: (seed, of) for seed, of in seeds.items()} for cls, seeds in SEEDS.items()}
        names = {"CLASP": (*self.renamed, "extra"), "PAIR": ("low", "high"), "DUO": ("high", "far")}
        for key, each in names.items():
            plain[key] = dict(zip(each, plain.get(key, plain["TUPLE"]).values(), strict=True))
        return plain | {"ANY": {}, "TUPLE": {}}

    def text(self):
        changed = [f"{a} as {b}" for a, b in zip(("link", "mate"), self.renamed, strict=True) if a != b]
        return _CLASSES.format(
            renaming=f"rename {', '.join(changed)}" if changed else "",
            mate=self.renamed[1],
            attributes=_declared(ATTRIBUTES),
            locals=_declared(LOCALS),
            body="\n".join(" " * 12 + line for line in self._lines(self.body)),
        )

    def _lines(self, block):
        def inside(block):
            return [f"    {line}" for line in self._lines(block)]

        for instruction in block:
            match instruction:
                case ("assign", target, source):
                    yield f"{target} := {self._shown(source)}"
                case ("create", target, cls):
                    yield f"create {{{cls}}} {target}"
                case ("write", holder, "PAIR" | "DUO" as type_, seed, source):
                    yield f"{holder}.{self._name(type_, seed)} := {self._shown(source)}"
                case ("write", holder, _, seed, source):
                    yield f"{holder}.set_{seed} ({self._shown(source)})"
                case ("hook", holder, source):
                    yield f"{holder}.hook ({self._shown(source)})"
                case ("copy", a, b):
                    yield f"if {a}.same_type ({b}) then {a}.copy ({b}) end"
                case ("if", condition, then, otherwise):
                    yield from [f"if {self._shown(condition)} then", *inside(then)]
                    yield from [*["else"] * bool(otherwise), *inside(otherwise), "end"]
                case ("check", condition, then):
                    yield from [f"check {self._shown(condition)} then", *inside(then), "end"]
                case ("loop", condition, body):
                    yield from [f"from until {self._shown(condition)} loop", *inside(body), "end"]

    def _shown(self, expression):
        match expression:
            case str():
                return expression
            case ("read", holder, type_, seed):
                return f"{holder}.{self._name(type_, seed)}"
            case ("twin", holder):
                return f"{holder}.twin"
            case ("tuple", a, b):
                return f"[{a}, {b}]"
            case ("swapped", case, bead):
                return f"swapped ({case}, {bead})"
            case ("attached", cls, source, name):
                return f"attached {f'{{{cls}}} ' if cls else ''}{self._shown(source)} as {name}"
            case (operator, a, b):
                return f"({self._shown(a)} {operator} {self._shown(b)})"

    def _name(self, type_, seed):
        return next(name for name, (each, _) in self.types[type_].items() if each == seed)


def _declared(entities):
    return "; ".join(f"{name}: {_DECLARED.get(of, f'detachable {of}')}" for name, of in entities.items())


def routine(seed):
    rng = random.Random(seed)
    generator = _Generator(rng, loops=seed % 3 == 0)
    return Routine(generator.block(rng.randint(3, 7), 2), rng.choice(_RENAMINGS))


class _Generator:
    """It prefers the entities that hold something: those of the starting heap, and those it has assigned."""

    def __init__(self, rng, loops):
        self.rng, self.loops, self.names = rng, loops, (f"o{n}" for n in count(1))
        self.filled = dict(ATTRIBUTES | ARGUMENTS | {"k": "CASE"})
        self.kinds = [self.assign, self.read, self.read, self.write, self.write, self.create]
        self.kinds += rng.sample([self.tuples, self.expanded, self.once, self.duplicate, self.downcast], 3)

    def block(self, length, depth):
        return tuple(each for _ in range(length) for each in self.instructions(depth))

    def instructions(self, depth):
        rng, roll = self.rng, self.rng.random()
        if depth and roll < 0.18:
            then, otherwise = (self.block(rng.randint(least, 2), depth - 1) for least in (1, 0))
            return [("if", self.condition(), then, otherwise)]
        if depth and roll < 0.36 and self.loops:
            return self.loop()
        return [rng.choice(self.kinds)()]

    def source(self, wanted):
        pool = self.filled if self.rng.random() < 0.93 else ENTITIES
        return self.rng.choice([name for name, of in pool.items() if conforms(of, wanted)])

    def value(self, wanted):
        return "Void" if self.rng.random() < 0.07 else self.source(wanted)

    def target(self, given):
        names = [
            n for n, of in ENTITIES.items() if n not in ARGUMENTS and of != "ANY" and conforms(given, of)
        ]
        name = self.rng.choice(names)
        self.filled[name] = ENTITIES[name]
        return name

    def bound(self, entity, then, cls=None):
        """The instruction that `then` gives for a name of the entity's object, if it has one."""
        if entity in NEVER_VOID and not cls:
            return then(entity)
        name = next(self.names)
        test, inner = ("attached", cls, entity, name), (then(name),)
        return ("check", test, inner) if self.rng.random() < 0.15 else ("if", test, inner, ())

    def field(self, kinds):
        holder = self.source(self.rng.choice(kinds))
        type_ = ENTITIES[holder]
        seeds = SEEDS.get(type_, SEEDS["TUPLE"])
        seed = self.rng.choice(list(seeds)[:2] if type_ == "HOST" else list(seeds))
        return holder, type_, seed, seeds[seed]

    def assign(self):
        type_ = self.rng.choice(["BEAD", "BEAD", "BEAD", "CLASP"])
        source = self.value(type_)
        return ("assign", self.target(type_), source)

    def read(self, kinds=("BEAD", "BEAD", "BEAD", "CLASP", "HOST")):
        holder, type_, seed, of = self.field(kinds)
        return self.bound(holder, lambda name: ("assign", self.target(of), ("read", name, type_, seed)))

    def write(self, kinds=("BEAD", "BEAD", "BEAD", "CLASP", "HOST")):
        holder, type_, seed, of = self.field(kinds)
        if type_ in ("BEAD", "CLASP") and self.rng.random() < 0.2:
            return self.bound(holder, lambda name: ("hook", name, self.value("BEAD")))
        return self.bound(holder, lambda name: ("write", name, type_, seed, self.value(of)))

    def create(self):
        cls = self.rng.choice(["BEAD", "CLASP"])
        return ("create", self.target(cls), cls)

    def tuples(self):
        roll = self.rng.random()
        if roll < 0.2:
            beads = self.rng.choices(["head", "p", "x", "y"], k=2)
            return ("assign", self.target("PAIR"), ("tuple", *beads))
        if roll < 0.4:
            source = self.source("PAIR")
            return ("assign", self.target("PAIR"), source)
        return (self.read if roll < 0.7 else self.write)(["PAIR"])

    def expanded(self):
        roll, case = self.rng.random(), self.source("CASE")
        if roll < 0.25:
            return ("assign", "k" if case == "case" else "case", case)
        if roll < 0.35:
            return ("assign", self.target("BEAD"), ("swapped", case, self.source("BEAD")))
        if roll < 0.5:
            unboxed = self.bound("box", lambda name: ("assign", self.target("CASE"), name), "CASE")
            return ("if", "True", (("assign", "box", case), self.write(["CASE"]), unboxed), ())
        return (self.read if roll < 0.7 else self.write)(["CASE"])

    def once(self):
        return ("assign", self.target("BEAD"), self.rng.choice(["shared", "shared", "own"]))

    def duplicate(self):
        if self.rng.random() < 0.35:
            a = self.source("BEAD")
            b = self.source(ENTITIES[a])
            return self.bound(a, lambda first: self.bound(b, lambda second: ("copy", first, second)))
        source = self.source(self.rng.choice(["BEAD", "BEAD", "PAIR", "HOST"]))
        return self.bound(source, lambda name: ("assign", self.target(ENTITIES[source]), ("twin", name)))

    def downcast(self):
        if self.rng.random() < 0.3:
            source = self.source("BEAD")
            back = self.bound("box", lambda name: ("assign", self.target("BEAD"), name), "BEAD")
            return ("if", "True", (("assign", "box", source), back), ())
        seed = self.rng.choice(list(SEEDS["CLASP"]))
        written = ("CLASP", seed, self.value(SEEDS["CLASP"][seed]))
        uses = [lambda name: ("assign", self.target("CLASP"), name), lambda name: ("write", name, *written)]
        return self.bound(self.source("BEAD"), self.rng.choice(uses), "CLASP")

    def condition(self):
        roll, a, b = self.rng.random(), self.source("BEAD"), self.source("BEAD")
        if roll < 0.2:
            return "flag"
        return (self.rng.choice(["=", "/="]), a, "Void" if roll < 0.4 else b) if roll < 0.85 else ("~", a, b)

    def loop(self):
        rng, cursor, start = self.rng, self.rng.choice(["x", "y"]), self.source("BEAD")
        self.filled[cursor], seed = "BEAD", rng.choice(["link", "link", "mate"])
        if rng.random() < 0.3:
            link = rng.choice([("Result", cursor), (cursor, "Result")])
            tie = self.bound(link[0], lambda name: ("write", name, "BEAD", seed, link[1]))
            step = (("create", "Result", "BEAD"), tie, ("assign", cursor, "Result"))
            until = "{SCOOPCHECK}.any_boolean"
        else:
            step = (self.bound(cursor, lambda name: ("assign", cursor, ("read", name, "BEAD", seed))),)
            ended = ("=", cursor, "Void")
            until = rng.choice([ended, ("or", ended, ("=", cursor, "q")), "{SCOOPCHECK}.any_boolean"])
        return [("assign", cursor, start), ("loop", until, (*self.block(rng.randint(0, 2), 0), *step))]
