"""Routines with no Eiffel body: those built in, the user's `external` ones, and those of absent classes."""
