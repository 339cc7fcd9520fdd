-- What the two sizes of real share.
deferred class FLOATING_VALUE

inherit
	NUMERIC_VALUE

feature -- Arithmetic

	quotient alias "/" alias "÷" (other: like Current): like Current
		external "operator" alias "real_div" end

	unchecked_quotient (other: like Current): like Current
		external "operator" alias "real_div" end

	power alias "^" (other: REAL_64): REAL_64
		external "operator" alias "power" end

	hash_code: INTEGER_32
		do Result := truncated_to_integer.hash_code end

feature -- Special values

	nan: like Current
		do Result := zero.unchecked_quotient (zero) end

	positive_infinity: like Current
		do Result := one.unchecked_quotient (zero) end

	negative_infinity: like Current
		do Result := (-one).unchecked_quotient (zero) end

	is_nan: BOOLEAN
		do Result := not (Current <= Current) end

	is_positive_infinity: BOOLEAN
		do Result := Current = positive_infinity end

	is_negative_infinity: BOOLEAN
		do Result := Current = negative_infinity end

feature -- Rounding

	truncated_to_integer: INTEGER_32
		external "operator" alias "truncate" end

	truncated_to_integer_64: INTEGER_64
		external "operator" alias "truncate" end

	floor: INTEGER_32
		external "operator" alias "floor" end

	ceiling: INTEGER_32
		do Result := -((-Current).floor) end

	rounded: INTEGER_32
		do Result := if Current < zero then -((0.5 - to_double).floor) else (to_double + 0.5).floor end end

	floor_real_32, floor_real_64: like Current
		external "operator" alias "real_floor" end

	ceiling_real_32, ceiling_real_64: like Current
		do Result := -((-Current).floor_real_64) end

	rounded_real_32, rounded_real_64: like Current
		do Result := if Current < zero then (Current - half).ceiling_real_64 else (Current + half).floor_real_64 end end

	truncated_to_real: REAL_32
		external "operator" alias "convert" end

	to_double: REAL_64
		external "operator" alias "convert" end

feature {NONE}

	half: like Current
		do Result := one.unchecked_quotient (one + one) end

	text_with_digits (digits: INTEGER_32): TEXT_VALUE
		external "operator" alias "real_text" end

end
