"""Eiffel classes to the core language."""
