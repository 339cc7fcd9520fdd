-- What the two sizes of character share. Only ASCII characters are letters, digits or spaces.
deferred class CHARACTER_VALUE

inherit
	ORDERED_VALUE

feature -- Codes

	code, hash_code: INTEGER_32
		external "operator" alias "convert" end

	natural_32_code: NATURAL_32
		external "operator" alias "convert" end

	to_character_32: CHARACTER_32
		external "operator" alias "convert" end

	to_character_8: CHARACTER_8
		require is_character_8_compatible: is_character_8
		external "operator" alias "convert" end

	is_character_8: BOOLEAN
		do Result := natural_32_code <= 255 end

	as_text_value: TEXT_VALUE
			-- The text of this one character.
		external "operator" alias "code_text" end

feature -- Arithmetic

	plus alias "+" (incr: INTEGER_64): like Current
		require valid_increment: is_valid_code (natural_32_code.as_integer_64 + incr)
		external "operator" alias "add" end

	minus alias "-" alias "−" (decr: INTEGER_64): like Current
		require valid_decrement: is_valid_code (natural_32_code.as_integer_64 - decr)
		external "operator" alias "sub" end

	difference alias "|-|" (other: like Current): INTEGER_32
		external "operator" alias "sub" end

	next: like Current
		do Result := Current + 1 end

	previous: like Current
		do Result := Current - 1 end

	as_upper, upper: like Current
		do Result := if is_lower then Current - 32 else Current end end

	as_lower, lower: like Current
		do Result := if is_upper then Current + 32 else Current end end

feature -- Kinds

	is_upper: BOOLEAN do Result := is_between ('A', 'Z') end
	is_lower: BOOLEAN do Result := is_between ('a', 'z') end
	is_digit: BOOLEAN do Result := is_between ('0', '9') end
	is_alpha: BOOLEAN do Result := is_upper or is_lower end
	is_alpha_numeric: BOOLEAN do Result := is_alpha or is_digit end
	is_hexa_digit: BOOLEAN do Result := is_digit or is_between ('a', 'f') or is_between ('A', 'F') end
	is_space: BOOLEAN do Result := code = 32 or is_between ('%T', '%R') end
	is_printable: BOOLEAN do Result := is_between (' ', '~') end
	is_graph: BOOLEAN do Result := is_between ('!', '~') end
	is_punctuation: BOOLEAN do Result := is_graph and not is_alpha_numeric end
	is_control: BOOLEAN do Result := natural_32_code < 32 or code = 127 end

feature {NONE}

	is_between (low, high: CHARACTER_8): BOOLEAN
		do Result := low.code <= code and code <= high.code end

	is_valid_code (n: INTEGER_64): BOOLEAN
		deferred end

end
