"""Chooses the root: the one given, else the ECF's, else APPLICATION, else the class that no other names."""

import re

from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.project.project import Project, Root
from scoopcheck.frontend.project.xml_tree import Element
from scoopcheck.frontend.source import InputError, Source
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.parser import parse_class
from scoopcheck.frontend.syntax.suggestions import did_you_mean
from scoopcheck.frontend.syntax.walking import levels

_ROOT = re.compile(r"\s*\{?(\w+)\}?(?:\.(\w+))?\s*", re.ASCII)
_LISTED = 8


def given_root(project: Project, text: str, place: str) -> Root:
    match = _ROOT.fullmatch(text)
    if not match:
        raise InputError(
            f"`{text}` is not a root. Write it as CLASS or CLASS.procedure.", place, flag="--root", entry=text
        )
    found = project.find(match[1].upper())
    if found is None:
        raise InputError(_no_class(project, match[1]), place, flag="--root", entry=text)
    return Root(found.name, match[2] and match[2].lower(), found.position, entry=text)


def configured_root(project: Project, root: Element) -> Root:
    type_ = _generic_type(root) if "[" in root.get("class") else None
    name = type_.name if type_ else root.get("class")
    found = project.find(name.upper())
    if found is None:
        raise root.error(_no_class(project, name))
    return Root(found.name, root.get("feature").lower() or None, root.position, type_)


def _generic_type(root: Element) -> tree.ClassType:
    """The parser reads whole classes, so the type is read as a parent."""
    written, ecf = root.get("class"), root.position.source
    text = f"class ROOT inherit {written} end"
    try:
        declared = parse_class(Source(ecf.name, text, ecf.path), Deadline())
    except InputError:
        declared = None
    if declared is None or len(declared.parents) != 1:
        raise root.error(f"`{written[:80]}` is not a type.")
    return declared.parents[0].type


def default_root(project: Project, place: str) -> Root:
    names = ["APPLICATION"] if "APPLICATION" in project.user_class_names else project.user_class_names
    classes = [found for name in names if (found := project.find(name))]
    named = (
        {name for each in classes for name in _classes_named(each) if name != each.name}
        if len(names) > 1
        else ()
    )
    free = [each for each in classes if each.name not in named]
    if len(free) == 1:
        return Root(free[0].name, None, free[0].position)
    reason = "each class is named by another"
    if free:
        listed = ", ".join(each.name for each in free[:_LISTED]) + (", ..." if len(free) > _LISTED else "")
        reason = f"it could be any of {listed}"
    raise InputError(
        f"There is no root: no class is called APPLICATION, and {reason}. "
        "Name one with --root CLASS.procedure.",
        place,
    )


def _no_class(project: Project, name: str) -> str:
    return (
        f"The root class {name.upper()} is not in the project.{did_you_mean(name, project.user_class_names)}"
    )


def _classes_named(declared: tree.ClassDecl) -> set[str]:
    parts = [declared, *(feature.definition for feature in declared.features)]
    return {node.name for level in levels(parts) for node in level if isinstance(node, tree.ClassType)}
