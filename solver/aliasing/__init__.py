"""Alias analysis: a fixpoint for sequential code, and probes for the bounded engine."""
