"""Runs the core language. Shares no scheduling code with the encoder: it is the check on it."""
