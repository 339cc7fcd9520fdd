"""Proof at every bound, from a summary of loops and recursion."""
