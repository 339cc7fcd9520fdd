"""Eiffel text to syntax trees."""
