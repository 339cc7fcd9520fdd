"""A program while it is being written: its themes, its routines, and what it may still spend."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count

THEMES = {
    "nesting": 0.72,
    "joint": 0.4,
    "waiting": 0.6,
    "remote": 0.4,
    "lock passing": 0.3,
    "callbacks": 0.2,
    "passive": 0.25,
    "peers": 0.25,
    "creation": 0.22,
    "parts": 0.18,
    "references": 0.28,
    "numbers": 0.2,
    "reference lists": 0.14,
    "once": 0.16,
    "inputs": 0.16,
    "branches": 0.55,
    "loops": 0.3,
    "recursion": 0.14,
    "endless": 0.08,
    "failures": 0.14,
    "contracts": 0.12,
    "heirs": 0.12,
    "observers": 0.35,
    "operators": 0.35,
    "ordinary clauses": 0.15,
    "look-alikes": 0.1,
    "inherited conditions": 0.13,
    "third regions": 0.12,
    "idle effects": 0.07,
    "deciding effects": 0.04,
    "passive groups": 0.1,
    "overflow": 0.12,
    "reals": 0.06,
    "rescue": 0.65,
    "marks": 0.3,
    "failed onces": 0.1,
    "raising conditions": 0.08,
}
"""Each theme, and the share of programs that draw it."""

_NEEDS = {
    "ordinary clauses": ("waiting",),
    "look-alikes": ("waiting",),
    "inherited conditions": ("waiting",),
    "third regions": ("waiting",),
    "idle effects": ("waiting",),
    "deciding effects": ("waiting",),
    "overflow": ("observers",),
    "reals": ("observers",),
    "passive groups": ("passive", "joint", "nesting"),
    "marks": ("rescue",),
    "failed onces": ("rescue",),
    "raising conditions": ("rescue", "waiting"),
}


def indent(lines):
    return ["\t" + line for line in lines]


class Dice:
    """The random choices for one program, and the themes that it has drawn."""

    def __init__(self, random, themes):
        self.random = random
        self.themes = themes

    def has(self, theme):
        return theme in self.themes

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, options):
        return self.random.choice(list(options))

    def weighted(self, *options):
        """One of several (weight, option) pairs. A weight may be a truth value."""
        weights, choices = zip(*options, strict=True)
        return self.random.choices(choices, weights)[0]


class Draft(Dice):
    """`reserves` is how many reserve steps the task being written may still take, and `inputs` how many
    places may still read one: that keeps the search small.

    `deepest` is the most iterations of a loop, or levels of a recursion, that any execution has.
    `awaited` are calls that may make a wait condition true, and that no task makes yet.

    `routines` are those of NODE, `redefinitions` those of HEIR, and `declarations` the lines of each deferred
    parent of NODE. `waits` is as in `Sample`.
    """

    def __init__(self, random):
        drawn = [theme for theme, share in THEMES.items() if random.random() < share]
        super().__init__(random, frozenset(drawn).union(*(_NEEDS.get(theme, ()) for theme in drawn)))
        self.routines = {}
        self.redefinitions = {}
        self.declarations = defaultdict(list)
        self.waits = {}
        self.creators = ["make", "make_with"] + ["make_with_three"] * self.has("passive groups")
        self.reserves = 0
        self.inputs = 2 if self.has("inputs") else int(self.has("overflow") and self.chance(0.5))
        self.deepest = 0
        self.awaited = []
        self._numbers = count(1)

    def fresh(self, stem):
        return f"{stem}_{next(self._numbers)}"

    def goes(self, depth=math.inf):
        self.deepest = max(self.deepest, depth)


@dataclass(frozen=True)
class Reference:
    text: str
    may_be_void: bool = False

    def __str__(self):
        return self.text


@dataclass(frozen=True)
class Scope:
    """A place in a routine. It is passed `times` times; if `pure`, nothing there may change any object.

    `held` are the names on which calls are valid, and `known` other separate references at hand.
    `outer` has the initials of the names that callers hold. If `rescued`, this routine or a caller may retry.
    """

    locals: dict[str, str] = field(default_factory=lambda: {"k": "INTEGER"})
    held: tuple[Reference, ...] = ()
    known: tuple[Reference, ...] = ()
    outer: str = ""
    integers: tuple[str, ...] = ("k",)
    depth: int = 0
    times: int = 1
    pure: bool = False
    rescued: bool = False

    @property
    def targets(self):
        return [name for name in self.held if not name.may_be_void]
