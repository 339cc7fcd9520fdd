"""The pyparsing grammar of `.alias` programs and of queries.

    program     = { routine } block
    routine     = "routine" name [ "(" name { "," name } ")" ] "do" block "end"
    block       = { instruction [ ";" ] }
    instruction = path ":=" path | "create" name | "forget" name
                | "then" block "else" block "end" | "loop" block "end"
                | [ path "." ] "call" name [ "(" path { "," path } ")" ]
    path        = name { "." name }
    query       = [ "old" ] paths "~" [ "old" ] paths
    paths       = part { "." part }
    part        = "*" | ( name | "(" paths { "|" paths } ")" ) [ "*" | "?" ]

The first word of a construct decides what it is, so whatever is missing after that is an error at once.
"""

import re
from collections.abc import Callable, Iterable
from typing import Any, NoReturn

import pyparsing as pp

from scoopcheck.frontend.calculus import patterns, tree
from scoopcheck.frontend.deadline import Deadline
from scoopcheck.frontend.source import InputError, Position, Source
from scoopcheck.frontend.syntax.limits import MAX_NESTING, TOO_NESTED, room_to_nest
from scoopcheck.frontend.syntax.suggestions import nearest

_KEYWORDS = ("routine", "do", "end", "create", "forget", "then", "else", "loop", "call")
_WORD = r"[A-Za-z_][A-Za-z0-9_]*"
_COMMENT = re.compile(r"--.*")
_TOKEN = re.compile(rf"{_WORD}|:=|\S")


def parse_program(source: Source, deadline: Deadline | None = None) -> tree.Program:
    text = _COMMENT.sub(lambda comment: " " * len(comment.group()), source.text)
    _check_nesting(source, text, r"\b(?:do|then|loop|end)\b", "end")
    with room_to_nest():
        routines, main = (
            _Grammar(lambda _: source, "file", deadline or Deadline()).program().parse_string(text)
        )
    return tree.Program(Position(source, 0), routines, main)


def parse_queries(texts: Iterable[str]) -> list[tree.AliasQuery]:
    grammar = _Grammar(lambda text: Source("<query>", text), "query", Deadline()).query()
    queries = []
    for text in texts:
        source = Source("<query>", text)
        _check_nesting(source, text, r"[()]", ")")
        with room_to_nest():
            queries.append(patterns.query(text, Position(source, 0), *grammar.parse_string(text)))
    return queries


def _check_nesting(source: Source, text: str, brackets: str, closing: str) -> None:
    depth = 0
    for word in re.finditer(brackets, text):
        depth += -1 if word.group() == closing else 1
        if depth > MAX_NESTING:
            raise InputError.at(Position(source, word.start()), TOO_NESTED)


class _Grammar:
    """Builds the parsers. `source` gives the source of a text, and `whole` is its name in error messages."""

    def __init__(self, source: Callable[[str], Source], whole: str, deadline: Deadline) -> None:
        self._source, self._whole, self._deadline = source, whole, deadline

    def program(self) -> pp.ParserElement:
        need, node = self._need, self._node
        name = node(pp.Regex(rf"(?!(?:{'|'.join(_KEYWORDS)})\b){_WORD}"), tree.Name)
        step = pp.Suppress(".") + ~pp.Keyword("call") + need(name, "a name after the dot")
        path = self._sequence(name + pp.ZeroOrMore(step))
        block = pp.Forward()

        def listed(item: pp.ParserElement, what: str) -> pp.ParserElement:
            items = need(item, what) + pp.ZeroOrMore(pp.Suppress(",") + need(item, what))
            return self._sequence(pp.Opt(pp.Suppress("(") + items + need(pp.Suppress(")"), "`,` or `)`")))

        def closing(word: str, construct: str) -> pp.ParserElement:
            return need(_keyword(word), f"an instruction, or the `{word}` of the {construct}")

        call = _keyword("call") + need(name, "the name of a routine") + listed(path, "an argument")
        assigned = pp.Suppress(":=") + need(path, "a path after `:=`")
        after_path = assigned | pp.Suppress(".") + call | node(pp.Empty(), lambda at: None)
        instruction = (
            node(path + after_path, self._starting_with_path)
            | node((_keyword("create") | _keyword("forget")) + need(name, "a name"), tree.Creation)
            | node(
                _keyword("then") + block + closing("else", "branch") + block + closing("end", "branch"),
                tree.NondeterministicIf,
            )
            | node(_keyword("loop") + block + closing("end", "loop"), tree.Loop)
            | node(call, lambda at, routine, args: tree.Call(at, (), routine, args))
        )
        block <<= self._sequence(pp.ZeroOrMore(instruction + pp.Opt(pp.Suppress(";"))))
        heading = (
            _keyword("routine") + need(name, "the name of the routine") + listed(name, "a formal argument")
        )
        body = need(_keyword("do"), "`do`") + block + closing("end", "routine")
        routine = node(heading + body, lambda at, *parts: tree.Routine(*parts))
        late = node(_keyword("routine"), lambda at: _fail(at, "Routines must come before the main block."))
        end = need(pp.StringEnd() | late, "an instruction")
        return (self._sequence(pp.ZeroOrMore(routine)) + block + end).parse_with_tabs()

    def query(self) -> pp.ParserElement:
        need, node = self._need, self._node
        name = node(pp.Regex(_WORD), lambda at, text: patterns.single(tree.Name(at, text)))
        paths = pp.Forward()
        option = need(paths, "a path such as `x.next`")
        options = option + pp.ZeroOrMore(pp.Suppress("|") + option) + need(pp.Suppress(")"), "`|` or `)`")
        group = node(pp.Suppress("(") + options, lambda at, *parts: patterns.choice(*parts))
        part = node(pp.Suppress("*"), lambda at: patterns.ANY_PATH) | node(
            (name | group) + pp.Opt(pp.one_of("* ?")),
            lambda at, inner, mark="": patterns.repeated(inner, mark) if mark else inner,
        )
        steps = part + pp.ZeroOrMore(pp.Suppress(".") + need(part, "a name after the dot"))
        paths <<= node(steps, lambda at, *parts: patterns.sequence(*parts))
        old = node(_keyword("old") + paths, lambda at, pattern: (True, pattern))
        operand = need(old | node(paths, lambda at, pattern: (False, pattern)), "a path such as `x.next`")
        tilde = need(pp.Suppress("~"), "`~`, as in `x ~ y.next`")
        return (operand + tilde + operand + need(pp.StringEnd(), "the end of the query")).parse_with_tabs()

    def _starting_with_path(self, at: Position, path: tree.DottedName, *rest: Any) -> tree.Instruction:
        self._deadline.check()
        if len(rest) == 2:
            return tree.Call(at, path, *rest)
        if rest:
            return tree.Assignment(at, path, *rest)
        text = ".".join(name.text for name in path)
        meant = nearest(text, _KEYWORDS, similarity=0.75)
        hint = (
            f"Did you mean `{meant[0]}`?" if meant else f"Write `{text} := ...`, or `call` before a routine."
        )
        raise InputError.at(at, f"`{text}` is not an instruction. {hint}")

    def _node(self, rule: pp.ParserElement, build: Callable[..., object]) -> pp.ParserElement:
        def action(text: str, offset: int, tokens: pp.ParseResults) -> list[object]:
            while text[offset : offset + 1].isspace():
                offset += 1
            built = build(Position(self._source(text), offset), *tokens)
            return [] if built is None else [built]

        return pp.And([rule]).add_parse_action(action)

    def _sequence(self, rule: pp.ParserElement) -> pp.ParserElement:
        return pp.And([rule]).add_parse_action(lambda text, offset, tokens: [tuple(tokens)])

    def _need(self, rule: pp.ParserElement, what: str) -> pp.ParserElement:
        def complain(text: str, offset: int, tokens: pp.ParseResults) -> None:
            token = _TOKEN.search(text, offset)
            if token is None:
                _fail(
                    Position(self._source(text), len(text.rstrip())),
                    f"Expected {what}, but the {self._whole} ends here.",
                )
            _fail(
                Position(self._source(text), token.start()),
                f"Expected {what}, but found `{token.group()[:40]}`.",
            )

        return rule | pp.Empty().add_parse_action(complain)


def _keyword(word: str) -> pp.ParserElement:
    return pp.Suppress(pp.Keyword(word))


def _fail(at: Position, message: str) -> NoReturn:
    raise InputError.at(at, message)
