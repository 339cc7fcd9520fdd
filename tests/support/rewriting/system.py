"""The classes of a program as syntax trees that can be changed, and the types of their expressions."""

from copy import copy
from dataclasses import dataclass, field, replace
from itertools import count

from scoopcheck.frontend.source import Source
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.parser import parse_class

INTEGER, BOOLEAN = tree.ClassType(None, "INTEGER"), tree.ClassType(None, "BOOLEAN")

ARITHMETIC = {
    "+": "plus",
    "-": "minus",
    "*": "product",
    "//": "integer_quotient",
    "\\\\": "integer_remainder",
}
ORDER = {"<": "is_less", "<=": "is_less_equal", ">": "is_greater", ">=": "is_greater_equal"}
_LOGIC = ("=", "/=", "~", "/~", "and", "and then", "or", "or else", "xor", "implies")
_LIKE_TARGET = (*ARITHMETIC.values(), "min", "max", "abs", "opposite")
_BUILT_IN = {
    **dict.fromkeys((*ORDER.values(), "negated", "is_empty", "has", "off", "after", "is_nan"), BOOLEAN),
    **dict.fromkeys(("count", "sign", "to_integer", "last_integer"), INTEGER),
}


@dataclass
class Class:
    """`features` has the definition of each name. `creators` is None if there is no `create` clause."""

    name: str
    features: dict[str, tree.Definition] = field(default_factory=dict)
    parents: tuple[tree.Parent, ...] = ()
    creators: tuple[tree.Name, ...] | None = None
    invariant: tuple[tree.Clause, ...] = ()
    deferred: bool = False


class System:
    def __init__(self, texts):
        self.classes = {}
        self._numbers = count(1)
        for text in texts:
            parsed = parse_class(Source("class.e", text))
            assert not (parsed.generics or parsed.converters or parsed.marks - {"deferred"}), parsed.name
            features = {
                each.name: feature.definition for feature in parsed.features for each in feature.names
            }
            self.classes[parsed.name] = Class(
                parsed.name, features, parsed.parents, parsed.creators, parsed.invariant, bool(parsed.marks)
            )

    def copy(self):
        other = copy(self)
        other.classes = {
            name: replace(each, features=dict(each.features)) for name, each in self.classes.items()
        }
        other._numbers = count(1)
        return other

    def fresh(self, stem):
        return f"{stem}_r{next(self._numbers)}"

    def inherited(self, cls, name):
        """The definition that `cls` gets under `name` from a parent in this system, if any."""
        for parent in cls.parents:
            former = next((each.old for each in parent.renames if each.new.name == name), name)
            is_gone = former == name and any(each.old == name for each in parent.renames)
            if not is_gone and (found := self.feature(parent.type.name, former)):
                return found
        return None

    def feature(self, class_name, name):
        cls = self.classes.get(class_name)
        return cls and (cls.features.get(name) or self.inherited(cls, name))

    def is_redefined(self, name):
        parents = [parent for cls in self.classes.values() for parent in cls.parents]
        return any(each.name == name for parent in parents for each in parent.redefines)

    @property
    def has_invariants(self):
        """A qualified call of a routine evaluates them; reading an attribute does not."""
        return any(cls.invariant for cls in self.classes.values())


@dataclass(frozen=True)
class Place:
    """Somewhere in the "precondition", "body", "postcondition" or "rescue" clause of a routine.

    `names` has the type of each entity there; None for those of object tests and iterations. `controlled`
    are the formal arguments and the names of `separate` blocks. `locals` collects new local variables.
    """

    system: System
    cls: Class
    part: str
    names: dict[str, tree.WrittenType | None]
    controlled: frozenset[str]
    locals: list[tree.Entity]

    def new_local(self, stem, type_):
        name = self.system.fresh(stem)
        self.locals.append(tree.Entity(None, name, type_))
        self.names[name] = type_
        return call(name)

    def type_of(self, expression):
        """None where it takes more to tell."""
        match expression:
            case tree.IntegerConstant(type=None, value=value) if abs(value) < 2**31:
                return INTEGER
            case tree.BooleanConstant() | tree.Unary(operator="not") | tree.ObjectTest():
                return BOOLEAN
            case tree.Unary(operand=operand) | tree.Old(operand=operand):
                return self.type_of(operand)
            case tree.Binary(operator=operator) if operator in ORDER or operator in _LOGIC:
                return BOOLEAN
            case tree.Binary(operator=operator, left=left, right=right) if operator in ARITHMETIC:
                return self.type_of(left) if self.takes(left, right) else None
            case tree.Call(target=None, name=name) if name in self.names:
                return self.names[name]
            case tree.Call(target=None, name=name):
                return getattr(self.system.feature(self.cls.name, name), "type", None)
            case tree.Call(target=target, name=name) if owner := self.type_of(target):
                if owner.name in self.system.classes:
                    return getattr(self.system.feature(owner.name, name), "type", None)
                return owner if name in _LIKE_TARGET and self.is_number(target) else _BUILT_IN.get(name)
        return None

    def kind_of(self, expression):
        """The name of its type's class, or an empty one."""
        return getattr(self.type_of(expression), "name", "")

    def is_integer(self, expression):
        return self.kind_of(expression) in ("INTEGER", "INTEGER_64")

    def is_number(self, expression):
        return self.is_integer(expression) or self.kind_of(expression) == "REAL_64"

    def takes(self, left, right):
        """Whether both are numbers, and an operator between them works in the type of the left one."""
        fits = self.kind_of(right) in (self.kind_of(left), "INTEGER") or (
            isinstance(right, tree.RealConstant) and self.kind_of(left) == "REAL_64"
        )
        return self.is_number(left) and fits


def call(name, *arguments, target=None):
    return tree.Call(None, target, name, arguments)


def entity_of(expression):
    """The name that is all of `expression`, or None."""
    is_name = isinstance(expression, tree.Call) and expression.target is None and not expression.arguments
    return expression.name if is_name else None


def routine(arguments=(), type_=None, body=(), precondition=(), kind="do"):
    return tree.Definition(
        None,
        tuple(arguments),
        type_,
        None,
        None,
        tree.Routine(None, kind, precondition, (), body, (), None, None),
    )
