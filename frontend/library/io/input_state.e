-- What one region has read from standard input. Input comes a line at a time.
class INPUT_STATE

create
	make

feature {NONE}

	make
		do create string.make_empty end

feature -- Results

	integer: INTEGER_32
	integer_64: INTEGER_64
	natural: NATURAL_32
	natural_64: NATURAL_64
	real: REAL_32
	double: REAL_64
	character: CHARACTER_8

	string: STRING_8
			-- One object, overwritten by each read, as in EiffelBase.

feature -- Input

	read_integer do integer := any_integer end
	read_integer_64 do integer_64 := any_integer_64 end
	read_natural do natural := any_natural end
	read_natural_64 do natural_64 := any_natural_64 end
	read_real do real := any_real.truncated_to_real end
	read_double do double := any_real end

	read_line
		do
			start_line
			string.make_from_text_value (rest)
			has_rest := False
		end

	skip_line
		do
			start_line
			has_rest := False
		end

	read_word
		local
			space: INTEGER_32
		do
			start_line
			rest := rest.without_leading (" %T")
			space := (rest + " ").index_of (" ", 1)
			string.make_from_text_value (rest.substring (1, space - 1))
			rest := rest.substring (space, rest.count)
			has_rest := rest.count > 0
		end

	read_stream (n: INTEGER_32)
			-- At most the rest of a line, with its end.
		do
			start_line
			string.make_from_text_value ((rest + "%N").substring (1, n))
			has_rest := n <= rest.count
			rest := rest.substring (n + 1, rest.count)
		end

	read_character
		do
			start_line
			has_rest := rest.count > 0
			character := if has_rest then rest.character_8 (1) else '%N' end
			rest := rest.substring (2, rest.count)
		end

feature {NONE}

	rest: TEXT_VALUE
			-- The unread part of the current line, if `has_rest`.

	has_rest: BOOLEAN

	start_line
		do if not has_rest then rest := any_line end end

	any_line: TEXT_VALUE external "input" alias "stdin" end
	any_integer: INTEGER_32 external "input" alias "stdin" end
	any_integer_64: INTEGER_64 external "input" alias "stdin" end
	any_natural: NATURAL_32 external "input" alias "stdin" end
	any_natural_64: NATURAL_64 external "input" alias "stdin" end
	any_real: REAL_64 external "input" alias "stdin" end

end
