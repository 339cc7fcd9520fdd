"""Runs a generated routine on a concrete heap. It shares no code with the product.

The starting heap is made as it is read: each field's first value is a choice. So are the arguments, and
whether a once function has run.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from support.alias_routines.routines import ARGUMENTS, ATTRIBUTES, NEVER_VOID, SEEDS, VARIABLES, conforms

_MOST_ITERATIONS = 6


class Path(NamedTuple):
    """A variable and the seeds of the fields that follow, with the `names` by which the user writes them."""

    names: tuple
    variable: str
    seeds: tuple
    type: str
    old: bool = False

    def __str__(self):
        return "old " * self.old + ".".join(self.names)


class Start(NamedTuple):
    """What the starting heap may be: any, or one in which all paths differ; but for the `given` pair."""

    is_any: bool = False
    given: tuple = ()


class Ended(Exception):
    """The run does not get to the end. If `args[0]`, it might have, had it been let go on."""


@dataclass(eq=False)
class Object:
    """`born` has the first values of an old object's fields, and `written` those that were given since."""

    cls: str
    is_old: bool
    born: dict = field(default_factory=dict)
    written: dict = field(default_factory=dict)


class Run:
    """One execution. `choose` picks one of a list, whose first is always the way that shares nothing."""

    def __init__(self, routine, start, choose):
        self.start, self.choose, self.old, self.is_over = start, choose, [], False
        self.current, self.statics = self._old("HOST"), Object("", is_old=True)
        self.arguments = Object("", is_old=True, born={"Current": self.current})
        self.variables = {"k": Object("CASE", is_old=False)}
        self._flag = None
        if start.given:
            self._equate(*sorted(start.given, key=lambda path: len(path.seeds)))
        self._run(routine.body)
        self.is_over = True

    def denoted(self, path):
        held = self._variable(path.variable)
        for seed in path.seeds:
            held = held and (self.born(held, seed) if path.old else self.read(held, seed))
        return held

    def read(self, holder, seed):
        return holder.written[seed] if seed in holder.written else self.born(holder, seed)

    def born(self, holder, seed, attached=False):
        if seed not in holder.born:
            type_ = (ARGUMENTS if holder is self.arguments else SEEDS[holder.cls])[seed]
            holder.born[seed] = self._any(type_, attached or seed in NEVER_VOID) if holder.is_old else None
        return holder.born[seed]

    def _any(self, type_, attached):
        cls = "TUPLE" if type_ == "PAIR" else type_
        options = [cls]
        if self.start.is_any and cls != "CASE":
            options += ["CLASP"] * (cls == "BEAD") + [each for each in self.old if conforms(each.cls, cls)]
        # What is first read after the end has the most aliases if it is attached.
        chosen = self.choose(options if attached or self.is_over else [*options, None])
        return self._old(chosen) if isinstance(chosen, str) else chosen

    def _old(self, cls):
        self.old.append(Object(cls, is_old=True))
        return self.old[-1]

    def _equate(self, short, long):
        def follow(seeds):
            held = self.arguments
            for seed in seeds:
                held = self.born(held, seed, attached=True)
            return held

        if long.variable == "Current" and not long.seeds:
            short, long = long, short
        shared, (*way, last) = follow((short.variable, *short.seeds)), (long.variable, *long.seeds)
        if follow(way).born.setdefault(last, shared) is not shared:
            raise Ended(False)

    def _variable(self, name):
        if name in ARGUMENTS or name == "Current":
            return self.born(self.arguments, name)
        return self.variables.get(name)

    def _run(self, block):
        for instruction in block:
            match instruction:
                case ("assign", target, source):
                    self._assign(target, self._attached(self._value(source)))
                case ("create", target, cls):
                    self._assign(target, Object(cls, is_old=False))
                case ("write", holder, _, seed, source):
                    self._value(holder).written[seed] = self._value(source)
                case ("hook", holder, source):
                    held = self._value(holder)
                    held.written["mate" if held.cls == "CLASP" else "link"] = self._value(source)
                case ("copy", a, b) if self._value(a).cls == self._value(b).cls:
                    self._value(a).written |= self._twin(self._value(b)).written
                case ("if", condition, then, otherwise):
                    self._run(then if self._value(condition) else otherwise)
                case ("check", condition, then):
                    if not self._value(condition):
                        raise Ended(False)
                    self._run(then)
                case ("loop", condition, body):
                    self._loop(condition, body)

    def _loop(self, condition, body):
        for _ in range(_MOST_ITERATIONS):
            if self._value(condition):
                return
            self._run(body)
        raise Ended(True)

    def _assign(self, target, value):
        (self.current.written if target in ATTRIBUTES else self.variables)[target] = value

    def _attached(self, value):
        """An expanded object is copied when it is attached to an entity."""
        return self._twin(value) if value and value.cls == "CASE" else value

    def _twin(self, original):
        fields = {seed: self._attached(self.read(original, seed)) for seed in SEEDS[original.cls]}
        return Object(original.cls, is_old=False, written=fields)

    def _once(self, holder, name):
        if name not in holder.written:
            if self.start.is_any and self.choose([False, True]):
                holder.written[name] = holder.born[name] = self._any("BEAD", attached=True)
            else:
                holder.written[name] = Object("BEAD", is_old=False)
        return holder.written[name]

    def _value(self, expression):
        match expression:
            case "Void" | "True":
                return expression == "True" or None
            case "flag":
                self._flag = self.choose([False, True]) if self._flag is None else self._flag
                return self._flag
            case "{SCOOPCHECK}.any_boolean":
                return self.choose([True, False])
            case "shared" | "own":
                return self._once(self.statics if expression == "shared" else self.current, expression)
            case str():
                return (
                    self.read(self.current, expression)
                    if expression in ATTRIBUTES
                    else self._variable(expression)
                )
            case ("read", holder, _, seed):
                return self.read(self._value(holder), seed)
            case ("twin", holder):
                return self._twin(self._value(holder))
            case ("tuple", a, b):
                return Object("TUPLE", is_old=False, written={"1": self._value(a), "2": self._value(b)})
            case ("swapped", case, _):
                return self.read(self._value(case), "item")
            case ("attached", cls, source, name):
                held = self.variables[name] = self._attached(self._value(source))
                return bool(held) and conforms(held.cls, cls or "ANY")
            case ("or", a, b):
                return self._value(a) or self._value(b)
            case ("~", a, b):
                return self._is_equal(self._value(a), self._value(b))
            case (operator, a, b):
                return (self._value(a) is self._value(b)) == (operator == "=")

    def _is_equal(self, a, b):
        if a is b or not (a and b) or a.cls != b.cls:
            return a is b
        return all(self.read(a, seed) is self.read(b, seed) for seed in SEEDS[a.cls])


def paths(routine, longest):
    """The paths of at most that many names, now and `old`, but for those that end in an expanded object."""
    found = [Path((name,), name, (), of) for name, of in VARIABLES.items()]
    found += [Path((name,), "Current", (name,), of) for name, of in ATTRIBUTES.items()]
    types = routine.types
    for path in found:
        for name, (seed, of) in types[path.type].items() if len(path.names) < longest else ():
            found.append(Path((*path.names, name), path.variable, (*path.seeds, seed), of))
    found = [Path(("Current",), "Current", (), "HOST"), *(path for path in found if path.type != "CASE")]
    return found + [path._replace(old=True) for path in found if path.variable in ("Current", *ARGUMENTS)]


class Choices:
    """Goes through every sequence of choices, those with the fewest that are not the first option first."""

    def __init__(self):
        self.waiting, self._made = [()], []

    def __iter__(self):
        """Gives a `choose` for each run."""
        for prefix in self.waiting:
            self._prefix, self._made = prefix, []
            yield self._choose

    def _choose(self, options):
        if len(self._made) < len(self._prefix):
            self._made.append(self._prefix[len(self._made)])
        else:
            self.waiting += [(*self._made, index) for index in range(1, len(options))]
            self._made.append(0)
        return options[self._made[-1]]
