"""Rewrites of Eiffel source that keep its meaning.

They use the parser, and nothing else of the front end: what they need to know of types and of wait
conditions, they work out themselves.
"""

from support.rewriting.catalogue import REWRITES, rewritten
from support.rewriting.system import System

__all__ = ["REWRITES", "System", "rewritten"]
