"""How large an unrolling and its formula may grow. The caller gives the figures."""

import math
from typing import NamedTuple, Protocol


class SizeLimits(Protocol):
    """The most of each thing that an unrolling or a formula may have."""

    @property
    def events(self) -> int: ...

    @property
    def reservations(self) -> int: ...

    @property
    def terms(self) -> int: ...

    @property
    def formula_terms(self) -> int: ...

    @property
    def instructions(self) -> int: ...

    @property
    def skipped_steps(self) -> int: ...


class TooBig(Exception):
    """A limit was passed, which the message names. One that `can_be_raised` is among the `SizeLimits`."""

    def __init__(self, limit: str, can_be_raised: bool = True, is_memory: bool = True) -> None:
        super().__init__(limit)
        self.can_be_raised = can_be_raised
        self.is_memory = is_memory


class PassLimit(NamedTuple):
    """How much one pass may do before it is left: `instructions` beyond a few for each event, and `terms`."""

    instructions: float = math.inf
    terms: float = math.inf


ENDLESS = PassLimit()


class PassTooLong(Exception):
    """A pass has used up its `PassLimit`."""
