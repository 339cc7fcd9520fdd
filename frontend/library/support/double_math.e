class DOUBLE_MATH

inherit
	MATH_CONST

feature

	sqrt (v: REAL_64): REAL_64 external "operator" alias "sqrt" end
	exp (v: REAL_64): REAL_64 external "operator" alias "exp" end
	log (v: REAL_64): REAL_64 external "operator" alias "log" end
	log10 (v: REAL_64): REAL_64 external "operator" alias "log10" end
	sine (v: REAL_64): REAL_64 external "operator" alias "sin" end
	cosine (v: REAL_64): REAL_64 external "operator" alias "cos" end
	tangent (v: REAL_64): REAL_64 external "operator" alias "tan" end
	arc_sine (v: REAL_64): REAL_64 external "operator" alias "asin" end
	arc_cosine (v: REAL_64): REAL_64 external "operator" alias "acos" end
	arc_tangent (v: REAL_64): REAL_64 external "operator" alias "atan" end
	floor (v: REAL_64): REAL_64 external "operator" alias "real_floor" end
	ceiling (v: REAL_64): REAL_64 do Result := v.ceiling_real_64 end
	log_2 (v: REAL_64): REAL_64 do Result := log (v) / log (2) end
	dabs (v: REAL_64): REAL_64 do Result := v.abs end

end
