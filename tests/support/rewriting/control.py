"""Rewrites of branches and loops. None makes a loop run more often, so a bound covers no less."""

from dataclasses import replace

from scoopcheck.frontend.syntax import tree
from support.rewriting.operators import binary, is_plain_condition, negated, number
from support.rewriting.system import BOOLEAN, call, entity_of
from support.rewriting.traversal import nodes, renamed


def _assign(target, source):
    return tree.Assignment(None, target, source)


def branches_swapped(node, place, random):
    """`if not c then B else A end` for `if c then A else B end`; an `inspect` has its choices reversed."""
    match node:
        case tree.Conditional(branches=((test, first), *others)):
            second = (replace(node, branches=tuple(others)),) if others else node.otherwise
            return replace(node, branches=((negated(test), second),), otherwise=first)
        case tree.ConditionalExpression(branches=((test, first),)):
            return replace(node, branches=((negated(test), node.otherwise),), otherwise=first)
        case tree.Inspect():
            return replace(node, branches=node.branches[::-1])
    return None


def inspect_for_if(node, place, random):
    """`inspect k when 0 then A else B end` for `if k = 0 then A else B end`."""
    match node:
        case tree.Conditional(
            branches=(
                (tree.Binary(operator="=", left=subject, right=tree.IntegerConstant() as value), first),
            )
        ) if place.is_integer(subject):
            return tree.Inspect(None, subject, (((tree.InspectChoice(None, value),), first),), node.otherwise)
    return None


def other_loop_form(node, place, random):
    if not isinstance(node, tree.Loop) or node.invariant or node.variant:
        return None
    if node.iteration:
        return _with_a_cursor(node, place)
    if random.random() < 0.6 and (counted := _across_an_interval(node, place, random)):
        return counted
    if not is_plain_condition(node.exit, place):
        return None
    return random.choice((_with_a_flag, _peeled))(node, place)


def _with_a_flag(loop, place):
    flag = place.new_local("done", BOOLEAN)
    test = _assign(flag, loop.exit)
    return [*loop.initialization, replace(loop, initialization=(test,), exit=flag, body=(*loop.body, test))]


def _peeled(loop, place):
    """The first iteration is the initialization of a loop for the others."""
    rest = replace(loop, initialization=loop.body)
    return [*loop.initialization, tree.Conditional(None, ((negated(loop.exit), (rest,)),))]


def _across_an_interval(loop, place, random):
    """For a loop that counts up in steps of one, to a limit that cannot change."""
    match loop:
        case tree.Loop(
            initialization=(tree.Assignment(target=counter, source=tree.IntegerConstant() as low),),
            exit=tree.Binary(operator=">" | ">=" as operator, left=tested, right=limit),
        ) if entity_of(tested) == entity_of(counter) in place.names and _is_fixed(limit, place):
            name = entity_of(counter)
        case _:
            return None
    match [
        each
        for each in nodes(loop.body)
        if isinstance(each, tree.Assignment) and entity_of(each.target) == name
    ]:
        case [tree.Assignment(source=tree.Binary(operator="+", right=tree.IntegerConstant(value=1))) as step]:
            if step not in loop.body or entity_of(step.source.left) != name:
                return None
        case _:
            return None
    cursor, form = place.system.fresh("cursor"), random.choice(("as", "is"))
    item = call("item", target=call(cursor)) if form == "as" else call(cursor)
    interval = binary(low, "|..|", limit if operator == ">" else binary(limit, "-", number(1)))
    body = tuple(
        _assign(counter, binary(item, "+", number(1))) if each is step else each for each in loop.body
    )
    iteration = tree.Iteration(None, interval, tree.Name(None, cursor), form)
    return [*loop.initialization, tree.Loop(None, iteration, (), (), None, body, None)]


def _is_fixed(limit, place):
    name = entity_of(limit)
    if name in place.names:
        return name in place.controlled
    constant = getattr(place.system.feature(place.cls.name, name), "constant", None)
    return isinstance(constant or limit, tree.IntegerConstant)


def _with_a_cursor(loop, place):
    """`from c := s.new_cursor until c.after loop ... c.forth end` for `across s as c loop ... end`."""
    subject, name = loop.iteration.subject, loop.iteration.name.name
    items = getattr(place.type_of(subject), "generics", ())
    uses = [each for each in nodes(loop.body) if entity_of(each) == name]
    reads = [each for each in nodes(loop.body) if isinstance(each, tree.Call) and each.target in uses]
    is_cursor = len(reads) == len(uses) and all(each.name == "item" for each in reads)
    if (
        len(items) != 1
        or place.type_of(subject).separate
        or loop.exit
        or loop.initialization
        or not is_cursor
    ):
        return None
    cursor = place.new_local(name, tree.ClassType(None, "ITERATION_CURSOR", items))
    start, forth = _assign(cursor, call("new_cursor", target=subject)), call("forth", target=cursor)
    body = (*renamed(loop.body, {name: cursor.name}), tree.CallInstruction(None, forth))
    return tree.Loop(None, None, (start,), (), call("after", target=cursor), body, None)
