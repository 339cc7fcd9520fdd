"""Finds a project's classes and its root."""
