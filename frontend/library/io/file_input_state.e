-- What was read from a file, whose contents may be anything.
class FILE_INPUT_STATE

inherit
	INPUT_STATE redefine read_stream, any_line, any_integer, any_integer_64, any_natural, any_natural_64, any_real end

create
	make

feature

	read_stream (n: INTEGER_32)
		do string.make_from_text_value (any_line.substring (1, n)) end

feature {NONE}

	any_line: TEXT_VALUE external "input" alias "file" end
	any_integer: INTEGER_32 external "input" alias "file" end
	any_integer_64: INTEGER_64 external "input" alias "file" end
	any_natural: NATURAL_32 external "input" alias "file" end
	any_natural_64: NATURAL_64 external "input" alias "file" end
	any_real: REAL_64 external "input" alias "file" end

end
