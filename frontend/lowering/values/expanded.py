"""Objects of the user's expanded classes: made by default, and copied on attachment.

A snapshot is a copy whose fields are all given at its creation. Until something is called on it, it may be
read from any region, which is how an expanded value crosses from one to another.
"""

from dataclasses import replace

from scoopcheck.frontend import core
from scoopcheck.frontend.core import CURRENT
from scoopcheck.frontend.lowering.emission import ops
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.lowering.emission.typed_expr import TypedExpr
from scoopcheck.frontend.lowering.emission.worklist import EXPANDED
from scoopcheck.frontend.source import Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import FeatureText, Member
from scoopcheck.frontend.typesystem.lookup import Callee
from scoopcheck.frontend.typesystem.types import Type


def default(s: Scope, position: Position, type_: Type) -> TypedExpr:
    callee = lookup.of_kernel(s.universe, type_, "ANY", "default_create")
    return s.builder.recursion.create(s, position, type_, callee, [])


def create_expanded_attributes(s: Scope, position: Position, target: TypedExpr) -> None:
    for name, attribute in expanded_attributes(s.builder, target.type):
        s.store(position, target.expr, name, attribute, default(s, position, attribute).expr, target.type)


def expanded_attributes(builder: Builder, type_: Type) -> list[tuple[str, Type]]:
    if type_.cls.builtin and not any(generic.is_expanded for generic in type_.generics):
        return []
    if builder.out_of_hand(type_):
        return []
    return [(name, found) for name, found in builder.universe.attributes(type_).items() if found.is_expanded]


def copied(s: Scope, position: Position, value: TypedExpr) -> TypedExpr:
    """A copy of `value` if it is an expanded object that something else refers to."""
    if value.fresh or not is_copied(s, value.type):
        return value
    if value.type.is_reference:
        return _copied_if_expanded(s, position, value)
    duplicate = snapshot(s, position, value)
    copy = redefined_copy(s, value.type)
    if copy is None or _is_copying(s, value.type, copy.member):
        return duplicate
    return twin(s, position, duplicate, copy)


def is_copied(s: Scope, type_: Type) -> bool:
    return type_.is_expanded or type_.cls.key in s.builder.options.with_expanded_heirs


def _copied_if_expanded(s: Scope, position: Position, value: TypedExpr) -> TypedExpr:
    result = s.temporary(value.type)
    s.emit(core.Assign(position, result, value.expr))
    with s.only_if(position, ops.is_a(result, EXPANDED)):
        target = TypedExpr(result, value.type.plain)
        callee = lookup.of_kernel(s.universe, target.type, "ANY", "twin")
        s.assign(position, result, s.builder.recursion.query(s.unchecked(), position, target, callee).expr)
    return replace(value, expr=result)


def redefined_copy(s: Scope, type_: Type) -> Callee | None:
    copy = lookup.of_kernel(s.universe, type_, "ANY", "copy")
    return None if copy.member.text.writer.is_builtin("ANY") else copy


def twin(s: Scope, position: Position, value: TypedExpr, copy: Callee) -> TypedExpr:
    """Calls `copy` on a blank object, with contracts off, as EiffelBase does."""
    text = copy.member.text
    if value.type.is_expanded and text.writer.written_by_user and not _only_copies(text):
        note = f"{text.writer.name}.{text.name} has effects; a real runtime may call it more or less often"
        s.emit(core.Assumption(text.position, note))
    blank = s.create(position, value.type)
    create_expanded_attributes(s, position, blank)
    s.builder.recursion.direct_call(s.unchecked(), position, blank, copy, [value])
    return blank


def _only_copies(text: FeatureText) -> bool:
    """Whether a copy of a copy is surely as good as the copy, so that nobody can count the calls."""
    routine = text.definition.routine
    return routine is not None and routine.kind == "do" and all(map(_is_plain_copying, routine.body))


def _is_plain_copying(instruction: tree.Instruction) -> bool:
    match instruction:
        case tree.CallInstruction(call=tree.Call(target=None, name="standard_copy")):
            return True
        case tree.Assignment(target=tree.Call(target=None, name=name), source=tree.Call() as source):
            original = source.target if source.name in ("twin", "deep_twin") else source
            return isinstance(original, tree.Call) and original.name == name
        case tree.Conditional(branches=((tree.Binary(operator="/="), body),), otherwise=()):
            return all(map(_is_plain_copying, body))
    return False


def _is_copying(s: Scope, type_: Type, copy: Member) -> bool:
    """Whether this is a part of the type's own `copy` or `twin`, which must not call `copy` again."""
    own = s.current.type.key == type_.key
    return own and (s.writer.is_builtin("ANY") or any(member.text is s.text for member in copy.lineage()))


def snapshot(s: Scope, position: Position, value: TypedExpr) -> TypedExpr:
    builder, type_ = s.builder, value.type.plain
    key = f"snapshot of {type_.key}"
    builder.routine(key, lambda: _snapshot_routine(builder, key, type_))
    target = s.temporary(type_)
    s.emit(core.Call(position, target, CURRENT, key, (value.expr,), False, "twin"))
    return TypedExpr(target, value.type, fresh=True)


def fields_of(s: Scope, position: Position, source: TypedExpr) -> list[tuple[str, TypedExpr]]:
    """The attributes of an object, with snapshots of the expanded ones."""
    fields = []
    for name, type_ in s.universe.attributes(source.type).items():
        value = s.load(position, source.expr, name, type_, source.type)
        fields.append((name, snapshot(s, position, value) if type_.is_expanded else value))
    return fields


def as_reference(s: Scope, position: Position, value: TypedExpr, target: Type) -> TypedExpr:
    """Attaches an expanded object to a reference.

    Only through a class of the user's can the object be changed, and so a missed copy be noticed; but an
    alias query notices any.
    """
    noticed = (cls for cls in value.type.cls.ancestors if cls.written_by_user or s.builder.options.points)
    s.builder.with_expanded_heirs |= {cls.key for cls in noticed if "expanded" not in cls.decl.marks}
    return TypedExpr((value if is_copied(s, target) else copied(s, position, value)).expr, target)


def _snapshot_routine(builder: Builder, key: str, type_: Type) -> core.Routine:
    s, position = Scope(builder, type_, checked=False), type_.cls.decl.position
    [source] = s.parameters([type_], type_)
    if builder.out_of_hand(type_):
        s.unsupported(position, f"ever larger generic derivations of {type_.cls.name}")
    else:
        s.give(position, s.create(position, type_, fields_of(s, position, source)).expr)
    return s.routine(position, key, type_.cls.name, "twin", [source])
