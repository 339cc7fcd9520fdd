deferred class READABLE_STRING_32

inherit
	READABLE_STRING_GENERAL rename item as character_32_item end
	READABLE_INDEXABLE [CHARACTER_32] rename upper as count undefine is_equal, out, is_deep_equal end

convert
	as_string_8: {READABLE_STRING_8, STRING_8},
	as_string_32: {STRING_32}

feature

	item alias "[]" (i: INTEGER_32): CHARACTER_32
		do Result := text_value.character_32 (i) end

	at alias "@" (i: INTEGER_32): CHARACTER_32
		do Result := item (i) end

	item_code (i: INTEGER_32): INTEGER_32
		do Result := item (i).code end

	string: STRING_32
		do create Result.make_from_text_value (text_value) end

	lower: INTEGER_32 = 1

	is_string_8: BOOLEAN = False

	is_valid_as_string_8: BOOLEAN
		do Result := text_value.is_latin_1 end

end
