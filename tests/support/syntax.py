"""Parses fragments of Eiffel, and writes trees back in a form that shows their structure."""

import pytest

from scoopcheck.frontend.source import InputError, Source
from scoopcheck.frontend.syntax import tree
from scoopcheck.frontend.syntax.parser import parse_class, parse_expression


def parsed_class(text):
    return parse_class(Source("a.e", text))


def parsed_expression(text):
    return parse_expression(Source("a.e", text))


def parsed_definition(text):
    (feature,) = parsed_class(f"class A feature {text} end").features
    return feature.definition


def parsed_body(text):
    return parsed_definition(f"f do {text} end").routine.body


def syntax_error(text):
    with pytest.raises(InputError) as raised:
        parsed_class(text)
    return raised.value


def bracketed(node):
    """Operators in parentheses, calls as written, and anything else by the name of its class."""
    match node:
        case tree.Binary():
            return f"({bracketed(node.left)} {node.operator} {bracketed(node.right)})"
        case tree.Unary():
            return f"({node.operator} {bracketed(node.operand)})"
        case tree.Old():
            return f"(old {bracketed(node.operand)})"
        case tree.ObjectTest():
            return f"(attached {bracketed(node.operand)})"
        case tree.Call():
            target = f"{bracketed(node.target)}." if node.target else ""
            return target + node.name + (f"({_listed(node.arguments)})" if node.arguments else "")
        case tree.BracketCall():
            return f"{bracketed(node.target)}[{_listed(node.arguments)}]"
        case tree.ParenthesisCall():
            return f"{bracketed(node.target)}<{_listed(node.arguments)}>"
        case tree.ManifestArray():
            return f"<<{_listed(node.items)}>>"
        case tree.IntegerConstant():
            return str(node.value)
    return type(node).__name__


def _listed(nodes):
    return ", ".join(map(bracketed, nodes))
