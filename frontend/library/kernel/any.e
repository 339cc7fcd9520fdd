-- The ancestor of every class. A name added here is taken from every user class, so helpers live elsewhere.
class ANY

feature -- Type

	generator: STRING_8
		do create Result.make_from_text_value (generator_text) end

	generating_type: TYPE [detachable like Current]
		external "intrinsic" end

	conforms_to (other: ANY): BOOLEAN
		external "intrinsic" end

	same_type (other: ANY): BOOLEAN
		external "intrinsic" end

feature -- Comparison

	is_equal (other: like Current): BOOLEAN
		do Result := standard_is_equal (other) end

	frozen standard_is_equal (other: like Current): BOOLEAN
		external "intrinsic" end

	frozen equal (a, b: detachable ANY): BOOLEAN
		do Result := if a = Void then b = Void else b /= Void and then a ~ b end end

	frozen standard_equal (a, b: detachable ANY): BOOLEAN
		do
			Result := a = b or else (a /= Void and b /= Void) and then a.same_type (b) and then a.standard_is_equal (b)
		end

	is_deep_equal (other: like Current): BOOLEAN
		external "unsupported" alias "deep comparison" end

	frozen deep_equal (a, b: detachable ANY): BOOLEAN
		do Result := a = b or else (a /= Void and b /= Void) and then a.same_type (b) and then a.is_deep_equal (b) end

feature -- Duplication

	frozen twin: like Current
		external "intrinsic" end

	copy (other: like Current)
		require type_identity: same_type (other)
		do standard_copy (other) end

	frozen standard_twin: like Current
		external "intrinsic" end

	frozen standard_copy (other: like Current)
		external "intrinsic" end

	frozen clone (other: detachable ANY): like other
		do if other /= Void then Result := other.twin end end

	frozen standard_clone (other: detachable ANY): like other
		do if other /= Void then Result := other.standard_twin end end

	deep_twin: like Current
		external "intrinsic" end

	frozen deep_clone (other: detachable ANY): like other
		do if other /= Void then Result := other.deep_twin end end

	deep_copy (other: like Current)
		do copy (other.deep_twin) end

feature -- Output

	io: STD_FILES
			-- A new object each time: a `once` would be state that all clients of a region share.
		do create Result end

	out: STRING_8
		do Result := {OBJECT_TEXT}.of_class (generator_text) end

	frozen tagged_out: STRING_8
		do Result := {OBJECT_TEXT}.of_class (generator_text) end

	print (o: detachable ANY)
		do if o /= Void then {STD_FILES}.print_text_value (o.out.text_value) end end

feature -- Defaults

	operating_environment: OPERATING_ENVIRONMENT
		do create Result end

	default_create
		do end

	default_rescue
		do end

	frozen do_nothing
		do end

	frozen default: detachable like Current
		do end

	frozen default_pointer: POINTER
		do end

	frozen as_attached: attached like Current
		do Result := Current end

feature {NONE}

	frozen generator_text: TEXT_VALUE
		external "intrinsic" end

end
