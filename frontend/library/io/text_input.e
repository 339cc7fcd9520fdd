-- The input features of `io` and of its consoles, which share what was last read.
deferred class TEXT_INPUT

feature -- Input

	read_integer, readint, read_integer_8, read_integer_16, read_integer_32 do state_for_reading.read_integer end
	read_integer_64 do state_for_reading.read_integer_64 end
	read_natural, read_natural_8, read_natural_16, read_natural_32 do state_for_reading.read_natural end
	read_natural_64 do state_for_reading.read_natural_64 end
	read_real, readreal, read_real_32 do state_for_reading.read_real end
	read_double, readdouble, read_real_64 do state_for_reading.read_double end
	read_line, readline, read_line_thread_aware do state_for_reading.read_line end
	read_word, readword, read_word_thread_aware do state_for_reading.read_word end
	read_stream, readstream, read_stream_thread_aware (nb_char: INTEGER_32) do state_for_reading.read_stream (nb_char) end
	read_character, readchar do state_for_reading.read_character end
	next_line, to_next_line do state_for_reading.skip_line end

feature -- Results

	last_integer, lastint, last_integer_32: INTEGER_32 do Result := input_state.integer end
	last_integer_8: INTEGER_8 do Result := input_state.integer.as_integer_8 end
	last_integer_16: INTEGER_16 do Result := input_state.integer.as_integer_16 end
	last_natural_8: NATURAL_8 do Result := input_state.natural.as_natural_8 end
	last_natural_16: NATURAL_16 do Result := input_state.natural.as_natural_16 end
	last_integer_64: INTEGER_64 do Result := input_state.integer_64 end
	last_natural, last_natural_32: NATURAL_32 do Result := input_state.natural end
	last_natural_64: NATURAL_64 do Result := input_state.natural_64 end
	last_real, lastreal, last_real_32: REAL_32 do Result := input_state.real end
	last_double, lastdouble, last_real_64: REAL_64 do Result := input_state.double end
	last_string, laststring: STRING_8 do Result := input_state.string end
	last_character, lastchar: CHARACTER_8 do Result := input_state.character end

	input_state: INPUT_STATE
		deferred end

	state_for_reading: INPUT_STATE
		do Result := input_state end

end
