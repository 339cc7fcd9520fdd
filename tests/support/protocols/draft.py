"""A protocol while it is being written: its stores, which are the shared regions, and its roles."""

import math
import re
from dataclasses import dataclass, field
from itertools import count

from support.generator.draft import Dice

ENDLESS = math.inf
CROWDS = {"pair": 2, "trio": 3, "quartet": 4}
"""The themes that say how many tasks the largest role has, if its protocol allows that many."""

_EITHER = re.compile("\1(.*?)\2(.*?)\3", re.DOTALL)


def either(text, in_twin=""):
    """Text that the twin has in another form: one with the same findings, and few enough states to search."""
    return f"\1{text}\2{in_twin}\3"


def versions(text):
    """The program's text, and the twin's."""
    return _EITHER.sub(r"\1", text), _EITHER.sub(r"\2", text)


def words(*lines):
    return set(re.findall(r"\w+", " ".join(lines)))


@dataclass(eq=False)
class Store:
    """A shared region. `features` has the text of each of its features by name, and `making` sets them up."""

    name: str
    cls: str
    features: dict[str, str] = field(default_factory=dict)
    making: list[str] = field(default_factory=list)


@dataclass
class Step:
    """One reservation: it waits for `guard`, and runs `body`, which has each assignment on its own line.

    Both name the features of stores without a target, and so say which stores are reserved. The step is
    skipped unless `when` holds, which reads no store. An `idle` one may wait for ever.
    """

    body: list[str]
    guard: str = ""
    when: str = ""
    idle: bool = False


@dataclass
class Role:
    """What `count` tasks do: `before`, then `rounds` times `steps`, then `after`. Each holds steps and lines.

    `values` gives attributes their first values, as expressions in the task's number `{i}`. The loop also
    ends at the step `until`. In a `ring`, each task has the stores shifted by one more place. `spread` is
    about how many values a task's own data can have.
    """

    count: int
    steps: list[Step | str]
    rounds: float = 1
    before: list[Step | str] = field(default_factory=list)
    after: list[Step | str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)
    until: Step | None = None
    ring: bool = False
    spread: float = 1

    @property
    def size(self):
        """About how many states its tasks have together."""
        once, each = (_places(part) for part in (self.before + self.after, self.steps))
        rounds = 2 if self.rounds == ENDLESS else self.rounds
        return ((1.5 + once + (each + bool(self.until)) * rounds) * self.spread) ** self.count


def _places(part):
    return sum(1 + 0.5 * bool(it.guard) if isinstance(it, Step) else it.count("separate ") for it in part)


class Draft(Dice):
    """`features` are those that all tasks have, by name, and `own` the names of their integer attributes.

    `counters` has the values that are worth asking about, for each integer field of a store. `at_end` are
    conditions on them that should hold when all tasks have ended, and `idle` the routines that may wait for
    ever. A draft that `loops` has executions beyond any bound.
    """

    def __init__(self, random, themes):
        super().__init__(random, themes)
        self.stores = []
        self.roles = []
        self.features = {}
        self.own = set()
        self.counters = {}
        self.at_end = []
        self.idle = []
        self.root_before = []
        self.root_after = []
        self.loops = False
        self.is_mutated = False
        self._numbers = count(1)
        self._one_class = self.chance(0.4)

    def fresh(self, stem):
        return f"{stem}_{next(self._numbers)}"

    def mutant(self, right, *wrong):
        """`right`, but for at most one place in a program that is to have a mistake."""
        if self.has("mistake") and not self.is_mutated and self.chance(0.5):
            self.is_mutated = True
            return self.pick(wrong)
        return right

    def store(self, other_than=None):
        """A new store, or one that is already in use."""
        known = [store for store in self.stores if store is not other_than]
        if known and (len(self.stores) == 3 or self.chance(0.6)):
            return self.pick(known)
        return self.new_store()

    def another_store(self, than):
        return self.pick(store for store in self.stores if store is not than)

    def new_store(self):
        name = ("hall", "shed", "yard")[len(self.stores)]
        self.stores.append(Store(name, "STORE" if self._one_class else name.upper()))
        return self.stores[-1]

    def give_stores_one_class(self):
        self._one_class = True
        for store in self.stores:
            store.cls = "STORE"

    def counter(self, store, stem, first=0, values=(0, 1, 2)):
        """Declares an integer field. Without `values`, nothing else will ask about it."""
        name = self.fresh(stem)
        store.features[name] = f"{name}: INTEGER"
        if first:
            store.making.append(f"{name} := {first}")
        if values:
            self.counters[name] = tuple(values)
        return name

    def member(self, store, stem, text):
        """Declares any other feature of a store. `text` follows its name."""
        name = self.fresh(stem)
        store.features[name] = name + text
        return name

    def feature(self, stem, text):
        """Declares a feature of the tasks."""
        name = self.fresh(stem)
        self.features[name] = name + text
        return name

    def attribute(self, stem):
        name = self.feature(stem, ": INTEGER")
        self.own.add(name)
        return name

    def role(self, count, steps, rounds=1, **more):
        self.roles.append(Role(count, steps, rounds, **more))
        return self.roles[-1]

    def tasks(self, at_most=4):
        return min(at_most, *(count for theme, count in CROWDS.items() if self.has(theme)))

    def two_roles(self):
        """How many tasks each has."""
        options = {2: ((2, 1), (2, 1), (2, 1), (1, 1)), 3: ((3, 1),), 4: ((2, 2),)}[self.tasks()]
        return self.random.sample(self.pick(options), 2)

    def rounds(self):
        return ENDLESS if self.has("endless") else self.weighted((4, 1), (4, 2), (1.5, 3), (1.5, 5))

    def stores_in(self, *lines):
        mentioned = words(*lines)
        return [store for store in self.stores if not mentioned.isdisjoint(store.features)]


def add(name, amount=1):
    return f"{name} := {name} - {-amount}" if amount < 0 else f"{name} := {name} + {amount}"


def insist(condition):
    return f"check {condition} then end"
