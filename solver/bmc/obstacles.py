"""Lists all that is not modelled on the way of a program, so that one run shows what a user has to mend.

An execution stops at its first obstacle. To see the next, the program is unrolled as if each might let
it pass.
"""

from dataclasses import replace

from scoopcheck.encoder.events import Cause
from scoopcheck.encoder.limits import TooBig
from scoopcheck.frontend import core
from scoopcheck.frontend.traversal import map_blocks
from scoopcheck.solver.bmc import unwinding
from scoopcheck.solver.bmc.instance import Instance
from scoopcheck.solver.bmc.instances import Instances
from scoopcheck.solver.results import Remark

_STOPS = core.Var("stops$", core.Sort.BOOL)
_MAY_BE_MORE = Remark("more may lie behind these: the program is too large to look past them")


def all_obstacles(instance: Instance) -> list[Remark]:
    """Those that an execution may get to first, and then those that lie behind them."""
    first = unwinding.reachable(instance, Cause.UNMODELLED)
    program, settings = instance.program, instance.settings
    routines = {key: replace(each, body=_passable(each.body)) for key, each in program.routines.items()}
    settings = replace(settings, limits=settings.limits.for_side_question(), on_query=None)
    try:
        ahead = Instances(replace(program, routines=routines), settings, instance.stopwatch).at(
            instance.bound, instance.runtime
        )
    except TooBig:
        further = None
    else:
        further = [each for each in unwinding.reachable(ahead, Cause.UNMODELLED) if each not in first]
    return [
        *(replace(each, text=f"not modelled: {each.text}") for each in first),
        *(replace(each, text=f"not modelled, further on: {each.text}") for each in further or ()),
        *([_MAY_BE_MORE] if further is None else []),
    ]


def _passable(block: core.Block) -> core.Block:
    """`block`, where an input decides whether each obstacle stops the task.

    A guard always does: the code behind it would take a value for what it is not.
    """
    changed: list[core.Instruction] = []
    for each in block:
        if isinstance(each, core.Unsupported) and not each.is_guard:
            changed += core.Input(each.position, _STOPS, "choice"), core.If(each.position, _STOPS, (each,))
        else:
            changed.append(map_blocks(each, _passable))
    return tuple(changed)
