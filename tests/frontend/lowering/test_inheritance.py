"""Inheritance, generics, anchors, aliases and conversions, run by the interpreter."""

from support.programs import shown, unmodelled

SHAPES = """
    deferred class SHAPE feature
        name: STRING deferred end
        sides: INTEGER do end
        describe: STRING do Result := name + sides.out end
    end
    class SQUARE inherit SHAPE redefine sides end feature
        name: STRING = "square"
        sides: INTEGER do Result := Precursor + 4 end
    end
    class TRIANGLE inherit SHAPE rename sides as corners redefine corners end create make feature
        name: STRING do Result := "triangle" end
        corners: INTEGER
        make do corners := 3 end
        sides: STRING = "unrelated"
    end
"""


def test_dynamic_binding_follows_renaming():
    body = "create {SQUARE} s; show (s.describe); create {TRIANGLE} s.make; show (s.describe); show (s.sides)"
    assert shown(body, locals="s: SHAPE", classes=SHAPES) == "square4 triangle3 3"


def test_repeated_inheritance_shares_and_selects():
    classes = """
        class TOP feature count: INTEGER f: STRING do Result := "top" end bump do count := count + 1 end end
        class LEFT inherit TOP redefine f end feature f: STRING do Result := "left" end end
        class RIGHT inherit TOP redefine f end feature f: STRING do Result := "right" end end
        class BOTH inherit LEFT rename f as left_f end RIGHT select f end end
        class JOINED inherit LEFT undefine f end RIGHT end
        class MERGED inherit LEFT redefine f end RIGHT redefine f end feature
            f: STRING do Result := Precursor {LEFT} + Precursor {RIGHT} end
        end
        class BELOW inherit BOTH redefine left_f end feature left_f: STRING do Result := "below" end end
    """
    body = """
        create b; t := b; show (t.f); show (b.left_f); t.bump; b.bump; show (b.count)
        create {JOINED} t; show (t.f); create {MERGED} t; show (t.f)
        create {BELOW} b; show (b.left_f); t := b; show (t.f)
    """
    assert (
        shown(body, locals="t: TOP; b: BOTH", classes=classes) == "right left 2 right leftright below right"
    )


def test_the_old_idiom_for_precursor_and_non_conforming_parents():
    classes = """
        class BASE feature f: STRING do Result := "base" end g: STRING do Result := f end end
        class HEIR inherit BASE rename f as old_f end BASE redefine f select f end feature
            f: STRING do Result := old_f + "+" end
        end
        class PRIVATE inherit {NONE} BASE end
    """
    body = """
        show ((create {HEIR}).g); a := create {PRIVATE}; show (attached {BASE} a)
        show ((create {PRIVATE}).g)
    """
    assert shown(body, locals="a: ANY", classes=classes) == "base+ False base"


def test_inherited_text_uses_its_own_names_on_narrowed_types():
    classes = """
        class NODE feature
            next: detachable like Current
            value: INTEGER
            link (v: INTEGER) do create next; if attached next as n then n.set (v) end end
            set (v: INTEGER) do value := v end
            next_value: INTEGER do if attached next as n then Result := n.value end end
        end
        class RENAMED inherit NODE rename value as content, set as fill end feature
            value: INTEGER = 99
            set (v: INTEGER) do end
        end
    """
    body = "create r; r.link (5); show (r.next_value); show (r.next.generator)"
    assert shown(body, locals="r: RENAMED", classes=classes) == "5 RENAMED"


def test_a_constraint_gives_the_names():
    classes = (
        SHAPES
        + """
    class MEASURE [G -> SHAPE] feature of (g: G): INTEGER do Result := g.sides end end
    class BEST [G -> {COMPARABLE, HASHABLE rename hash_code as code end}] feature
        of (a, b: G): INTEGER do if a < b then Result := b.code else Result := a.code end end
    end
    class MAKER [G -> SHAPE create default_create end] feature made: G do create Result end end
    class HALVER [G -> NUMERIC] feature half (g: G): G do Result := g / (g.one + g.one) end end
    """
    )
    body = """
        show ((create {MEASURE [TRIANGLE]}).of (create {TRIANGLE}.make))
        show ((create {BEST [INTEGER]}).of (3, 8))
        show ((create {MAKER [SQUARE]}).made.name); show ((create {HALVER [INTEGER]}).half (7))
    """
    assert shown(body, classes=classes) == "3 8 square 3"


BOX = "class BOX [G] feature item: G put (v: like item) do item := v end end"


def test_generic_derivations_conform_across_representations():
    body = "create ints; ints.put (4); anys := ints; show (anys.item); anys.put (5); show (ints.item + 1)"
    assert shown(body, locals="ints: BOX [INTEGER]; anys: BOX [ANY]", classes=BOX) == "4 6"


def test_a_catcall_on_a_basic_value_is_not_modelled():
    body = 'create {BOX [INTEGER]} anys; anys.put ("s")'
    assert "catcall" in unmodelled(body, locals="anys: BOX [ANY]", classes=BOX)


def test_anchors():
    features = """
        box: BOX [NATURAL_8]
        same (a: ANY): like a do Result := a end
    """
    body = "show (a.generator); show (b.generator); show (c.generator); show (same (1))"
    locals_ = "a: like box.item; b: like {BOX [REAL]}.item; c: like a"
    assert shown(body, features, locals_, BOX) == "NATURAL_8 REAL_32 NATURAL_8 1"


def test_ever_larger_derivations_end():
    classes = """
        class NEST [G] feature
            depth (n: INTEGER): INTEGER do
                if n > 0 then Result := 1 + (create {NEST [NEST [G]]}).depth (n - 1) end
                if n < 0 then Result := (create {NEST [TUPLE [G, G]]}).depth (n) end
            end
        end
    """
    assert shown("show ((create {NEST [ANY]}).depth (3))", classes=classes) == "3"
    assert "derivations" in unmodelled("print ((create {NEST [ANY]}).depth (99))", classes=classes)


def test_aliases_brackets_and_assigners():
    classes = """
        class GRID feature
            total: INTEGER assign set_total
            set_total (v: INTEGER) do total := v end
            at alias "[]" (i, j: INTEGER): INTEGER assign put do Result := total + i * j end
            put (v, i, j: INTEGER) do total := v + i + j end
            plus alias "+" (n: INTEGER): INTEGER do Result := total + n end
            minus alias "-": INTEGER do Result := -total end
            between alias "#" (n: INTEGER): BOOLEAN do Result := n < total end
            apply alias "()" (n: INTEGER): INTEGER do Result := total * n end
        end
        class RENAMED inherit GRID rename set_total as change, plus as times alias "*" end end
    """
    body = """
        create g; g.total := 2; show (g [2, 3]); g [1, 1] := 8; show (g + 1); show (-g); show (g # 3)
        show (g (2))
        create r; r.total := 1; show (r * 1)
    """
    assert shown(body, locals="g: GRID; r: RENAMED", classes=classes) == "8 11 -10 True 20 2"


def test_conversions():
    classes = """
        class MONEY create from_cents convert from_cents ({INTEGER}), text: {STRING} feature
            cents: INTEGER
            from_cents (n: INTEGER) do cents := n end
            text: STRING do Result := cents.out + "c" end
            plus alias "+" convert (other: MONEY): MONEY do Result := cents + other.cents end
        end
    """
    body = "m := 5; s := m + 2; show (s); s := 1 + m; show (s)"
    assert shown(body, locals="m: MONEY; s: STRING", classes=classes) == "7c 6c"


def test_static_calls():
    classes = """
        class MATHS feature
            base: INTEGER = 10
            scaled (n: INTEGER): INTEGER do Result := twice (n) * base ensure class end
            twice (n: INTEGER): INTEGER do Result := 2 * n ensure class end
        end
    """
    assert shown("show ({MATHS}.scaled (2)); show ({MATHS}.base)", classes=classes) == "40 10"


def test_the_users_class_wins_only_in_the_users_code():
    classes = "class ARRAY feature size: INTEGER = 7 end\nclass QUEUE feature own: INTEGER = 1 end"
    body = """
        show ((create {ARRAY}).size); show ((create {QUEUE}).own); across <<4>> as x loop show (x) end
        create q.make; q.put (2); show (q.item)
    """
    assert shown(body, locals="q: LINKED_QUEUE [INTEGER]", classes=classes) == "7 1 4 2"


def test_a_feature_that_shares_a_name_with_a_built_in_helper_does_not_replace_it():
    classes = (
        "class NAME inherit STRING create make_from_string feature text_value: INTEGER do Result := 3 end end"
    )
    assert (
        shown('create n.make_from_string ("ab"); show (n); show (n.text_value)', "", "n: NAME", classes)
        == "ab 3"
    )


def test_twin_copy_and_equality():
    classes = """
        class POINT feature x: INTEGER tag: detachable STRING set (n: INTEGER) do x := n end end
        class LOOSE inherit POINT redefine is_equal end feature
            is_equal (other: like Current): BOOLEAN do Result := True end
        end
    """
    body = """
        create p; p.set (1); q := p.twin; show (p ~ q); show (p = q); q.set (2); show (p ~ q); p.copy (q)
        show (p.x)
        create {LOOSE} p; show (p ~ q); create {LOOSE} q; q.set (9); show (p ~ q); show (p ~ Void)
    """
    assert shown(body, locals="p, q: POINT", classes=classes) == "True False False 2 False True False"


def test_each_copy_of_a_repeated_routine_uses_the_features_of_its_own_parent():
    classes = """
        class COUNTER feature n: INTEGER up do n := n + 1 end twice do up; (agent up).apply end end
        class PAIR inherit
            COUNTER rename n as a, up as up_a, twice as twice_a select a, up_a, twice_a end
            COUNTER rename n as b, up as up_b, twice as twice_b redefine up_b end
        feature up_b do Precursor; b := b + 10 end end
        class HEIR inherit PAIR end
    """
    body = "create p; p.twice_b; p.up_a; c := p; c.twice; show (p.a); show (p.b)"
    assert shown(body, locals="p: HEIR; c: COUNTER", classes=classes) == "3 22"


def test_a_result_like_an_argument_has_the_type_of_the_actual_argument():
    feature = "same (x: ANY): like x do Result := x end"
    assert shown('s := clone ("ab"); show (s.count + same (1) + same (s).count)', feature, "s: STRING") == "5"
