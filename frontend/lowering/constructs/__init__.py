"""The expressions and instructions of Eiffel, other than calls."""
