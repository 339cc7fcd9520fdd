deferred class READABLE_STRING_8

inherit
	READABLE_STRING_GENERAL rename item as character_32_item end
	READABLE_INDEXABLE [CHARACTER_8] rename upper as count undefine is_equal, out, is_deep_equal end

convert
	as_string_8: {STRING_8},
	as_string_32: {READABLE_STRING_32, STRING_32}

feature

	item alias "[]" (i: INTEGER_32): CHARACTER_8
		do Result := text_value.character_8 (i) end

	at alias "@" (i: INTEGER_32): CHARACTER_8
		do Result := item (i) end

	item_code (i: INTEGER_32): INTEGER_32
		do Result := item (i).code end

	string: STRING_8
		do create Result.make_from_text_value (text_value) end

	lower: INTEGER_32 = 1

	is_string_8: BOOLEAN = True

	is_valid_as_string_8: BOOLEAN = True

	area: SPECIAL [CHARACTER_8]
		do create {STRING_AREA} Result.make_of_string (Current) end

	area_lower: INTEGER_32 = 0

	area_upper: INTEGER_32
		do Result := count - 1 end

	to_c: ANY
		do Result := area end

end
