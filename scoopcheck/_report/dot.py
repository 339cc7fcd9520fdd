"""The heap at a point, in Graphviz's DOT."""

from collections.abc import Iterator

from scoopcheck.solver.aliasing.pictures import Kind, Picture
from scoopcheck.solver.aliasing.results import AliasResult, Answer

_SHAPES = {
    Kind.VARIABLE: "shape=plaintext, width=0, height=0",
    Kind.OBJECT: "shape=box, style=rounded",
    Kind.SUMMARY: "shape=box3d",
    Kind.VOID: "shape=plaintext, width=0, height=0, fontcolor=gray40",
}
_LEGEND = "dashed: in some executions     grey: as at the start     3D box: any number of objects"
_FONT = 'fontname="Helvetica", fontsize=11'


def alias_dot(result: AliasResult) -> str:
    """The routines of a class are drawn side by side."""
    lines = ["rankdir=LR", "labelloc=t", *(f"{part} [{_FONT}]" for part in ("graph", "node", "edge"))]
    for number, part in enumerate(result.routines):
        lines += [f"subgraph cluster{number} {{", *(f"  {line}" for line in _graph(part, f"r{number}n")), "}"]
    lines += () if result.routines else _graph(result, "n")
    return "digraph heap {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _graph(result: AliasResult, prefix: str) -> Iterator[str]:
    if result.picture is not None and result.reached != Answer.NO:
        partial = ["Objects far from the variables are left out."] * result.picture.is_partial
        yield f"label={_quoted(f'The heap at {result.point}', _LEGEND, *partial)}"
        yield from _heap(result.picture, prefix)
    elif result.extent and result.relation:
        yield f"label={_quoted(f'The paths that may be aliased at {result.point}')}"
        paths = list(dict.fromkeys(path for pair in result.relation for path in pair))
        yield from (f"{prefix}{n} [label={_quoted(path)}, shape=plaintext]" for n, path in enumerate(paths))
        for a, b in result.relation:
            yield f"{prefix}{paths.index(a)} -> {prefix}{paths.index(b)} [dir=none, style=dashed]"
    else:
        why = (
            "no execution gets there"
            if result.reached == Answer.NO
            else result.no_fixpoint or "it is too large"
        )
        yield f"{prefix} [label={_quoted(f'No heap at {result.point}:', why)}, shape=plaintext]"


def _heap(picture: Picture, prefix: str) -> Iterator[str]:
    for number, node in enumerate(picture.nodes):
        yield f"{prefix}{number} [label={_quoted(*node.lines)}, {_SHAPES[node.kind]}]"
    for edge in picture.edges:
        looks = [f"label={_quoted(edge.label)}"] + ["style=dashed"] * (not edge.is_sure)
        looks += ["color=gray55", "fontcolor=gray40"] * (not edge.is_written)
        yield f"{prefix}{edge.source} -> {prefix}{edge.target} [{', '.join(looks)}]"


def _quoted(*lines: str) -> str:
    """Graphviz reads escapes and entities in a label, so those stay text only if they are escaped."""
    plain = ("".join(c if c.isprintable() else "?" for c in line) for line in lines)
    escaped = (line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in plain)
    return '"' + "\\n".join(escaped) + '"'
