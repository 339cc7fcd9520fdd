"""Instructions that raise, or that meet the exception of a logged call (rules 12 to 15)."""

from support.generator.actions import action
from support.generator.expressions import condition, reading
from support.generator.preconditions import demanding


def raising(draft, scope):
    """One line that raises: always, or depending on the data, or only until its routine has retried."""
    target = draft.pick(scope.targets or [None])
    is_remote, may_write = bool(target), not scope.pure
    line = draft.weighted(
        (3, lambda: _on_the_spot(draft)),
        (2 * is_remote, lambda: f"k := 2 // ({reading(draft, target)} - {draft.pick('001')})"),
        (3 * is_remote, lambda: f"k := {target}.{draft.pick(('inverse', 'unless_one', 'refused'))}"),
        (2 * (is_remote and may_write), lambda: f"k := {target}.spoilt"),
        (12 * (is_remote and may_write and draft.has("marks")), lambda: _marking(draft, scope, target)),
        (12 * (may_write and draft.has("failed onces")), lambda: _failed_once(draft, target)),
        (4 * (is_remote and may_write and draft.has("callbacks")), lambda: f"{target}.fail_in (Current)"),
        (4 * (is_remote and may_write and draft.has("lock passing")), lambda: _passing(draft, scope, target)),
        (3 * (may_write and draft.has("creation")), lambda: _in_creation(draft, scope)),
        (2 * (may_write and draft.reserves >= scope.times), lambda: _broken_precondition(draft, scope)),
    )()
    return [
        draft.weighted(
            (4, lambda: line),
            (2, lambda: f"if {condition(draft, scope)} then {line} end"),
            (4 * ("tries" in scope.locals), lambda: f"if tries = 0 then {line} end"),
        )()
    ]


def _on_the_spot(draft):
    return draft.pick(("fail", "check False then end", "call_on_void", "k := 1 // (k - k)"))


def _failing_command(draft):
    return draft.pick(("fail", "fail", "fail_at_zero", "fail_at_one", "spoil", "call_on_void"))


def _marking(draft, scope, target):
    """A command that fails, calls that may be dropped, and most often a query that catches the exception."""
    calls = [f"{target}.{_failing_command(draft)}"]
    calls += [
        f"{target}.{draft.pick(('add (1)', 'put (2)', 'toggle'))}" for _ in range(draft.pick((0, 1, 1, 2)))
    ]
    if draft.chance(0.25):
        calls.append(action(draft, scope))
    catching = draft.weighted(
        (6, f"k := {reading(draft, target)}"),
        (1, f"k := {target}.ticket"),
        (1, f'{target}.measure ("ab")'),
        (3, f"clear ({target})"),
        (1.5, None),
    )
    return "; ".join([*calls, catching] if catching else calls)


def _failed_once(draft, target):
    prefix = f"{target}." if target and draft.chance(0.8) else ""
    once = draft.pick(("frail_per_region", "frail_per_object", "frail_per_program", "mended_once"))
    return draft.weighted(
        (4, f"k := {prefix}{once}"),
        (1, f"{prefix}frail_set_up; k := {prefix}n"),
        (2, f"k := {prefix}second_call"),
    )


def _passing(draft, scope, target):
    """The callee raises, or leaves a mark on the reservation that it was lent."""
    lent = draft.pick([name for name in scope.targets if name != target] or [target])
    return draft.pick((f"{target}.fail_in ({lent}); k := {lent}.n", f"k := {target}.inverse_of ({lent})"))


def _in_creation(draft, scope):
    """With `Current` or on a passive region the call is synchronous. Otherwise the exception is lost."""
    made = draft.fresh("made")
    scope.locals[made] = "separate NODE"
    if "make_badly" not in draft.creators:
        draft.creators.append("make_badly")
    region = "<NONE> " * (draft.has("passive") and draft.chance(0.5))
    return f"create {region}{made}.make_badly ({draft.weighted((4, 'Current'), (1, 'Void'))})"


def _broken_precondition(draft, scope):
    draft.reserves -= scope.times
    return f"{demanding(draft)} ({draft.pick('ab')}, {draft.pick(('0', '0', 'k'))})"
