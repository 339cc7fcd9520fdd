"""The instances that are measured, with the verdict that each must get."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Instance:
    """`case` is a folder below tests/. A constant may be a range. `peer` is the SPIN model, followed by its
    definitions.
    """

    label: str
    case: str
    constants: dict[str, int | str]
    verdict: str
    runtimes: tuple[str, ...] = ("rq",)
    peer: tuple[str, ...] = field(default=())


BOTH = ("rq", "qoq")


def _table(order, count, rounds, verdict, runtimes=("rq",), spin=False):
    peer = ("philosophers.pml", f"-DN={count}", f"-DK={rounds}", f"-D{order.upper()}") if spin else ()
    constants = {"count": count, "rounds": rounds}
    case = f"philosophers_{order}"
    return Instance(f"{case}, {count:,} x {rounds}", f"cases/{case}", constants, verdict, runtimes, peer)


def _buffer(pairs, runtimes=("rq",), spin=False):
    peer = ("producers_consumers.pml", f"-DN={pairs}", "-DK=4", "-DCAPACITY=2") if spin else ()
    constants = {"producers": pairs, "consumers": pairs, "items": 4, "capacity": 2}
    return Instance(
        f"producers_consumers, {pairs} + {pairs}",
        "cases/producers_consumers",
        constants,
        "safe",
        runtimes,
        peer,
    )


_PROTOCOLS = {
    "barrier": ("workers", {"rounds": 3}),
    "water": ("molecules", {}),
    "bridge": ("cars", {"crossings": 2}),
    "bridge_broken": ("cars", {"crossings": 2}),
}
"""The constant that gives the size of each, and the one that gives its length."""


def _protocol(name, size, verdict="safe", spin=False):
    unit, length = _PROTOCOLS[name]
    peer = (f"{name}.pml", f"-DN={size}", *(f"-DK={value}" for value in length.values())) if spin else ()
    case, runtimes = f"conformance/protocols/{name}", ("rq",) if spin else BOTH
    return Instance(f"{name}, {size} {unit}", case, {unit: size, **length}, verdict, runtimes, peer)


BESIDE_SPIN = [
    _table("in_turn", 2, 1, "deadlock", spin=True),
    _table("in_turn", 8, 1, "deadlock", spin=True),
    _table("in_turn", 12, 1, "deadlock", spin=True),
    _table("together", 10, 2, "safe", spin=True),
    _buffer(2, spin=True),
    _buffer(5, spin=True),
]

AT_SCALE = [
    (_table("in_turn_query", 20, 1, "deadlock", BOTH), _table("in_turn_query", 200, 1, "deadlock", BOTH)),
    (_table("in_turn_query", 100, 1, "deadlock", BOTH), _table("in_turn_query", 1000, 1, "deadlock", BOTH)),
    (_table("ordered", 100, 4, "safe", BOTH), _table("ordered", 1000, 4, "safe", BOTH)),
    (_table("together", 100, 4, "safe", BOTH), _table("together", 1000, 4, "safe", BOTH)),
    (_buffer(2, BOTH), _buffer(20, BOTH)),
]
"""Each large instance, after the one of a tenth of its size."""

PROTOCOLS_BESIDE_SPIN = [
    _protocol("barrier", 4, spin=True),
    _protocol("barrier", 12, spin=True),
    _protocol("water", 6, spin=True),
    _protocol("bridge", 10, spin=True),
]

PROTOCOLS_AT_SCALE = [
    _protocol("barrier", 100),
    _protocol("water", 100),
    _protocol("bridge", 100),
    _protocol("bridge", "1.."),
    _protocol("bridge_broken", "1..", "stall"),
]
