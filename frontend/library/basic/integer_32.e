expanded class INTEGER_32

inherit
	INTEGRAL_VALUE

convert
	to_real: {REAL_32},
	to_double: {REAL_64},
	as_integer_64: {INTEGER_64}

feature

	min_value: INTEGER_32 = -2147483648
	max_value: INTEGER_32 = 2147483647

	to_integer, to_integer_32: INTEGER_32
		external "operator" alias "convert" end

	to_integer_64: INTEGER_64
		external "operator" alias "convert" end

feature {NONE}

	bit_count: INTEGER_32 = 32

end
