"""Binary decision diagrams (BDDs) over the choices that an execution makes. A diagram is called a guard.

A guard says in which executions a fact holds. The newest choice is at the top of each diagram, so merging
two branches adds one node, and forgetting the choices of a loop only takes the top off.
"""

from typing import TypeAlias

Guard: TypeAlias = int
NEVER: Guard = 0
ALWAYS: Guard = 1

_LARGEST_CACHE = 500_000


class Bdd:
    """A table of reduced, ordered BDD nodes, so equal functions are equal guards. `work` counts steps."""

    def __init__(self) -> None:
        self.choices = 0
        self.work = 0
        self._nodes: list[tuple[int, Guard, Guard]] = [(0, NEVER, NEVER), (0, ALWAYS, ALWAYS)]
        self._tree_sizes = [0, 0]
        self._sizes: dict[Guard, int] = {}
        self._unique: dict[tuple[int, Guard, Guard], Guard] = {}
        self._negations = {NEVER: ALWAYS, ALWAYS: NEVER}
        self._cache: dict[tuple[str, int, int], Guard] = {}

    def choice(self) -> Guard:
        """A new BDD variable, above all the others."""
        self.choices += 1
        return self._node(self.choices, NEVER, ALWAYS)

    def negate(self, guard: Guard) -> Guard:
        known = self._negations.get(guard)
        if known is None:
            level, low, high = self._nodes[guard]
            known = self._negations[guard] = self._node(level, self.negate(low), self.negate(high))
            self._negations[known] = guard
        return known

    def both(self, a: Guard, b: Guard) -> Guard:
        if a > b:
            a, b = b, a
        if a <= ALWAYS or a == b:
            return b if a else NEVER
        known = self._cache.get(("both", a, b))
        if known is None:
            level, a0, a1, b0, b1 = self._split(a, b)
            known = self._remember("both", a, b, self._node(level, self.both(a0, b0), self.both(a1, b1)))
        return known

    def either(self, a: Guard, b: Guard) -> Guard:
        if a > b:
            a, b = b, a
        if a <= ALWAYS or a == b:
            return ALWAYS if a == ALWAYS else b
        known = self._cache.get(("either", a, b))
        if known is None:
            level, a0, a1, b0, b1 = self._split(a, b)
            node = self._node(level, self.either(a0, b0), self.either(a1, b1))
            known = self._remember("either", a, b, node)
        return known

    def without(self, a: Guard, b: Guard) -> Guard:
        return self.both(a, self.negate(b))

    def forget(self, guard: Guard, since: int) -> Guard:
        """Quantifies existentially over all the choices but the first `since`."""
        level, low, high = self._nodes[guard]
        if level <= since:
            return guard
        known = self._cache.get(("forget", guard, since))
        if known is None:
            node = self.either(self.forget(low, since), self.forget(high, since))
            known = self._remember("forget", guard, since, node)
        return known

    def simplify(self, guard: Guard, given: Guard) -> Guard:
        """The restrict operator: a guard, mostly smaller, that agrees with `guard` wherever `given` holds."""
        if guard <= ALWAYS or given <= ALWAYS:
            return guard
        if guard == given:
            return ALWAYS
        known = self._cache.get(("simplify", guard, given))
        if known is None:
            level, low, high, given_low, given_high = self._split(guard, given)
            if given_low == NEVER:
                node = self.simplify(high, given_high)
            elif given_high == NEVER:
                node = self.simplify(low, given_low)
            elif low == high:
                node = self.simplify(guard, self.either(given_low, given_high))
            else:
                node = self._node(level, self.simplify(low, given_low), self.simplify(high, given_high))
            known = self._remember("simplify", guard, given, node)
        return known

    def exceeds(self, guard: Guard, limit: int) -> bool:
        """Whether the diagram of `guard` has more than `limit` nodes."""
        if self._tree_sizes[guard] <= limit:
            return False
        if guard not in self._sizes:
            seen, pending = {NEVER, ALWAYS, guard}, [guard]
            while pending and len(seen) - 2 <= limit:
                for child in self._nodes[pending.pop()][1:]:
                    if child not in seen:
                        seen.add(child)
                        pending.append(child)
            self.work += len(seen) // 4
            if pending:
                return True
            self._sizes[guard] = len(seen) - 2
        return self._sizes[guard] > limit

    def _split(self, a: Guard, b: Guard) -> tuple[int, Guard, Guard, Guard, Guard]:
        """The top variable of two guards, and the false and true cofactors of each."""
        a_level, a0, a1 = self._nodes[a]
        b_level, b0, b1 = self._nodes[b]
        if a_level > b_level:
            return a_level, a0, a1, b, b
        if a_level < b_level:
            return b_level, a, a, b0, b1
        return a_level, a0, a1, b0, b1

    def _node(self, level: int, low: Guard, high: Guard) -> Guard:
        self.work += 1
        if low == high:
            return low
        node = (level, low, high)
        guard = self._unique.setdefault(node, len(self._nodes))
        if guard == len(self._nodes):
            self._nodes.append(node)
            self._tree_sizes.append(min(self._tree_sizes[low] + self._tree_sizes[high] + 1, 1 << 20))
        return guard

    def _remember(self, operation: str, a: int, b: int, result: Guard) -> Guard:
        if len(self._cache) >= _LARGEST_CACHE:
            self._cache.clear()
        self._cache[operation, a, b] = result
        return result
