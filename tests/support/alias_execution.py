"""Runs every branch of a random alias program on concrete heaps. It shares no code with the product.

An object is a tuple: where it comes from, and then the fields by which it hung from that at birth.
"""

from collections import deque

ROOT = ("root",)


def denoted(path, heap, current, formals):
    held = current
    for index, name in enumerate(path):
        if index == 0 and name in formals:
            held = formals[name]
        elif name != "Current":
            held = heap.get((held, name), (*held, name))
    return held


class Executions:
    """Breadth first. `seen` has the heap, Current and formals at the point, for each execution so far."""

    def __init__(self, sample):
        self.seen, self.steps = [], 0
        self._routines = sample.routines
        self._queue = deque([_start(sample)])
        self._at_loops = {}

    @property
    def complete(self):
        return not self._queue

    def run(self, steps):
        """Makes that many more choices and calls, and returns what they saw."""
        before, end = len(self.seen), self.steps + steps
        while self._queue and self.steps < end:
            self.steps += 1
            fork, (todo, *memory) = _advance(self._queue.popleft(), self._routines, self.seen)
            match fork:
                case ("choice", then, otherwise):
                    self._queue.extend((_pushed(block, todo), *memory) for block in (then, otherwise))
                case ("loop", body) if self._is_new(fork, todo, *memory):
                    self._queue.extend((each, *memory) for each in (todo, _pushed(body, (fork, todo))))
                case ("call", *_):
                    self._queue.append((todo, *memory))
        return self.seen[before:]

    def _is_new(self, loop, todo, heap, current, formals, created):
        key = (id(loop), id(todo), frozenset(heap.items()), current, frozenset(formals.items()))
        is_new = key not in self._at_loops
        self._at_loops[key] = todo  # Kept alive, so that its id stays its own.
        return is_new


def follow(sample, decisions):
    """What one execution sees at the point. A decision is "then", "else", or a count of iterations."""
    seen, state, decisions = [], _start(sample), deque(decisions)
    for _ in range(1000):
        fork, (todo, *memory) = _advance(state, sample.routines, seen)
        if fork is None or (fork[0] != "call" and not decisions):
            break
        if fork[0] == "choice":
            todo = _pushed(fork[1 if decisions.popleft() == "then" else 2], todo)
        elif fork[0] == "loop":
            todo = _pushed(fork[1] * decisions.popleft(), todo)
        state = (todo, *memory)
    return seen


def wander(sample, rng):
    """What one random execution sees at the point. It goes deeper than a search by breadth can."""
    seen, state, goes_on = [], _start(sample), rng.choice([0.5, 0.7, 0.8])
    for _ in range(200):
        fork, (todo, *memory) = _advance(state, sample.routines, seen)
        if fork is None:
            break
        if fork[0] == "choice":
            todo = _pushed(rng.choice(fork[1:]), todo)
        elif fork[0] == "loop" and rng.random() < goes_on:
            todo = _pushed(fork[1], (fork, todo))
        state = (todo, *memory)
    return seen


def _start(sample):
    main = sample.main if sample.text()[1] else (*sample.main, ("point",))
    return _pushed(main, None), {}, ROOT, {}, 0


def _advance(state, routines, seen):
    """Runs to a choice or a loop, into a call, or to the end. Returns which, and the state after it."""
    todo, heap, current, formals, created = state
    while todo is not None:
        instruction, todo = todo
        match instruction:
            case ("point",):
                seen.append((heap, current, formals))
            case ("assign", target, source):
                heap, formals = _assigned(
                    target, denoted(source, heap, current, formals), heap, current, formals
                )
            case ("create", name):
                created += 1
                heap, formals = _assigned((name,), (created,), heap, current, formals)
            case ("return", current, formals):
                pass
            case ("call", target, name, args):
                names, body = routines[name]
                callee, *values = (denoted(path, heap, current, formals) for path in (target, *args))
                todo = _pushed(body, (("return", current, formals), todo))
                return instruction, (todo, heap, callee, dict(zip(names, values, strict=True)), created)
            case _:
                return instruction, (todo, heap, current, formals, created)
    return None, (todo, heap, current, formals, created)


def _pushed(block, todo):
    for instruction in reversed(block):
        todo = (instruction, todo)
    return todo


def _assigned(target, value, heap, current, formals):
    if len(target) == 1 and target[0] in formals:
        return heap, {**formals, target[0]: value}
    return {**heap, (denoted(target[:-1], heap, current, formals), target[-1]): value}, formals
