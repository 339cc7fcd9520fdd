expanded class INTEGER_8

inherit
	INTEGRAL_VALUE

convert
	to_real: {REAL_32},
	to_double: {REAL_64},
	as_integer_16: {INTEGER_16},
	as_integer_32: {INTEGER_32},
	as_integer_64: {INTEGER_64}

feature

	min_value: INTEGER_8 = -128
	max_value: INTEGER_8 = 127

	to_integer, to_integer_32: INTEGER_32
		external "operator" alias "convert" end

	to_integer_64: INTEGER_64
		external "operator" alias "convert" end

feature {NONE}

	bit_count: INTEGER_32 = 8

end
