"""Times `scoopcheck alias --engine fixpoint` on generated list and tree code, as a whole process.

    python benchmarks/aliasing.py [LINES...]

The code is a run of modules. Each has routines of its own, builds or takes over a list and a tree, works
on them with loops and recursion, and hands a part to a later module. Every routine is called.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUTINES = """\
routine push# (value) do
    create cell
    cell.item := value
    cell.next := first
    first := cell
end
routine reverse# (done, rest) do
    forget done
    loop
        rest := first.next
        first.next := done
        done := first
        first := rest
    end
    first := done
end
routine find# (node) do
    then
        found := node.item
    else
        then call find# (node.left) else call find# (node.right) end
    end
end
routine insert# (node, value) do
    then
        create leaf
        leaf.item := value
        then node.left := leaf else node.right := leaf end
    else
        then call insert# (node.left, value) else call insert# (node.right, value) end
    end
end
routine rotate# (pivot) do
    pivot := root.left
    root.left := pivot.right
    pivot.right := root
    root := pivot
end
"""

STEPS = (
    "loop\n    list#.call push# (value#)\nend",
    "list#.call reverse# (list#, list#)",
    "tree#.call find# (tree#.root)",
    "tree#.call insert# (tree#.root, list#.first.item)",
    "then\n    tree#.call rotate# (tree#)\nelse\n    list#.first := list#.first.next\nend",
    "cursor# := list#.first\nloop\n    before# := cursor#\n    cursor# := cursor#.next\nend",
)


def generate(lines: int, seed: int = 0) -> tuple[str, dict[str, str]]:
    """A program of at least that many lines, and queries with the answers that the fixpoint must give."""
    rng = random.Random(seed)
    routines: list[str] = []
    main: list[str] = []
    modules = 0
    while len(routines) + len(main) < lines:
        steps = [
            rng.choice(("create list#", "list# := input#")),
            rng.choice(("create tree#", "tree# := forest#")),
        ]
        if modules:
            steps.append(f"value# := tree{rng.randrange(modules)}.found")
        steps += rng.sample(STEPS, len(STEPS))
        steps.append("walker# := chain#\nloop walker# := walker#.next.next end")
        routines += ROUTINES.replace("#", str(modules)).splitlines()
        main += "\n".join(steps).replace("#", str(modules)).splitlines()
        modules += 1
    last = modules - 1
    queries = {
        f"cursor0 ~ cursor{last}": "no",
        f"list{last}.first ~ tree{last}.root": "no",
        f"walker{last} ~ chain{last}.next.next.next": "no",
        f"walker{last} ~ chain{last}.next.next.next.next": "yes",
    }
    return "\n".join(routines + main) + "\n", queries


def measure(lines: int) -> str:
    text, queries = generate(lines)
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        program = Path(folder, "generated.alias")
        program.write_text(text)
        command = [
            sys.executable,
            "-m",
            "scoopcheck",
            "alias",
            str(program),
            "--engine=fixpoint",
            "--format=json",
        ]
        start = time.perf_counter()
        process = subprocess.Popen([*command, *(f"--query={query}" for query in queries)], stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            raise SystemExit(f"scoopcheck failed on {lines} lines")
        output.seek(0)
        report = json.load(output)
    answers = {row["query"]: row["answer"] for row in report["queries"]}
    if answers != queries:
        raise SystemExit(f"unexpected answers on {lines} lines: {answers}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return (
        f"{text.count(chr(10)):7,} {seconds:8.1f} {usage.ru_utime + usage.ru_stime:7.1f} "
        f"{megabytes:6.0f} {len(report['relation']):7,}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("lines", type=int, nargs="*", default=[1000, 10_000])
    sizes = parser.parse_args().lines
    print("  lines   wall s   cpu s     MB   pairs")
    for lines in sizes:
        print(measure(lines), flush=True)


if __name__ == "__main__":
    main()
