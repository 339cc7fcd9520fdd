class TYPE [G]

inherit
	HASHABLE rename default as any_default redefine is_equal, out end

convert
	to_string_8: {STRING_8, READABLE_STRING_8},
	to_string_32: {STRING_32, READABLE_STRING_32, STRING_GENERAL, READABLE_STRING_GENERAL}

feature

	type_id: INTEGER_32
		do
			assume_any_type_id
			Result := type_number
		end

	has_default: BOOLEAN
		external "intrinsic" end

	is_attached: BOOLEAN
		external "intrinsic" end

	is_expanded: BOOLEAN
		external "intrinsic" end

	default: G
		require has_default: has_default
		external "intrinsic" end

	hash_code: INTEGER_32
		do Result := type_id end

	is_equal (other: like Current): BOOLEAN
		do Result := type_number = other.type_number end

	attempted alias "/", attempt alias "#?" (obj: detachable separate ANY): detachable G
		do if attached {G} obj as found then Result := found end end

	default_detachable_value: detachable G
		do end

	adapt alias "[]" (g: detachable G): detachable G
		do Result := g end

	name: IMMUTABLE_STRING_8 do create Result.make_from_text_value (name_text) end
	name_32: IMMUTABLE_STRING_32 do create Result.make_from_text_value (name_text) end
	out, to_string_8: STRING_8 do create Result.make_from_text_value (name_text) end
	to_string_32: STRING_32 do create Result.make_from_text_value (name_text) end

	same_string (other: STRING_8): BOOLEAN
		do Result := name_text = other.text_value end

	plus alias "+" (other: STRING_8): STRING_8
		do Result := out + other end

	debug_output: STRING_32 do Result := to_string_32 end
	as_lower: STRING_8 do Result := out.as_lower end
	as_upper: STRING_8 do Result := out.as_upper end
	is_case_insensitive_equal (other: STRING_8): BOOLEAN do Result := out.is_case_insensitive_equal (other) end

feature {TYPE}

	type_number: INTEGER_32
		external "intrinsic" end

feature {NONE}

	assume_any_type_id
		external "assume" alias "the `type_id` of a type, and the `hash_code` of a type or an agent, are made up" end

	name_text: TEXT_VALUE
		external "intrinsic" end

end
