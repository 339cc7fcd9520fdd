"""A verifier for concurrent Eiffel (SCOOP) programs."""
