"""What else is certain where a condition is true, or false.

The front end tests one variable and uses a copy of it (`attached f as x`), and keeps the outcome of
`and then` in a Boolean variable that it tests later. Values alone lose both links. This pass finds them
in the text of a routine: it goes forwards, and forgets a fact when a variable in it is assigned.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

from scoopcheck.frontend import core
from scoopcheck.frontend.core import Block, Const, Expr, Instruction, Op, Sort, Var
from scoopcheck.frontend.traversal import assigned, children, variables

Facts: TypeAlias = tuple[Expr, ...]
Implications: TypeAlias = dict[tuple[Instruction, bool], Facts]
"""For an `If`, `Loop` or `Check` and an outcome of its condition: other conditions that are true then."""

_MOST_FACTS = 24
_NEVER = Const(False)


@dataclass
class _Known:
    """The facts that hold at one place in a routine.

    `copies` are equalities of references, and `implied` what each value of a Boolean variable implies.
    """

    copies: Facts = ()
    implied: dict[tuple[Var, bool], Facts] = field(default_factory=dict)

    def without(self, changed: set[Var]) -> _Known:
        implied = {
            key: _unaffected(facts, changed) for key, facts in self.implied.items() if key[0] not in changed
        }
        return _Known(
            _unaffected(self.copies, changed), {key: facts for key, facts in implied.items() if facts}
        )

    def given(self, condition: Expr, truth: bool) -> Facts:
        """`condition` itself comes first, and the copies last, so that they pass on what the others show."""
        facts = (condition if truth else Op("not", (condition,), Sort.BOOL), *self._behind(condition, truth))
        tested = set(variables(facts))
        return (
            *facts[:_MOST_FACTS],
            *[copy for copy in self.copies if not tested.isdisjoint(variables([copy]))],
        )

    def _behind(self, condition: Expr, truth: bool) -> Facts:
        match condition:
            case Const(value) if value != truth:
                return (_NEVER,)
            case Var():
                return self.implied.get((condition, truth), ())
            case Op("not", (inner,)):
                return self._behind(inner, not truth)
            case Op("and" | "or" as name, parts) if truth == (name == "and"):
                return tuple(fact for part in parts for fact in self._behind(part, truth))
        return ()


def note_implications(body: Block, found: Implications) -> None:
    _block(body, _Known(), found)


def _block(block: Block, known: _Known, found: Implications) -> _Known:
    for instruction in block:
        match instruction:
            case core.Assign(target=target, value=value):
                if target.sort is Sort.BOOL:
                    outcomes = {(target, truth): known.given(value, truth) for truth in (True, False)}
                    known = known.without({target})
                    known.implied |= {key: _unaffected(facts, {target}) for key, facts in outcomes.items()}
                else:
                    known = known.without({target})
                    if target.sort is Sort.REF and isinstance(value, Var):
                        known.copies = (*known.copies[-_MOST_FACTS:], Op("eq", (target, value), Sort.BOOL))
            case core.If():
                _note(instruction, instruction.condition, known, found)
                known = _branches(instruction, known, found)
            case core.Check():
                _note(instruction, instruction.condition, known, found)
            case core.Loop():
                _note(instruction, instruction.until, _block(instruction.test, _Known(), found), found)
                _block(instruction.body, _Known(), found)
                known = _Known()
            case _ if inner := children(instruction):
                for each in inner:
                    _block(each, _Known(), found)
                known = _Known()
            case _:
                known = known.without(assigned((instruction,)))
    return known


def _branches(branch: core.If, before: _Known, found: Implications) -> _Known:
    """If one branch never gives a variable some value, that value shows that the other was taken."""
    blocks = {True: branch.then, False: branch.otherwise}
    changed = {truth: assigned(block) for truth, block in blocks.items()}
    ends = {truth: _block(block, before, found) for truth, block in blocks.items()}
    after = before.without(changed[True] | changed[False])
    for taken in (True, False):
        for key, facts in ends[not taken].implied.items():
            if _NEVER in facts:
                tested = _unaffected(before.given(branch.condition, taken), changed[taken])
                after.implied[key] = tested + ends[taken].implied.get(key, ())
    return after


def _note(instruction: Instruction, condition: Expr, known: _Known, found: Implications) -> None:
    for truth in (True, False):
        # An instruction that stands in two places has different facts in each.
        found[instruction, truth] = () if (instruction, truth) in found else known.given(condition, truth)[1:]


def _unaffected(facts: Iterable[Expr], changed: set[Var]) -> Facts:
    return tuple(fact for fact in facts if changed.isdisjoint(variables([fact])))
