class IMMUTABLE_STRING_32

inherit
	READABLE_STRING_32
	IMMUTABLE_STRING_GENERAL rename item as character_32_item end

create
	make, make_empty, make_filled, make_from_string, make_from_string_general, make_from_separate,
	make_from_string_8, make_from_string_32, make_from_c, make_from_c_pointer, make_from_c_substring, make_from_text_value

convert
	make_from_string ({READABLE_STRING_8, IMMUTABLE_STRING_8, STRING_8, READABLE_STRING_32, STRING_32}),
	as_string_8: {READABLE_STRING_8, STRING_8},
	as_string_32: {STRING_32}

end
