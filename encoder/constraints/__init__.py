"""Events to constraints, one family a file."""
