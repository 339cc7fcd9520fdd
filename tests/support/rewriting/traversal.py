"""Applies a rewrite at the places where it fits, from the leaves up.

A rewrite takes a node and its `Place`. It gives another node, a list of them for an instruction or a clause,
or None if it does not fit there.
"""

from dataclasses import replace

from scoopcheck.frontend.syntax import tree
from support.rewriting.system import Place

_SHARE = {"precondition": 0.85, "body": 0.4, "postcondition": 0.4, "rescue": 0.4}
"""Of the places where a rewrite fits, how many get it."""


def _parts(node):
    return {name: getattr(node, name) for name in node.__match_args__[1:]}


def nodes(value):
    """Every node in a node or in a tuple of them, each before its parts."""
    if isinstance(value, tree.Node):
        yield value
        value = tuple(_parts(value).values())
    if isinstance(value, tuple):
        for part in value:
            yield from nodes(part)


def unqualified(value):
    """The entities, and the features of `Current`, that it names."""
    calls = [node for node in nodes(value) if isinstance(node, tree.Call) and node.target is None]
    return list(dict.fromkeys(node.name for node in calls))


def has(value, *kinds):
    return any(isinstance(node, kinds) for node in nodes(value))


def substituted(value, change):
    """`change` gets each node, once its parts are done, and gives the node to put there."""
    if isinstance(value, tuple):
        return tuple(substituted(part, change) for part in value)
    if isinstance(value, tree.Node):
        return change(
            replace(value, **{name: substituted(part, change) for name, part in _parts(value).items()})
        )
    return value


def renamed(value, names):
    """With other names for entities, or for features of `Current`."""

    def change(node):
        is_named = isinstance(node, tree.Entity) or (isinstance(node, tree.Call) and node.target is None)
        return replace(node, name=names[node.name]) if is_named and node.name in names else node

    return substituted(value, change)


def in_routines(rewrite):
    """Turns a rewrite of nodes into one of a system, which says how many places it changed."""

    def apply(system, random):
        walk = _Walk(rewrite, random)
        for cls in list(system.classes.values()):
            for name, definition in list(cls.features.items()):
                if definition.routine:
                    cls.features[name] = walk.definition(system, cls, definition)
        return walk.changes

    return apply


class _Walk:
    def __init__(self, rewrite, random):
        self._rewrite = rewrite
        self._random = random
        self.changes = 0

    def definition(self, system, cls, definition):
        routine, added = definition.routine, []
        names = {entity.name: entity.type for entity in (*definition.arguments, *routine.locals)}
        for node in nodes(routine):
            if isinstance(node, tree.ObjectTest | tree.Iteration) and node.name:
                names[node.name.name] = None
        formals = frozenset(entity.name for entity in definition.arguments)
        parts = {
            part: self._visit(getattr(routine, part), Place(system, cls, part, names, formals, added))
            for part in _SHARE
        }
        return replace(definition, routine=replace(routine, locals=(*routine.locals, *added), **parts))

    def _visit(self, value, place):
        if isinstance(value, tuple):
            parts = [self._visit(part, place) for part in value]
            return tuple(each for part in parts for each in (part if isinstance(part, list) else [part]))
        if not isinstance(value, tree.Node) or isinstance(value, tree.InspectChoice):
            return value
        parts = _parts(value)
        if isinstance(value, tree.Assignment | tree.Creation):
            del parts["target"]
        places = {"body": _within(value, place)} if isinstance(value, tree.Separate) else {}
        node = replace(
            value, **{name: self._visit(part, places.get(name, place)) for name, part in parts.items()}
        )
        if self._random.random() < _SHARE[place.part] and (other := self._rewrite(node, place, self._random)):
            self.changes += 1
            return other
        return node


def _within(block, place):
    types = {name.name: place.type_of(actual) for actual, name in block.arguments}
    types = {name: type_ and replace(type_, separate=True) for name, type_ in types.items()}
    return replace(place, names=place.names | types, controlled=place.controlled.union(types))
