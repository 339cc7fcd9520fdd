"""Checks that a core program is closed and well sorted, which the engines take for granted."""

from scoopcheck.frontend import core, traversal
from scoopcheck.frontend.core import Sort

_CONSTANTS = {bool: Sort.BOOL, int: Sort.INT, float: Sort.REAL, str: Sort.TEXT, tuple: Sort.SEQ}
_ALIKE = {"eq", "lt", "le", "add", "sub", "mul", "div", "mod", "and", "or", "concat"}


def sort_of(expr):
    match expr:
        case core.Const():
            return _CONSTANTS.get(type(expr.value), Sort.REF)
        case core.Statics():
            return Sort.REF
        case core.Op():
            sorts = [sort_of(arg) for arg in expr.args]
            assert expr.name not in _ALIKE or sorts[0] is sorts[1], expr
            assert expr.name not in ("is_a", "same_region") or sorts[0] is Sort.REF, expr
            assert expr.name != "choose" or sorts == [Sort.BOOL, expr.sort, expr.sort], expr
    return expr.sort


def assert_well_sorted(program):
    bound = {}
    for cls in program.classes.values():
        for selector, key in cls.methods.items():
            bound.setdefault(selector, []).append(program.routines[key])
    assert not program.routines[program.root_routine].params
    for routine in program.routines.values():
        for found in traversal.instructions(routine.body):
            for expr, sort in _demands(program, bound, found):
                assert sort_of(expr) is sort, (routine.key, found)


def _demands(program, bound, found):
    match found:
        case core.Assign():
            yield found.value, found.target.sort
        case core.Load():
            yield from ((found.source, Sort.REF), (found.target, found.field.sort))
        case core.Store():
            yield from ((found.object, Sort.REF), (found.value, found.field.sort))
        case core.Create():
            assert found.cls in program.classes
            yield from ((value, field.sort) for field, value in found.fields)
        case core.CreateRegion():
            yield from zip(
                found.args, (var.sort for var in program.routines[found.routine].params), strict=True
            )
        case core.Call():
            yield found.receiver, Sort.REF
            for callee in bound.get(found.name, ()) if found.dynamic else [program.routines[found.name]]:
                yield from zip(found.args, (var.sort for var in callee.params), strict=True)
                assert not found.target or found.target.sort is callee.result.sort, found
        case core.If() | core.Check():
            yield found.condition, Sort.BOOL
        case core.Loop():
            yield found.until, Sort.BOOL
        case core.Reserve():
            yield from ((reserved, Sort.REF) for reserved in found.objects)
            yield from ((clause.condition, Sort.BOOL) for clause in found.precondition.clauses)
