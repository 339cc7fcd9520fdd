"""Writes small projects to disk."""

import pytest

from scoopcheck.frontend.project import open_project
from scoopcheck.frontend.source import InputError


def write_files(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def opened(folder, files, **options):
    return open_project([write_files(folder, files)], **options)


def refusal(action, *arguments, **options):
    with pytest.raises(InputError) as raised:
        action(*arguments, **options)
    return raised.value


def file_of(project, name):
    found = project.find(name)
    return found and found.position.source.name
