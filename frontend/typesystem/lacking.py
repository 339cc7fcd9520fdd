"""The ancestors that a class has in EiffelBase, and that its built-in model lacks."""

from scoopcheck.frontend.typesystem.classes import EiffelClass
from scoopcheck.frontend.typesystem.types import BASIC_SORTS
from scoopcheck.frontend.typesystem.universe import Universe

_PARENTS = {
    **{name: (f"{name}_REF",) for name in BASIC_SORTS},
    "STRING_8": ("INDEXABLE", "RESIZABLE"),
    "STRING_32": ("INDEXABLE", "RESIZABLE"),
    "ARRAYED_STACK": ("ARRAYED_LIST",),
    "LINKED_STACK": ("LINKED_LIST",),
    "LINKED_QUEUE": ("LINKED_LIST",),
    "LINKED_PRIORITY_QUEUE": ("SORTED_TWO_WAY_LIST",),
}


def may_be_lacking(ancestor: EiffelClass) -> bool:
    """Whether some built-in class may lack `ancestor`. False if `lacks_ancestor` holds for none."""
    return ancestor.builtin and (ancestor.name.endswith("_REF") or ancestor.descends_from("ITERABLE"))


def lacks_ancestor(universe: Universe, cls: EiffelClass, ancestor: EiffelClass) -> bool:
    names = (name for own in cls.ancestors if own.builtin for name in _PARENTS.get(own.name, ()))
    parents = (universe.find(name, builtin=True) for name in names)
    return ancestor not in cls.ancestors and any(each and ancestor in each.ancestors for each in parents)
