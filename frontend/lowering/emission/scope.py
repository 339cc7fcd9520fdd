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
from scoopcheck.frontend.lowering.emission.typed_expr import Argument, TypedExpr, variable_of
from scoopcheck.frontend.lowering.emission.worklist import LoweringOptions, Need, Worklist
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.classes import EiffelClass, FeatureText, Member
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import TypeContext, Universe

_LIBRARY_IS_CHECKED = (
    "a broken precondition of a built-in class raises an exception, as it does where assertions are on"
)
_LARGEST_EXPRESSION = 40


@dataclass(frozen=True, slots=True)
class Recursion:
    """The functions through which the lowering calls back into its upper layers. `recursion.py` has them.

    Any construct may hold an `expression`, and a call asks for a `routine`. Attaching a value may call
    what the text does not show: `create` for a conversion or an expanded object, `query` for a conversion
    or `twin`, and `direct_call` for `copy` and for the state of exceptions. A container with no source
    asks for `any_value` as an item.
    """

    expression: Callable[[Scope, tree.Expression, Type | None], TypedExpr]
    routine: Callable[[Builder, str, Type, Member, bool, str | None], core.Routine]
    create: Callable[[Scope, Position, Type, Callee, Sequence[Argument]], TypedExpr]
    query: Callable[[Scope, Position, TypedExpr, Callee], TypedExpr]
    direct_call: Callable[[Scope, Position, TypedExpr, Callee, Sequence[TypedExpr]], TypedExpr | None]
    any_value: Callable[[Scope, Position, Type], TypedExpr]


class Builder(Worklist):
    """A worklist with the means to lower what is on it. All the scopes of one program share it."""

    def __init__(
        self, universe: Universe, options: LoweringOptions, deadline: Deadline, recursion: Recursion
    ) -> None:
        super().__init__(universe, options, deadline)
        self.recursion = recursion


@dataclass(frozen=True, slots=True)
class CursorItem:
    """The name of an iteration, where it stands for the item at `cursor`."""

    cursor: TypedExpr


@dataclass(frozen=True, slots=True)
class OldValue:
    """The value of an `old` expression, and the code that comes before each use of it."""

    value: TypedExpr
    before_use: core.Block = ()


@dataclass(slots=True)
class _RoutineState:
    """What all the scopes of one routine share."""

    block: list[Instruction] = field(default_factory=list)
    temporaries: set[Var] = field(default_factory=set)
    declared: set[str] = field(default_factory=set)
    reusable: dict[str, Var] = field(default_factory=dict)
    count: int = 0


class Scope:
    """A place in the routine that is being lowered: the names in sight, and the block that code goes to.

    `checked` says whether contracts are evaluated here. Inlined code has the `site` of its call.
    """

    def __init__(self, builder: Builder, type_: Type, checked: bool) -> None:
        self.builder = builder
        self.universe = builder.universe
        self.checked = checked
        self.current = TypedExpr(Var("current$", type_.sort) if type_.is_basic else CURRENT, type_)
        self.writer = type_.cls
        self.text: FeatureText | None = None
        self.replicas: Mapping[str, str] = {}
        self.site: Position | None = None
        self.inlined: tuple[FeatureText, ...] = ()
        self.may_retry = False
        self.result: TypedExpr | None = None
        self.entities: dict[str, TypedExpr | CursorItem] = {}
        self.locals: dict[str, tree.Entity] = {}
        self.olds: dict[tree.Old, OldValue] = {}
        self._routine = _RoutineState()

    def in_class(self, writer: EiffelClass) -> Scope:
        """A scope in the same routine, for text that is written in `writer`."""
        scope = copy(self)
        scope.writer, scope.text, scope.entities, scope.locals = writer, None, {}, {}
        seen = self.current.type.plain.seen_as(self.universe.formal_type(writer))
        scope.current = TypedExpr(self.current.expr, seen)
        return scope

    def in_text(self, text: FeatureText, arguments: Sequence[TypedExpr]) -> Scope:
        """A scope for the text of a feature, which has names and types of its own for `arguments`."""
        scope = self.in_class(text.writer)
        scope.text = text
        seen = self.universe.formal_type(text.writer)
        context = TypeContext(seen, text.writer, text.definition.arguments)
        for formal, value in zip(text.definition.arguments, arguments, strict=False):
            type_ = value.type.seen_as(self.universe.evaluate(formal.type, context))
            scope.entities[formal.name] = TypedExpr(value.expr, type_, value.holder)
        if self.result and text.definition.type:
            type_ = self.result.type.seen_as(self.universe.evaluate(text.definition.type, context))
            scope.result = TypedExpr(self.result.expr, type_)
        return scope

    def inlining(self, site: Position, target: TypedExpr, text: FeatureText) -> Scope:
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
    def context(self) -> TypeContext:
        formals = self.text.definition.arguments if self.text else ()
        return TypeContext(self.current.type.plain, self.writer, (*formals, *self.locals.values()))

    def type_of(self, node: tree.WrittenType) -> Type:
        return self.universe.declared(node, self.context)

    def lower(self, expression: Argument, expected: Type | None = None) -> TypedExpr:
        """The value of an expression, whose code is emitted unless it has been lowered already."""
        if isinstance(expression, TypedExpr):
            return expression
        return self.builder.recursion.expression(self, expression, expected)

    def boolean(self, expr: Expr) -> TypedExpr:
        return TypedExpr(expr, self.universe.kernel("BOOLEAN"))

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
        self._routine.declared.add(name)
        return Var(name, type_.sort, self.builder.described(type_))

    def variable(self, name: str, type_: Type) -> Var:
        """A variable for a name with a scope of its own. It keeps that name if no other needs it."""
        var = Var(name, type_.sort, self.builder.described(type_))
        earlier = self._routine.reusable.setdefault(name, var)
        if (
            name in self.entities
            or name in self._routine.declared
            or (earlier, earlier.type) != (var, var.type)
        ):
            return replace(var, name=self._made_up(name))
        return var

    def temporary(self, type_: Type) -> Var:
        var = Var(self._made_up("t"), type_.sort, self.builder.described(type_))
        self._routine.temporaries.add(var)
        return var

    def _made_up(self, stem: str) -> str:
        self._routine.count += 1
        return f"{stem}${self._routine.count}"

    # Code

    @property
    def code(self) -> core.Block:
        return tuple(self._routine.block)

    def emit(self, *instructions: Instruction) -> None:
        self._routine.block += instructions

    @contextmanager
    def nested(self, block: list[Instruction] | None = None) -> Iterator[list[Instruction]]:
        """Emits into a block of its own, or goes on with an earlier one."""
        outer, self._routine.block = self._routine.block, [] if block is None else block
        try:
            yield self._routine.block
        finally:
            self._routine.block = outer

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
        block = self._routine.block
        match block[-1] if block else None:
            case (
                core.Assign()
                | core.Load()
                | core.Call()
                | core.Create()
                | core.CreateRegion()
                | core.Input() as last
            ) if last.target == value and value in self._routine.temporaries:
                block[-1] = replace(last, target=target)
            case _:
                self.emit(core.Assign(position, target, value))

    def kept(self, position: Position, value: TypedExpr) -> TypedExpr:
        """A copy of `value` that the user's code cannot change: a constant or a temporary."""
        if isinstance(value.expr, Const) or value.expr in self._routine.temporaries:
            return value
        var = self.temporary(value.type)
        self.emit(core.Assign(position, var, value.expr))
        return replace(value, expr=var)

    def small(self, position: Position, value: TypedExpr, limit: int = _LARGEST_EXPRESSION) -> TypedExpr:
        """Moves `value` into a variable if it is large, since the engines recurse over expressions."""
        return self.kept(position, value) if ops.size(value.expr) > limit else value

    def load(
        self, position: Position, source: Expr, name: str, type_: Type, owner: Type | None = None
    ) -> TypedExpr:
        """Reads an attribute by its name in `owner`, which is by default the type of `Current`."""
        target = self.temporary(type_)
        self.emit(core.Load(position, target, source, self._field(source, owner, name, type_)))
        return TypedExpr(target, type_)

    def store(
        self, position: Position, target: Expr, name: str, type_: Type, value: Expr, owner: Type | None = None
    ) -> None:
        self.emit(core.Store(position, target, self._field(target, owner, name, type_), value))

    def _field(self, holder: Expr, owner: Type | None, name: str, type_: Type) -> core.Field:
        owner = None if isinstance(holder, core.Statics) else owner or self.current.type
        return self.builder.field(owner, name, type_)

    def create(
        self,
        position: Position,
        type_: Type,
        fields: Sequence[tuple[str, TypedExpr]] = (),
        beside: Expr = CURRENT,
    ) -> TypedExpr:
        target = self.temporary(self.universe.kernel("ANY") if type_.is_basic else type_)
        given = tuple((self.builder.field(type_, name, value.type), value.expr) for name, value in fields)
        self.emit(core.Create(position, target, self.builder.instantiate(type_), given, beside))
        return TypedExpr(target, type_, fresh=True)

    def call(
        self,
        position: Position,
        receiver: Expr,
        key: str,
        values: Sequence[TypedExpr],
        result: Type | None,
        dynamic: bool,
        name: str,
    ) -> TypedExpr | None:
        target = result and self.temporary(result)
        self.emit(
            core.Call(position, target, receiver, key, tuple(value.expr for value in values), dynamic, name)
        )
        return TypedExpr(target, result) if target and result else None

    def check(self, position: Position, condition: Expr, message: str, thrown: core.Thrown) -> None:
        if not ops.is_true(condition):
            self.emit(core.Check(position, condition, message, thrown))

    def check_built_in_precondition(
        self, position: Position, condition: Expr, message: str, thrown: core.Thrown
    ) -> None:
        """It raises even with contracts off. The real routine may not, which matters to a rescue clause."""
        options = self.builder.options
        if Need.RESCUES in options.needs and not options.contracts and not ops.is_true(condition):
            with self.only_if(position, ops.negation(condition)):
                self.emit(core.Assumption(position, _LIBRARY_IS_CHECKED))
        self.check(position, condition, message, thrown)

    def _stub_for_routine(self) -> core.Remedy | None:
        """A stub can replace any routine of the user's, and with it what is not modelled there."""
        text = self.text
        if text and text.writer.written_by_user and text.name in text.writer.members:
            return core.Remedy(f"{text.writer.name}.{text.name}", may_be_harmless=False)
        return None

    def guard(self, position: Position, reason: str) -> None:
        """Stops the task in a rare case of something that is modelled."""
        self.emit(core.Unsupported(position, reason, self._stub_for_routine(), is_guard=True))

    def unsupported(
        self, position: Position, reason: str, type_: Type | None = None, remedy: core.Remedy | None = None
    ) -> TypedExpr:
        """Emits an `Unsupported`, which stops the task.

        The value only lets lowering go on; without `type_`, it fits every use.
        """
        self.emit(core.Unsupported(position, reason, remedy or self._stub_for_routine()))
        type_ = type_ or self.universe.inferred("Void", position)
        return TypedExpr(Const(DEFAULTS[type_.sort]), type_)

    def routine(
        self,
        position: Position,
        key: str,
        owner: str,
        name: str,
        arguments: Sequence[TypedExpr],
    ) -> core.Routine:
        """The routine that consists of the code so far."""
        result = None if self.result is None else variable_of(self.result)
        made = core.Routine(position, key, owner, name, tuple(map(variable_of, arguments)), result, self.code)
        if not self.builder.options.points:
            return made
        return replace(made, current=self.current.type.key, entities=self._entities())

    def _entities(self) -> tuple[Var, ...]:
        named = {"Current": self.current, "Result": self.result, **self.entities}
        declared = {
            name: Var(name, value.type.sort, self.builder.described(value.type))
            for name, value in named.items()
            if isinstance(value, TypedExpr)
        }
        return tuple((self._routine.reusable | declared).values())

    def parameters(self, types: Sequence[Type], result: Type | None) -> list[TypedExpr]:
        """Declares the signature of a routine that has no text."""
        if result:
            self.result = TypedExpr(self.declare("Result", result), result)
        return [TypedExpr(self.declare(f"a${index}", type_), type_) for index, type_ in enumerate(types, 1)]

    def give(self, position: Position, expr: Expr) -> None:
        """Sets `Result`."""
        assert self.result is not None
        self.assign(position, variable_of(self.result), expr)
