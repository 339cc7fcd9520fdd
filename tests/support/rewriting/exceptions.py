"""Rewrites of how an exception is raised, and of the routines that it passes through."""

from dataclasses import replace

from scoopcheck.frontend.syntax import tree
from support.rewriting.system import BOOLEAN, call, entity_of, routine
from support.rewriting.traversal import has, nodes, unqualified

_RAISER = tree.ClassType(None, "EXCEPTIONS")


def _is_raise(node):
    match node:
        case tree.Call(
            target=tree.CreationExpression(type=tree.ClassType(name="EXCEPTIONS")),
            name="raise" | "die",
            arguments=(tree.StringConstant() | tree.IntegerConstant() | tree.Void(),),
        ):
            return True
    return False


def _looks_at_exceptions(system):
    """Whether it names an exception class for anything but raising, and so may tell exceptions apart."""
    parts = [(cls.parents, *cls.features.values()) for cls in system.classes.values()]
    every = list(nodes(tuple(parts)))
    named = sum(isinstance(node, tree.ClassType) and "EXCEPTION" in node.name for node in every)
    return named > sum(map(_is_raise, every))


def check_for_raise(node, place, random):
    """`check False then end` for a call of `raise`, and the other way round."""
    match node:
        case tree.CallInstruction(call=tree.Call(name="raise") as raising) if _is_raise(raising):
            other = tree.Check(None, (tree.Clause(None, None, tree.BooleanConstant(None, False), ""),), ())
        case tree.Check(clauses=(tree.Clause(condition=tree.BooleanConstant(value=False)),), body=()):
            raiser = tree.CreationExpression(None, _RAISER, None, (), False)
            other = tree.CallInstruction(None, call("raise", tree.Void(None), target=raiser))
        case _:
            return None
    return None if _looks_at_exceptions(place.system) else other


def _routines(system):
    return [
        (cls, name, definition)
        for cls in system.classes.values()
        for name, definition in cls.features.items()
        if definition.routine and definition.routine.kind in ("do", "once")
    ]


def rescue_added(system, random):
    """Gives routines a `rescue` clause that is empty, sets a local, or has a `retry` that never runs."""
    if _looks_at_exceptions(system):
        return 0
    chosen = [each for each in _routines(system) if each[2].routine.rescue is None and random.random() < 0.5]
    for cls, name, definition in chosen:
        flag = tree.Entity(None, system.fresh("failed"), BOOLEAN)
        noting = tree.Assignment(None, call(flag.name), tree.BooleanConstant(None, True))
        never = tree.Conditional(None, ((call(flag.name), (tree.Retry(None),)),))
        rescue = random.choice(((), (noting,), (never, noting)))
        rescued = replace(definition.routine, locals=(*definition.routine.locals, flag), rescue=rescue)
        cls.features[name] = replace(definition, routine=rescued)
    return len(chosen)


def body_extracted(system, random):
    """Moves a body into a new routine, with the local variables that it sets. The `rescue` clause stays."""
    changed = 0
    for cls, name, definition in _routines(system):
        outer = definition.routine
        if outer.rescue is None or random.random() < 0.2:
            continue
        targets = {
            entity_of(each.target)
            for each in nodes(outer.body)
            if isinstance(each, tree.Assignment | tree.Creation)
        }
        moved = tuple(local for local in outer.locals if local.name in targets)
        kept = tuple(local for local in outer.locals if local.name not in targets)
        if not _can_move(definition, moved, kept):
            continue
        passed, inner = (*definition.arguments, *kept), system.fresh("body")
        extracted = routine(passed, definition.type, outer.body)
        cls.features[inner] = replace(extracted, routine=replace(extracted.routine, locals=moved))
        called = call(inner, *(call(entity.name) for entity in passed))
        body = (
            tree.Assignment(None, tree.Result(None), called)
            if definition.type
            else tree.CallInstruction(None, called)
        )
        cls.features[name] = replace(definition, routine=replace(outer, locals=kept + moved, body=(body,)))
        changed += 1
    return changed


def _can_move(definition, moved, kept):
    """A local variable keeps its value for the `rescue` clause and for a retry, so neither may read it."""
    body, rescue = definition.routine.body, definition.routine.rescue
    if has(body, tree.Precursor) or any(local.type.separate for local in kept):
        return False
    if definition.type and not _sets_result_last(body):
        return False
    readers = (rescue, body) if has(rescue, tree.Retry) else (rescue,)
    return all(_first_use(local.name, each) != "read" for local in moved for each in readers)


def _sets_result_last(body):
    match body:
        case (*before, tree.Assignment(target=tree.Result(), source=source)):
            return not has((*before, source), tree.Result)
    return False


def _first_use(name, compound):
    """Gives "read" if a path may read the variable before it sets it, "set" if all paths set it, or None."""
    for instruction in compound:
        if name in unqualified(instruction) and (use := _use(name, instruction)):
            return use
    return None


def _use(name, instruction):
    match instruction:
        case tree.Assignment(source=read) | tree.Creation(arguments=read) if name not in unqualified(read):
            return "set"
        case tree.Separate() if name not in unqualified(instruction.arguments):
            return _first_use(name, instruction.body)
        case tree.Loop(iteration=None) if _first_use(name, instruction.initialization) == "set":
            return "set"
        case tree.Conditional(branches=branches) if name not in unqualified(tuple(t for t, _ in branches)):
            arms = [*(arm for _, arm in branches), instruction.otherwise]
            uses = {_first_use(name, arm) for arm in arms}
            return "read" if "read" in uses else "set" if uses == {"set"} else None
    return "read"
