"""Classes, inheritance and types."""
