"""Equations between the paths of a starting heap, and the objects that they come to."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from scoopcheck.frontend.calculus.tree import Name
from scoopcheck.frontend.lowering.emission.static_types import named_fields
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem.classes import FeatureText
from scoopcheck.frontend.typesystem.conformance import may_conform
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import Universe


class Equation(NamedTuple):
    left: Sequence[Name]
    right: Sequence[Name]


@dataclass(eq=False)
class Node:
    """An object that an equation speaks of, with the `fields` that equations follow from it."""

    type: Type
    fields: dict[str, Node] = field(default_factory=dict)
    merged_into: Node | None = None

    @property
    def whole(self) -> Node:
        return self.merged_into.whole if self.merged_into else self


class Unifier:
    """Makes paths one object, and with them all that the same fields lead to.

    `arguments` has the objects of the arguments that some equation names, by their place.
    """

    def __init__(self, universe: Universe, current: Type, parameters: Sequence[Type]) -> None:
        self.current = Node(current)
        self.arguments: dict[int, Node] = {}
        self._universe, self._current_type, self._parameters = universe, current, parameters

    def equate(self, equation: Equation, text: FeatureText, view: Type) -> None:
        """The names are those of the arguments in `text`, and of the attributes of `view`."""
        paths = [self._resolved(path, text, view) for path in equation]
        left, right = (self._node(*path) for path in paths)
        self._merge(left, right, equation.right[-1])

    def _resolved(
        self, path: Sequence[Name], text: FeatureText, view: Type
    ) -> tuple[int | None, list[tuple[str, Type]]]:
        """The place of the argument at which a path starts, if it does, and its fields with their types."""
        places = {formal.name: place for place, formal in enumerate(text.definition.arguments)}
        place = places.get(path[0].text.lower())
        type_ = self._current_type.seen_as(view) if place is None else self._parameters[place]
        steps = []
        for name in path if place is None else path[1:]:
            if name.text.lower() != "current":
                known = _by_name(self._universe, type_)
                if name.text.lower() not in known:
                    near = did_you_mean(name.text, [*known, *places])
                    raise InputError.at(name.position, f"{type_.plain} has no attribute `{name.text}`.{near}")
                stored, type_ = known[name.text.lower()]
                steps.append((stored, type_))
        if not type_.is_reference:
            raise InputError.at(path[-1].position, f"`{path[-1].text}` is a value, so it has no aliases.")
        return place, steps

    def _node(self, place: int | None, steps: Sequence[tuple[str, Type]]) -> Node:
        node = (
            self.current if place is None else self.arguments.setdefault(place, Node(self._parameters[place]))
        )
        for name, type_ in steps:
            node = node.whole.fields.setdefault(name, Node(type_))
        return node

    def _merge(self, a: Node, b: Node, blamed: Name) -> None:
        a, b = a.whole, b.whole
        if a is b:
            return
        if b is self.current or (a is not self.current and not self._fits(a, b)):
            a, b = b, a
        if not self._fits(a, b):
            message = (
                f"An object of the very class {a.type.plain} is no {b.type.plain}, so these paths differ."
            )
            raise InputError.at(blamed.position, message)
        b.merged_into = a
        for name, below in b.fields.items():
            self._merge(a.whole.fields.setdefault(name, below), below, blamed)

    def _fits(self, a: Node, b: Node) -> bool:
        return may_conform(self._universe, a.type.plain, b.type.plain)


def _by_name(universe: Universe, type_: Type) -> Mapping[str, tuple[str, Type]]:
    return {name: (stored, of) for name, stored, of in reversed(list(named_fields(universe, type_)))}


def required_by(text: FeatureText) -> Iterator[Equation]:
    """The conjuncts of a precondition that have the form `p = q`."""
    assert text.definition.routine is not None
    conditions = [clause.condition for clause in text.definition.routine.precondition]
    for condition in conditions:
        match condition:
            case tree.Binary(operator="and" | "and then"):
                conditions += (condition.left, condition.right)
            case tree.Binary(operator="="):
                left, right = _names(condition.left), _names(condition.right)
                if left and right:
                    yield Equation(left, right)


def _names(node: tree.Expression) -> list[Name] | None:
    match node:
        case tree.Current():
            return [Name(node.position, "Current")]
        case tree.Call(arguments=()):
            before = [] if node.target is None else _names(node.target)
            return None if before is None else [*before, Name(node.position, node.name)]
    return None
