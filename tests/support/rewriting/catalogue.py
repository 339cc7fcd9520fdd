"""The rewrites by name, and a seeded choice of them."""

from support.rewriting import control, exceptions, inheritance, operators, queries
from support.rewriting.printing import class_text
from support.rewriting.traversal import in_routines

REWRITES = {
    rewrite.__name__: in_routines(rewrite)
    for rewrite in (
        operators.operator_for_call,
        operators.neutral_operation,
        operators.opposite_negated,
        queries.query_extracted,
        queries.query_moved_to_supplier,
        queries.query_inlined,
        queries.block_extracted,
        control.branches_swapped,
        control.inspect_for_if,
        control.other_loop_form,
        exceptions.check_for_raise,
    )
} | {
    rewrite.__name__: rewrite
    for rewrite in (
        inheritance.features_inherited,
        inheritance.preconditions_inherited,
        exceptions.rescue_added,
        exceptions.body_extracted,
    )
}


def rewritten(system, random, names, most):
    """Applies up to `most` of the named rewrites, one after another, each at many places.

    Gives the files, and the names of those that changed something.
    """
    system, applied = system.copy(), []
    for name in random.sample(names, len(names)):
        if len(applied) < most and REWRITES[name](system, random):
            applied.append(name)
    return {f"{name.lower()}.e": class_text(cls) for name, cls in system.classes.items()}, applied
