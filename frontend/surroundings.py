"""What the user says about a program that its text does not."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Surroundings:
    """The surroundings of a program. Its paths open from the working directory.

    Without `arguments` or `stdin`, those may be anything. `files` maps the name by which the program opens a
    file to the path of its contents. `idle` has routines as `CLASS.name`, `harmless` patterns for code with
    no source, and `stubs` folders. `variables` override those of the ECF, and `folder_variables`
    names those whose value is the path of a folder.
    """

    arguments: tuple[str, ...] | None = None
    stdin: str | None = None
    files: Mapping[str, str] = field(default_factory=dict)
    idle: tuple[str, ...] = ()
    harmless: tuple[str, ...] = ()
    stubs: tuple[str, ...] = ()
    variables: Mapping[str, str] = field(default_factory=dict)
    folder_variables: tuple[str, ...] = ()


UNDESCRIBED = Surroundings()
