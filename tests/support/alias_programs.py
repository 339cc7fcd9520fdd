"""Seeded random programs of the alias calculus, as nested tuples and as text.

An instruction is ("assign", path, path), ("create", name), ("choice", block, block), ("loop", block),
("call", path, routine, paths) or ("point",), which marks the instruction after it.
A path is a tuple of names.
"""

import random
from dataclasses import dataclass

VARIABLES = ("x", "y", "z", "u")
FIELDS = ("a", "b")
FORMALS = ("p", "q")
STYLES = ("straight", "cursors", "walks", "builders", "anything")


@dataclass(frozen=True)
class Sample:
    """`routines` gives each name its formals and its block. `scope` has the formals at the point."""

    style: str
    routines: dict
    main: tuple
    scope: tuple

    def text(self):
        """The source, and the line of the point or None."""
        lines = []
        for name, (formals, body) in self.routines.items():
            lines += [f"routine {name}{_listed(formals)} do", *_lines(body), "end"]
        lines += _lines(self.main)
        at = lines.index("-- here") + 2 if "-- here" in lines else None
        return "\n".join(lines), at


def _listed(items):
    return f" ({', '.join(items)})" if items else ""


def _lines(block):
    for instruction in block:
        match instruction:
            case ("point",):
                yield "-- here"
            case ("assign", target, source):
                yield f"{'.'.join(target)} := {'.'.join(source)}"
            case ("create", name):
                yield f"create {name}"
            case ("choice", then, otherwise):
                yield from ["then", *_lines(then), "else", *_lines(otherwise), "end"]
            case ("loop", body):
                yield from ["loop", *_lines(body), "end"]
            case ("call", target, name, args):
                yield ".".join((*target, f"call {name}")) + _listed([".".join(arg) for arg in args])


def sample(seed):
    return _Generator(random.Random(seed), STYLES[seed % len(STYLES)]).sample()


class _Generator:
    """The styles, in order: no loops or recursion; loops that only move cursors; recursion that does too;
    loops and recursion that link new objects; and any instruction anywhere."""

    def __init__(self, rng, style):
        self.rng, self.style = rng, style
        self.formals, self.callable, self.repeated = (), {}, False
        self.wants_point, self.scope = rng.random() < 0.3, ()

    def sample(self):
        rng = self.rng
        count = rng.randint(1, 2) if self.style == "walks" else rng.choice((0, 0, 1, 2))
        signatures = {name: FORMALS[: rng.randint(0, 2)] for name in "fg"[:count]}
        recursive = self.style == "walks" or (self.style in ("builders", "anything") and rng.random() < 0.5)
        routines = {}
        for name, formals in signatures.items():
            self.formals, self.repeated = formals, recursive or self.style == "cursors"
            self.callable = signatures if recursive else {known: signatures[known] for known in routines}
            body = self.block(rng.randint(1, 3), 1)
            if recursive and rng.random() < 0.85:
                body = (
                    ("choice", (*body, self.call(), *self.block(rng.randint(0, 1), 0)), self.leaves(0, 1)),
                )
            routines[name] = (formals, body)
        self.formals, self.callable, self.repeated = (), signatures, False
        main = self.block(rng.randint(2, 7), 2)
        if recursive and routines:
            main += (self.call(), *self.leaves(0, 1))
        return Sample(self.style, routines, main, self.scope)

    def block(self, length, depth):
        block = []
        for _ in range(length):
            if self.wants_point and self.rng.random() < 0.25:
                self.wants_point, self.scope = False, self.formals
                block.append(("point",))
            block += self.instructions(depth)
        return tuple(block)

    def leaves(self, least, most):
        return tuple(each for _ in range(self.rng.randint(least, most)) for each in self.simple())

    def instructions(self, depth):
        rng, roll = self.rng, self.rng.random()
        if depth and roll < 0.2:
            return [
                ("choice", self.block(rng.randint(1, 2), depth - 1), self.block(rng.randint(0, 2), depth - 1))
            ]
        if depth and roll < (0.25 if self.style == "walks" else 0.42) and self.style != "straight":
            outer, self.repeated = self.repeated, True
            body = self.block(rng.randint(1, 3), depth - 1)
            self.repeated = outer
            return [("loop", body)]
        if self.callable and roll > 0.88:
            return [self.call()]
        return self.simple()

    def simple(self):
        rng, name, roll = self.rng, self.name(), self.rng.random()
        if self.repeated and self.style in ("cursors", "walks"):
            return [("assign", (name,), (name, *self.fields(1)) if roll < 0.6 else self.path())]
        if self.repeated and self.style == "builders" and roll < 0.4:
            head = self.name()
            link = rng.choice(
                [((name, *self.fields(1)[:1]), (head,)), ((head, *self.fields(1)[:1]), (name,))]
            )
            return [("create", name), ("assign", *link), ("assign", (head,), (name,))]
        if roll < 0.55:
            return [("assign", (name,), (name, *self.fields(1)) if roll < 0.15 else self.path())]
        return [("assign", (name, *self.fields(1)), self.path()) if roll < 0.85 else ("create", name)]

    def call(self):
        name = self.rng.choice(list(self.callable))
        qualified = self.rng.random() < (0.15 if self.style in ("cursors", "walks") else 0.35)
        return (
            "call",
            self.path() if qualified else (),
            name,
            tuple(self.path() for _ in self.callable[name]),
        )

    def name(self):
        return self.rng.choice(VARIABLES + self.formals * 3)

    def fields(self, least):
        return tuple(self.rng.choice(FIELDS) for _ in range(self.rng.choice((least, least, 1, 2))))

    def path(self):
        return ("Current",) if self.rng.random() < 0.04 else (self.name(), *self.fields(0))
