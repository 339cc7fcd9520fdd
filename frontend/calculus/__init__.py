"""Alias-calculus files and queries."""
