"""The classes of a project, and what the types written in them stand for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from scoopcheck.frontend.project import Project
from scoopcheck.frontend.project.ecf_options import options_of
from scoopcheck.frontend.source import InputError, Position
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.typesystem.classes import EiffelClass, Member
from scoopcheck.frontend.typesystem.dialect import dialect_of
from scoopcheck.frontend.typesystem.spelling import look_alike, near_built_in, near_miss
from scoopcheck.frontend.typesystem.tables import feature_table
from scoopcheck.frontend.typesystem.types import Type

_LARGEST_TYPE = 2000


@dataclass(frozen=True, slots=True)
class TypeContext:
    """The place where a type is written, which gives its formal generics and anchors a meaning.

    It stands in `writer`, as inherited by `current`, among the `entities` of a routine.

    `dynamic` has the types of the objects that some of those entities are attached to.
    """

    current: Type
    writer: EiffelClass
    entities: Sequence[tree.Entity] = ()
    dynamic: Mapping[str, Type] | None = None


@dataclass(frozen=True, slots=True)
class Signature:
    """The types of the arguments of a feature, and of its result if it has one."""

    parameters: tuple[Type, ...]
    result: Type | None


class Universe:
    """All the classes of a project, each loaded on first use, and the evaluation of types in them."""

    def __init__(self, project: Project) -> None:
        self.dialect = dialect_of(project)
        self._project = project
        self._classes: dict[tree.ClassDecl, EiffelClass] = {}
        self._named: dict[tuple[str, bool], EiffelClass] = {}
        self._kernel: dict[str, Type] = {}
        self._formal: dict[EiffelClass, Type] = {}
        self._ancestors: dict[tuple[str, EiffelClass], tuple[Type, ...]] = {}
        self._signatures: dict[tuple[str, Member], Signature] = {}
        self._following: set[tree.AnchoredType] = set()
        nowhere = self.kernel("ANY").cls.decl.position
        self.none = Type(
            EiffelClass(_empty_class("NONE", nowhere), "NONE", self._parent, feature_table), detachable=True
        )

    # Classes

    def user_classes(self) -> list[EiffelClass]:
        """Those of the user's classes that have been looked at so far."""
        return [cls for cls in self._classes.values() if cls.written_by_user]

    def has_absent_classes(self) -> bool:
        """Whether a class with no source has been named so far."""
        return any(cls.absent and not cls.inferred_from for cls in self._named.values())

    def find(self, name: str, builtin: bool = False) -> EiffelClass | None:
        decl = self._project.find_builtin(name) if builtin else self._project.find(name)
        if decl is None:
            return None
        if decl not in self._classes:
            self._classes[decl] = EiffelClass(decl, decl.name, self._parent, feature_table)
        return self._classes[decl]

    def class_named(self, name: str, option: str, place: str, entry: str) -> EiffelClass:
        """The class that the value `entry` of a command-line `option` names, in any letter case."""
        cls = self.find(name.strip().upper())
        if cls is None:
            suggestion = did_you_mean(name, self._project.class_names())
            message = f"{option}: there is no class {name.upper()}.{suggestion}"
            raise InputError(message, place, flag=option, entry=entry)
        return cls

    def feature_named(self, qualified_name: str, option: str, place: str) -> tuple[Type, Member]:
        """The feature that a command-line `option` names as `CLASS.name`, in any letter case."""
        class_name, _, name = (part.strip() for part in qualified_name.partition("."))
        if not class_name or not name:
            raise InputError(
                f"{option} needs a name of the form CLASS.name, not `{qualified_name}`.",
                place,
                flag=option,
                entry=qualified_name,
            )
        cls = self.class_named(class_name, option, place, qualified_name)
        if name.lower() not in cls.members:
            suggestion = did_you_mean(name, cls.members)
            raise InputError.at(
                cls.decl.position,
                f"{option}: {cls.name} has no feature `{name}`.{suggestion}",
                flag=option,
                entry=qualified_name,
            )
        return self.formal_type(cls), cls.members[name.lower()]

    def kernel(self, name: str, *generics: Type) -> Type:
        """A built-in type that the language itself relies on."""
        if name not in self._kernel:
            cls = self.find(name, builtin=True)
            assert cls is not None, name
            if not cls.builtin:
                raise InputError.at(
                    cls.decl.position, f"Class {name} is a part of the language, so it cannot be replaced."
                )
            self._kernel[name] = Type(cls)
        return Type(self._kernel[name].cls, self._actual(generics)) if generics else self._kernel[name]

    def _actual(self, generics: Iterable[Type]) -> tuple[Type, ...]:
        """Actual generic parameters, with the marks that the dialect keeps."""
        return tuple(generics if self.dialect.keeps_marks else map(Type.as_attached, generics))

    def inferred(self, call: str, position: Position) -> Type:
        """The type of the result of `call`, which has no signature."""
        name = f"like {call}"
        if (name, False) not in self._named:
            self._named[name, False] = self._absent(name, position, inferred_from=call)
        return Type(self._named[name, False])

    def _class(self, node: tree.ClassType, writer: EiffelClass) -> EiffelClass:
        """The class that `node` names.

        Built-in classes name each other, even where the user has a class of the same name.
        """
        key = (node.name, not writer.written_by_user)
        if key not in self._named:
            cls = self.none.cls if node.name == "NONE" else self.find(*key)
            if cls is None:
                self._refuse_misspelling(node)
            self._named[key] = cls or self._absent(node.name, node.position)
        return self._named[key]

    def _parent(self, heir: EiffelClass, node: tree.ClassType) -> EiffelClass:
        return self._class(node, heir)

    def _absent(self, name: str, position: Position, inferred_from: str = "") -> EiffelClass:
        decl = _empty_class(name, position)
        return EiffelClass(decl, name, self._parent, feature_table, absent=True, inferred_from=inferred_from)

    def _refuse_misspelling(self, node: tree.ClassType) -> None:
        if len(node.name) == 1:
            raise InputError.at(node.position, f"There is no class or generic parameter {node.name}.")
        near = near_miss(node.name, self._project.user_class_names)
        near = near or near_built_in(node.name, self._project.class_names())
        if near is None and not self._project.has_ecf:
            # No library is declared, so a class much like one of the user's is unlikely to be from one.
            near = look_alike(node.name, self._project.user_class_names)
        if near:
            raise InputError.at(node.position, f"There is no class {node.name}. Did you mean `{near}`?")

    # Types

    def formal_type(self, cls: EiffelClass) -> Type:
        """The class as its own text sees it: with each generic parameter at its constraint."""
        if cls not in self._formal:
            # A constraint may name the parameters, which then stand for ANY.
            self._formal[cls] = loose = Type(cls, (self.kernel("ANY"),) * len(cls.decl.generics))
            generics = tuple(
                self._constraint(formal, TypeContext(loose, cls)) for formal in cls.decl.generics
            )
            self._formal[cls] = Type(cls, generics)
        return self._formal[cls]

    def _constraint(self, formal: tree.FormalGeneric, context: TypeContext) -> Type:
        if not formal.constraints:
            return self.kernel("ANY")
        types = [self.evaluate(constraint.type, context) for constraint in formal.constraints]
        if len(types) == 1 and not formal.constraints[0].renames:
            return types[0]
        # Several constraints, or one with renaming, are like the parents of a class that adds nothing.
        parents = tuple(
            tree.Parent(constraint.position, written, renames=constraint.renames)
            for constraint in formal.constraints
            if isinstance(written := constraint.type, tree.ClassType)
            and all(written.name != other.name for other in context.writer.decl.generics)
        )
        generics = tuple(tree.FormalGeneric(g.position, g.name) for g in context.writer.decl.generics)
        decl = replace(_empty_class(formal.name, formal.position), parents=parents, generics=generics)
        cls = EiffelClass(
            decl, f"{context.writer.key}.{formal.name}", self._parent, feature_table, constraint=True
        )
        return Type(cls, context.current.generics, separate=all(type_.separate for type_ in types))

    def declared(self, node: tree.WrittenType, context: TypeContext) -> Type:
        """What `node` stands for, with the view that the class where it is written has of it."""
        actual, formal = self.evaluate(node, context), self.formal_type(context.writer)
        if formal.spelling == context.current.spelling:
            return actual
        return actual.seen_as(self.evaluate(node, TypeContext(formal, context.writer, context.entities)))

    def evaluate(self, node: tree.WrittenType, context: TypeContext) -> Type:
        if isinstance(node, tree.ClassType):
            type_ = self._class_type(node, context)
        else:
            type_ = self._anchored_type(node, context)
        if node.attachment:
            type_ = type_.as_detachable() if node.attachment == "detachable" else type_.as_attached()
        return type_.as_separate() if node.separate else type_

    def _class_type(self, node: tree.ClassType, context: TypeContext) -> Type:
        for index, formal in enumerate(context.writer.decl.generics):
            if formal.name == node.name:
                return self.ancestor(context.current, context.writer).generics[index]
        type_ = self._derivation(node, context)
        if node.expanded and type_.is_reference and not type_.cls.absent:
            return replace(type_, expanded=True)
        if self.dialect.void_safe and not options_of(node.position.source).attached_by_default:
            return type_.as_detachable()
        return type_

    def _derivation(self, node: tree.ClassType, context: TypeContext) -> Type:
        cls = self._class(node, context.writer)
        if cls.absent and cls.name == "TYPED_POINTER":
            # At run time it is a plain POINTER.
            return self.kernel("POINTER")
        if not node.generics and not cls.decl.generics:
            return Type(cls, separate="separate" in cls.decl.marks)
        generics = self._actual(self.evaluate(generic, context) for generic in node.generics)
        if sum(generic.size for generic in generics) > _LARGEST_TYPE:
            raise InputError.at(
                node.position, f"This type names more than {_LARGEST_TYPE} classes, once spelt out."
            )
        if cls.absent or cls.is_builtin("TUPLE"):
            return Type(cls, generics, labels=tuple(label.name for label in node.labels))
        generics = self._with_operand_tuple(cls, node, generics, context.writer)
        if len(generics) != len(cls.decl.generics):
            count = len(cls.decl.generics)
            raise InputError.at(
                node.position,
                f"Class {cls.name} takes {count} generic parameter{'s' * (count != 1)}, not {len(generics)}.",
            )
        return Type(cls, generics)

    def _with_operand_tuple(
        self, cls: EiffelClass, node: tree.ClassType, generics: tuple[Type, ...], writer: EiffelClass
    ) -> tuple[Type, ...]:
        """`PROCEDURE [A, B]` and the older `PROCEDURE [ANY, TUPLE [A, B]]` are `PROCEDURE [TUPLE [A, B]]`."""
        slots = [index for index, formal in enumerate(cls.decl.generics) if _constrained_to_tuple(formal)]
        spare = len(generics) - len(cls.decl.generics)
        if len(slots) != 1 or spare < -1:
            return generics
        free = {formal.name for formal in writer.decl.generics if not _constrained_to_tuple(formal)}

        def written_as_tuple(index: int) -> bool:
            written = node.generics[index]
            is_free = isinstance(written, tree.ClassType) and written.name in free
            return generics[index].cls.descends_from("TUPLE") and not is_free

        slot = slots[0]
        if spare == 0 and written_as_tuple(slot):
            return generics
        if spare == 1 and cls.builtin and cls.descends_from("ROUTINE") and written_as_tuple(1):
            return generics[1:]
        end = slot + spare + 1
        return (*generics[:slot], Type(self.kernel("TUPLE").cls, generics[slot:end]), *generics[end:])

    def _anchored_type(self, node: tree.AnchoredType, context: TypeContext) -> Type:
        if node.base is None and not node.path:
            return context.current
        if node in self._following:
            raise InputError.at(node.position, "This anchored type is defined in terms of itself.")
        self._following.add(node)
        try:
            path = node.path
            entity = next((e for e in context.entities if path and e.name == path[0].name), None)
            if node.base is not None:
                type_ = self.evaluate(node.base, context)
            elif entity is not None:
                type_, path = self.evaluate(entity.type, context), path[1:]
                if found := context.dynamic and context.dynamic.get(entity.name):
                    type_ = _marked_like(found, type_)
            else:
                type_, path = self._anchor(context.current, context.writer, path[0]), path[1:]
            for name in path:
                inner = self._anchor(type_, type_.cls, name)
                type_ = inner.as_separate() if type_.separate else inner
            return type_
        finally:
            self._following.discard(node)

    def _anchor(self, type_: Type, naming: EiffelClass, name: tree.Name) -> Type:
        if name.name in type_.labels:
            return type_.generics[type_.labels.index(name.name)]
        member = naming.members.get(name.name)
        if member is None and not naming.fully_known and not near_miss(name.name, naming.members):
            return self.inferred(f"{{{naming.name}}}.{name.name}", name.position)
        member = member and type_.cls.version(member)
        if member is None or (written := member.text.definition.type) is None:
            suggestion = did_you_mean(name.name, naming.members) if member is None else ""
            raise InputError.at(
                name.position, f"Class {naming.name} has no query `{name.name}` to anchor to.{suggestion}"
            )
        arguments = member.text.definition.arguments
        return self.evaluate(written, TypeContext(type_.plain, member.text.writer, arguments))

    def ancestor(self, type_: Type, cls: EiffelClass) -> Type:
        """The type based on `cls` from which `type_` inherits."""
        return self.ancestors(type_, cls)[0]

    def ancestors(self, type_: Type, cls: EiffelClass) -> Sequence[Type]:
        """The types that a type has as an heir of a class: repeated inheritance may give several."""
        if type_.cls is cls:
            return (type_,)
        type_ = type_.plain
        if (type_.spelling, cls) not in self._ancestors:
            found = {
                ancestor.spelling: ancestor
                for parent, clause in type_.cls.parents
                if cls in parent.ancestors
                for ancestor in self.ancestors(self.evaluate(clause.type, TypeContext(type_, type_.cls)), cls)
            }
            self._ancestors[type_.spelling, cls] = tuple(found.values())
        return self._ancestors[type_.spelling, cls]

    def signature(self, type_: Type, member: Member) -> Signature:
        """The types of a member of `type_`, or of one of its ancestors, in `type_`."""
        type_ = type_.plain
        key = (type_.spelling, member)
        if key not in self._signatures:
            definition = member.text.definition
            context = TypeContext(type_, member.text.writer, definition.arguments)
            self._signatures[key] = Signature(
                tuple(self.evaluate(argument.type, context) for argument in definition.arguments),
                self.evaluate(definition.type, context) if definition.type else None,
            )
        return self._signatures[key]

    def attributes(self, type_: Type) -> Mapping[str, Type]:
        return {
            name: result
            for name, member in type_.cls.members.items()
            if member.is_attribute and (result := self.signature(type_, member).result)
        }


def _marked_like(type_: Type, model: Type) -> Type:
    type_ = type_.as_detachable() if model.detachable else type_
    return type_.as_separate() if model.separate else type_


def _empty_class(name: str, position: Position) -> tree.ClassDecl:
    return tree.ClassDecl(position, name, frozenset(), (), (), None, (), (), ())


def _constrained_to_tuple(formal: tree.FormalGeneric) -> bool:
    return any(isinstance(c.type, tree.ClassType) and c.type.name == "TUPLE" for c in formal.constraints)
