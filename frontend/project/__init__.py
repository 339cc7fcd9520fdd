"""Finds a project's classes and its root."""

from scoopcheck.frontend.project.opening import open_project
from scoopcheck.frontend.project.parsing import ParseReport, parse_all
from scoopcheck.frontend.project.project import Project, Root

__all__ = ["ParseReport", "Project", "Root", "open_project", "parse_all"]
