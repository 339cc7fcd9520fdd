class STRING_8

inherit
	READABLE_STRING_8 redefine item end
	STRING_GENERAL rename item as character_32_item end

create
	make, make_empty, make_filled, make_from_string, make_from_string_general, make_from_separate,
	make_from_c, make_from_c_pointer, make_from_c_substring, make_from_text_value

convert
	as_string_32: {READABLE_STRING_32, STRING_32}

feature

	item alias "[]" (i: INTEGER_32): CHARACTER_8 assign put
		do Result := text_value.character_8 (i) end

end
