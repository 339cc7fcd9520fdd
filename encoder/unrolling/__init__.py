"""Core program to guarded events, by symbolic execution."""
