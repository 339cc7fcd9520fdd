expanded class INTEGER_64

inherit
	INTEGRAL_VALUE

convert
	to_real: {REAL_32},
	to_double: {REAL_64}

feature

	min_value: INTEGER_64 = -9223372036854775808
	max_value: INTEGER_64 = 9223372036854775807

	to_integer, to_integer_32: INTEGER_32
		require not_too_small: not is_below (-2147483648); not_too_big: is_below (2147483648)
		external "operator" alias "convert" end

	to_integer_64: INTEGER_64
		external "operator" alias "convert" end

feature {NONE}

	bit_count: INTEGER_32 = 64

end
