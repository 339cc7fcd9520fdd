"""The expressions and instructions of Eiffel, as they are written."""
