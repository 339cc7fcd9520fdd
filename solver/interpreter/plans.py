"""All that decides an execution: the order of its reservations, and its inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from scoopcheck.frontend.core import Scalar

TaskId: TypeAlias = tuple[int, ...]
"""A task's ancestry: () is the root, and (2, 0) the first call logged by the root's third logged call."""


@dataclass(frozen=True, slots=True)
class Plan:
    """The choices that make one execution.

    Each entry of `order` is one step of rule 1 by that task, which takes at least one region.

    The first reservation of rule 6 has no entry. A task's `inputs` are read in order; past their end it
    reads the allowed value that is nearest to 0, False or "".
    """

    order: tuple[TaskId, ...] = ()
    inputs: Mapping[TaskId, tuple[Scalar, ...]] = field(default_factory=dict)
