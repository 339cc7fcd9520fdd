class CONSOLE

inherit
	PLAIN_TEXT_FILE
		undefine
			read_integer, readint, read_integer_8, read_integer_16, read_integer_32, read_integer_64, read_natural,
			read_natural_8, read_natural_16, read_natural_32, read_natural_64, read_real, readreal, read_real_32,
			read_double, readdouble, read_real_64, read_line, readline, read_line_thread_aware, read_word, readword,
			read_word_thread_aware, read_stream, readstream, read_stream_thread_aware, read_character, readchar,
			next_line, to_next_line, last_integer, lastint, last_integer_32, last_integer_8, last_integer_16,
			last_natural_8, last_natural_16, last_integer_64, last_natural, last_natural_32, last_natural_64,
			last_real, lastreal, last_real_32, last_double, lastdouble, last_real_64, last_string, laststring,
			last_character, lastchar, input_state
		redefine input_state, create_last_string, write_text_value, exists, is_open_read, is_open_write, is_closed, extendible, end_of_file, after, off, exhausted, readable, file_readable end
	TEXT_INPUT redefine state_for_reading end

create
	make_open_stdin, make_open_stdout, make_open_stderr

feature

	input_state: INPUT_STATE
		do Result := io.input_state end

	state_for_reading: INPUT_STATE
		do
			if not is_standard_input then
				assume_unchecked_reading;
				(create {IO_FAILURE}).raise
			end
			Result := input_state
		end

	end_of_file, after, off, exhausted: BOOLEAN
		do
			if {STD_FILES}.has_fixed_input and then attached {FIXED_INPUT_STATE} input_state as fixed then
				Result := fixed.has_met_end
			else
				Result := not {FILE_SYSTEM}.any_status
			end
		end

	readable, file_readable: BOOLEAN do Result := not end_of_file end
	exists: BOOLEAN = True
	is_closed: BOOLEAN = False
	is_open_read: BOOLEAN do Result := is_standard_input end
	is_open_write, extendible: BOOLEAN do Result := not is_standard_input end

feature {NONE}

	make_open_stdin (fn: STRING_8)
		do
			name := fn
			is_standard_input := True
		end

	make_open_stdout (fn: STRING_8)
		do name := fn end

	make_open_stderr (fn: STRING_8)
		do
			name := fn
			is_standard_error := True
		end

	create_last_string
		do end

	assume_unchecked_reading
		external "assume" alias "reading a console that is open for writing raises an IO_FAILURE, as it does where assertions are off" end

	is_standard_input, is_standard_error: BOOLEAN

	write_text_value (t: TEXT_VALUE)
		do if is_standard_error then write_error_text_value (t) else {STD_FILES}.print_text_value (t) end end

	write_error_text_value (t: TEXT_VALUE)
		external "effect" alias "error" end

end
