-- What the cells of the sized integers and naturals share.
deferred class INTEGRAL_REF [G -> INTEGRAL_VALUE]

inherit
	NUMERIC_REF [G]

feature -- Arithmetic

	integer_quotient alias "//" (other: like Current): like Current do Result := with_item (item // other.item) end
	integer_remainder alias "\\" (other: like Current): like Current do Result := with_item (item \\ other.item) end
	quotient alias "/" (other: like Current): REAL_64 do Result := item / other.item end
	power alias "^" (other: REAL_64): REAL_64 do Result := item ^ other end

feature -- Bits

	bit_and alias "&" (other: like Current): like Current do Result := with_item (item & other.item) end
	bit_or alias "|" (other: like Current): like Current do Result := with_item (item | other.item) end
	bit_xor (other: like Current): like Current do Result := with_item (item.bit_xor (other.item)) end
	bit_not: like Current do Result := with_item (item.bit_not) end
	bit_shift_left alias "|<<" (n: INTEGER_32): like Current do Result := with_item (item |<< n) end
	bit_shift_right alias "|>>" (n: INTEGER_32): like Current do Result := with_item (item |>> n) end

feature -- Conversion

	as_integer_8: INTEGER_8 do Result := item.as_integer_8 end
	as_integer_16: INTEGER_16 do Result := item.as_integer_16 end
	as_integer_32: INTEGER_32 do Result := item.as_integer_32 end
	as_integer_64: INTEGER_64 do Result := item.as_integer_64 end
	as_natural_8: NATURAL_8 do Result := item.as_natural_8 end
	as_natural_16: NATURAL_16 do Result := item.as_natural_16 end
	as_natural_32: NATURAL_32 do Result := item.as_natural_32 end
	as_natural_64: NATURAL_64 do Result := item.as_natural_64 end

	to_integer_8: INTEGER_8 do Result := item.to_integer_8 end
	to_integer_16: INTEGER_16 do Result := item.to_integer_16 end
	to_natural_8: NATURAL_8 do Result := item.to_natural_8 end
	to_natural_16: NATURAL_16 do Result := item.to_natural_16 end
	to_natural_32: NATURAL_32 do Result := item.to_natural_32 end
	to_natural_64: NATURAL_64 do Result := item.to_natural_64 end
	to_character_8: CHARACTER_8 do Result := item.to_character_8 end
	to_character_32: CHARACTER_32 do Result := item.to_character_32 end
	to_boolean: BOOLEAN do Result := item.to_boolean end
	to_integer, to_integer_32: INTEGER_32 do Result := item.as_integer_32 end
	to_integer_64: INTEGER_64 do Result := item.as_integer_64 end
	to_real, to_real_32: REAL_32 do Result := item.to_real end
	to_double, to_real_64: REAL_64 do Result := item.to_double end

	to_hex_string: STRING_8 do Result := item.to_hex_string end
	to_hex_character: CHARACTER_8 do Result := item.to_hex_character end
	bit_test (n: INTEGER_32): BOOLEAN do Result := item.bit_test (n) end
	is_valid_character_8_code: BOOLEAN do Result := item.is_valid_character_8_code end
	is_valid_character_32_code: BOOLEAN do Result := item.is_valid_character_32_code end

end
