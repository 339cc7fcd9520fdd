class STRING_32

inherit
	READABLE_STRING_32 redefine item end
	STRING_GENERAL rename item as character_32_item end

create
	make, make_empty, make_filled, make_from_string, make_from_string_general, make_from_separate,
	make_from_c, make_from_c_pointer, make_from_c_substring, make_from_text_value

convert
	as_string_8: {READABLE_STRING_8, STRING_8}

feature

	item alias "[]" (i: INTEGER_32): CHARACTER_32 assign put
		do Result := text_value.character_32 (i) end

end
