"""Compares the alias analysis with concrete execution, on long paths through lists that programs build.

    PYTHONPATH=tests python -m support.alias_lists --programs 1000

Each program has one loop or one recursion with no branch in it, so it can be run to every depth that its
paths can tell apart. A pair is absent if none of those runs has it.
"""

import argparse
import random
import sys
from itertools import product

from support.alias_compare import Tally, matching
from support.alias_execution import Executions, denoted
from support.alias_programs import FIELDS, VARIABLES, Sample
from support.aliases import of_calculus

LONGEST, DEPTH = 14, 45


def sample(seed):
    rng = random.Random(seed)

    def path(names):
        return (rng.choice(names), *(rng.choice(FIELDS) for _ in range(rng.choice((0, 0, 0, 1, 1, 2)))))

    def block(length, grows, names=VARIABLES):
        found = []
        for _ in range(length):
            (new, head), field, roll = rng.sample(names, 2), rng.choice(FIELDS), rng.random()
            if roll < grows:
                links = [("assign", (new, field), (head,)), ("assign", (head, rng.choice(FIELDS)), (new,))]
                found += [
                    ("create", new),
                    *rng.sample(links, rng.choice((1, 1, 1, 2))),
                    ("assign", (head,), (new,)),
                ]
            elif roll < 0.9:
                found.append(("assign", path(names)[:2], path(names)))
            else:
                found.append(("create", new))
        return tuple(found)

    routines = {}
    if seed % 2:
        body = block(rng.randint(1, 3), 0.6)
        repeated = ("loop", (("point",), *body) if rng.random() < 0.2 else body)
    else:
        names = (*VARIABLES, "p", "p")
        call = ("call", rng.choice([(), (), path(names)[:1]]), "f", (path(names),))
        deeper = (*block(rng.randint(0, 2), 0.6, names), call, *block(rng.randint(0, 2), 0.6, names))
        routines["f"] = (("p",), (("choice", deeper, block(rng.randint(0, 1), 0, names)),))
        repeated = ("call", (), "f", (path(VARIABLES),))
    before = (("choice", block(1, 0.3), ()),) * rng.randint(0, 1) + block(rng.randint(0, 2), 0.3)
    return Sample("lists", routines, (*before, repeated, *block(rng.randint(0, 3), 0.1)), ())


def compare(seeds):
    tally = Tally()
    for seed in seeds:
        tally.faults += [f"seed {seed}: {fault}" for fault in _faults(seed, tally.counts)]
    return tally


def _faults(seed, counts):
    rng, program = random.Random(seed), sample(seed)
    states = Executions(program).run(4 * DEPTH)
    paths = sorted({_walk(rng, *rng.choice(states)) for _ in range(60)})
    real = set()
    for state in states:
        groups = {}
        for path in paths:
            groups.setdefault(denoted(path, *state), []).append(path)
        real.update(pair for group in groups.values() for pair in product(group, group))
    pairs = [(a, b) for a, b in product(paths, paths) if a < b]
    asked = rng.sample(pairs, min(len(pairs), 25)) + [pair for pair in pairs if pair in real][::3][:25]
    text, at = program.text()
    result = of_calculus(text, [" ~ ".join(map(".".join, pair)) for pair in asked], at and str(at))
    counts.update(["programs", *["programs with an exact relation"] * result.exact])
    for pair, row in zip(asked, result.queries, strict=True):
        kind, given = "real" if pair in real else "absent", row.alias.answer
        counts.update([kind, f"{kind}, answered {given}"])
        if given == ("no" if pair in real else "yes") or (given == "maybe" and result.exact):
            yield f"{pair} is {kind}, and gets {given}"
    if not result.abbreviations:
        listed = _listed(result.relation, paths)
        for pair in pairs:
            held = any(each in listed for each in _stripped(*pair))
            if held != (pair in real) and (result.exact or not held):
                yield f"the printed relation {'holds' if held else 'misses'} {pair}"


def _walk(rng, heap, current, formals):
    """A path that keeps to the links that were written, as long as there are any."""
    path = (rng.choice(VARIABLES),)
    for _ in range(rng.randrange(LONGEST)):
        written = [
            name for name in FIELDS + VARIABLES if (denoted(path, heap, current, formals), name) in heap
        ]
        path += (rng.choice(written or FIELDS),)
        if not written:
            break
    return path


def _listed(relation, paths):
    prefixes = {path[:length] for path in paths for length in range(len(path) + 1)}
    texts = {"".join(f"{name} " for name in ("Current", *path)): path for path in prefixes}
    texts |= {text.removeprefix("Current "): path for text, path in texts.items() if path}
    listed = set()
    for pair in relation:
        if not pair[1].startswith("old "):
            left, right = ([texts[text] for text in matching(side, {}, texts)] for side in pair)
            listed.update(product(left, right), product(right, left))
    return listed


def _stripped(a, b):
    yield a, b
    while a and b and a[-1] == b[-1]:
        a, b = a[:-1], b[:-1]
        yield a, b


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--programs", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    options = parser.parse_args()
    tally = compare(range(options.first, options.first + options.programs))
    print(*tally.faults[:50], *(f"{n:9,} {name}" for name, n in sorted(tally.counts.items())), sep="\n")
    print(f"{len(tally.faults)} faults")
    return bool(tally.faults)


if __name__ == "__main__":
    sys.exit(main())
