"""The functions that the lowering calls recursively, so that its imports can go one way.

Constructs nest, so a lower layer sometimes needs an upper one. It gets there through the builder, by one of
the functions named here.
"""

from scoopcheck.frontend.lowering.constructs import expressions
from scoopcheck.frontend.lowering.emission.scope import Recursion
from scoopcheck.frontend.lowering.external import absent_results
from scoopcheck.frontend.lowering.features import bodies, calls, direct_calls, instantiation

RECURSION = Recursion(
    expression=expressions.lower,
    routine=bodies.lower,
    create=instantiation.create,
    query=calls.query,
    direct_call=direct_calls.call,
    any_value=absent_results.any_value,
)
