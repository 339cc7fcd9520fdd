"""Prints syntax trees as Eiffel text: as much of the language as the programs to be rewritten use."""

from scoopcheck.frontend.syntax import tree
from support.generator.draft import indent

_ESCAPES = str.maketrans({"%": "%%", '"': '%"', "\n": "%N", "\t": "%T"})


def class_text(cls):
    lines = [f"{'deferred ' * cls.deferred}class {cls.name}"]
    lines += _section("inherit", [_parent(parent) for parent in cls.parents])
    if cls.creators is not None:
        lines.append(f"create {_names(cls.creators)}")
    lines += _section("feature", [line for each in cls.features.items() for line in _feature(*each)])
    lines += _section("invariant", _clauses(cls.invariant))
    return "\n".join([*lines, "end", ""])


def _section(keyword, lines):
    return [keyword, *indent(lines)] if lines else []


def _names(names):
    return ", ".join(each.name for each in names)


def _parent(parent):
    assert parent.conforming and not (parent.undefines or parent.selects)
    renames = ", ".join(f"{each.old} as {each.new.name}" for each in parent.renames)
    adaptation = f" rename {renames}" * bool(renames) + f" redefine {_names(parent.redefines)}" * bool(
        parent.redefines
    )
    return _type(parent.type) + adaptation + " end" * bool(adaptation)


def _type(type_):
    marks = f"{type_.attachment} " * bool(type_.attachment) + "separate " * type_.separate
    return marks + type_.name + f" [{', '.join(map(_type, type_.generics))}]" * bool(type_.generics)


def _entities(entities):
    return [f"{entity.name}: {_type(entity.type)}" for entity in entities]


def _feature(name, definition):
    heading = name + f" ({'; '.join(_entities(definition.arguments))})" * bool(definition.arguments)
    heading += f": {_type(definition.type)}" if definition.type else ""
    heading += f" = {_expression(definition.constant)}" if definition.constant else ""
    if not (routine := definition.routine):
        return [heading]
    assert routine.kind in ("do", "once", "deferred")
    lines = [
        *_section("require else" if routine.require_else else "require", _clauses(routine.precondition)),
        *_section("local", _entities(routine.locals)),
        routine.kind + "".join(f' ("{key}")' for key in routine.once_keys),
        *_compound(routine.body),
        *_section("ensure", _clauses(routine.postcondition)),
        *([] if routine.rescue is None else ["rescue", *_compound(routine.rescue)]),
    ]
    return [heading, *indent([*lines, "end"])]


def _clauses(clauses):
    return [f"{clause.tag}: " * bool(clause.tag) + f"{_expression(clause.condition)};" for clause in clauses]


def _compound(instructions):
    """A semicolon keeps a line from being read as the arguments of the one before."""
    blocks = [_instruction(instruction) for instruction in instructions]
    return indent(line for *lines, last in blocks for line in (*lines, f"{last};"))


def _instruction(node):
    match node:
        case tree.Assignment(attempt=False):
            return [f"{_expression(node.target)} := {_expression(node.source)}"]
        case tree.CallInstruction():
            return [_expression(node.call)]
        case tree.Creation():
            type_ = f"{{{_type(node.type)}}} " if node.type else ""
            return [f"create {'<NONE> ' * node.passive}{type_}{_expression(node.target)}{_creating(node)}"]
        case tree.Conditional():
            lines = []
            for test, compound in node.branches:
                lines += [f"{'elseif' if lines else 'if'} {_expression(test)} then", *_compound(compound)]
            return [*lines, *["else"] * bool(node.otherwise), *_compound(node.otherwise), "end"]
        case tree.Inspect():
            lines = [f"inspect {_expression(node.subject)}"]
            for choices, compound in node.branches:
                lines += [f"when {', '.join(map(_expression, choices))} then", *_compound(compound)]
            return [*lines, *["else"] * (node.otherwise is not None), *_compound(node.otherwise or ()), "end"]
        case tree.Loop(invariant=(), variant=None):
            lines = [_expression(node.iteration)] if node.iteration else []
            lines += ["from"] * bool(node.initialization or not node.iteration) + _compound(
                node.initialization
            )
            lines += [f"until {_expression(node.exit)}"] if node.exit else []
            return [*lines, "loop", *_compound(node.body), "end"]
        case tree.Check(body=None):
            return [f"check {' '.join(_clauses(node.clauses))} end"]
        case tree.Check():
            return [f"check {' '.join(_clauses(node.clauses))} then", *_compound(node.body), "end"]
        case tree.Retry():
            return ["retry"]
        case tree.Separate():
            taken = ", ".join(f"{_expression(actual)} as {name.name}" for actual, name in node.arguments)
            return [f"separate {taken} do", *_compound(node.body), "end"]
    raise NotImplementedError(node)


def _creating(node):
    return f".{node.procedure.name}{_arguments(node.arguments)}" if node.procedure else ""


def _arguments(arguments):
    return f" ({', '.join(map(_expression, arguments))})" if arguments else ""


def _operand(node):
    is_simple = isinstance(node, tree.Call | tree.BracketCall | tree.Current | tree.Result | tree.Void)
    return _expression(node) if is_simple else f"({_expression(node)})"


def _expression(node):
    match node:
        case tree.BooleanConstant() | tree.IntegerConstant(type=None):
            return str(node.value)
        case tree.RealConstant(type=None):
            return repr(float(node.value))
        case tree.StringConstant(type=None, once=False):
            return f'"{node.value.translate(_ESCAPES)}"'
        case tree.Void() | tree.Current() | tree.Result():
            return type(node).__name__
        case tree.Call():
            return (
                (f"{_operand(node.target)}." if node.target else "") + node.name + _arguments(node.arguments)
            )
        case tree.Precursor(parent=None):
            return f"Precursor{_arguments(node.arguments)}"
        case tree.BracketCall():
            return f"{_operand(node.target)} [{', '.join(map(_expression, node.arguments))}]"
        case tree.Unary():
            return f"{node.operator} {_operand(node.operand)}"
        case tree.Binary():
            left, right = (
                _expression(each) if isinstance(each, tree.Constant) else _operand(each)
                for each in (node.left, node.right)
            )
            return f"{left} {node.operator} {right}"
        case tree.Old():
            return f"old {_operand(node.operand)}"
        case tree.ObjectTest():
            type_ = f"{{{_type(node.type)}}} " if node.type else ""
            return f"attached {type_}{_operand(node.operand)}" + (
                f" as {node.name.name}" if node.name else ""
            )
        case tree.CreationExpression(passive=False):
            return f"create {{{_type(node.type)}}}{_creating(node)}"
        case tree.ConditionalExpression():
            arms = [f"{_expression(test)} then {_expression(value)}" for test, value in node.branches]
            return f"if {' elseif '.join(arms)} else {_expression(node.otherwise)} end"
        case tree.InspectChoice(high=None):
            return _expression(node.low)
        case tree.Iteration(form="as" | "is"):
            return f"across {_expression(node.subject)} {node.form} {node.name.name}"
        case tree.Quantifier(exit=None, invariant=(), variant=None):
            word = "all" if node.universal else "some"
            return f"{_expression(node.iteration)} {word} {_expression(node.condition)} end"
    raise NotImplementedError(node)
