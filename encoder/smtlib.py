"""Terms as SMT-LIB 2 text."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from scoopcheck.encoder.terms import BOOL, INT, REAL, TEXT, Formula, Term
from scoopcheck.frontend.core import Sort
from scoopcheck.frontend.deadline import Deadline

_SORT_NAMES = {BOOL: "Bool", INT: "Int", REAL: "Real", TEXT: "String"}
_LONGEST_INLINE = 200


@dataclass(frozen=True, slots=True)
class Script:
    """Declarations and assertions. `observed` names the constant that has the value of each observed term.

    `sorts` are those of its terms, bit vectors aside.
    """

    text: str
    observed: tuple[str, ...]
    sorts: frozenset[Sort]
    is_linear: bool


def _literal(value: Any) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        plain = (c if " " <= c <= "~" and c not in '"\\' else f"\\u{{{ord(c):x}}}" for c in value)
        return '"' + "".join(plain) + '"'
    if value < 0:
        return f"(- {_literal(-value)})"
    if isinstance(value, float) and not math.isfinite(value):
        return f"{2**1024 if math.isinf(value) else 2**1025}.0"  # As `unrolling/reals.py` has them.
    if isinstance(value, float):
        ratio = Fraction(value)
        return f"(/ {ratio.numerator}.0 {ratio.denominator}.0)"
    return str(value)


def _sort(term: Term) -> str:
    return f"(_ BitVec {term.width})" if term.width else _SORT_NAMES[term.sort]


def _declaration(variable: Term) -> str:
    text = f"(declare-const {variable.op} {_sort(variable)})"
    if variable.low > -math.inf:
        text += f" (assert (<= {_literal(variable.low)} {variable.op}))"
    if variable.high < math.inf:
        text += f" (assert (<= {variable.op} {_literal(variable.high)}))"
    return text


def _is_linear(term: Term) -> bool:
    return term.op not in ("div", "mod", "to_real") and (term.op != "*" or type(term.args[0]) is int)


def script(assertions: Sequence[Formula], observed: Iterable[Term], deadline: Deadline) -> Script:
    """A long term is defined once under a name, so the text grows with the number of distinct terms."""
    wanted = list(observed)
    written, terms = _write(assertions, wanted, {}, deadline)
    residues = {} if written.is_linear else _residues(terms)
    return _write(assertions, wanted, residues, deadline)[0] if residues else written


def _residues(terms: Collection[Term]) -> dict[Term, int]:
    """The variables of which only the remainder by one constant is used, as of a random number.

    Each can be that remainder itself, which Z3 finds many times easier.
    """
    divisors: dict[Term, set[int]] = defaultdict(set)
    for term in terms:
        is_residue = term.op == "mod" and type(term.args[1]) is int
        for arg in term.args:
            if type(arg) is Term and not arg.args:
                divisors[arg].add(term.args[1] if is_residue else 0)
    return {
        variable: divisor
        for variable, (divisor, *others) in divisors.items()
        if not others and divisor > 0 and variable.low <= 0 and divisor - 1 <= variable.high
    }


def _write(
    assertions: Sequence[Formula], observed: Iterable[Term], residues: Mapping[Term, int], deadline: Deadline
) -> tuple[Script, Collection[Term]]:
    lines: list[str] = []
    texts: dict[Term, str] = {}

    def show(root: Any) -> str:
        if not isinstance(root, Term):
            return _literal(root)
        stack = [root]
        while stack:
            term = stack[-1]
            if term in texts:
                stack.pop()
            elif missing := [arg for arg in term.args if type(arg) is Term and arg not in texts]:
                stack += missing
            elif residues and term.op == "mod" and term.args[0] in residues:
                texts[term] = texts[term.args[0]]
            elif term in residues:
                lines.append(_declaration(Term(term.op, (), term.sort, 0, residues[term] - 1)))
                texts[term] = term.op
            elif term.args:
                parts = [texts[arg] if type(arg) is Term else _literal(arg) for arg in term.args]
                text = f"({term.op} {' '.join(parts)})"
                if len(text) > _LONGEST_INLINE:
                    lines.append(f"(define-fun t{len(texts)} () {_sort(term)} {text})")
                    text = f"t{len(texts)}"
                texts[term] = text
            else:
                # A constant in parentheses has no arguments either.
                lines.extend([] if term.op.startswith("(") else [_declaration(term)])
                texts[term] = term.op
        return texts[root]

    for assertion in assertions:
        deadline.check()
        lines.append(f"(assert {show(assertion)})")
    names: list[str] = []
    for term in observed:
        text = name = show(term)
        if term.args:
            name = f"seen.{len(names)}"
            lines.append(f"(declare-const {name} {_sort(term)}) (assert (= {name} {text}))")
        names.append(name)
    sorts = frozenset(term.sort for term in texts if not term.width)
    is_linear = all(_is_linear(term) or (term.op == "mod" and term.args[0] in residues) for term in texts)
    return Script("\n".join(lines) + "\n", tuple(names), sorts, is_linear), texts
