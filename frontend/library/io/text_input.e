-- The input features of `io` and `io.input`. What was read last is kept once per region.
deferred class TEXT_INPUT

feature -- Input

	read_integer, readint, read_integer_32 do last_input.read_integer end
	read_integer_64 do last_input.read_integer_64 end
	read_natural, read_natural_32 do last_input.read_natural end
	read_natural_64 do last_input.read_natural_64 end
	read_real, readreal, read_real_32 do last_input.read_real end
	read_double, readdouble, read_real_64 do last_input.read_double end
	read_line, readline do last_input.read_line end
	read_word, readword do last_input.read_word end
	read_character, readchar do last_input.read_character end
	next_line, to_next_line do last_input.skip_line end

feature -- Results

	last_integer, lastint, last_integer_32: INTEGER_32 do Result := last_input.integer end
	last_integer_64: INTEGER_64 do Result := last_input.integer_64 end
	last_natural, last_natural_32: NATURAL_32 do Result := last_input.natural end
	last_natural_64: NATURAL_64 do Result := last_input.natural_64 end
	last_real, lastreal, last_real_32: REAL_32 do Result := last_input.real end
	last_double, lastdouble, last_real_64: REAL_64 do Result := last_input.double end
	last_string, laststring: STRING_8 do Result := last_input.string end
	last_character, lastchar: CHARACTER_8 do Result := last_input.character end

feature {NONE}

	last_input: STANDARD_INPUT_STATE
		once create Result.make end

end
