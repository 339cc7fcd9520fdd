"""Rewrites that move an expression or a block into a routine of its own, or back.

Rule 7 limits them: a call on a separate argument makes a wait condition only if it is written in the clause.
"""

from dataclasses import replace

from scoopcheck.frontend.syntax import tree
from support.rewriting.system import call, entity_of, routine
from support.rewriting.traversal import has, nodes, substituted, unqualified

_TIED = (tree.Result, tree.Old, tree.Precursor, tree.ObjectTest, tree.Iteration, tree.Retry)
"""What means something else in another routine."""


def _is_worth_a_query(node, place):
    is_compound = isinstance(node, tree.Binary | tree.Unary) or (isinstance(node, tree.Call) and node.target)
    return (
        is_compound and place.kind_of(node) in ("INTEGER", "INTEGER_64", "BOOLEAN") and not has(node, *_TIED)
    )


def _query(formals, type_, value):
    return routine(formals, type_, (tree.Assignment(None, tree.Result(None), value),))


def _to_pass(value, place):
    """The entities that it names; None if passing them on would reserve a region or lose a wait condition."""
    entities = [
        tree.Entity(None, name, place.names[name]) for name in unqualified(value) if name in place.names
    ]
    for entity in entities:
        may_be_separate = entity.name in place.controlled and place.part != "precondition"
        if entity.type is None or (entity.type.separate and not may_be_separate):
            return None
    return entities


def query_extracted(node, place, random):
    """`q (k)` for an expression, as a new query of the same class."""
    if not _is_worth_a_query(node, place) or (formals := _to_pass(node, place)) is None:
        return None
    name = place.system.fresh("extracted")
    place.cls.features[name] = _query(formals, place.type_of(node), node)
    return call(name, *(call(formal.name) for formal in formals))


def query_moved_to_supplier(node, place, random):
    """`x.q` for an expression that names nothing but `x`, such as `x.n + x.m > 0`. It waits as before."""
    if not _is_worth_a_query(node, place) or has(node, tree.Current) or place.system.has_invariants:
        return None
    target = _first_evaluated(node)
    name, supplier = entity_of(target), place.system.classes.get(place.kind_of(target))
    if not supplier or name not in place.names or unqualified(node) != [name]:
        return None
    calls = [each for each in nodes(node) if isinstance(each, tree.Call) and entity_of(each.target) == name]
    if len(calls) < sum(entity_of(each) == name for each in nodes(node)) or any(c.arguments for c in calls):
        return None
    if not all(place.system.feature(supplier.name, each.name) for each in calls):
        return None

    def inside(each):
        return (
            replace(each, target=None)
            if isinstance(each, tree.Call) and entity_of(each.target) == name
            else each
        )

    query = place.system.fresh("moved")
    supplier.features[query] = _query((), place.type_of(node), substituted(node, inside))
    return call(query, target=target)


def _first_evaluated(node):
    match node:
        case tree.Binary(left=first) | tree.Unary(operand=first) | tree.Call(target=first) if first:
            return _first_evaluated(first)
    return node


def query_inlined(node, place, random):
    """`x.n = 0` for `x.is_zero`, if the query is one expression, and starts with a call on `Current`."""
    if not isinstance(node, tree.Call) or node.arguments or place.system.has_invariants:
        return None
    if node.target is None:
        owner = None if node.name in place.names else place.cls.name
    else:
        owner = place.kind_of(node.target) if entity_of(node.target) in place.names else None
    definition = place.system.feature(owner, node.name)
    match definition and definition.routine:
        case tree.Routine(
            kind="do",
            precondition=(),
            postcondition=(),
            locals=(),
            rescue=None,
            body=(tree.Assignment(target=tree.Result(), source=value),),
        ) if not place.system.is_redefined(node.name) and not has(value, tree.Current, *_TIED):
            features = [place.system.feature(owner, name) for name in unqualified(value)]
        case _:
            return None
    if not (entity_of(_first_evaluated(value)) and all(each and not each.arguments for each in features)):
        return None

    def outside(each):
        return replace(each, target=node.target) if entity_of(each) else each

    return substituted(value, outside)


def block_extracted(node, place, random):
    """A call of a new routine, for a `separate` block that assigns to no local variable."""
    if not isinstance(node, tree.Separate) or has(node.body, *_TIED):
        return None
    assigned = {
        entity_of(each.target) for each in nodes(node) if isinstance(each, tree.Assignment | tree.Creation)
    }
    types = [place.type_of(actual) for actual, _ in node.arguments]
    passed = _to_pass(node.body, place)
    if passed is None or None in types or not assigned.isdisjoint(place.names):
        return None
    taken = [
        tree.Entity(None, name.name, replace(type_, separate=True))
        for (_, name), type_ in zip(node.arguments, types, strict=True)
    ]
    name = place.system.fresh("block")
    place.cls.features[name] = routine([*taken, *passed], None, node.body)
    actuals = [actual for actual, _ in node.arguments] + [call(entity.name) for entity in passed]
    return tree.CallInstruction(None, call(name, *actuals))
