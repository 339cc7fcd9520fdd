"""The escape analysis for callbacks: which of the objects that they create may be seen outside them."""

from collections.abc import Iterable

from scoopcheck.frontend import core, traversal
from scoopcheck.frontend.lowering.emission.scope import Builder
from scoopcheck.frontend.lowering.emission.worklist import MAY_RESERVE
from scoopcheck.frontend.typesystem.types import Type


def reachable_types(program: Builder, side: Builder) -> list[Type]:
    """All types but those that only callbacks create, and only to call them."""
    local, escaping = set[str](), set(program.instances)
    giving_current = set()
    for routine in side.routines.values():
        steps = list(traversal.instructions(routine.body))
        if not routine.position.source.builtin and _escapes(core.CURRENT, steps, routine.result):
            giving_current.add(routine.owner)
        for step in steps:
            if isinstance(step, core.Create) and step.cls not in escaping:
                (escaping if _escapes(step.target, steps, routine.result) else local).add(step.cls)
    local -= escaping
    return [
        type_
        for key, type_ in side.instances.items()
        if key not in local or any(cls.name in giving_current for cls in type_.cls.ancestors)
    ]


def _escapes(created: core.Var, steps: list[core.Instruction], result: core.Var | None) -> bool:
    """Whether a routine with these steps may store the object, pass it on or return it."""
    aliases = [created]
    for alias in aliases:
        for step in steps:
            if alias not in traversal.reads(step) or isinstance(step, core.Load):
                continue
            if isinstance(step, core.Assign):
                aliases += [step.target] * (step.target not in aliases)
            elif alias in traversal.variables(_passed_on(step)):
                return True
    return result in aliases


def _passed_on(step: core.Instruction) -> Iterable[core.Expr]:
    match step:
        case core.Call():
            return step.args
        case core.If():
            # Only the test that guards a handing over.
            is_handed = core.Const(MAY_RESERVE) in traversal.subexpressions([step.condition])
            return [step.condition] if is_handed else []
        case core.Store():
            return [step.value]
        case core.Create():
            return [value for _, value in step.fields]
    return traversal.operands(step)
