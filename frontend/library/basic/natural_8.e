expanded class NATURAL_8

inherit
	INTEGRAL_VALUE

convert
	to_real: {REAL_32},
	to_double: {REAL_64},
	as_integer_16: {INTEGER_16},
	as_integer_32: {INTEGER_32},
	as_integer_64: {INTEGER_64},
	as_natural_16: {NATURAL_16},
	as_natural_32: {NATURAL_32},
	as_natural_64: {NATURAL_64}

feature

	min_value: NATURAL_8 = 0
	max_value: NATURAL_8 = 255

	to_integer, to_integer_32: INTEGER_32
		external "operator" alias "convert" end

	to_integer_64: INTEGER_64
		external "operator" alias "convert" end

feature {NONE}

	bit_count: INTEGER_32 = 8

end
