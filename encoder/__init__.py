"""Core program to formula. Private to scoopcheck."""
