"""An invariant in the user's names."""

from collections.abc import Iterator, Sequence

from scoopcheck.frontend.core import CONTENT_FIELDS
from scoopcheck.solver.invariants import flat_code as flat
from scoopcheck.solver.invariants.candidates import Claim
from scoopcheck.solver.invariants.layout import Layout
from scoopcheck.solver.invariants.linear import Atom, Linear, Role
from scoopcheck.solver.invariants.places import Place
from scoopcheck.solver.invariants.system import Station, System
from scoopcheck.solver.invariants.values import Location, Reference


def in_words(system: System, layout: Layout, claims: Sequence[Claim]) -> tuple[str, ...]:
    """A line for each claim, and then one for each place that they name."""
    words = _Words(system, layout)
    lines = [words.claim(claim) for claim in claims]
    return (*lines, *words.legend())


class _Words:
    def __init__(self, system: System, layout: Layout) -> None:
        self._system = system
        self._layout = layout
        self._labels: dict[Station, str] = {}

    def claim(self, claim: Claim) -> str:
        text = " or ".join(map(self._atom, claim.atoms))
        if claim.station is None:
            return text
        label = self._label(claim.station)
        return f"for each task at {label}: {text}" if text else f"#{label} = 0"

    def legend(self) -> Iterator[str]:
        for station, label in self._labels.items():
            yield f"{label} is {self._place(station.place)}"

    def _label(self, station: Station) -> str:
        return self._labels.setdefault(station, f"P{len(self._labels) + 1}")

    def _atom(self, atom: Atom) -> str:
        left = Linear(tuple(term for term in atom.terms if term[1] > 0))
        return f"{self._sum(left)} {atom.relation} {self._sum(left.minus(atom.form).shifted(atom.bound))}"

    def _sum(self, form: Linear) -> str:
        terms = sorted(form.terms, key=lambda term: term[1] < 0)
        parts = [
            (factor, ("" if abs(factor) == 1 else f"{abs(factor)} * ") + self._name(s)) for s, factor in terms
        ]
        parts += [(form.constant, str(abs(form.constant)))] if form.constant or not parts else []
        text = "".join(f" {'-' if sign < 0 else '+'} {part}" for sign, part in parts)
        return text[3:] if text[1] == "+" else f"-{text[3:]}"

    def _name(self, number: int) -> str:
        symbol = self._system.symbols[number]
        for station in self._system.stations:
            if number == station.count:
                return f"#{self._label(station)}"
            if number in station.tallies:
                return f"sum ({self._label(station)}, {self._sum(station.tallies[number])})"
        if symbol.role is Role.PARAMETER:
            return str(symbol.key)
        assert isinstance(symbol.key, tuple)
        return self._shared(symbol.key) if symbol.role is Role.SHARED else _own(symbol.key)

    def _shared(self, location: Location) -> str:
        owner, field = location
        assert isinstance(owner, Reference)
        return f"{self._object(owner)}.{'count' if field in CONTENT_FIELDS else field}"

    def _object(self, name: Reference) -> str:
        """By the field of an older object that refers to it, or else by its class."""
        for owner, fields in self._layout.initial.items():
            if owner.region == name.region and (owner.number or 0) < (name.number or 0) and owner.cls:
                for field, value in fields.items():
                    if value == name:
                        return self._shared((owner, field))
        twins = [each for each in self._layout.initial if each.cls == name.cls]
        return (name.cls or "once") + (f"#{twins.index(name) + 1}" if len(twins) > 1 else "")

    def _place(self, place: Place) -> str:
        kind = f"{place.kind.routine.owner}.{place.kind.routine.name}"
        if not place.frames:
            return f"the end of {kind}"
        operation = (top := place.frames[-1]).code.operations[top.address]
        position = top.code.routine.position
        if isinstance(operation, flat.Enter | flat.LoopHead):
            position = operation[0].position
        text = f"{kind} at {position.source.name}:{position.line}"
        peers = [each.place for each in self._system.stations if each.place.kind is place.kind]
        known = _known(place)
        telling = [
            f"{name} = {value}"
            for name, value in known.items()
            if any(_known(peer).get(name, value) != value for peer in peers)
        ]
        return f"{text}, with {', '.join(telling)}" if telling else text


def _own(location: Location) -> str:
    names = [part for part in location if isinstance(part, str)] or ["argument"]
    return ".".join("count" if name in CONTENT_FIELDS else name for name in names)


def _known(place: Place) -> dict[str, int]:
    """The integers and booleans of a place that have names of the user's."""
    pairs = [pair for frame in place.frames for pair in frame.variables]
    pairs += [pair for each in place.objects for pair in each.fields]
    return {name: value for name, value in pairs if isinstance(value, int) and "$" not in name}
