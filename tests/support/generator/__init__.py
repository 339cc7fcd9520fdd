"""A seeded generator of small, valid SCOOP programs, as Eiffel text.

Every object is a NODE, so any region can be a resource, a worker or both. Each program draws a few
themes and leaves the rest out, which makes rare combinations likelier than drawing from all at once.
"""

from support.generator.programs import Sample, generate

__all__ = ["Sample", "generate"]
