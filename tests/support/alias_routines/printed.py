"""Reads the regular expressions of a report, as ways through types and through concrete heaps."""

import re
from functools import cache

from support.alias_routines.routines import ARGUMENTS, ATTRIBUTES, SEEDS, VARIABLES

ANY_PATH = "%"


@cache
def parsed(text):
    """A name, or a tuple that starts with ".", "|", "*" or "?"."""
    tokens = re.findall(r"\{\w+\}\.\w+|<\d+>|\w+|\S", re.sub(r"(?<![\w)>])\*", ANY_PATH, text))[::-1]

    def listed(separator, part):
        parts = [part()]
        while tokens and tokens[-1] == separator:
            tokens.pop()
            parts.append(part())
        return (separator, *parts)

    def either():
        return listed("|", lambda: listed(".", factor))

    def factor():
        found = tokens.pop()
        if found == "(":
            found = either()
            assert tokens.pop() == ")", text
        while tokens and tokens[-1] in "*?":
            found = (tokens.pop(), found)
        return found

    found = either()
    assert not tokens, text
    return found


def reached(expression, states, step):
    """Where the words of an expression lead from `states`, if `step` gives where a name leads from one."""
    match expression:
        case str():
            return {after for state in states for after in step(state, expression)}
        case (".", *parts):
            for part in parts:
                states = reached(part, states, step)
            return states
        case ("|", *parts):
            return set().union(*(reached(part, states, step) for part in parts))
        case ("?", part):
            return states | reached(part, states, step)
    while not (more := reached(expression[1], states, step)) <= states:
        states = states | more
    return states


def unknown_names(routine, text):
    """The names in an expression that the static type before them does not have."""
    unknown, types = set(), routine.types
    types[None] = {name: (name, of) for name, of in (ATTRIBUTES | VARIABLES | {"Current": "HOST"}).items()}

    def step(type_, name):
        if ANY_PATH in (type_, name) or name.startswith("<"):
            return [ANY_PATH]
        if name not in types[type_] and not (type_ is None and re.fullmatch(r"o\d+", name)):
            unknown.add(name)
        return [types[type_][name][1] if name in types[type_] else ANY_PATH]

    reached(parsed(text.removeprefix("old ")), {None}, step)
    return unknown


def in_starting_heap(routine, run, text):
    """The objects that an expression denotes in a run's starting heap, each with the field that led to it."""
    types = routine.types

    def step(state, name):
        if name == ANY_PATH:
            return [(each, None, None) for each in run.old]
        if state is None and name.startswith("{"):
            name = name.partition(".")[2]
            return [(each.born[name], "BEAD", None) for each in (run.statics, *run.old) if name in each.born]
        if state is None and name in ("Current", *ARGUMENTS):
            return [(run.arguments.born.get(name), ARGUMENTS.get(name, "HOST"), None)]
        held, type_, _ = state or (run.current, "HOST", None)
        if held and name == "own":
            return [(held.born.get(name), "BEAD", None)]
        # Where the static type is not known, or lacks the field, any class's name for it will do.
        tables = [types[type_]] if name in types.get(type_, ()) else types.values()
        found = {
            table[name] for table in tables if held and name in table and table[name][0] in SEEDS[held.cls]
        }
        return [(held.born.get(seed), type_ and of, (held, seed)) for seed, of in found]

    return {(held, field) for held, _, field in reached(parsed(text), {None}, step) - {None}}
