"""Marks where the first routine starts and ends. It may be called again, so only a copy gets the points."""

from dataclasses import replace

from scoopcheck.frontend.alias_queries.problem import user_variables
from scoopcheck.frontend.core import CURRENT, Block, Call, Point, Program, Routine, Sort, Var


def with_first_activation(
    program: Program, start: Point, end: Point, is_named: bool
) -> tuple[Program, Routine]:
    """The program with those copies, and the routine whose variables the `old` paths start at.

    If the user has named the class of `Current`, attributes go by its names, even in text that it inherits.
    """
    copies = _Copies(program, start, end, is_named)
    root, first = copies.activation(program.routines[program.root_routine])
    return replace(program, routines=copies.routines, classes=copies.classes, root_routine=root.key), first


class _Copies:
    def __init__(self, program: Program, start: Point, end: Point, is_named: bool) -> None:
        self.routines, self.classes = dict(program.routines), dict(program.classes)
        self._root_class, self._start, self._end = program.classes[program.root_class], start, end
        self._type = program.routines[program.root_routine].current if is_named else None

    def activation(self, root: Routine) -> tuple[Routine, Routine]:
        """Copies a root routine, and gives that and the copy of the user's first routine.

        A root that the front end made up, to prepare for the user's, has the same position and ends by
        calling it.
        """
        last = root.body[-1] if root.body else None
        is_made_up = not any(isinstance(each, Point) for each in root.body)
        if is_made_up and isinstance(last, Call) and last.position == root.position:
            called = self.routines.get(
                self._root_class.methods.get(last.name, "") if last.dynamic else last.name
            )
            if called and called.position == root.position:
                inner, first = (
                    (self._in_heirs(called, last),) * 2 if last.dynamic else self.activation(called)
                )
                call = replace(last, name=inner.key, dynamic=False)
                return self._copy(root, (*root.body[:-1], call)), first
        copy = self._copy(root, (self._start, *root.body, self._end))
        return copy, copy

    def _in_heirs(self, routine: Routine, call: Call) -> Routine:
        """A routine that starts, and then runs `routine` as the class of `Current` has inherited it."""
        for key, cls in self.classes.items():
            if version := self.routines.get(cls.methods.get(call.name, "")):
                copy = self._copy(version, (*version.body, self._end))
                self.classes[key] = replace(cls, methods={**cls.methods, call.name: copy.key})
        onward = replace(call, target=routine.result, args=routine.params)
        return self._copy(replace(routine, key=f"{routine.key}$any"), (self._start, onward))

    def _copy(self, routine: Routine, body: Block) -> Routine:
        copy = replace(routine, key=f"{routine.key}$first", body=body)
        if self._type is not None:
            current = Var(CURRENT.name, Sort.REF, self._type)
            copy = replace(copy, entities=(current, *user_variables(routine).values()))
        self.routines[copy.key] = copy
        return copy
