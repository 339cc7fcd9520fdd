"""Rule 7, as far as the text decides it: which separate arguments a precondition clause calls.

This reads the syntax tree alone. What lowering makes of the clause has no say.
"""

from collections.abc import Collection, Iterable, Iterator

from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem.uses import names_in, nodes_in

_EQUALITIES = frozenset({"=", "/=", "~", "/~"})


def arguments_called(clause: tree.Clause, separate: Collection[str]) -> list[str]:
    """Those of the `separate` formal arguments that are, as written, the target of a call in `clause`."""
    targets = {_entity(target) for node in _own_nodes(clause) for target in _targets(node)}
    return [name for name in separate if name in targets]


def why_it_does_not_wait(
    clause: tree.Clause, earlier: Iterable[tree.Clause], separate: Collection[str]
) -> str | None:
    """The reason why a clause that looks like a wait condition is none, if it looks like one."""
    test_locals = {
        node.name.name
        for each in (*earlier, clause)
        for node in _own_nodes(each)
        if isinstance(node, tree.ObjectTest) and node.name and _entity(node.operand) in separate
    }
    for node in _own_nodes(clause):
        for target in _targets(node):
            if _entity(target) in test_locals:
                return "it calls the local of an object test, not the separate argument itself"
            is_conditional = isinstance(target, tree.ConditionalExpression | tree.InspectExpression)
            if is_conditional and not names_in([target]).isdisjoint(separate):
                return "it calls a conditional expression, not the separate argument itself"
        if any(_entity(operand) in separate or _entity(operand) in test_locals for operand in _passed(node)):
            return "it hands on a separate argument, but makes no call on one"
    return None


def _own_nodes(clause: tree.Clause) -> list[tree.Node]:
    """The nodes of a clause, without the bodies of inline agents, where names mean something else."""
    nodes = list(nodes_in([clause]))
    foreign = set(nodes_in(node.routine for node in nodes if isinstance(node, tree.InlineAgent)))
    return [node for node in nodes if node not in foreign]


def _entity(expression: tree.Expression) -> str | None:
    is_name = isinstance(expression, tree.Call) and expression.target is None and not expression.arguments
    return expression.name if isinstance(expression, tree.Call) and is_name else None


def _targets(node: tree.Node) -> Iterator[tree.Expression]:
    """What `node` calls a feature on: by a name, an operator, brackets, parentheses or an iteration."""
    match node:
        case tree.Call(target=None, arguments=arguments) if arguments:
            yield tree.Call(node.position, None, node.name)
        case tree.Call(target=target) | tree.BracketCall(target=target) | tree.ParenthesisCall(target=target):
            if target is not None:
                yield target
        case tree.Unary(operand=operand) | tree.Iteration(subject=operand):
            yield operand
        case tree.Binary(operator=operator, left=left) if operator not in _EQUALITIES:
            yield left


def _passed(node: tree.Node) -> Iterable[tree.Expression]:
    match node:
        case tree.Call() | tree.StaticCall() | tree.BracketCall() | tree.ParenthesisCall():
            return node.arguments
        case tree.Binary(operator=operator) if operator not in ("=", "/="):
            return node.left, node.right
    return ()
