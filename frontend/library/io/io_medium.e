-- A file or a socket. What was last read is in attributes, which heirs may assign.
deferred class IO_MEDIUM

inherit
	TEXT_OUTPUT

feature -- Input

	read_integer, readint, read_integer_32 do input_state.read_integer; last_integer := input_state.integer end
	read_integer_8 do input_state.read_integer; last_integer_8 := input_state.integer.as_integer_8 end
	read_integer_16 do input_state.read_integer; last_integer_16 := input_state.integer.as_integer_16 end
	read_integer_64 do input_state.read_integer_64; last_integer_64 := input_state.integer_64 end
	read_natural, read_natural_32 do input_state.read_natural; last_natural := input_state.natural end
	read_natural_8 do input_state.read_natural; last_natural_8 := input_state.natural.as_natural_8 end
	read_natural_16 do input_state.read_natural; last_natural_16 := input_state.natural.as_natural_16 end
	read_natural_64 do input_state.read_natural_64; last_natural_64 := input_state.natural_64 end
	read_real, readreal, read_real_32 do input_state.read_real; last_real := input_state.real end
	read_double, readdouble, read_real_64 do input_state.read_double; last_double := input_state.double end
	read_character, readchar do input_state.read_character; last_character := input_state.character end
	read_line, readline, read_line_thread_aware do input_state.read_line; keep_last_string end
	read_word, readword, read_word_thread_aware do input_state.read_word; keep_last_string end
	next_line, to_next_line do input_state.skip_line end

	read_stream, readstream, read_stream_thread_aware (nb_char: INTEGER_32)
		do
			input_state.read_stream (nb_char)
			keep_last_string
			bytes_read := last_string.count
		end

	read_to_managed_pointer (p: MANAGED_POINTER; start_pos, nb_bytes: INTEGER_32)
		require p_large_enough: p.count >= nb_bytes + start_pos; nb_bytes_non_negative: nb_bytes >= 0
		do
			input_state.read_stream (nb_bytes)
			p.put_text_value (input_state.string.text_value, start_pos)
			bytes_read := input_state.string.count
		end

feature -- Results

	last_integer, bytes_read: INTEGER_32
	last_integer_8: INTEGER_8
	last_integer_16: INTEGER_16
	last_integer_64: INTEGER_64
	last_natural: NATURAL_32
	last_natural_8: NATURAL_8
	last_natural_16: NATURAL_16
	last_natural_64: NATURAL_64
	last_real: REAL_32
	last_double: REAL_64
	last_character: CHARACTER_8
	last_string: STRING_8

	lastint, last_integer_32: INTEGER_32 do Result := last_integer end
	last_natural_32: NATURAL_32 do Result := last_natural end
	lastreal, last_real_32: REAL_32 do Result := last_real end
	lastdouble, last_real_64: REAL_64 do Result := last_double end
	lastchar: CHARACTER_8 do Result := last_character end
	laststring: STRING_8 do Result := last_string end

	input_state: INPUT_STATE
		once ("OBJECT") create {FILE_INPUT_STATE} Result.make end

feature -- Status

	name: detachable STRING_8 deferred end
	handle: INTEGER_32 deferred end

	exists, is_open_read, is_open_write, is_closed, is_readable, is_writable, is_executable, readable, extendible,
		handle_available: BOOLEAN
		deferred end

	is_plain_text, support_storable: BOOLEAN
		do end

feature -- Commands

	put_managed_pointer (p: MANAGED_POINTER; start_pos, nb_bytes: INTEGER_32)
		require p_large_enough: p.count >= nb_bytes + start_pos; nb_bytes_non_negative: nb_bytes >= 0
		do end

	basic_store, general_store, independent_store (object: ANY)
		do end

	flush, close
		do end

	dispose
		do if not is_closed then close end end

feature {NONE}

	keep_last_string
		do last_string.make_from_text_value (input_state.string.text_value) end

	write_text_value (t: TEXT_VALUE)
		do end

end
