-- What the two sizes of real share.
deferred class FLOATING_VALUE

inherit
	NUMERIC_VALUE redefine abs, opposite, max, min end

feature -- Arithmetic

	quotient alias "/" alias "÷" (other: like Current): like Current
		require any_divisor: True
		external "operator" alias "real_div" end

	opposite alias "-" alias "−": like Current
			-- Subtracts from negative zero, so that the sign of a zero changes too.
		do Result := zero * (zero - one) - Current end

	abs: like Current
		do Result := if ieee_is_less_equal (zero) then zero - Current else Current end end

	power alias "^" (other: REAL_64): REAL_64
		external "operator" alias "power" end

	hash_code: INTEGER_32
		do Result := truncated_to_integer.hash_code end

feature -- Comparison

	ieee_is_equal (other: like Current): BOOLEAN external "ieee" alias "eq" end
	ieee_is_less (other: like Current): BOOLEAN external "ieee" alias "lt" end
	ieee_is_less_equal (other: like Current): BOOLEAN external "ieee" alias "le" end
	ieee_is_greater (other: like Current): BOOLEAN do Result := other.ieee_is_less (Current) end
	ieee_is_greater_equal (other: like Current): BOOLEAN do Result := other.ieee_is_less_equal (Current) end

	min (other: like Current): like Current
		do Result := if other.is_nan or other.ieee_is_less (Current) then other else Current end end

	max (other: like Current): like Current
			-- A NaN wins, unless reals are totally ordered.
		do Result := if Current < other or (other.is_nan and not (other <= Current)) then other else Current end end

feature -- Special values

	nan: like Current
		do Result := zero / zero end

	positive_infinity: like Current
		do Result := one / zero end

	negative_infinity: like Current
		do Result := -one / zero end

	is_nan: BOOLEAN
		do Result := not ieee_is_less_equal (Current) end

	is_positive_infinity: BOOLEAN
		do Result := ieee_is_equal (positive_infinity) end

	is_negative_infinity: BOOLEAN
		do Result := ieee_is_equal (negative_infinity) end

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
		do Result := if ieee_is_less (zero) then -((0.5 - to_double).floor) else (to_double + 0.5).floor end end

	floor_real_32, floor_real_64: like Current
		external "operator" alias "real_floor" end

	ceiling_real_32, ceiling_real_64: like Current
		do Result := -((-Current).floor_real_64) end

	rounded_real_32, rounded_real_64: like Current
		do Result := if ieee_is_less (zero) then (Current - half).ceiling_real_64 else (Current + half).floor_real_64 end end

	truncated_to_real: REAL_32
		external "operator" alias "convert" end

	to_double: REAL_64
		external "operator" alias "convert" end

feature {NONE}

	half: like Current
		do Result := one / (one + one) end

	text_with_digits (digits: INTEGER_32): TEXT_VALUE
		external "operator" alias "real_text" end

end
