expanded class INTEGER_16

inherit
	INTEGRAL_VALUE

convert
	to_real: {REAL_32},
	to_double: {REAL_64},
	as_integer_32: {INTEGER_32},
	as_integer_64: {INTEGER_64}

feature

	min_value: INTEGER_16 = -32768
	max_value: INTEGER_16 = 32767

	to_integer, to_integer_32: INTEGER_32
		external "operator" alias "convert" end

	to_integer_64: INTEGER_64
		external "operator" alias "convert" end

feature {NONE}

	bit_count: INTEGER_32 = 16

end
