"""Checks what `alias --routine` says of one generated routine against runs of it."""

import random
import tempfile
from collections import defaultdict
from contextlib import suppress
from itertools import combinations, islice, product

from scoopcheck import alias
from support.alias_compare import Tally, matching
from support.alias_routines.printed import in_starting_heap, unknown_names
from support.alias_routines.routines import SEEDS, routine
from support.alias_routines.running import Choices, Ended, Run, Start, paths
from support.programs import write_classes

RUNS, MORE_RUNS, QUERIES = 24, 30_000, 12


def compare(seed, solver_every=50):
    """The routine is analysed with and without `any_heap`, and for every other seed with `given` too.

    Now and then the solver is asked about one of those.
    """
    rng, sample, tally = random.Random(seed), routine(seed), Tally()
    starts = [Start(), Start(is_any=True)]
    if seed % 2:
        short = [path._replace(old=False) for path in paths(sample, 2) if path.old]
        given = rng.choice([(a, b) for a, b in combinations(short, 2) if a.type == b.type])
        starts.append(Start(rng.random() < 0.3, given))
    with tempfile.TemporaryDirectory() as folder:
        write_classes(folder, sample.text())
        solved = starts[seed // solver_every % len(starts)] if seed % solver_every == 1 else None
        for start in starts:
            trial = _Trial(sample, folder, start, rng, tally.counts)
            faults = list(trial.faults(with_solver=start is solved))
            flags = " --any-heap" * start.is_any + "".join(f" --given '{each}'" for each in trial.given)
            tally.faults += [f"seed {seed}{flags}: {fault}" for fault in faults[:3]]
    tally.counts["routines"] += 1
    return tally


class _Trial:
    def __init__(self, sample, folder, start, rng, counts):
        self.sample, self.folder, self.start, self.rng, self.counts = sample, folder, start, rng, counts
        self.given = [_query(start.given)] if start.given else []
        self.mode = "any heap" if start.is_any else "given" if start.given else "distinct"
        self.paths, self.runs, self.real = paths(sample, 3), [], set()
        for choose in [rng.choice] * (RUNS // 2):
            self._note(choose)
        for choose in islice(Choices(), RUNS // 2):
            self._note(choose)

    def faults(self, with_solver):
        asked = self._asked()
        result = self._analyse(asked, engine="fixpoint", changes=True)
        self.counts.update([f"{self.mode}: analyses", *[f"{self.mode}: exact"] * result.exact])
        if result.reached == "no" and self.runs:
            yield "the end is reached"
        yield from self._wrong_answers(result, asked, self.mode)
        if with_solver:
            again = [
                pair for pair, row in zip(asked, result.queries, strict=True) if row.alias.answer == "maybe"
            ]
            again = (again or asked)[:: QUERIES // 2][:2]
            yield from self._wrong_answers(
                self._analyse(again, engine="smt", bound=2, timeout=5), again, "solver"
            )
        if result.no_fixpoint:
            self.counts[f"{self.mode}: no relation"] += 1
        elif result.reached != "no":
            yield from self._missing_changes(result.changes)
            yield from self._wrong_pairs(result, asked)

    def _analyse(self, pairs, **options):
        queries = list(map(_query, pairs))
        return alias(
            self.folder, queries, routine="HOST.f", given=self.given, any_heap=self.start.is_any, **options
        )

    def _note(self, choose):
        with suppress(Ended):
            run = Run(self.sample, self.start, choose)
            self.runs.append(run)
            # The paths are read at random, so that they do not use up the ordered choices.
            run.choose, groups = self.rng.choice, defaultdict(list)
            for index, path in enumerate(self.paths):
                groups[run.denoted(path)].append(index)
            groups.pop(None, None)
            self.real.update(pair for group in groups.values() for pair in combinations(group, 2))

    def _asked(self):
        """Pairs that some run aliased, and pairs of paths that are attached and fit but that none did."""
        real = sorted(pair for pair in self.real if not self._is_trivial(pair))
        attached = sorted({index for pair in self.real for index in pair}) or range(len(self.paths))
        weights = [4 ** -len(self.paths[index].names) for index in attached]
        others = [tuple(sorted(self.rng.choices(attached, weights, k=2))) for _ in range(4 * QUERIES)]
        absent = [(a, b) for a, b in dict.fromkeys(others) if a != b and (a, b) not in self.real]
        weights = [4 ** -(len(self.paths[a].names) + len(self.paths[b].names)) for a, b in real]
        chosen = self.rng.choices(real, weights, k=QUERIES) if real else []
        return [(self.paths[a], self.paths[b]) for a, b in dict.fromkeys(chosen + absent[:QUERIES])]

    def _is_trivial(self, pair):
        a, b = (self.paths[index] for index in pair)
        return a.old and b.old and not self.start.given

    def _is_seen(self, pair):
        return tuple(sorted(map(self.paths.index, pair))) in self.real

    def _is_real(self, pair):
        """Looks much further for a run that aliases a pair."""
        if self._is_seen(pair):
            return True
        choices = Choices()
        if any(self._aliases(pair, choose) for choose in islice(choices, MORE_RUNS)):
            return True
        is_open = len(choices.waiting) > MORE_RUNS
        return is_open and any(self._aliases(pair, self.rng.choice) for _ in range(MORE_RUNS))

    def _aliases(self, pair, choose):
        with suppress(Ended):
            a, b = map(Run(self.sample, self.start, choose).denoted, pair)
            return a is b and a is not None
        return False

    def _wrong_answers(self, result, asked, mode):
        for pair, row in zip(asked, result.queries, strict=True):
            given = row.alias.answer
            self.counts[f"{mode}: {'seen' if self._is_seen(pair) else 'not seen'}, answered {given}"] += 1
            if given == "no" and self._is_seen(pair):
                yield f"a real alias gets no ({row.alias.engine}): {row.query}"
            elif given == "yes" and not self._is_real(pair):
                yield f"a false yes ({row.alias.engine}): {row.query}"
            elif given == "maybe" and result.exact:
                yield f"the relation is exact, but {row.query} gets maybe"

    def _wrong_pairs(self, result, asked):
        for side in {side for pair in result.relation for side in pair}:
            if unknown := unknown_names(self.sample, side):
                yield f"the printed {side} cannot be asked, because of {min(unknown)}"
        if ("*", "*") in result.relation:
            return
        listed = self._listed(result)
        for pair, row in zip(asked, result.queries, strict=True):
            if row.alias.answer == "no" and tuple(map(_key, pair)) in listed:
                self.counts[f"{self.mode}: printed pairs answered no"] += 1
                if result.exact:
                    yield f"the relation is exact, and holds {row.query}, which gets no"
        for a, b in ((self.paths[a], self.paths[b]) for a, b in sorted(self.real)):
            if not (a.old or b.old or any(each in listed for each in _stripped(_key(a), _key(b)))):
                yield f"the printed relation misses {a} ~ {b}"
        by_key = {_key(path): path for path in self.paths}
        for a, b in sorted(listed) if result.exact else ():
            self.counts["exact printed pairs"] += a < b
            if a < b and not self._is_real((by_key[a], by_key[b])):
                yield f"the relation is exact, but holds {by_key[a]} ~ {by_key[b]}"
                return

    def _listed(self, result):
        """The pairs of paths that the relation spells, in both orders."""
        spellings = {True: {}, False: {}}
        for path in self.paths:
            text = "".join(f"{name} " for name in path.names)
            spellings[path.old] |= dict.fromkeys(
                [text, f"Current {text}"][: 1 + (path.variable == "Current")], _key(path)
            )
        meanings = dict.fromkeys(dict(result.abbreviations), ())
        texts = [*spellings[False], "case ", "k "]
        for _ in range(5 * bool(meanings)):
            meanings = {name: matching(side, meanings, texts) for name, side in result.abbreviations}
        listed = set()
        for pair in result.relation:
            known = [spellings[side.startswith("old ")] for side in pair]
            left, right = (
                [each[text] for text in matching(side.removeprefix("old "), meanings, each)]
                for side, each in zip(pair, known, strict=True)
            )
            listed.update(product(left, right), product(right, left))
        return listed

    def _missing_changes(self, changes):
        for run in self.runs:
            for holder in list(run.old):
                for seed in holder.written.keys() & SEEDS[holder.cls].keys() - {"case"}:
                    if holder.written[seed] is not run.born(holder, seed):
                        self.counts["changes"] += 1
                        if not self._is_listed(changes, run, holder, seed):
                            yield f"a change of `{seed}` of a {holder.cls} is missing"
                            return
            case, first = run.read(run.current, "case"), run.born(run.current, "case")
            if run.read(case, "item") is not run.born(first, "item") and not any(
                change.field.endswith(("case", "item")) for change in changes
            ):
                yield "the change of `case` is missing"
                return

    def _is_listed(self, changes, run, holder, seed):
        value = holder.written[seed]
        for change in changes:
            if any(field == (holder, seed) for _, field in in_starting_heap(self.sample, run, change.field)):
                if value is None or not value.is_old:
                    if {"*", "Void" if value is None else "new"} & set(change.becomes):
                        return True
                elif any(
                    held is value
                    for each in change.becomes
                    for held, _ in in_starting_heap(self.sample, run, each)
                ):
                    return True
        return False


def _query(pair):
    return " ~ ".join(map(str, pair))


def _key(path):
    return (path.old, path.variable, *path.seeds)


def _stripped(a, b):
    """The pair, and those that give it by the same fields appended."""
    yield a, b
    while len(a) > 2 and len(b) > 2 and a[-1] == b[-1]:
        a, b = a[:-1], b[:-1]
        yield a, b
