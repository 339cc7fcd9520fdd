expanded class BOOLEAN

inherit
	HASHABLE redefine is_equal, out end

feature

	conjuncted alias "and" (other: BOOLEAN): BOOLEAN
		external "operator" alias "and" end

	conjuncted_semistrict alias "and then" (other: BOOLEAN): BOOLEAN
		external "operator" alias "and" end

	disjuncted alias "or" (other: BOOLEAN): BOOLEAN
		external "operator" alias "or" end

	disjuncted_semistrict alias "or else" (other: BOOLEAN): BOOLEAN
		external "operator" alias "or" end

	disjuncted_exclusive alias "xor" (other: BOOLEAN): BOOLEAN
		do Result := Current /= other end

	implication alias "implies" (other: BOOLEAN): BOOLEAN
		do Result := not Current or other end

	negated alias "not": BOOLEAN
		external "operator" alias "not" end

	is_equal (other: BOOLEAN): BOOLEAN
		external "operator" alias "eq" end

	item, to_reference: BOOLEAN
		do Result := Current end

	to_integer, hash_code: INTEGER_32
		do Result := if Current then 1 else 0 end end

	out: STRING_8
		do create Result.make_from_text_value (text_value) end

	text_value: TEXT_VALUE
		do Result := chosen_text ("True", "False") end

feature {NONE}

	chosen_text (if_true, if_false: TEXT_VALUE): TEXT_VALUE
		external "operator" alias "choose" end

end
