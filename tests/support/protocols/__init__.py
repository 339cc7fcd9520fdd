"""A seeded generator of small protocols, as Eiffel text, made to catch an unsound reduction or invariant.

A protocol is a few roles, each a list of guarded steps on shared fields (`counters`, `structures`). Some
are given one mistake. `twists` adds what a reduction might wrongly ignore, `steps` writes each step in one of
the ways that SCOOP has, and `programs` puts the classes together. `comparison` holds engines against the
plain search.
"""

from support.protocols.programs import generate

__all__ = ["generate"]
