"""Name resolution for alias queries: from the names of a query to variables and fields."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from scoopcheck.frontend.alias_queries.problem import AccessPath, ResolvedQuery, current_of, user_variables
from scoopcheck.frontend.calculus import tree
from scoopcheck.frontend.core import CURRENT, Field, Program, Routine, Sort, Var
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax.suggestions import did_you_mean

_VOID = AccessPath(False, Var("$void", Sort.REF), ())


def resolve(
    program: Program, first: Routine, holders: list[Routine], query: tree.AliasQuery
) -> ResolvedQuery:
    """Resolves a query in each of the routines that hold the point, and its `old` paths in `first`.

    A path through an attribute that only some heirs have is Void in the others.
    """
    if query.instances:
        return _resolve_pattern(program, first, holders, query)
    sides, errors = (query.left, query.right), []
    paths = {}
    for routine in holders:
        try:
            left, right = (_path(program, first if side.old else routine, side) for side in sides)
        except InputError as error:
            errors.append(error)
        else:
            paths[routine.key] = (left, right)
    if errors and len(errors) == len(holders):
        raise errors[0]
    paths |= {routine.key: (_VOID, _VOID) for routine in holders if routine.key not in paths}
    return ResolvedQuery(query.text, max(len(side.path) for side in sides), paths)


def _resolve_pattern(
    program: Program, first: Routine, holders: list[Routine], query: tree.AliasQuery
) -> ResolvedQuery:
    """Leaves out the paths that the types do not allow, unless a name is of no type at all."""
    known = {name.lower() for table in program.static_types.values() for name in table}
    known.update(each.name.lower() for routine in (first, *holders) for each in routine.entities)

    def allowed(queries: Sequence[tree.AliasQuery]) -> Iterator[ResolvedQuery]:
        for each in queries:
            try:
                yield resolve(program, first, holders, each)
            except InputError:
                if any(name.text.lower() not in known for name in each.left.path + each.right.path):
                    raise

    instances = tuple(allowed(query.instances)) or (resolve(program, first, holders, query.instances[0]),)
    return replace(instances[0], instances=instances, covers=tuple(allowed(query.covers)))


def _fields_named(program: Program, names: frozenset[str]) -> frozenset[str]:
    tables = program.static_types.values()
    spellings = {spelling for name in names for spelling in (name, name.lower())}
    return names.union(table[name].name for name in spellings for table in tables if name in table)


def _path(program: Program, routine: Routine, operand: tree.QueryPath) -> AccessPath:
    """Looks each name up as it is written, and then, as Eiffel does, in any letter case."""
    variables, cls = user_variables(routine), current_of(routine).type
    head, *rest = operand.path
    variable = variables.get(head.text)
    if variable is None and head.text not in _fields(program, cls):
        variable = {name.lower(): each for name, each in variables.items()}.get(head.text.lower())
    if variable is None:
        variable, rest = CURRENT, list(operand.path)
    else:
        _check_reference(head, variable.sort)
        cls = variable.type
    fields = []
    for name in rest:
        known = _fields(program, cls)
        field = known.get(name.text) or known.get(name.text.lower())
        if field is not None:
            _check_reference(name, field.sort)
            fields.append(field)
            cls = field.type
        elif name.text.lower() != CURRENT.name.lower():
            near = did_you_mean(name.text, [*known, *(variables if name is head else ())])
            nor = f", and `{routine.name}` has no such variable" if name is head else ""
            raise InputError.at(
                name.position, f"{cls.partition(' as ')[0]} has no attribute `{name.text}`{nor}.{near}"
            )
    return AccessPath(operand.old, variable, tuple(fields), _fields_named(program, operand.beyond))


def _fields(program: Program, cls: str) -> Mapping[str, Field]:
    return program.static_types.get(cls, {})


def _check_reference(name: tree.Name, sort: Sort) -> None:
    if sort is not Sort.REF:
        raise InputError.at(
            name.position, f"`{name.text}` is a value, not a reference, so it has no aliases."
        )
