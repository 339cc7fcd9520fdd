expanded class NATURAL_32

inherit
	INTEGRAL_VALUE

convert
	to_real: {REAL_32},
	to_double: {REAL_64},
	as_integer_64: {INTEGER_64},
	as_natural_64: {NATURAL_64}

feature

	min_value: NATURAL_32 = 0
	max_value: NATURAL_32 = 4294967295

	to_integer, to_integer_32: INTEGER_32
		require not_too_big: is_below (2147483648)
		external "operator" alias "convert" end

	to_integer_64: INTEGER_64
		external "operator" alias "convert" end

feature {NONE}

	bit_count: INTEGER_32 = 32

end
