expanded class CHARACTER_32

inherit
	CHARACTER_VALUE

feature

	min_value: NATURAL_32 = 0
	max_value: NATURAL_32 = 4294967295
	max_unicode_value: NATURAL_32 = 0x10FFFF

	text_value: TEXT_VALUE
		do Result := natural_32_code.to_hex_string.text_value.prefixed ("U+") end

feature {NONE}

	is_valid_code (n: INTEGER_64): BOOLEAN
		do Result := n.is_valid_character_32_code end

end
