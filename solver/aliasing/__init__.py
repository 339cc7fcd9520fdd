"""Alias queries: the regular fixpoint, and probes for the solver."""
