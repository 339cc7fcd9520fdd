-- What the sized integers and naturals share.
deferred class INTEGRAL_VALUE

inherit
	NUMERIC_VALUE rename quotient as integer_quotient alias "//" end

feature -- Arithmetic

	integer_quotient alias "//" (other: like Current): like Current
		external "operator" alias "div" end

	integer_remainder alias "\\" (other: like Current): like Current
		require good_divisor: divisible (other)
		external "operator" alias "mod" end

	quotient alias "/" alias "÷" (other: like Current): REAL_64
		do Result := to_double / other.to_double end

	power alias "^" (other: REAL_64): REAL_64
		do Result := to_double ^ other end

	interval alias "|..|" (other: INTEGER_32): INTEGER_INTERVAL
		do create Result.make (as_integer_32, other) end

	hash_code: INTEGER_32
		do Result := as_integer_32 & 0x7FFFFFFF end

feature -- Conversion that wraps

	as_integer_8: INTEGER_8 external "operator" alias "convert" end
	as_integer_16: INTEGER_16 external "operator" alias "convert" end
	as_integer_32: INTEGER_32 external "operator" alias "convert" end
	as_integer_64: INTEGER_64 external "operator" alias "convert" end
	as_natural_8: NATURAL_8 external "operator" alias "convert" end
	as_natural_16: NATURAL_16 external "operator" alias "convert" end
	as_natural_32: NATURAL_32 external "operator" alias "convert" end
	as_natural_64: NATURAL_64 external "operator" alias "convert" end

feature -- Conversion

	to_integer_8: INTEGER_8
		require not_too_small: not is_below (-128); not_too_big: is_below (128)
		external "operator" alias "convert" end

	to_integer_16: INTEGER_16
		require not_too_small: not is_below (-32768); not_too_big: is_below (32768)
		external "operator" alias "convert" end

	to_natural_8: NATURAL_8
		require item_non_negative: not is_below (0); not_too_big: is_below (256)
		external "operator" alias "convert" end

	to_natural_16: NATURAL_16
		require item_non_negative: not is_below (0); not_too_big: is_below (65536)
		external "operator" alias "convert" end

	to_natural_32: NATURAL_32
		require item_non_negative: not is_below (0); not_too_big: bit_count <= 32 or is_below (4294967296)
		external "operator" alias "convert" end

	to_natural_64: NATURAL_64
		require item_non_negative: not is_below (0)
		external "operator" alias "convert" end

	to_real, to_real_32: REAL_32
		external "operator" alias "to_real" end

	to_double, to_real_64: REAL_64
		external "operator" alias "to_real" end

	to_boolean: BOOLEAN
		do Result := Current /= zero end

	to_character, to_character_8: CHARACTER_8
		require valid_character: is_valid_character_8_code
		external "operator" alias "convert" end

	to_character_32: CHARACTER_32
		require valid_character: is_valid_character_32_code
		external "operator" alias "convert" end

	is_valid_character_code, is_valid_character_8_code: BOOLEAN
		do Result := not is_below (0) and is_below (256) end

	is_valid_character_32_code: BOOLEAN
		do Result := not is_below (0) and is_below (4294967296) end

	to_hex_string: STRING_8
		do create Result.make_from_text_value (hexadecimal_text (bit_count // 4)) end

	to_hex_character: CHARACTER_8
		require in_bounds: not is_below (0) and is_below (16)
		do Result := hexadecimal_text (1).character_8 (1) end

	text_value: TEXT_VALUE
		external "operator" alias "int_text" end

feature -- Bits

	bit_and alias "&" alias "⊗" (i: like Current): like Current
		external "operator" alias "bit_and" end

	bit_or alias "|" alias "⦶" (i: like Current): like Current
		external "operator" alias "bit_or" end

	bit_xor alias "⊕" (i: like Current): like Current
		external "operator" alias "bit_xor" end

	bit_not alias "⊝": like Current
		do Result := bit_xor (zero - one) end

	bit_shift_left alias "|<<" alias "⧀" (n: INTEGER_32): like Current
		require n_nonnegative: n >= 0; n_not_too_big: n <= bit_count
		external "operator" alias "shift_left" end

	bit_shift_right alias "|>>" alias "⧁" (n: INTEGER_32): like Current
		require n_nonnegative: n >= 0; n_not_too_big: n <= bit_count
		external "operator" alias "shift_right" end

	bit_shift (n: INTEGER_32): like Current
		do Result := if n > 0 then bit_shift_right (n) else bit_shift_left (-n) end end

	bit_test (n: INTEGER_32): BOOLEAN
		require n_nonnegative: n >= 0; n_not_too_big: n < bit_count
		do Result := bit_and (one |<< n) /= zero end

	set_bit (b: BOOLEAN; n: INTEGER_32): like Current
		require n_nonnegative: n >= 0; n_not_too_big: n < bit_count
		do Result := set_bit_with_mask (b, one |<< n) end

	set_bit_with_mask (b: BOOLEAN; m: like Current): like Current
		do Result := if b then bit_or (m) else bit_and (m.bit_not) end end

feature {NONE}

	bit_count: INTEGER_32
		deferred end

	is_below (bound: INTEGER_64): BOOLEAN
			-- Compares the numbers themselves, whatever their sizes.
		external "operator" alias "lt" end

	hexadecimal_text (digits: INTEGER_32): TEXT_VALUE
		external "operator" alias "hex_text" end

end
