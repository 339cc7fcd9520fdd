"""Finds deadlocks, stalls and failures in concurrent Eiffel (SCOOP) programs, or proves there are none.

>>> import scoopcheck
>>> report = scoopcheck.check("examples/philosophers/wrong", runtime="rq")
>>> report.results[0].verdict == "deadlock"
True

The names in `__all__` are the whole public API. Each is imported on first use, so that the command starts
quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from scoopcheck._api import alias, check, parse, replay, run
    from scoopcheck._results import ParseResult, Replay, Report, RunResult
    from scoopcheck.frontend.source import InputError
    from scoopcheck.solver.aliasing.results import AliasResult, Answer
    from scoopcheck.solver.results import Finding, InternalError, Result, Runtime, Verdict
    from scoopcheck.solver.settings import Progress
else:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


_HOMES = {
    "_api": ("alias", "check", "parse", "replay", "run"),
    "_results": ("ParseResult", "Replay", "Report", "RunResult"),
    "frontend.source": ("InputError",),
    "solver.aliasing.results": ("AliasResult", "Answer"),
    "solver.results": ("Finding", "InternalError", "Result", "Runtime", "Verdict"),
    "solver.settings": ("Progress",),
}

__all__ = [
    "AliasResult",
    "Answer",
    "Finding",
    "InputError",
    "InternalError",
    "ParseResult",
    "Progress",
    "Replay",
    "Report",
    "Result",
    "RunResult",
    "Runtime",
    "Verdict",
    "alias",
    "check",
    "parse",
    "replay",
    "run",
]
