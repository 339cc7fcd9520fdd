"""Conditions: expressions that are converted to BOOLEAN."""

from scoopcheck.frontend.core import Expr
from scoopcheck.frontend.lowering.emission.branching import GuardEmitter
from scoopcheck.frontend.lowering.emission.scope import Scope
from scoopcheck.frontend.lowering.values import attachment
from scoopcheck.frontend.syntax import tree


def condition(s: Scope, node: tree.Expression) -> Expr:
    boolean = s.universe.kernel("BOOLEAN")
    return attachment.converted(s, s.at(node), s.lower(node, boolean), boolean, "A condition").expr


def guard(s: Scope, node: tree.Expression) -> GuardEmitter:
    return lambda: condition(s, node)
