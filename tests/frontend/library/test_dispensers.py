"""Queues, stacks and priority queues."""

import pytest

FIFO, LIFO, GREATEST_FIRST = "2;3;1;", "1;3;2;", "3;2;1;"


@pytest.mark.parametrize(
    ("ancestor", "kind", "make", "order"),
    [
        ("QUEUE", "LINKED_QUEUE", "make", FIFO),
        ("QUEUE", "ARRAYED_QUEUE", "make (1)", FIFO),
        ("QUEUE", "BOUNDED_QUEUE", "make (3)", FIFO),
        ("STACK", "LINKED_STACK", "make", LIFO),
        ("STACK", "ARRAYED_STACK", "make (1)", LIFO),
        ("STACK", "BOUNDED_STACK", "make (3)", LIFO),
        ("PRIORITY_QUEUE", "LINKED_PRIORITY_QUEUE", "make", GREATEST_FIRST),
        ("PRIORITY_QUEUE", "HEAP_PRIORITY_QUEUE", "make (3)", GREATEST_FIRST),
    ],
)
def test_the_order_in_which_items_leave(eiffel, ancestor, kind, make, order):
    body = f"""
        create {{{kind} [INTEGER]}} d.{make}
        d.put (2); d.extend (3); d.force (1)
        say (d.count); say (d.has (3)); say (d.linear_representation.has (1))
        from until d.is_empty loop say (d.item); d.remove end
        d.put (4); d.wipe_out; say (d.count)"""
    assert eiffel.output(body, f"d: {ancestor} [INTEGER]") == f"3;True;True;{order}0;"


def test_a_bounded_queue_is_full_until_an_item_leaves(eiffel):
    body = "create q.make (1); q.put (1); say (q.full); say (q.extendible); q.remove; say (q.full)"
    assert eiffel.output(body, "q: BOUNDED_QUEUE [INTEGER]") == "True;False;False;"


def test_a_heap_grows_when_forced(eiffel):
    body = "create q.make (0); q.force (1); q.force (2); say (q.item); say (q.capacity)"
    assert eiffel.output(body, "q: HEAP_PRIORITY_QUEUE [INTEGER]") == "2;5;"


@pytest.mark.parametrize(
    ("kind", "make", "order"),
    [
        ("ARRAYED_QUEUE", "make (2)", "[1 2]"),
        ("LINKED_QUEUE", "make", "[2 1]"),
        ("ARRAYED_STACK", "make (2)", "[1 2]"),
        ("LINKED_STACK", "make", "[2 1]"),
        ("LINKED_PRIORITY_QUEUE", "make", "[1 2]"),
    ],
)
def test_across_goes_in_the_order_in_which_eiffelbase_stores_the_items(eiffel, kind, make, order):
    assert eiffel.output(f"create d.{make}; d.put (1); d.put (2); show (d)", f"d: {kind} [INTEGER]") == order


def test_a_stack_is_filled_so_that_the_first_item_is_on_top(eiffel):
    assert (
        eiffel.output("create s.make; s.fill (<<1, 2>>); print (s.item)", "s: LINKED_STACK [INTEGER]") == "1"
    )
