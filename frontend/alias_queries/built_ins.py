"""Finds the calls whose result is a new object here, and an old or shared one in EiffelBase."""

from collections.abc import Iterator

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CONTENT_FIELDS, Program, Routine
from scoopcheck.frontend.traversal import instructions, reads, variables

_SAME_OBJECT = frozenset(
    {"io", "input", "output", "error", "standard_default", "default_output", "generating_type"}
    | {"area", "to_special"}
)
_SHALLOW_COPIES = frozenset({"standard_twin", "standard_copy"})


def differences(program: Program) -> list[str]:
    """What the answers assume because the user's code makes such a call, and keeps what it gives."""
    found = (
        text
        for routine in program.routines.values()
        if not routine.position.source.builtin
        for text in _in_routine(program, routine)
    )
    first = program.routines[program.root_routine]
    model = f"{first.owner}.{first.name} is the built-in routine, whose fields are not those of EiffelBase"
    return [model] * first.position.source.builtin + list(dict.fromkeys(found))


def _in_routine(program: Program, routine: Routine) -> Iterator[str]:
    for call in instructions(routine.body):
        if not isinstance(call, core.Call) or call.feature not in _SAME_OBJECT | _SHALLOW_COPIES:
            continue
        keys = (
            [cls.methods.get(call.name) for cls in program.classes.values()] if call.dynamic else [call.name]
        )
        for callee in (program.routines[key] for key in keys if key is not None):
            if not callee.position.source.builtin:
                continue
            cls = program.classes.get(callee.current)
            if call.feature in _SAME_OBJECT and call.target and _is_kept(call.target, routine):
                yield f"the built-in `{callee.owner}.{call.feature}` gives a new object, unlike EiffelBase's"
            elif call.feature in _SHALLOW_COPIES and cls and not CONTENT_FIELDS.isdisjoint(cls.fields):
                yield f"`{call.feature}` copies the items of a {cls.name}, which in EiffelBase it shares"


def _is_kept(result: core.Var, routine: Routine) -> bool:
    """Whether it is more than the target of another call."""
    return "$" not in result.name or any(
        result in (variables(each.args) if isinstance(each, core.Call) else reads(each))
        for each in instructions(routine.body)
    )
