expanded class REAL_32

inherit
	FLOATING_VALUE

convert
	to_double: {REAL_64}

feature

	min_value: REAL_32 = -3.4028234663852886e+38
	max_value: REAL_32 = 3.4028234663852886e+38
	machine_epsilon: REAL_32 = 1.1920928955078125e-7
	epsilon: REAL_32 = 1.1754943508222875e-38

	text_value: TEXT_VALUE
		do Result := text_with_digits (6) end

end
