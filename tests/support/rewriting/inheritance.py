"""Rewrites that give a class a new parent, from which it inherits features under other names.

Each takes a system, and says how many features it changed.
"""

from dataclasses import replace

from scoopcheck.frontend.syntax import tree
from support.rewriting.system import Class, routine
from support.rewriting.traversal import has, renamed, unqualified


def _inherit(system, cls, parent, former_names):
    system.classes[parent.name] = parent
    renames = tuple(tree.Rename(None, old, tree.FeatureName(None, new)) for new, old in former_names.items())
    cls.parents += (tree.Parent(None, tree.ClassType(None, parent.name), renames=renames),)


def _features_used(system, cls, definition):
    return {name for name in unqualified(definition) if system.feature(cls.name, name)}


def features_inherited(system, random):
    """Moves features to the parent, with all that they use. `Current` would have another type there."""
    moved = 0
    for cls in list(system.classes.values()):
        movable = {
            name: _features_used(system, cls, definition)
            for name, definition in cls.features.items()
            if not (
                cls.deferred or system.inherited(cls, name) or has(definition, tree.Current, tree.Precursor)
            )
        }
        while stuck := [name for name, used in movable.items() if not used <= movable.keys()]:
            movable = {name: used for name, used in movable.items() if name not in stuck}
        former = {name: system.fresh(name) for name in movable if random.random() < 0.7}
        if former:
            features = {former.get(name, name): renamed(cls.features.pop(name), former) for name in movable}
            _inherit(system, cls, Class(system.fresh(cls.name).upper(), features), former)
            moved += len(former)
    return moved


def preconditions_inherited(system, random):
    """Declares a routine in the parent, with other names for its arguments.

    Its precondition goes there, or stays as the alternative to an inherited `False`.
    """
    changed = 0
    for cls in list(system.classes.values()):
        parent, former = Class(system.fresh(cls.name).upper(), deferred=True), {}
        for name, definition in list(cls.features.items()):
            has_precondition = definition.routine and definition.routine.precondition
            if has_precondition and not (cls.deferred or system.inherited(cls, name)):
                former[name] = system.fresh(name)
                parent.features[former[name]], cls.features[name] = _split(system, cls, definition, random)
        if former:
            _inherit(system, cls, parent, former)
            changed += len(former)
    return changed


def _split(system, cls, definition, random):
    """The deferred declaration, and the one that effects it."""
    clauses, never = (
        definition.routine.precondition,
        (tree.Clause(None, None, tree.BooleanConstant(None, False), ""),),
    )
    choices = [(never, clauses)]
    if not (_features_used(system, cls, clauses) or has(clauses, tree.Current)):
        choices += [(clauses, ()), (clauses, ()), (clauses, never)]
    inherited, own = random.choice(choices)
    declaration = routine(definition.arguments, definition.type, precondition=inherited, kind="deferred")
    others = {formal.name: system.fresh(formal.name) for formal in definition.arguments}
    effected = replace(definition.routine, precondition=own, require_else=True)
    return renamed(declaration, others), replace(definition, routine=effected)
