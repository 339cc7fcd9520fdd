"""Core expressions with their Eiffel types: what the lowering of an expression gives."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import final

from scoopcheck.frontend.core import Expr, Var
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.types import Type


@final
@dataclass(frozen=True, slots=True)
class TypedExpr:
    """A lowered expression. `expr` keeps its value until the end of the source instruction.

    `holder` is the separate argument, or local of a `separate` block, through which its region is
    controlled. It is `fresh` if it was just created with exactly this type, and nothing else refers to it.
    A `literal` is a manifest constant with no type written, which takes any type that can hold it.
    """

    expr: Expr
    type: Type
    holder: Var | None = None
    fresh: bool = False
    literal: bool = False

    def as_item(self) -> TypedExpr:
        """This as an item of a manifest tuple or array: attached, since a test may have shown that it is."""
        return self if self.type.is_none else replace(self, type=self.type.as_attached())


Argument = tree.Expression | TypedExpr
"""An actual argument, which may have been lowered already."""


def variable_of(value: TypedExpr) -> Var:
    assert isinstance(value.expr, Var)
    return value.expr
