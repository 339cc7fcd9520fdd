from fractions import Fraction

import pytest

from scoopcheck.frontend.syntax import tree
from support.syntax import bracketed, parsed_definition, parsed_expression


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a + b * c - d", "((a + (b * c)) - d)"),
        ("a - b - c", "((a - b) - c)"),
        ("a ^ b ^ c", "(a ^ (b ^ c))"),
        ("a // b \\\\ c / d", "(((a // b) \\\\ c) / d)"),
        ("a or b and c implies d xor e", "((a or (b and c)) implies (d xor e))"),
        ("a AND  THEN b or -- why\n else c", "((a and then b) or else c)"),
        ("not a = b", "((not a) = b)"),
        ("a < b = c /~ d", "(((a < b) = c) /~ d)"),
        ("old a.b + 1", "((old a.b) + 1)"),
        ("-a ^ 2", "((- a) ^ 2)"),
        ("a-1", "(a - 1)"),
        ("a*-1", "(a * -1)"),
        ("a<-b", "(a < (- b))"),
        ("a |..| b + 1", "((a |..| b) + 1)"),
        ("1|..|5", "(1 |..| 5)"),
        ("1..5 + 1", "(1 .. (5 + 1))"),
        ("a |<< 2 & b * c", "(((a |<< 2) & b) * c)"),
        ("a @ 1 + b <=> c", "((a @ 1) + (b <=> c))"),
        ("a ∀∀ b", "(a ∀∀ b)"),
        ("¬ a ∧ b ∧… c ⇒ d ⊻ e", "((((not a) and b) and then c) implies (d xor e))"),
        ("a + 1 ≤ b ∧ c = d ≥ e", "(((a + 1) <= b) and (c = (d >= e)))"),
        ("a ⊗ b + c", "((a ⊗ b) + c)"),
        ("attached a.b as c and then c.d", "((attached a.b) and then c.d)"),
        ("{c: T} a.b and then c.d", "((attached a.b) and then c.d)"),
        ("A.B (1, C).d [2, 3].e", "a.b(1, c).d[2, 3].e"),
        ("f (1) (2)", "f(1)<2>"),
        ("f ()", "f"),
        ("(a + b).c", "(a + b).c"),
        ("<<<<1>>, <<>>, <<-1>>>>", "<<<<1>>, <<>>, <<-1>>>>"),
        ("a ~<<1>>", "(a ~ <<1>>)"),
        ('"text".count', "StringConstant.count"),
        ("@ c.index + @c.key", "(Cursor.index + Cursor.key)"),
        ("{T}.f (1).g", "StaticCall.g"),
        ("feature {T}.f", "StaticCall"),
        ("{T} = {detachable U [V]}", "(TypeConstant = TypeConstant)"),
        ("attached {T}.f as x", "(attached StaticCall)"),
        ("Precursor {P} (1) + {P} Precursor", "(Precursor + Precursor)"),
        ("$a + $Current", "(AddressOf + AddressOf)"),
        ("[] /= [1, Void]", "(ManifestTuple /= ManifestTuple)"),
    ],
)
def test_structure(text, expected):
    assert bracketed(parsed_expression(text)) == expected


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1_000", 1000),
        ("0xFF", 255),
        ("0C17", 15),
        ("0b1_01", 5),
        ("-9223372036854775808", -(2**63)),
        ("{INTEGER_8} -5", -5),
        ("1.", Fraction(1)),
        (".5", Fraction(1, 2)),
        ("1_0.2_5e-2", Fraction(41, 400)),
        ("2.e3", Fraction(2000)),
        ("tRuE", True),
        ("'a'", 97),
        ("'''", 39),
        ("'%N'", 10),
        ("'%/0x263A/'", 0x263A),
        ("'é'", 0xE9),
        ('"a%T%"%%%/65/ -- no comment"', 'a\t"%A -- no comment'),
        ('"one %\n\t  %two"', "one two"),
        ('"["', "["),
        ('"[\n\t\ta "quoted" %N\n\n\t\t\tb\n\t]"', 'a "quoted" %N\n\n\tb'),
        ('"{\n\t a\n}"', "\t a"),
        ('"x[\n]"\n]x"', ']"'),
        ('"[\n]"', ""),
    ],
)
def test_constants(text, value):
    found = parsed_expression(text).value
    assert (found, type(found)) == (value, type(value))


def test_typed_and_once_constants():
    string = parsed_expression('once {STRING_32} "a"')
    assert (string.once, string.type.name) == (True, "STRING_32")
    assert parsed_expression("{ARRAY [ANY]} <<1>>").type.generics[0].name == "ANY"


def test_conditional_and_inspect_expressions():
    conditional = parsed_expression("if a then 1 elseif b then 2 else 3 end")
    assert [(test.name, value.value) for test, value in conditional.branches] == [("a", 1), ("b", 2)]
    ((choices, value),) = parsed_expression("inspect a when 1..3, {C}.k then b end").branches
    assert (choices[0].low.value, choices[0].high.value, choices[1].high, value.name) == (1, 3, None, "b")


@pytest.mark.parametrize(
    ("text", "form", "universal"),
    [
        ("across s as x all p (x) and q end", "as", True),
        ("across s is x invariant True until False some p (x) and q variant 1 end", "is", False),
        ("∀ x: s ¦ p (x) and q", "symbolic", True),
        ("∃x:s¦p (x) and q", "symbolic", False),
    ],
)
def test_quantifiers(text, form, universal):
    found = parsed_expression(text)
    assert (found.iteration.form, found.iteration.name.name, found.universal) == (form, "x", universal)
    assert bracketed(found.condition) == "(p(x) and q)"


@pytest.mark.parametrize(
    ("text", "target", "arguments"),
    [
        ("agent f", None, None),
        ("agent f ()", None, []),
        ("agent a.b (1).f (?, {T} ?, 2)", "a.b(1)", ["OpenOperand", "OpenOperand", "2"]),
        ("agent {T}.f", "OpenOperand", None),
        ("agent (a + b).f", "(a + b)", None),
        ("agent Current.f", "Current", None),
    ],
)
def test_call_agents(text, target, arguments):
    found = parsed_expression(text)
    assert (found.name.name, found.position.offset) == ("f", 0)
    assert (found.target and bracketed(found.target)) == target
    assert (None if found.arguments is None else list(map(bracketed, found.arguments))) == arguments


def test_inline_agents():
    found = parsed_expression("agent (a, b: T): U require a local c: T do Result := c end (?, 1)")
    assert ([each.name for each in found.formals], found.type.name, len(found.arguments)) == (
        ["a", "b"],
        "U",
        2,
    )
    assert isinstance(parsed_expression("agent do end"), tree.InlineAgent)
    assert parsed_expression("agent: T do end").type.name == "T"


def test_creation_expressions():
    found = parsed_expression("create <NONE> {separate T}.make (1)")
    assert (found.passive, found.type.separate, found.procedure.name) == (True, True, "make")
    assert parsed_expression("create {T}").procedure is None


def test_calls_and_operators_are_at_their_own_token():
    found = parsed_expression("first.second +\n  third")
    assert (found.left.position.column, found.position.column, found.right.position.line) == (7, 14, 2)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("detachable separate g", "ClassType('G', (), (), True, 'detachable', False)"),
        ("!T", "ClassType('T', (), (), False, 'attached', False)"),
        ("expanded T", "ClassType('T', (), (), False, None, True)"),
        ("separate like Current", "AnchoredType(None, (), True, None)"),
        ("?like a.b", "AnchoredType(None, (Name('a'), Name('b')), False, 'detachable')"),
        ("TUPLE [;]", "ClassType('TUPLE', (), (), False, None, False)"),
    ],
)
def test_types(text, expected):
    assert repr(parsed_definition(f"a: {text}").type) == expected


def test_labelled_tuples_and_qualified_anchors():
    found = parsed_definition("a: TUPLE [x, y: T; z: like {U}.f]").type
    assert [label.name for label in found.labels] == ["x", "y", "z"]
    assert (found.generics[1].name, found.generics[2].base.name) == ("T", "U")
