"""The branches of the user's code that a run of the fixpoint came to, and did not enter."""

from collections.abc import Collection, Iterator

from scoopcheck.frontend.core import Block, Point, Program
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.traversal import children


def not_entered(program: Program, passed: Collection[Position]) -> set[Position]:
    """The first instruction of each such branch or loop body. `passed` has the points that were reached."""
    return {start for routine in program.routines.values() for start in _starts(routine.body, passed, False)}


def _starts(block: Block, passed: Collection[Position], is_reached: bool) -> Iterator[Position]:
    """`is_reached` says whether the instruction of the source that holds `block` was."""
    first = next((each.position for each in block if isinstance(each, Point)), None)
    if first is not None and first not in passed:
        yield from [first] * is_reached
        return
    for instruction in block:
        if isinstance(instruction, Point):
            is_reached = instruction.position in passed
        for inner in children(instruction):
            yield from _starts(inner, passed, is_reached)
