"""Compares the alias analysis with concrete execution, on seeded random programs.

    PYTHONPATH=tests python -m support.alias_compare --programs 3000

The fixpoint is asked about a sample of the pairs of short paths, aliased and not. Its printed relation
is read back as Python regular expressions. The solver is asked about two pairs of some programs.

An alias is *absent* if no execution that was run has it. Where a program has endless executions, a `yes`
that none of those shows is looked for much further before it counts as false.
"""

import argparse
import random
import re
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, product

from scoopcheck.frontend.alias_queries.load import calculus_problem
from scoopcheck.frontend.calculus.grammar import parse_queries
from scoopcheck.frontend.calculus.tree import AliasQuery
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import Source
from scoopcheck.solver.aliasing.analysis import analyse
from scoopcheck.solver.aliasing.results import AliasEngine, Answer, Branch
from scoopcheck.solver.evidence import Aim
from scoopcheck.solver.settings import Settings
from support.alias_execution import ROOT, Executions, denoted, follow, wander
from support.alias_programs import FIELDS, VARIABLES, sample

STEPS, MORE_STEPS, RANDOM_RUNS = 600, 150_000, 300_000


@dataclass
class Tally:
    counts: Counter = field(default_factory=Counter)
    faults: list = field(default_factory=list)

    @property
    def precision(self):
        return self.counts["absent, answered no"] / self.counts["absent"]


def compare(seeds, pairs_each=150, solver_every=7):
    tally = Tally()
    for seed in seeds:
        _Trial(seed, tally).run(pairs_each, solved_each=0 if seed % solver_every else 2)
    return tally


class _Trial:
    def __init__(self, seed, tally):
        self.seed, self.tally, self.sample = seed, tally, sample(seed)
        self.rng, self.executions = random.Random(seed), Executions(self.sample)
        heads, tails = VARIABLES + self.sample.scope, [t for n in range(3) for t in product(FIELDS, repeat=n)]
        self.paths = [("Current",), *((head, *tail) for head in heads for tail in tails)]
        self.old_paths = [("old", head, *tail) for head in VARIABLES for tail in tails]
        self.real = set()
        self._note(self.executions.run(STEPS))

    def run(self, pairs_each, solved_each):
        pairs = [*combinations(self.paths, 2), *product(self.paths, self.old_paths)]
        real = [pair for pair in pairs if pair in self.real]
        absent = [pair for pair in pairs if pair not in self.real]
        asked = self._some(real, pairs_each) + self._some(absent, pairs_each)
        result = self._analyse(asked, AliasEngine.FIXPOINT)
        self.tally.counts.update(["programs", *["programs with an exact relation"] * result.exact])
        if self.sample.style == "straight" and not result.exact:
            self._fault("loop-free code is not exact")
        if result.reached is Answer.NO and self.executions.seen:
            self._fault("the point is reached")
        answers = {pair: row.alias.answer for pair, row in zip(asked, result.queries, strict=True)}
        for pair, given in answers.items():
            self._judge(pair, given, result.exact)
            kind = "real" if pair in self.real else "absent"
            self.tally.counts.update([kind, f"{kind}, answered {given}"])
        if result.no_fixpoint:
            self.tally.counts["programs on which the fixpoint gave up"] += 1
        else:
            self._check_relation(result)
        unsure = [pair for pair in asked if answers[pair] is Answer.MAYBE]
        self._check_solver(self._some(unsure or asked, solved_each))

    def _analyse(self, pairs, engine):
        text, at = self.sample.text()
        queries = [AliasQuery(str(pair), *map(_operand, pair)) for pair in pairs]
        problem = calculus_problem(Source("random.alias", text), at and str(at), queries, Deadline())
        deadline = Deadline(30) if engine is AliasEngine.SMT else Deadline()
        return analyse(problem, engine, None, Settings(aim=Aim(2), deadline=deadline))

    def _judge(self, pair, given, exact):
        if given is Answer.NO and pair in self.real:
            self._fault(f"a real alias gets no: {pair}")
        elif given is Answer.YES and not self._is_real(pair):
            self._fault(f"a false yes: {pair}")
        elif given is Answer.MAYBE and exact:
            self._fault(f"the relation is exact, but {pair} gets maybe")

    def _check_relation(self, result):
        spellings = [((), "Current ")]
        for path in self.paths:
            text = "".join(f"{name} " for name in path)
            spellings += [(path, text)] + [(path, f"Current {text}")] * (path[0] in VARIABLES)
        texts = [text for _, text in spellings]
        meanings = dict.fromkeys(dict(result.abbreviations), ())
        for _ in range(5):
            meanings = {name: matching(side, meanings, texts) for name, side in result.abbreviations}
        listed = set()
        for pair in result.relation:
            if not pair[1].startswith("old "):
                sides = [matching(side, meanings, texts) for side in pair]
                left, right = ([path for path, text in spellings if text in side] for side in sides)
                listed.update(product(left, right), product(right, left))
        for a, b in combinations(self.paths, 2):
            held = any(pair in listed for pair in self._stripped(a, b))
            if (a, b) in self.real and not held:
                self._fault(f"the printed relation misses {a, b}")
            elif held and result.exact and not self._is_real((a, b)):
                self._fault(f"the printed relation is marked exact, but holds {a, b}")

    def _stripped(self, a, b):
        yield a, b
        while (
            a and b and a[-1] == b[-1] and not any(len(p) == 1 and p[0] in self.sample.scope for p in (a, b))
        ):
            a, b = a[:-1], b[:-1]
            yield a, b

    def _check_solver(self, pairs):
        for pair, row in zip(
            pairs, self._analyse(pairs, AliasEngine.SMT).queries if pairs else (), strict=True
        ):
            self.tally.counts[f"solver answered {row.alias.answer}"] += 1
            if row.alias.answer is not Answer.YES:
                self._judge(pair, row.alias.answer, exact=False)
            elif not any(_aliased(pair, *state) for state in self._follow(row.alias.witness)):
                self._fault(f"the witness does not alias {pair}")

    def _follow(self, witness):
        decisions = [each.taken if isinstance(each, Branch) else each.count for each in witness.decisions]
        return follow(self.sample, decisions)

    def _is_real(self, pair):
        while pair not in self.real and not self.executions.complete and self.executions.steps < MORE_STEPS:
            self._note(self.executions.run(self.executions.steps))
        for _ in range(0 if self.executions.complete else RANDOM_RUNS):
            if pair in self.real:
                break
            self._note([state for state in wander(self.sample, self.rng) if _aliased(pair, *state)])
        return pair in self.real

    def _note(self, states):
        objects = {tuple(denoted(path, *state) for path in self.paths) for state in states}
        old = [denoted(path[1:], {}, ROOT, {}) for path in self.old_paths]
        for held in objects:
            groups = defaultdict(list)
            for path, denotes in zip(self.paths + self.old_paths, [*held, *old], strict=True):
                groups[denotes].append(path)
            self.real.update(pair for group in groups.values() for pair in combinations(group, 2))

    def _some(self, items, count):
        return self.rng.sample(items, min(count, len(items)))

    def _fault(self, text):
        self.tally.faults.append(f"seed {self.seed}: {text}")


@cache
def _operand(path):
    (query,) = parse_queries([".".join(path).replace("old.", "old ") + " ~ Current"])
    return query.left


def _aliased(pair, heap, current, formals):
    a, b = (
        denoted(p[1:], {}, ROOT, {}) if p[0] == "old" else denoted(p, heap, current, formals) for p in pair
    )
    return a == b


def matching(printed, meanings, texts):
    """Those of `texts` that a printed expression stands for. In a text, each name ends with a space."""
    pattern = re.sub(r"(?<![\w)>])\*", "%", printed)
    pattern = re.sub(r"[A-Za-z]\w*", r"(?:\g<0> )", pattern).replace(".", "").replace("%", r"(?:\w+ )*")
    pattern = re.sub(r"<\d+>", lambda name: f"(?:{'|'.join(meanings[name[0]]) or '!'})", pattern)
    return set(filter(re.compile(pattern).fullmatch, texts))


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--programs", type=int, default=3000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument(
        "--solver-every", type=int, default=7, metavar="N", help="ask it about every Nth program"
    )
    options = parser.parse_args()
    tally = compare(range(options.first, options.first + options.programs), solver_every=options.solver_every)
    print(
        *tally.faults[:50], *(f"{count:9,} {name}" for name, count in sorted(tally.counts.items())), sep="\n"
    )
    print(f"{len(tally.faults)} faults; {tally.precision:.1%} of the absent aliases get no")
    return bool(tally.faults) or tally.precision < 0.9


if __name__ == "__main__":
    sys.exit(main())
