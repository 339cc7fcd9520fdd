"""Preconditions, wait conditions and the other contracts."""
