"""Instructions of one line, which read and change data."""

from support.generator.expressions import condition, integer, reading, reference


def action(draft, scope):
    """Something to do with what is held, or else with the task's own object."""
    if not scope.targets or draft.chance(0.1):
        return _own(draft, scope)
    target = scope.targets[-1] if draft.chance(0.7) else draft.pick(scope.targets)
    if scope.pure:
        return f"k := {reading(draft, target)}"
    return draft.weighted(
        (5, lambda: f"k := {reading(draft, target)}"),
        (7, lambda: _on_scalars(draft, scope, target)),
        (7 * draft.has("references"), lambda: _on_references(draft, scope, target)),
        (8 * draft.has("numbers"), lambda: _on_numbers(draft, scope, target)),
        (8 * draft.has("reference lists"), lambda: _on_nodes(draft, scope, target)),
        (8 * draft.has("overflow"), lambda: _on_large_numbers(draft, scope, target)),
        (8 * draft.has("reals"), lambda: f"{target}.{draft.pick(('pour (0.2)', 'share', 'drain'))}"),
        (4 * draft.has("parts"), lambda: _on_parts(draft, scope, target)),
        (4 * draft.has("once"), lambda: _once(draft, f"{target}.")),
        (3 * draft.has("failures"), lambda: _risky(draft, target)),
        (
            3 * draft.has("contracts"),
            lambda: draft.pick((f"{target}.take", f"check {condition(draft, scope)} end")),
        ),
        (draft.has("lock passing"), lambda: f'{target}.measure ("ab")'),
    )()


def _own(draft, scope):
    if scope.pure:
        return f"k := {integer(draft, scope)}"
    return draft.weighted(
        (2, f"n := {integer(draft, scope)}"),
        (1, "add (1)"),
        (1, "toggle"),
        (1, f"k := {integer(draft, scope)}"),
        (3 * draft.has("once"), _once(draft, "")),
        (draft.has("references"), "link := a; a := b; b := link"),
        (draft.has("references"), f"link := {reference(draft, scope)}"),
        (2 * draft.has("parts"), draft.pick(("grow", "part.add (1)"))),
    )


def _on_scalars(draft, scope, target):
    return draft.weighted(
        (3, f"{target}.put ({integer(draft, scope)})"),
        (4, f"{target}.add ({draft.pick((1, 1, 1, 2, -1))})"),
        (1, f"{target}.put ({target}.n + 1)"),
        (1, f"{target}.note_down ({integer(draft, scope)})"),
        (3, f"{target}.set_flag ({draft.pick(('True', 'True', 'False'))})"),
        (0.5, f"{target}.set_flag ({condition(draft, scope)})"),
        (1, f"{target}.toggle"),
        (1, f"k := {target}.ticket"),
    )


def _on_large_numbers(draft, scope, target):
    return draft.weighted(
        (2, f"{target}.overflow"),
        (4, f"{target}.enlarge ({integer(draft, scope)})"),
        (1, f"{target}.double"),
        (1, f"k := ({target}.big + {integer(draft, scope)}).sign"),
    )


def _on_references(draft, scope, target):
    if draft.reserves < scope.times or draft.chance(0.3):
        call = draft.pick(("unlink", "link_to_new", f"set_link ({draft.pick(scope.held)})"))
        return f"{target}.{call}"
    draft.reserves -= scope.times
    value = reference(draft, scope)
    setter = "set_link" if value.may_be_void or draft.chance(0.7) else f"set_{draft.pick('ab')}"
    return f"{target}.{setter} ({value})"


def _on_numbers(draft, scope, target):
    end = draft.pick(("first", "last"))
    return draft.weighted(
        (3, f"{target}.push ({integer(draft, scope)})"),
        (3, f"{target}.enqueue ({integer(draft, scope)})"),
        (3, f"if not {target}.queue.is_empty then k := {target}.dequeue end"),
        (1, f"if {target}.numbers.count < 3 then {target}.numbers.put_front (1) end"),
        (
            1,
            f"if not {target}.numbers.is_empty then k := {target}.numbers.{end} end",
        ),
        (1, f"{target}.rewind; k := {target}.at_cursor"),
        (2, f"{target}.{draft.pick(('rewind', 'step_on', 'drop_at_cursor', 'numbers.wipe_out'))}"),
    )


def _on_nodes(draft, scope, target):
    value = reference(draft, scope)
    if draft.reserves < scope.times or value.may_be_void or draft.chance(0.25):
        return f"{target}.{draft.pick(('drop_node', f'enlist ({target})'))}"
    draft.reserves -= scope.times
    return f"{target}.enlist ({value})"


def _on_parts(draft, scope, target):
    return draft.pick(
        (f"{target}.grow", f"{target}.part.add (1)", f"{target}.part.put ({integer(draft, scope)})")
    )


def _once(draft, prefix):
    return draft.pick(
        (
            f"k := {prefix}per_region",
            f"k := {prefix}per_object",
            f"k := {prefix}per_program",
            f"k := {prefix}part.per_{draft.pick(('region', 'object'))}",
            f"{prefix}set_up",
            f"k := {prefix}regional.ticket",
        )
    )


def _risky(draft, target):
    division = draft.pick(("//", "\\\\"))
    return draft.weighted(
        (3, f"k := 4 {division} ({reading(draft, target)} - {draft.pick('0112')})"),
        (4 * draft.has("numbers"), f"k := {target}.dequeue"),
        (2 * draft.has("numbers"), f"k := {target}.numbers.{draft.pick(('item', 'first', 'i_th (2)'))}"),
    )
