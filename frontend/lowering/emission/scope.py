"""What lowering knows at one place in a routine, and the code that it has emitted there."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field, replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT, DEFAULTS, Const, Expr, Instruction, Var
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.typed_expr import Argument, Value, variable_of
from scoopcheck.frontend.lowering.emission.worklist import Options, Worklist
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import EiffelClass, Member, Text
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import Context, Universe

_LARGEST_EXPRESSION = 40


@dataclass(frozen=True, slots=True)
class Recursion:
    """The functions through which the lowering calls back into its upper layers. `recursion.py` has them.

    Any construct may hold an `expression`, and a call asks for a `routine`. Attaching a value may call
    what the text does not show: `create` for a conversion or an expanded object, `query` for a conversion
    or `twin`, and `direct_call` for `copy`.
    """

    expression: Callable[[Scope, tree.Expression, Type | None], Value]
    routine: Callable[[Builder, str, Type, Member, bool], core.Routine]
    create: Callable[[Scope, Position, Type, Callee, Sequence[Argument]], Value]
    query: Callable[[Scope, Position, Value, Callee], Value]
    direct_call: Callable[[Scope, Position, Value, Callee, Sequence[Value]], Value | None]


class Builder(Worklist):
    """A worklist with the means to lower what is on it. All the scopes of one program share it."""

    def __init__(
        self, universe: Universe, options: Options, deadline: Deadline, recursion: Recursion
    ) -> None:
        super().__init__(universe, options, deadline)
        self.recursion = recursion


@dataclass(frozen=True, slots=True)
class Item:
    """The name of an iteration, where it stands for the item at `cursor`."""

    cursor: Value


@dataclass(slots=True)
class _Activation:
    """What all the scopes of one routine share."""

    block: list[Instruction] = field(default_factory=list)
    temporaries: set[Var] = field(default_factory=set)
    declared: set[str] = field(default_factory=set)
    reusable: dict[str, Var] = field(default_factory=dict)
    count: int = 0


class Scope:
    """`checked` says whether contracts are evaluated here. Inlined code has the `site` of its call."""

    def __init__(self, builder: Builder, type_: Type, checked: bool) -> None:
        self.builder = builder
        self.universe = builder.universe
        self.checked = checked
        self.current = Value(Var("current$", type_.sort) if type_.is_basic else CURRENT, type_)
        self.writer = type_.cls
        self.text: Text | None = None
        self.replicas: Mapping[str, str] = {}
        self.site: Position | None = None
        self.inlined: tuple[Text, ...] = ()
        self.may_retry = False
        self.result: Value | None = None
        self.entities: dict[str, Value | Item] = {}
        self.locals: dict[str, tree.Entity] = {}
        self.olds: dict[tree.Old, Value] = {}
        self._activation = _Activation()

    def in_class(self, writer: EiffelClass) -> Scope:
        """A scope in the same routine, for text that is written in `writer`."""
        scope = copy(self)
        scope.writer, scope.text, scope.entities, scope.locals = writer, None, {}, {}
        seen = self.current.type.plain.seen_as(self.universe.formal_type(writer))
        scope.current = Value(self.current.expr, seen)
        return scope

    def in_text(self, text: Text, arguments: Sequence[Value]) -> Scope:
        """A scope for the text of a feature, which has names and types of its own for `arguments`."""
        scope = self.in_class(text.writer)
        scope.text = text
        seen = self.universe.formal_type(text.writer)
        context = Context(seen, text.writer, text.definition.arguments)
        for formal, value in zip(text.definition.arguments, arguments, strict=False):
            type_ = value.type.seen_as(self.universe.evaluate(formal.type, context))
            scope.entities[formal.name] = Value(value.expr, type_, value.holder)
        if self.result and text.definition.type:
            type_ = self.result.type.seen_as(self.universe.evaluate(text.definition.type, context))
            scope.result = Value(self.result.expr, type_)
        return scope

    def inlining(self, site: Position, target: Value, text: Text) -> Scope:
        """A scope in the same routine, for a call on `target` whose `text` is inlined."""
        scope = copy(self)
        scope.current, scope.site, scope.result, scope.inlined = target, site, None, (*self.inlined, text)
        return scope

    def in_rescue_clause(self) -> Scope:
        scope = copy(self)
        scope.may_retry = True
        return scope

    def unchecked(self) -> Scope:
        """This scope within a contract, where no further contracts are evaluated. It shares its names."""
        scope = copy(self)
        scope.checked = False
        return scope

    def at(self, node: tree.Node) -> Position:
        return self.site or node.position

    @property
    def context(self) -> Context:
        formals = self.text.definition.arguments if self.text else ()
        return Context(self.current.type.plain, self.writer, (*formals, *self.locals.values()))

    def type_of(self, node: tree.Type) -> Type:
        return self.universe.declared(node, self.context)

    def lower(self, expression: Argument, expected: Type | None = None) -> Value:
        """The value of an expression, whose code is emitted unless it has been lowered already."""
        if isinstance(expression, Value):
            return expression
        return self.builder.recursion.expression(self, expression, expected)

    def boolean(self, expr: Expr) -> Value:
        return Value(expr, self.universe.kernel("BOOLEAN"))

    @contextmanager
    def names_restored(self) -> Iterator[None]:
        """Ends the scope of the names that are bound meanwhile."""
        outer = dict(self.entities)
        try:
            yield
        finally:
            self.entities.clear()
            self.entities.update(outer)

    # Variables

    def declare(self, name: str, type_: Type) -> Var:
        """The variable of an argument, a local or `Result`."""
        self._activation.declared.add(name)
        return Var(name, type_.sort, self.builder.described(type_))

    def variable(self, name: str, type_: Type) -> Var:
        """A variable for a name with a scope of its own. It keeps that name if no other needs it."""
        var = Var(name, type_.sort, self.builder.described(type_))
        earlier = self._activation.reusable.setdefault(name, var)
        if (
            name in self.entities
            or name in self._activation.declared
            or (earlier, earlier.type) != (var, var.type)
        ):
            return replace(var, name=self._made_up(name))
        return var

    def temporary(self, type_: Type) -> Var:
        var = Var(self._made_up("t"), type_.sort, self.builder.described(type_))
        self._activation.temporaries.add(var)
        return var

    def _made_up(self, stem: str) -> str:
        self._activation.count += 1
        return f"{stem}${self._activation.count}"

    # Code

    @property
    def code(self) -> core.Block:
        return tuple(self._activation.block)

    def emit(self, *instructions: Instruction) -> None:
        self._activation.block += instructions

    @contextmanager
    def nested(self, block: list[Instruction] | None = None) -> Iterator[list[Instruction]]:
        """Emits into a block of its own, or goes on with an earlier one."""
        outer, self._activation.block = self._activation.block, [] if block is None else block
        try:
            yield self._activation.block
        finally:
            self._activation.block = outer

    @contextmanager
    def only_if(self, position: Position, condition: Expr) -> Iterator[None]:
        with self.nested() as then:
            yield
        self.branch(position, condition, then)

    def branch(
        self,
        position: Position,
        condition: Expr,
        then: Sequence[Instruction],
        otherwise: Sequence[Instruction] = (),
    ) -> None:
        # Alias queries may name a point in a branch that is never taken.
        if isinstance(condition, Const) and not self.builder.options.points:
            self.emit(*(then if condition.value else otherwise))
        elif then or otherwise:
            self.emit(core.If(position, condition, tuple(then), tuple(otherwise)))

    def assign(self, position: Position, target: Var, value: Expr) -> None:
        """The last use of `value`. If the instruction before computed it, that writes to `target` at once."""
        block = self._activation.block
        match block[-1] if block else None:
            case (
                core.Assign()
                | core.Load()
                | core.Call()
                | core.Create()
                | core.CreateRegion()
                | core.Input() as last
            ) if last.target == value and value in self._activation.temporaries:
                block[-1] = replace(last, target=target)
            case _:
                self.emit(core.Assign(position, target, value))

    def kept(self, position: Position, value: Value) -> Value:
        """`value`, as a constant or in a variable that the user's code cannot change."""
        if isinstance(value.expr, Const) or value.expr in self._activation.temporaries:
            return value
        var = self.temporary(value.type)
        self.emit(core.Assign(position, var, value.expr))
        return replace(value, expr=var)

    def small(self, position: Position, value: Value, limit: int = _LARGEST_EXPRESSION) -> Value:
        """`value`, in a variable if it is large: the engines recurse over expressions."""
        return self.kept(position, value) if ops.size(value.expr) > limit else value

    def load(self, position: Position, source: Expr, name: str, type_: Type) -> Value:
        target = self.temporary(type_)
        self.emit(core.Load(position, target, source, self.builder.field(name, type_)))
        return Value(target, type_)

    def store(self, position: Position, target: Expr, name: str, type_: Type, value: Expr) -> None:
        self.emit(core.Store(position, target, self.builder.field(name, type_), value))

    def create(
        self,
        position: Position,
        type_: Type,
        fields: Sequence[tuple[str, Value]] = (),
        beside: Expr = CURRENT,
    ) -> Value:
        target = self.temporary(self.universe.kernel("ANY") if type_.is_basic else type_)
        given = tuple((self.builder.field(name, value.type), value.expr) for name, value in fields)
        self.emit(core.Create(position, target, self.builder.instantiate(type_), given, beside))
        return Value(target, type_, fresh=True)

    def call(
        self,
        position: Position,
        receiver: Expr,
        key: str,
        values: Sequence[Value],
        result: Type | None,
        dynamic: bool,
        name: str,
    ) -> Value | None:
        target = result and self.temporary(result)
        self.emit(
            core.Call(position, target, receiver, key, tuple(value.expr for value in values), dynamic, name)
        )
        return Value(target, result) if target and result else None

    def check(self, position: Position, condition: Expr, message: str) -> None:
        if not ops.is_true(condition):
            self.emit(core.Check(position, condition, message))

    def unsupported(self, position: Position, reason: str, type_: Type | None = None) -> Value:
        """Stops the task. The value only lets lowering go on; without `type_`, it fits every use."""
        self.emit(core.Unsupported(position, reason))
        type_ = type_ or self.universe.inferred("Void", position)
        return Value(Const(DEFAULTS[type_.sort]), type_)

    def routine(
        self,
        position: Position,
        key: str,
        owner: str,
        name: str,
        arguments: Sequence[Value],
    ) -> core.Routine:
        """The routine that consists of the code so far."""
        result = None if self.result is None else variable_of(self.result)
        return core.Routine(position, key, owner, name, tuple(map(variable_of, arguments)), result, self.code)

    def parameters(self, types: Sequence[Type], result: Type | None) -> list[Value]:
        """Declares the signature of a routine that has no text."""
        if result:
            self.result = Value(self.declare("Result", result), result)
        return [Value(self.declare(f"a${index}", type_), type_) for index, type_ in enumerate(types, 1)]

    def give(self, position: Position, expr: Expr) -> None:
        """Sets `Result`."""
        assert self.result is not None
        self.assign(position, variable_of(self.result), expr)
