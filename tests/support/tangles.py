"""Seeded core programs that tangle references: the input on which a summary is most easily wrong.

All objects have one class. Its routines create objects and regions in loops and recursion, pass them
through fields, sequences, once functions and results, reserve them, and call them. No call has a Void
target, and each program has one `Check`, so that a proof of no failure is a sharp claim about the heap.
"""

import random

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, Const, Field, Op, Sort, Var
from scoopcheck.frontend.source import Position, Source

AT = Position(Source("tangle.e", ""), 0)
VOID = Const(None)
FUEL, NUMBER, FLAG = Var("fuel", Sort.INT), Var("number", Sort.INT), Var("flag", Sort.BOOL)
ITEMS, RESULT, NEAR = Var("items", Sort.SEQ), Var("Result", Sort.REF), Var("near", Sort.REF)
P, Q, X, Y = (Var(name, Sort.REF) for name in "pqxy")
SPARE = Var("spare", Sort.REF)
LINKS = (Field("left", Sort.REF), Field("right", Sort.REF))
PART, COUNT, LIST = Field("part", Sort.REF), Field("count", Sort.INT), Field("list", Sort.SEQ)


def tangle(seed):
    return _Writer(random.Random(seed)).program()


def _test(name, *args):
    return Op(name, args, Sort.BOOL)


def _attached(ref):
    return _test("not", _test("eq", ref, VOID))


def _plus(expr, amount):
    return Op("add", (expr, Const(amount)), Sort.INT)


def _if(condition, *then):
    return core.If(AT, condition, then)


def _routine(key, params, result, *body):
    return core.Routine(AT, key, "NODE", key, params, result, body)


class _Writer:
    def __init__(self, rng):
        self.rng = rng
        self.queries = [False] + [rng.random() < 0.3 for _ in range(rng.randint(1, 3))]
        self.index = -1
        self.loops = 0
        self.checked = False
        # Each program leaves some constructs out, so that the others are not drowned.
        self.kinds = [
            self.call,
            self.call,
            self.reserve,
            self.reserve,
            self.sync,
            self.load,
            self.store,
            self.nest,
        ]
        optional = [self.region, self.loop, self.branch, self.check, self.check, self.assign, self.count]
        optional += [
            self.part,
            self.visit,
            self.append,
            self.pick,
            self.once,
            self.hire,
            self.call,
            self.reserve,
        ]
        self.kinds += [kind for kind in optional if rng.random() < 0.6]
        self.recursion, self.passive, self.waiting = (rng.random() < share for share in (0.4, 0.3, 0.2))

    def program(self):
        rng = self.rng
        root = [core.Assign(AT, FUEL, Const(rng.randint(1, 3)))]
        root += [*self.region([X, Y, Q, RESULT], 0), *self.region([X, Y, P, RESULT], 0)]
        for _ in range(rng.randint(2, 3)):
            root += self.set_up() if rng.random() < 0.3 else self.launch()
        routines = [_routine("root", (), None, *root, *self.block([CURRENT], 2, 0))]
        for index, query in enumerate(self.queries):
            self.index = index
            reserved = tuple(param for param in (P, Q) if rng.random() < 0.35)
            loads = [core.Load(AT, var, CURRENT, field) for var, field in zip((X, Y), LINKS, strict=True)]
            body = (*loads, *self.reserving(reserved, [CURRENT], 3))
            result = [core.Assign(AT, RESULT, self.ref())] if query else []
            routines += [_routine(f"r{self.index}", (P, Q, FUEL), RESULT if query else None, *body, *result)]
        keep = [core.Store(AT, CURRENT, field, param) for field, param in zip(LINKS, (P, Q), strict=True)]
        keep += [core.Store(AT, CURRENT, COUNT, FUEL)] * rng.randint(0, 1)
        more = self.call([CURRENT], 0, first=rng.randrange(len(self.queries))) if rng.random() < 0.3 else ()
        routines += [_routine("make", (P, Q, FUEL), None, *keep, *more), *self.helpers()]
        methods = {routine.key: routine.key for routine in routines}
        classes = {"NODE": core.Class("NODE", "NODE", methods)}
        return core.Program(classes, {routine.key: routine for routine in routines}, "NODE", "root")

    def helpers(self):
        holder = self.rng.choice([CURRENT, core.Statics(), core.Statics("SHARED")])
        made = self.rng.choice(
            [
                core.CreateRegion(AT, RESULT, "NODE", False, "make", (VOID, VOID, Const(0))),
                core.Create(AT, RESULT, "NODE"),
                core.Load(AT, RESULT, CURRENT, LINKS[0]),
            ]
        )
        once = core.Reserve(AT, (holder,), (core.Once(AT, holder, "shared", RESULT, (made,)),))
        return [
            _routine("shared", (), RESULT, once),
            _routine("get_count", (), NUMBER, core.Load(AT, NUMBER, CURRENT, COUNT)),
            _routine("get_left", (), RESULT, core.Load(AT, RESULT, CURRENT, LINKS[0])),
        ]

    def block(self, controlled, depth, least=1):
        kinds = [kind for kind in self.kinds if depth or kind not in (self.reserve, self.loop, self.branch)]
        chosen = self.rng.choices(kinds, k=self.rng.randint(least, 3))
        return tuple(each for kind in chosen for each in kind(controlled, depth - 1))

    def ref(self):
        return self.rng.choice([P, P, Q, Q, X, X, Y, Y, CURRENT, VOID])

    def free(self, controlled):
        """A variable that no open reservation rests on."""
        return self.rng.choice([var for var in (P, Q, X, Y, RESULT) if var not in controlled] or [SPARE])

    def reserve(self, controlled, depth):
        objects = tuple(self.rng.sample([P, Q, X, Y], self.rng.choice([1, 1, 2])))
        loads = [self.load_into(var) for var in objects if var not in controlled and self.rng.random() < 0.25]
        return (*loads, *self.reserving(objects, controlled, depth))

    def nest(self, controlled, depth):
        """Two reservations, one inside the other, and a wait in the inner one."""
        outer, inner = self.rng.sample([P, Q, X, X, Y, Y], 2)
        first = self.rng.choice([self.sync, self.call, self.count])([*controlled, outer], 0)
        second = core.Reserve(AT, (inner,), self.sync([*controlled, outer, inner, inner], 0))
        return (core.Reserve(AT, (outer,), (*first, second)),)

    def reserving(self, objects, controlled, depth):
        clauses = ()
        if objects and self.waiting and self.rng.random() < 0.4:
            code = (_if(_attached(objects[0]), core.Call(AT, NUMBER, objects[0], "get_count", (), True)),)
            condition = _test("le", NUMBER, Const(self.rng.randint(0, 2)))
            clauses = (core.Clause(AT, "small", code, condition, objects[:1]),)
        controlled = [*controlled, *objects]
        body = self.block(controlled, depth)
        if objects and self.rng.random() < 0.5:
            body = (
                self.sync(controlled, 0) + body
                if self.rng.random() < 0.5
                else body + self.sync(controlled, 0)
            )
        return (core.Reserve(AT, objects, body, core.Precondition(clauses)),)

    def target(self, controlled):
        return self.rng.choice(controlled + controlled[-2:] + controlled[-1:])

    def sync(self, controlled, depth):
        target = self.target(controlled)
        result, name = self.rng.choice([(NUMBER, "get_count"), (self.free(controlled), "get_left")])
        return (_if(_attached(target), core.Call(AT, result, target, name, (), True)),)

    def call(self, controlled, depth, first=None):
        first = self.index + 1 if first is None else first
        callees = range(0 if self.recursion else first, len(self.queries))
        if not callees:
            return self.sync(controlled, depth)
        callee, target = self.rng.choice(callees), self.target(controlled)
        result = self.free(controlled) if self.queries[callee] else None
        goes_back = callee <= self.index
        args = [self.ref() for _ in "pq"] + [_plus(FUEL, -goes_back)]
        call = _if(_attached(target), core.Call(AT, result, target, f"r{callee}", tuple(args), True))
        return (_if(_test("lt", Const(0), FUEL), call) if goes_back else call,)

    def region(self, controlled, depth):
        passive = self.passive and self.rng.random() < 0.5
        args = (*(self.rng.choice([P, Q, X, Y, self.ref()]) for _ in "pq"), _plus(FUEL, -1))
        made = core.CreateRegion(AT, self.free(controlled), "NODE", passive, "make", args)
        return (_if(_test("lt", Const(0), FUEL), made),)

    def hire(self, controlled, depth):
        """Creates a region and reserves it at once."""
        (guarded,) = self.region(controlled, 0)
        made = guarded.then[0].target
        body = self.call([*controlled, made, made], 0) + self.sync([*controlled, made], 0) * self.rng.randint(
            0, 1
        )
        return (_if(guarded.condition, *guarded.then, core.Reserve(AT, (made,), body)),)

    def launch(self):
        target, other = self.rng.sample([X, Y], 2)
        args = (*self.rng.sample(self.rng.choice([[P, Q], [P, Q, other]]), 2), FUEL)
        start = core.Call(AT, None, target, "r0", (*self.rng.sample([P, Q, other, VOID], 2), FUEL), True)
        return (
            core.CreateRegion(AT, target, "NODE", False, "make", args),
            core.Reserve(AT, (target,), (start,)),
        )

    def set_up(self):
        """Launches tasks while `p` and `q` move along a chain of new regions."""
        move = (core.Assign(AT, P, Q), *self.region([X, Y, P, RESULT], 0)) * self.rng.randint(0, 1)
        return self.looping(move + self.launch() + self.block([CURRENT], 0, 0))

    def loop(self, controlled, depth):
        return self.looping(self.block(controlled, depth))

    def looping(self, body):
        self.loops += 1
        i = Var(f"i{self.loops}", Sort.INT)
        start = core.Input(AT, i, "stdin", 0, 1) if self.rng.random() < 0.25 else core.Assign(AT, i, Const(0))
        until = _test("le", Const(self.rng.randint(2, 3)), i)
        return (start, core.Loop(AT, (), until, (*body, core.Assign(AT, i, _plus(i, 1)))))

    def condition(self):
        a, b = self.rng.sample([P, Q, X, Y, CURRENT], 2)
        number = Const(self.rng.randint(0, 2))
        test = self.rng.choice(
            [
                _attached(a),
                _test("eq", a, b),
                _test("same_region", a, b),
                _test("eq", NUMBER, number),
                _test("le", NUMBER, number),
                _test("eq", Op("count", (ITEMS,), Sort.INT), number),
            ]
        )
        return self.rng.choice([test, _test("not", test)])

    def branch(self, controlled, depth):
        then, otherwise = self.block(controlled, depth), self.block(controlled, depth, 0)
        if self.rng.random() < 0.3:
            # As for `and then` and `or else`, but with anything in between.
            short_cut = (core.Assign(AT, FLAG, Const(self.rng.random() < 0.3)),)
            rest = (*self.block(controlled, 0, 0), core.Assign(AT, FLAG, self.condition()))
            first = core.If(AT, self.condition(), *self.rng.sample([short_cut, rest], 2))
            between = self.block(controlled, 0, 0)
            return (*self.assign(controlled, 0), first, *between, core.If(AT, FLAG, then, otherwise))
        if self.rng.random() < 0.3:
            return (core.Input(AT, FLAG, "choice"), core.If(AT, FLAG, then, otherwise))
        return (core.If(AT, self.condition(), then, otherwise),)

    def check(self, controlled, depth):
        if self.checked or (self.index < 0 and self.rng.random() < 0.7):
            return ()
        self.checked = True
        loads = self.load(controlled, 0) + (core.Load(AT, NUMBER, CURRENT, COUNT),) * self.rng.randint(0, 1)
        return (*loads, core.Check(AT, self.condition(), "tangled"))

    def assign(self, controlled, depth):
        return (core.Assign(AT, self.free(controlled), self.ref()),)

    def load(self, controlled, depth):
        return (self.load_into(self.free(controlled)),)

    def load_into(self, var):
        return core.Load(AT, var, CURRENT, self.rng.choice(LINKS))

    def store(self, controlled, depth):
        return (core.Store(AT, CURRENT, self.rng.choice(LINKS), self.ref()),)

    def count(self, controlled, depth):
        value = self.rng.choice([Const(1), Const(2), Op("mod", (_plus(NUMBER, 1), Const(3)), Sort.INT)])
        return (core.Load(AT, NUMBER, CURRENT, COUNT), core.Store(AT, CURRENT, COUNT, value))

    def part(self, controlled, depth):
        """Makes an object in this region."""
        keep = self.rng.choice(
            [core.Store(AT, CURRENT, PART, NEAR), core.Assign(AT, self.free(controlled), NEAR)]
        )
        return (core.Create(AT, NEAR, "NODE"), core.Store(AT, NEAR, LINKS[0], self.ref()), keep)

    def visit(self, controlled, depth):
        """Works on an object of this region, made here or earlier."""
        work = self.rng.choice(
            [
                (core.Store(AT, NEAR, LINKS[0], self.ref()),),
                (core.Load(AT, self.free(controlled), NEAR, LINKS[0]),),
                (core.Store(AT, NEAR, COUNT, Const(self.rng.randint(1, 2))),),
                (core.Load(AT, NUMBER, NEAR, COUNT),),
                self.call([*controlled, NEAR, NEAR, NEAR], 0),
            ]
        )
        return (core.Load(AT, NEAR, CURRENT, PART),) * self.rng.randint(0, 1) + (_if(_attached(NEAR), *work),)

    def append(self, controlled, depth):
        longer = Op("insert", (ITEMS, Const(1), self.ref()), Sort.SEQ)
        return (core.Load(AT, ITEMS, CURRENT, LIST), core.Store(AT, CURRENT, LIST, longer))

    def pick(self, controlled, depth):
        index = Const(self.rng.randint(1, 2))
        picked = core.Assign(AT, self.free(controlled), Op("item", (ITEMS, index), Sort.REF))
        enough = _test("le", index, Op("count", (ITEMS,), Sort.INT))
        return (core.Load(AT, ITEMS, CURRENT, LIST), _if(enough, picked))

    def once(self, controlled, depth):
        return (core.Call(AT, self.free(controlled), CURRENT, "shared", (), False),)
