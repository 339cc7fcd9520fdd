"""Bounded model checking: Z3 decides each finding on the program unrolled to a bound."""
