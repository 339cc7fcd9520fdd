expanded class REAL_64

inherit
	FLOATING_VALUE

feature

	min_value: REAL_64 = -1.7976931348623157e+308
	max_value: REAL_64 = 1.7976931348623157e+308
	machine_epsilon: REAL_64 = 2.220446049250313e-16
	epsilon: REAL_64 = 2.2250738585072014e-308

	text_value: TEXT_VALUE
		do Result := text_with_digits (17) end

end
