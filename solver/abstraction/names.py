"""Finitely many names for the regions and objects of all executions.

A thing is named after the context in which it is made: the chain of logged calls, calls and loop
iterations that leads there. A context is entered at most once in an execution unless it is `many`, so
the name of a thing says whether it stands for one or for many.
"""

from __future__ import annotations

from collections.abc import Hashable

from scoopcheck.frontend.core import Class


class CallContext:
    """A chain of calls and iterations, after which the things made there are named.

    `tasks` holds the routines of the logged calls on the chain, and `onces` counts its once bodies.
    """

    __slots__ = ("_children", "_objects", "_regions", "many", "onces", "tasks")

    def __init__(self, many: bool = False, tasks: frozenset[str] = frozenset(), onces: int = 0) -> None:
        self.many = many
        self.tasks = tasks
        self.onces = onces
        self._children: dict[Hashable, CallContext] = {}
        self._objects: dict[Hashable, Object] = {}
        self._regions: dict[Hashable, Region] = {}

    def child(self, step: Hashable, many: bool = False, task: str | None = None) -> CallContext:
        """The context after `step`, which may be taken `many` times, and may log a call of `task`."""
        child = self._children.get(step)
        if child is None:
            tasks = self.tasks if task is None else self.tasks | {task}
            child = self._children[step] = CallContext(self.many or many, tasks, self.onces)
        return child

    def region(self, site: Hashable, passive: bool) -> Region:
        region = self._regions.get(site)
        if region is None:
            region = self._regions[site] = Region(self, passive)
        return region

    def object(self, site: Hashable, cls: Class, region: Region) -> Object:
        """The name of the object that was just made here."""
        made = self._objects.get((site, region))
        if made is None:
            made = Object(cls, region, self)
            if self.many:
                made = Object(cls, region, self, made)
            self._objects[site, region] = made
        return made


class Region:
    """The name of one region, or of `many`."""

    __slots__ = ("many", "passive", "statics")

    def __init__(self, context: CallContext, passive: bool) -> None:
        self.many = context.many
        self.passive = passive
        self.statics = Object(None, self, context)


class Object:
    """One object, or all those that one instruction makes in one context and region.

    Where a name stands for many, its `newest` is a second name, for the one that the running task made
    last. That can be updated exactly, but means nothing to another task, or after the instruction has
    run again: it is then replaced by its `lasting` name.
    """

    __slots__ = ("cls", "expanded", "lasting", "many", "newest", "onces", "region")

    def __init__(
        self, cls: Class | None, region: Region, context: CallContext, lasting: Object | None = None
    ) -> None:
        self.cls = cls
        self.expanded = cls is not None and cls.expanded
        self.region = region
        self.onces = context.onces
        self.many = context.many and lasting is None
        self.lasting: Object = lasting or self
        self.newest: Object | None = None
        if lasting is not None:
            lasting.newest = self
