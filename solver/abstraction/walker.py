"""The abstract interpreter: walks each activation through the core language, until none is stale."""

from functools import partial
from typing import assert_never

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Program, Sort
from scoopcheck.solver.abstraction.activations import Activation, LoopPolicy, Summary
from scoopcheck.solver.abstraction.calls import Calls
from scoopcheck.solver.abstraction.heap import ONCE_RESULT, Record
from scoopcheck.solver.abstraction.limits import Steps, Unprovable
from scoopcheck.solver.abstraction.names import CallContext
from scoopcheck.solver.abstraction.paths import AbstractFrame, PathState, Piece
from scoopcheck.solver.abstraction.rescues import rescue
from scoopcheck.solver.abstraction.reservations import Reservations
from scoopcheck.solver.abstraction.values import DEFAULT, UNKNOWN, Ref, Value

_LONGEST_SET_UP_LOOP = 10_000
_LONGEST_OTHER_LOOP = 32
_DEEPEST_EARLY_WALK = 2


def summarise(program: Program, policy: LoopPolicy, steps: Steps) -> Summary:
    """Covers every execution of `program`, or raises `Unprovable` or `OutOfTime`."""
    summary = Summary(program, policy, steps)
    context = CallContext()
    root = context.object(None, program.classes[program.root_class], context.region(None, passive=False))
    summary.task(context, None, summary.routine(program.root_routine), root, []).created = root
    while summary.queue:
        _walk(summary, summary.queue.popleft(), 0)
    return summary


def _walk(summary: Summary, activation: Activation, nesting: int) -> None:
    """One that is not walked now stays in the queue. Walking it early only spares its caller a walk."""
    if activation.stale and not activation.running and nesting <= _DEEPEST_EARLY_WALK:
        activation.stale, activation.running = False, True
        _Walker(PathState(summary, activation), nesting).calls.activate()
        activation.running = False


class _Walker:
    def __init__(self, state: PathState, nesting: int) -> None:
        self._state = state
        self._summary = state.summary
        self._evaluator = state.evaluator
        self._reservations = Reservations(state, self._block)
        self.calls = Calls(state, self._block, partial(_walk, state.summary, nesting=nesting + 1))

    def _block(self, frame: AbstractFrame, block: Block) -> bool:
        self._summary.steps.spend(1 + len(block))
        for instruction in block:
            passed = True
            match instruction:
                case core.Assign():
                    value = self._evaluator.value(instruction.value, frame.variables)
                    frame.variables[instruction.target.name] = value
                case core.Load():
                    source, field = (
                        self._evaluator.ref(instruction.source, frame.variables),
                        instruction.field,
                    )
                    passed = self._load(frame, instruction.target, source, field.name, DEFAULT[field.sort])
                case core.Call():
                    passed = self.calls.call(frame, instruction)
                case core.If():
                    passed = self._branch(frame, instruction)
                case core.Store():
                    holder, field = (
                        self._evaluator.ref(instruction.object, frame.variables),
                        instruction.field,
                    )
                    value = self._evaluator.value(instruction.value, frame.variables)
                    self._state.write(holder, field.name, value, DEFAULT[field.sort])
                case core.Create():
                    passed = self._create(frame, instruction)
                case core.Check():
                    passed = self._check(frame, instruction)
                    passed = passed and self._guarded(frame, instruction, True)
                case core.Reserve():
                    passed = self._reservations.reserve(frame, instruction)
                case core.Loop():
                    passed = self._loop(frame, instruction)
                case core.CreateRegion():
                    passed = self.calls.create_region(frame, instruction)
                case core.Once():
                    passed = self._once(frame, instruction)
                case core.Input():
                    frame.variables[instruction.target.name] = UNKNOWN
                case core.Rescue():
                    passed = rescue(self._state, frame, instruction, self._block)
                case core.Exit():
                    passed = False
                case core.Unsupported():
                    raise Unprovable(instruction.reason)
                case core.Assumption():
                    self._summary.assumptions.add(instruction.text)
                case core.Effect() | core.Point():
                    pass
                case _:
                    assert_never(instruction)
            if not passed:
                return False
        return True

    def _check(self, frame: AbstractFrame, check: core.Check) -> bool:
        if self._evaluator.value(check.condition, frame.variables) is not True:
            self._summary.may_fail |= not check.catchable
            self._state.note_thrown(self._evaluator.ref(check.thrown.object, frame.variables))
        return self._state.check(frame, check.condition)

    def _load(
        self, frame: AbstractFrame, target: core.Var, source: Ref, field: str, default: Value | None
    ) -> bool:
        value = self._state.read(source, field, default)
        if value is not None:
            frame.variables[target.name] = value
        return value is not None

    def _create(self, frame: AbstractFrame, create: core.Create) -> bool:
        state, view = self._state, self._state.view
        cls = self._summary.program.classes[create.cls]
        if cls.links:
            raise Unprovable("the heap does not start empty")
        beside = self._evaluator.ref(create.beside, frame.variables)
        fields = {
            field.name: state.as_field(beside, self._evaluator.value(value, frame.variables))
            for field, value in create.fields
        }
        objects = [frame.context.object(create, cls, region) for region in beside.regions()]
        self._summary.steps.spend(2 * len(objects))
        mark = view.mark()
        for made in objects:
            view.put(made, Record(fields, True))
            # These fields may be read from outside the region, while this task is still in it.
            view.shared.publish(made, Record(fields, False))
        if not state.holds.is_exclusive(beside):
            view.publish(mark)
        frame.variables[create.target.name] = beside.only(objects)
        return bool(objects)

    def _branch(self, frame: AbstractFrame, branch: core.If) -> bool:
        condition = self._evaluator.value(branch.condition, frame.variables)
        if condition is not UNKNOWN:
            return self._block(frame, branch.then if condition else branch.otherwise)
        then = partial(self._guarded, frame, branch, True, branch.then)
        otherwise = partial(self._guarded, frame, branch, False, branch.otherwise)
        return self._state.either(frame, [then, otherwise])

    def _guarded(
        self, frame: AbstractFrame, test: core.If | core.Loop | core.Check, truth: bool, block: Block = ()
    ) -> bool:
        """Walks `block` where the condition of `test` is `truth`."""
        assume, variables = self._evaluator.assume, frame.variables
        return (
            assume(test.until if isinstance(test, core.Loop) else test.condition, truth, variables)
            and all(assume(fact, True, variables) for fact in self._summary.implications[test, truth])
            and self._block(frame, block)
        )

    def _loop(self, frame: AbstractFrame, loop: core.Loop) -> bool:
        """Follows the first iterations one by one, as far as that pays, and summarises the rest."""
        context = frame.context
        passed = self._block(frame, loop.test) and self._unroll(frame, loop, context)
        frame.context = context
        if passed and self._evaluator.value(loop.until, frame.variables) is not True:
            self._state.repeat(frame, loop, partial(self._guarded, frame, loop, False, loop.body + loop.test))
        return passed and self._guarded(frame, loop, True)

    def _unroll(self, frame: AbstractFrame, loop: core.Loop, context: CallContext) -> bool:
        state, evaluator, policy = self._state, self._evaluator, self._summary.policy
        idle_iterations = _LONGEST_OTHER_LOOP if policy is LoopPolicy.ALL else 1
        compared, start = None, len(evaluator.compared)
        for iteration in range(_LONGEST_SET_UP_LOOP):
            if evaluator.value(loop.until, frame.variables) is not False:
                break
            # An iteration that compares the same values as the one before is not counting towards an end.
            previous, compared, start = compared, evaluator.compared[start:], len(evaluator.compared)
            if iteration > 1 and compared == previous:
                break
            if policy is LoopPolicy.NONE or not idle_iterations:
                self._summary.could_unroll_more = True
                break
            work = state.regions_made + evaluator.picked
            frame.context = context.child((loop, iteration))
            if not self._block(frame, loop.body + loop.test):
                return False
            idle_iterations -= work == state.regions_made + evaluator.picked
        return True

    def _once(self, frame: AbstractFrame, once: core.Once) -> bool:
        """Rule 9. The holder keeps whether the body has started, and its result once it has ended."""
        state = self._state
        holder = self._evaluator.ref(once.holder, frame.variables)
        started_field, result_field = f"{once.key}$started", once.key + ONCE_RESULT
        if not state.holds.is_exclusive(holder):
            raise Unprovable("a once routine may run in two tasks at a time")

        def run() -> bool:
            state.write(holder, started_field, True, False)
            context, onces, mark = frame.context, state.onces, state.view.mark()
            own_context = self._summary.once_context(once.key, holder.objects)
            frame.context, state.onces = own_context or context, onces | {once.key}
            passed = self._block(frame, once.body)
            frame.context, state.onces = context, onces
            if own_context is not None:
                # Another task may be the one that makes these, so no path may take them for its own.
                state.view.publish(mark, lambda each: each.onces >= own_context.onces)
            if passed and once.result is not None:
                state.write(holder, result_field, self._evaluator.value(once.result, frame.variables), None)
            return passed

        def recall() -> bool:
            state.may_meet_exception()
            if once.result is None:
                return True
            if once.key not in state.onces:
                return self._load(frame, once.result, holder, result_field, None)
            if once.result.sort in (Sort.REF, Sort.SEQ):
                raise Unprovable("a once function may call itself")
            frame.variables[once.result.name] = UNKNOWN
            return True

        started = state.read(holder, started_field, False)
        if started is None:
            return False
        pieces: list[Piece] = [run, recall] if started is UNKNOWN else [recall if started else run]
        return state.either(frame, pieces)
