"""The compiler's options that change what the types and the values of a whole program mean."""

from dataclasses import dataclass

from scoopcheck.frontend.project import Project
from scoopcheck.frontend.project.ecf_options import options_of


@dataclass(frozen=True, slots=True)
class Dialect:
    """The compiler's options that hold for a whole program. An option is None where it is not known.

    If `void_safe`, the attachment marks of actual generic parameters are a part of an object's type. With
    `total_order_on_reals`, a NaN equals itself and is below every other real.
    """

    void_safe: bool | None = None
    total_order_on_reals: bool | None = None

    @property
    def keeps_marks(self) -> bool:
        """Whether attachment marks set generic derivations apart. They do unless void safety is off."""
        return self.void_safe is not False


def dialect_of(project: Project) -> Dialect:
    """The dialect of a project. A system is void-safe if its root class is."""
    if project.target is None:
        return Dialect()
    root = project.root and project.find(project.root.class_name)
    void_safe = bool(options_of(root.position.source).void_safe) if root else None
    return Dialect(void_safe, project.target.total_order_on_reals)
