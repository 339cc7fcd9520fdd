"""The codes of the exceptions that the lowering raises."""

from enum import IntEnum

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Const, Expr


class ExceptionCode(IntEnum):
    """A constant of EXCEP_CONST. The first two are those of EXCEPTION_STATE, for an object that exists."""

    RAISED_OBJECT = -1
    PASSED_ON = 0
    VOID_TARGET = core.VOID_CALL
    PRECONDITION = core.BROKEN_PRECONDITION
    POSTCONDITION = 4
    DIVISION_BY_ZERO = 5
    INVARIANT = 6
    CHECK = 7
    INSPECT_VALUE = 9
    LOOP_VARIANT = 10
    LOOP_INVARIANT = 11
    DEVELOPER = 24
    OLD = 30
    OTHER_REGION = core.FAILED_LOGGED_CALL

    def thrown(self, tag: str | None = None, raised: Expr | None = None) -> core.Thrown:
        return core.Thrown(Const(self.value), Const(tag or ""), raised or Const(None))
