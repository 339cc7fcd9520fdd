"""Inductive invariants over counted tasks, by Z3. docs/invariants.md has the method and why it is sound."""
