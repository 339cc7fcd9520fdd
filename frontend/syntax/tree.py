"""The syntax tree of an Eiffel class.

Names of features and entities are in lower case, names of classes in upper case. Operators have their
ASCII spelling where there is one (`≤` is `<=`), with single spaces (`and then`). An older form is given
as the current form that means the same: `!!` as `create`, `infix "+"` as a feature named `infix "+"`
with the alias `+`, and so on. What only restricts which programs are valid (exports, `frozen`,
`obsolete`) is left out, as are notes other than `once_status`.
Nodes compare and hash by identity.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeVar, dataclass_transform

from scoopcheck.frontend.source import Position

T = TypeVar("T")


@dataclass_transform(frozen_default=True, eq_default=False)
def node(cls: type[T]) -> type[T]:
    """The decorator of a node class.

    Every generated method costs start-up time, so nodes share `Node.__repr__`.
    """
    return dataclass(frozen=True, slots=True, eq=False, repr=False)(cls)


@node
class Node:
    """The base of all syntax nodes.

    `position` is where the construct starts, unless its class says otherwise.
    """

    position: Position

    def __repr__(self) -> str:
        values = [getattr(self, each.name) for each in fields(self) if each.repr]
        shown = [repr(value) for value in values if not isinstance(value, Position)]
        return f"{type(self).__name__}({', '.join(shown)})"


@node
class Name(Node):
    """An identifier, where it is not an expression."""

    name: str


# Types

Attachment = Literal["attached", "detachable"] | None


@node
class ClassType(Node):
    """`separate LIST [G]`. Also a formal generic parameter, `NONE`, and `TUPLE [a: A; b: B]`.

    `labels` is empty, or has one name for each of the `generics` of a labelled tuple.
    """

    name: str
    generics: tuple[WrittenType, ...] = ()
    labels: tuple[Name, ...] = ()
    separate: bool = False
    attachment: Attachment = None
    expanded: bool = False


@node
class AnchoredType(Node):
    """`like Current` has an empty `path`; `like a.b` has the path a, b; `like {T}.a` has the `base` T."""

    base: WrittenType | None
    path: tuple[Name, ...]
    separate: bool = False
    attachment: Attachment = None


WrittenType = ClassType | AnchoredType


@node
class Entity(Node):
    """A formal argument or a local. `a, b: T` gives two."""

    name: str
    type: WrittenType


# Expressions


@node
class BooleanConstant(Node):
    """`True` or `False`."""

    value: bool


@node
class IntegerConstant(Node):
    """`-1`, `0xFF`, `{NATURAL_8} 1`. A sign before a number is part of the constant."""

    value: int
    type: WrittenType | None = None


@node
class RealConstant(Node):
    """`1.5`, `{REAL_32} 1.5`, with its exact value."""

    value: Fraction
    type: WrittenType | None = None
    is_negative_zero: bool = False


@node
class CharacterConstant(Node):
    """`'a'`, `{CHARACTER_32} 'a'`, with its code point."""

    value: int
    type: WrittenType | None = None


@node
class StringConstant(Node):
    """A plain or verbatim string, with its escapes decoded. `once` is set for `once "text"`."""

    value: str
    type: WrittenType | None = None
    once: bool = False


@node
class TypeConstant(Node):
    """`{T}`."""

    type: WrittenType


@node
class Void(Node):
    """`Void`."""


@node
class Current(Node):
    """`Current`."""


@node
class Result(Node):
    """`Result`."""


@node
class Call(Node):
    """`target.name (arguments)`, at the name. Without a target, also a local or an argument."""

    target: Expression | None
    name: str
    arguments: tuple[Expression, ...] = ()


@node
class StaticCall(Node):
    """`{T}.name (arguments)`, at the name."""

    type: WrittenType
    name: str
    arguments: tuple[Expression, ...] = ()


@node
class Precursor(Node):
    """`Precursor {PARENT} (arguments)`."""

    parent: Name | None
    arguments: tuple[Expression, ...] = ()


@node
class BracketCall(Node):
    """`target [arguments]`, at the bracket."""

    target: Expression
    arguments: tuple[Expression, ...]


@node
class ParenthesisCall(Node):
    """`target (arguments)` through `alias "()"`, at the parenthesis.

    Syntax cannot tell `f (x)` with an argumentless `f` from a plain call: that is a `Call`.
    """

    target: Expression
    arguments: tuple[Expression, ...]


@node
class Unary(Node):
    """`not`, `+`, `-` or a free operator."""

    operator: str
    operand: Expression


@node
class Binary(Node):
    """Any binary operator, `=`, `/=`, `~`, `/~` and `..` too. At the operator."""

    operator: str
    left: Expression
    right: Expression


@node
class Old(Node):
    """`old operand`."""

    operand: Expression


@node
class ObjectTest(Node):
    """`attached {T} operand as name`, and the older `{name: T} operand`."""

    type: WrittenType | None
    operand: Expression
    name: Name | None


@node
class ManifestArray(Node):
    """`<<a, b>>`, `{ARRAY [T]} <<a, b>>`."""

    items: tuple[Expression, ...]
    type: WrittenType | None = None


@node
class ManifestTuple(Node):
    """`[a, b]`."""

    items: tuple[Expression, ...]


@node
class CreationExpression(Node):
    """`create {T}.procedure (arguments)`. `passive` is set for `create <NONE>`."""

    type: WrittenType
    procedure: Name | None
    arguments: tuple[Expression, ...] = ()
    passive: bool = False


@node
class ConditionalExpression(Node):
    """`if a then b elseif c then d else e end`: pairs of condition and value."""

    branches: tuple[tuple[Expression, Expression], ...]
    otherwise: Expression


@node
class InspectChoice(Node):
    """A choice of an `inspect`: `low` or `low .. high` after `when`."""

    low: Expression
    high: Expression | None = None


@node
class InspectExpression(Node):
    """`inspect subject when 1, 2 then a else b end`."""

    subject: Expression
    branches: tuple[tuple[tuple[InspectChoice, ...], Expression], ...]
    otherwise: Expression | None


@node
class Iteration(Node):
    """`across subject as name` (form "as"), `across subject is name` ("is"), `name: subject ¦` ("symbolic").

    With "is" and "symbolic" the name is the item, and `@ name` the cursor. With "as" it is the cursor in
    older code and the item in newer code, which only its uses can tell.
    """

    subject: Expression
    name: Name
    form: Literal["as", "is", "symbolic"]


@node
class Cursor(Node):
    """`@ name`: the cursor of an iteration. In older code, a prefix `@` on an entity."""

    name: str


@node
class Quantifier(Node):
    """`across ... all condition end` or `∀` when `universal`, else `some` or `∃`."""

    iteration: Iteration
    universal: bool
    condition: Expression
    exit: Expression | None = None
    invariant: tuple[Clause, ...] = ()
    variant: Clause | None = None


@node
class OpenOperand(Node):
    """`?` or `{T} ?` among the arguments of an agent, or `{T}` as its target."""

    type: WrittenType | None = None


@node
class CallAgent(Node):
    """`agent target.name (arguments)`. Without an argument list, `arguments` is None and all are open."""

    target: Expression | OpenOperand | None
    name: Name
    arguments: tuple[Expression | OpenOperand, ...] | None


@node
class InlineAgent(Node):
    """`agent (formals): type do ... end (arguments)`. `arguments` is as in `CallAgent`."""

    formals: tuple[Entity, ...]
    type: WrittenType | None
    routine: Routine
    arguments: tuple[Expression | OpenOperand, ...] | None


@node
class AddressOf(Node):
    """`$ operand`."""

    operand: Expression


@node
class Strip(Node):
    """`strip (a, b)`."""

    names: tuple[Name, ...]


Constant = BooleanConstant | IntegerConstant | RealConstant | CharacterConstant | StringConstant

Expression = (
    Constant
    | TypeConstant
    | Void
    | Current
    | Result
    | Call
    | StaticCall
    | Precursor
    | BracketCall
    | ParenthesisCall
    | Unary
    | Binary
    | Old
    | ObjectTest
    | ManifestArray
    | ManifestTuple
    | CreationExpression
    | ConditionalExpression
    | InspectExpression
    | Cursor
    | Quantifier
    | CallAgent
    | InlineAgent
    | AddressOf
    | Strip
)


@node
class Clause(Node):
    """`tag: condition` in an assertion. `text` is the condition as written, on one line.

    Clauses that claim nothing at run time (a tag with only a comment, `class`, `only`) are left out.
    """

    tag: str | None
    condition: Expression
    text: str


# Instructions


@node
class Assignment(Node):
    """`target := source`, or `target ?= source` when `attempt`.

    The target is `Result` or a bare `Call`; anything else (`a.b`, `a [i]`) makes it an assigner call.
    """

    target: Expression
    source: Expression
    attempt: bool = False


@node
class CallInstruction(Node):
    """A call used as an instruction."""

    call: Call | StaticCall | Precursor | ParenthesisCall


@node
class Creation(Node):
    """`create {T} target.procedure (arguments)`. The target is `Result` or a bare `Call`."""

    type: WrittenType | None
    target: Call | Result
    procedure: Name | None
    arguments: tuple[Expression, ...] = ()
    passive: bool = False


@node
class Conditional(Node):
    """`if ... elseif ... else ... end`: pairs of condition and compound."""

    branches: tuple[tuple[Expression, Compound], ...]
    otherwise: Compound = ()


@node
class Inspect(Node):
    """`inspect ... when ... else ... end`. `otherwise` is None if there is no `else`."""

    subject: Expression
    branches: tuple[tuple[tuple[InspectChoice, ...], Compound], ...]
    otherwise: Compound | None


@node
class Loop(Node):
    """A `from` loop, an `across` loop, both in one, or `⟳ ... ⟲`.

    `exit_text` is the exit condition as written, on one line, and `exit_position` where that starts.
    """

    iteration: Iteration | None
    initialization: Compound
    invariant: tuple[Clause, ...]
    exit: Expression | None
    body: Compound
    variant: Clause | None
    exit_text: str = field(default="", repr=False)
    exit_position: Position | None = None


@node
class Check(Node):
    """`check clauses end` has no `body`; `check clauses then body end` has."""

    clauses: tuple[Clause, ...]
    body: Compound | None


@node
class Debug(Node):
    """`debug ("key") body end`."""

    keys: tuple[str, ...]
    body: Compound


@node
class Separate(Node):
    """`separate a as x, b as y do body end`."""

    arguments: tuple[tuple[Expression, Name], ...]
    body: Compound


@node
class Retry(Node):
    """`retry`."""


Instruction = (
    Assignment | CallInstruction | Creation | Conditional | Inspect | Loop | Check | Debug | Separate | Retry
)
Compound = tuple[Instruction, ...]


# Features


@node
class Routine(Node):
    """Everything after a signature, up to its `end`. At the keyword that `kind` names.

    `once_keys` are in upper case. `language` and `external_name` are the strings of an `external`.
    """

    kind: Literal["do", "once", "deferred", "external", "attribute"]
    precondition: tuple[Clause, ...]
    locals: tuple[Entity, ...]
    body: Compound
    postcondition: tuple[Clause, ...]
    rescue: Compound | None
    end: Position
    require_else: bool = False
    once_keys: tuple[str, ...] = ()
    language: str | None = None
    external_name: str | None = None


@node
class FeatureName(Node):
    """`name alias "+"`. An alias is an operator, `[]` or `()`."""

    name: str
    aliases: tuple[str, ...] = ()


@node
class Unique(Node):
    """The value of a `unique` constant: the feature's first name has `first`, the next one more."""

    first: int


@node
class Definition(Node):
    """What follows the names of a feature. A plain attribute has neither `constant` nor `routine`."""

    arguments: tuple[Entity, ...]
    type: WrittenType | None
    assigner: Name | None
    constant: Constant | Unique | None
    routine: Routine | None


FeatureKind = Literal["attribute", "constant", "deferred", "routine"]


class Feature:
    """One declaration, of one or more `names` (synonyms).

    In a built-in class the `definition` is parsed when first read, so read it only for a feature that is
    used: `names` and `kind` are free.
    """

    def __init__(
        self,
        names: tuple[FeatureName, ...],
        kind: FeatureKind,
        define: Callable[[], Definition],
    ) -> None:
        self.names = names
        self.kind = kind
        self._define = define

    @cached_property
    def definition(self) -> Definition:
        return self._define()

    def __repr__(self) -> str:
        return f"Feature({self.names!r}, {self.kind!r}, {self.definition!r})"


# Classes


@node
class Rename(Node):
    """`old as new`."""

    old: str
    new: FeatureName


@node
class Parent(Node):
    """A parent with its adaptations, but for `export`, which has no effect on a valid program."""

    type: ClassType
    conforming: bool = True
    renames: tuple[Rename, ...] = ()
    undefines: tuple[Name, ...] = ()
    redefines: tuple[Name, ...] = ()
    selects: tuple[Name, ...] = ()


@node
class Constraint(Node):
    """One constraining type of a formal generic parameter."""

    type: WrittenType
    renames: tuple[Rename, ...] = ()


@node
class FormalGeneric(Node):
    """`G -> {A, B} create make end`."""

    name: str
    constraints: tuple[Constraint, ...] = ()
    creators: tuple[Name, ...] = ()


@node
class Converter(Node):
    """`procedure ({A, B})` converts from the types when `inward`; `query: {A, B}` converts to them."""

    name: str
    types: tuple[WrittenType, ...]
    inward: bool


@node
class ClassDecl(Node):
    """A class, at its name. `creators` is None if it has no `create` clause.

    `marks` holds those of "deferred", "expanded", "external", "frozen", "once" and "separate" that stand
    before `class`.
    """

    name: str
    marks: frozenset[str]
    generics: tuple[FormalGeneric, ...]
    parents: tuple[Parent, ...]
    creators: tuple[Name, ...] | None
    converters: tuple[Converter, ...]
    features: tuple[Feature, ...]
    invariant: tuple[Clause, ...]
