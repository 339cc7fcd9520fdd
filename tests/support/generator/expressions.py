"""Expressions. None has an effect, so all may stand in a wait condition."""

from support.generator.draft import Reference


def integer(draft, scope):
    simple = draft.weighted(
        (4, lambda: str(draft.pick((0, 1, 1, 2)))),
        (2 * bool(scope.integers), lambda: draft.pick(scope.integers)),
        (0.5, lambda: "n"),
        (3 * bool(scope.targets), lambda: reading(draft, draft.pick(scope.targets))),
    )()
    return draft.weighted(
        (12, simple),
        (2, f"{simple} + 1"),
        (1, f"{simple} - 1"),
        (0.4, f"2 * {simple}"),
        (0.4, f"{simple} \\\\ 2"),
        (0.3, f"({simple} + 1) // 2"),
    )


def reading(draft, target):
    """An integer query on `target`."""
    feature = draft.weighted(
        (8, "n"),
        (1, "m"),
        (1 + 3 * draft.has("heirs"), "total"),
        (0.3, "limit"),
        (3 * draft.has("parts"), "part.n"),
        (2 * draft.has("numbers"), "numbers.count"),
        (2 * draft.has("numbers"), "queue.count"),
        (draft.has("numbers"), "sum"),
        (draft.has("numbers"), "at_cursor"),
        (2 * draft.has("reference lists"), "nodes.count"),
    )
    return f"{target}.{feature}"


def calculation(draft, scope, target):
    """Operators and built-in calls round a query on `target`. Most give 0 for 0, and 1 for 1."""
    x, y = reading(draft, target), reading(draft, draft.pick(scope.targets))
    number = draft.pick(scope.integers or ["1"])
    return draft.weighted(
        (5, f"{x} \\\\ {draft.pick('223')}"),
        (2, f"({x} + {number}) \\\\ 2"),
        (3, f"({x} + 1) // 2"),
        (1, f"{x} // 2 + {y}"),
        (1, f"{x} + {y} \\\\ 2"),
        (1, f"1 - 1 // ({x} + 1)"),
        (2, f"{x} * {draft.pick((2, number, y))}"),
        (1, f"-{x} + 1"),
        (3, f"{x}.{draft.pick(('abs', 'sign', 'min (1)', f'max ({y})', 'to_integer_64', 'to_integer_8'))}"),
        (1, f"({number}).min ({x})"),
        (1, f"({x} {draft.pick(('& 1', '|<< 1', '|>> 1'))})"),
        (1, f"({draft.pick((f'{x} > 0', f'{x}.bit_test (0)', f'(1 |..| 2).has ({x})'))}).to_integer"),
        (1, f"(if {target}.flag then 1 else {y} end)"),
    )


def on_edge(draft, target):
    """A condition that whole numbers without limits, or exact fractions, would decide otherwise."""
    large, level = f"{target}.{draft.pick(('big', 'wide'))}", f"{target}.level"
    wrapping = (
        f"{large} > 0",
        f"{large} < 0",
        f"{large} + 1 > {large}",
        f"{large} + {target}.n > 0",
        f"{target}.n * 1073741824 >= 0",
        f"{target}.big.to_integer_64 + 2 > 0",
        f"{target}.wide.as_integer_32 < 0",
    )
    rounding = (
        f"{level} > 0.3",
        f"{level} + 0.2 /= 0.3",
        f"{level} < 1000.0",
        f"not {level}.is_nan",
        f"{level} / {target}.n > 1.0",
        f"{level} + 1.0e17 = 1.0e17",
    )
    return draft.pick(wrapping * draft.has("overflow") + rounding * draft.has("reals"))


def condition_on(draft, scope, target):
    """A condition that makes a call on `target`. About two in three hold at the start."""
    other = draft.pick(scope.targets)
    if draft.chance(0.65):
        return draft.weighted(
            (3, f"not {target}.flag"),
            (1, f"{target}.is_zero"),
            (4, f"{reading(draft, target)} {draft.pick(('= 0', '< 1', '< 2', '<= 2', '/= 1', '>= 0'))}"),
            (3 * (other != target), f"{target}.n {draft.pick(('=', '<=', '>='))} {other}.n"),
            (1, f"{target}.n <= {integer(draft, scope)}"),
            (2 * draft.has("references"), f"{target}.link = Void"),
            (draft.has("references"), f"{target}.link /= {draft.pick('ab')}"),
            (2 * draft.has("numbers"), f"{target}.queue.is_empty"),
            (draft.has("numbers"), f"not {target}.numbers.has (1)"),
        )
    return draft.weighted(
        (3, f"{target}.flag"),
        (4, f"{reading(draft, target)} {draft.pick(('> 0', '= 1', '>= 2', '/= 0'))}"),
        (2 * (other != target), f"{target}.n + {other}.n > 0"),
        (2 * draft.has("references"), f"{target}.link /= Void"),
        (2 * draft.has("numbers"), f"not {target}.queue.is_empty"),
        (2 * draft.has("reference lists"), f"not {target}.nodes.is_empty"),
    )


def condition(draft, scope):
    def simple():
        number = draft.pick(scope.integers or ["n"])
        if scope.targets and (draft.has("overflow") or draft.has("reals")) and draft.chance(0.5):
            return on_edge(draft, draft.pick(scope.targets))
        if scope.targets and draft.chance(0.7):
            return condition_on(draft, scope, draft.pick(scope.targets))
        return draft.weighted(
            (
                6,
                f"{number} {draft.pick(('=', '=', '>', '<', '/='))} {draft.pick('011')}",
            ),
            (1, draft.pick(("flag", "not flag"))),
            (0.5, f"{reference(draft, scope)} = {draft.pick('ab')}"),
        )

    if draft.chance(0.8):
        return simple()
    return f"{simple()} {draft.pick(('and', 'or', 'and then', 'or else', 'implies'))} {simple()}"


def reference(draft, scope, avoid=()):
    """An expression of a separate type. It is most often one that is not held yet."""
    resources = "abc" if draft.has("passive groups") else "ab"
    options = [(1 if name in avoid else 8, Reference(name)) for name in resources]
    options += [(8, name) for name in scope.known]
    options += [(0.6, name) for name in scope.held]
    options.append((4 * (draft.has("once") and not scope.pure), Reference("common")))
    options.append((draft.has("references"), Reference("link", may_be_void=True)))
    for target in scope.targets[-2:]:
        options += [
            (1, Reference(f"{target}.{draft.pick('ab')}")),
            (3 * draft.has("parts"), Reference(f"{target}.part")),
            (6 * draft.has("references"), Reference(f"{target}.link", may_be_void=True)),
            (
                6 * draft.has("reference lists"),
                Reference(f"{target}.{draft.pick(('first', 'last'))}_node", True),
            ),
        ]
    return draft.weighted(*options)
