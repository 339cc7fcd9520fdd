expanded class CHARACTER_32

inherit
	CHARACTER_VALUE redefine is_between end

feature

	min_value: NATURAL_32 = 0
	max_value: NATURAL_32 = 4294967295
	max_unicode_value: NATURAL_32 = 0x10FFFF

	text_value: TEXT_VALUE
		do Result := natural_32_code.to_hex_string.text_value.prefixed ("U+") end

feature {NONE}

	is_between (low, high: CHARACTER_8): BOOLEAN
		do
			if natural_32_code > 127 then assume_no_kind end
			Result := Precursor (low, high)
		end

	assume_no_kind
		external "assume" alias "a CHARACTER_32 beyond ASCII is taken to be no letter, digit or space" end

	is_valid_code (n: INTEGER_64): BOOLEAN
		do Result := n.is_valid_character_32_code end

end
