-- The bits of a real in IEEE 754, for `size` 4 or 8 bytes. Scaling by a power of two is exact.
class REAL_BITS

feature

	encoded (x: REAL_64; size: INTEGER_32): NATURAL_64
			-- `x` is no NaN, and is a value of that size.
		local
			e: INTEGER_32
		do
			if x.abs.is_positive_infinity then
				Result := (2 * bias (size) + 1).as_natural_64 |<< fraction_bits (size)
			elseif not x.ieee_is_equal (0.0) then
				e := exponent (x.abs).max (1 - bias (size))
					-- The leading 1 of a normal number carries into the exponent.
				Result := ((e + bias (size) - 1).as_natural_64 |<< fraction_bits (size))
					+ (x.abs / two_to (e) * two_to (fraction_bits (size))).truncated_to_integer_64.as_natural_64
			end
			if x.ieee_is_less (0.0) or (1.0 / x).ieee_is_less (0.0) then Result := Result + ({NATURAL_64} 1 |<< (8 * size - 1)) end
		end

	decoded (bits: NATURAL_64; size: INTEGER_32): REAL_64
		local
			biased: INTEGER_32
		do
			biased := (bits |>> fraction_bits (size)).as_integer_32 & (2 * bias (size) + 1)
			Result := (bits \\ ({NATURAL_64} 1 |<< fraction_bits (size))).as_integer_64.to_double / two_to (fraction_bits (size))
			if biased = 0 then
				Result := Result * two_to (1 - bias (size))
			elseif biased <= 2 * bias (size) then
				Result := (Result + 1.0) * two_to (biased - bias (size))
			else
				Result := if Result.ieee_is_equal (0.0) then {REAL_64}.positive_infinity else {REAL_64}.nan end
			end
			if (bits |>> (8 * size - 1)).as_integer_32 & 1 = 1 then Result := -Result end
		end

feature {NONE}

	bias (size: INTEGER_32): INTEGER_32 do Result := if size = 4 then 127 else 1023 end end
	fraction_bits (size: INTEGER_32): INTEGER_32 do Result := if size = 4 then 23 else 52 end end
	two_to (n: INTEGER_32): REAL_64 do Result := (2.0) ^ n.to_double end
	logarithm (x: REAL_64): REAL_64 external "operator" alias "log" end

	exponent (x: REAL_64): INTEGER_32
			-- That of the greatest power of two up to `x`. The nearest one is that or the next.
		do
			Result := (logarithm (x) / logarithm (2.0) + 0.5).floor
			if x.ieee_is_less (two_to (Result)) then Result := Result - 1 end
		end

end
