"""The operations of flat code. Each function here makes the closure that stands at the address `at`.

One that may stop the task, switch frames or record a step first brings the frame's `pc` up to date.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from scoopcheck.frontend.core import BROKEN_PRECONDITION, DEFAULTS, VOID_CALL, Check, Clause, Field, Input
from scoopcheck.frontend.operators import LONGEST_SEQUENCE
from scoopcheck.solver.interpreter import rules
from scoopcheck.solver.interpreter.expressions import Evaluator
from scoopcheck.solver.interpreter.state import (
    SWITCH,
    Code,
    Object,
    Operation,
    Raised,
    Region,
    Status,
    Task,
    Values,
)

Several: TypeAlias = Callable[[Values], list[Any]]
Maker: TypeAlias = Callable[[str, Region], Object]
"""Makes an object of the class with that key."""


def jump(to: int) -> Operation:
    return lambda values, task: to


def branch(condition: Evaluator, then: int, otherwise: int) -> Operation:
    return lambda values, task: then if condition(values) else otherwise


def exit_test(at: int, until: Evaluator, end: int) -> Operation:
    following = at + 1

    def operation(values: Values, task: Task) -> int:
        if until(values):
            task.frame.count_exit(at)
            return end
        return following

    return operation


def assign(at: int, target: int, value: Evaluator) -> Operation:
    following = at + 1

    def operation(values: Values, task: Task) -> int:
        values[target] = value(values)
        return following

    return operation


def load(at: int, target: int, source: Evaluator, field: Field, make: Maker) -> Operation:
    following, name = at + 1, field.name

    def operation(values: Values, task: Task) -> int:
        holder = source(values)
        try:
            value = holder.fields[name]
        except KeyError:
            link = holder.cls.links.get(name)
            value = holder.fields[name] = make(link, holder.region) if link else DEFAULTS[field.sort]
        if task.attempt:
            task.attempt.read(holder, name, value)
        values[target] = value
        return following

    return operation


def store(at: int, target: Evaluator, name: str, value: Evaluator) -> Operation:
    following = at + 1

    def operation(values: Values, task: Task) -> int:
        rules.write(task, target(values), name, value(values))
        return following

    return operation


def append(at: int, target: Evaluator, name: str, slot: int, piece: Evaluator, plain: Operation) -> Operation:
    """Does what the store `plain` does. Python extends a text in place if nothing else refers to it."""

    def operation(values: Values, task: Task) -> int:
        holder, text, added = target(values), values[slot], piece(values)
        if type(text) is not str or type(added) is not str or len(text) + len(added) > LONGEST_SEQUENCE:
            return plain(values, task)
        values[slot] = ""
        rules.write(task, holder, name, "")
        text += added
        holder.fields[name] = text
        return at + 1

    return operation


def create(
    at: int, target: int, cls: str, fields: Sequence[tuple[str, Evaluator]], beside: Evaluator, make: Maker
) -> Operation:
    following = at + 1

    def operation(values: Values, task: Task) -> int:
        made = make(cls, beside(values).region)
        for name, value in fields:
            made.fields[name] = value(values)
        if task.attempt:
            task.attempt.born.add(made)
        values[target] = made
        return following

    return operation


def create_region(
    at: int, target: int, taken: int, key: str, name: str, passive: bool, make: Maker
) -> Operation:
    def operation(values: Values, task: Task) -> int:
        task.frame.pc = at
        if task.world.pauses_at_creation:
            task.status = Status.PAUSED
            return SWITCH
        region = rules.create_region(task, name, passive)
        values[target] = region.first = make(key, region)
        values[taken] = (region,)
        return at + 1

    return operation


def call(
    at: int, target: int, actuals: Several, feature: str, bind: Callable[[str], Code | None]
) -> Operation:
    """`actuals` are the receiver and the arguments. `bind` gives the routine for a class, by its key."""
    bound: dict[str, Code] = {}
    call_inside = rules.call_inside

    def operation(values: Values, task: Task) -> int:
        task.frame.pc = at
        passed = actuals(values)
        receiver = passed[0]
        if receiver is None:
            rules.fail(task, f"call of `{feature}` on Void", VOID_CALL, feature)
            return SWITCH
        key = receiver.cls.key
        code = bound.get(key)
        if code is None:
            code = bind(key)
            if code is None:
                rules.give_up(task, f"`{feature}` is called on an object of {key}, which has no such feature")
                return SWITCH
            bound[key] = code
        passed += code.locals
        if receiver.region in task.inside:
            call_inside(task, code, passed, target)
        else:
            rules.call_separate(task, code, passed, target, feature)
        return SWITCH

    return operation


def leave(at: int, result: int) -> Operation:
    def operation(values: Values, task: Task) -> int:
        frame = task.frame
        caller = frame.caller
        if caller is None:
            frame.pc = at
            rules.end(task)
            return SWITCH
        if frame.target:
            caller.values[frame.target] = values[result]
        if frame.entered:
            task.inside.remove(frame.entered)
        caller.pc += 1
        task.frame = caller
        return SWITCH

    return operation


def catch(at: int, slot: int, code: int, tag: int, raised: int) -> Operation:
    """Rule 11. The start of a handler: shows the exception in `slot` to the program."""

    def operation(values: Values, task: Task) -> int:
        values[code], values[tag], values[raised], _ = values[slot]
        return at + 1

    return operation


def end_handler(
    at: int, again: int, slot: int, retries: Evaluator, rethrown: Several, is_written: bool
) -> Operation:
    """Rule 11. `retry` runs the body again. Without it, the exception goes on."""

    def operation(values: Values, task: Task) -> int:
        task.frame.pc = at
        history, values[slot] = values[slot].history, None
        if retries(values):
            task.world.record(task, "recover", detail=history.message)
            return again
        code, tag, raised = rethrown(values)
        (rules.throw_again if is_written else rules.throw)(task, Raised(code, tag, raised, history))
        return SWITCH

    return operation


def arrive(at: int, taken: int, objects: Several, called: Several) -> Operation:
    """Stops before rule 1, if there is a region to take: when to take it is the scheduler's choice.

    `called` are the arguments on which some clause makes a call.
    """

    def operation(values: Values, task: Task) -> int:
        regions = values[taken] = rules.regions_to_take(task, objects(values))
        if not regions:
            return at + 1
        task.frame.pc = at
        rules.arrive(task, regions, rules.is_wait_condition(called(values), regions))
        return SWITCH

    return operation


def begin_clauses(at: int, skip: int, taken: int, called: Several, checked: bool) -> Operation:
    """Rules 7 and 8: all clauses are evaluated beside a wait condition, and otherwise only if `checked`."""

    def operation(values: Values, task: Task) -> int:
        return at + 1 if checked or rules.is_wait_condition(called(values), values[taken]) else skip

    return operation


def begin_clause(at: int, taken: int, called: Several) -> Operation:
    def operation(values: Values, task: Task) -> int:
        if task.attempt and rules.is_wait_condition(called(values), values[taken]):
            task.attempt.reads.clear()
        return at + 1

    return operation


def end_clause(
    at: int, again: int, taken: int, called: Several, clause: Clause, holds: Evaluator
) -> Operation:
    def operation(values: Values, task: Task) -> int:
        if holds(values):
            return at + 1
        task.frame.pc = at
        if rules.is_wait_condition(called(values), values[taken]):
            rules.retry(task, clause, values[taken])
            return again
        if not clause.raises:
            return at + 1
        rules.fail(task, clause.message, BROKEN_PRECONDITION, clause.tag)
        return SWITCH

    return operation


def pass_clauses(at: int, entry: int, taken: int, called: Several) -> Operation:
    def operation(values: Values, task: Task) -> int:
        if values[taken] and rules.is_wait_condition(called(values), values[taken]):
            rules.end_attempt(task)
            task.frame.count_exit(entry)
        return at + 1

    return operation


def release(at: int, taken: int) -> Operation:
    def operation(values: Values, task: Task) -> int:
        if regions := values[taken]:
            values[taken] = ()
            task.frame.pc = at
            task.world.record(task, "release", regions)
            rules.release(task, regions)
        return at + 1

    return operation


def once(at: int, skip: int, key: str, holder: Evaluator, running: int, result: int) -> Operation:
    """Rule 9. Once routines run once per region, per program or per object: that is, once per holder.

    The holder's field is absent before the body runs, () while it does, and then holds the result
    or, by rule 14, the exception.
    """
    name = once_field(key)

    def operation(values: Values, task: Task) -> int:
        owner = holder(values)
        state = owner.fields.get(name)
        if state is None:
            rules.write(task, owner, name, ())
            values[running] = owner
            return at + 1
        if type(state) is Raised:
            task.frame.pc = at
            rules.throw_again(task, state)
            return SWITCH
        if result:
            values[result] = state[0] if state else _result_so_far(task, key, owner, values[result])
        return skip

    return operation


def end_once(at: int, key: str, running: int, result: int) -> Operation:
    name = once_field(key)

    def operation(values: Values, task: Task) -> int:
        rules.write(task, values[running], name, (values[result] if result else None,))
        values[running] = None
        return at + 1

    return operation


def once_field(key: str) -> str:
    return f"$once {key}"


def _result_so_far(task: Task, key: str, holder: Object, default: Any) -> Any:
    frame = task.frame.caller
    while frame:
        slots = frame.code.onces.get(key)
        if slots and frame.values[slots[0]] is holder:
            return frame.values[slots[1]]
        frame = frame.caller
    return default


def read_input(at: int, target: int, wanted: Input) -> Operation:
    def operation(values: Values, task: Task) -> int:
        task.frame.pc = at
        if task.attempt:
            task.attempt.inputs[wanted.origin] = None
        value = task.world.environment.read(task, wanted)
        if value is None:
            task.status = Status.PAUSED
            return SWITCH
        task.world.record(task, "input", detail=wanted.origin, value=value)
        values[target] = value
        return at + 1

    return operation


def effect(at: int, kind: str, value: Evaluator) -> Operation:
    def operation(values: Values, task: Task) -> int:
        if kind != "sleep":
            task.world.environment.write(kind, value(values))
        elif task.world.environment.sleep(task, value(values)):
            task.frame.pc = at + 1
            task.status = Status.PAUSED
            return SWITCH
        return at + 1

    return operation


def note(at: int, text: str) -> Operation:
    def operation(values: Values, task: Task) -> int:
        task.world.environment.note(text)
        return at + 1

    return operation


def check(at: int, condition: Evaluator, it: Check, thrown: Several) -> Operation:
    following = at + 1

    def operation(values: Values, task: Task) -> int:
        if condition(values):
            return following
        task.frame.pc = at
        if it.catchable:
            rules.fail(task, it.message, *thrown(values))
        else:
            rules.fail_fatally(task, it.message)
        return SWITCH

    return operation


def stop(at: int, rule: Callable[[Task, Any], None], operand: Evaluator) -> Operation:
    def operation(values: Values, task: Task) -> int:
        task.frame.pc = at
        rule(task, operand(values))
        return SWITCH

    return operation
