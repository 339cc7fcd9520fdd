"""Compares the alias analysis with the interpreter, on seeded random Eiffel programs that raise and rescue.

    PYTHONPATH=tests python -m support.alias_exceptions --programs 500

A program starts from one of three heaps: an empty one, the heap of `--routine`, or that heap with no Void in
it, in which cursors can walk for ever. The interpreter runs it on random inputs. A `yes` that no run has
shown is looked for in many more before it counts as false.
"""

import argparse
import random
import sys
from dataclasses import replace
from itertools import combinations

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Const, Op, Sort, Var
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.solver.aliasing.analysis import analyse
from scoopcheck.solver.aliasing.probing.given_heap import with_given_heap
from scoopcheck.solver.aliasing.probing.instrumentation import rewritten
from scoopcheck.solver.aliasing.results import AliasEngine, Answer
from scoopcheck.solver.evidence import Aim
from scoopcheck.solver.interpreter.compiler import Executable
from scoopcheck.solver.interpreter.environment import Environment
from scoopcheck.solver.interpreter.machine import Machine
from scoopcheck.solver.results import Runtime
from scoopcheck.solver.settings import Settings
from support.alias_compare import Tally
from support.aliases import eiffel_problem

RUNS, MORE_RUNS, STEPS = 80, 20_000, 2_500
HEAPS = ("empty", "endless", "endless", "given")
VARIABLES = ("a", "b", "x", "y")
PATHS = (*VARIABLES, "a.next", "b.next", "x.next", "a.next.next")
QUERIES = [f"{left} ~ {right}" for left, right in combinations(PATHS, 2)]
NODE = """
class NODE feature
    next: detachable NODE
    set_next (n: detachable NODE) do next := n end
end
"""
_SLOT, _POINT = "@", "\ndo_nothing -- here\n"


class _Writer:
    """Writes one program. The fixpoint follows the choice `flip` exactly, but not `roll`."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.heap = HEAPS[seed % len(HEAPS)]
        self.creates, self.rolls, self.recurses = (rng.random() < odds for odds in (0.4, 0.25, 0.4))
        self.writes, self.loops = rng.random() < 0.5, rng.random() < 0.6
        self.count = rng.randint(2, 3)

    def text(self):
        start = "create a; create b; create x; a.set_next (x); y := a;" if self.heap == "empty" else ""
        text = f"""class APPLICATION create make feature
            a, b, x, y: detachable NODE
            flip: BOOLEAN external "C" end
            roll: INTEGER external "C" end
            quit do do_nothing end
            differ (p, q: detachable NODE) require p /= q do end
            make do {start} guarded {_SLOT} end
            guarded local failed: BOOLEAN do
                if not failed then {self._first_block()} x := f0 (y) {_SLOT} end
            rescue {_SLOT} if not failed then failed := True; retry end end
            shared: detachable NODE once {self._block(self.count, 1)} {self._raise()}; Result := x end
            {" ".join(self._routine(number) for number in range(self.count))}
            end"""
        pieces = text.split(_SLOT)
        at = 1 if self.rng.random() < 0.5 else self.rng.randrange(1, len(pieces))
        return " ".join(pieces[:at]) + _POINT + " ".join(pieces[at:]) + NODE

    def _routine(self, number):
        ending = self.rng.choice(
            [
                None,
                None,
                "",
                "if not failed then failed := True; retry end",
                "tries := tries + 1; if tries < 3 then retry end",
                f"if {self._condition()} then retry end",
                "retry",
            ]
        )
        body = self._block(number, 2) + self._block(number, 1)
        if ending and self.rng.random() < 0.4:
            body = f"if not failed and tries = 0 then {body} else {self._block(number, 0)} end"
        rescue = "" if ending is None else f"rescue {self._block(number, 1)} {ending}"
        return f"""f{number} (p: detachable NODE): detachable NODE
            local t: detachable NODE; failed: BOOLEAN; tries: INTEGER
            do t := p; {body} Result := {self._name(number)} {rescue} end\n"""

    def _first_block(self):
        """It makes some aliases before anything can raise."""
        left, right = self.rng.sample(VARIABLES, 2)
        return f"{left} := {right}; {self._block(-1, 1)}"

    def _block(self, routine, depth):
        return "".join(f"{self._instruction(routine, depth)}; {_SLOT}" for _ in range(self.rng.randint(1, 2)))

    def _instruction(self, routine, depth):
        rng, target = self.rng, self.rng.choice(("x", "y", "x", "y", "b", self._name(routine)))
        kinds = {"assign": 3, "walk": 3, "raise": 3, "call": 3, "once": routine < self.count}
        kinds |= {"create": 2 * self.creates, "write": 2 * self.writes}
        kinds |= {"if": 2 * bool(depth), "loop": 3 * bool(depth and self.loops)}
        match rng.choices(list(kinds), list(kinds.values()))[0]:
            case "walk":
                return f"{target} := {rng.choice((target, target, self._name(routine)))}.next"
            case "raise":
                return self._raise()
            case "call" if routine + 1 < self.count and rng.random() < 0.6:
                return f"{target} := f{rng.randrange(routine + 1, self.count)} ({self._name(routine)})"
            case "call" if self.recurses:
                argument = self._name(routine) + rng.choice(("", ".next"))
                return f"if flip then {target} := f{rng.randrange(self.count)} ({argument}) end"
            case "once":
                return f"{target} := shared"
            case "create":
                return f"create {target}"
            case "write":
                return f"{target}.set_next ({self._name(routine)})"
            case "if":
                then, otherwise = self._block(routine, depth - 1), self._block(routine, depth - 1)
                return f"if {self._condition()} then {then} else {otherwise} end"
            case "loop":
                return f"from until {self._condition()} loop {self._block(routine, depth - 1)} end"
        return f"{target} := {'Void' if rng.random() < 0.1 else self._name(routine)}"

    def _raise(self):
        left, right = self.rng.sample(VARIABLES, 2)
        checks = [f"check {self._condition()} then end"] * 4
        others = [f"differ ({left}, {right})", "check False then end", "if flip then quit end"]
        return self.rng.choice(checks * 2 + others)

    def _condition(self):
        left, right = self.rng.sample(VARIABLES, 2)
        return self.rng.choice(["flip"] * 5 + ["roll > 0"] * 3 * self.rolls + [f"{left} /= {right}"])

    def _name(self, routine):
        return self.rng.choice(VARIABLES + ("t",) * 2 * (0 <= routine < self.count))


class _Dice(Environment):
    """Gives random inputs, and collects what is printed."""

    def __init__(self, seed):
        self.rng, self.odds, self.printed = random.Random(seed), 0.5, set()

    def read(self, task, wanted):
        heads = self.rng.random() < self.odds
        return {Sort.BOOL: heads, Sort.INT: int(heads)}[wanted.target.sort]

    def write(self, kind, text):
        self.printed.add(text)


def _printing(problem):
    """The program, made to print at the point that it is there, and each query whose paths are aliased."""

    def rewrite(routine, old):
        if old not in problem.points:
            return [old]
        at, ends = old.position, {}
        code = [core.Effect(at, "print", Const("reached"))]
        for query in problem.queries:
            for path in query.paths[routine.key]:
                if path not in ends:
                    end = ends[path] = Var(f"$end {len(ends)}", Sort.REF)
                    code.append(core.Assign(at, end, path.variable))
                    code += [
                        core.If(at, _is_void(end), (), (core.Load(at, end, end, f),)) for f in path.fields
                    ]
            left, right = (ends[path] for path in query.paths[routine.key])
            shown = core.If(at, _is_void(left), (), (core.Effect(at, "print", Const(query.text)),))
            code.append(core.If(at, Op("eq", (left, right), Sort.BOOL), (shown,)))
        return code

    program = rewritten(problem.program, rewrite)
    return with_given_heap(program, problem.given) if problem.given else program


def _is_void(reference):
    return Op("eq", (reference, Const(None)), Sort.BOOL)


def _problem(seed):
    writer = _Writer(seed)
    problem = eiffel_problem(writer.text(), QUERIES, None if writer.heap == "empty" else "APPLICATION.make")
    if writer.heap == "given":
        return problem
    classes = {key: replace(cls, is_given=False) for key, cls in problem.program.classes.items()}
    return replace(problem, program=replace(problem.program, classes=classes))


class _Trial:
    def __init__(self, seed, tally):
        self.seed, self.tally, self.problem = seed, tally, _problem(seed)
        self.executable, self.dice, self.runs = Executable(_printing(self.problem)), _Dice(seed), 0
        self.has_raised = False
        while self.runs < RUNS:
            self._execute()

    def run(self, solved_each):
        result = analyse(self.problem, AliasEngine.FIXPOINT, None, Settings())
        counts = self.tally.counts
        counts["programs"] += 1
        counts["programs that raise"] += self.has_raised
        counts["programs with an exact relation"] += result.exact
        counts["programs on which the fixpoint gave up"] += bool(result.no_fixpoint)
        self._judge("reached", result.reached)
        for row in result.queries:
            self._judge(row.query, row.alias.answer)
            if result.exact and row.alias.answer is Answer.MAYBE:
                self._fault(f"the relation is exact, but {row.query} gets maybe")
            kind = "real" if row.query in self.dice.printed else "absent"
            counts.update([kind, f"{kind}, answered {row.alias.answer}"])
        if solved_each and self.problem.points:
            self._check_solver(solved_each)

    def _check_solver(self, count):
        queries = sorted(self.problem.queries, key=lambda query: query.text not in self.dice.printed)
        problem = replace(self.problem, queries=(*queries[:count], *queries[-count:]))
        for row in analyse(
            problem, AliasEngine.SMT, None, Settings(aim=Aim(2), deadline=Deadline(10))
        ).queries:
            self.tally.counts[f"solver answered {row.alias.answer}"] += 1
            self._judge(row.query, row.alias.answer)

    def _judge(self, claim, answer):
        while answer is Answer.YES and claim not in self.dice.printed and self.runs < MORE_RUNS:
            self._execute()
        if answer is (Answer.NO if claim in self.dice.printed else Answer.YES):
            self._fault(f"a false {answer}: {claim}")

    def _execute(self):
        self.runs += 1
        self.dice.odds = self.dice.rng.choice((0.3, 0.5, 0.5, 0.7, 0.85))
        machine = Machine(self.executable, Runtime.QOQ, self.dice, Deadline(), traced=False)
        machine.compute(STEPS)
        self.has_raised |= bool(machine.world.exceptions_raised)

    def _fault(self, text):
        self.tally.faults.append(f"seed {self.seed}: {text}")


def compare(seeds, solver_every=7):
    tally = Tally()
    for seed in seeds:
        _Trial(seed, tally).run(solved_each=0 if seed % solver_every else 1)
    return tally


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--programs", type=int, default=500)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument(
        "--solver-every", type=int, default=7, metavar="N", help="ask it about every Nth program"
    )
    options = parser.parse_args()
    tally = compare(range(options.first, options.first + options.programs), options.solver_every)
    print(
        *tally.faults[:50], *(f"{count:9,} {name}" for name, count in sorted(tally.counts.items())), sep="\n"
    )
    print(f"{len(tally.faults)} faults; {tally.precision:.1%} of the absent aliases get no")
    return bool(tally.faults)


if __name__ == "__main__":
    sys.exit(main())
