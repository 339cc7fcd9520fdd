"""What is not known of the heap that a routine starts from: each such fact is a choice of the BDD."""

from collections.abc import Hashable

from scoopcheck.solver.aliasing.fixpoint.bdd import ALWAYS, Bdd, Guard
from scoopcheck.solver.aliasing.fixpoint.objects import ObjectTerm


class Unknowns:
    """The facts that have been asked about. `unshared` says that no two paths started as one object.

    A fact has no guard if its terms may be several objects. Nor does it get one while `repeating`, since a
    loop forgets the choices that were made in it. The facts are taken as independent, which allows too much:
    but in an `unshared` heap they are.
    """

    def __init__(self, bdd: Bdd) -> None:
        self.unshared = ALWAYS
        self._bdd = bdd
        self._facts: dict[Hashable, Guard] = {}

    def is_set(self, holder: ObjectTerm, name: str, repeating: bool) -> Guard | None:
        """When a field started as attached, or as True."""
        return self._fact((holder, name), repeating) if _is_fixed(holder) else None

    def same(self, a: ObjectTerm, b: ObjectTerm, repeating: bool) -> Guard | None:
        """When two terms of the starting heap are one object."""
        fact = self._fact(frozenset((a, b)), repeating) if _is_fixed(a) and _is_fixed(b) else None
        if fact is not None:
            self.unshared = self._bdd.without(self.unshared, fact)
        return fact

    def _fact(self, key: Hashable, repeating: bool) -> Guard | None:
        if key not in self._facts and not repeating:
            self._facts[key] = self._bdd.choice()
        return self._facts.get(key)


def _is_fixed(term: ObjectTerm) -> bool:
    return term.single and term.anchor is term
