"""Reads an XML file into elements that know their positions. Entities are refused, never expanded."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.syntax.limits import MAX_NESTING

_DECLARATION = re.compile(r"\s*<\?xml\b[^>]*>")


@dataclass(eq=False)
class Element:
    """An XML element, with its position."""

    tag: str
    attributes: dict[str, str]
    position: Position
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def all(self, *tags: str) -> list["Element"]:
        return [child for child in self.children if child.tag in tags]

    def get(self, attribute: str) -> str:
        return self.attributes.get(attribute, "").strip()

    def is_true(self, attribute: str) -> bool:
        return self.get(attribute).lower() in ("true", "1")

    def required(self, attribute: str) -> str:
        if not self.get(attribute):
            raise self.error(f"This `{self.tag}` needs a `{attribute}`.")
        return self.get(attribute)

    def error(self, message: str) -> InputError:
        return InputError.at(self.position, message)


def read_xml(source: Source) -> Element:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    stack = [Element("", {}, Position(source, 0))]

    def here() -> Position:
        line = min(parser.CurrentLineNumber, len(source.line_starts))
        return Position(
            source, min(source.line_starts[line - 1] + parser.CurrentColumnNumber, len(source.text))
        )

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(stack) > MAX_NESTING:
            raise InputError.at(
                here(), f"This is nested more than {MAX_NESTING} levels deep, which is the limit."
            )
        element = Element(tag.rpartition(":")[2], attributes, here())
        stack[-1].children.append(element)
        stack.append(element)

    def characters(data: str) -> None:
        if not data.isspace():
            stack[-1].text += data

    def refuse(*_: object) -> None:
        raise InputError.at(here(), "An ECF file cannot declare XML entities. Use a `variable` instead.")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: stack.pop()
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = refuse
    # The text is decoded already, so the encoding that it declares no longer applies.
    declaration = _DECLARATION.match(source.text)
    blank = re.sub(r".", " ", declaration[0]) if declaration else ""
    try:
        parser.Parse(blank + source.text[len(blank) :], True)
    except expat.ExpatError as error:
        reason = expat.errors.messages[error.code]
        if len(stack) > 1 and reason in (
            expat.errors.XML_ERROR_TAG_MISMATCH,
            expat.errors.XML_ERROR_NO_ELEMENTS,
        ):
            reason = f"the `{stack[-1].tag}` at line {stack[-1].position.line} is not closed"
        raise InputError.at(here(), f"This ECF file is not well-formed XML: {reason}.") from None
    return stack[0].children[0]
