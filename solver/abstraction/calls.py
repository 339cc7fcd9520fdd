"""Rules 3 to 6: calls and the creation of regions, and the start and end of an activation.

A call that runs on the caller's stack is walked in place, unless its routine is on that stack already.
Where it is not certain which rule applies, each that may apply is taken.
"""

from collections.abc import Callable
from functools import partial

from scoopcheck.frontend.core import CURRENT, Block, Call, CreateRegion, Routine, Var
from scoopcheck.solver.abstraction.activations import Activation, Inputs, Lent
from scoopcheck.solver.abstraction.heap import NEW
from scoopcheck.solver.abstraction.holds import SERVED, AbstractTurn, Birth, Hold
from scoopcheck.solver.abstraction.limits import Unprovable
from scoopcheck.solver.abstraction.names import Object
from scoopcheck.solver.abstraction.paths import AbstractFrame, PathState, Piece
from scoopcheck.solver.abstraction.values import HERE, Ref, Seq, Value, aged, join_some, negated, relocated


class Calls:
    """The part of the abstract interpreter that makes calls and creates regions.

    `block` walks a block of this activation, and `walk` another activation, if that is stale.
    """

    def __init__(
        self,
        state: PathState,
        block: Callable[[AbstractFrame, Block], bool],
        walk: Callable[[Activation], None],
    ) -> None:
        self._state = state
        self._holds = state.holds
        self._summary = state.summary
        self._block = block
        self._walk = walk

    def activate(self) -> None:
        """Walks the activation from its inputs, and records its outputs."""
        state, activation = self._state, self._state.activation
        inputs, holds = activation.inputs, []
        for lent, (regions, depth, ceiling) in zip(activation.lent, inputs.holds, strict=True):
            holds.append(Hold(regions, lent.step, lent.certain, depth, ceiling, lent.inside))
        # The holds that were not passed come last in `lent`, but may be older than any other.
        for hold, lent in sorted(
            zip(holds, activation.lent, strict=True), key=lambda x: x[1].step is not None
        ):
            self._holds.turns[hold] = AbstractTurn(lent.served, frozenset())
        self._holds.log(inputs.pending)
        values = [relocated(value, partial(_hold_numbered, holds), 0) for value in inputs.values]
        if activation.created is not None:
            values[0] = self._begin_region(activation.created, holds[HERE])
        routine = activation.routine
        frame = AbstractFrame(_bound(routine, values), activation.context)
        state.routines.add(routine.key)
        returns = self._block(frame, routine.body)
        activation.waits, activation.started = self._holds.waits, list(state.started)
        activation.reserved = self._holds.reserved
        if not returns:
            return
        state.view.publish()
        result = activation.result
        if routine.result is not None:
            value = aged(state.evaluator.value(routine.result, frame.variables))
            result = join_some(result, relocated(value, partial(self._number_of_hold, holds), 0))
        if not activation.returns or result is not activation.result or not state.logged <= activation.logged:
            activation.returns, activation.result = True, result
            activation.logged |= state.logged
            for caller in activation.callers:
                caller()

    def call(self, frame: AbstractFrame, call: Call) -> bool:
        evaluator = self._state.evaluator
        receiver = evaluator.ref(call.receiver, frame.variables)
        if receiver.void:
            self._state.may_raise()
            receiver = receiver.only(receiver.objects)
            if isinstance(call.receiver, Var):
                frame.variables[call.receiver.name] = receiver
        if not receiver.objects:
            return False
        hold = self._holds.of(receiver)
        if hold is None:
            raise Unprovable("the target of a call may not be controlled")
        if receiver.at is not hold:
            receiver = receiver._replace(at=hold)
        args = [evaluator.value(arg, frame.variables) for arg in call.args]
        pieces: list[Piece] = []
        for key, objects in _dispatch(call, receiver).items():
            self._summary.steps.spend(len(objects))
            target = receiver if len(objects) == len(receiver.objects) else receiver.only(objects)
            routine = self._summary.routine(key)
            if hold.inside:
                pieces.append(partial(self._run, frame, call, routine, target, args))
            else:
                pieces += self._separate_call(frame, call, routine, hold, target, args)
        return self._state.either(frame, pieces)

    def create_region(self, frame: AbstractFrame, create: CreateRegion) -> bool:
        """Rule 6. The first reservation is served at once, so nothing waits here."""
        state, evaluator = self._state, self._state.evaluator
        state.regions_made += 1
        region = frame.context.region(create, create.passive)
        if not region.many:
            self._summary.steps.grant_for_region()
        made = frame.context.object(create, self._summary.program.classes[create.cls], region)
        depth = evaluator.ref(CURRENT, frame.variables).depth
        depth = None if depth is None else depth + 1
        birth = Birth(self._holds.round)
        routine = self._summary.routine(create.routine)
        args = [evaluator.value(arg, frame.variables) for arg in create.args]

        def run() -> bool:
            hold = Hold(frozenset([region]), object(), True, depth, depth, inside=True)
            self._holds.turns[hold] = SERVED
            mark = state.view.mark()
            passed = self._run(frame, create, routine, self._begin_region(made, hold), args)
            state.view.publish(mark, lambda each: each.region is region)
            self._holds.release([hold])
            return passed

        def log() -> bool:
            passed = [relocated(aged(arg), lambda _: None, negated(depth)) for arg in args]
            task = self._summary.task(frame.context, create, routine, made.lasting, passed)
            task.created = made
            state.started[task] = None
            birth.creation = frozenset([task])
            # At once, for the creator may go on to read what this writes.
            self._walk(task)
            return True

        may, must = self._passes_control(args, None)
        pieces: list[Piece] = []
        if may or create.passive:
            pieces.append(run)
        if not must and not create.passive:
            pieces.append(log)
        if not state.either(frame, pieces):
            return False
        frame.variables[create.target.name] = Ref(frozenset([made.lasting]), False, birth, depth)
        return True

    def _begin_region(self, made: Object, hold: Hold) -> Ref:
        if made.cls is not None and made.cls.links:
            raise Unprovable("the heap does not start empty")
        view, statics = self._state.view, made.region.statics
        view.put(made, NEW)
        if statics.many:
            view.shared.publish(statics, NEW)
        else:
            view.put(statics, NEW)
        return Ref(frozenset([made]), False, hold, hold.depth)

    def _separate_call(
        self, frame: AbstractFrame, call: Call, routine: Routine, hold: Hold, target: Ref, args: list[Value]
    ) -> list[Piece]:
        """The ways in which a call may go when the task is not known to be inside the target's region."""

        def run(target: Ref, waits: bool) -> bool:
            if waits:
                if self._holds.turns[hold].pending:
                    self._state.may_meet_exception()
                self._holds.synchronise(hold, target)
            view, regions = self._state.view, target.regions()
            mark = view.mark()
            hold.inside = True
            passed = self._run(frame, call, routine, target, args)
            hold.inside = False
            view.publish(mark, lambda each: each.region in regions)
            return passed

        may, must = (True, True) if routine.result is not None else self._passes_control(args, target)
        pieces: list[Piece] = []
        if may:
            pieces.append(partial(run, target, True))
        else:
            covering = self._holds.covering(target.regions(), target.depth)
            inside = frozenset().union(*[each.regions for each in covering if each.inside])
            if at_once := [each for each in target.objects if each.region.passive or each.region in inside]:
                pieces.append(partial(run, target.only(at_once), False))
        if not must and (active := [each for each in target.objects if not each.region.passive]):
            pieces.append(partial(self._log, frame, call, routine, target.only(active), args))
        return pieces

    def _passes_control(self, args: list[Value], target: Ref | None) -> tuple[bool, bool]:
        """Rule 4: may, and must, an argument refer into a controlled region other than the target's?"""
        may = False
        for arg in args:
            if not isinstance(arg, Ref) or (target is not None and self._holds.same_region(arg, target)):
                continue
            plain = [each for each in arg.objects if not each.expanded]
            regions = frozenset([each.region for each in plain])
            may = may or bool(self._holds.covering(regions, arg.depth))
            hold = self._holds.of(arg)
            if hold is None or arg.void or not plain or len(plain) < len(arg.objects):
                continue
            # If the task is inside the argument's region and the target is there too, the call runs at once.
            if target is None or hold.inside or not hold.may_cover(target.regions(), target.depth):
                return True, True
        return may, False

    def _log(
        self, frame: AbstractFrame, call: Call, routine: Routine, target: Ref, args: list[Value]
    ) -> bool:
        """Rule 5. The new task holds nothing, so all that it knows of an argument is if it is at home."""

        def place(arg: Ref) -> int | None:
            return HERE if self._holds.same_region(arg, target) else None

        passed = [relocated(aged(arg), place, negated(target.depth)) for arg in args]
        self._summary.steps.spend(4 * len(target.objects))
        tasks = [
            self._summary.task(frame.context, call, routine, each.lasting, passed) for each in target.objects
        ]
        self._state.logged.update(tasks)
        self._state.started.update(dict.fromkeys(tasks))
        self._holds.log(frozenset(tasks), target.depth)
        return True

    def _run(
        self,
        frame: AbstractFrame,
        site: Call | CreateRegion,
        routine: Routine,
        target: Ref,
        args: list[Value],
    ) -> bool:
        """Rule 3: runs `routine` on this task's stack."""
        state = self._state
        if routine.key in state.routines:
            passed, result = self._recur(routine, target, args)
        else:
            callee = AbstractFrame(_bound(routine, [target, *args]), frame.context.child(site))
            state.routines.add(routine.key)
            passed = self._block(callee, routine.body)
            state.routines.remove(routine.key)
            result = (
                None if routine.result is None else state.evaluator.value(routine.result, callee.variables)
            )
        if passed and site.target is not None and result is not None:
            frame.variables[site.target.name] = result
        return passed

    def _recur(self, routine: Routine, target: Ref, args: list[Value]) -> tuple[bool, Value | None]:
        """Uses the summary of `routine`, which sees only the shared heap, and the holds that are lent to it.

        The holds behind the receiver and the arguments are lent one by one. All others are lent as two,
        for the regions that the task is inside and for those that it is not.
        """
        state, turns = self._state, self._holds.turns
        self._summary.steps.spend(state.view.mark() // 8)
        state.view.publish()
        values = [target, *args]
        behind = [self._holds.of(ref) if ref else None for ref in map(_reference_in, values)]
        passed = [hold for hold in turns if hold in behind]
        steps = [hold.step for hold in passed]
        shift = negated(target.depth)

        def shifted(depth: int | None) -> int | None:
            return None if depth is None or shift is None else depth + shift

        lent = [
            Lent(steps.index(hold.step), hold.certain, hold.inside, turns[hold].served) for hold in passed
        ]
        holds = [(hold.regions, shifted(hold.depth), shifted(hold.ceiling)) for hold in passed]
        for inside in (True, False):
            others = [hold for hold in turns if hold.inside == inside and hold not in passed]
            ceilings = [shifted(hold.ceiling) for hold in others]
            below = all(ceiling is not None and ceiling <= 0 for ceiling in ceilings)
            lent.append(Lent(None, certain=False, inside=inside, served=False))
            holds.append((frozenset().union(*[hold.regions for hold in others]), None, 0 if below else None))
        values = [relocated(aged(value), partial(self._number_of_hold, passed), shift) for value in values]
        pending = frozenset().union(*[turn.pending for turn in turns.values()])
        places = tuple(None if hold is None else passed.index(hold) for hold in behind)
        inputs = Inputs(tuple(values), tuple(holds), pending, state.onces)
        callee = self._summary.recursion(state.activation, routine, tuple(lent), places, inputs)
        state.started[callee] = None
        self._walk(callee)
        callee.callers[state.activation.invalidate] = None
        state.logged |= callee.logged
        self._holds.log(callee.logged)
        if callee.raises:
            state.may_raise()
        if callee.result is None:
            return callee.returns, None
        return True, relocated(callee.result, partial(_hold_numbered, passed), target.depth)

    def _number_of_hold(self, holds: list[Hold], ref: Ref) -> int | None:
        hold = self._holds.of(ref)
        return holds.index(hold) if hold in holds else None


def _hold_numbered(holds: list[Hold], ref: Ref) -> Hold | None:
    return holds[ref.at] if isinstance(ref.at, int) else None


def _reference_in(value: Value | None) -> Ref | None:
    if isinstance(value, Seq):
        return _reference_in(value.each)
    return value if isinstance(value, Ref) and value.objects else None


def _bound(routine: Routine, values: list[Value]) -> dict[str, Value]:
    return {var.name: value for var, value in zip((CURRENT, *routine.params), values, strict=True)}


def _dispatch(call: Call, receiver: Ref) -> dict[str, list[Object]]:
    """The routines that a call may run, each with its receivers."""
    if not call.dynamic:
        return {call.name: list(receiver.objects)}
    routines: dict[str, list[Object]] = {}
    for each in receiver.objects:
        if each.cls is None or call.name not in each.cls.methods:
            raise Unprovable("the target of a call may lack the feature")
        routines.setdefault(each.cls.methods[call.name], []).append(each)
    return routines
