expanded class CHARACTER_8

inherit
	CHARACTER_VALUE

convert
	to_character_32: {CHARACTER_32}

feature

	min_value: INTEGER_32 = 0
	max_value: INTEGER_32 = 255
	max_ascii_value: INTEGER_32 = 127

	text_value: TEXT_VALUE
		external "operator" alias "code_text" end

feature {NONE}

	is_valid_code (n: INTEGER_64): BOOLEAN
		do Result := n.is_valid_character_8_code end

end
