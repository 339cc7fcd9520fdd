"""Compares the alias analysis of generated Eiffel routines with running them. `__main__.py` says how."""
