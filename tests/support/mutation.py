"""Mutates and truncates our own example programs, and looks for tracebacks and hangs.

The long run, from the `tests` folder:

    python -m support.mutation --count 10000 --jobs 2

Each mutant is loaded. One that still loads is also run, and checked at a small bound. It must end in time,
with a result or with an `InputError` that points into the program. A seed always gives the same mutant;
`--keep FOLDER` writes out those with a fault.
"""

import argparse
import io
import random
import re
import signal
import sys
import tempfile
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import NamedTuple

import scoopcheck
from scoopcheck.frontend.syntax.scanner import KEYWORDS
from support.projects import write_files

REPOSITORY = Path(__file__).parents[2]
CHECK_SECONDS = 2
HANG_SECONDS = 30

TOKEN = re.compile(r'--.*|"[^"\n]*"|\w+|:=|[^\w\s]')
LOCATION = re.compile(r"""location\s*=\s*("[^"]*"|'[^']*')""")
SYMBOLS = [*"()[]{}.,;:=<>+-*/~?!@$%'\"∀¦", ":=", "//", "\\\\", "<<", ">>", "|..|", "/=", "^"]
VALUES = [
    "0",
    "-1",
    "1",
    "7",
    "2147483647",
    "1.5",
    "'a'",
    '"text"',
    "True",
    "Void",
    "Current",
    "Result",
    "[]",
]
TYPES = [
    *("ANY", "NONE", "INTEGER", "NATURAL_8", "BOOLEAN", "REAL_64", "STRING", "TUPLE", "UNHEARD_OF"),
    *("like Current", "ARRAY [ANY]", "LINKED_LIST [INTEGER]", "PROCEDURE", "separate ANY"),
]
PREFIXES = ["separate", "detachable", "not", "old", "agent", "attached", "like", "deferred", "expanded", "-"]
ECF = """<?xml version="1.0" encoding="ISO-8859-1"?>
<system name="mutant">
    <target name="base" abstract="true">
        <variable name="mode" value="test"/>
        <file_rule><exclude>/EIFGENs$</exclude></file_rule>
        <library name="base" location="absent\\base.ecf"/>
        <cluster name="all" location=".\\" recursive="true">
            <condition><custom name="mode" value="t.*" match="regexp"/></condition>
        </cluster>
    </target>
    <target name="mutant" extends="base">
        <root class="APPLICATION" feature="make"/>
    </target>
</system>
"""


class Outcome(NamedTuple):
    """`kind` is "refused" or a verdict, or else "fault", with the `details`."""

    seed: int
    kind: str
    details: str = ""


class Hang(BaseException):
    """No `except Exception` in the product may swallow it."""


@cache
def programs():
    """Each as the texts of its files, by name."""
    files = [*(REPOSITORY / "examples").rglob("*.e"), *(REPOSITORY / "tests/cases").rglob("*.e")]
    return [
        {path.name: path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.e"))}
        for folder in sorted({path.parent for path in files})
    ]


def truncate(rng, text, program):
    return text[: rng.randrange(len(text) + 1)]


def damage(rng, text, program):
    at = rng.randrange(len(text) + 1)
    return text[:at] + chr(rng.randrange(rng.choice([128, 0x3000]))) + text[at + rng.randrange(12) :]


def change_lines(rng, text, program):
    lines = text.split("\n")
    at = rng.randrange(len(lines))
    donor = rng.choice([text, rng.choice(list(rng.choice(programs()).values()))]).split("\n")
    lines[at : at + rng.randrange(3)] = rng.choices(donor, k=rng.randrange(2))
    return "\n".join(lines)


def change_token(rng, text, program):
    return _replace(rng, text, r"[^-].*|-", lambda old: rng.choice(["", *SYMBOLS, *sorted(KEYWORDS)]))


def change_name(rng, text, program):
    names = [word for word in re.findall(r"\b[a-z]\w*", re.sub("--.*", "", text)) if word not in KEYWORDS]
    return _replace(rng, text, r"[a-z]\w*", lambda old: rng.choice(rng.choice([names or VALUES, VALUES])))


def change_type(rng, text, program):
    own = [Path(name).stem.upper() for name in program]
    return _replace(rng, text, r"[A-Z_0-9]{3,}", lambda old: rng.choice(rng.choice([own, TYPES])))


def change_value(rng, text, program):
    operators = ["+", "-", "*", "//", "\\\\", "/", "<", ">", "=", "/=", "~", "^"]
    return _replace(rng, text, r"\d+|[-+<>=]", lambda old: rng.choice(VALUES if old.isdigit() else operators))


def add_prefix(rng, text, program):
    return _replace(rng, text, r"\w+", lambda old: f"{rng.choice(PREFIXES)} {old}")


def _replace(rng, text, pattern, new):
    """Keywords are hit by `change_token` only, so that the other changes get past the parser."""
    fits = [
        token
        for token in TOKEN.finditer(text)
        if re.fullmatch(pattern, token[0]) and (token[0] not in KEYWORDS or re.fullmatch(pattern, ";"))
    ]
    if not fits:
        return text
    token = rng.choice(fits)
    return text[: token.start()] + new(token[0]) + text[token.end() :]


MUTATIONS = [
    truncate,
    damage,
    change_token,
    add_prefix,
    *[change_lines, change_name, change_type, change_value] * 2,
]


def mutant(rng):
    """The files of a program, after one to three changes."""
    files = dict(rng.choice(programs()))
    if rng.random() < 0.15:
        files["mutant.ecf"] = ECF
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        name = rng.choice(list(files))
        changed = rng.choice(MUTATIONS)(rng, files[name], files)
        # A changed location could lead out of the mutant's folder, to any files of the machine.
        if set(LOCATION.findall(changed)) <= set(LOCATION.findall(ECF)):
            files[name] = changed
    return files


def examine(seed):
    rng = random.Random(seed)
    files = mutant(rng)
    with tempfile.TemporaryDirectory() as folder:
        try:
            with _alarm():
                return Outcome(seed, _verdict(write_files(Path(folder), files), rng))
        except scoopcheck.InputError as error:
            text = files.get(Path(error.file).name, "")
            if error.file.startswith(folder) and error.line <= len(re.split("[\r\n]", text)):
                return Outcome(seed, "refused")
            return Outcome(seed, "fault", f"The error is not in the program: {error}")
        except (Exception, Hang):
            return Outcome(seed, "fault", traceback.format_exc(limit=-6))


def _verdict(folder, rng):
    report = scoopcheck.check(
        folder,
        runtime=rng.choice(["rq", "qoq"]),
        engine=rng.choice(["auto", "smt"]),
        contracts=rng.random() < 0.3,
        bound=2,
        timeout=CHECK_SECONDS,
    )
    scoopcheck.run(folder, max_steps=2000, stdin=io.StringIO(), stdout=io.StringIO(), stderr=io.StringIO())
    return str(report.results[0].verdict)


@contextmanager
def _alarm():
    def ring(number, frame):
        raise Hang

    if not hasattr(signal, "SIGALRM"):
        yield
        return
    before = signal.signal(signal.SIGALRM, ring)
    signal.alarm(HANG_SECONDS)
    try:
        yield
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, before)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--count", type=int, default=200, help="how many mutants")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1, help="worker processes")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write mutants with a fault below this")
    options = parser.parse_args()
    counts = Counter()
    with ProcessPoolExecutor(options.jobs) as pool:
        for outcome in pool.map(examine, range(options.first_seed, options.first_seed + options.count)):
            counts[outcome.kind] += 1
            if outcome.kind == "fault":
                print(f"seed {outcome.seed}: {outcome.details}", flush=True)
                if options.keep:
                    write_files(options.keep / str(outcome.seed), mutant(random.Random(outcome.seed)))
    tally = ", ".join(f"{count} {kind}" for kind, count in counts.most_common() if kind != "fault")
    print(f"{options.count} mutants: {tally}; {counts['fault']} faults")
    sys.exit(bool(counts["fault"]))


if __name__ == "__main__":
    main()
