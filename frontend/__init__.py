"""Text to core program. Private to scoopcheck."""
