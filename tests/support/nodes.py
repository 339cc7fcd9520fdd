"""Small programs for the interpreter's tests, in which every object is a NODE."""

from support.programs import load_text

_NODE = """class NODE
create make, start {creators}
feature
    n: INTEGER
    a, b: separate NODE
    make do end
    put (v: INTEGER) do n := v end
    link (x, y: separate NODE) do a := x; b := y end
    nap (ms: INTEGER) do (create {{EXECUTION_ENVIRONMENT}}).sleep (ms.to_integer_64 * 1_000_000) end
    start
        local
            p, q, r, s: separate NODE
            i, k: INTEGER
        do
            create p.make; create q.make; create r.make; create s.make
{start}
        end
{features}
end
"""


def nodes(start, features="", creators="", contracts=False):
    """The root, NODE#1, makes `p`, `q`, `r` and `s`, which are NODE#2 to NODE#5, and goes on with `start`."""
    text = _NODE.format(start=start, features=features, creators=creators and f", {creators}")
    return load_text(text, root="NODE.start", contracts=contracts)


def two_workers(one, other, features="", **options):
    """NODE#4 runs `one` and NODE#5 `other`. For both, `a` is NODE#2 and `b` is NODE#3."""
    start = "separate r as x, s as y do x.link (p, q); y.link (p, q); x.one; y.other end"
    routines = f"one local i, k: INTEGER do {one} end\nother local i, k: INTEGER do {other} end\n"
    return nodes(start, routines + features, **options)
