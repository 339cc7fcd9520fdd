-- What was read from a file, whose contents may be anything.
class FILE_INPUT_STATE

inherit
	INPUT_STATE redefine any_line, any_integer, any_integer_64, any_natural, any_natural_64, any_real end

create
	make

feature {NONE}

	any_line: TEXT_VALUE external "input" alias "external" end
	any_integer: INTEGER_32 external "input" alias "external" end
	any_integer_64: INTEGER_64 external "input" alias "external" end
	any_natural: NATURAL_32 external "input" alias "external" end
	any_natural_64: NATURAL_64 external "input" alias "external" end
	any_real: REAL_64 external "input" alias "external" end

end
