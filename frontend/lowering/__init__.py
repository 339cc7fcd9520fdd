"""Lowers Eiffel classes to the core language.

`entry.py` asks for the root's routine, and the worklist then lowers whatever that reaches:

- `emission/` has the worklist, and the `Scope` into which code is emitted;
- `features/bodies.py` lowers one routine, with its contracts from `assertions/`;
- `constructs/` lowers the instructions and expressions in it;
- the rest of `features/` makes calls, `values/` converts and copies what they pass;
- `external/` stands in for the routines that have no Eiffel body.

No modules import each other. Where constructs nest, the call back goes through `recursion.py`.
"""
