"""Where a program starts: at the root's creation procedure."""

from dataclasses import dataclass

from scoopcheck.frontend import core
from scoopcheck.frontend.lowering.emission.scope import Builder, Scope
from scoopcheck.frontend.lowering.features import calls, instantiation
from scoopcheck.frontend.project import Root
from scoopcheck.frontend.source import InputError
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem import lookup
from scoopcheck.frontend.typesystem.classes import Member
from scoopcheck.frontend.typesystem.conformance import conforms
from scoopcheck.frontend.typesystem.types import Type
from scoopcheck.frontend.typesystem.universe import TypeContext


@dataclass(frozen=True, slots=True)
class ProgramStart:
    """The class and the routine at which a program starts. `notes` are what every result must say of it."""

    root_class: str
    root_routine: str
    notes: tuple[str, ...] = ()


def at_root(builder: Builder, root: Root) -> ProgramStart:
    cls = builder.universe.find(root.class_name)
    assert cls is not None
    type_ = builder.universe.formal_type(cls)
    if root.type:
        try:
            type_ = builder.universe.evaluate(root.type, TypeContext(type_, cls))
        except InputError as error:
            # The type was parsed from a text that the user never wrote.
            raise InputError.at(root.position, error.message) from None
    if "deferred" in cls.decl.marks or type_.is_basic:
        raise InputError.at(
            cls.decl.position, f"Class {cls.name} cannot be the root: it has no objects of its own."
        )
    member = _root_procedure(builder, type_, root)
    key = instantiation.procedure_for(builder, type_, member, builder.options.contracts, root=True)
    signature, position = builder.universe.signature(type_, member), member.text.position
    strings = builder.universe.kernel("ARRAY", builder.universe.kernel("STRING_8"))
    fitting = [conforms(builder.universe, strings, parameter) for parameter in signature.parameters]
    if signature.result or fitting not in ([], [True]):
        raise InputError.at(
            position,
            f"`{member.name}` cannot be the root procedure: that has no result, and no arguments but an "
            "ARRAY [STRING].",
        )
    if signature.parameters:
        s = Scope(builder, type_, checked=False)
        source = s.create(position, builder.universe.kernel("ARGUMENTS"))
        command_line = calls.by_name(s, position, source, "argument_array", (), is_query=True)
        assert command_line is not None
        s.call(position, core.CURRENT, key, [command_line], None, False, member.name)
        key = driver(s, member)
    return ProgramStart(builder.instantiate(type_), key, notes=_root_notes(builder, type_, member))


def _creators(builder: Builder, type_: Type) -> tuple[list[str], str]:
    """The creation procedures of a type, and its name for `default_create`."""
    default = lookup.of_kernel(builder.universe, type_, "ANY", "default_create").member.name
    return [creator.name for creator in type_.cls.decl.creators or ()] or [default], default


def _root_notes(builder: Builder, type_: Type, member: Member) -> tuple[str, ...]:
    creators, _ = _creators(builder, type_)
    if member.name in creators:
        return ()
    return (
        f"the root {type_.cls.name}.{member.name} is no creation procedure, so it runs on an object that "
        f"`{creators[0]}` has not set up",
    )


def _root_procedure(builder: Builder, type_: Type, root: Root) -> Member:
    cls = type_.cls
    creators, default = _creators(builder, type_)
    name = root.procedure and root.procedure.lower()
    if name is None:
        preferred = [known for known in ("make", default) if known in creators]
        if len(creators) > 1 and not preferred:
            raise InputError.at(
                cls.decl.position,
                f"Class {cls.name} has several creation procedures. "
                f"Name one, as in --root {cls.name}.{creators[0]}.",
            )
        name = (preferred or creators)[0]
    if name not in cls.members:
        own = [known for known, member in cls.members.items() if member.text.writer is cls]
        raise InputError.at(
            root.position,
            f"The root class {cls.name} has no procedure `{name}`.{did_you_mean(name, own)}",
            "--root" if root.entry else "",
            root.entry,
        )
    return cls.members[name]


def driver(s: Scope, member: Member) -> str:
    key, text = f"start of {s.current.type.key}.{member.name}", member.text
    return s.builder.routine(key, lambda: s.routine(text.position, key, text.writer.name, member.name, []))
