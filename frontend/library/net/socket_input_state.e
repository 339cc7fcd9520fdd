-- What was read from a socket, whose peer may send anything.
class SOCKET_INPUT_STATE

inherit
	FILE_INPUT_STATE redefine any_line, any_integer, any_integer_64, any_natural, any_natural_64, any_real end

create
	make

feature {NONE}

	any_line: TEXT_VALUE external "input" alias "socket" end
	any_integer: INTEGER_32 external "input" alias "socket" end
	any_integer_64: INTEGER_64 external "input" alias "socket" end
	any_natural: NATURAL_32 external "input" alias "socket" end
	any_natural_64: NATURAL_64 external "input" alias "socket" end
	any_real: REAL_64 external "input" alias "socket" end

end
